"""Signs and rotations, which leave a decomposition's meaning as it is."""

from __future__ import annotations

import numpy as np
import pandas as pd

from .table import Array

# Two standardised columns always tie, so rounding must not decide.
_TIE = 1e-6


def leading_signs(coordinates: Array, names: pd.Index) -> Array:
    """Signs that make each axis's largest coordinate positive; near-ties go by name."""
    signs = np.ones(coordinates.shape[1])
    for axis, values in enumerate(np.nan_to_num(coordinates).T):
        sizes = np.abs(values)
        tied = np.flatnonzero(sizes >= sizes.max() * (1 - _TIE))
        if values[min(tied, key=lambda i: str(names[i]))] < 0:
            signs[axis] = -1
    return signs


def procrustes(moving: Array, target: Array) -> Array:
    """The rotation or reflection R that brings `moving @ R` nearest to `target`."""
    u, _, vt = np.linalg.svd(moving.T @ target)
    return u @ vt
