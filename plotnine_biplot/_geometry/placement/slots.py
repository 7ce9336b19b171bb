"""The places that one label could take, and what each costs before other labels are counted.

A cost of 1 is as bad as one more point of distance between a label and its marker.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .scene import Scene
from .shapes import (
    Array,
    box_distance,
    boxes_meet,
    grow,
    segment_distance,
    segment_meets_box,
    segments_cross,
)

EDGE = 1.5  # kept free inside the panel's border
CLEARANCE = 0.7  # kept free around markers and shafts
GAP = 1.6  # between a marker and a label beside it
BESIDE = 4.5  # a label further from its marker than this has a leader

ON_TEXT = 600.0
ON_MARKER = 220.0
ON_SHAFT = 200.0
THROUGH_TEXT = 180.0
AMBIGUOUS = 90.0
ON_CLOUD = 45.0
BEHIND_TIP = 30.0
THROUGH_MARKER = 22.0
LEADER = 7.0
ACROSS_SHAFT = 5.0
ON_LINE = 2.5


def _ring(corner_angles: Array, along: list[float], up: list[float]) -> Array:
    """Rows: the direction from the marker to the box, then its centre from there in half sizes."""
    places = [(side, 0.0, side, shift) for side in (1.0, -1.0) for shift in up]
    places += [(0.0, side, shift, side) for side in (1.0, -1.0) for shift in along]
    places += [
        (x * np.cos(angle), y * np.sin(angle), x, y)
        for x in (1.0, -1.0)
        for y in (1.0, -1.0)
        for angle in np.radians(corner_angles)
    ]
    return np.array(places).T


def _tier(*rings: tuple[float, Array]) -> Array:
    return np.hstack([np.vstack([ring, np.full(ring.shape[1], gap)]) for gap, ring in rings])


_CLOSE = _ring(np.array([20, 45, 70]), [0, 0.4, -0.4, 0.75, -0.75, 1, -1], [0, 0.5, -0.5, 1, -1])
_AWAY = _ring(np.array([15, 35, 55, 75]), [0, 0.8, -0.8], [0, 0.9, -0.9])
_REMOTE = _ring(np.arange(9, 90, 12), [0, 0.8, -0.8], [0])
TIERS = [
    _tier((GAP, _CLOSE), (3.4, _CLOSE)),
    _tier(*[(gap, _AWAY) for gap in (6.5, 9.5, 13, 17, 22)]),
    _tier(*[(gap, _REMOTE) for gap in (28, 35, 43, 52)]),
    _tier(*[(gap, _REMOTE) for gap in (62, 74, 88, 105, 125)]),
]
"""Places ever further out. A tier is looked at only if the nearer ones are not good enough."""


def distance_cost(gap: Array) -> Array:
    return gap + gap * gap / 120 + LEADER * (gap > BESIDE)


@dataclass(frozen=True)
class Target:
    """One label: its marker, its size, and how far it may go."""

    anchor: Array
    radius: float
    size: Array
    heading: Array | None
    """An arrow's direction, of length 1."""
    optional: bool
    reach: float
    """The longest leader allowed."""
    tolerance: float
    """The cost at which an optional label is better left out."""


def find_slots(target: Target, scene: Scene, tier: int) -> Array:
    """A column for each place: its box (4 rows), its leader or NaN (4 rows), and its cost.

    An optional label is offered only the places that are free of faults.
    """
    boxes = _boxes(target, scene.size, TIERS[tier])
    gap = box_distance(boxes, target.anchor) - target.radius
    corners = (
        np.minimum(boxes[:2].min(axis=1), target.anchor),
        np.maximum(boxes[2:].max(axis=1), target.anchor),
    )
    scene = scene.within(np.concatenate([corners[0] - 10, corners[1] + 10]))
    leaders = _leaders(target, boxes)
    leaders[:, gap <= BESIDE] = np.nan

    apart = box_distance(boxes[:, :, None], scene.discs)
    faults = _collisions(boxes, apart, scene) + ON_MARKER * (gap < CLEARANCE)
    cost = distance_cost(gap) + _bearing(target, boxes) + _clutter(target, boxes, apart, scene)
    doubtful = (gap <= BESIDE) & _ambiguous(target, boxes, gap, apart, scene)
    if doubtful.any():
        faults += AMBIGUOUS * doubtful
        leaders[:, doubtful] = _leaders(target, boxes[:, doubtful])
    if scene.cloud is not None:
        covered = scene.cloud.area_in(boxes) / max(target.size.prod(), 1)
        on_cloud = ON_CLOUD * (covered > 0) + 12 * covered
        cost, faults = (
            (cost, faults + on_cloud) if target.heading is None else (cost + on_cloud, faults)
        )

    slots = np.vstack([boxes, leaders, cost + faults])
    if target.optional:
        slots = slots[:, (faults == 0) & (gap <= target.reach)]
    if tier > 0 or (gap > BESIDE).any():
        slots[8] += _leader_cost(target, slots[4:8], scene)
    return slots


def _boxes(target: Target, panel: Array, tier: Array) -> Array:
    """The tier's boxes, slid inside the panel where they would stick out."""
    half = target.size[:, None] / 2
    centres = target.anchor[:, None] + tier[:2] * (tier[4] + target.radius) + tier[2:4] * half
    lowest = np.minimum(half + EDGE, panel[:, None] / 2)
    centres = np.minimum(np.maximum(centres, lowest), panel[:, None] - lowest)
    return np.concatenate([centres - half, centres + half])


def _leaders(target: Target, boxes: Array) -> Array:
    """From the marker's rim to the box's edge, aimed at the nearest letter."""
    anchor, inset = target.anchor[:, None], target.size.min() / 2
    aim = np.minimum(np.maximum(anchor, boxes[:2] + inset), boxes[2:] - inset)
    step = aim - anchor
    length = np.maximum(np.hypot(*step), 1e-9)
    outside = np.maximum(1 - (inset + 0.3) / np.maximum(np.abs(step).max(axis=0), 1e-9), 0)
    rim = np.minimum((target.radius + 0.4) / length, outside)
    return np.concatenate([anchor + step * rim, anchor + step * outside])


def _collisions(boxes: Array, apart: Array, scene: Scene) -> Array:
    """The cost of lying on markers, shafts and fixed text."""
    hits = (apart < scene.discs[2] + CLEARANCE).sum(axis=1)
    cost = ON_MARKER * (hits > 0) + 20.0 * hits
    padded = grow(boxes, CLEARANCE, CLEARANCE)[:, :, None]
    if scene.shafts.size:
        hits = segment_meets_box(scene.shafts, padded).sum(axis=1)
        cost += ON_SHAFT * (hits > 0) + 10.0 * hits
    if scene.boxes.size:
        cost += ON_TEXT * boxes_meet(padded, scene.boxes).sum(axis=1)
    return cost


def _bearing(target: Target, boxes: Array) -> Array:
    """An arrow's label belongs straight ahead; a point's squarely beside, above or below it."""
    offset = (boxes[:2] + boxes[2:]) / 2 - target.anchor[:, None]
    if target.heading is None:
        x, y = np.abs(offset) / (target.size[:, None] / 2 + target.radius + GAP)
        return (
            2.5 * np.minimum(np.minimum(x, y), 1) + 0.3 * (y > x) + 0.2 * (offset < 0).sum(axis=0)
        )
    near = np.minimum(np.maximum(target.anchor[:, None], boxes[:2]), boxes[2:])
    near -= target.anchor[:, None]
    to_centre = target.heading @ offset / np.maximum(np.hypot(*offset), 1e-9)
    to_edge = target.heading @ near / np.maximum(np.hypot(*near), 1e-9)
    return 7 * (1 - to_centre) + 7 * (1 - to_edge) + BEHIND_TIP * (to_centre <= 0)


def _clutter(target: Target, boxes: Array, apart: Array, scene: Scene) -> Array:
    """Small costs for being close to other markers, and for lying on lesser lines."""
    x, y, radius = scene.discs
    others = np.hypot(x - target.anchor[0], y - target.anchor[1]) > 0.1
    cost = np.minimum(1.6 * (np.maximum(radius + 6 - apart, 0) @ others), 16)
    if scene.lines.size:
        cost += ON_LINE * segment_meets_box(scene.lines, boxes[:, :, None]).any(axis=1)
    return cost


def _ambiguous(target: Target, boxes: Array, gap: Array, apart: Array, scene: Scene) -> Array:
    """Where a label without a leader could be taken for another marker's or another arrow's."""
    if not (gap <= BESIDE).any():
        return np.zeros(len(gap), dtype=bool)
    x, y, radius = scene.discs
    # No place is much nearer to one of two markers that almost coincide.
    margin = np.minimum(0.5 * np.hypot(x - target.anchor[0], y - target.anchor[1]) - 0.01, 2.0)
    margin += np.maximum(radius - target.radius, 0) * (margin > 0)
    doubt = (apart < (gap + target.radius)[:, None] + margin).any(axis=1)
    if target.heading is not None:
        reach = gap + target.radius + 0.5
        rivals = _other_shafts(target.anchor, target.heading, scene.shafts)
        doubt |= segment_meets_box(rivals, grow(boxes, reach, reach)[:, :, None]).any(axis=1)
    elif scene.cloud is not None:
        doubt |= scene.cloud.area_in(grow(boxes, gap + 1, gap + 1)) > 0
    return doubt


def _other_shafts(tip: Array, heading: Array, shafts: Array) -> Array:
    """The segments that are neither part of a head nor the shaft that ends at this tip."""
    x, y = shafts[::2] - tip[0], shafts[1::2] - tip[1]
    in_line = (np.abs(x * heading[1] - y * heading[0]) < 0.3).all(axis=0)
    own = in_line & (x * heading[0] + y * heading[1] < 0.3).all(axis=0)
    return shafts[:, ~own & (np.hypot(x[1] - x[0], y[1] - y[0]) > 12)]


def _leader_cost(target: Target, leaders: Array, scene: Scene) -> Array:
    """The cost of what each leader runs over."""
    cost = np.zeros(leaders.shape[1])
    led = ~np.isnan(leaders[0])
    lines = leaders[:, led, None]
    x, y, radius = scene.discs
    # Markers that overlap the label's own cannot be avoided.
    others = scene.discs[
        :, np.hypot(x - target.anchor[0], y - target.anchor[1]) > target.radius + 0.1
    ]
    passes = segment_distance(lines, others) - others[2]
    total = THROUGH_MARKER * np.minimum(np.maximum(1.2 - passes, 0) / 1.2, 1).sum(axis=1)
    if scene.shafts.size:
        total += ACROSS_SHAFT * np.minimum(segments_cross(lines, scene.shafts).sum(axis=1), 4)
    if scene.boxes.size:
        total += THROUGH_TEXT * segment_meets_box(lines, scene.boxes).sum(axis=1)
    if scene.cloud is not None:
        length = np.hypot(*(lines[2:, :, 0] - lines[:2, :, 0]))
        weight = 4.0 if target.heading is None else 0.5
        total += weight * length * scene.cloud.share_along(lines[:, :, 0])
    cost[led] = total
    return cost
