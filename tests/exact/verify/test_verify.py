import copy
import json
import random
import subprocess
import sys
from fractions import Fraction
from functools import partial
from pathlib import Path

import pytest

import ushape
from exact.verify.__main__ import main
from tests.exact.verify.verdicts import verdict_on
from tests.support import brute_force
from tests.support.effort import cases
from tests.support.networks import (
    add_random_choice,
    add_random_rules,
    chain,
    network,
    random_network,
)
from ushape.checker import certificate

FROZEN = Path(__file__).parents[2] / "frozen"
CHAIN = "task,time,predecessors\n1,7,\n2,4,1\n3,3,2\n4,6,3\n"


def document_of(graph, cycle_time=None, **options):
    options |= {"time_limit": None, "threads": 1, "level": False, "certify": True}
    return ushape.solve(graph, cycle_time, **options).to_dict()


@pytest.fixture
def check(run, write):
    """Run the command on the chain 7, 4, 3, 6 at 10, with keys of its document replaced."""

    def check(tasks=CHAIN, *options, **changes):
        document = document_of(chain(7, 4, 3, 6), 10) | changes
        return run(write(tasks), write(json.dumps(document), "result.json"), *options, main=main)

    return check


def test_an_optimum_is_confirmed(check):
    assert check()[:2] == (
        0,
        "Confirmed: the balance of 3 stations at cycle time 10 is feasible and optimal; "
        "no U-shaped line has fewer than 3.\n"
        "- not checked: 'method', 'reason', 'runtime', 'efficiency' and 'smoothness'\n",
    )


def test_the_file_is_read_with_its_options(check):
    tasks = "task,old,new,predecessors\n1,1,7,\n2,1,4,1\n3,1,3,2\n4,1,6,3\n"
    assert check(tasks, "--time-column", "new").status == 0
    assert check(tasks, "--time-column", "old").status == 1


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"certificate": None}, ["Not confirmed", "proved is 2, not 3", "--certify"]),
        ({"certificate": {"format": 3}}, ["Not confirmed", "upgrade"]),
        ({"lower_bound": None}, ["Not confirmed", "no lower bound"]),
        ({"objective": "cost"}, ["Not confirmed", "'cost'"]),
        ({"lower_bound": 4}, ["Wrong", "lies above"]),
        ({"lower_bound": 2}, ["Wrong", "it says optimal"]),
        ({"stations": 2}, ["Wrong", "said to have 2 stations"]),
        ({"cycle_time": 6.5}, ["Wrong", "not feasible"]),
        ({"parallel": "no"}, ["Not confirmed", "true or false"]),
        ({"lower_bound_exact": "5/2"}, ["Wrong", '"lower_bound_exact" is 2.5']),
        ({"crossings": 9}, ["Wrong", "crossings"]),
        ({"tasks": CHAIN.replace(",2\n", ",\n")}, ["Wrong", "certificate fails", "stage 1"]),
    ],
)
def test_it_says_whether_a_document_is_wrong_or_only_not_confirmed(check, changes, words):
    ran = check(**changes)
    assert ran.status == 1
    assert ran.out.startswith(words[0])
    assert all(word in ran.out for word in words)


def test_a_true_bound_below_the_balance_is_confirmed_but_not_called_optimal(check):
    ran = check(certificate=None, lower_bound=2, status="feasible", straight_stations=3)
    assert ran.status == 0
    assert "optimal" not in ran.out
    assert "'straight_stations'" in ran.out


def test_whatever_is_not_checked_is_listed():
    graph = chain(7, 4, 3, 6, sd={1: 1})
    document = document_of(graph, 10, spread="sd") | {"status": "best", "step": 1, "\x1bnew": 0}
    verdict = verdict_on(graph, document)
    assert verdict.word == "Confirmed"
    assert all(
        f"'{key}'" in verdict.details[-1] for key in ["status", "step", "chance", r"\x1bnew"]
    )


@pytest.mark.parametrize(
    "exact", ["29999999999/3000000000", "29999999999999999/3000000000000000", 9.9999999999]
)
def test_the_cycle_time_that_is_shown_is_the_one_that_is_checked(exact):
    """Just below 10, two stations are optimal. At 10, one is enough."""
    graph = network([5, 5])
    document = document_of(graph, 9) | {"cycle_time": 10.0, "cycle_time_exact": exact}
    assert '"cycle_time_exact" is' in str(verdict_on(graph, document))
    assert verdict_on(graph, document).word == "Wrong"


def test_a_cycle_time_whose_decimals_never_end_is_shown_in_full():
    graph, cycle_time = network([5, 5]), Fraction(29999999999, 3000000000)
    verdict = verdict_on(graph, document_of(graph, cycle_time))
    assert verdict.word == "Confirmed"
    assert f"at cycle time {cycle_time} is" in verdict.sentence


def test_the_claim_is_about_the_stations_that_were_asked_for():
    graph = network([6, 6, 6])
    document = document_of(graph, stations=4)
    assert "gets below 6 with 4 stations or fewer" in verdict_on(graph, document).sentence
    assert verdict_on(graph, document | {"stations_asked": 6}).word == "Not confirmed"
    assert verdict_on(graph, document | {"stations_asked": 2}).word == "Wrong"


def test_the_claim_is_about_the_documents_step_and_parallel_stations():
    graph = chain(4, 11, 4)
    document = document_of(graph, stations=2, parallel=False)
    assert "without parallel stations gets below 11" in verdict_on(graph, document).sentence
    del document["parallel"]  # though the certificate still says so
    assert "nothing rules out cycle time 10" in verdict_on(graph, document).sentence
    document = document_of(graph, stations=2)
    assert verdict_on(graph, document | {"parallel": False}).word == "Wrong"
    assert "cycle time 9.9" in verdict_on(graph, document | {"step": 0.1}).sentence


def test_an_older_document_is_confirmed_on_its_own_grid():
    graph = network([1, 1], a={1: 1.1, 2: 1.1}, b={1: 0.9, 2: 0.9})
    document = document_of(graph, 3, models={"a": 1, "b": 1}, peak=1)
    verdict = verdict_on(graph, document | {"objective": "cycle_time", "lower_bound": 3})
    assert (verdict.word, verdict.sentence[-13:]) == ("Confirmed", "in steps of 1")
    assert "the file's own steps of 0.1" in verdict.details[0]


@pytest.mark.parametrize(("asked", "word"), [(1, "Confirmed"), (10**15, "Not confirmed")])
def test_a_fine_grid_beside_a_task_with_only_a_margin_ends(asked, word):
    graph = network([0], sd={1: 1})
    document = document_of(graph, stations=1, spread="sd", on_time=0.8413)  # z is 1
    document["certificate"]["grid"] = 10**14
    assert verdict_on(graph, document | {"stations_asked": asked}).word == word


def test_the_spans_of_cycle_times_count_as_steps(monkeypatch):
    graph = network([60, 60, 60])
    document = document_of(graph, stations=4)
    monkeypatch.setattr(certificate, "MAX_STEPS", 10)
    assert "more than 10 steps" in verdict_on(graph, document).sentence


def places(part):
    """Yield each (container, key) of a document."""
    for key in list(part) if isinstance(part, dict) else range(min(len(part), 1)):
        yield part, key
        if isinstance(part[key], dict | list):
            yield from places(part[key])


JUNK = ["9" * 400, "-1", "0", "1e400", "1e-400", "1e55", "1e-55", "NaN", "null", "true", "[]", "{}"]
JUNK += ["[{}]", '"x"', '"1/0"', '"1e55/1e-55"', "1" + "0" * 18]


@pytest.mark.thorough
@pytest.mark.parametrize("junk", JUNK[: cases(4, None)], ids=lambda junk: junk[:12])
def test_junk_in_any_place_gets_a_verdict_or_a_short_error(run, write, junk):
    tasks = write(
        "task,a,b,sd,tool,predecessors\n1,7,7,1,x,\n2,5,3,0,y,1\n3,3,3,0,,2\n4,6,6,1,,3\n"
    )
    limits = {"models": {"a": 1, "b": 1}, "peak": 1.5, "spread": "sd", "on_time": 0.9}
    limits |= {"crossing": 1, "max_sum": {"sd": 3}, "max_kinds": {"tool": 1}, "max_parallel": 2}
    document = document_of(
        ushape.read(tasks, models=["a", "b"], spread="sd", max_sum=["sd"], max_kinds=["tool"]),
        stations=3,
        **limits,
    )
    document |= {
        f"{key}_exact": str(document[key]) for key in ("cycle_time", "lower_bound", "step")
    }
    for part, key in list(places(document)):
        kept, part[key] = part[key], "JUNK"
        result = write(json.dumps(document).replace('"JUNK"', junk), "result.json")
        ran = run(tasks, result, main=main)
        assert ran.status in (0, 1, 2), (key, ran.err)
        assert len(ran.out + ran.err) < 2000, key
        part[key] = kept


def test_a_table_is_no_document(run):
    ran = run(FROZEN / "tasks.csv", FROZEN / "format1.csv", main=main)
    assert ran.status == 2
    assert "only a .json" in ran.err


@pytest.mark.parametrize(
    ("tasks", "result"),
    [
        ("certified_tasks.csv", "certified.json"),
        ("certified_tasks.csv", "certified_cycle_time.json"),
        ("certified_tasks.csv", "certified_choice.json"),
        ("certified_skeleton_tasks.csv", "certified_skeleton.json"),
    ],
)
def test_the_frozen_certificates_are_confirmed(run, tasks, result):
    ran = run(FROZEN / tasks, FROZEN / result, main=main)
    assert ran.status == 0
    assert "feasible and optimal" in ran.out


def test_a_cycle_time_is_not_confirmed_by_the_one_just_below_it():
    """The chain needs 4 stations at 8, but 3 at 7."""
    graph = chain(1, 8, 3, 7, 2)
    at_eight = document_of(graph, 8)["certificate"]
    claim = {"objective": "cycle_time", "lower_bound": 9, "certificate": at_eight}
    document = document_of(graph, 9) | claim
    assert document["stations"] == 3
    assert "nothing rules out cycle time 7" in str(verdict_on(graph, document))
    at_eight["parallel"] = False
    assert "no U-shaped line without parallel stations" in str(verdict_on(graph, document))


def test_a_start_with_more_decimals_makes_the_grid_finer():
    graph = chain(7, 4, 3, 6)
    start = ushape.solve(graph, 11.5)
    document = document_of(graph, stations=2, start=start, parallel=False)
    assert "gets below 11 with 2 stations or fewer, in steps of 0.1" in str(
        verdict_on(graph, document)
    )


def test_a_cycle_time_off_the_grid_is_not_optimal_for_want_of_a_step():
    document = document_of(chain(4, 4), 8.5) | {"objective": "cycle_time", "lower_bound": 8.5}
    assert verdict_on(chain(4, 4), document).word == "Not confirmed"


def test_the_limits_are_those_of_the_document():
    graph = chain(4, 9, 6)
    document = document_of(graph, 10, crossing=1)
    verdict = verdict_on(graph, document)
    assert (verdict.word, document["stations"]) == ("Confirmed", 3)
    assert "between the legs" in verdict.details[0]
    assert verdict_on(graph, document | {"limits": None}).word == "Wrong"


def test_a_cycle_time_counts_where_a_task_fits_only_beside_a_long_one():
    """At 7, the first task passes the peak alone, but not beside the second."""
    graph = chain(0, 0, a={1: 10, 2: 6}, b={1: 0, 2: 12})
    document = document_of(graph, 8, models={"a": 1, "b": 1}, peak=Fraction(5, 4))
    verdict = verdict_on(graph, document | {"objective": "cycle_time", "lower_bound": 8})
    assert verdict.word == "Not confirmed"
    assert "nothing rules out cycle time 7" in verdict.sentence


def forged(rng, document):
    """Return the document with a claim to be optimal, and its certificate tampered with."""
    document = copy.deepcopy(document)
    document.update(status="optimal", lower_bound=document[document["objective"]])
    for proof in document["certificate"]["proofs"]:
        proof["stations"] += rng.choice([0, 1, 1, 2])
        weighting = rng.choice(proof["weightings"])
        weights, layers = weighting["weights"], proof["states"]
        match rng.randrange(8):
            case 0:
                weights[rng.randrange(len(weights))] += rng.randint(1, weighting["capacity"])
            case 1:
                weighting["capacity"] = rng.randint(1, weighting["capacity"])
            case 2 if layers:
                depth = rng.randrange(len(layers))
                layers[depth] = " ".join(layers[depth].split()[1:])
            case 3:
                layers[:] = [f"{2 ** len(weights) - 1:x}"] * rng.randint(1, len(weights))
            case 4:
                layers.insert(0, "")
            case 5:
                proof["relaxed"] = not proof["relaxed"]
            case 6:
                proof["skeleton"] = f"{rng.getrandbits(len(weights)):x}"
                layers[:1] = [proof["skeleton"]]
    return document


def eased(rng, graph):
    """Return another network that every balance of this one fits, with fewer arcs or rules."""
    other = graph.copy()
    other.remove_edges_from([arc for arc in graph.edges if rng.random() < 0.6])
    for task in other:
        other.nodes[task].pop(rng.choice(["together", "apart", "fixed_stage", "fixed_side"]), None)
    return other


def random_documents(rng, objective):
    """Yield a network, its certified document, and brute force for a network and a document."""
    for case in range(cases(20, 160) if objective == "stations" else cases(6, 40)):
        graph, layout = random_network(rng, rng.randint(4, 7), 12), rng.choice(["u", "straight"])
        if case % 3 == 0:
            add_random_rules(rng, graph)
        options = {"layout": layout} | (add_random_choice(rng, graph) if case % 2 else {})
        try:
            if objective == "stations":
                yield graph, document_of(graph, 12, **options), partial(fewest, **options)
            else:
                options["parallel"] = bool(case % 2) or rng.random() < 0.7
                document = document_of(graph, stations=rng.randint(2, 5), **options)
                yield graph, document, partial(shortest, **options)
        except ushape.InfeasibleError:
            continue


def fewest(graph, document, **options):
    return brute_force.fewest_stations(graph, document["cycle_time"], **options)


def shortest(graph, document, **options):
    return brute_force.shortest_cycle_time(graph, document["stations_asked"], **options)


def worsened(document):
    """Return the document of a balance that is still feasible, as a rule, but no longer optimal."""
    if document["objective"] == "cycle_time":
        return document | {"cycle_time": document["cycle_time"] + 1}
    stages = [*document["stages"], {"stations": 1, "load": 0, "front": [], "back": []}]
    return document | {"stages": stages, "stations": document["stations"] + 1}


@pytest.mark.thorough
@pytest.mark.parametrize("objective", ["stations", "cycle_time"])
def test_true_documents_are_confirmed_and_no_forged_claim_is(objective):
    rng, false_claims = random.Random(objective), 0
    for graph, document, optimum in random_documents(rng, objective):
        assert verdict_on(graph, document).word == "Confirmed"
        for tasks, base in [(graph, worsened(document)), (eased(rng, graph), document)]:
            if optimum(tasks, base) < base[objective]:
                for claim in (forged(rng, base) for _ in range(8)):
                    false_claims += 1
                    assert verdict_on(tasks, claim).word != "Confirmed", claim
    assert false_claims > cases(15, 200)


def test_it_loads_nothing_of_the_search_or_the_bounds():
    files = [str(FROZEN / "certified_tasks.csv"), str(FROZEN / "certified.json")]
    program = f"import sys, exact.verify.__main__ as m; m.main({files}); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert "ushape.checker.proof" in loaded
    assert not [name for name in loaded if name.startswith(("ushape.search", "ushape.bounds"))]
