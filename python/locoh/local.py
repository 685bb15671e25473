"""Computing on this machine, in `locoh session` processes that are kept between questions."""

import atexit
import contextlib
import functools
import json
import os
import shutil
import subprocess
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .errors import Error
from .kinds import Questions
from .progress import Progress, Watcher
from .results import Job


@functools.cache
def binary() -> str:
    """The one that was installed with this package, unless `LOCOH_BINARY` names another."""
    if chosen := os.environ.get("LOCOH_BINARY"):
        return chosen
    # Where auditwheel puts it, beside its libraries.
    bundled = Path(__file__).parent.with_name("locoh.scripts") / "locoh"
    if bundled.exists():
        return str(bundled)
    from importlib import metadata

    with contextlib.suppress(metadata.PackageNotFoundError):
        for file in metadata.files("locoh") or []:
            if file.name == "locoh" and os.path.isfile(path := str(file.locate())):
                return path
    return shutil.which("locoh") or "locoh"


class Session:
    def __init__(self) -> None:
        try:
            # In a group of its own, so that Ctrl-C at an idle prompt does not end it.
            self.process = subprocess.Popen(
                [binary(), "session"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                start_new_session=True,
            )
        except OSError as why:
            raise Error("unavailable", f"cannot start {binary()}: {why.strerror}") from why

    def ask(self, order: Mapping[str, Any], watch: Watcher) -> dict[str, Any]:
        assert self.process.stdin is not None and self.process.stdout is not None
        with contextlib.suppress(BrokenPipeError):
            self.process.stdin.write(json.dumps(order).encode() + b"\n")
            self.process.stdin.flush()
        for line in self.process.stdout:
            if not line.endswith(b"\n"):
                break
            reply: dict[str, Any] = json.loads(line)
            if "progress" not in reply:
                return reply
            watch(Progress(**reply["progress"]))
        raise Error("internal", f"the engine ended with status {self.process.wait()}")

    def end(self) -> None:
        """Its child, in which a job runs, ends as soon as it is gone."""
        self.process.kill()
        with contextlib.suppress(BrokenPipeError), self.process:
            pass


# Each thread that asks takes a session to itself.
idle: list[Session] = []
os.register_at_fork(after_in_child=idle.clear)


@atexit.register
def end_idle_sessions() -> None:
    while idle:
        idle.pop().end()


def take_session() -> Session:
    with contextlib.suppress(IndexError):
        while (session := idle.pop()).process.poll() is not None:
            session.end()
        return session
    return Session()


def ask(order: Mapping[str, Any], watch: Watcher) -> dict[str, Any]:
    session = take_session()
    try:
        reply = session.ask(order, watch)
    except BaseException:
        session.end()
        raise
    idle.append(session)
    if failure := reply.get("failed"):
        raise Error.from_json(failure["error"], failure["notes"])
    return reply


def export(job: Mapping[str, Any], system: str) -> str:
    order = {"export": {"job": job, "export": system}}
    return str(ask(order, lambda _: None)["exported"])


class Local(Questions):
    """The functions of `locoh`. `progress` is False for silence, or a function to be told."""

    def _solve(self, kind: str, request: Mapping[str, Any], watch: Watcher) -> Job:
        solved = ask({"solve": {"kind": kind, "request": request}}, watch)["solved"]
        job = solved["job"]
        exporter = functools.partial(export, job)
        return Job(kind, job["input"], job["notes"], solved["result"], exporter)
