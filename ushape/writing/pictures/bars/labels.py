"""As much of a task's id and description as its block has room for."""

from typing import NamedTuple

from ushape.writing.pictures.canvas import Pen, is_wide

LEADING = 1.15  # from line to line, in font sizes
_SIZES = (7.5, 6.5)
_SLACK = 0.95  # of a line, as hinting makes small letters wider than they measure
_NARROW = 36.0  # points across a block
_SHORTEST_LINE = 22.0  # for text that is cut off
_LONGEST = 400  # characters; no block holds more
_SHORTEST_HINT = 5  # characters of a description, below which they tell nothing


class Label(NamedTuple):
    """Lines of text, across or turned upright."""

    lines: list[str]
    size: float
    turned: bool


def label_for(pen: Pen, name: str, description: str, width: float, height: float) -> Label | None:
    """Return the whole text if any way of writing it fits, else the most of it, else the id."""
    upright = width < min(height, _NARROW)  # or each word would have a line to itself
    ways = [(size, turned) for turned in (upright, not upright) for size in _SIZES]

    def attempts(text: str) -> list[Label]:
        labels = []
        for size, turned in ways:
            along, across = (height, width) if turned else (width, height)
            lines = _wrapped(pen, text, size, _SLACK * along - 1, int(across / (LEADING * size)))
            labels.append(Label(lines, size, turned))
        return labels

    def shown(label: Label) -> int:
        return len("".join(label.lines).replace(" ", "").removesuffix("…"))

    def first_whole(labels: list[Label], text: str) -> Label | None:
        whole = "".join(text.split())
        return next((one for one in labels if "".join(one.lines).replace(" ", "") == whole), None)

    text = f"{name} {description}"
    labels = attempts(text[:_LONGEST]) if description else []
    if label := first_whole(labels, text):
        return label
    labels = [label for label in labels if (height if label.turned else width) > _SHORTEST_LINE]
    if labels and shown(most := max(labels, key=shown)) >= min(len(name), 12) + _SHORTEST_HINT:
        return most
    return first_whole(sorted(attempts(name), key=lambda label: label.turned), name)


def _wrapped(pen: Pen, text: str, size: float, room: float, most: int) -> list[str]:
    """Break text into at most so many lines. The last one is cut off if more would follow."""
    lines: list[str] = []
    rest = " ".join(text.split())
    while rest and len(lines) < most:
        end = _break(pen, rest, size, room)
        if not end or len(lines) == most - 1:
            return [*lines, pen.fit(rest, size, room)]
        lines.append(rest[:end].rstrip())
        rest = rest[end:].lstrip()
    return lines


def _break(pen: Pen, text: str, size: float, room: float) -> int:
    """Return where the first line ends: at a space or hyphen, or anywhere in Chinese script."""
    used, end = 0.0, 0
    for place, char in enumerate(text):
        if char == " " or (place and (text[place - 1] in "-/" or is_wide(char))):
            end = place
        used += pen.width(char, size)
        if used > room:
            return end
    return len(text)
