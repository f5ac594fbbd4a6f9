import copy
import json
import random
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from functools import partial
from pathlib import Path

import pytest

import ushape
from exact.verify.__main__ import main
from exact.verify.claims import verify
from tests.support import brute_force
from tests.support.networks import add_random_rules, chain, random_network
from ushape.model.network import Network
from ushape.model.problem import Problem
from ushape.reading.balance.files import from_document

FROZEN = Path(__file__).parents[2] / "frozen"
CHAIN = "task,time,predecessors\n1,7,\n2,4,1\n3,3,2\n4,6,3\n"


def document_of(graph, cycle_time=None, **options):
    options |= {"time_limit": None, "threads": 1, "level": False, "certify": True}
    return ushape.solve(graph, cycle_time, **options).to_dict()


def verdict_on(graph, document):
    document = json.loads(json.dumps(document), parse_float=Decimal)
    stated = from_document("result.json", document)
    problem = Problem.of(Network.of(graph, stated.limits), stated.cycle_time, stated.layout)
    return verify(problem, stated, document)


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
        "no U-shaped line has fewer than 3.\n",
    )


def test_the_file_is_read_with_its_options(check):
    tasks = "task,old,new,predecessors\n1,1,7,\n2,1,4,1\n3,1,3,2\n4,1,6,3\n"
    assert check(tasks, "--time-column", "new").status == 0
    assert check(tasks, "--time-column", "old").status == 1


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"certificate": None}, ["Not confirmed", "proved is 2, not 3", "--certify"]),
        ({"certificate": {"format": 2}}, ["Not confirmed", "upgrade"]),
        ({"lower_bound": None}, ["Not confirmed", "no lower bound"]),
        ({"objective": "cost"}, ["Not confirmed", "'cost'"]),
        ({"lower_bound": 4}, ["Wrong", "lies above"]),
        ({"lower_bound": 2}, ["Wrong", "it says optimal"]),
        ({"stations": 2}, ["Wrong", "said to have 2 stations"]),
        ({"cycle_time": 6.5}, ["Wrong", "not feasible"]),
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
    assert 'not checked: "straight_stations"' in ran.out


def test_a_table_is_no_document(run):
    ran = run(FROZEN / "tasks.csv", FROZEN / "format1.csv", main=main)
    assert ran.status == 2
    assert "only a .json" in ran.err


def test_the_frozen_certificate_is_confirmed(run):
    ran = run(FROZEN / "certified_tasks.csv", FROZEN / "certified.json", main=main)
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


def test_cycle_times_that_solve_refuses_do_not_count():
    """At 7, the first task passes the peak alone, though not beside the long one."""
    graph = chain(0, 0, a={1: 10, 2: 6}, b={1: 0, 2: 12})
    document = document_of(graph, stations=2, models={"a": 1, "b": 1}, peak=Fraction(5, 4))
    verdict = verdict_on(graph, document)
    assert (verdict.word, document["cycle_time"]) == ("Confirmed", 8)
    assert "a stage of its own" in verdict.details[-1]


def forged(rng, document):
    """Return the document with a claim to be optimal, and its certificate tampered with."""
    document = copy.deepcopy(document)
    document.update(status="optimal", lower_bound=document[document["objective"]])
    for proof in document["certificate"]["proofs"]:
        proof["stations"] += rng.choice([0, 1, 1, 2])
        weighting = rng.choice(proof["weightings"])
        weights, layers = weighting["weights"], proof["states"]
        match rng.randrange(7):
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
    for case in range(80 if objective == "stations" else 20):
        graph, layout = random_network(rng, rng.randint(4, 7), 12), rng.choice(["u", "straight"])
        if case % 3 == 0:
            add_random_rules(rng, graph)
        try:
            if objective == "stations":
                document = document_of(graph, 12, layout=layout)
                yield graph, document, partial(fewest, layout=layout)
            else:
                options = {"layout": layout, "parallel": rng.random() < 0.7}
                document = document_of(graph, stations=rng.randint(2, 5), **options)
                yield graph, document, partial(shortest, **options)
        except ushape.InfeasibleError:
            continue


def fewest(graph, document, **options):
    return brute_force.fewest_stations(graph, document["cycle_time"], **options)


def shortest(graph, document, **options):
    return brute_force.shortest_cycle_time(graph, document["stations"], **options)


def worsened(document):
    """Return the document of a balance that is still feasible, as a rule, but no longer optimal."""
    if document["objective"] == "cycle_time":
        return document | {"cycle_time": document["cycle_time"] + 1}
    stages = [*document["stages"], {"stations": 1, "load": 0, "front": [], "back": []}]
    return document | {"stages": stages, "stations": document["stations"] + 1}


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
    assert false_claims > 100


def test_it_loads_nothing_of_the_search_or_the_bounds():
    files = [str(FROZEN / "certified_tasks.csv"), str(FROZEN / "certified.json")]
    program = f"import sys, exact.verify.__main__ as m; m.main({files}); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert "ushape.checker.proof" in loaded
    assert not [name for name in loaded if name.startswith(("ushape.search", "ushape.bounds"))]
