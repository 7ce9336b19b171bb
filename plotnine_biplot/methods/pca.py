"""Principal component analysis."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from .._core.decomposition import Decomposition
from .._core.gsvd import column_moments, gsvd
from .._core.method import Method
from .._core.table import Table


@dataclass(frozen=True, kw_only=True)
class PCA(Method):
    """Principal component analysis: the biplot of Gabriel (1971).

    Parameters
    ----------
    standardize
        Divide each column by its standard deviation (divisor n - 1). False gives the
        covariance biplot.
    center
        Subtract each column's mean.
    """

    standardize: bool = True
    center: bool = True

    axis = "PC"
    takes_weights = True

    def decompose(self, table: Table) -> Decomposition:
        n = len(table.frame)
        mean, deviation = column_moments(table.values, table.weights)
        decomposition = gsvd(
            table.values,
            row_weights=np.full(n, 1 / (n - 1))
            if table.weights is None
            else table.weights / (n - 1),
            center=mean if self.center else None,
            scale=deviation if self.standardize else None,
            n_components=table.n_components,
        )
        return replace(decomposition, divisor=n - 1)

    def title(self, type_name: str) -> str:
        remarks = [] if self.standardize else ["unstandardised"]
        remarks += [] if self.center else ["uncentred"]
        return f"{type_name} biplot" + (f" ({', '.join(remarks)})" if remarks else "")

    def reading(self, a: float, b: float) -> Sequence[str]:
        units = "standardised" if self.standardize else "original"
        distances = {
            1.0: f"Distances between points approximate Euclidean distances in {units} units.",
            0.0: "Distances between points approximate Mahalanobis distances, not Euclidean ones.",
        }
        angles = (
            "Cosines between arrows approximate correlations, and their lengths are in "
            "proportion to standard deviations."
            if self.center
            else "The columns are not centred, so angles between arrows are not correlations."
        )
        return [
            distances.get(a, "Distances between points are neither Euclidean nor Mahalanobis."),
            angles
            if b == 1 or not self.center
            else "Angles between arrows are not correlations; type='gh' or 'hj' shows those.",
            "Projecting a point on an arrow approximates its value of that variable."
            if abs(a + b - 1) < 1e-12
            else "Projecting a point on an arrow does not give its value; geom_biplot_axes() does.",
        ]
