"""A cloud of very many points as pixels."""

from __future__ import annotations

import numpy as np

from .._core.table import Array

_GRID, _MOST_LONELY = 96, 1_500
_FAINTEST = 0.36


def bounds(xy: Array) -> Array:
    """The lower and the upper corner of the finite points."""
    ends = [(np.fmin.reduce(c, initial=np.inf), np.fmax.reduce(c, initial=-np.inf)) for c in xy.T]
    return np.nan_to_num(np.array(ends).T, posinf=0, neginf=0)


def _cells(xy: Array, low: Array, high: Array, shape: tuple[int, int]) -> Array:
    """Each point's cell in a grid with a border, which takes the points that lie outside."""
    cells = np.zeros(len(xy), dtype=np.intp)
    for axis, stride in ((0, 1), (1, shape[0] + 2)):
        scaled = (xy[:, axis] - low[axis]) * (shape[axis] / ((high[axis] - low[axis]) or 1)) + 1
        cells += np.clip(scaled, 0, shape[axis] + 1, out=scaled).astype(np.intp) * stride
    return cells


def _spread(grid: Array) -> Array:
    """Each inner cell plus its eight neighbours."""
    rows = grid[:-2] + grid[1:-1] + grid[2:]
    return rows[:, :-2] + rows[:, 1:-1] + rows[:, 2:]


def lonely(xy: Array) -> Array:
    """Which points have so few neighbours that they are better drawn one by one."""
    low, high = bounds(xy)
    cells = _cells(xy, low, high, (_GRID, _GRID))
    counts = np.bincount(cells, minlength=(_GRID + 2) ** 2).reshape(_GRID + 2, -1)
    near = _spread(np.pad(counts, 1)).ravel()
    for most in (5, 3, 1):
        if counts.ravel()[near <= most].sum() <= _MOST_LONELY:
            break
    return (near <= most)[cells]


def shade(
    xy: Array, styles: Array, palette: Array, extent: tuple[float, ...], shape: tuple[int, int]
) -> Array:
    """An RGBA image in which every point shows, and opacity grows with the points' number.

    A pixel has the mean colour of its points, in which those of rarer styles count for more,
    so that a small group stays visible within a large one.
    """
    cells = _cells(xy, np.array(extent[::2]), np.array(extent[1::2]), shape)

    def total(weights: Array | None) -> Array:
        sums = np.bincount(cells, weights, minlength=(shape[0] + 2) * (shape[1] + 2))
        grid = sums.astype(np.float32).reshape(shape[1] + 2, -1)
        grid[[0, -1]] = grid[:, [0, -1]] = 0
        return _spread(grid)

    counts = total(None)
    there = counts > 0
    image = np.zeros((*counts.shape, 4), dtype=np.uint8)
    if not there.any():
        return image
    rgba = np.tile(palette[0], (int(there.sum()), 1))
    if len(palette) > 1:
        weight = np.bincount(styles, minlength=len(palette)).clip(1) ** -0.5
        mass = total(weight[styles])[there]
        for channel in np.flatnonzero(np.ptp(palette, axis=0) > 0):
            rgba[:, channel] = total((weight * palette[:, channel])[styles])[there] / mass
    level = np.sqrt(counts[there]) - 1
    level = np.minimum(
        level / max(float(np.quantile(level[:: len(level) // 20_000 + 1], 0.995)), 1), 1
    )
    rgba[:, 3] *= _FAINTEST + (1 - _FAINTEST) * level
    image[there] = np.round(255 * rgba.clip(0, 1))
    return image
