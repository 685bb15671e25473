"""The exception for every refusal and failure."""

from collections.abc import Mapping, Sequence
from typing import Any


class Error(Exception):
    """A request was refused, or a job failed. Branch on `code`, such as `not_isolated`."""

    def __init__(
        self,
        code: str,
        detail: str,
        field: str | None = None,
        position: Mapping[str, int] | None = None,
        notes: Sequence[str] = (),
    ) -> None:
        # All of them, so that it survives pickling on its way out of a process pool.
        super().__init__(code, detail, field, position, notes)
        self.code = code
        self.detail = detail
        self.field = field
        self.position = position
        self.notes = list(notes)

    @classmethod
    def from_json(cls, error: Mapping[str, Any], notes: Sequence[str]) -> "Error":
        return cls(error["code"], error["detail"], error.get("field"), error.get("position"), notes)

    def __str__(self) -> str:
        notes = [f"note: {note}" for note in self.notes]
        return "\n".join([f"{self.code}: {self.detail}", *notes])
