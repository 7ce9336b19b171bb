"""Where labels go: arrays in, arrays out, all in points from the panel's lower left corner."""

from .scene import Scene, build_scene
from .shapes import visible_tips
from .solver import Placement, Requests, emptiest_corner, place_labels, worth_trying

__all__ = [
    "Placement",
    "Requests",
    "Scene",
    "build_scene",
    "emptiest_corner",
    "place_labels",
    "visible_tips",
    "worth_trying",
]
