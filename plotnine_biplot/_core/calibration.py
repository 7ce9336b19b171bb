"""Where a variable's values lie in the plane of a fit."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .errors import BiplotError, quote
from .solution import Solution
from .table import Array, as_floats


@dataclass(frozen=True, eq=False)
class StraightAxis:
    """A row marker g reads `offset + g @ gradient`, whatever the type: see `dual_columns`."""

    offset: float
    gradient: Array

    @property
    def direction(self) -> Array:
        return self.gradient / np.linalg.norm(self.gradient)

    def read(self, xy: Array) -> Array:
        return self.offset + xy @ self.gradient

    def locate(self, values: Array) -> Array:
        """The points on the line through the origin that read these values."""
        return np.outer(values - self.offset, self.gradient) / (self.gradient @ self.gradient)


def straight_axis(s: Solution, column: int) -> StraightAxis:
    name = quote(s.column_names[column])
    if column < s.fitted_columns:
        if observed_range(s, column) is not None:
            raise BiplotError(f"The axis of {name} is curved, so points cannot be projected on it.")
        offset, slope = s.decomposition.axis_units(column)
    else:
        j = column - s.fitted_columns
        for columns in s.supplements:
            if j < len(columns.names):
                break
            j -= len(columns.names)
        if columns.center is None or columns.scale is None:
            raise BiplotError(f"Supplementary column {name} has no units under this method.")
        offset, slope = columns.center[j], columns.scale[j]
    return StraightAxis(float(offset), slope * s.dual_columns()[column, s.plane])


def observed_range(s: Solution, column: int) -> tuple[float, float] | None:
    """The values that a curved axis spans; None for a column whose axis is straight."""
    if column >= s.fitted_columns:
        return None
    frame, name = s.table.frame, s.column_names[column]
    if s.column_marks[column] != "axis" or name not in frame:
        return None
    own = s.decomposition.column_names is None
    values = as_floats(frame.iloc[:, [column]] if own else frame[[name]])
    if s.decomposition.trajectory(column, values[:1, 0]) is None:
        return None
    return float(values.min()), float(values.max())


def curve(s: Solution, column: int, values: Array) -> Array:
    """The points of a curved axis for these values."""
    principal = s.decomposition.trajectory(column, values)
    assert principal is not None
    return s.place_rows(principal)[:, s.plane]
