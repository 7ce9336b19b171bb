"""Tests between boxes, segments and points.

Coordinates run along the first axis: a box is (left, bottom, right, top), a segment is
(x0, y0, x1, y1) and a point is (x, y). The other axes broadcast, so that `a[:, :, None]`
against `b` tests every pair. A segment of NaN meets nothing.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def grow(boxes: Array, x: float | Array, y: float | Array) -> Array:
    """The boxes with a margin on every side."""
    return np.array([boxes[0] - x, boxes[1] - y, boxes[2] + x, boxes[3] + y])


def bounds(segments: Array) -> Array:
    """The box around each segment."""
    starts, ends = segments[:2], segments[2:]
    return np.concatenate([np.minimum(starts, ends), np.maximum(starts, ends)])


def boxes_meet(a: Array, b: Array) -> Array:
    return (a[0] < b[2]) & (a[2] > b[0]) & (a[1] < b[3]) & (a[3] > b[1])


def shared_area(a: Array, b: Array) -> Array:
    width = np.minimum(a[2], b[2]) - np.maximum(a[0], b[0])
    height = np.minimum(a[3], b[3]) - np.maximum(a[1], b[1])
    return np.maximum(width, 0) * np.maximum(height, 0)


def box_distance(boxes: Array, points: Array) -> Array:
    """From a point to the nearest part of a box; zero inside it."""
    x = np.maximum(np.maximum(boxes[0] - points[0], points[0] - boxes[2]), 0)
    y = np.maximum(np.maximum(boxes[1] - points[1], points[1] - boxes[3]), 0)
    return np.sqrt(x * x + y * y)


def segment_meets_box(segments: Array, boxes: Array) -> Array:
    """True where neither x, nor y, nor the segment's normal separates the two."""
    dx, dy = segments[2] - segments[0], segments[3] - segments[1]
    width, height = boxes[2] - boxes[0], boxes[3] - boxes[1]
    x = (segments[0] + segments[2]) - (boxes[0] + boxes[2])
    y = (segments[1] + segments[3]) - (boxes[1] + boxes[3])
    run, rise = np.abs(dx), np.abs(dy)
    return (
        (np.abs(x) < width + run)
        & (np.abs(y) < height + rise)
        & (np.abs(dx * y - dy * x) <= width * rise + height * run)
    )


def segments_cross(a: Array, b: Array) -> Array:
    """True where each segment has the other's ends on opposite sides."""
    ax, ay, bx, by = a[2] - a[0], a[3] - a[1], b[2] - b[0], b[3] - b[1]
    x, y = b[0] - a[0], b[1] - a[1]
    turn, side_a, side_b = ax * by - ay * bx, x * ay - y * ax, x * by - y * bx
    return (side_a * (side_a - turn) < 0) & (side_b * (side_b - turn) < 0)


def clip_segments(segments: Array, size: Array) -> Array:
    """The part of each segment that is inside a panel; NaN if there is none."""
    slack = 1e-2  # what is on the very edge is inside
    starts = segments[:2]
    with np.errstate(divide="ignore", invalid="ignore"):
        step = segments[2:] - starts
        low, high = (-slack - starts) / step, (size[:, None] + slack - starts) / step
        enters = np.maximum(np.minimum(low, high).max(axis=0), 0)
        leaves = np.minimum(np.maximum(low, high).min(axis=0), 1)
        parts = np.concatenate([starts + enters * step, starts + leaves * step])
    return np.where((enters <= leaves) & np.isfinite(parts).all(axis=0), parts, np.nan)


def visible_tips(tips: Array, tails: Array, size: Array) -> Array:
    """Where each arrow ends or leaves the panel; NaN if none of it is inside.

    Tips and tails have a row each. A marker that is no arrow has a tail of NaN.
    """
    tails = np.where(np.isfinite(tails).all(axis=1, keepdims=True), tails, tips)
    return clip_segments(np.hstack([tails, tips]).T, size)[2:].T
