"""Eigenvectors of the cross-products on the short side, where squaring loses nothing asked for."""

from __future__ import annotations

import numpy as np

from ..table import Array
from . import lanczos
from .scaled import Scaled, Spectrum

_ALL_EIGENVALUES = 1_000  # the longest short side whose eigenvalues are all worth their time

# As shares of the first eigenvalue. Rounding moves an eigenvector by about 1e-16 over its gap.
_LARGE = 1e-2  # from here up, that is at most ten times what it is in an SVD
_WIDE_GAP = 1e-6  # and otherwise a gap this wide keeps it under 1e-9
_KNOWN = 1e-9  # smaller eigenvalues have under seven digits, and cannot be told from zero


def solve(z: Scaled, k: int) -> Spectrum | None:
    """None where one of the first k dimensions is too small for this route."""
    with np.errstate(over="ignore", invalid="ignore"):
        gram = z.gram()
    if not (np.isfinite(gram.trace()) and gram.trace() > 1e-200):
        return None
    values, vectors = _eigenpairs(gram, k)
    steps = -np.diff(values, append=0)
    gaps = np.minimum(steps, np.append(np.inf, steps[:-1]))
    if not ((values > _LARGE * values[0]) | (gaps > _WIDE_GAP * values[0]))[:k].all():
        return None
    if values[k - 1] <= _WIDE_GAP * values[0]:
        return None
    found = values if len(values) == len(gram) else values[:k]
    return Spectrum(np.sqrt(found[found > _KNOWN * values[0]]), vectors[:, :k], z.long_axis)


def _eigenpairs(gram: Array, k: int) -> tuple[Array, Array]:
    """From the largest down: all of them, or of a large matrix one more than k."""
    size = len(gram)
    if size <= _ALL_EIGENVALUES or not lanczos.suits(size, k):
        values, vectors = np.linalg.eigh(gram)
    else:
        from scipy.linalg import eigh

        wanted = [size - k - 1, size - 1]
        values, vectors = eigh(gram.T, subset_by_index=wanted, overwrite_a=True, check_finite=False)
    return values[::-1], vectors[:, ::-1]
