"""Between a project's line and the balances that commands read and write."""

from dataclasses import replace

from ushape.model.balance import Balance, plan_of, problem_of
from ushape.model.moves import CurrentLine
from ushape.model.network import Graph, Network
from ushape.projects.line import Brief, Desk, Line, Proof
from ushape.reading.balance.stated import StatedBalance
from ushape.results.result import Result


def stated_balance(line: Line, file: str) -> StatedBalance:
    """Return the line as if `file` were a stored balance. Only a certificate is taken as proof."""
    stated, brief = StatedBalance.of_current(line.as_current()), line.brief
    stated.cycle_time, stated.layout, stated.limits = brief.cycle_time, brief.layout, brief.limits
    stated.demand, stated.certificate, stated.file = brief.demand, line.proof.certificate, file
    return stated


def result_of(line: Line) -> Result:
    """Return a feasible line, with all that is proved about it."""
    return Result(
        balance=Balance(line.brief.problem, line.plan),
        lower_bound=line.bound,
        method="search" if line.proof.stations > line.brief.quick_bound else "check",
        runtime=0,
        certificate=line.proof.certificate,
        moves=line.moves,
        demand=line.brief.demand,
    )


def line_of(result: Result, graph: Graph) -> Line:
    """Return a result of a graph as a line of a project."""
    problem, output = problem_of(result.balance), result.output
    brief = Brief(graph, result.cycle_time, problem.layout, problem.network.limits, result.demand)
    if output:
        brief = replace(brief, asked=output.asked_cycle_time, conditions=output.conditions)
    today = result.moves.current if result.moves else None
    stages = brief.stages_of(plan_of(result.balance))
    return Line(brief, stages, proof=proof_of(result, today), today=today)


def desk_with(result: Result, desk: Desk) -> Desk:
    """Return a desk with a result of its tasks on the board. Pins stay where they were kept."""
    old = desk.line
    new = line_of(result, old.brief.graph)
    if not result.output:  # it knows neither the takt nor how the line is simulated
        asked = old.brief.asked if new.brief.cycle_time == old.brief.cycle_time else None
        new = replace(new, brief=replace(new.brief, asked=asked, conditions=old.brief.conditions))
    pins = frozenset(task for task in old.pins if new.places[task] == old.places[task])
    proof = Proof() if old.pins else new.proof  # pins can only raise a bound
    line = replace(new, pins=pins, proof=proof, today=new.today or old.today, source=old.source)
    return replace(desk, line=line)


def graph_of(network: Network) -> Graph:
    """Return the tasks of a network as they were read."""
    graph = Graph(name=network.title, unit=network.unit, warnings=list(network.warnings))
    graph.add_nodes_from(zip(network.ids, map(dict, network.cells), strict=True))
    for task, successors in zip(network.ids, network.successors, strict=True):
        graph.add_edges_from((task, network.ids[then]) for then in successors)
    return graph


def proof_of(result: Result, today: CurrentLine | None) -> Proof:
    """Return what a result proves about the stations, and about the moves from `today`."""
    if result.objective != "stations":
        return Proof()
    proof, moves = Proof(int(result.lower_bound), result.certificate), result.moves
    network = problem_of(result.balance).network
    if moves and today and moves.current.homes(network) == today.homes(network):
        return proof._replace(today=today, options=moves.options)
    return proof
