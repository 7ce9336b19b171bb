"""The plane geometry of the GGE views."""

from __future__ import annotations

import numpy as np

from .._core.table import Array
from .regions import ellipse_outline


def quarter_turn(vectors: Array) -> Array:
    """Vectors turned clockwise by a right angle."""
    return vectors[..., ::-1] * (1, -1)


def sector_rays(polygon: Array) -> Array:
    """Unit outward normals of the sides of a closed, anticlockwise polygon.

    Drawn from the origin they bound its corners' sectors: of all points, a corner has the
    largest inner product with any vector in its sector. Two corners give two opposite rays.
    """
    sides = np.diff(polygon, axis=0)
    lengths = np.linalg.norm(sides, axis=1)
    return quarter_turn(sides[lengths > 0]) / lengths[lengths > 0, None]


def concentric_circles(centre: Array, points: Array, count: int) -> list[Array]:
    """Evenly spaced circles, the last of them through the farthest point."""
    reach = np.linalg.norm(points - centre, axis=1).max()
    return [ellipse_outline(centre, np.eye(2) * reach * k / count) for k in range(1, count + 1)]
