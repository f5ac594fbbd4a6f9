"""What an update from the spreadsheet changes, in words."""

from collections import Counter
from typing import assert_never

from ushape.basics.wording import counted, listed, printable
from ushape.editor.views.tasks import as_typed
from ushape.model.study import PARTS, STUDY
from ushape.projects.stored import Json
from ushape.projects.update import Difference, Update

_MOST_LISTED = 500
_COUNTED = {  # the noun of each kind of difference, and what has happened to it
    "added": ("task", "added"),
    "removed": ("task", "removed"),
    "changed": ("cell", "changed"),
    "linked": ("arc", "added"),
    "unlinked": ("arc", "removed"),
    "renamed": ("task", "renumbered"),
}
_INNER_NAMES = {STUDY: "time study", PARTS: "categories"}


def differences_view(update: Update) -> Json:
    """Return the differences, those that matter most to the balance first."""
    order = list(_COUNTED)
    differences = sorted(update.differences, key=lambda one: order.index(one.kind))
    items = [{"kind": one.kind, "text": _in_words(one)} for one in differences[:_MOST_LISTED]]
    if more := len(differences) - len(items):
        items.append({"kind": "more", "text": f"and {more:,} more"})
    kept = "The balance, pins and scenarios are kept, and so is what you typed or drew here."
    summary = [f"{_counts(update)}.", kept] if items else ["The sheet has nothing new."]
    return {"error": None, "summary": " ".join([*summary, *_left(update)]), "items": items}


def news_of(update: Update) -> str:
    """Return what the board says after the update."""
    added = any(one.kind == "added" for one in update.differences)
    advice = ["New tasks are in no stage: drag them in, or press Repair."] if added else []
    return " ".join([f"Updated: {_counts(update) or 'nothing changed'}.", *advice, *_left(update)])


def _counts(update: Update) -> str:
    counts = Counter[str](one.kind for one in update.differences)
    phrases = (
        f"{counted(counts[k], noun)} {done}" for k, (noun, done) in _COUNTED.items() if counts[k]
    )
    return listed(phrases)


def _left(update: Update) -> list[str]:
    return [f"Scenario “{name}” stays as it is: {why}." for name, why in update.left.items()]


def _in_words(difference: Difference) -> str:
    task, other = _isolated(difference.task), _isolated(difference.other)
    old, new = (_isolated(_cell(value)) for value in (difference.old, difference.new))
    match difference.kind:
        case "added":
            return f"New task {task}: {new}" if difference.new else f"New task {task}"
        case "removed":
            return f"Task {task} is gone: {old}" if difference.old else f"Task {task} is gone"
        case "changed" if difference.other in _INNER_NAMES:
            return f"Task {task}: its {_INNER_NAMES[difference.other]} changed"
        case "changed":
            return f"Task {task}, {other}: {old} → {new}"
        case "linked":
            return f"Task {task} now comes before task {other}"
        case "unlinked":
            return f"Task {task} need no longer come before task {other}"
        case "renamed":
            return f"Task {other} is now task {task}"
    assert_never(difference.kind)


def _cell(value: object) -> str:
    return (
        "; ".join(map(as_typed, value)) if isinstance(value, list) else as_typed(value)
    ) or "blank"


def _isolated(text: str) -> str:
    """Keep text in a script that runs from the right from reordering the words around it."""
    text = printable(text)
    return text if text.isascii() else f"\u2068{text}\u2069"
