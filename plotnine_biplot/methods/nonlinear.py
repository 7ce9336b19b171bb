"""The nonlinear biplot."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from .._core.decomposition import Decomposition
from .._core.errors import BiplotError, choose, listing
from .._core.method import Method
from .._core.table import Array, Table, as_floats
from ._distances import Metric, distance_name, distance_title, kinds_for, refuse_large
from ._trajectories import ADDITIVE, Curved, Part, scaled

_STRAIGHT = ("euclidean", "seuclidean")
_SMOOTH = (*_STRAIGHT, "clark")


@dataclass(frozen=True, kw_only=True)
class Nonlinear(Method):
    """The nonlinear biplot of Gower and Harding (1988): principal coordinates with curved axes.

    Parameters
    ----------
    distance
        As for `PCoA`, but for distances of presence and "precomputed". "auto" is "clark" where
        every cell is positive, else "sqrt_gower". "euclidean" gives PCA.
    standardize
        Divide each column by its standard deviation before measuring.
    axes
        "interpolation" traces the mean row as one variable changes. "prediction" gives the curves
        on which a row's values are read by dropping a perpendicular; it needs a Euclidean or
        Clark distance, and is what "auto" chooses for these.
    """

    distance: str = "auto"
    standardize: bool = False
    axes: str = "auto"

    axis = "PCo"
    measure = "variation"
    takes_type = False
    takes_weights = True
    fills = ("mean",)

    def __post_init__(self) -> None:
        name = distance_name(self.distance)
        axes = choose("axes", self.axes, ("auto", "interpolation", "prediction"))
        if name == "precomputed" or kinds_for(name) == ("number", "boolean"):
            raise BiplotError(
                f"Nonlinear traces how distances change with each value, which {name!r} does not "
                f"tell. Use PCoA(distance={name!r}), or a distance such as 'clark'."
            )
        if axes == "prediction" and name not in (*_SMOOTH, "auto"):
            raise BiplotError(
                f"axes='prediction' needs a smooth, additive distance ({listing(_SMOOTH)}), "
                f"not {name!r}. Use one of these, or axes='interpolation'."
            )
        if axes == "auto" and name != "auto":
            axes = "prediction" if name in _SMOOTH else "interpolation"
        object.__setattr__(self, "distance", name)
        object.__setattr__(self, "axes", axes)

    def settled(self, frame: pd.DataFrame) -> Nonlinear:
        if self.distance != "auto":
            return self
        clark = self.axes == "prediction" or not (as_floats(frame) <= 0).any()
        return replace(self, distance="clark" if clark else "sqrt_gower")

    def decompose(self, table: Table) -> Decomposition:
        refuse_large(table, "Nonlinear", "method='pca'")
        method = self.settled(table.frame)
        metric = Metric.fit(method.distance, table, self.standardize)
        scaling, fields = scaled(metric.matrix(table.frame.index) ** 2, table)
        x = metric.points
        d = _Nonlinear(
            **fields,
            columns=scaling.rows[:0],
            metric=metric,
            marks="axis",
            stretchable=False,
            center=np.average(x, axis=0, weights=table.weights),
            predictive=method.axes == "prediction",
        )
        d = replace(d, columns=np.array([d.chord(j) for j in range(x.shape[1])]))
        if metric.name not in ADDITIVE:
            return d
        weight = 1 / x.shape[1] if metric.name == "sqrt_gower" else 1
        parts = (
            Part.fit(metric.name, column, unit, weight, scaling)
            for column, unit in zip(x.T, metric.scale, strict=True)
        )
        return replace(d, column_cosines=np.array([part.cosines(scaling) for part in parts]))

    def title(self, type_name: str) -> str:
        which = distance_title(self.distance, self.standardize)
        return f"Nonlinear biplot of {which}, {self.axes} axes"

    def reading(self, a: float, b: float) -> Sequence[str]:
        exactly = "exactly" if self.distance in ADDITIVE else "only roughly"
        return [
            f"Distances between points approximate the {distance_title(self.distance)}.",
            "Dropping a perpendicular from a point to a curve approximates its value there."
            if self.axes == "prediction"
            else "A curve is the path of the mean row as that one variable changes. A row lies "
            f"{exactly} at the vector sum of its values' marks, from where the curves meet. "
            "Perpendiculars do not give its values; reconstruct() does.",
        ]


@dataclass(frozen=True, eq=False, kw_only=True)
class _Nonlinear(Curved):
    predictive: bool

    def locate(self, variable: int, values: Array) -> tuple[Array, Array]:
        assert self.center is not None
        pseudo = np.tile(self.center, (len(values), 1))
        pseudo[:, variable] = values
        return self.scaling.add(self.squares(pseudo))

    def axis_units(self, column: int) -> tuple[float, float]:
        return super().axis_units(column)[0], self.metric.scale[column] ** 2

    def reconstruct(self, inner: Array) -> Array:
        if self.metric.name in _STRAIGHT:
            return super().reconstruct(inner * self.metric.scale**2)
        return np.column_stack([self.nearest(j, self.grid(j)) for j in range(inner.shape[1])])

    def trajectory(self, column: int, values: Array) -> Array | None:
        values = np.asarray(values, dtype=float)
        if not self.predictive:
            return self.locate(column, values)[0]
        if self.metric.name in _STRAIGHT:
            return None
        grid = np.union1d(self.grid(column), np.maximum(values, 0))
        points = np.zeros((len(values), self.rows.shape[1]))
        points[:, self.plane] = self._normal_curve(column, grid)[np.searchsorted(grid, values)]
        return points

    def _normal_curve(self, column: int, grid: Array) -> Array:
        """The curve that meets at right angles each line of points that predict one value.

        Such a line is y . u = c, with u at the angle t. The curve c u + s u' is normal to all of
        them where ds = -c dt (Gower and Ngouenet 2005), and starts on the line nearest the origin.
        """
        grid = np.maximum(grid, grid[grid > 0][0] / 2)
        (before, near), (after, far) = (self.locate(column, grid * f) for f in (0.9999, 1.0001))
        dx, dy = (after - before)[:, self.plane].T
        angle = np.unwrap(np.arctan2(dy, dx))
        c = (far - near) / 2 / np.maximum(np.hypot(dx, dy), 1e-300)
        s = -np.append(0, np.cumsum((c[1:] + c[:-1]) / 2 * np.diff(angle)))
        s -= s[np.abs(c).argmin()]
        cos, sin = np.cos(angle), np.sin(angle)
        return np.column_stack([c * cos - s * sin, c * sin + s * cos])
