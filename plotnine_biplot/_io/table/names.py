"""One readable name a column, from one or more rows of header."""

from __future__ import annotations

import re

from ..._core.numbers_in_text import MISSING
from .grid import Grid, cell_at


def header_names(grid: Grid, header: range) -> list[str]:
    """The name of each column under the header; empty where it has none."""
    width = max(grid.widths[index] for index in header)
    levels = [[cell_at(grid.row(index), column) for column in range(width)] for index in header]
    if len(levels) > 1:
        levels[-1] = ["" if cell in MISSING - {"None"} else cell for cell in levels[-1]]
        for level in reversed(range(len(levels) - 1)):
            levels[level] = _spread(levels[level], levels[level + 1], grid.merged(header[level]))
    return [_join(parts) for parts in zip(*levels, strict=True)]


def _spread(groups: list[str], below: list[str], merged: dict[int, int]) -> list[str]:
    """Each group's name above all its columns: those merged with it, or up to the next group."""
    spread = list(groups)
    for first, last in merged.items():
        for column in range(first + 1, min(last + 1, len(spread))):
            spread[column] = groups[first]
    if not any(last > first for first, last in merged.items()):
        for column in range(1, len(spread)):
            if not spread[column] and below[column] and below[column - 1]:
                spread[column] = spread[column - 1]
    return spread


def _join(parts: tuple[str, ...]) -> str:
    name = " ".join(dict.fromkeys(part for part in parts if part))
    return re.sub(r"\s*\n\s*", " ", name) if "\n" in name else name


def unique_names(names: list[str], levels: int) -> list[str]:
    """No name empty or repeated. Under a header of one row, these are the names pandas gives."""
    if levels == 0:
        return [f"V{position + 1}" for position in range(len(names))]
    if levels > 1 and not names[0]:
        names = ["name", *names[1:]]
    names = [name or f"Unnamed: {position}" for position, name in enumerate(names)]
    taken = set(names)
    repeats: dict[str, int] = {}
    unique = []
    for name in names:
        candidate = name
        while name in repeats and candidate in taken:
            repeats[name] += 1
            candidate = f"{name}.{repeats[name]}"
        repeats.setdefault(name, 0)
        taken.add(candidate)
        unique.append(candidate)
    return unique
