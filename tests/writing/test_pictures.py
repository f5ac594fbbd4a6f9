import random
from itertools import combinations
from xml.etree import ElementTree

import matplotlib
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

import ushape
from tests.support.networks import chain, network
from ushape import report

matplotlib.use("agg")

PLOTS = [report.plot_line, report.plot_yamazumi, report.plot_precedence]
ODD = ["<script>", "=1+1", "$\\frac{", "$x^$", "[/bold]", "&amp;"]


def described(tasks):
    rng = random.Random(tasks)
    arcs = [(rng.randint(max(1, task - 9), task - 1), task) for task in range(2, tasks + 1)]
    words = {task: "Tighten the widest bolt " * rng.randint(1, 9) for task in range(1, tasks + 1)}
    return network([3990, *(rng.randint(1, 70) for _ in range(tasks - 1))], arcs, description=words)


@pytest.mark.parametrize("plot", PLOTS)
@pytest.mark.parametrize("layout", ["u", "straight"])
@pytest.mark.parametrize("tasks", [1, 7, 30, 111, 1000])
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
