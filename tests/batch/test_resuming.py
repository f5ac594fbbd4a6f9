"""What a second run keeps, goes on from, and solves anew."""

import json
import shutil
from fractions import Fraction

import pytest

import ushape
from tests.batch.support import CHAIN, FROZEN, lines
from tests.support.effort import cases
from tests.support.networks import network
from ushape.basics.version import VERSION
from ushape.batch.earlier import recall
from ushape.model.limits import Limits
from ushape.model.network import Network

pytestmark = pytest.mark.thorough


def test_it_resumes_and_drops_a_torn_line(batch, tmp_path):
    manifest = "file,cycle_time\nchain.csv,10\nchain.csv,11\nchain.csv,12"
    _, first = batch(manifest, "--method", "hup")
    path = tmp_path / "r.jsonl"
    path.write_bytes(path.read_bytes()[:-30])
    ran, second = batch(manifest, "--method", "hup")
    assert "2 kept" in ran.out
    assert second[:2] == first[:2]
    assert second[2]["cycle_time"] == first[2]["cycle_time"]


def test_a_changed_file_or_method_is_solved_anew(batch, write):
    manifest = "file,cycle_time\nchain.csv,10"
    batch(manifest, "--method", "hup")
    write(CHAIN + "D,10,\n", "chain.csv")
    assert [line["stations"] for line in batch(manifest, "--method", "hup")[1]] == [3]
    assert [line["method"] for line in batch(manifest)[1]] == ["search"]


def test_retry_open_goes_on_from_the_best_balance(batch):
    manifest, seconds = "file,cycle_time\nchain.csv,10\nhard.csv,1000", cases(0.5, 2)
    _, first = batch(manifest, "--time-limit", seconds, "--jobs", 1)
    assert "2 kept" in batch(manifest, "--time-limit", seconds)[0].out
    _, second = batch(manifest, "--time-limit", 0, "--retry-open")
    assert second[0] == first[0]
    assert second[1]["batch"]["attempts"] == 2
    assert [second[1][key] for key in ("stations", "lower_bound")] == [
        first[1][key] for key in ("stations", "lower_bound")
    ]


def test_format_1_results_are_kept(run, tmp_path):
    shutil.copy(FROZEN / "format1.jsonl", tmp_path)
    ran = run("batch", FROZEN / "manifest.csv", "-o", tmp_path / "format1.jsonl")
    assert "2 rows (2 kept from before): 2 optimal" in ran.out
    assert (tmp_path / "format1.jsonl").read_bytes() == (FROZEN / "format1.jsonl").read_bytes()


def test_a_row_records_the_version(batch):
    _, rows = batch("file,cycle_time\nchain.csv,10\ngone.csv,10", "--method", "hup")
    assert [row["batch"]["version"] for row in rows] == [VERSION, VERSION]


def stored(graph, cycle_time, version=VERSION, **keys):
    """A line of the results, as it is read back."""
    about = {"batch": {"version": version} if version else {}}
    return json.loads(json.dumps(ushape.hup(graph, cycle_time).to_dict() | about | keys))


@pytest.mark.parametrize("scale", [3, 7, 60, 1000, 10**9])
def test_a_fractional_bound_comes_back_as_it_was(scale):
    graph = network([Fraction(1, scale), 5])
    row, tasks = stored(graph, 6), Network.of(graph)
    for ticks in range(5 * scale + 1, 5 * scale + 50):
        bound = Fraction(ticks, scale)
        assert recall(row | {"lower_bound": float(bound)}, tasks).bound == bound


def test_a_bound_finer_than_a_float_is_never_raised():
    graph = network([Fraction(1, 10**12), 10**5])
    row, tasks = stored(graph, 10**6), Network.of(graph)
    for ticks in range(1, 40):
        bound = 10**5 + Fraction(ticks, 10**12)
        assert 0 <= bound - recall(row | {"lower_bound": float(bound)}, tasks).bound < 1e-10


def test_a_retry_keeps_a_bound_in_thirds(batch, write, tmp_path):
    write("Task,A,B\n" + "".join(f"T{task},2,1\n" for task in range(5)), "thirds.csv")
    arguments = ["file,stations\nthirds.csv,4", "--model", "A=2", "--model", "B=1", "--no-level"]
    _, [row] = batch(*arguments)
    assert (row["status"], row["lower_bound"]) == ("optimal", 10 / 3)
    write(json.dumps(row | {"status": "feasible", "lower_bound": 8 / 3}) + "\n", "r.jsonl")
    _, [row] = batch(*arguments, "--retry-open", "--time-limit", 0)
    assert (row["batch"]["attempts"], row["lower_bound"]) == (2, 8 / 3)


def test_a_row_solved_under_other_limits_is_not_done(batch):
    manifest = "file,cycle_time\nchain.csv,10"
    assert batch(manifest, "--no-level")[1][0]["stations"] == 2
    ran, [row] = batch(manifest, "--no-level", "--crossing", 1)
    assert ("0 kept" in ran.out, row["stations"], row["limits"]) == (True, 3, {"crossing": 1})
    assert "1 kept" in batch(manifest, "--no-level", "--crossing", "1.0")[0].out


def test_another_version_s_bound_counts_only_if_the_file_reads_the_same():
    graph = network([4, 9, 6], [(1, 2), (2, 3)])
    row = stored(graph, 10, version=None)
    assert recall(row, Network.of(graph)).bound == 2
    graph.graph["warnings"] = ["no precedence was found"]
    assert recall(row, Network.of(graph)).bound == 0
    assert recall(stored(graph, 10), Network.of(graph)).bound == 2
    shorter = recall(row, Network.of(network([1, 1, 1])))
    assert (shorter.balance.stations, shorter.bound) == (2, 0)
    assert recall(row, Network.of(network([4, 9]))) == (None, 0)


def test_stored_rows_with_limits_are_kept_and_searched_on(run, tmp_path):
    results = shutil.copy(FROZEN / "mixed.jsonl", tmp_path / "r.jsonl")
    limits = ["--model", 'De luxe, "L"=1', "--crossing", 1, "--model", "Basic=2"]
    words = ["batch", FROZEN / "mixed_manifest.csv", "-o", results, *limits, "--jobs", 1]
    assert "2 kept from before" in run(*words, "--time-limit", 0).out
    assert results.read_bytes() == (FROZEN / "mixed.jsonl").read_bytes()
    assert "2 optimal" in run(*words).out
    assert max(row["batch"]["attempts"] for row in lines(results)) == 2


def test_a_bound_in_coarser_steps_is_not_taken_over():
    graph = network([1, 1], A={1: 1.1, 2: 1.1}, B={1: 0.9, 2: 0.9})
    limits = {"models": {"A": 1, "B": 1}, "peak": 1}
    row = ushape.solve(graph, stations=1, **limits).to_dict() | {"batch": {"version": VERSION}}
    tasks = Network.of(graph, Limits.of(limits))
    assert recall(row, tasks).bound == Fraction("2.2")
    del row["step"]
    assert recall(row | {"cycle_time": 3, "lower_bound": 3}, tasks).bound == 0
