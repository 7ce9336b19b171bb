"""What is drawn round the circles once the theme is applied: trees and fitted labels."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ..._crossmap.trees import branches
from .room import Side

if TYPE_CHECKING:
    from matplotlib.axes import Axes

TREE = "dendrogram"


@dataclass(frozen=True)
class Tree:
    linkage: np.ndarray
    leaves: np.ndarray
    """Their positions along the axis."""
    along: str
    """The axis, `"x"` or `"y"`, on which the leaves lie."""
    share: float
    """Of the panel's depth."""
    at_start: bool = False
    """On the left or below, rather than on the right or on top."""


def draw_trees(ax: Axes, trees: list[Tree], ink: str) -> None:
    """Widen the view to make room for the trees, and keep all else within the old view."""
    from matplotlib.collections import LineCollection
    from matplotlib.transforms import Bbox, TransformedBbox

    if any(collection.get_gid() == TREE for collection in ax.collections):
        return
    trees = [tree for tree in trees if _is_drawable(ax, tree)]
    inner = np.array([[0.0, 0.0], [1.0, 1.0]])
    marks = [*ax.collections, *ax.lines, *ax.patches]
    for tree in trees:
        depth_axis = int(tree.along == "x")
        get, put = (ax.get_ylim, ax.set_ylim) if depth_axis else (ax.get_xlim, ax.set_xlim)
        low, high = get()
        extra = (high - low) * tree.share / (1 - tree.share)
        put(*((low - extra, high) if tree.at_start else (low, high + extra)))
        edge = tree.share if tree.at_start else 1 - tree.share
        inner[int(not tree.at_start), depth_axis] = edge

        lines = branches(tree.linkage, tree.leaves)
        lines[..., 1] = edge + lines[..., 1] * tree.share * (-0.88 if tree.at_start else 0.88)
        collection = LineCollection(
            list(lines if depth_axis else lines[..., ::-1]),
            transform=ax.get_xaxis_transform() if depth_axis else ax.get_yaxis_transform(),
            colors=ink,
            linewidths=0.6,
            zorder=2,
            gid=TREE,
        )
        ax.add_collection(collection, autolim=False)

    box = TransformedBbox(Bbox(inner), ax.transAxes)
    ticks = [t for a in (ax.xaxis, ax.yaxis) for t in (*a.get_major_ticks(), *a.get_minor_ticks())]
    for artist in [*marks, *(tick.gridline for tick in ticks)] if trees else []:
        if artist.get_clip_on():
            artist.set_clip_box(box)


def _is_drawable(ax: Axes, tree: Tree) -> bool:
    """Not if the user's scale or zoom has dropped or reordered the leaves."""
    low, high = sorted(ax.get_xlim() if tree.along == "x" else ax.get_ylim())
    steps = np.diff(tree.leaves)
    in_view = bool(((tree.leaves >= low) & (tree.leaves <= high)).all())
    return len(tree.linkage) > 0 and in_view and bool((steps > 0).all() or (steps < 0).all())


def fit_tick_labels(ax: Axes, along: str, side: Side, own: dict[str, Any]) -> None:
    """Turn and size the names on one axis, but for what the user's theme says (`own`)."""
    from .tick_fitter import TickFitter

    axis = ax.xaxis if along == "x" else ax.yaxis
    axis.set_ticks([], minor=True)
    texts = [text for tick in axis.get_major_ticks() for text in (tick.label1, tick.label2)]
    for text in texts:
        text.set(parse_math=False, usetex=False)
        if "size" not in own:
            text.set_fontsize(side.type_size)
        if not side.upright and not own.get("rotation"):
            text.set(rotation=own.get("rotation", 90), multialignment="right")
    if "size" not in own and (along == "y" or not side.upright):
        ax.add_artist(TickFitter(axis, side.type_size))
