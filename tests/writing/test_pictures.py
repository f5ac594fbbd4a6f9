import random
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import combinations
from xml.etree import ElementTree

import matplotlib
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

import ushape
from tests.support.effort import cases
from tests.support.networks import chain, network
from tests.support.results import rebalanced, result_of
from ushape import report
from ushape.model.balance import problem_of
from ushape.writing.pictures.bars.subjects import model_charts
from ushape.writing.pictures.canvas import Pen
from ushape.writing.pictures.colours import category_colours

matplotlib.use("agg")

PLOTS = [report.plot_line, report.plot_yamazumi, report.plot_precedence]
ODD = ["<script>", "=1+1", "$\\frac{", "$x^$", "[/bold]", "&amp;"]


def described(tasks):
    rng = random.Random(tasks)
    arcs = [(rng.randint(max(1, task - 9), task - 1), task) for task in range(2, tasks + 1)]
    words = {task: "Tighten the widest bolt " * rng.randint(1, 9) for task in range(1, tasks + 1)}
    return network([3990, *(rng.randint(1, 70) for _ in range(tasks - 1))], arcs, description=words)


@pytest.mark.thorough
@pytest.mark.parametrize("plot", PLOTS)
@pytest.mark.parametrize("layout", ["u", "straight"])
@pytest.mark.parametrize("tasks", cases([1, 30], [1, 7, 30, 111, 1000]))
def test_no_text_overlaps_or_leaves_the_picture(plot, layout, tasks):
    ax = plot(ushape.hup(described(tasks), 100, layout=layout))
    renderer = FigureCanvasAgg(ax.figure).get_renderer()
    boxes = [text.get_window_extent(renderer).padded(-1) for text in ax.texts]
    whole, drawn = ax.figure.bbox.padded(1), ax.get_tightbbox(renderer)
    matplotlib.pyplot.close(ax.figure)
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    assert all(whole.contains(*corner) for corner in drawn.corners())


@pytest.mark.parametrize("plot", PLOTS)
def test_a_picture_draws_on_the_axes_that_it_is_given(plot):
    left, right = Figure().subplots(1, 2)
    assert plot(ushape.hup(described(30), 100), ax=right) is right
    assert right.has_data()
    assert not left.has_data()


@pytest.mark.filterwarnings("error")
def test_text_stays_text_in_every_format(tmp_path):
    result = ushape.hup(chain(*[5] * 7, description=dict(enumerate([*ODD, "溶接\x00𓀀"], 1))), 10)
    for name, start in (("a.png", b"\x89PNG"), ("a.pdf", b"%PDF"), ("a.svg", b"<?xml")):
        report.save(result, tmp_path / name)
        assert (tmp_path / name).read_bytes().startswith(start)
    texts = "".join(ElementTree.parse(tmp_path / "a.svg").getroot().itertext())
    assert [texts.count(words) for words in [*ODD, "溶接"]] == [3] * 7


def test_one_picture_can_be_chosen_and_comes_out_the_same_each_time(tmp_path):
    result = ushape.hup(chain(4, 9, 6), 10)
    for name in ("a.svg", "b.svg"):
        report.save(result, tmp_path / name, "yamazumi")
    assert (tmp_path / "a.svg").read_text() == (tmp_path / "b.svg").read_text()
    assert "Precedence" not in (tmp_path / "a.svg").read_text()


def drawn(result, **options):
    ax = report.plot_yamazumi(result, Figure((9, 5)).subplots(), **options)
    return ax, [" ".join(text.get_text().split()) for text in ax.texts]


@pytest.mark.parametrize("stages", [2, 8, 20])
def test_labels_use_the_room_that_there_is(stages):
    words = "Tighten the four bolts of the left rear bracket"
    graph = network([9] * stages, description=dict.fromkeys(range(1, stages + 1), words))
    _, labels = drawn(ushape.hup(graph, 10))
    assert sorted(labels) == sorted(f"{task} {words}" for task in graph)


@pytest.mark.thorough
@pytest.mark.parametrize("tasks", cases([7, 30], [7, 30, 111]))
def test_a_label_stays_inside_its_block(tasks):
    ax, labels = drawn(ushape.hup(described(tasks), 100))
    renderer = FigureCanvasAgg(ax.figure).get_renderer()
    blocks = {block.get_gid(): block.get_window_extent(renderer).padded(1) for block in ax.patches}
    assert len(labels) > tasks / 2
    for text in ax.texts:
        corners = text.get_window_extent(renderer).corners()
        assert all(blocks[text.get_gid()].contains(*corner) for corner in corners)


def two_models(a="A"):
    graph = chain(0, 0, 0, B={1: 3, 2: 9, 3: 7}, sd={2: 1}, **{a: {1: 7, 2: 9, 3: 3}})
    graph.graph["unit"] = "min"
    limits = {"models": {a: 1, "B": 1}, "peak": 1.5, "crossing": 1, "spread": "sd", "on_time": 0.9}
    return result_of(graph, 11, ["1 | 3", "2"], **limits)


@pytest.mark.parametrize(("model", "heights"), [(None, [5, 1, 5, 9]), ("B", [3, 1, 7, 9])])
def test_the_walk_is_a_block_between_the_legs(model, heights):
    ax, labels = drawn(two_models(), model=model)
    assert [block.get_height() for block in ax.patches] == heights
    assert labels == ["1", "walk", "3", "2"]
    assert ax.get_ylabel() == "Load per station (min)"


def test_chances_stand_under_their_stages():
    ax, _ = drawn(two_models())
    assert [label.get_text() for label in ax.get_xticklabels()] == ["1\n>99.9%", "2\n97.7%"]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("extension", ["svg", "png"])
def test_names_of_models_and_stages_stay_text(tmp_path, extension):
    result = rebalanced(two_models("$\\frac{$"), {"1": "$x^$", "2": "$x^$", "3": "溶𓀀"})
    report.save(result, path := tmp_path / f"a.{extension}")
    if extension == "svg":
        texts = {text.strip() for text in ElementTree.parse(path).getroot().itertext()}
        assert {"$\\frac{$, 50% of the demand", "$\\frac{$ + B", "$x^$", "peak 16.5 min"} <= texts


def test_of_many_models_those_most_in_demand_are_drawn():
    demands = {f"M{number}": number for number in range(1, 13)}
    result = result_of(chain(0, **{model: {1: 5} for model in demands}), 10, "1", models=demands)
    charts = model_charts(result, Pen(problem_of(result.balance).network))
    assert [chart.title.partition(",")[0] for chart in charts] == [*[*demands][4:], "Worst model"]


def test_a_sweep_has_its_unit():
    graph = chain(4, 9)
    graph.graph["unit"] = "min"
    ax = report.plot_sweep([ushape.hup(graph, 10)], Figure().subplots())
    assert ax.get_xlabel() == "Cycle time (min)"


def test_a_picture_that_a_result_lacks_is_refused(tmp_path):
    with pytest.raises(ushape.InputError, match="there are line, yamazumi and precedence"):
        report.save(ushape.hup(chain(4), 10), tmp_path / "a.svg", "models")
    with pytest.raises(ushape.InputError, match="no model 'C'; it has 'A' and 'B'"):
        drawn(two_models(), model="C")


def test_saving_from_two_threads_leaves_the_users_settings_alone(tmp_path, monkeypatch):
    """If it can, the second thread starts drawing after the first and ends after it."""
    first_in, second_in, first_out = (threading.Event() for _ in range(3))
    savefig, result = Figure.savefig, ushape.hup(chain(4), 10)

    def meeting(*args, **options):
        if first_in.is_set():
            second_in.set()
            first_out.wait(30)
        else:
            first_in.set()
            second_in.wait(1)
        savefig(*args, **options)

    monkeypatch.setattr(Figure, "savefig", meeting)
    with matplotlib.rc_context({"font.size": 31}), ThreadPoolExecutor(2) as pool:
        before = dict(matplotlib.rcParams), list(warnings.filters)
        first = pool.submit(report.save, result, tmp_path / "a.svg", "line")
        first.add_done_callback(lambda _: first_out.set())
        first_in.wait(30)
        pool.submit(report.save, result, tmp_path / "b.svg", "line").result()
        first.result()
        assert (dict(matplotlib.rcParams), warnings.filters) == before


def test_categories_colour_the_blocks_and_have_their_shares():
    parts = {1: {"Value": 3, "$x^$": 1}, 2: {"Value": 1}}
    ax, _ = drawn(result_of(chain(4, 6, time_parts=parts), 10, ["1 2"]))
    colours = category_colours(["Value", "$x^$"])
    filled = [
        (to_hex(p.get_facecolor()), p.get_height()) for p in ax.patches if p.get_facecolor()[3]
    ]
    assert filled == [(colours["Value"], 3), (colours["$x^$"], 1), (colours["Value"], 6)]
    assert [text.get_text() for text in ax.artists[0].get_texts()] == ["90% Value", "10% $x^$"]


def test_on_a_long_line_the_totals_are_by_category():
    parts = {task: {"Value": 2, "Waste": 1} for task in range(1, 101)}
    ax, _ = drawn(ushape.hup(network([9] * 100, time_parts=parts), 10))
    assert [set(layer.get_data().values) for layer in ax.patches] == [{6}, {9}]


@pytest.mark.thorough
@pytest.mark.parametrize("stages", cases([2], [2, 120]))
def test_the_output_is_simulated_for_its_picture(tmp_path, stages):
    result = ushape.hup(chain(6, *[8] * (stages - 1)), 10, layout="straight")
    report.save(result, path := tmp_path / "a.svg", "output")
    texts = {text.strip() for text in ElementTree.parse(path).getroot().itertext()}
    assert "Stage; the bottleneck is 2" in texts
    assert ("75%" in texts) == (stages == 2)


def test_a_sweep_of_stations_shows_the_units_an_hour():
    graph = chain(30, 30)
    graph.graph["unit"] = "s"
    results = [
        replace(ushape.hup(graph, 60 // n), objective="cycle_time", stations_asked=n)
        for n in (2, 1)
    ]
    line = report.plot_sweep(results, Figure().subplots()).lines[0]
    assert line.get_xydata().tolist() == [[1, 60], [2, 120]]
