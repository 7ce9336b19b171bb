"""From a file to a grid of cells, and from that to a frame."""

from __future__ import annotations

import os

import pandas as pd

from ..._core.errors import BiplotError, warn
from ..text import as_utf8, file_name, read_bytes
from . import limits
from .columns import Columns
from .delimited import Delimited
from .footer import is_total
from .grid import Grid
from .layout import find_layout
from .options import (
    Options,
)
from .workbook import is_zip, read_sheet


def open_grid(
    path: str | os.PathLike[str], sheet: str | int | None, sep: str | None, encoding: str | None
) -> Grid:
    data, name = read_bytes(path, limit=limits.FILE_BYTES), file_name(path)
    if is_zip(data):
        if sep or encoding:
            raise BiplotError(f"{name} is a workbook, so sep= and encoding= do not apply to it.")
        return read_sheet(data, name, sheet)
    data = as_utf8(data, name, encoding)
    if sheet is not None:
        raise BiplotError(f"{name} is a text file and has no sheets. Leave out sheet=.")
    return Delimited(data, name, sep)


def read_table(grid: Grid, options: Options) -> pd.DataFrame:
    layout = find_layout(grid, options)
    if options.last_line is None and is_total(grid, layout.rows, layout.names):
        line = grid.lines[layout.rows[-1]]
        warn(
            f"The totals on {grid.noun} {line} of {grid.name} were left out, as they are not a "
            f"case. Pass last_line={line} to keep them, or last_line={line - 1} to accept this."
        )
        layout = layout._replace(rows=layout.rows[:-1])
    return Columns(grid, layout, options).frame()
