import json
import socket
import subprocess
import time
from pathlib import Path

import locoh
import pytest
from locoh.local import binary

KEY = "a-key-for-the-tests-0123456789"


def project_file(name):
    """scripts/test-python copies these beside the tests."""
    copied = Path(__file__).parent.parent
    places = [copied, copied.parent, copied.parent / "docs", copied.parent / "api"]
    return next(place / name for place in places if (place / name).exists())


def eventually(check):
    deadline = time.monotonic() + 60
    while not (found := check()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return found


@pytest.fixture(scope="session")
def examples():
    """Each kind's example request and result, from the OpenAPI document."""
    found = {}
    for item in json.loads(project_file("openapi.json").read_text())["paths"].values():
        operation = item.get("post", {})
        request = operation.get("requestBody", {}).get("content", {}).get("application/json", {})
        reply = operation.get("responses", {}).get("200", {}).get("content", {})
        if job := reply.get("application/json", {}).get("example"):
            found[job["kind"]] = (request["example"], job["result"])
    return found


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with socket.create_server(("127.0.0.1", 0)) as free:
        address = f"127.0.0.1:{free.getsockname()[1]}"
    settings = {"LOCOH_LISTEN": address, "LOCOH_API_KEYS": f"tests:{KEY}", "LOCOH_LOG": "error"}
    folder = tmp_path_factory.mktemp("server")
    with subprocess.Popen([binary(), "serve"], cwd=folder, env=settings) as process:
        eventually(lambda: subprocess.call([binary(), "health", address]) == 0)
        yield f"http://{address}"
        process.kill()


@pytest.fixture(params=["here", "on a server"])
def make_engine(request, monkeypatch):
    if request.param == "here":
        return locoh.Local
    monkeypatch.setenv("no_proxy", "*")
    url = request.getfixturevalue("server")
    return lambda **options: locoh.Client(url, api_key=KEY, **options)


@pytest.fixture
def engine(make_engine):
    return make_engine()
