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


def test_a_folder_that_has_the_code_need_not_be_writable(tmp_path, monkeypatch):
    def refuse(dir):
        raise PermissionError

    (found := tmp_path / folder.version()).mkdir()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr("platformdirs.user_cache_dir", lambda _: str(tmp_path / "home"))
    monkeypatch.setattr(folder, "_KERNELS", tmp_path / "kernels")
    monkeypatch.setattr("tempfile.TemporaryFile", refuse)
    assert folder.folder.__wrapped__() is None
    (found / "search.code").touch()
    assert folder.folder.__wrapped__() == found


def test_only_our_folders_that_have_long_been_unused_are_removed(tmp_path):
    ours, recent, unused = (tmp_path / f"search-{digit * 16}" for digit in "abc")
    foreign = [tmp_path / "kernels-0123456789abcdef", tmp_path / "search-party"]
    for path in [ours, recent, unused, *foreign]:
        path.mkdir()
        if path != recent:
            os.utime(path, (0, 0))
    folder.remove_unused(ours)
    assert set(tmp_path.iterdir()) == {ours, recent, *foreign}


@pytest.mark.parametrize("file", ["kernels/beam/walk.py", "kernels/beam/walk.pyc", "app.zip"])
def test_the_version_follows_the_code_with_or_without_source_files(tmp_path, file):
    kernels = tmp_path / ("app.zip/kernels" if file == "app.zip" else "kernels")
    (tmp_path / file).parent.mkdir(parents=True, exist_ok=True)
    versions = set()
    for code in ("one", "two"):
        (tmp_path / file).write_text(code)
        versions.add(folder.version.__wrapped__(kernels))
    assert len(versions) == 2
