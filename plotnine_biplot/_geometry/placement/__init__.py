"""Where labels go: arrays in, arrays out, all in points from the panel's lower left corner."""

from .corner import emptiest_corner
from .scene import Scene, build_scene
from .shapes import visible_tips
from .solver import Placement, has_room, place_labels, worth_trying
from .targets import Requests

__all__ = [
    "Placement",
    "Requests",
    "Scene",
    "build_scene",
    "emptiest_corner",
    "has_room",
    "place_labels",
    "visible_tips",
    "worth_trying",
]
