"""What is shown while a task is held is what the whole check says once it is dropped."""

import random
from collections import Counter
from dataclasses import replace

from tests.support.networks import (
    add_random_choice,
    add_random_limits,
    add_random_rules,
    network,
    random_network,
)
from ushape.editor.state import edits
from ushape.editor.views.spots import spots_view
from ushape.model.holding import stations_in
from ushape.projects.line import Place


def scattered(rng, line_of):
    graph = random_network(rng, rng.randint(3, 7), 10)
    limits = add_random_limits(rng, graph, 10) if rng.random() < 0.5 else {}
    if rng.random() < 0.5:
        add_random_rules(rng, graph)
    if rng.random() < 0.3:
        limits |= add_random_choice(rng, graph)
    line = line_of(graph, *[""] * rng.randint(2, 5), layout=rng.choice(["u", "straight"]), **limits)
    stages = line.stages
    for task in graph:
        side = rng.choice(["front", "back"]) if line.brief.layout == "u" else "front"
        stages = edits.placed(stages, [task], Place(rng.randint(1, len(stages)), side))
    return replace(line, stages=stages)


def test_every_spot_agrees_with_the_whole_check(line_of):
    rng, seen = random.Random(0), Counter()
    for _ in range(150):
        line = scattered(rng, line_of)
        tasks = rng.sample(list(line.brief.graph), rng.choice([1, 1, 2, 3]))
        numbers = {line.brief.problem.network.index[task] for task in tasks}
        rest = edits.without(line.stages, tasks)
        old = {(v.kind, *sorted(v.tasks)) for v in line.violations}
        for spot in spots_view(line, tasks):
            place = Place(spot["stage"], spot["side"], spot["new"])
            after = replace(line, stages=edits.placed(rest, tasks, place))
            assert spot["stations"] == stations_in(line.brief.problem, *after.plan[place.stage - 1])
            due = [
                violation.text
                for violation in after.violations
                if numbers.intersection(violation.tasks)
                or violation.stage == place.stage
                or (
                    violation.kind == "fixed_stage"
                    and (violation.kind, *violation.tasks) not in old
                )
            ]
            seen[spot["fault"] and spot["fault"]["kind"]] += 1
            if due:
                assert spot["fault"]["text"] in due
            elif spot["fault"]:
                assert spot["fault"]["kind"] == "peak"  # of the stage that is left, as below
    assert min(seen[kind] for kind in (None, "precedence", "cycle_time", "fixed_stage")) > 20


def test_a_long_task_may_not_leave_a_rest_that_peaks(line_of):
    graph = network([0, 0, 0], A={1: 11, 2: 6, 3: 6}, B={1: 11, 2: 0, 3: 0})
    line = line_of(graph, "1 2 3", models={"A": 1, "B": 1}, peak=1.15)
    assert not line.violations
    faults = {(s["new"], s["fault"] and s["fault"]["kind"]) for s in spots_view(line, ["1"])}
    assert faults == {(False, None), (True, "peak")}
