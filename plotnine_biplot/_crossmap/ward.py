"""Ward's clustering of sparse rows, exact, without a matrix of all the distances."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from scipy.sparse import csr_array

BLOCK_CELLS = 200_000
"""Costs held at one time: few enough to stay in the processor's cache."""
N_COMMON = 32
"""The few columns that most rows use would fill a sparse product, so they are kept apart."""


def squared_lengths(matrix: csr_array) -> np.ndarray:
    rows = np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr))
    return np.bincount(rows, matrix.data**2, minlength=matrix.shape[0]).astype(float)


def unit_rows(matrix: csr_array) -> csr_array:
    """Rows of length one, whose distances are sqrt(2 (1 - cosine)). Empty rows stay empty."""
    unit = matrix.tocsr().astype(float)
    lengths = np.sqrt(squared_lengths(unit))
    unit.data /= np.repeat(np.where(lengths > 0, lengths, 1), np.diff(unit.indptr))
    return unit


def indicator(groups: np.ndarray, n_groups: int) -> csr_array:
    """The 0/1 matrix of members by groups. A member of group -1 is in none."""
    from scipy.sparse import csr_array

    members = np.flatnonzero(groups >= 0)
    entries = np.ones(len(members)), (members.astype(np.int32), groups[members].astype(np.int32))
    return csr_array(entries, shape=(len(groups), n_groups))


def ward(points: csr_array) -> np.ndarray:
    """The linkage matrix that scipy's `ward` gives for the same rows held densely.

    A merge never brings a cluster nearer to a third one. So all pairs of mutual nearest
    neighbours can merge in one round, and only those who lost their neighbour search again.
    """
    n = points.shape[0]
    by_use = np.argsort(-np.bincount(points.indices, minlength=points.shape[1]), kind="stable")
    common, sums = points[:, by_use[:N_COMMON]].toarray(), points[:, by_use[N_COMMON:]]
    sizes, ids = np.ones(n), np.arange(n)
    nearest, costs = np.full(n, -1), np.zeros(n)  # -1: not known, and the cost a lower bound
    merges: list[tuple[int, int, float, float]] = []
    while len(ids) > 1:
        stale = _worth_a_search(nearest, costs)
        nearest[stale], costs[stale] = _nearest(common, sums, sizes, stale)
        left, right = _mutual_pairs(nearest, costs)
        if not len(left):
            continue
        heights = np.sqrt(2 * np.maximum(costs[left], 0))
        new_ids = n + len(merges) + np.arange(len(left))
        merges += zip(ids[left], ids[right], heights, sizes[left] + sizes[right], strict=True)

        kept = np.ones(len(ids), dtype=bool)
        kept[right] = False
        target = np.cumsum(kept) - 1
        target[right] = target[left]
        merged = ~kept
        merged[left] = True
        nearest = np.where((nearest < 0) | merged | merged[nearest], -1, target[nearest])[kept]
        ids[left] = new_ids
        ids, costs, sizes = ids[kept], costs[kept], np.bincount(target, sizes)
        join = indicator(target, len(ids)).T.tocsr()
        common, sums = join @ common, join @ sums
    return _by_height(np.array(merges, dtype=float).reshape(-1, 4))


def _worth_a_search(nearest: np.ndarray, costs: np.ndarray) -> np.ndarray:
    """Of those without a neighbour, the likely to merge soon. The rest would lose it again."""
    unknown = nearest < 0
    wanted = costs <= np.quantile(costs, 0.2)
    wanted[nearest[~unknown]] = True
    return np.flatnonzero(unknown & wanted)


def _nearest(
    common: np.ndarray, sums: csr_array, sizes: np.ndarray, asked: np.ndarray
) -> tuple[np.ndarray, ...]:
    """For the asked clusters, the partner that adds least to the sum of squares, and how much."""
    centres = sums.copy()
    centres.data /= np.repeat(sizes, np.diff(sums.indptr))
    classics, ones = common / sizes[:, None], np.ones(len(sizes))
    squares = squared_lengths(centres) + (classics**2).sum(axis=1)
    # |a - b|² = -2 a·b + |a|² + |b|², as one thin dense product plus a sparse one.
    left = np.column_stack([-2 * classics, squares, ones])
    right = np.vstack([classics.T, ones, squares])
    against = centres.T.tocsr()
    against.data = -2 * against.data
    everyone, inverse = np.arange(len(sizes), dtype=np.int32), 1 / sizes
    partners, costs = np.empty(len(asked), dtype=int), np.empty(len(asked))
    step = max(1, BLOCK_CELLS // len(sizes))
    for start in range(0, len(asked), step):
        rows = asked[start : start + step]
        lines = np.arange(len(rows))
        block = left[rows] @ right
        block += (centres[rows] @ against).toarray()
        block /= inverse[rows, None] + inverse
        block[lines, rows] = np.inf
        best = block.argmin(axis=1)
        least = block[lines, best]
        # Equals pair off by a symmetric rule. If all chose the first, one would merge a round.
        block[lines, best] = np.inf
        tied = np.flatnonzero(block.min(axis=1) <= least + 1e-12)
        block[lines, best] = least
        equal = block[tied] <= least[tied, None] + 1e-12
        rank = np.where(equal, everyone[rows[tied], None] ^ everyone, 2 * len(sizes))
        best[tied] = rank.argmin(axis=1)
        partners[start : start + step], costs[start : start + step] = best, least
    return partners, costs


def _mutual_pairs(nearest: np.ndarray, costs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    everyone = np.arange(len(nearest))
    left = np.flatnonzero((nearest[nearest] == everyone) & (everyone < nearest))
    if not len(left) and nearest[costs.argmin()] >= 0:  # the cheapest merge is always right
        left = np.array([costs.argmin()])
    return left, nearest[left]


def _by_height(merges: np.ndarray) -> np.ndarray:
    """Merges in rising order, renumbered to match."""
    n = len(merges) + 1
    children, heights = merges[:, :2].astype(int), np.zeros(2 * n - 1)
    for step, (left, right) in enumerate(children):  # rounding must not sink a parent
        heights[n + step] = max(merges[step, 2], heights[left], heights[right])
    order = np.argsort(heights[n:], kind="stable")
    number = np.arange(2 * n - 1)
    number[n + order] = n + np.arange(n - 1)
    pairs = np.sort(number[children[order]], axis=1)
    return np.column_stack([pairs, heights[n:][order], merges[order, 3]])
