"""A locoh server on a free loopback port, and what its jobs cost."""

import http.client
import json
import os
import socket
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Json = dict[str, Any]


@dataclass
class Run:
    """One system's attempt at one case. `answer` is None if it did not finish."""

    method: str
    seconds: float
    cpu_seconds: float
    peak_mib: float
    answer: object


class Server:
    def __init__(self, pid: int, address: str) -> None:
        self.pid = pid
        self.address = address
        self.connection = http.client.HTTPConnection(address)
        self.connection.connect()
        self.connection.sock.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)

    def post(self, kind: str, request: Json) -> tuple[float, Json]:
        """The seconds from the first byte sent to the last received, and the reply."""
        body = json.dumps(request).encode()
        start = time.perf_counter()
        self.connection.request("POST", f"/v1/{kind}?wait=86400", body)
        reply = self.connection.getresponse().read()
        return time.perf_counter() - start, json.loads(reply)

    def processes(self) -> list[Path]:
        own = Path(f"/proc/{self.pid}")
        children = " ".join(path.read_text() for path in own.glob("task/*/children"))
        return [own, *(Path(f"/proc/{pid}") for pid in children.split())]

    def cpu_seconds(self) -> float:
        fields = [(p / "stat").read_text().rpartition(")")[2].split() for p in self.processes()]
        return sum(int(f[11]) + int(f[12]) for f in fields) / os.sysconf("SC_CLK_TCK")

    def peak_mib(self) -> float:
        statuses = [(path / "status").read_text() for path in self.processes()]
        return sum(int(s.partition("VmHWM:")[2].split()[0]) for s in statuses) / 1024


@contextmanager
def serve(binary: Path) -> Iterator[Server]:
    with tempfile.TemporaryDirectory() as folder:
        command = [str(binary), "serve", "--listen", "127.0.0.1:0"]
        environment = os.environ | {"RUST_LOG": "error", "LOCOH_DATABASE": f"sqlite://{folder}/db"}
        with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE) as process:
            try:
                assert process.stdout is not None
                address = process.stdout.readline().decode().strip().rpartition("//")[2]
                yield Server(process.pid, address)
            finally:
                process.terminate()
