"""Small pieces that messages are made of."""

import re
from collections.abc import Iterable

# Control characters and the marks that reverse the direction of what follows.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")

# A spreadsheet would run text that starts so as a formula. An apostrophe before it keeps it text.
FORMULA = re.compile(r"'*\s*[-=+@＝＋－＠]|'*[\t\r]")


def printable(text: object) -> str:
    r"""Return a user's text on one line, with nothing in it that a terminal would obey.

    >>> print(printable("red\x1b[31m\nline"))
    red\x1b[31m line
    """
    return _UNPRINTABLE.sub(lambda m: " " if m[0].isspace() else ascii(m[0])[1:-1], str(text))


def quoted(value: object, most: int = 40) -> str:
    """Return a value in quotes, shortened to fit in a message."""
    text = printable(value)
    return f"'{text if len(text) <= most else text[: most - 3] + '...'}'"


def listed(items: Iterable[object], most: int = 12) -> str:
    """Join items as a sentence would.

    >>> listed("ABC"), listed("ABCDE", most=2)
    ('A, B and C', 'A, B and 3 more')
    """
    words = [printable(item) for item in items]
    if len(words) > most:
        words[most:] = [f"{len(words) - most:,} more"]
    return " and ".join([", ".join(words[:-1]), words[-1]] if len(words) > 1 else words)


def counted(count: int, noun: str) -> str:
    """Return a count with its noun: '1 stage', '2 stages'."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
