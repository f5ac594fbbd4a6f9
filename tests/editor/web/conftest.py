import httpx
import pytest

from benchmarks.editor.driving import editor
from tests.editor.tabs import Tab


@pytest.fixture(scope="module")
def running(instances, tmp_path_factory):
    with editor(tmp_path_factory.mktemp("autosave"), instances / "kick_scooter.alb") as running:
        yield running


@pytest.fixture(scope="module")
def client(running):
    with httpx.Client(base_url=running.address, trust_env=False, timeout=60) as client:
        yield client


@pytest.fixture
def tab(client):
    return Tab(client)
