"""A progress line for iterations that run long."""

from __future__ import annotations

import sys
import time


class Progress:
    """Silent for the first seconds, then one line on standard error, rewritten in place."""

    PATIENCE = 3.0

    def __init__(self, task: str) -> None:
        self._task = task
        self._due = time.monotonic() + self.PATIENCE
        self._shown = False

    def __enter__(self) -> Progress:
        return self

    def update(self, state: str) -> None:
        if time.monotonic() >= self._due:
            print(f"\r{self._task}: {state}  ", end="", file=sys.stderr, flush=True)
            self._due, self._shown = time.monotonic() + 0.5, True

    def __exit__(self, *_: object) -> None:
        if self._shown:
            print(file=sys.stderr)
