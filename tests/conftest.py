import json
from pathlib import Path
from typing import NamedTuple

import pytest

from ushape.cli import main
from ushape.search.compilation import load_kernels


class Ran(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture(scope="session", autouse=True)
def compiled_kernels():
    """Wait for the compiler once, or the first tests would run the search as Python."""
    load_kernels()


@pytest.fixture
def run(capsys):
    """Run a command in this process: `ushape`, or another `main`."""

    def run(*arguments, main=main):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return Ran(status, *capsys.readouterr())

    return run


@pytest.fixture
def write(tmp_path):
    """Write text or bytes to a new file, and return its path."""

    def write(content, name="tasks.csv"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture(scope="session")
def instances():
    return Path(__file__).parents[1] / "instances"
