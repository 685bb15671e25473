"""A long job's progress, on one line of a terminal or a notebook."""

import shutil
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

QUIET_SECONDS = 1.0
REDRAW_SECONDS = 0.2


@dataclass(frozen=True)
class Progress:
    stage: str
    done: int = 0
    total: int | None = None

    def __str__(self) -> str:
        if self.total is not None:
            return f"{self.stage}: {self.done} of {self.total}"
        return f"{self.stage}: {self.done}" if self.done else self.stage


Watcher: TypeAlias = Callable[[Progress], object]


def has_reader() -> bool:
    return "ipykernel" in sys.modules or sys.stderr is not None and sys.stderr.isatty()


class Display:
    """`progress` is whether to draw the line, or a function to be told instead."""

    def __init__(self, progress: bool | Watcher) -> None:
        self.progress = progress
        self.prefix = ""
        self.start = time.monotonic()
        self.next_drawing = self.start + QUIET_SECONDS
        self.width = 0

    def close(self) -> None:
        if self.width:
            self.draw("")

    def show(self, progress: Progress) -> None:
        now = time.monotonic()
        if callable(self.progress):
            self.progress(progress)
        elif self.progress and now >= self.next_drawing and has_reader():
            self.next_drawing = now + REDRAW_SECONDS
            self.draw(f"{now - self.start:.0f} s: {self.prefix}{progress}")

    def draw(self, text: str) -> None:
        # A line that wraps cannot be drawn over.
        text = text[: shutil.get_terminal_size().columns - 1]
        self.width = max(self.width, len(text))
        sys.stderr.write(f"\r{text:{self.width}}\r")
        sys.stderr.flush()
