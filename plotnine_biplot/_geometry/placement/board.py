"""Labels in their places, and the moves that improve them.

The total cost is the sum of each label's own cost and a cost for each pair that clash. Every
move lowers it, and nothing is random.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from .scene import Scene
from .shapes import Array, bounds, boxes_meet, grow, segment_meets_box, segments_cross, shared_area
from .slots import ON_TEXT, THROUGH_TEXT, TIERS, Target, distance_cost, find_slots

WORD_SPACE = 4.0  # between labels side by side, so that they do not read as one
LINE_SPACE = 0.8
LEADERS_CROSS = 45.0
LEFT_OUT = 140.0  # less than any collision
_FLOORS = [0.0] + [float(distance_cost(tier[4].min())) for tier in TIERS[1:]]


class Choice(NamedTuple):
    slot: Array
    clashes: Array
    """The cost of the clash with each other label."""
    cost: float


class Board:
    """The slot that each label has now; NaN for one that is not placed."""

    def __init__(self, targets: Sequence[Target], scene: Scene) -> None:
        self.targets, self.scene = targets, scene
        count = len(targets)
        self.slots = np.full((9, count), np.nan)
        self._clashes = np.zeros((count, count))
        self._options = [np.empty((9, 0))] * count
        self._tiers = [0] * count
        self.searches = 0

    def is_placed(self, i: int) -> bool:
        return not np.isnan(self.slots[8, i])

    def cost(self, i: int) -> float:
        return float(self.slots[8, i] + self._clashes[i].sum()) if self.is_placed(i) else LEFT_OUT

    def regret(self, i: int) -> float:
        """How much better off a label would be if it had the panel to itself."""
        return self.cost(i) - self._options[i][8, 0] if self._options[i].size else 0.0

    def settle(self, i: int) -> bool:
        """Move a label to its best free place. True if that is better than where it was."""
        was_placed = self.is_placed(i)
        choice = self._best(i, self.cost(i) - 0.01 if was_placed else self._limit(i))
        if choice is not None:
            self._put(i, choice)
        return choice is not None

    def displace(self, i: int, attempts: int) -> bool:
        """Take a place from one or two other labels, if all are better off once those have moved."""
        for slot, others in self._takeovers(i, attempts):
            moved = [i, *others]
            before = self.slots[:, moved], self._clashes[moved]
            allowance = sum(self._lift(j) for j in moved) - 0.01
            if self._refill(i, slot, others, allowance):
                return True
            self.slots[:, moved], self._clashes[moved] = before
            self._clashes[:, moved] = before[1].T
        return False

    def _refill(self, i: int, slot: Array, others: list[int], allowance: float) -> bool:
        """Put a label in a slot and the others wherever is best, within a total cost."""
        self._put(i, Choice(slot, np.zeros(len(self.targets)), slot[8]))
        allowance -= slot[8] + sum(self._options[j][8, 0] for j in others)
        for j in others:
            allowance += self._options[j][8, 0]
            choice = self._best(j, min(allowance, self._limit(j)))
            if choice is not None:
                self._put(j, choice)
                allowance -= choice.cost
            elif self.targets[j].optional and not self.targets[i].optional:
                allowance -= LEFT_OUT
            else:
                return False
        return allowance > 0

    def _takeovers(self, i: int, most: int) -> Iterator[tuple[Array, list[int]]]:
        """Better slots that few labels are in the way of, with those labels."""
        options = self._options[i]
        options = options[:, : min(np.searchsorted(options[8], self.cost(i) - 1), 160)]
        if not options.size:
            return
        near = self._neighbours(i, options)
        blocked = self._clash(options, self.slots[:, near]) > 0
        counts = blocked.sum(axis=1)
        usable = np.flatnonzero((counts > 0) & (counts <= 2))
        seen: set[bytes] = set()
        for k in usable[np.argsort(options[8, usable] + 12 * counts[usable], kind="stable")]:
            if blocked[k].tobytes() not in seen:
                seen.add(blocked[k].tobytes())
                yield options[:, k], near[blocked[k]].tolist()
                if len(seen) == most:
                    return

    def _limit(self, i: int) -> float:
        target = self.targets[i]
        return min(LEFT_OUT, target.tolerance) if target.optional else np.inf

    def _lift(self, i: int) -> float:
        cost = self.cost(i)
        self.slots[:, i] = np.nan
        self._clashes[i] = self._clashes[:, i] = 0
        return cost

    def _put(self, i: int, choice: Choice) -> None:
        self.slots[:, i] = choice.slot
        self._clashes[i] = self._clashes[:, i] = choice.clashes

    def _best(self, i: int, limit: float) -> Choice | None:
        """The cheapest place under a limit, looking no further out than could pay."""
        best = self._search(i, self._options[i], limit)
        while (tier := self._tiers[i]) < len(TIERS):
            limit = best.cost if best else limit
            if _FLOORS[tier] >= limit or TIERS[tier][4, 0] > self.targets[i].reach:
                break
            fresh = find_slots(self.targets[i], self.scene, tier)
            fresh = fresh[:, np.argsort(fresh[8], kind="stable")]
            options = np.hstack([self._options[i], fresh])
            self._options[i] = options[:, np.argsort(options[8], kind="stable")]
            self._tiers[i] += 1
            best = self._search(i, fresh, limit) or best
        return best

    def _search(self, i: int, options: Array, limit: float, batch: int = 32) -> Choice | None:
        """The cheapest of some sorted options. Leaders are tested last, and for few of them."""
        options = options[:, : np.searchsorted(options[8], limit)]
        if not options.size:
            return None
        self.searches += 1
        near = self._neighbours(i, options)
        others = self.slots[:, near]
        spaced = grow(others, WORD_SPACE, LINE_SPACE)
        floor = options[8] + ON_TEXT * boxes_meet(options[:4, :, None], spaced).sum(axis=1)
        order, best = np.argsort(floor, kind="stable"), None
        for start in range(0, len(order), batch):
            if floor[order[start]] >= limit:
                break
            some = options[:, order[start : start + batch]]
            clashes = self._clash(some, others)
            costs = some[8] + clashes.sum(axis=1)
            if self.targets[i].optional:
                costs[clashes.any(axis=1)] = np.inf
            k = costs.argmin()
            if costs[k] < limit:
                limit = float(costs[k])
                best = Choice(some[:, k], np.zeros(len(self.targets)), limit)
                best.clashes[near] = clashes[k]
        return best

    def _neighbours(self, i: int, options: Array) -> Array:
        """The other labels whose box or leader comes near any of these options."""
        anchor = self.targets[i].anchor
        low = np.minimum(options[:2].min(axis=1), anchor) - WORD_SPACE
        high = np.maximum(options[2:4].max(axis=1), anchor) + WORD_SPACE
        window = np.concatenate([low, high])
        near = boxes_meet(self.slots, window) | boxes_meet(bounds(self.slots[4:8]), window)
        near[i] = False
        return np.flatnonzero(near)

    @staticmethod
    def _clash(options: Array, others: Array) -> Array:
        """The cost of each option (rows) against each other label (columns)."""
        boxes, leaders = options[:4, :, None], options[4:8, :, None]
        area = shared_area(boxes, grow(others, WORD_SPACE, LINE_SPACE))
        cost = ON_TEXT * (area > 0) + 3 * area
        any_leader = not np.isnan(options[4]).all()
        if any_leader:
            cost += THROUGH_TEXT * segment_meets_box(leaders, grow(others, 0.6, 0.6))
        if not np.isnan(others[4]).all():
            cost += THROUGH_TEXT * segment_meets_box(others[4:8], grow(boxes, 0.6, 0.6))
            if any_leader:
                cost += LEADERS_CROSS * segments_cross(leaders, others[4:8])
        return cost
