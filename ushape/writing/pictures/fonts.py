"""Fonts for the scripts that a user's text is written in."""

from collections.abc import Iterable
from functools import cache

from matplotlib import font_manager

_BASE = "DejaVu Sans"  # it comes with matplotlib


def families_for(texts: Iterable[str]) -> tuple[list[str], set[str]]:
    """Return installed font families that cover the texts, and the characters that none has."""
    missing = {char for text in texts for char in text if not char.isascii()}
    families = [_BASE]
    missing -= _covered(font_manager.findfont(_BASE), missing)
    fonts = [f for f in font_manager.fontManager.ttflist if (f.style, f.weight) == ("normal", 400)]
    for font in sorted(fonts, key=lambda font: ("Sans" not in font.name, font.name)):
        if not missing:
            break
        if "Last Resort" not in font.name and (found := _covered(font.fname, missing)):
            families.append(font.name)
            missing -= found
    return families, missing


def _covered(path: str, chars: set[str]) -> set[str]:
    return {char for char in chars if ord(char) in _characters(path)}


@cache
def _characters(path: str) -> frozenset[int]:
    try:
        font = font_manager.get_font(path)
    except (OSError, RuntimeError):  # removed since matplotlib listed it, or not scalable
        return frozenset()
    return frozenset(font.get_charmap())
