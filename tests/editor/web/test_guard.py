"""The guards, tried on an editor that these tests start."""

import http.client
import time
from urllib.parse import urlsplit

import psutil
import pytest

from benchmarks.editor.driving import editor
from ushape.basics.sizes import MAX_FILE_BYTES


def test_it_listens_on_the_loopback_alone(running):
    sockets = psutil.Process(running.process.pid).net_connections()
    assert {s.laddr.ip for s in sockets if s.status == psutil.CONN_LISTEN} == {"127.0.0.1"}


@pytest.mark.parametrize("path", ["/", "/api/home", "/wrong/api/home", "/é/", "/{short}/api/home"])
def test_nothing_is_served_without_the_token(client, path):
    token = client.base_url.path.strip("/")
    assert len(token) >= 32
    answer = client.post(client.base_url.join(path.format(short=token[:-1])), json={})
    assert answer.status_code == 403
    assert token not in answer.text


@pytest.mark.parametrize(
    ("header", "value", "status"),
    [
        ("Host", "localhost:{port}", 200),
        ("Host", "other.example:{port}", 403),
        ("Host", "127.0.0.1", 403),
        ("Origin", "http://127.0.0.1:{port}", 200),
        ("Origin", "http://127.0.0.1:1", 403),
        ("Origin", "https://other.example", 403),
        ("Origin", "null", 403),
    ],
)
def test_foreign_hosts_and_origins_are_refused(client, header, value, status):
    headers = {header: value.format(port=client.base_url.port)}
    assert client.post("api/home", json={}, headers=headers).status_code == status


def test_the_page_may_load_only_its_own_files(client):
    policy = client.get("").headers["content-security-policy"]
    assert "default-src 'none'" in policy
    assert "unsafe" not in policy
    assert client.get("js/project.js").headers["content-type"].startswith("text/javascript")


def test_no_route_takes_a_path(client, write):
    arcs = write("from,to\nA,B\n", "arcs.csv")
    upload = client.post("api/upload", content="task,time\nA,1\nB,2\n").json()
    table = client.post("api/table", json=upload | {"plan": {"arcs": str(arcs)}}).json()
    assert table["error"]
    assert client.post("api/example", json={"file": str(arcs)}).headers["refused"]
    assert client.post("api/view", json={"project": "../x"}).text == "there is no such autosave"
    assert client.get("%2e%2e/project.py").status_code == 404


def test_an_upload_past_the_limit_is_refused_before_it_is_sent(running):
    address = urlsplit(running.address)
    connection = http.client.HTTPConnection(address.netloc, timeout=60)
    length = {"Content-Length": str(MAX_FILE_BYTES + 1)}
    connection.request("POST", f"{address.path}api/upload", headers=length)
    answer = connection.getresponse()
    assert (answer.status, answer.read()) == (413, b"This is larger than 50 MB, the limit.")
    connection.close()


def test_a_body_that_declares_no_length_has_the_limit_too(client):
    assert client.post("api/home", content=iter([b" " * 10**6] * 3)).status_code == 413


def test_the_solver_does_not_outlive_a_killed_server(instances, autosave):
    with editor(autosave, instances / "cargo_bike.csv", "--stations", 20) as running:
        children = psutil.Process(running.process.pid).children()
    assert children
    deadline = time.monotonic() + 120
    while any(map(alive, children)):
        assert time.monotonic() < deadline
        time.sleep(0.05)


def alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
