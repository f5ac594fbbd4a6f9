"""Pictures as files. No pyplot is used, so no window opens."""

import io
import re
import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import matplotlib.style
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

from ushape.model.balance import problem_of
from ushape.model.problem import Problem
from ushape.results.output.record import Output
from ushape.results.result import Result
from ushape.results.usage import Usage
from ushape.writing.facts import pictures_of
from ushape.writing.pictures import canvas, sweep
from ushape.writing.pictures.bars.subjects import line_chart
from ushape.writing.pictures.canvas import WIDTH, Pen
from ushape.writing.pictures.line import LinePicture
from ushape.writing.pictures.output import OutputPicture
from ushape.writing.pictures.precedence import PrecedencePicture
from ushape.writing.pictures.yamazumi import YamazumiPicture

_Picture = LinePicture | YamazumiPicture | PrecedencePicture | OutputPicture


def _output_picture(result: Result, pen: Pen) -> OutputPicture:
    assert result.output
    return OutputPicture(result.output, pen)


_KINDS: dict[str, Callable[[Result, Pen], _Picture]] = {
    "line": LinePicture,
    "yamazumi": YamazumiPicture.of_line,
    "output": _output_picture,
    "models": YamazumiPicture.of_models,
    "moves": YamazumiPicture.of_moves,
    "precedence": PrecedencePicture,
}
_STYLE = {
    "svg.fonttype": "none",
    "svg.hashsalt": "ushape",
    "savefig.dpi": 144,
    "hatch.linewidth": 0.5,
}
_DRAWING = threading.Lock()
_UNDATED: dict[str, dict[str, None]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


def write_pictures(result: Result, path: Path, picture: str | None = None) -> None:
    """Write one picture, or all one below the other, or in a PDF on a page each."""
    kind = path.suffix[1:].lower()
    with _our_style():
        pen = _pen(result, anywhere=kind == "svg")
        names = [picture] if picture else pictures_of(result)
        pictures = [_KINDS[name](result, pen) for name in names]
        if kind != "pdf":
            _save(_stacked(pictures), path)
            return
        with PdfPages(path, metadata=_UNDATED[kind]) as pages:
            for page in pictures:
                pages.savefig(_stacked([page]))


def write_sweep(results: Sequence[Result], path: Path) -> None:
    """Write the picture of a sweep."""
    with _our_style():
        figure = Figure((WIDTH / 72, sweep.HEIGHT / 72))
        sweep.plot_sweep(results, canvas.inset(figure.add_axes((0, 0, 1, 1)), right=64))
        _save(figure, path)


def inline_svgs(result: Result) -> dict[str, str]:
    """Return each picture of a result as an element for a page."""
    with _our_style():
        pen = _pen(result, anywhere=True)
        return {name: _inline(_KINDS[name](result, pen)) for name in pictures_of(result)}


def draft_svgs(problem: Problem, stages: Sequence[Usage], output: Output | None) -> dict[str, str]:
    """Return those pictures that a line with violations has."""
    with _our_style():
        pen, svgs = Pen(problem.network, anywhere=True), {}
        if stages:
            svgs["yamazumi"] = _inline(YamazumiPicture([line_chart(stages, pen)]))
        if output:
            svgs["output"] = _inline(OutputPicture(output, pen))
        return svgs


def _inline(picture: _Picture) -> str:
    """Return an SVG element, with `data-task` on the shapes of tasks."""
    text, nothing = io.StringIO(), dict.fromkeys(["Creator", "Date", "Format", "Type"])
    _stacked([picture]).savefig(text, format="svg", metadata=nothing)
    svg = text.getvalue()
    svg = re.sub(r'<g id="task-(\d+)"', r'<g data-task="\1"', svg[svg.index("<svg") :])
    return re.sub(r'<g id="[^"]*"', "<g", svg)


def _pen(result: Result, anywhere: bool) -> Pen:
    labels = result.moves.current.labels if result.moves else ()
    return Pen(problem_of(result.balance).network, anywhere, labels)


@contextmanager
def _our_style() -> Iterator[None]:
    """Draw the same whatever the user's matplotlibrc says, and in one thread at a time.

    Both contexts change state of the whole process, and put back what they found on entry. Were
    two to overlap, the later would find our style, and leave it behind for good.
    """
    with _DRAWING, matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # in SVG, the viewer has the font
        yield


def _stacked(pictures: Sequence[_Picture]) -> Figure:
    heights = [picture.height() for picture in pictures]
    total = below = sum(heights)
    figure = Figure((WIDTH / 72, total / 72))
    for picture, height in zip(pictures, heights, strict=True):
        below -= height
        picture.draw(figure.add_axes((0, below / total, 1, height / total)))
    return figure


def _save(figure: Figure, path: Path) -> None:
    kind = path.suffix[1:].lower()
    figure.savefig(path, format=kind, metadata=_UNDATED.get(kind))
