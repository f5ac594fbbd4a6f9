"""The workbook. A spreadsheet engine calculates its formulas, to hold them against the model."""

import random
from fractions import Fraction

import ironcalc
import openpyxl
import pytest

from tests.support.effort import cases
from tests.support.networks import chain, network
from tests.support.results import random_line, rebalanced, result_of
from ushape import report, simulate
from ushape.model.balance import problem_of
from ushape.reading.balance.files import read_balance
from ushape.results.usage import kinds_needed, usages


def stored(path):
    """The rows of each sheet, as a viewer that does not calculate shows them."""
    workbook = openpyxl.load_workbook(path, data_only=True)
    return {sheet.title: [list(row) for row in sheet.values] for sheet in workbook}


def calculated(path, edits=()):
    """The same after some cells of the assignment were edited, with no stored value to go by."""
    workbook = openpyxl.load_workbook(path)
    for cell, value in edits:
        workbook["Assignment"][cell] = value
    workbook.save(edited := path.with_name("edited.xlsx"))
    engine = ironcalc.load_from_xlsx(str(edited), "en", "UTC")
    engine.evaluate()
    return {
        sheet.title: [
            [engine.get_cell_value(place, cell.row, cell.column) for cell in row] for row in sheet
        ]
        for place, sheet in enumerate(workbook)
    }


def column(rows, title):
    [place] = [at for at, heading in enumerate(rows[0]) if heading.partition(" (")[0] == title]
    return [row[place] for row in rows[1:]]


def near(values):
    """The model rounds a margin up to a thousandth."""
    return pytest.approx([v if isinstance(v, str) else float(v or 0) for v in values], abs=1e-3)


@pytest.mark.thorough
@pytest.mark.parametrize("seed", range(cases(5, 40)))
def test_formulas_give_the_stored_values(tmp_path, seed):
    report.save(random_line(random.Random(seed)), path := tmp_path / "b.xlsx")
    live = calculated(path)
    for name, rows in stored(path).items():
        for row, again in zip(rows, live[name], strict=True):
            assert [cell or 0 for cell in again] == near([cell or 0 for cell in row]), name


@pytest.mark.thorough
@pytest.mark.parametrize("seed", range(cases(5, 40)))
def test_formulas_follow_moved_tasks(tmp_path, seed):
    result = random_line(rng := random.Random(seed))
    report.save(result, path := tmp_path / "b.xlsx")
    problem, edits = problem_of(result.balance), []
    plan = [([], []) for _ in result.balance.stages]
    for row, name in enumerate(column(stored(path)["Assignment"], "task"), 2):
        stage, leg = rng.randrange(len(plan)), rng.randrange(2)
        plan[stage][leg].append(problem.network.index[name])
        edits += [(f"D{row}", stage + 1), (f"E{row}", ("front", "back")[leg])]
    live, stages, limits = calculated(path, edits), usages(problem, plan), problem.network.limits
    assert column(live["Stages"], "Stations") == [stage.stations for stage in stages]
    assert column(live["Stages"], "Idle") == near(stage.idle for stage in stages)
    if limits.spread:
        assert column(live["Stages"], "On time") == near(stage.holding.chance for stage in stages)
    if limits.models:
        assert column(live["Models"], "Worst pair") == near(stage.worst_time for stage in stages)
    if limits.max_kinds:
        assert live["Kinds"][-1][2] == sum(kind.total for kind in kinds_needed(stages, "tool"))
    if limits.binding:
        for place, gauge in enumerate(stages[0].gauges):
            used = column(live["Limits"], f"{gauge.name} used")
            assert used == near(stage.gauges[place].used for stage in stages)
        binding = [", ".join(gauge.name for gauge in stage.binding) for stage in stages]
        assert [cell or "" for cell in column(live["Limits"], "Bound by")] == binding


def test_a_margin_adds_a_station_and_the_walk_takes_idle_time(tmp_path):
    graph = chain(9, 3, sd={1: 1})
    result = result_of(graph, 10, ["1 | 2"], spread="sd", on_time=0.95, crossing=2)
    report.save(result, path := tmp_path / "b.xlsx")
    assert calculated(path)["Stages"][1][:4] == [1, 2, 12, 6]


def test_a_plain_result_has_a_plain_workbook(tmp_path):
    report.save(result_of(chain(4, 9), 10, "12"), path := tmp_path / "b.xlsx")
    widths = {name: len(rows[0]) for name, rows in stored(path).items()}
    assert widths == {"Assignment": 7, "Stages": 7, "Summary": 2}


@pytest.mark.parametrize("unit", ["min", "s", "h", 'd"[m]\\;'])
@pytest.mark.parametrize("cycle_time", [10, Fraction(31, 3)])
def test_doubts_and_the_unit_are_shown_and_spoil_no_reading(tmp_path, unit, cycle_time):
    graph = chain(4, 9)
    graph.graph.update(unit=unit, warnings=["=row 5 was skipped"])
    report.save(result_of(graph, cycle_time, "12"), path := tmp_path / "b.xlsx")
    sheets, workbook = stored(path), openpyxl.load_workbook(path)
    assert ["Warning", "=row 5 was skipped"] in sheets["Summary"]
    assert ["Unit of time", unit] in sheets["Summary"]
    assert workbook.active.title == "Summary"
    assert all(title.endswith(f"({unit})") for title in sheets["Stages"][0][2:])
    for cell in ("C2", "F2"):
        assert workbook["Assignment"][cell].number_format.endswith("\\".join(["", *unit]))
    assert read_balance(str(path)).cycle_time == cycle_time


@pytest.mark.parametrize("name", ["Stage", "Task", "side", "Name", '=A1&"{row}', "Limits!$B$1"])
def test_no_name_of_a_column_spoils_the_formulas_or_the_reading(tmp_path, name):
    graph = network([4, 9], **{name: {1: 4, 2: 9}}, tool={1: name, 2: "Task"})
    limits = {"models": {name: 1}, "max_sum": {name: 9}, "max_kinds": {"tool": 1, name: 2}}
    report.save(result_of(graph, 20, "12", **limits), path := tmp_path / "b.xlsx")
    assert [entry.stage for entry in read_balance(str(path)).entries] == [1, 2]
    live = calculated(path)
    assert column(live["Limits"], "Bound by") == ["tool", f"{name}, tool"]
    assert column(live["Models"], "Worst model, front") == [name, name]


def test_very_many_kinds_are_counted_as_solved(tmp_path):
    graph = network([9] * 230, tool={task: f"tool {task}" for task in range(1, 231)})
    result = result_of(graph, 10, list(graph), max_kinds={"tool": 1})
    report.save(result, path := tmp_path / "b.xlsx")
    sheets = stored(path)
    assert sheets["Kinds"][-1] == ["tool", "in all", 230]
    assert column(sheets["Limits"], "tool as solved") == [1] * 230


def test_the_sheet_of_moves(tmp_path):
    graph = network([6, 6, 3, 2], description={2: "=Fit", 4: "Label"})
    today = {"1": "OP10", "2": "OP10", "3": "OP30", "X": "OP20"}
    result = rebalanced(result_of(graph, 10, ["1", "2", "3 4"], "straight"), today)
    report.save(result, path := tmp_path / "b.xlsx")
    assert stored(path)["Moves"][1:] == [
        ["move", "2", "=Fit", "OP10", "2 (opened)"],
        ["add", "4", "Label", None, "3 (today's OP30)"],
        ["remove", "X", None, "OP20", None],
        ["open stage", None, None, None, "2"],
        ["close stage", None, None, "OP20", None],
    ]
    assert len(read_balance(str(path)).entries) == 4


def test_categories_follow_moved_tasks(tmp_path):
    parts = {1: {"Stage": 3, "=Waste": 1}, 2: {"Stage": 1}}
    result = result_of(chain(4, 6, time_parts=parts), 10, "12", crossing=1)
    report.save(result, path := tmp_path / "b.xlsx")
    assert stored(path)["Categories"] == [
        ["Stage", "Stage: 90%", "=Waste: 10%", "Walk", "Cycle time"],
        [1, 3, 1, 0, 10],
        [2, 6, 0, 0, 10],
    ]
    assert calculated(path, [("D3", 1), ("E3", "back")])["Categories"][1] == [1, 9, 1, 1, 10]
    assert [entry.stage for entry in read_balance(str(path)).entries] == [1, 2]


def test_the_sheets_of_machines_and_output(tmp_path):
    result = result_of(chain(4, run={1: 12}, n={1: 2}), 10, "1", machine_time="run", machines="n")
    report.save(result, path := tmp_path / "b.xlsx", output=simulate(result))
    assert stored(path)["Machines"][1] == ["1", None, 2, 4, 12, 8, 0.8]
    assert stored(path)["Output"][1] == [1, 0.5, 0, 0.5, 0, 0]
    assert len(read_balance(str(path)).entries) == 1
