"""LAPACK's SVD of the whole table: for small tables, and the yardstick of the other solvers."""

from __future__ import annotations

import numpy as np

from ..storage import whole
from .scaled import Scaled, Spectrum


def solve(z: Scaled, k: int) -> Spectrum:
    cells = whole(z.matrix) if z.center is None else whole(z.matrix) - z.center
    _, values, vt = np.linalg.svd(cells * z.factor * z.scales[0][:, None], full_matrices=False)
    return Spectrum(values, vt[:k].T, 0)
