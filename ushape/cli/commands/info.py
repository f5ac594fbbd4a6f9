"""Show what was read from a file."""

import argparse
import json
from fractions import Fraction

from ushape.basics.numbers import plain, show
from ushape.basics.wording import counted, listed
from ushape.bounds.packing import lower_bound
from ushape.cli.options.cycle_time import add_cycle_time, given_cycle_time
from ushape.cli.options.network import add_network, read_network
from ushape.model.network import Network
from ushape.model.problem import Problem
from ushape.results.display import labelled


def configure(parser: argparse.ArgumentParser) -> None:
    add_network(parser)
    add_cycle_time(parser)
    parser.add_argument("--json", action="store_true", help="print the figures as JSON")


def run(args: argparse.Namespace) -> int:
    graph = read_network(args)
    network = Network.of(graph)
    count, longest = len(network), max(range(len(network)), key=network.ticks.__getitem__)
    total, ordered = (
        Fraction(sum(network.ticks), network.scale),
        sum(map(int.bit_count, network.ancestors)),
    )
    strength = ordered / max(1, count * (count - 1) // 2)  # the share of pairs with a fixed order
    rules = list(map(network.describe, network.rules))
    # Each figure as (key, value in JSON, text for people).
    figures: list[tuple[str, object, str]] = [
        ("tasks", count, str(count)),
        ("arcs", graph.number_of_edges(), str(graph.number_of_edges())),
        ("total_time", plain(total), show(total)),
        (
            "longest_time",
            plain(network.time(longest)),
            f"{show(network.time(longest))} ({network.names([longest])})",
        ),
        ("order_strength", round(strength, 6), f"{strength:.1%}"),
        ("rules", rules, str(len(rules))),
    ]
    if cycle_time := given_cycle_time(args) or graph.graph.get("cycle_time"):
        problem = Problem.of(network, cycle_time)
        long = [
            str(name) for name, is_long in zip(network.ids, problem.long, strict=True) if is_long
        ]
        cycle_time, bound = problem.in_units(problem.cycle_time), lower_bound(problem)
        figures += [
            ("cycle_time", plain(cycle_time), show(cycle_time)),
            ("long_tasks", long, listed(long, 30) or "none"),
            ("lower_bound", bound, counted(bound, "station")),
        ]
    if args.json:
        print(json.dumps({key: value for key, value, _ in figures}))
    else:
        pairs = [(key.replace("_", " ").capitalize(), text) for key, _, text in figures]
        print("\n".join([*labelled(pairs), *[""] * bool(rules), *rules]))
    return 0
