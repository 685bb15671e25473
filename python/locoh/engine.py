"""What asking a question is, wherever it is computed."""

import abc
import contextlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from .errors import Error
from .inputs import RequestWriter, is_collection, is_sage_ideal
from .progress import Display, Progress, Watcher
from .results import Converter, Job, Result, Rows


@dataclass(frozen=True)
class Kind:
    name: str
    result: type[Result]
    # The field that the first argument goes to.
    subject: str
    roles: Mapping[str, str]

    def is_table(self, subject: Any) -> bool:
        """Where one input is itself a list of polynomials, a table is a list of lists."""
        if not is_collection(subject):
            return False
        if isinstance(subject, Mapping):
            return True
        takes_list = self.roles[self.subject] in ("generators", "factors", "polynomials")
        return not takes_list or any(is_collection(each) or is_sage_ideal(each) for each in subject)


class Engine(abc.ABC):
    def __init__(self, progress: bool | Watcher = True) -> None:
        self.progress = progress

    @abc.abstractmethod
    def _solve(self, kind: str, request: Mapping[str, Any], watch: Watcher) -> Job:
        """Stops the job if it is interrupted."""

    def _ask(self, kind: Kind, arguments: Mapping[str, Any]) -> Any:
        keywords = {name.removesuffix("_"): v for name, v in arguments.items() if name != "self"}
        subject = keywords[kind.subject]
        if is_collection(subject) and isinstance(subject, Iterator):
            subject = keywords[kind.subject] = list(subject)
        with contextlib.closing(Display(self.progress)) as display:
            if kind.is_table(subject):
                return self._table(kind, keywords, display)
            return self._result(kind, keywords, display.show)

    def _result(self, kind: Kind, keywords: Mapping[str, Any], watch: Watcher) -> Result:
        writer = RequestWriter(kind.roles)
        request = writer.request(keywords)
        job = self._solve(kind.name, request, watch)
        symbols = dict(writer.symbols)
        # The engine respells names such as `x_{1}`.
        for field in ("variables", "parameters"):
            if isinstance(request.get(field), list):
                pairs = zip(request[field], job.input.get(field, []), strict=False)
                symbols |= {new: writer.symbols[old] for old, new in pairs if old in writer.symbols}
        converter = Converter(symbols, is_text=job.input["format"] == "text")
        return converter.record(kind.result, job.result, job=job)

    def _table(self, kind: Kind, keywords: Mapping[str, Any], display: Display) -> Rows:
        subjects = keywords[kind.subject]
        if isinstance(subjects, Mapping):
            labels = [{"name": name, "input": subject} for name, subject in subjects.items()]
        else:
            labels = [{"input": subject} for subject in subjects]
        rows = Rows()
        for label in labels:
            display.prefix = f"input {len(rows) + 1} of {len(labels)}, "
            display.show(Progress("reading"))
            outcome: Result | Error
            try:
                one = {**keywords, kind.subject: label["input"]}
                outcome = self._result(kind, one, display.show)
            except Error as error:
                # Every further row would fail alike.
                if error.code in ("unauthorized", "forbidden", "unavailable"):
                    raise
                outcome = error
            rows.add(label, outcome, kind.result)
        return rows
