"""The rows of a table as typed columns."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..._core.errors import BiplotError, quote, suggest, warn
from .cells import Cells
from .decimals import Decimals, proven_marks
from .grid import EXACT_POINT, Grid, Numbers
from .labels import stray_spelling
from .layout import Layout
from .names import unique_names
from .options import Options
from .plain import Plain, plain_columns

_MOSTLY = 0.75
# A copy costs time, but joins the columns, and pandas warns of a frame in over 100 pieces.
_LOOSE_COLUMNS = 50


class Columns:
    """Reads the columns of one table."""

    def __init__(self, grid: Grid, layout: Layout, options: Options) -> None:
        self.grid, self.layout, self.options = grid, layout, options
        self.names = unique_names(layout.names, len(layout.header))
        for name in options.text_columns:
            if name not in self.names:
                raise BiplotError(
                    f"text_columns names {quote(name)}, which is not a column of {grid.name}. "
                    f"{suggest(name, self.names)}"
                )

    def frame(self) -> pd.DataFrame:
        """The table, without the columns that have neither a name nor a value."""
        plain = plain_columns(self.grid, self.layout.rows, self.names, self.options)
        values, written = self._read(plain)
        proven = plain.proven | self._proven_by(written)
        # The sample may have missed decimals, or the other columns may contradict it.
        unsure = {c for c in plain.whole if c in values and _has_fractions(values[c])}
        if len(proven) == 2 and self.options.decimal is None:
            unsure |= plain.doubtful & values.keys()
        if unsure:
            written |= self._as_cells(self.grid.read(self.layout.rows, sorted(unsure)))
            proven |= self._proven_by(written)
        decimals = Decimals(self.grid.name, self.grid.sep, proven, self._cite)
        values |= {position: self._convert(cells, decimals) for position, cells in written.items()}
        if self.options.decimal is None:
            decimals.warn_if_mixed()
        kept = {
            name: values[position].values
            for position, name in enumerate(self.names)
            if self.layout.names[position] or values[position].notna().any()
        }
        if not kept:
            raise BiplotError(
                f"There are no data in {self.grid.name}: no column has a name, and every cell is "
                "empty or marks a missing value. Check header_line=, last_line= and na_values=."
            )
        return pd.DataFrame(kept, copy=len(self.names) > _LOOSE_COLUMNS)

    def _read(self, plain: Plain) -> tuple[dict[int, pd.Series], dict[int, Cells]]:
        """The columns that pandas could read as numbers, and the others."""
        missing = [*plain.missing, *self.options.na_values]
        others = [position for position in range(len(self.names)) if position not in plain.columns]
        numbers = Numbers(list(plain.columns), plain.decimal, missing)
        read = self.grid.read(self.layout.rows, others, numbers)
        values = {c: read.pop(c) for c in plain.columns if read[c].dtype.kind in "iuf"}
        return values, self._as_cells(read)

    def _as_cells(self, texts: dict[int, pd.Series]) -> dict[int, Cells]:
        return {c: Cells(self.names[c], texts[c], self.options.na_values) for c in sorted(texts)}

    def _proven_by(self, written: dict[int, Cells]) -> dict[str, str]:
        return proven_marks(c for c in written.values() if c.name not in self.options.text_columns)

    def _convert(self, column: Cells, decimals: Decimals) -> pd.Series:
        if column.name in self.options.text_columns:
            return column.as_typed()
        given = self.options.decimal
        if not column.is_numeric or (given and given not in column.decimals):
            self._warn_of_odd_cell(column)
            text = column.text()
            self._warn_of_stray_spelling(column.name, text)
            return text
        decimal = given or decimals.of(column)
        values = column.numbers(decimal)
        self._check_units(column, values)
        return values

    def _warn_of_odd_cell(self, column: Cells) -> None:
        if column.share_of_numbers < _MOSTLY or column.is_code:
            return
        mark = self.options.decimal or ""
        odd = column.first(lambda _, number: number is None or mark not in number.decimals)
        if odd and any(column.shapes.values()):
            reading = f" with decimal={mark!r}" if mark else ""
            warn(
                f"Column {quote(column.name)} of {self.grid.name} stays text, because "
                f"{self._cite(odd)} is not a number{reading}. Correct it, or if it means missing "
                f"pass na_values=[{odd[1][:60]!r}]; text_columns=[{column.name!r}] accepts this."
            )

    def _warn_of_stray_spelling(self, name: str, text: pd.Series) -> None:
        if isinstance(text.get(text.first_valid_index()), str) and (found := stray_spelling(text)):
            warn(
                f"Column {quote(name)} of {self.grid.name} has {self._cite(found[0])}, and "
                f"elsewhere {quote(found[1])}. They count as two labels: correct it, or if they "
                f"do differ pass text_columns=[{name!r}]."
            )

    def _check_units(self, column: Cells, values: pd.Series) -> None:
        units = {number.unit for number in column.shapes.values() if number}
        if len(units - {""}) > 1:
            warn(
                f"Column {quote(column.name)} of {self.grid.name} mixes the units "
                f"{' and '.join(sorted(units - {''}))}, which were dropped and not converted. "
                f"To keep them, pass text_columns=[{column.name!r}]."
            )
        if "%" not in units or "" not in units:
            return
        is_fraction = ~column.cells.str.endswith("%") & (values != 0) & (values.abs() < 1)
        if is_fraction.any():
            position = int(np.argmax(is_fraction))
            fraction = position, column.cells.iloc[position].replace(EXACT_POINT, ".")
            percent = column.first(lambda _, number: number and number.unit == "%")
            raise BiplotError(
                f"Column {quote(column.name)} of {self.grid.name} has {self._cite(percent)} and "
                f"{self._cite(fraction)}, which may be a share or a percentage. Write them alike, "
                f"or keep the column as text with text_columns=[{column.name!r}]."
            )

    def _cite(self, found: tuple[int, str] | None) -> str:
        assert found is not None
        position, cell = found
        return f"{quote(cell[:60])} on {self.grid.place(self.layout.rows[position])}"


def _has_fractions(values: pd.Series) -> bool:
    return values.dtype.kind == "f" and bool((np.trunc(values) != values)[values.notna()].any())
