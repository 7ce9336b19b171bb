"""The generalised singular value decomposition that every linear method stands on."""

from __future__ import annotations

import numpy as np

from .decomposition import Decomposition
from .table import Array


def gsvd(
    matrix: Array,
    *,
    row_weights: Array | None = None,
    column_weights: Array | None = None,
    center: Array | None = None,
    scale: Array | None = None,
    n_components: int | None = None,
) -> Decomposition:
    """Decompose Z = (matrix - center) / scale under row weights r and column weights c.

    With diag(r)^1/2 Z diag(c)^1/2 = U D V', the eigenvalues are d^2, the rows
    diag(r)^-1/2 U D and the columns diag(c)^-1/2 V.

    Parameters
    ----------
    matrix
        n x p numbers. It is not changed.
    row_weights, column_weights
        Used as given; ones by default. Row weights may be zero.
    center, scale
        One number for each column.
    n_components
        How many dimensions to keep; never more than the rank, which is the default.
    """
    n, p = matrix.shape
    r = np.ones(n) if row_weights is None else row_weights
    c = np.ones(p) if column_weights is None else column_weights
    factor = np.sqrt(c) if scale is None else np.sqrt(c) / scale
    z = (matrix if center is None else matrix - center) * factor
    _, d, vt = np.linalg.svd(z * np.sqrt(r)[:, None], full_matrices=False)

    # Centring leaves rounding noise in proportion to the means, not to what remains.
    offset = 0.0 if center is None else np.linalg.norm(center * factor) * np.sqrt(r.sum())
    d = d[d > np.finfo(float).eps * (max(n, p) * d[0] + 4 * offset)]
    kept = d[:n_components]
    v = vt[: len(kept)].T
    column_norms = r @ z**2
    with np.errstate(invalid="ignore", divide="ignore"):
        cosines = v * kept / np.sqrt(np.where(column_norms > 0, column_norms, np.nan))[:, None]
    return Decomposition(
        rows=z @ v,
        columns=v / np.sqrt(c)[:, None],
        eigenvalues=d**2,
        total=float(column_norms.sum()),
        row_norms=np.einsum("ij,ij->i", z, z),
        column_cosines=cosines,
        row_weights=row_weights,
        column_weights=column_weights,
        center=center,
        scale=scale,
    )


def column_moments(matrix: Array, weights: Array | None = None) -> tuple[Array, Array]:
    """Means and standard deviations (divisor n - 1), under weights that sum to n."""
    mean = np.average(matrix, axis=0, weights=weights)
    mean = mean + np.average(matrix - mean, axis=0, weights=weights)
    n = len(matrix)
    return mean, np.sqrt(np.average((matrix - mean) ** 2, axis=0, weights=weights) * n / (n - 1))
