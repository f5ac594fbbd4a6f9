"""Random lines with every feature: nothing stands still, and no unit is lost."""

import random
from collections import Counter
from fractions import Fraction
from itertools import islice

import pytest

from tests.support.effort import cases
from ushape.simulation.floor import Floor
from ushape.simulation.route import Launcher, Operation, Place, Route, TaskTime


def random_route(rng):
    mix = [rng.randint(1, 4) for _ in range(rng.randint(1, 3))]
    stations = [rng.choice([1, 1, 2, 5]) for _ in range(rng.randint(1, 6))]
    variation = rng.choice([0, 0, 0.2, 1, 4])

    def operation():
        means = [rng.choice([0, 1, 5, 5, 20]) for _ in mix]
        times = [[TaskTime(mean, mean * variation * rng.randint(0, 1))] for mean in means]
        return Operation(times, *rng.choice([(0, 0), (0, 0), (1, 7), (3, 40)]))

    stages = [*range(len(stations))]
    legs = [stage for stage in stages + stages[::-1] if rng.random() < 0.7] or [0]
    places = [Place(stage, [operation() for _ in range(rng.randint(1, 3))]) for stage in legs]
    return Route(places, stations, mix, half_crossing=rng.choice([0, 2]), scale=1)


@pytest.mark.thorough
def test_no_deadlock_and_no_lost_unit():
    for seed in range(cases(100, 2500)):
        rng = random.Random(seed)
        route, buffer = random_route(rng), rng.choice([0, 0, 1, 3])
        floor = Floor(route, buffer, [seed])
        benches = sum(route.stations[place.stage] for place in route.places)
        room = benches + buffer * (len(route.places) - 1) + sum(route.machines)
        for units in range(1, 61):
            looks = iter(range(200, -1, -1))  # SimPy itself raises if no event is left
            assert floor.advance(units, lambda looks=looks: not next(looks)), seed
            on_the_line = len([*floor.units()])
            assert floor.made == units
            assert sum(route.machines) <= on_the_line == floor.launched - floor.made <= room, seed


@pytest.mark.parametrize("seed", range(5))
def test_no_model_is_ever_a_whole_unit_ahead_of_its_share(seed):
    rng = random.Random(seed)
    mix, made = [rng.randint(1, 30) for _ in range(4)], Counter()
    for launched, model in enumerate(islice(Launcher(mix), sum(mix)), 1):
        made[model] += 1
        assert made[model] - Fraction(launched * mix[model], sum(mix)) < 1
    assert [made[model] for model in range(4)] == mix
