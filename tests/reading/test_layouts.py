"""A random network in a random ordinary layout is read as it is or refused, never as another."""

import random
from fractions import Fraction

import pytest

import ushape
from tests.support.effort import cases
from tests.support.formats import as_text, as_xlsx
from tests.support.lamp import aligned, beside, by_place, spaced, turned
from ushape.reading.files.content import Content
from ushape.reading.network import read_content
from ushape.reading.plan import ReadingPlan

# Id, description, time, predecessors, successors, total, none. The last language has no words here.
LANGUAGES = [
    ("Task", "Description", "Time", "Predecessors", "Successors", "Total", "none"),
    ("No", "Operation", "SMV", "Depends on", "Followers", "Work content", "-"),
    ("ID", "Task name", "Duration (s)", "Immediate predecessors", "Next", "TOTAL TIME", "N/A"),
    ("Nr", "Bezeichnung", "Zeit [s]", "Vorgänger", "Nachfolger", "Summe aller Zeiten", "keine"),
    ("Tarea", "Descripción", "Tiempo", "Precedencia", "Sucesores", "Tiempo total", "-"),
    ("序号", "作业内容", "时间", "紧前工序", "紧后工序", "合计", "无"),
    ("№", "Описание", "Время", "Предшественники", "Последователи", "Итого", "нет"),
    ("Tehtävä", "Kuvaus", "Aika", "Edeltäjät", None, "Yhteensä", "-"),
]
IDS = [
    lambda n: str(n + 1),
    lambda n: str(10 * n + 10),
    lambda n: chr(ord("A") + n),
    lambda n: chr(ord("a") + n),
    lambda n: f"OP{n + 1}0",
    lambda n: f"T-{n + 1:02}",
]
VERBS = ("Fit", "Glue", "Check", "Mount", "Test", "Wire", "Process")
PARTS = ("base", "arm", "the cover", "timer", "step motor", "left foot", "4 screws", "label")
EXTRAS = {
    "Helpers": lambda rng, n: rng.randint(0, 2),
    "Deluxe": lambda rng, n: rng.randint(0, n),
    "Machine": lambda rng, n: rng.choice(["press", "drill", "M1"]),
    "Station": lambda rng, n: n // 3 + 1,
    "Std dev": lambda rng, n: rng.randint(0, 30) / 10,
    "Grade": lambda rng, n: rng.choice("ABC-"),
}


class Sample:
    """A network and one way to write it."""

    def __init__(self, rng):
        self.rng, self.count = rng, rng.randint(2, 20)
        tasks = range(self.count)
        self.times = [rng.choice([rng.randint(1, 12), rng.randint(1, 400) / 4]) for _ in tasks]
        self.arcs = {(a, b) for b in tasks for a in rng.sample(range(b), min(b, rng.randint(0, 2)))}
        self.arcs.add((0, 1))
        self.words = rng.choice(LANGUAGES)
        self.names = rng.sample([f"{verb} {part}" for verb in VERBS for part in PARTS], self.count)
        self.naming = rng.choice(["ids", "ids", "ids and names", "ids and names", "names", "rows"])
        ids = IDS[0] if self.naming == "rows" else rng.choice(IDS)
        self.ids = self.names if self.naming == "names" else list(map(ids, tasks))
        self.precedence = rng.choice(
            ["before"] * 5 + ["after", "pairs", "arrows", "matrix", "none"]
        )
        if self.precedence == "after" and not self.words[4]:
            self.precedence = "before"
        if self.precedence == "none":
            self.arcs = set()

    def columns(self):
        rng, (id_word, name_word, time_word, before_word, after_word, _, none) = (
            self.rng,
            self.words,
        )
        first = {} if self.naming == "rows" else {id_word: self.ids}
        if self.naming in ("ids and names", "rows"):
            first[name_word] = self.names
        rest = {time_word: self.times}
        between, none = rng.choice([", ", ",", "; ", " ", " & "]), rng.choice(["", "", "0", none])
        for word, end in [(before_word, 1)] * (self.precedence == "before") + [(after_word, 0)] * (
            self.precedence == "after"
        ):
            lists = (
                [self.ids[arc[1 - end]] for arc in sorted(self.arcs) if arc[end] == task]
                for task in range(self.count)
            )
            rest[word] = [between.join(tasks) or none for tasks in lists]
        for name in rng.sample(list(EXTRAS), rng.choice([0, 0, 1, 2])):
            rest[name] = [EXTRAS[name](rng, task) for task in range(self.count)]
        return first | dict(rng.sample(list(rest.items()), len(rest)))

    def table(self):
        rng, columns = self.rng, self.columns()
        rows = turned([[name, *cells] for name, cells in columns.items()])
        # Among a few names in words, an unknown label could as well be a task: see test_rows.py.
        if rng.random() < 0.4 and (self.count > 4 or self.words[4] or "ids" in self.naming):
            total = [sum(self.times) if name == self.words[2] else "" for name in columns]
            total[rng.choice([0, "and" in self.naming])] = self.words[5]
            rows.append(total)
        return rows

    def arc_rows(self):
        pairs = [[self.ids[a], self.ids[b]] for a, b in sorted(self.arcs)]
        if self.precedence == "pairs":
            return self.rng.choice([[], [["From", "To"]], [["From node", "To node"]]]) + pairs
        if self.precedence == "arrows":
            return [[" -> ".join(pair)] for pair in pairs]
        tasks, blank = range(self.count), self.rng.choice(["", 0])
        marks = ([1 if (a, b) in self.arcs else blank for b in tasks] for a in tasks)
        return [["", *self.ids], *([task, *row] for task, row in zip(self.ids, marks, strict=True))]

    def saved(self, workbooks):
        """Return the file of the tasks, and that of the arcs or None."""
        rng, rows = self.rng, self.table()
        arcs = self.arc_rows() if self.precedence in ("pairs", "arrows", "matrix") else None
        form = rng.choice([",", ",", ";", "\t", "|", spaced, aligned, turned, beside])
        if form is turned:
            rows = turned(rows)
        elif form is beside:
            rows = beside([[""]] * 2, rows)
        title = rng.choice([[], [], [["Line 4 time study"], []], [[self.count]]])
        if rng.random() < workbooks:
            return as_xlsx(Tasks=title + rows, **({"Precedence": arcs} if arcs else {})), None
        if form in (spaced, aligned):
            text = as_text(title) + form(rows)
        else:
            text = as_text(title + rows, form if isinstance(form, str) else ",")
        text = text.replace(".", ",") if form in (";", "\t") and rng.random() < 0.5 else text
        encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16"])
        return text.encode(encoding), arcs and as_text(arcs).encode()


def outcome(seed, workbooks=0.01):
    """Return "same", "refused" or "another", and the files."""
    sample = Sample(random.Random(seed))
    tasks, arcs = sample.saved(workbooks)
    choices = ReadingPlan(arcs="arcs" if arcs else None)
    try:
        graph = read_content(Content("tasks", tasks), choices, lambda name: Content(name, arcs))
    except ushape.InputError as error:
        return "refused", tasks, arcs, error
    same = by_place(graph) == (list(map(Fraction, sample.times)), sample.arcs)
    return "same" if same else "another", tasks, arcs, graph.graph["notes"]


@pytest.mark.thorough
def test_no_layout_gives_another_network():
    outcomes = list(map(outcome, range(cases(120, 1000))))
    assert [found for found in outcomes if found[0] == "another"] == []
    assert sum(found[0] == "same" for found in outcomes) > 0.8 * len(outcomes)
