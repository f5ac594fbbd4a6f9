"""Whole processes with a cache of their own. A toy kernel stands in for the search's."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from filelock import FileLock

import ushape
from tests.support.effort import cases
from tests.support.networks import hard_network
from ushape.search.compiler.folder import version

TOY = """
import os, pathlib, sys, time
import numpy as np
from ushape.search.compiler import child, store
from ushape.search.kernels.jit import helper, kernel

HERE = pathlib.Path(__file__).parent
if gone := os.environ.get("GONE_FROM_NUMBA"):
    import numba
    exec(gone)

@helper
def second(values):
    return values[1]

@kernel
def total(values):
    return values[0] + second(values)

def compile_when_allowed():
    with (HERE / "children").open("a") as file:
        file.write("child ")
    while (HERE / "gate").exists():
        time.sleep(0.05)
    total(np.arange(2))

def main(wait=False):
    child._PROGRAM = "import toy; toy.child.child.serve(toy.compile_when_allowed)"
    print(total(np.array([2, 3])), "compiled" if total.compiled else "as Python")
    if wait:
        child.child.wait()
        total(np.arange(2))
        print("compiled here" if total.compiled.stats.cache_misses else "loaded")
"""

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and limits")


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setenv("PYTHONPATH", str(Path(ushape.__file__).parents[1]))
    (tmp_path / "cache" / version()).mkdir(parents=True)
    return tmp_path / "cache" / version()


@pytest.fixture
def toy(cache, tmp_path):
    """Run a program after `import toy`, to the end of its pipes, and return what it printed."""
    (tmp_path / "toy.py").write_text(TOY)

    def toy(program):
        command = [sys.executable, "-B", "-c", f"import toy; {program}"]
        ran = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, timeout=300)
        assert (ran.returncode, ran.stderr) == (0, "")
        return ran.stdout.splitlines()

    return toy


def eventually(condition):
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_one_child_compiles_after_its_parent_has_gone_and_mends_damage(toy, cache, tmp_path):
    outdated = cache.with_name("search-0123456789abcdef")
    outdated.mkdir()
    os.utime(outdated, (0, 0))
    (tmp_path / "gate").touch()
    try:
        assert toy("toy.main()") == ["5 as Python"]
        eventually((tmp_path / "children").exists)
        spawned = "toy.child._spawn = lambda job: print('a second child')"
        assert toy(f"{spawned}; toy.main()") == ["5 as Python"]
    finally:
        (tmp_path / "gate").unlink()
    with FileLock(cache / "compiling.lock", 300):
        [entry] = cache.glob("*.code")
    assert not outdated.exists()
    assert toy("toy.main()") == ["5 compiled"]

    entry.write_bytes(damaged := entry.read_bytes()[:2000] + bytes(500) + entry.read_bytes()[2500:])
    assert toy("toy.main(wait=True)") == ["5 as Python", "loaded"]
    assert entry.read_bytes() != damaged


@posix
def test_code_that_cannot_be_saved_still_reaches_the_parent(toy, cache):
    full = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500))"
    assert toy(f"{full}; toy.main(wait=True)") == ["5 as Python", "loaded"]
    assert {path.suffix for path in cache.iterdir()} <= {".lock"}


def test_other_types_of_arguments_are_compiled_by_a_child_too(toy):
    floats = "print(toy.total(toy.np.ones(2)), toy.child.child.busy); toy.child.child.wait()"
    stats = "print(len(toy.total.compiled.signatures), len(toy.total.compiled.stats.cache_misses))"
    printed = toy(f"toy.main(wait=True); {floats}; {floats}; {stats}")
    assert printed[2:] == ["2.0 True", "2.0 False", "2 0"]


def test_without_a_child_the_process_compiles_for_itself(toy):
    program = "toy.sys.executable = 'no such program'; toy.main(wait=True)"
    assert toy(program)[-1] == "compiled here"


def renamed(attribute):
    """As if numba's dispatchers kept this attribute under another name, which only numba knows."""
    return f"""
def hidden(self, name):
    if name == {attribute!r} and "ushape" in sys._getframe(1).f_globals["__name__"]:
        raise AttributeError(name)
    return object.__getattribute__(self, name)
numba.core.registry.CPUDispatcher.__getattribute__ = hidden
"""


def without_option(name):
    return f"del numba.core.cpu._options_mixin.{name}"


PRIVATE_NAMES = {
    "_cache": renamed("_cache"),
    "targetctx": renamed("targetctx"),
    "_rebuild": "del numba.core.compiler.CompileResult._rebuild",
    "_reduce": "del numba.core.compiler.CompileResult._reduce",
    "serialize": "del numba.core.serialize",
    "magic_tuple": "del numba.core.codegen.CPUCodegen.magic_tuple",
    "_nrt": without_option("_nrt"),
    "no_cfunc_wrapper": without_option("no_cfunc_wrapper"),
    "forceinline": without_option("forceinline"),
}


@pytest.mark.thorough
@pytest.mark.parametrize("name", cases(["_cache", "_rebuild"], PRIVATE_NAMES))
def test_a_kernel_is_compiled_without_a_private_name_of_numba(toy, monkeypatch, name):
    monkeypatch.setenv("GONE_FROM_NUMBA", PRIVATE_NAMES[name])
    log = "import logging; logging.basicConfig(stream=toy.sys.stdout, level='INFO')"
    printed = toy(f"{log}; toy.main(wait=True); toy.main()")
    assert printed[-1] == "5 compiled"
    is_option = "_options_mixin" in PRIVATE_NAMES[name]
    assert any("cannot use ushape's cache" in line for line in printed) != is_option


def test_levelling_does_not_wait_for_the_compiler(cache, instances):
    program = f"""
import logging, ushape
from ushape.search import driver
logging.basicConfig(level="INFO")
driver._LEVELLING_PATIENCE = 0
print(ushape.solve(ushape.read({str(instances / "cargo_bike.csv")!r}), 180, threads=2).status)
"""
    with FileLock(cache / "compiling.lock"):
        command = [sys.executable, "-c", program]
        cold = subprocess.run(command, capture_output=True, text=True, timeout=300, check=True)
    assert cold.stdout == "optimal\n"
    assert "levelling was cut short" in cold.stderr


def test_the_first_example_does_not_wait_for_the_compiler(cache, run, instances):
    arguments = ["solve", str(instances / "espresso_machine.csv"), "66", "--json", "--threads", "1"]
    with FileLock(cache / "compiling.lock"):  # as a process would that never finishes
        command = [sys.executable, "-m", "ushape", *arguments]
        cold = subprocess.run(command, capture_output=True, text=True, timeout=300, check=True)
    assert "compiling the search" in cold.stderr
    assert json.loads(cold.stdout) | {"runtime": 0} == run(*arguments).json | {"runtime": 0}


@posix
def test_a_large_problem_shows_its_start_and_obeys_ctrl_c(cache):
    program = """
import signal, ushape
from tests.support.networks import hard_network
from ushape.search.compiler import interpreter
signal.signal(signal.SIGINT, signal.default_int_handler)
interpreter._EAGER_SECONDS = 0
result = ushape.solve(hard_network(), 1000, threads=4, progress=lambda *s: print(*s, flush=True))
print(result.stations, result.interrupted)
"""
    with (
        FileLock(cache / "compiling.lock"),
        subprocess.Popen(
            [sys.executable, "-c", program], stdout=subprocess.PIPE, text=True
        ) as cold,
    ):
        try:
            first = cold.stdout.readline()
            cold.send_signal(signal.SIGINT)
            last = cold.communicate(timeout=300)[0].splitlines()[-1]
        finally:
            cold.kill()
    start = ushape.hup(hard_network(), 1000).stations
    assert (first.split()[0], last) == (str(start), f"{start} True")
