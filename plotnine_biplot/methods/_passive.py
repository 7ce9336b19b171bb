"""Place columns on axes that they did not shape."""

from __future__ import annotations

import numpy as np

from .._core.table import Array


def regress_columns(z: Array, rows: Array, masses: Array) -> tuple[Array, Array]:
    """Standard coordinates and cosines of the columns of z, on axes orthogonal under `masses`."""
    products = z.T @ (rows * masses[:, None])
    inertias = masses @ rows**2
    norms = masses @ z**2
    lengths = np.sqrt(np.outer(np.where(norms > 0, norms, np.nan), inertias))
    return products / inertias, products / lengths
