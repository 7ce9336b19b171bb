"""Means and sums of squares in one pass, which stay exact where a mean dwarfs the spread."""

from __future__ import annotations

import numpy as np

from ..storage import Matrix, blocks, easy_axis, is_sparse, some_rows
from ..table import Array
from .sparse import absent_weight, canonical, squared_deviations, with_cells

_SAMPLE = 16


def moments(matrix: Matrix, weights: Array | None, *, cross: bool = False) -> tuple[Array, Array]:
    """Weighted means, and weighted sums of squares (or all `cross` products) about them.

    Sums are taken about a guess at the mean and then corrected. That cancels digits only if the
    guess is many spreads off, in which case they are taken again about the mean itself.
    """
    if is_sparse(matrix):
        return _sparse_moments(canonical(matrix), weights)
    n = matrix.shape[0]
    total = n if weights is None else weights.sum()
    sample = some_rows(matrix, slice(None, None, max(1, n // _SAMPLE)))
    mean = sample[0] + (sample - sample[0]).mean(axis=0)
    for _ in range(3):
        sums, squares = (_products if cross else _squares)(matrix, weights, mean)
        error = sums / total
        mean = mean + error
        squares -= np.outer(sums, error) if cross else sums * error
        if not (sums * error > 4 * (squares.diagonal() if cross else squares)).any():
            break
    return mean, squares if cross else np.maximum(squares, 0)


def _squares(matrix: Matrix, weights: Array | None, guess: Array) -> tuple[Array, Array]:
    n, p = matrix.shape
    weights = np.ones(n) if weights is None else weights
    sums, squares, axis = np.zeros(p), np.zeros(p), easy_axis(matrix)
    for span, block in blocks(matrix, axis, guess):
        i, j = (slice(None), span) if axis else (span, slice(None))
        sums[j] += weights[i] @ block
        squares[j] += weights[i] @ np.square(block, out=block)
    return sums, squares


def _products(matrix: Matrix, weights: Array | None, guess: Array) -> tuple[Array, Array]:
    p = matrix.shape[1]
    sums, products = np.zeros(p), np.zeros((p, p))
    for span, block in blocks(matrix, 0, guess, least=p):
        if weights is None:
            root = np.ones(len(block))
        else:
            root = np.sqrt(weights[span])
            block *= root[:, None]
        sums += root @ block
        products += block.T @ block
    return sums, products


def _sparse_moments(matrix: Matrix, weights: Array | None) -> tuple[Array, Array]:
    weights = np.ones(matrix.shape[0]) if weights is None else weights
    mean = matrix.T @ weights / weights.sum()
    stored = with_cells(matrix, matrix.data - mean[matrix.indices]).T @ weights
    mean = mean + (stored - absent_weight(matrix, weights) * mean) / weights.sum()
    return mean, squared_deviations(matrix, weights, mean)
