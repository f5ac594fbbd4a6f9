"""What import-linter cannot say of the layout."""

from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parents[1]


def test_no_folder_has_more_than_twelve_modules():
    tops = ("ushape", "exact", "benchmarks", "tests")
    modules = Counter(path.parent for top in tops for path in (ROOT / top).rglob("*.py"))
    assert ROOT / "ushape" / "model" in modules
    assert {str(path.relative_to(ROOT)): n for path, n in modules.items() if n > 12} == {}
