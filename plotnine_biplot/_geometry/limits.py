"""Panel limits that leave room for labels and use the paper well."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .._core.table import Array
from .density import bounds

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


class Caption(NamedTuple):
    """Text beside a point, on the side away from the origin."""

    xy: Array
    words: str
    size: float
    needed: bool = True  # otherwise it gets room only where paper is to spare


def roomy(box: Array, captions: Sequence[Caption], room: Room) -> Array:
    """The box (lower and upper corner) grown to hold the captions."""
    spans = np.ptp(box, axis=0)
    spans = np.where(spans > 0, spans, spans.max() or 1)
    margin = np.minimum(room.margin, 0.06 * room.size)
    margins = np.array([-margin, margin + np.array([0, room.headroom])])
    needed = [caption for caption in captions if caption.needed]
    grown = box.mean(axis=0) + np.outer([-0.5, 0.5], spans)
    for _ in range(5):  # more room makes the scale smaller, which takes more room
        unit = np.ptp(grown, axis=0) / room.size
        unit = np.full(2, unit.max()) if room.equal else unit
        grown = _holding(box + margins * unit, needed, unit, room)
    if room.equal:
        grown = _shaped(grown, _holding(grown, captions, unit, room), room)
    inner = _scaled(grown, 1 / _EXPANSION)
    return inner if room.aspect else bounds(np.vstack([inner, box]))


def _holding(box: Array, captions: Sequence[Caption], unit: Array, room: Room) -> Array:
    if not captions:
        return box
    xy = np.array([caption.xy for caption in captions]) / unit
    sizes = np.array([(_LETTER * c.size * len(c.words), 1.2 * c.size) for c in captions])
    half = np.minimum(sizes, 0.3 * room.size[0]) / 2
    outward = xy / np.linalg.norm(xy, axis=1, keepdims=True).clip(1e-300)
    centres = xy + np.clip(1.5 * outward, -1, 1) * half + 4 * outward
    return bounds(np.vstack([box, (centres - half - 3) * unit, (centres + half + 3) * unit]))


def _shaped(box: Array, wish: Array, room: Room) -> Array:
    """Grown along its short side towards the shape of the paper, first where `wish` is larger."""
    spans = np.ptp(box, axis=0)
    shape = room.size if room.aspect is None else np.array([1, room.aspect])
    filling = shape * (spans / shape).max()
    if room.aspect is None:
        enough = np.max([1.3 * spans, 0.6 * filling, np.ptp(wish, axis=0)], axis=0)
        filling = np.minimum(filling, enough)
    spare, wanted = filling - spans, np.abs(wish - box)
    wanted = wanted * np.minimum(1, spare / wanted.sum(axis=0).clip(1e-300))
    return box + np.array([[-1], [1]]) * (wanted + (spare - wanted.sum(axis=0)) / 2)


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
