"""Panel limits that leave room for labels and use the paper well."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .._core.table import Array

_EXPANSION = 1.1  # what plotnine adds to the limits
_LETTER = 0.66  # a bold letter's width, in units of its size


@dataclass(frozen=True)
class Room:
    """A panel on paper. Lengths are in points."""

    size: Array
    margin: float
    headroom: float
    equal: bool
    aspect: float | None = None


def roomy(box: Array, texts: Sequence[tuple[Array, str, float]], room: Room) -> Array:
    """The box (lower and upper corner) grown to hold a text beyond each of these points."""
    spans = np.ptp(box, axis=0)
    spans = np.where(spans > 0, spans, spans.max() or 1)
    margin = np.minimum(room.margin, 0.06 * room.size)
    grown = box.mean(axis=0) + np.outer([-0.5, 0.5], spans)
    for _ in range(5):  # more room makes the scale smaller, which takes more room
        unit = np.ptp(grown, axis=0) / room.size
        unit = np.full(2, unit.max()) if room.equal else unit
        corners = [box[0] - margin * unit, box[1] + (margin + np.array([0, room.headroom])) * unit]
        for xy, words, size in texts:
            half = np.array([min(_LETTER * size * len(words), 0.3 * room.size[0]), 1.2 * size]) / 2
            outward = xy / unit / (np.hypot(*(xy / unit)) or 1)
            centre = xy + (np.clip(1.5 * outward, -1, 1) * half + 4 * outward) * unit
            corners += [centre - (half + 3) * unit, centre + (half + 3) * unit]
        grown = np.array([np.nanmin(corners, axis=0), np.nanmax(corners, axis=0)])
    if room.equal:
        grown = _shaped(grown, room)
    inner = _scaled(grown, 1 / _EXPANSION)
    return (
        inner
        if room.aspect
        else np.array([np.minimum(inner[0], box[0]), np.maximum(inner[1], box[1])])
    )


def _shaped(box: Array, room: Room) -> Array:
    """Grown along its short side towards the shape of the paper."""
    spans = np.ptp(box, axis=0)
    shape = room.size if room.aspect is None else np.array([1, room.aspect])
    filling = shape * (spans / shape).max()
    if room.aspect is None:
        filling = np.minimum(filling, np.maximum(1.4 * spans, 0.6 * filling))
    return _scaled(box, filling / spans)


def _scaled(box: Array, factor: Array | float) -> Array:
    centre = box.mean(axis=-2, keepdims=True)
    return centre + (box - centre) * factor


def equal_spans(boxes: Array, scales: Array, size: Array) -> Array:
    """Boxes of panels with free scales, grown so that equal units fill panels of one shape.

    `scales` numbers each panel's x and y scale. Panels that share a scale share their units.
    """
    boxes = boxes.copy()
    for axis in (0, 1):
        for scale in np.unique(scales[:, axis]):
            sharing = scales[:, axis] == scale
            boxes[sharing, :, axis] = boxes[sharing, 0, axis].min(), boxes[sharing, 1, axis].max()
    spans = np.ptp(boxes, axis=1)
    units = (spans / size).max(axis=1, keepdims=True)
    if any(len(np.unique(scales[:, axis])) < len(boxes) for axis in (0, 1)):
        units = np.full_like(units, units.max())
    return _scaled(boxes, (units * size / spans)[:, None, :])
