"""Text keeps its letters, and a guessed encoding is never a silent one."""

import json

import pytest

import ushape
from tests.support.formats import as_text

NAMES = {
    "gb18030": ["安装底座", "拧紧螺丝", "检查"],
    "cp949": ["베이스 조립", "나사 조임", "검사"],
    "big5hkscs": ["安裝底座", "鎖緊螺絲", "檢查"],
    "cp932": ["ソケット表示", "ねじ締め", "機能検査"],  # some have a backslash for a second byte
    "cp1250": ["Włóż śrubę", "Dokręć", "Sprawdź łącznik"],
    "cp1254": ["Tabanı yerleştir", "Vidayı sık", "Ağırlığı tak"],
    "cp1251": ["Установить основание", "Затянуть винт", "Проверка"],
    "cp1252": ["Gehäuse prüfen", "Fuß kleben", "Öl einfüllen"],
}


def as_csv(names):
    return as_text([["Task", "Name", "Time"], *([n, name, 5] for n, name in enumerate(names, 1))])


def as_json(names):
    tasks = [{"id": n, "name": name, "time": 5} for n, name in enumerate(names, 1)]
    return json.dumps(tasks, ensure_ascii=False)


def names_in(graph):
    return [name for _, name in graph.nodes(data="description")]


@pytest.mark.parametrize("encoding", NAMES)
@pytest.mark.parametrize("form", [as_csv, as_json])
def test_a_code_page_is_guessed_aloud_or_given(write, encoding, form):
    path = write(form(NAMES[encoding]).encode(encoding))
    guessed = ushape.read(path, in_order=True)
    given = ushape.read(path, in_order=True, encoding=encoding)
    assert names_in(guessed) == names_in(given) == NAMES[encoding]
    [warning] = guessed.graph["warnings"]
    assert f"read as {encoding}" in warning and "--encoding" in warning
    assert given.graph["warnings"] == []


@pytest.mark.parametrize("encoding", ["gb18030", "cp949", "cp932", "cp1251"])
def test_one_foreign_name_among_many_is_not_taken_for_accents(write, encoding):
    names = [NAMES[encoding][0], *["Place the base on the table"] * 30]
    assert names_in(ushape.read(write(as_csv(names).encode(encoding)))) == names


@pytest.mark.parametrize("name", ["Gehäuse", "安装底座"])
def test_one_stray_byte_spoils_no_other_letter(write, name):
    data = as_csv([name, "Turn 90?"]).encode().replace(b"?", b"\xb0")
    graph = ushape.read(write(data), in_order=True)
    assert names_in(graph) == [name, "Turn 90°"]
    assert "UTF-8 with 1 stray byte, from line 3" in graph.graph["warnings"][0]


@pytest.mark.parametrize(
    ("encoding", "words"),
    [("utf-8", "line 2: the text is not 'utf-8'"), ("klingon", "not known"), ("hex", "not known")],
)
def test_an_encoding_that_cannot_be(write, encoding, words):
    with pytest.raises(ushape.InputError, match=words):
        ushape.read(write(as_csv(["Fuß"]).encode("cp1252")), encoding=encoding)


def test_a_mark_in_the_file_overrules_the_option(write):
    assert names_in(ushape.read(write(as_csv(["Fuß"]).encode("utf-16")), encoding="gbk")) == ["Fuß"]
