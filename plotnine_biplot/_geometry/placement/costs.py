"""What the placer minds, and how much. Lengths are in points.

A cost of 1 is as bad as one more point of distance between a label and its marker.
"""

from __future__ import annotations

from .shapes import Array

EDGE = 1.5  # kept free inside the panel's border
CLEARANCE = 0.7  # kept free around markers and shafts
WORD_SPACE = 4.0  # between labels side by side, so that they do not read as one
LINE_SPACE = 0.8
GAP = 1.6  # between a marker and a label beside it
BESIDE = 4.5  # a label further from its marker than this needs a leader

# Faults. An optional label is left out instead.
ON_TEXT = 4000
ON_MARKER = 600
ON_SHAFT = 500
THROUGH_TEXT = 160
AMBIGUOUS = 130
FAULT = 130

# Blemishes.
ON_CLOUD = 42
BEHIND_TIP = 35
LEADERS_CROSS = 55
THROUGH_MARKER = 22
LEADER = 7
CROWDING = 6
ACROSS_SHAFT = 5
ON_LINE = 2.5
WALLING_IN = 2.5  # for each point too near to a spot that many leaders must leave


def leader_cost(length: Array) -> Array:
    return LEADER + length + length * length / 300
