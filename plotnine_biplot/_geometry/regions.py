"""Ellipses and hulls of points in the plane."""

from __future__ import annotations

import numpy as np

from .._core.table import Array


def ellipse_outline(centre: Array, axes: Array) -> Array:
    """The closed image of the unit circle under `circle @ axes + centre`."""
    angles = np.linspace(0, 2 * np.pi, 145)
    return np.column_stack([np.cos(angles), np.sin(angles)]) @ axes + centre


def _principal_axes(covariance: Array) -> Array:
    values, vectors = np.linalg.eigh(covariance)
    return (vectors * np.sqrt(values.clip(0))).T


def normal_ellipse(
    xy: Array, level: float, *, of_mean: bool, exact: bool, weights: Array | None = None
) -> Array:
    """The region for normal data, or for their mean.

    `exact` takes the radius from the F distribution (Hotelling's for the mean), which allows for
    the estimated covariance; otherwise from chi-square. Weights give an effective n.
    """
    n = len(xy) if weights is None else weights.sum() ** 2 / (weights**2).sum()
    squared = -2 * np.log1p(-level)
    if exact:
        df = max(n - 2 if of_mean else n - 1, 1)
        squared = df * np.expm1(squared / df)  # twice the quantile of F(2, df)
        squared *= (df + 1) / df if of_mean else 1
    covariance = np.cov(xy.T, aweights=weights) * squared / (n if of_mean else 1)
    return ellipse_outline(np.average(xy, axis=0, weights=weights), _principal_axes(covariance))


def covering_ellipse(xy: Array, level: float) -> Array:
    """An ellipse of the points' own shape that holds this share of them."""
    centre, covariance = xy.mean(axis=0), np.cov(xy.T)
    distances = np.einsum("ij,jk,ik->i", xy - centre, np.linalg.pinv(covariance), xy - centre)
    return ellipse_outline(centre, _principal_axes(covariance * np.quantile(distances, level)))


def hull_vertices(xy: Array) -> Array:
    """Positions of the convex hull's corners, anticlockwise; of the ends, for points on a line."""
    from scipy.spatial import ConvexHull, QhullError

    try:
        return ConvexHull(xy).vertices
    except (QhullError, ValueError):
        return np.lexsort(xy.T[::-1] if np.ptp(xy[:, 0]) > np.ptp(xy[:, 1]) else xy.T)[[0, -1]]


def hull_outline(xy: Array) -> Array:
    corners = hull_vertices(xy)
    return xy[np.append(corners, corners[0])]
