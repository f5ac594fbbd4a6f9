import os

import pytest

from ushape.search.compiler import folder, store


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setattr(store, "folder", lambda: tmp_path)
    monkeypatch.setattr(store, "_entries", {})
    return tmp_path


@pytest.mark.parametrize(
    "damage",
    [
        lambda entry: b"",
        lambda entry: entry[:-1],
        lambda entry: entry + b"\0",
        lambda entry: bytes(len(entry)),
        lambda entry: entry[:40] + b"X" + entry[41:],
    ],
)
def test_a_damaged_entry_is_as_good_as_missing(cache, damage):
    store.save("a", b"some machine code")
    [path] = cache.iterdir()
    store._entries.clear()
    assert store.load("a") == b"some machine code"
    store._entries.clear()
    path.write_bytes(damage(path.read_bytes()))
    assert store.load("a") is None


def test_an_entry_under_another_name_is_not_taken(cache):
    store.save("a", b"code")
    (cache / "a.code").rename(cache / "b.code")
    assert store.load("b") is None


def test_entries_travel_among_other_output_and_without_a_folder(cache, monkeypatch):
    monkeypatch.setattr(store, "folder", lambda: None)
    store.save("a", b"code")
    output = b"a warning\n\xff no newline" + store.packed() + b"b 00ff\n"
    store._entries.clear()
    store.unpack(output)
    assert store._entries == {"a": b"code"}


def test_a_place_that_cannot_be_written_is_passed_over(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "file"))
    monkeypatch.setattr("platformdirs.user_cache_dir", lambda _: str(tmp_path / "home"))
    assert folder.folder.__wrapped__() == tmp_path / "home" / folder.version()


def test_only_our_folders_that_no_installation_needs_are_removed(tmp_path):
    base = tmp_path / "cache"

    def installed(name):
        kernels = tmp_path / name
        kernels.mkdir()
        (kernels / "jit.py").write_text(name)
        found = base / folder._version_in(kernels)
        found.mkdir(parents=True)
        (found / "1.user").write_bytes(os.fsencode(kernels))
        return found

    ours, other, _, _ = map(installed, ["ours", "other", "upgraded", "removed"])
    (tmp_path / "upgraded" / "jit.py").write_text("a later version")
    (tmp_path / "removed" / "jit.py").unlink()
    foreign = [base / "kernels_0123456789abcdef", base / "kernels-of-corn"]
    for path in [*foreign, base / "kernels-0123456789abcdef"]:
        path.mkdir()
    folder.remove_outdated(ours)
    assert set(base.iterdir()) == {ours, other, *foreign}
