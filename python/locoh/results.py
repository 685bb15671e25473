"""A result's JSON as Python's values. The annotations in `kinds` say which."""

import functools
import keyword
import types
import typing
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from fractions import Fraction
from typing import Any, TypeVar

from .errors import Error
from .integers import read_fraction
from .polynomial import Operator, Polynomial

# A notebook typesets longer reports too slowly.
LONGEST_TYPESET = 200_000


@dataclass(frozen=True)
class Job:
    """A job that succeeded."""

    kind: str
    # The request as it was understood.
    input: dict[str, Any]
    notes: list[str]
    # As the HTTP service gives it.
    result: dict[str, Any]
    export: Callable[[str], str] = field(repr=False, compare=False)


@dataclass(frozen=True)
class Record:
    """An object of a result. A field that is a word of Python's, such as `global`, ends in `_`."""

    def as_dict(self) -> dict[str, Any]:
        own = (each.name for each in fields(self) if each.name != "job")
        return {name: getattr(self, name) for name in own}


@dataclass(frozen=True)
class Result(Record):
    """A whole result, with the job that it came from."""

    job: Job = field(repr=False, compare=False)

    @property
    def notes(self) -> list[str]:
        """Sentences for a person: how the question was read, or what to ask instead."""
        return self.job.notes

    def export(self, system: str) -> str:
        """As `text`, `latex`, `markdown`, `curl`, `singular`, `macaulay2`, `sage` or `asir`."""
        return self.job.export(system)

    def __str__(self) -> str:
        return self.export("text").rstrip()

    def _repr_markdown_(self) -> str | None:
        report = self.export("markdown")
        return report if len(report) <= LONGEST_TYPESET else None


class Rows(list[dict[str, Any]]):
    """One row for each input, for `pandas.DataFrame`. A row that failed has its `error` code."""

    def __init__(self) -> None:
        super().__init__()
        self.results: list[Result | Error] = []

    def add(self, label: Mapping[str, Any], outcome: Result | Error, of: type[Result]) -> None:
        self.results.append(outcome)
        if isinstance(outcome, Error):
            empty = {each.name: None for each in fields(of) if each.name != "job"}
            values = empty | {"error": outcome.code, "detail": outcome.detail}
        else:
            values = outcome.as_dict() | {"error": None, "detail": None}
        self.append({**label, **values, "notes": outcome.notes})


R = TypeVar("R", bound=Record)
hints: Callable[[type], dict[str, Any]] = functools.cache(typing.get_type_hints)


@dataclass
class Converter:
    # SymPy's, by the engine's names.
    symbols: Mapping[str, Any]
    # In the formats `latex` and `terms`, polynomials stay as they are in JSON.
    is_text: bool

    def record(self, of: type[R], json: Mapping[str, Any], **given: Any) -> R:
        for name, annotation in hints(of).items():
            if name not in given:
                key = name[:-1] if keyword.iskeyword(name[:-1]) and name.endswith("_") else name
                given[name] = self.value(annotation, json.get(key))
        return of(**given)

    def value(self, annotation: Any, json: Any) -> Any:
        if json is None:
            return None
        if typing.get_origin(annotation) in (types.UnionType, typing.Union):
            return self.value(typing.get_args(annotation)[0], json)
        if typing.get_origin(annotation) is list:
            return [self.value(typing.get_args(annotation)[0], item) for item in json]
        if annotation is Fraction:
            return read_fraction(json)
        if annotation is complex:
            return complex(json.replace("*", "").replace(" ", "").replace("i", "j"))
        if annotation in (Polynomial, Operator) and self.is_text:
            return annotation(json, self.symbols)
        if typing.get_origin(annotation) is None and issubclass(annotation, Record):
            return self.record(annotation, json)
        return json
