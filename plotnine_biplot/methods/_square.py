"""Tables that are matrices of distances or correlations."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from .._core.errors import BiplotError, listing, quote
from .._core.table import Array, as_floats, refuse_cells

_ROUNDING = 1e-7


def own_columns(frame: pd.DataFrame) -> Array | None:
    """Each row's column: by name, else by position in a square table, else None."""
    rows, columns = (pd.Index([str(name) for name in axis]) for axis in frame.axes)
    if rows.is_unique and columns.is_unique and (found := columns.get_indexer(rows)).min() >= 0:
        return found
    return np.arange(len(rows)) if len(rows) == len(columns) else None


def symmetric(frame: pd.DataFrame, what: str, diagonal: float) -> tuple[Array, Array]:
    """The checked matrix in the order of its rows, and where each row's column is."""
    if (order := own_columns(frame)) is None:
        strangers = frame.index[~frame.index.astype(str).isin(frame.columns.astype(str))]
        raise BiplotError(
            f"A {what} matrix has a column for each row, but this table has {len(frame):,} rows "
            f"and {frame.shape[1]:,} numeric columns, and none is called {listing(strangers)}. "
            "Give rows and columns the same names."
        )
    frame = frame.iloc[:, order]
    x = as_floats(frame)
    refuse_cells(frame, ~np.isfinite(x), "missing or infinite", "Fill both halves of the matrix.")
    slack = _ROUNDING * np.abs(x).max()
    if (lopsided := np.abs(x - x.T) > slack).any():
        i, j = np.unravel_index(lopsided.argmax(), x.shape)
        raise BiplotError(
            f"The {what} matrix is not symmetric: row {quote(frame.index[i])} has {x[i, j]:.9g} in "
            f"column {quote(frame.columns[j])}, but row {quote(frame.index[j])} has {x[j, i]:.9g} "
            f"in column {quote(frame.columns[i])}. Correct it, or average it with its transpose."
        )
    wrong = np.diag(np.abs(np.diag(x) - diagonal) > slack)
    remedy = f"The diagonal of a {what} matrix is {diagonal:g}; is this another kind of table?"
    refuse_cells(frame, wrong, f"not {diagonal:g}", remedy)
    x = (x + x.T) / 2
    np.fill_diagonal(x, diagonal)
    return x, order


@dataclass(frozen=True, eq=False)
class GivenDistances:
    """Stands in for a `Metric` where the table holds the distances themselves."""

    order: Array

    def encode(self, frame: pd.DataFrame) -> Array:
        frame = frame.iloc[:, self.order]
        x = as_floats(frame)
        negative = x < -_ROUNDING * x.max(initial=0)
        refuse_cells(frame, negative, "negative", "Distances are zero or more.")
        return np.maximum(x, 0)

    def between(self, x: Array, names: object = None) -> Array:
        return x
