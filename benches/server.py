"""A locoh server on a free loopback port, and what its jobs cost."""

import http.client
import json
import os
import re
import resource
import signal
import subprocess
import tempfile
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Json = dict[str, Any]
RELEASE_BINARY = Path(__file__).resolve().parent.parent / "target/release/locoh"


@dataclass
class Run:
    """One system's attempt at one case. `answer` is None if it did not finish."""

    method: str
    seconds: float
    cpu_seconds: float
    peak_mib: float
    answer: object


def read_while_there(paths: Iterable[Path]) -> list[str]:
    texts = []
    for path in paths:
        with suppress(FileNotFoundError, ProcessLookupError):
            texts.append(path.read_text())
    return texts


class Server:
    def __init__(self, pid: int, address: str) -> None:
        self.pid = pid
        self.address = address

    def call(self, method: str, path: str, request: Json | None = None) -> tuple[float, Json]:
        """The seconds from the first byte sent to the last received, and the reply."""
        body = None if request is None else json.dumps(request).encode()
        with closing(http.client.HTTPConnection(self.address)) as connection:
            connection.connect()
            start = time.perf_counter()
            connection.request(method, path, body)
            reply = connection.getresponse().read()
            return time.perf_counter() - start, json.loads(reply)

    def post(self, kind: str, request: Json, wait: float = 86400) -> tuple[float, Json]:
        return self.call("POST", f"/v1/{kind}?wait={wait}", request)

    def about_processes(self, file: str) -> list[str]:
        """A file under /proc for the server and each child. A child can end at any moment."""
        own = Path(f"/proc/{self.pid}")
        children = " ".join(read_while_there(own.glob("task/*/children")))
        return read_while_there(
            [own / file, *(Path("/proc", pid, file) for pid in children.split())]
        )

    def cpu_seconds(self) -> float:
        fields = [stat.rpartition(")")[2].split() for stat in self.about_processes("stat")]
        # Those of children that have been replaced are in their parent's last two fields.
        return sum(int(ticks) for f in fields for ticks in f[11:15]) / os.sysconf("SC_CLK_TCK")

    def mib(self, field: str) -> list[float]:
        """A field of each process's status. One that has just ended has none."""
        statuses = " ".join(self.about_processes("status"))
        return [int(kib) / 1024 for kib in re.findall(rf"{field}:\s*(\d+)", statuses)]

    def stop(self) -> float:
        """The peak resident MiB of its largest process, those that were replaced included."""
        peaks = self.mib("VmHWM")
        os.kill(self.pid, signal.SIGINT)
        ended = os.wait4(self.pid, 0)[2].ru_maxrss
        # A process starts with its parent's peak for its own.
        if ended > resource.getrusage(resource.RUSAGE_SELF).ru_maxrss:
            peaks.append(ended / 1024)
        return max(peaks)


@contextmanager
def serve(binary: Path, flags: Sequence[str] = ()) -> Iterator[Server]:
    with tempfile.TemporaryDirectory() as folder, open(f"{folder}/log", "w") as log:
        command = [str(binary), "serve", "--listen", "127.0.0.1:0", *flags]
        environment = os.environ | {"LOCOH_DATABASE": f"sqlite://{folder}/db"}
        with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, stderr=log) as run:
            try:
                assert run.stdout is not None
                address = run.stdout.readline().decode().strip().rpartition("//")[2]
                assert address, Path(log.name).read_text()
                yield Server(run.pid, address)
            finally:
                run.send_signal(signal.SIGINT)
