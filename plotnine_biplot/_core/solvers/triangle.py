"""The SVD of the triangular factor of a QR decomposition, built up block by block.

It is as accurate as the dense SVD, and holds one block and one triangle.
"""

from __future__ import annotations

import numpy as np

from ..table import Array
from .scaled import Scaled, Spectrum


def solve(z: Scaled, k: int) -> Spectrum:
    size = min(z.shape)
    triangle = np.zeros((size, size), order="F")
    for block in z.blocks(z.long_axis, least=min(size, 512)):
        triangle = extended(triangle, block)
    _, values, vt = np.linalg.svd(triangle)
    return Spectrum(values, vt[:k].T, z.long_axis)


def extended(triangle: Array, rows: Array) -> Array:
    """The factor of a table with this factor and these further rows. Overwrites both."""
    from scipy.linalg.lapack import dtpqrt

    panel = min(len(triangle), 32 if len(triangle) > 128 else 8)
    return dtpqrt(0, panel, triangle, rows, overwrite_a=True, overwrite_b=True)[0]
