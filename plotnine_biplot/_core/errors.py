"""The package's error and warning, and helpers that word them."""

from __future__ import annotations

import difflib
import importlib
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from types import FrameType, ModuleType


class BiplotError(ValueError):
    """The input cannot be used. The message names the cause and the remedy."""


class BiplotWarning(UserWarning):
    """Something was left out or changed, or may mislead."""


class SizeError(BiplotError):
    """The table is too small or too large to fit, which need not hold for a panel of it."""


_held: ContextVar[list[str] | None] = ContextVar("held_warnings", default=None)


@contextmanager
def held_warnings() -> Iterator[list[str]]:
    """Collect our warnings in a list, for the caller to reword or pass on."""
    messages: list[str] = []
    token = _held.set(messages)
    try:
        yield messages
    finally:
        _held.reset(token)


def warn(message: str) -> None:
    """Issue a `BiplotWarning` that points at the user's own line."""
    if (held := _held.get()) is not None:
        held.append(message)
        return
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and _is_library(frame):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, BiplotWarning, stacklevel=level)


def _is_library(frame: FrameType) -> bool:
    package = str(frame.f_globals.get("__name__", "")).partition(".")[0]
    return package in ("plotnine_biplot", "plotnine", "matplotlib", "functools", "contextlib")


def quote(name: object) -> str:
    """A name as a message shows it: text in quotes, numbers bare."""
    if isinstance(name, tuple):
        return f"({', '.join(map(quote, name))})"
    return repr(str(name)) if isinstance(name, str) else str(name)


def listing(names: Iterable[object], most: int = 5) -> str:
    """The first few names, and how many more there are."""
    names = list(names)
    shown = ", ".join(map(quote, names[:most]))
    return shown if len(names) <= most else f"{shown} and {len(names) - most:,} more"


def count(number: int, noun: str) -> str:
    """`1 row`, `1,200 rows`."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def suggest(name: object, known: Iterable[object]) -> str:
    """A sentence that offers the nearest known name, or lists the known ones."""
    known = list(known)
    folded = {str(k).casefold(): k for k in known}
    nearest = difflib.get_close_matches(str(name).casefold(), folded, n=1)
    if nearest:
        return f"Did you mean {quote(folded[nearest[0]])}?"
    return f"Choose from {listing(known, most=25)}."


def require(module: str, extra: str, purpose: str) -> ModuleType:
    """Import an optional dependency, or say what to install."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        raise BiplotError(
            f"{purpose} needs {package}, which is not installed. Run `pip install {package}`, "
            f"or install plotnine_biplot with its [{extra}] extra."
        ) from error


def choose(option: str, value: object, known: Iterable[str]) -> str:
    """Check an option against its few values, in any letter case."""
    known = list(known)
    if isinstance(value, str) and value.lower() in known:
        return value.lower()
    raise BiplotError(f"{option}={value!r} is not known. Choose from {listing(known, most=25)}.")
