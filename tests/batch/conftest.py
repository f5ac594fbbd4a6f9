import pytest

from tests.batch.support import CHAIN, HARD, lines


@pytest.fixture
def batch(run, write, tmp_path):
    """Run a manifest; return how it went, and the lines of the results."""
    write(CHAIN, "chain.csv")
    write(HARD, "hard.csv")

    def batch(manifest, *options):
        ran = run("batch", write(manifest, "manifest.csv"), "-o", tmp_path / "r.jsonl", *options)
        return ran, lines(tmp_path / "r.jsonl")

    return batch


@pytest.fixture
def slow(write, tmp_path):
    """The arguments of a batch that takes some seconds, and its results file."""
    write(HARD, "hard.csv")
    manifest = write("file,cycle_time\n" + "".join(f"hard.csv,{c}\n" for c in range(1000, 1012)))
    return [
        "ushape",
        "batch",
        manifest,
        "-o",
        tmp_path / "r.jsonl",
        "--time-limit",
        0.5,
    ], tmp_path / "r.jsonl"
