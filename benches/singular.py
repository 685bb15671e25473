"""Runs one method of Singular on one case."""

import contextlib
import math
import os
import resource
import shutil
import signal
import subprocess
import tempfile
import threading
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from server import Run

START_UP_ALLOWANCE = 1.0
REPORT_ALLOWANCE = 120


@dataclass
class Method:
    """Only `timed` is timed. `report` prints lines that `read` turns into a comparable answer."""

    name: str
    setup: str
    timed: str
    report: str
    read: Callable[[list[str]], object]


def cpu_time_owed(pid: int, allowance: float) -> float:
    """On a busy machine, a process that is computing still gets all its time."""
    state, *fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    used = (int(fields[10]) + int(fields[11])) / os.sysconf("SC_CLK_TCK")
    return allowance - used if state == "R" else 0


def run(binary: str, method: Method, limit: float) -> Run:
    script = f"""
        system("--ticks-per-sec", 1000000); short = 0;
        {method.setup}
        int wall = rtimer; int cpu = timer;
        {method.timed}
        print("timed " + string(rtimer - wall) + " " + string(timer - cpu));
        {method.report}
        print("done"); quit;
    """
    # `classify` leaves files in the working directory.
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "case.sing").write_text(script)
        # A session of its own, because a modular method that is cut off leaves busy children.
        process = subprocess.Popen(
            [
                os.path.abspath(shutil.which(binary) or binary),
                "-q",
                "--no-rc",
                "--no-warn",
                "case.sing",
            ],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            text=True,
            start_new_session=True,
        )

        # So that it ends even if this script is killed.
        last_resort = math.ceil(limit) + REPORT_ALLOWANCE
        resource.prlimit(process.pid, resource.RLIMIT_CPU, (last_resort, last_resort))

        def end() -> None:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)

        is_timed = threading.Event()

        def cut_off() -> None:
            allowance = limit + START_UP_ALLOWANCE
            pause = allowance
            while not is_timed.wait(pause):
                pause = cpu_time_owed(process.pid, allowance)
                if pause <= 0:
                    return end()

        threading.Thread(target=cut_off).start()
        assert process.stdout is not None
        before: list[str] = []
        for line in process.stdout:
            before.append(line)
            if line.lstrip().startswith("? "):
                end()
            if line.startswith("timed "):
                break
        is_timed.set()
        lines = process.stdout.read().splitlines()
        peak_mib = os.wait4(process.pid, 0)[2].ru_maxrss / 1024
        end()
    failed = any(line.lstrip().startswith("? ") for line in before + lines)
    if failed:
        return Run(f"{method.name} (failed)", float("inf"), 0, peak_mib, None)
    if lines[-1:] != ["done"]:
        return Run(method.name, limit, limit, peak_mib, None)
    wall, cpu = (int(ticks) / 1e6 for ticks in before[-1].split()[1:])
    return Run(method.name, wall, cpu, peak_mib, method.read(lines[:-1]))
