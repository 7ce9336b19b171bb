"""Which markers a layer draws, and their table."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from .._core.errors import BiplotError, listing, suggest
from .._core.frames import as_names
from .._core.table import Array
from .scene import Panel, Scene


def shown_names(panel: Panel, side: str) -> pd.Index:
    """The markers' names in the figure, where `aes(label=)` wins."""
    labels = panel.scene.labels
    if side != "rows" or labels is None:
        return panel.side(side).names
    return pd.Index(labels.iloc[panel.solution.rows.where()])


def _named(panel: Panel, side: str, names: Sequence[Hashable]) -> Array:
    return panel.side(side).names.isin(names) | shown_names(panel, side).isin(names)


def bears_any(scene: Scene, side: str, names: Sequence[Hashable]) -> bool:
    return any(_named(p, side, names).any() for p in scene.panels.values() if side in p.sides())


def check_names(scene: Scene, sides: Sequence[str], names: Any, option: str = "names=") -> None:
    """Refuse names that no marker of these sides bears, in any panel."""
    unknown = as_names(names)
    for panel in scene.panels.values():
        for side in (side for side in sides if side in panel.sides() and unknown):
            for known in (panel.side(side).names, shown_names(panel, side)):
                found = set(known[known.isin(unknown)])
                unknown = [name for name in unknown if name not in found]
    if unknown:
        known = [name for side in sides for name in shown_names(scene.first, side)[:5000]]
        raise BiplotError(
            f"{option} has {listing(unknown)}, which is not among the {' or '.join(sides[:2])} "
            f"of the fit. {suggest(unknown[0], dict.fromkeys(known))}"
        )


def narrowed(panel: Panel, side: str, among: Array, options: Mapping[str, Any]) -> Array:
    """Those of the markers `among` that pass `names`, `min_qr` and `top`, in their order."""
    markers = panel.side(side)
    if options.get("names") is not None:
        among = among[_named(panel, side, as_names(options["names"]))[among]]
    if options.get("min_qr") is not None and len(among):
        if np.isnan(markers.qr).all():
            raise panel.solution.lacks(
                f"quality of representation for {side}, so min_qr= cannot apply"
            )
        among = among[markers.qr[among] >= options["min_qr"]]
    if options.get("top") is not None:
        among = among[largest(markers.inertia[among], options["top"])]
    return among


def largest(values: Array, count: int) -> Array:
    """Positions of the largest values, in increasing order of position."""
    if len(values) <= count:
        return np.arange(len(values))
    return np.sort(np.argpartition(-np.nan_to_num(values), count)[:count])


def marker_table(panel: Panel, side: str, picked: Array) -> pd.DataFrame:
    """The picked markers with what `after_stat` offers.

    `_x` and `_y` repeat the position, because plotnine blanks `x` and `y` beyond a scale's limits.
    """
    markers = panel.side(side)
    take = slice(None) if len(picked) == len(markers.xy) else picked
    xy, passive = panel.xy(side)[take], panel.is_passive(side, picked)
    total = markers.inertia[: markers.fitted].sum()
    if side == "rows" and (whole := panel.solution.pooled) is not None:
        total = whole.inertias("rows", whole.plane).sum()
    has_shares = side in ("rows", "columns") and panel.solution.shares() is not None
    constant = np.zeros(len(xy), dtype=np.int8)
    columns = {
        "x": xy[:, 0].copy(),
        "y": xy[:, 1].copy(),
        "name": shown_names(panel, side)[take].array,
        "qr": markers.qr[take],
        "contribution": np.where(
            passive | (not has_shares), np.nan, markers.inertia[take] / (total or 1)
        ),
        "supplementary": passive,
        "marker": pd.Categorical.from_codes(constant, [side.removesuffix("s")]),
        "_side": pd.Categorical.from_codes(constant, [side]),
        "_index": picked,
        "_x": xy[:, 0],
        "_y": xy[:, 1],
    }
    return pd.DataFrame(columns, copy=False)


def positions(data: pd.DataFrame) -> Array:
    """The true positions in a marker table, as n x 2."""
    return np.column_stack([data["_x"], data["_y"]])
