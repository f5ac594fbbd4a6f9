"""Show what was read from a file, and which of its other columns an option could use."""

import argparse
import json
from collections import defaultdict
from fractions import Fraction
from typing import NamedTuple

from ushape.basics.errors import InputError
from ushape.basics.numbers import plain, show
from ushape.basics.wording import counted, listed, printable, quoted
from ushape.bounds.packing import lower_bound
from ushape.cli.options.cycle_time import add_cycle_time, given_cycle_time
from ushape.cli.options.limits import add_limits, given_limits
from ushape.cli.options.network import add_network, plan_of
from ushape.cli.shell import note
from ushape.model.network import Network
from ushape.model.problem import Problem
from ushape.reading.files.content import Content
from ushape.reading.preview import Preview, preview
from ushape.results.display import labelled


class _Figure(NamedTuple):
    key: str
    value: object  # in JSON
    text: str  # for people


def configure(parser: argparse.ArgumentParser) -> None:
    add_network(parser)
    add_cycle_time(parser)
    add_limits(parser)
    parser.add_argument("--json", action="store_true", help="print the figures as JSON")


def run(args: argparse.Namespace) -> int:
    limits = given_limits(args)
    seen = preview(Content.of(args.file), plan_of(args, limits), Content.of)
    if (graph := seen.graph) is None:
        raise InputError(str(seen.error))
    for message in graph.graph["notes"]:
        note(message)
    network = Network.of(graph, limits)
    rules = list(map(network.describe, network.rules))
    figures = [*_of_network(network), _Figure("rules", rules, str(len(rules)))]
    if shares := network.study.shares(network.ticks):
        text = ", ".join(f"{printable(name)} {float(part):.1%}" for name, part in shares.items())
        figures.append(
            _Figure("categories", {n: round(float(p), 6) for n, p in shares.items()}, text)
        )
    if limits:
        figures.append(_Figure("limits", limits.describe(), "; ".join(limits.describe())))
    if cycle_time := given_cycle_time(args, limits, network.unit) or graph.graph.get("cycle_time"):
        figures += _of_problem(Problem.of(network, cycle_time))
    if args.json:
        hints_as_json = [hint._asdict() for hint in seen.hints]
        rest: dict[str, object] = {"unit": network.unit, "warnings": network.warnings}
        rest |= {
            "hints": hints_as_json,
            "plan": seen.plan.to_json(),
            "options": seen.plan.options(),
        }
        stated = {key: value for key, value in rest.items() if value}
        print(json.dumps({key: value for key, value, _ in figures} | stated))
    else:
        pairs = [(key.replace("_", " ").capitalize(), text) for key, _, text in figures if text]
        hints = [printable(hint.text) for hint in seen.hints]
        blocks = (labelled(pairs), labelled(_of_plan(seen)), rules, hints)
        print("\n\n".join("\n".join(block) for block in blocks if block))
    return 0


def _of_plan(seen: Preview) -> list[tuple[str, str]]:
    """Return how a table was read, and the options that repeat it."""
    if not seen.header:
        return []
    line = "column" if seen.across else "row"
    place = [
        f"sheet {quoted(seen.sheet)}" if seen.sheet else "",
        seen.plan.range,
        f"a task a {line}",
    ]
    if seen.plan.range:
        place.append(counted(len(seen.header_rows), f"header {line}"))
    by_role = defaultdict(list)
    for number, (name, role) in enumerate(zip(seen.header, seen.roles, strict=True), 1):
        if name or role:
            by_role[role or "not used"].append(quoted(name) if name else f"column {number}")
    pairs = [
        (role.removesuffix("_column").replace("_", " ").capitalize(), listed(names))
        for role, names in sorted(by_role.items(), key=lambda pair: pair[0] == "not used")
    ]
    return [
        ("Table", ", ".join(filter(None, place))),
        *pairs,
        ("To repeat", printable(seen.plan.options())),
    ]


def _of_network(network: Network) -> list[_Figure]:
    count, arcs = len(network), sum(map(len, network.successors))
    longest = max(range(count), key=network.ticks.__getitem__)
    ordered = sum(map(int.bit_count, network.ancestors))
    strength = ordered / max(1, count * (count - 1) // 2)  # the share of pairs with a fixed order
    return [
        _Figure("tasks", count, str(count)),
        _Figure("arcs", arcs, str(arcs)),
        _time("total_time", Fraction(sum(network.ticks), network.scale), network),
        _time("longest_time", network.time(longest), network, f"({network.names([longest])})"),
        _Figure("order_strength", round(strength, 6), f"{strength:.1%}"),
    ]


def _of_problem(problem: Problem) -> list[_Figure]:
    network, bound = problem.network, lower_bound(problem)
    long = [str(name) for name, is_long in zip(network.ids, problem.long, strict=True) if is_long]
    return [
        _time("cycle_time", problem.in_units(problem.cycle_time), network),
        _Figure("long_tasks", long, listed(long, 30) or "none"),
        _Figure("lower_bound", bound, counted(bound, "station")),
    ]


def _time(key: str, time: Fraction, network: Network, remark: str = "") -> _Figure:
    return _Figure(key, plain(time), " ".join(filter(None, [show(time), network.unit, remark])))
