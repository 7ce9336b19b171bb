"""Choose which labels to show, and place them."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from .board import Board
from .scene import Scene
from .shapes import Array, box_distance, boxes_meet, grow, segment_meets_box
from .slots import Target, distance_cost

TIP_RADIUS = 0.8  # for a marker that the scene has no disc for


@dataclass(frozen=True)
class Requests:
    """The labels wanted, a row for each. Anchors lie inside the panel."""

    anchors: Array
    sizes: Array
    tails: Array
    """Where an arrow starts; NaN for a point."""
    priorities: Array
    optional: Array


@dataclass(frozen=True)
class Placement:
    """Where the labels went, a row for each."""

    boxes: Array
    """Left, bottom, right and top; NaN for a label that was left out."""
    leaders: Array
    """From the marker to the label; NaN where there is none."""
    on_cloud: Array
    """Whether the label had to lie over a crowd of points."""

    @property
    def shown(self) -> Array:
        return ~np.isnan(self.boxes[:, 0])


def worth_trying(priorities: Array, optional: Array, panel: Array) -> Array:
    """Which labels have a chance in a panel of this size. The others need not be measured."""
    most = max(int(panel.prod() / 400), 12)
    ranked = np.lexsort((-priorities, ~optional))[: optional.sum()]
    chosen = np.ones(len(optional), dtype=bool)
    chosen[ranked[most:]] = False
    return chosen


def place_labels(requests: Requests, scene: Scene) -> Placement:
    """Place every label that is required, and the optional ones that have a clean place."""
    targets = _targets(requests, scene)
    board = Board(targets, _with_anchors(scene, targets))
    order = np.lexsort((-_crowding(requests.anchors), -requests.priorities)).tolist()
    required = [i for i in order if not targets[i].optional]
    for i in required:
        board.settle(i)
    _improve(board, required)

    areas = requests.sizes.prod(axis=1)
    room = _ink_allowed(scene.size) - areas[required].sum() / 2
    tried = []
    for i in order:
        if targets[i].optional and (targets[i].size < scene.size).all():
            if areas[i] > room:
                break
            tried.append(i)
            if board.settle(i) or board.displace(i, attempts=2):
                room -= areas[i]
    if tried:
        roomy = areas[tried].sum() <= _ink_allowed(scene.size)
        _improve(board, required + [i for i in tried if roomy or board.is_placed(i)])
    return Placement(board.slots[:4].T, board.slots[4:8].T, _on_cloud(board.slots[:4], scene))


def _improve(board: Board, labels: list[int]) -> None:
    """Mend the worst placed labels first, until nothing helps or the effort allowed is spent."""
    limit = board.searches + 150 + 3 * len(labels)
    for _ in range(6):
        changed = False
        for i in sorted(labels, key=board.regret, reverse=True):
            if board.searches > limit:
                return
            if board.regret(i) > 0.5:
                changed |= board.settle(i)
            if (regret := board.regret(i)) > 6:
                changed |= board.displace(i, attempts=6 if regret > 40 else 2)
        if not changed:
            return


def _ink_allowed(panel: Array) -> float:
    """The area that optional labels may take: a smaller share of a smaller panel."""
    area = float(panel.prod())
    return area * float(np.interp(np.sqrt(area), [80, 240], [0.12, 0.26]))


def _targets(requests: Requests, scene: Scene) -> list[Target]:
    anchors, sizes = np.round(requests.anchors, 3), np.round(requests.sizes, 3)
    steps = anchors - np.round(requests.tails, 3)
    lengths = np.hypot(*steps.T)
    # Where all labels have room, a longer leader is better than a missing name.
    side = np.sqrt(scene.size.prod())
    roomy = sizes.prod(axis=1).sum() <= _ink_allowed(scene.size) and len(anchors) <= 60
    reach = float(np.clip(side * (0.22 if roomy else 0.08), 10, 60 if roomy else 23))
    tolerance = float(distance_cost(np.array(reach))) + (60 if roomy else 12)
    targets = []
    for i, optional in enumerate(requests.optional.tolist()):
        heading = steps[i] / lengths[i] if lengths[i] > 0.01 else None
        radius = TIP_RADIUS if heading is not None else _radius(anchors[i], scene)
        limits = (reach, tolerance + 60 * (heading is not None)) if optional else (np.inf, np.inf)
        targets.append(Target(anchors[i], radius, sizes[i], heading, optional, *limits))
    return targets


def _radius(anchor: Array, scene: Scene) -> float:
    x, y, radius = scene.discs
    own = radius[np.abs(x - anchor[0]) + np.abs(y - anchor[1]) < 0.1]
    if own.size:
        return float(own.max())
    return TIP_RADIUS if scene.cloud is None else 2.0


def _with_anchors(scene: Scene, targets: list[Target]) -> Scene:
    """The scene with a disc at each labelled tip, and at each labelled point that has none."""
    marks = np.array([(*t.anchor, t.radius) for t in targets]).reshape(-1, 3).T
    known = np.abs(marks[:2, :, None] - scene.discs[:2, None]).sum(axis=0) < 0.1
    return replace(scene, discs=np.hstack([scene.discs, marks[:, ~known.any(axis=1)]]))


def _crowding(anchors: Array) -> Array:
    """How many other labels want to be near each one."""
    x, y = np.round(anchors, 3).T
    return ((np.abs(x[:, None] - x) < 40) & (np.abs(y[:, None] - y) < 20)).sum(axis=1)


def _on_cloud(boxes: Array, scene: Scene) -> Array:
    covered = (box_distance(boxes[:, :, None], scene.discs) < scene.discs[2]).sum(axis=1) >= 2
    if scene.cloud is not None:
        covered |= scene.cloud.area_in(np.nan_to_num(boxes)) > 12
    return covered


def emptiest_corner(size: Array, scene: Scene, anchors: Array, inset: float = 3.0) -> Array:
    """The box of this size, in a corner of the panel, that is least in the way."""
    low, high = np.full(2, inset), scene.size - size - inset
    starts = np.array([[high[0], low[0], high[0], low[0]], [low[1], low[1], high[1], high[1]]])
    boxes = np.concatenate([starts, starts + size[:, None]])
    pairs = grow(boxes, 1, 1)[:, :, None]
    cost = (
        1000.0 * boxes_meet(pairs, scene.boxes).sum(axis=1)
        + 30 * (box_distance(pairs, scene.discs) < scene.discs[2]).sum(axis=1)
        + 30 * segment_meets_box(scene.shafts, pairs).sum(axis=1)
        + segment_meets_box(scene.lines, pairs).any(axis=1)
        + np.maximum(1 - box_distance(pairs, anchors.T) / 30, 0).sum(axis=1)
    )
    if scene.cloud is not None:
        cost += 3 * scene.cloud.area_in(boxes)
    return boxes[:, np.round(cost, 2).argmin()]
