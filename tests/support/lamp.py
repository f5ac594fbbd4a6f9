"""One small network, to be written in many ways."""

from fractions import Fraction

import ushape
from tests.support.formats import as_text

NAMES = (
    *("Place base", "Fit weight", "Stick felt pad", "Thread cable", "Mount arm", "Wire socket"),
    *("Fit shade", "Test", "Pack"),
)
TIMES = (12.5, 20, 8.25, 31, 44.5, 75, 18, 27.75, 35)
BEFORE = ((), (0,), (1,), (), (1, 3), (3,), (4, 5), (6,), (2, 7))
ARCS = {(before, task) for task, earlier in enumerate(BEFORE) for before in earlier}
TOTAL = sum(TIMES)

LETTERS = tuple("ABCDEFGHI")
NUMBERS = tuple(str(number) for number in range(1, 10))
CODES = tuple(f"OP{number}0" for number in NUMBERS)


def table(ids=LETTERS, header="Task,Description,Time,Predecessors", fields="idtp", **style):
    """Return rows. A field is i(d), d(escription), t(ime), p(redecessors) or a key of `style`."""
    between, none = style.get("between", ", "), style.get("none", "")
    lists = [between.join(ids[task] for task in earlier) or none for earlier in BEFORE]
    columns = {"i": ids, "d": NAMES, "t": TIMES, "p": lists, "_": [""] * len(TIMES)} | style
    rows = [[columns[field][task] for field in fields] for task in range(len(TIMES))]
    return [header.split(","), *rows] if header else rows


def times_only(ids=LETTERS):
    return table(ids, "Task,Time", "it")


def pairs(ids=LETTERS):
    return [[ids[before], ids[after]] for before, after in sorted(ARCS)]


def matrix(ids=LETTERS, corner="", mark=1, blank="", flipped=False):
    tasks = range(len(ids))
    arcs = {arc[::-1] for arc in ARCS} if flipped else ARCS
    rows = [[ids[i], *(mark if (i, j) in arcs else blank for j in tasks)] for i in tasks]
    return [[corner, *ids], *rows]


def turned(rows):
    return [list(column) for column in zip(*rows, strict=True)]


def beside(left, right):
    """Return two tables side by side."""
    height, width = max(len(left), len(right)), max(map(len, left))
    left, right = ([*rows, *[[]] * (height - len(rows))] for rows in (left, right))
    return [[*a, *[""] * (width - len(a)), *b] for a, b in zip(left, right, strict=True)]


def spaced(rows):
    return "\n".join(" ".join(str(cell) for cell in row if cell != "") for row in rows)


def aligned(rows):
    widths = [max(len(str(cell)) for cell in column) + 2 for column in turned(rows)]
    return "\n".join("".join(map(str.ljust, map(str, row), widths)).rstrip() for row in rows)


def read(write, content, arcs=None, **options):
    """Read rows, text or bytes, with the arcs in a second file if there are any."""

    def file(content, name):
        return write(as_text(content) if isinstance(content, list) else content, name)

    if arcs is not None:
        options["arcs"] = file(arcs, "arcs.txt")
    return ushape.read(file(content, "tasks.csv"), **options)


def by_place(graph):
    """Return the times and the arcs, whatever the tasks are called."""
    place = {task: number for number, task in enumerate(graph)}
    times = [Fraction(time) for _, time in graph.nodes(data="time")]
    return times, {(place[before], place[after]) for before, after in graph.edges}


LAMP = list(map(Fraction, TIMES)), ARCS
LAMP_WITHOUT_ARCS = LAMP[0], set()
