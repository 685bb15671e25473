"""Put a server under load, and print Markdown tables. In scripts/with-postgres it uses that."""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path

from server import RELEASE_BINARY, Json, Server, serve

HERE = Path(__file__).resolve().parent
SMALL: Json = {"f": "x^3+y^7+x*y^5"}
ENDLESS: Json = {"f": "(x^5+y^6*z+z^7*x+x*y*z*w^2)*(x*w+y^3+z^2*w^3)^2", "cache": False}
# The standard monomials of x^d+y^d then take about 60 MB.
DEGREE_OF_A_LARGE_RESULT = 2400
MAX_ROUNDS = 200
WORKERS = len(os.sched_getaffinity(0))
# Each makes a piece of text from its number.
TEXTS: dict[str, Callable[[int], str]] = {
    "distinct terms": lambda i: f"+{i}*x^{i % 997}*y^{i // 997}",
    "like terms": lambda _: "+x*y",
    "one product": lambda i: "*x" if i % 2 else "*y",
    "brackets": lambda i: f"+((x+{i})*(y-1))",
    "LaTeX": lambda i: f"+\\frac{{{i}}}{{7}}x^{{{i % 997}}}y^{{{i // 997}}}",
    "superscripts": lambda i: f"+{i}x²y³",
    "square roots": lambda i: f"+sqrt({2 + i % 2})*x^{i % 997}*y^{i // 997}",
    "comments": lambda i: f"+x*y /* {i} */ # term {i}\n",
}


class Length(Enum):
    QUICK = auto()
    FULL = auto()

    @property
    def load_seconds(self) -> int:
        return 1 if self is Length.QUICK else 10


@dataclass
class Load:
    requests: int
    per_second: float
    median_ms: float
    p99_ms: float


def load(server: Server, body: str, clients: int, seconds: int, first: int = 0) -> Load:
    """The clients post as fast as they are answered. Any reply but a success is an error."""
    url = f"http://{server.address}/v1/standard-basis"
    command = ["wrk", "-t1", f"-c{clients}", f"-d{seconds}", "--timeout=60", f"-s{HERE}/load.lua"]
    report = subprocess.check_output([*command, url, "--", body, str(first)], text=True)
    requests, failures, micros, median, p99 = map(float, report.splitlines()[-1].split())
    if failures or not requests:
        sys.exit(report)
    return Load(int(requests), 1e6 * requests / micros, median / 1000, p99 / 1000)


def cached(server: Server, length: Length) -> None:
    server.post("standard-basis", SMALL)
    jobs = [server.post("b-function", ENDLESS, wait=0.5)[1] for _ in range(WORKERS)]
    # What a build or `initdb` has left unwritten would hold up the database's own syncs.
    os.sync()
    print("\n| clients | run | cached requests a second | median ms | p99 ms |\n|" + " ---: |" * 5)
    for clients in (8, 16):
        for run in range(1, 2 if length is Length.QUICK else 6):
            found = load(server, json.dumps(SMALL), clients, length.load_seconds)
            times = f"{found.median_ms:.1f} | {found.p99_ms:.1f}"
            print(f"| {clients} | {run} | {found.per_second:.0f} | {times} |", flush=True)
    for job in jobs:
        assert server.call("GET", f"/v1/jobs/{job['id']}")[1]["status"] == "running"


def storing(server: Server, length: Length) -> None:
    """One client asks for a cached answer, again and again, until a large result is stored."""
    server.post("standard-basis", SMALL)
    os.sync()
    print("\n| run | cached requests | median ms | longest ms |\n|" + " ---: |" * 4)
    for run in range(1, 2 if length is Length.QUICK else 6):
        degree = run + (400 if length is Length.QUICK else DEGREE_OF_A_LARGE_RESULT)
        server.post("standard-basis", {"f": f"x^{degree}+y^{degree}"}, wait=0)
        times: list[float] = []
        while not times or has_unfinished_jobs(server):
            times.append(1000 * server.post("standard-basis", SMALL)[0])
        print(f"| {run} | {len(times)} | {statistics.median(times):.1f} | {max(times):.1f} |")
    assert not server.call("GET", "/v1/jobs?status=failed")[1]["jobs"]


def has_unfinished_jobs(server: Server) -> bool:
    statuses = ("queued", "running")
    return any(server.call("GET", f"/v1/jobs?status={status}")[1]["jobs"] for status in statuses)


def endurance(server: Server, length: Length) -> None:
    print("\n| jobs computed | a second | resident MiB | listing ms | submitting ms |")
    print("|" + " ---: |" * 5)
    total = 0
    for _ in range(MAX_ROUNDS):
        found = load(server, '{"f": "x^3+y^7+%d*x*y^5"}', 16, length.load_seconds, 2 * total + 100)
        total += found.requests
        listing = [server.call("GET", "/v1/jobs?status=succeeded")[0] for _ in range(50)]
        submitting = [server.post("invariants", SMALL | {"cache": False})[0] for _ in range(50)]
        times = " | ".join(f"{1000 * statistics.median(t):.1f}" for t in (listing, submitting))
        memory = sum(server.mib("VmRSS"))
        print(f"| {total} | {found.per_second:.0f} | {memory:.0f} | {times} |")
        if total >= (1 if length is Length.QUICK else 100_000):
            return
    sys.exit("The server is too slow to finish this trial.")


def text_of_size(piece: Callable[[int], str], max_bytes: int) -> str:
    """As many pieces as fit in a request of that size."""
    pieces = ["x"]
    request_bytes = 20
    for number in range(1, max_bytes):
        text = piece(number)
        request_bytes += len(json.dumps(text)) - len('""')
        if request_bytes >= max_bytes:
            break
        pieces.append(text)
    return "".join(pieces)


def reading(server: Server, length: Length) -> None:
    sizes = [4, 16] if length is Length.QUICK else [64, 256, 1024, 4090]
    print(f"\n| ms to read | {' | '.join(f'{kib} KiB' for kib in sizes)} |")
    print("| --- |" + " ---: |" * len(sizes))
    for name, piece in TEXTS.items():
        cells = []
        for kib in sizes:
            request = {"f": text_of_size(piece, kib << 10)}
            runs = [server.call("POST", "/v1/preview/invariants", request) for _ in range(3)]
            refusal = f", `{runs[0][1]['code']}`" if "code" in runs[0][1] else ""
            cells.append(f"{1000 * min(seconds for seconds, _ in runs):.0f}{refusal}")
        print(f"| {name} | {' | '.join(cells)} |")


def schema(server: Server, length: Length) -> None:
    checks = "not_a_server_error,status_code_conformance,content_type_conformance"
    options = ["--checks", f"{checks},response_schema_conformance", "--request-timeout", "60"]
    options += ["--seed", "1", "--max-examples", "5" if length is Length.QUICK else "200"]
    options += ["--phases", "examples,fuzzing"] if length is Length.QUICK else []
    with tempfile.TemporaryDirectory() as folder:
        command = ["schemathesis", "run", f"http://{server.address}/openapi.json", *options]
        subprocess.run(command, cwd=folder, env=os.environ | {"no_proxy": "*"}, check=True)


TRIALS = {trial.__name__: trial for trial in (cached, storing, endurance, reading, schema)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("trials", nargs="*", help=f"any of {', '.join(TRIALS)}; by default all")
    parser.add_argument("--locoh", type=Path, default=RELEASE_BINARY)
    parser.add_argument("--quick", action="store_true", help="a moment of each, to see it work")
    arguments = parser.parse_args()
    for name in arguments.trials or TRIALS:
        # The log is on, as it would be in use. Generated requests can ask for very long jobs.
        flags = ["--workers", str(WORKERS), "--log", "warn,locoh=info"]
        flags += ["--max-job-seconds", "2"] if name == "schema" else []
        if postgres := os.environ.get("LOCOH_TEST_POSTGRES"):
            subprocess.check_call(
                ["psql", "-qc", f"CREATE DATABASE {name}", f"{postgres}/postgres"]
            )
            flags += ["--database", f"{postgres}/{name}"]
        with serve(arguments.locoh, flags) as server:
            TRIALS[name](server, Length.QUICK if arguments.quick else Length.FULL)


if __name__ == "__main__":
    main()
