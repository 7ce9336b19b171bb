"""`geom_biplot_links`."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .._core.errors import BiplotError
from .._core.frames import as_names
from .._core.table import Array
from .canvas import Canvas, line_style
from .geom import PARAMS, BiplotGeom, shapes
from .picking import check_names, largest, positions
from .scene import Panel

if TYPE_CHECKING:
    from .layer import BiplotLayer

MOST_LINKS, FEW_LINKS, MOST_ENDS = 28, 10, 2_000


class geom_biplot_links(BiplotGeom):
    """Lines between the markers of columns. In a log-ratio biplot, each is the ratio of its ends.

    By default every two columns are linked; of more than 28 links the 10 longest are drawn unless
    you pick, and the caption says so. `after_stat` offers `name` ("a/b"), `length` (not
    stretched) and, for `LRA`, the log-ratio's `qr`.

    Parameters
    ----------
    pairs : sequence of pairs of names, optional
        The links to draw, such as `[("Ca", "Mg"), ("N", "P")]`.
    names, top, min_qr
        The columns to link.
    **kwargs
        `color`, `size`, `linetype` and `alpha`; with no `stat_biplot` in the plot, its options.
    """

    DEFAULT_PARAMS = {**PARAMS, "pairs": None}
    side = "columns"
    backdrop = True

    def check(self) -> None:
        if self.params["pairs"] is not None:
            self.params["pairs"] = _as_pairs(self.params["pairs"])

    def defaults(self, layer: BiplotLayer) -> Mapping[str, Any]:
        return {"color": layer.scene.look.ink("links"), "alpha": 0.7}

    def candidates(self, layer: BiplotLayer, panel: Panel, side: str) -> Array:
        return np.flatnonzero(panel.side(side).marks != "none")

    def read(self, markers: pd.DataFrame, panel: Panel, layer: BiplotLayer) -> pd.DataFrame:
        side, xy, names = markers["_side"].iloc[0], positions(markers), list(markers["name"])
        if (pairs := self.params["pairs"]) is None:
            i, j = _all_links(xy, panel, layer)
        else:
            check_names(panel.scene, [side], [name for pair in pairs for name in pair], "pairs=")
            # A panel may have left a column out.
            found = [[names.index(n) for n in pair] for pair in pairs if set(pair) <= set(names)]
            i, j = np.array(found, dtype=int).reshape(-1, 2).T
        ends = [(names[a], names[b]) for a, b in zip(i, j, strict=True)]
        return shapes(markers.iloc[i], np.stack([xy[i], xy[j]], axis=1)).assign(
            name=[f"{a}/{b}" for a, b in ends],
            length=np.linalg.norm(xy[i] - xy[j], axis=1) / panel.scene.stretch(side),
            qr=_quality(panel, ends),
            contribution=np.nan,
        )

    def paint(self, data: pd.DataFrame, canvas: Canvas, layer: BiplotLayer) -> None:
        canvas.lines(list(data["_shape"]), gid="biplot-links", **line_style(data))


def _as_pairs(value: Any) -> list[list[Hashable]]:
    items = [as_names(item) for item in as_names(value)]
    if len(items) == 2 and all(len(item) == 1 for item in items):
        items = [items[0] + items[1]]
    if not items or any(len(pair) != 2 or pair[0] == pair[1] for pair in items):
        raise BiplotError(
            f"pairs={value!r} must be pairs of two different columns, such as [('a', 'b')]."
        )
    return items


def _all_links(xy: Array, panel: Panel, layer: BiplotLayer) -> tuple[Array, Array]:
    if len(xy) > MOST_ENDS:
        raise BiplotError(f"{len(xy):,} markers have too many links. Pick with pairs= or top=.")
    i, j = np.triu_indices(len(xy), 1)
    chosen = any(layer.options.get(name) is not None for name in ("top", "names", "min_qr"))
    if chosen or len(i) <= MOST_LINKS:
        return i, j
    panel.scene.remark(f"the {FEW_LINKS} longest of {len(i):,} links shown")
    longest = largest(np.linalg.norm(xy[i] - xy[j], axis=1), FEW_LINKS)
    return i[longest], j[longest]


def _quality(panel: Panel, ends: Sequence[tuple[Hashable, Hashable]]) -> Array:
    """Each link's QR, where the method lists it."""
    known = {}
    if (links := panel.solution.decomposition.tables.get("links")) is not None:
        known = {frozenset(row[:2]): row[2] for row in links[["first", "second", "qr"]].to_numpy()}
    return np.array([known.get(frozenset(pair), np.nan) for pair in ends], dtype=float)
