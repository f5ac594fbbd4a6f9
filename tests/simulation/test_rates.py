"""The simulation against what is known exactly: Markov chains, and cases worked by hand."""

import random
from fractions import Fraction

import pytest

import ushape
from benchmarks.simulation import EXACT_RATES, row_of
from tests.support.effort import cases
from tests.support.networks import chain, network, random_network
from tests.support.results import result_of
from ushape.basics.demand import Demand
from ushape.model.balance import plan_of, problem_of
from ushape.results.output.record import Conditions
from ushape.simulation.estimate import Run
from ushape.simulation.route import Route
from ushape.simulation.simulate import expected_output


def output_of(result, buffer=1, variation=None, **options):
    conditions = Conditions.of(buffer, variation)
    problem, plan = problem_of(result.balance), plan_of(result.balance)
    return expected_output(problem, plan, conditions, time_limit=600, **options)


@pytest.mark.thorough
@pytest.mark.parametrize(("means", "buffer", "rate"), cases(EXACT_RATES[12:13], EXACT_RATES))
def test_exponential_stations_make_the_rate_of_their_markov_chain(means, buffer, rate):
    output = output_of(row_of(means), buffer, "100%")
    low, high = output.interval
    assert output.rate == pytest.approx(rate, rel=0.01)
    assert (high - low) / 2 <= 0.005 * output.rate
    assert output.work_in_process == pytest.approx(output.rate * output.lead_time, rel=0.002)
    working = [stage.working for stage in output.stages]
    assert working == pytest.approx([rate * mean for mean in means], rel=0.02)


@pytest.mark.thorough
def test_the_interval_holds_the_exact_rate_95_times_in_100():
    balance, (seeds, least, most) = row_of((1, 1)).balance, cases((60, 52, 59), (600, 552, 586))
    route, held = Route.of(problem_of(balance), plan_of(balance), variation=Fraction(1)), 0
    for seed in range(seeds):
        run = Run(route, 1, [seed])
        run.until(lambda estimate: estimate.error <= 0.04, bool)
        low, high = run.estimate().interval
        held += low <= 0.75 <= high
    assert least <= held <= most


def test_a_deviation_is_that_of_its_column():
    times = (0.25, 0.125, 0.5)
    graph = chain(*times, sd={task: time / 10 for task, time in enumerate(times, 1)})
    result = result_of(graph, 0.5, ["1 2", "3"], spread="sd")
    assert output_of(result).rate == pytest.approx(output_of(result, variation="10%").rate, 1e-9)
    assert output_of(result).rate != output_of(result, variation=0).rate


@pytest.mark.thorough
@pytest.mark.parametrize("seed", range(cases(12, 150)))
def test_with_fixed_times_a_straight_line_keeps_the_pace_of_its_bottleneck(seed):
    rng = random.Random(seed)
    graph = random_network(rng, rng.randint(1, 12), 20)
    graph.nodes["1"]["time"] += 1
    result = ushape.hup(graph, 20, layout="straight")
    output = output_of(result, rng.randint(0, 3))
    assert output.interval == (float(1 / result.balance.highest_load),) * 2
    assert output.work_in_process == pytest.approx(output.rate * output.lead_time, rel=1e-9)


def test_those_before_the_bottleneck_are_blocked_and_those_after_it_starve():
    output = output_of(result_of(chain(6, 10, 8), 10, "123"), buffer=2)
    assert output.stages == ((0.6, 0, 0, 0, 0.4), (1, 0, 0, 0, 0), (0.8, 0, 0, 0.2, 0))
    # One on the first bench, two in the buffer, one at the bottleneck, and 0.8 at the end.
    assert (output.bottleneck, output.work_in_process, output.lead_time) == (2, 4.8, 48)
    assert output.meets_demand


def test_parallel_stations_take_turns():
    output = output_of(result_of(chain(5, 27), 10, "12"), buffer=0)
    assert (output.rate, output.work_in_process, output.lead_time) == (1 / 9, 4, 36)
    assert output.stages[0].working == pytest.approx(5 / 9)


def test_a_person_on_both_legs_walks_there_and_back_for_each_unit():
    output = output_of(result_of(chain(4, 7, 3), 10, ["1 | 3", "2"], crossing=3))
    assert output.rate == 0.1
    assert output.stages[0] == (0.7, 0.3, 0, 0, 0)


def test_serving_the_legs_by_turns_keeps_a_full_u_at_its_pace():
    result = result_of(chain(1, 2, 10, 8, 9), 10, ["1 | 5", "2 | 4", "3"])
    assert [output_of(result, buffer).rate for buffer in (0, 1, 2)] == [0.1] * 3


def test_models_block_each_other_unless_a_buffer_takes_up_the_difference():
    """With no buffer both stations hand over together, and one of them always has an A."""
    graph = chain(0, 0, A={1: 14, 2: 14}, B={1: 6, 2: 6})
    result = result_of(graph, 10, "12", models={"A": 1, "B": 1})
    assert [output_of(result, buffer).rate for buffer in (0, 1)] == [1 / 14, 1 / 10]


@pytest.mark.parametrize(
    ("demands", "order"), [((150, 90, 60), "ABCAABACBA"), ((0.5, 0, 1), "CAC")]
)
def test_the_launch_order_is_level_and_leaves_out_a_model_with_no_demand(demands, order):
    graph, models = (
        network([0], A={1: 4}, B={1: 6}, C={1: 8}),
        dict(zip("ABC", demands, strict=True)),
    )
    assert "".join(output_of(result_of(graph, 10, "1", models=models)).launch_order) == order


@pytest.mark.parametrize(("machines", "cycle", "waiting"), [(1, 64, 44), (2, 32, 12), (4, 20, 0)])
def test_a_person_waits_for_the_machine_that_was_started_first(machines, cycle, waiting):
    graph = chain(9, 11, run={1: 55}, count={1: machines})
    output = output_of(result_of(graph, 70, ["1 2"], machine_time="run", machines="count"))
    assert (output.rate, output.work_in_process) == (1 / cycle, machines + 1)
    assert output.lead_time == (machines + 1) * cycle
    assert output.stages[0].machine == pytest.approx(waiting / cycle)


def test_the_stations_of_a_stage_share_its_machines():
    result = result_of(chain(4, 15, run={1: 6}), 10, ["1 2"], machine_time="run")
    rates = [output_of(result, stations=[people]).rate for people in (1, 2, 5)]
    assert rates == [1 / 19, 1 / 10, 1 / 10]


def test_the_chance_of_a_shift_is_that_of_the_sum_of_its_times():
    """One station makes 100 units in a normal time of 1000 with a deviation of 30."""
    result, shift = result_of(network([10]), 10.3, "1"), Demand.of(100, 1030)
    assert output_of(result, variation="30%", demand=shift).chance == pytest.approx(0.84, abs=0.06)
    assert output_of(result, demand=shift).chance == 1
    assert output_of(result, demand=Demand.of(100, 999)).chance == 0
