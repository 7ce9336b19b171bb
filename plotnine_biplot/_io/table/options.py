"""The reader's options, checked."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Integral
from typing import Any

from ..._core.errors import BiplotError


@dataclass(frozen=True, kw_only=True)
class Options:
    """What the user settled. None leaves the matter to the reader."""

    sep: str | None
    decimal: str | None
    header_lines: tuple[int, int] | None
    last_line: int | None
    na_values: frozenset[str]
    text_columns: tuple[str, ...]
    fill: bool


def check_sep(sep: object) -> str | None:
    """One character; a tab may be spelled as it is typed in a shell."""
    if sep is None:
        return None
    if sep in ("\\t", "tab"):
        return "\t"
    if isinstance(sep, str) and len(sep) == 1 and sep in "\t ,;|:~^!#@&/=":
        return sep
    raise BiplotError(f"sep must be one separator, such as ',', ';', '\\t' or ' ', not {sep!r}.")


def check_decimal(decimal: str | None) -> str | None:
    """A point or a comma."""
    if decimal not in (None, ".", ","):
        raise BiplotError(f"decimal must be '.' or ',', not {decimal!r}.")
    return decimal


def check_header_line(lines: Any) -> tuple[int, int] | None:
    """The first and the last line of the header; (0, 0) if there is no header."""
    if lines is None:
        return None
    if is_whole(lines) and lines >= 0:
        return int(lines), int(lines)
    is_pair = isinstance(lines, (tuple, list)) and len(lines) == 2 and all(map(is_whole, lines))
    if is_pair and 1 <= lines[0] <= lines[1]:
        return int(lines[0]), int(lines[1])
    raise BiplotError(
        "header_line must be a line counted from 1, a pair (first, last), or 0 for a table "
        f"without a header, not {lines!r}."
    )


def check_last_line(line: int | None) -> int | None:
    """A line counted from 1."""
    if line is not None and not (is_whole(line) and line >= 1):
        raise BiplotError(f"last_line must be a line counted from 1, not {line!r}.")
    return line


def as_texts(values: object) -> tuple[str, ...]:
    """One value or several, each as text."""
    if values is None:
        return ()
    if isinstance(values, dict):
        raise BiplotError(f"Expected a value or a list of values, not the mapping {values!r}.")
    if isinstance(values, str) or not isinstance(values, Iterable):
        values = [values]
    return tuple(str(value).strip() for value in values)


def is_whole(value: object) -> bool:
    """Whether `value` is an integer, and not True or False."""
    return isinstance(value, Integral) and not isinstance(value, bool)
