import random
from itertools import combinations

import pytest

import ushape
from tests.support.networks import chain
from ushape.model.moves import CurrentLine, Moves, count_moves
from ushape.model.network import Network


def test_the_moves_are_those_of_the_best_of_all_matchings():
    rng = random.Random(0)
    for _ in range(500):
        homes = [rng.choice([None, *range(5)]) for _ in range(12)]
        stages = [rng.randrange(5) for _ in homes]
        plan = [([task for task, at in enumerate(stages) if at == k], []) for k in range(5)]
        pairs = list(zip(homes, stages, strict=True))
        most_kept = max(
            sum(map(pairs.count, zip(old, new, strict=True)))
            for size in range(6)
            for old in combinations(range(5), size)
            for new in combinations(range(5), size)
        )
        assert count_moves(homes, plan) == 12 - homes.count(None) - most_kept


def test_a_work_order_tells_moved_new_and_gone_tasks_and_stages_apart():
    today = CurrentLine.of_labels({"1": "OP5", "2": "OP5", "x": "OP20", "3": "OP100", "4": None})
    moves = Moves.between(
        today, Network.of(chain(1, 1, 1, 1)), [([0], []), ([1, 3], []), ([2], [])]
    )
    assert (moves.count, moves.added, moves.gone) == (1, (("4", 1),), ("x",))
    assert ([today.labels[stage] for stage in moves.closed], len(moves.opened)) == (["OP20"], 1)


@pytest.mark.parametrize(
    ("current", "words"),
    [
        ({"1": "1; 2"}, "task 1 has several stations"),
        ({"1": ""}, "no task has a station"),
        ({"x": 1}, "none of the network's tasks"),
        ("station", "no task has 'station'"),
        ([["1"]], "not list"),
    ],
)
def test_what_is_no_line_is_refused(current, words):
    with pytest.raises(ushape.InputError, match=words):
        ushape.rebalance(chain(1, 1), 10, current)
