"""`geom_biplot_contours`."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .._core.calibration import axis_title, observed_range, straight_axis
from .._core.errors import BiplotError, quote, warn
from .._core.frames import one_column
from .._core.table import Array, kind_of
from .._fit.options import is_count
from .._geometry.density import bounds
from .._geometry.surface import line_within, smooth_surface, surface_lines
from .._geometry.ticks import round_ticks
from .canvas import Canvas, line_style
from .geom import LINE_AES, PARAMS, BiplotGeom, shapes
from .picking import positions
from .projections import chosen_variable
from .scene import Panel

if TYPE_CHECKING:
    from .layer import BiplotLayer

Lines = list[tuple[str, float, Array]]
_FEWEST_ROWS = 8


class geom_biplot_contours(BiplotGeom):
    """Contour lines of a variable: straight ones of its fitted values, or a smooth surface.

    Straight lines are in the units that `geom_biplot_axes` shows, such as probabilities under
    `Logistic`; smooth ones are in the column's own. So are `levels` and `after_stat("level")`.

    Parameters
    ----------
    variable : str, optional
        Any numeric column of the data. By default the variable that contributes most.
    smooth : bool, optional
        Draw a smooth surface through the observed values instead (a thin-plate spline), within
        the hull of the points. The default for a column that is supplementary or not in the
        fit, that was fitted to the map afterwards (PCoA, NMDS), or whose axis is curved.
    levels : int or sequence of float
        About how many lines, or their values.
    **kwargs
        `color`, `size`, `linetype` and `alpha`; with no `stat_biplot` in the plot, its options.
    """

    DEFAULT_AES = {**LINE_AES, "size": 0.3}
    DEFAULT_PARAMS = {**PARAMS, "variable": None, "smooth": None, "levels": 6}
    backdrop = True

    def check(self) -> None:
        levels = self.params["levels"]
        if not (
            is_count(levels) or (np.ndim(levels) == 1 and np.asarray(levels).dtype.kind in "iuf")
        ):
            raise BiplotError(f"levels={levels!r} must be a number of lines, or a list of values.")

    def defaults(self, layer: BiplotLayer) -> Mapping[str, Any]:
        return {"color": layer.scene.look.ink("others"), "alpha": 0.6}

    def read(self, markers: pd.DataFrame, panel: Panel, layer: BiplotLayer) -> pd.DataFrame:
        name, smooth, s = self.params["variable"], self.params["smooth"], panel.solution
        column = None
        if name is None or name in s.column_names or smooth is False:
            if (column := chosen_variable(panel, name)) is None:
                return markers.iloc[:0]
            name = s.column_names[column]
        if smooth is None:
            smooth = column is None or _suits_surface(panel, column)
        if smooth or column is None:
            lines = self._smooth(markers, panel, name)
            panel.scene.remark(f"contours: smoothed {name}")
        else:
            lines = self._straight(panel, column)
            panel.scene.remark(f"contours: fitted {axis_title(s, column)}")
        rows = markers.iloc[np.zeros(len(lines), dtype=int)]
        data = shapes(rows, (line for _, _, line in lines))
        return data.assign(
            name=name, level=[v for _, v, _ in lines], _words=[w for w, _, _ in lines]
        )

    def _levels(self, values: Array) -> dict[str, float]:
        levels = self.params["levels"]
        if is_count(levels):
            return round_ticks(values.min(), values.max(), levels)
        return {f"{level:.10g}": float(level) for level in levels}

    def _straight(self, panel: Panel, column: int) -> Lines:
        s, xy = panel.solution, panel.xy("rows")
        axis, box = straight_axis(s, column), bounds(xy)
        box = box + np.outer([-0.05, 0.05], np.ptp(box, axis=0))
        own = column < s.fitted_columns and is_count(self.params["levels"])
        chosen = s.decomposition.axis_ticks(column) if own else None
        levels = chosen or self._levels(axis.shown(axis.read(xy)))
        across = axis.direction[::-1] * (-1, 1)
        feet = axis.locate(axis.linear(np.array([*levels.values()], dtype=float)))
        lines = [
            (*level, line_within(box, foot, across))
            for level, foot in zip(levels.items(), feet, strict=True)
        ]
        return [(words, level, line) for words, level, line in lines if line is not None]

    def _smooth(self, markers: pd.DataFrame, panel: Panel, name: str) -> Lines:
        column = one_column(panel.scene.study.source.frame, name, "variable=")
        if kind_of(column.dtype) not in ("number", "boolean"):
            raise BiplotError(f"Contours need numbers, but {quote(name)} holds none.")
        rows = panel.solution.rows.where()[markers["_index"]]
        values = column.to_numpy(dtype=float, na_value=np.nan)[rows]
        known = np.isfinite(values)
        if known.sum() < _FEWEST_ROWS:
            warn(f"Smooth contours of {quote(name)} need {_FEWEST_ROWS} values: none{panel.where}.")
            return []
        if not known.all():
            warn(f"Contours leave out {(~known).sum():,} rows without {quote(name)}{panel.where}.")
        xy, values = positions(markers)[known], values[known]
        surface = smooth_surface(xy, values)
        # A spline overshoots, but no line should stand for a negative count.
        levels = self._levels(surface(xy).clip(values.min(), values.max()))
        found = surface_lines(surface, xy, list(levels.values()))
        return [
            (*level, line)
            for level, lines in zip(levels.items(), found, strict=True)
            for line in lines
        ]

    def paint(self, data: pd.DataFrame, canvas: Canvas, layer: BiplotLayer) -> None:
        style, look = line_style(data), canvas.look
        canvas.lines(list(data["_shape"]), gid="biplot-contours", **style)
        cloud = canvas.panel.xy("rows")
        others = [cloud[:: len(cloud) // 2_000 + 1]]
        others += [share * canvas.panel.xy("columns")[:60] for share in np.linspace(0.1, 1.2, 12)]
        for line, words, color in zip(data["_shape"], data["_words"], style["colors"], strict=True):
            along = np.append(0, np.cumsum(np.linalg.norm(np.diff(line, axis=0), axis=1)))
            if along[-1] < 30 * canvas.unit:
                continue
            # The label goes where the line is furthest from markers and from other labels.
            steps = np.linspace(12 * canvas.unit, along[-1] - 12 * canvas.unit, 30)
            spots = np.column_stack([np.interp(steps, along, c) for c in line.T])
            best = np.linalg.norm(spots[:, None] - np.vstack(others), axis=2).min(axis=1).argmax()
            others.append(spots[[best]])
            canvas.text(
                spots[best],
                words,
                size=0.8 * look.text_size,
                color=look.legible(color),
                rotation=canvas.slope(spots[best], np.gradient(spots, axis=0)[best]),
                bbox={"facecolor": look.background, "edgecolor": "none", "pad": 0.8},
                gid="biplot-tick",
            )


def _suits_surface(panel: Panel, column: int) -> bool:
    """Whether the fit gives no reason to think that the column is linear in the plane."""
    s = panel.solution
    if s.column_names[column] not in panel.scene.study.source.frame.columns:
        return False  # the level of a category
    afterwards = not s.decomposition.columns_contribute and s.column_marks[column] != "axis"
    return column >= s.fitted_columns or afterwards or observed_range(s, column) is not None
