"""What is already in a panel, in a form that is quick to test labels against."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .shapes import Array, bounds, boxes_meet

MOST_DISCS = 500
"""Points that are kept one by one. Beyond that, the crowded ones become a grid."""


class Cloud:
    """The square points of paper that a crowd of markers covers, as a summed-area table."""

    def __init__(self, discs: Array, size: Array) -> None:
        self._limits = np.ceil(size).astype(int)
        columns, rows = self._limits + 1
        x, y, radius = discs
        left, bottom, right, top = self._cells((x - radius, y - radius, x + radius, y + radius))
        # Marking only the corners of each marker paints them all with two running sums.
        corners = sum(
            sign * np.bincount(i * rows + j, minlength=columns * rows)
            for sign, i, j in [
                (1, left, bottom),
                (-1, right, bottom),
                (-1, left, top),
                (1, right, top),
            ]
        )
        covered = np.reshape(corners, (columns, rows)).cumsum(axis=0).cumsum(axis=1) > 0
        self._sums = np.pad(covered.cumsum(axis=0).cumsum(axis=1), ((1, 0), (1, 0)))

    def _cells(self, boxes: Array | tuple[Array, ...]) -> list[Array]:
        edges = np.floor(boxes[0]), np.floor(boxes[1]), np.ceil(boxes[2]), np.ceil(boxes[3])
        return [
            np.minimum(np.maximum(edge, 0), self._limits[k % 2]).astype(np.intp)
            for k, edge in enumerate(edges)
        ]

    def area_in(self, boxes: Array) -> Array:
        """How much of each box is covered."""
        left, bottom, right, top = self._cells(boxes)
        sums = self._sums
        return sums[right, top] - sums[left, top] - sums[right, bottom] + sums[left, bottom]

    def share_along(self, segments: Array) -> Array:
        """The fraction of each segment that runs over the cloud."""
        steps = np.linspace(0.15, 1, 6)[:, None, None]
        x, y = (segments[:2] + steps * (segments[2:] - segments[:2])).swapaxes(0, 1)
        return (self.area_in(np.array([x, y, x + 0.01, y + 0.01])) > 0).mean(axis=0)


@dataclass(frozen=True)
class Scene:
    """A panel's size and obstacles, with coordinates along the first axis."""

    size: Array
    discs: Array
    """Markers: x, y and radius."""
    shafts: Array
    """Segments that no label may lie on."""
    lines: Array
    """Segments that a label had better not lie on."""
    boxes: Array
    """Text that does not move."""
    cloud: Cloud | None = None

    def within(self, window: Array) -> Scene:
        """Only what reaches into a box."""
        x, y, radius = self.discs
        outlines = np.array([x - radius, y - radius, x + radius, y + radius])
        shafts, lines = (
            segments[:, boxes_meet(bounds(segments), window)] if segments.size else segments
            for segments in (self.shafts, self.lines)
        )
        discs = self.discs[:, boxes_meet(outlines, window)]
        boxes = self.boxes[:, boxes_meet(self.boxes, window)] if self.boxes.size else self.boxes
        return Scene(self.size, discs, shafts, lines, boxes, self.cloud)


def build_scene(
    size: Array | tuple[float, float],
    *,
    discs: Array | None = None,
    shafts: Array | None = None,
    lines: Array | None = None,
    boxes: Array | None = None,
) -> Scene:
    """A scene from arrays with a row for each obstacle. Rows that are not finite are ignored."""
    size = np.asarray(size, dtype=float)
    whole = Scene(size, _finite(discs, 3), _finite(shafts, 4), _finite(lines, 4), _finite(boxes, 4))
    seen = whole.within(np.array([0, 0, *size]))
    kept, cloud = seen.discs, None
    if kept.shape[1] > MOST_DISCS:
        lone = _loneliest(kept, size)
        kept, cloud = kept[:, lone], Cloud(kept[:, ~lone], size)
    # Rounding removes the traces that a change of dpi leaves in the last digits.
    parts = (np.round(part, 3) for part in (kept, seen.shafts, seen.lines, seen.boxes))
    kept, shafts, lines, boxes = parts
    return Scene(size, kept, shafts, lines, boxes, cloud)


def _finite(rows: Array | None, width: int) -> Array:
    columns = np.asarray([] if rows is None else rows, dtype=float).reshape(-1, width).T
    finite = np.isfinite(columns).all(axis=0)
    return columns if finite.all() else columns[:, finite]


def _loneliest(discs: Array, size: Array, cell: float = 12.0) -> Array:
    """Which discs have the fewest neighbours: at most `MOST_DISCS` of them."""
    i, j = ((np.clip(discs[k], 0, size[k]) / cell).astype(np.intp) for k in (0, 1))
    cells = i * (int(size[1] / cell) + 1) + j
    counts = np.bincount(cells)
    rising = np.sort(counts)
    too_many = rising[np.searchsorted(rising.cumsum(), MOST_DISCS, side="right")]
    return counts[cells] < too_many
