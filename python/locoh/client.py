"""Computing on a server."""

import contextlib
import functools
import json
import time
import urllib.error
import urllib.parse
import urllib.request
from collections.abc import Mapping
from http.client import HTTPException
from typing import Any

from .errors import Error
from .kinds import Questions
from .progress import Progress, Watcher
from .results import Job

POLL_SECONDS = 0.5
# How long a server may be silent. It prints a large result before it sends any of it.
SILENCE_SECONDS = 300


class NoRedirects(urllib.request.HTTPRedirectHandler):
    """Following one would lose the body, and take the key to another host."""

    def redirect_request(self, *_: Any, **__: Any) -> None:
        return None


class Client(Questions):
    """The functions of `locoh`, on the server at `url`."""

    def __init__(
        self, url: str, api_key: str | None = None, progress: bool | Watcher = True
    ) -> None:
        super().__init__(progress)
        self.url = (url if "://" in url else f"http://{url}").rstrip("/")
        if urllib.parse.urlsplit(self.url).scheme not in ("http", "https"):
            raise Error("invalid_request", f"{url} is no http or https address")
        self._headers = {"Content-Type": "application/json"}
        if api_key is not None:
            self._headers["Authorization"] = f"Bearer {api_key.strip()}"

    def _solve(self, kind: str, request: Mapping[str, Any], watch: Watcher) -> Job:
        # With no wait, the job's id is known before anyone interrupts it.
        job = json.loads(self._call("POST", f"/v1/{kind}?wait=0", json.dumps(request).encode()))
        path = f"/v1/jobs/{job['id']}"
        try:
            while job["status"] in ("queued", "running"):
                if progress := job.get("progress"):
                    watch(Progress(progress["stage"], progress["done"], progress.get("total")))
                else:
                    watch(Progress(job["status"]))
                job = json.loads(self._call("GET", f"{path}?wait={POLL_SECONDS}"))
        except KeyboardInterrupt:
            with contextlib.suppress(Error):
                self._call("DELETE", path)
            raise
        if job["status"] == "failed":
            raise Error.from_json(job["error"], job["notes"])
        if job["status"] != "succeeded":
            raise Error("cancelled", "the job was cancelled on the server")
        exporter = functools.partial(self._export, path)
        return Job(kind, job["input"], job.get("notes", []), job["result"], exporter)

    def _export(self, job_path: str, system: str) -> str:
        return self._call("GET", f"{job_path}/export/{urllib.parse.quote(system, safe='')}")

    @functools.cached_property
    def _opener(self) -> urllib.request.OpenerDirector:
        return urllib.request.build_opener(NoRedirects)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_opener"}

    def _call(self, method: str, path: str, body: bytes | None = None) -> str:
        """Keeps to the key's rate."""
        request = urllib.request.Request(self.url + path, body, self._headers, method=method)
        while True:
            try:
                with self._opener.open(request, timeout=SILENCE_SECONDS) as reply:
                    return str(reply.read().decode())
            except urllib.error.HTTPError as reply:
                error = self._problem(reply)
                if error.code != "rate_limited":
                    raise error from None
                time.sleep(float(reply.headers.get("Retry-After", 1)))
            except (OSError, HTTPException) as why:
                raise Error("unavailable", f"no answer from {self.url}: {why}") from None

    def _problem(self, reply: urllib.error.HTTPError) -> Error:
        with reply, contextlib.suppress(ValueError, KeyError, TypeError, AttributeError):
            problem = json.load(reply)
            return Error.from_json(problem, problem.get("notes", []))
        # A proxy has error pages of its own.
        moved = (
            f", redirecting to {reply.headers['Location']}" if "Location" in reply.headers else ""
        )
        return Error("unavailable", f"{self.url} gave HTTP status {reply.code}{moved}")
