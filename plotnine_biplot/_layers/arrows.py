"""`geom_biplot_arrows`."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .._core.errors import BiplotError, listing, warn
from .._core.table import Array
from .._geometry.stretch import telling
from .canvas import Canvas, line_style
from .geom import LINE_AES, PARAMS, BiplotGeom
from .gids import ARROWS
from .picking import positions
from .scene import Panel
from .settings import is_positive

if TYPE_CHECKING:
    from .layer import BiplotLayer

MOST_ARROWS, FEW_ARROWS = 60, 20


class geom_biplot_arrows(BiplotGeom):
    """The columns as arrows from the origin. Beside `stat_biplot` it replaces the default ones.

    Supplementary columns are dashed. Of more than 60 arrows, the 20 most telling are drawn
    unless you pick, and the caption says so. The plot's mappings do not reach the arrows; the
    layer's own see `name`, `qr`, `contribution` and the columns of its `data`.

    Parameters
    ----------
    data : data frame, optional
        Facts about the variables, such as their group, with one row for each.
    markers : str
        "columns", "rows", or a table of the fit such as "constraints".
    top, min_qr, names
        Draw only the `top` markers that contribute most to the plane, those with at least this
        QR, or those named.
    head : float
        The length of the heads in points; 0 for none.
    **kwargs
        `color`, `size`, `linetype` and `alpha`; with no `stat_biplot` in the plot, its options.
    """

    DEFAULT_AES = {**LINE_AES, "size": 0.5}
    DEFAULT_PARAMS = {**PARAMS, "head": None}
    part = "arrows"
    side = "columns"
    inherits = ("color", "alpha")

    def check(self) -> None:
        check_head(self.params["head"])

    def sides(self, layer: BiplotLayer) -> list[str]:
        panel = layer.scene.first
        return [s for s in panel.sides()[1:] if (panel.side(s).marks == "arrow").any()][:1] or [
            "columns"
        ]

    def candidates(self, layer: BiplotLayer, panel: Panel, side: str) -> Array:
        arrows = panel.side(side).marks == "arrow"
        if layer.is_default:
            return np.flatnonzero(arrows & panel.scene.options["show_arrows"])
        return np.flatnonzero(arrows | (not arrows.any() or layer.options.get("names") is not None))

    def thinned(self, layer: BiplotLayer, panel: Panel, side: str, picked: Array) -> Array:
        chosen = any(layer.options.get(name) is not None for name in ("top", "names", "min_qr"))
        markers, among = panel.side(side), len(self.candidates(layer, panel, side))
        if not chosen and len(picked) > MOST_ARROWS:
            fitted = picked[picked < markers.fitted]
            best = telling(markers.xy[fitted], markers.inertia[fitted], FEW_ARROWS)
            picked = np.append(fitted[best], picked[len(fitted) :][:FEW_ARROWS])
        _warn_of_giants(panel, side, picked)
        alone = sum(x.part == "arrows" and side in x.sides() for x in layer.scene.layers) == 1
        if (
            len(picked) < among
            and alone
            and (layer.scene.one_fit or not layer.options.get("min_qr"))
        ):
            layer.scene.remark(f"{len(picked):,} of {among:,} arrows shown")
        return picked

    def default_mapping(self, layer: BiplotLayer) -> Mapping[str, Any]:
        plot = layer.scene.plot
        blocks = "block" in layer.scene.first.solution.decomposition.column_info
        taken = "color" in plot.mapping or any("color" in x.mapping for x in plot.layers)
        if layer.scope != "columns" or not blocks or taken:
            return {}
        plot.labels.color = plot.labels.color or "Block"
        return {"color": "block"}

    def defaults(self, layer: BiplotLayer) -> Mapping[str, Any]:
        many = len(layer.data) / len(layer.scene.panels) > 25
        small = min(1.0, max(0.7, layer.scene.room.min() / 220))
        return {"color": layer.scene.ink(layer.sides()[0]), "size": (0.35 if many else 0.5) * small}

    def paint(self, data: pd.DataFrame, canvas: Canvas, layer: BiplotLayer) -> None:
        style = line_style(data)
        if "linetype" not in layer.mapping and "linetype" not in self.aes_params:
            dashes = [(0, (3.5, 2)) if passive else "solid" for passive in data["supplementary"]]
            style["linestyles"] = dashes
        shafts = np.stack([np.zeros((len(data), 2)), positions(data)], axis=1)
        draw_arrows(canvas, list(shafts), style, self.params["head"], gid=ARROWS)


def _warn_of_giants(panel: Panel, side: str, picked: Array) -> None:
    markers = panel.side(side)
    if len(passive := picked[picked >= markers.fitted]) and markers.fitted:
        lengths = np.hypot(*markers.xy.T)
        if len(giants := passive[lengths[passive] > 10 * lengths[: markers.fitted].max()]):
            warn(
                f"Supplementary {listing(markers.names[giants])} is over ten times as long as any "
                f"fitted arrow{panel.where}, and dwarfs them. Change its units, or standardise."
            )


def check_head(head: Any) -> None:
    if not (head is None or head == 0 or is_positive(head)):
        raise BiplotError(f"head={head!r} must be a length in points, or 0 for no heads.")


def draw_arrows(
    canvas: Canvas, shapes: list[Array], style: Mapping[str, Any], head: float | None, gid: str
) -> None:
    """Lines with a head at the end of each."""
    from .artists import Heads

    lines = canvas.lines(shapes, gid=gid, **style)
    if head != 0:
        widths = np.asarray(style["linewidths"])
        ends = np.array([segment[-2:] for segment in lines.get_segments()])
        heads = Heads(ends, 2.2 + 3 * widths if head is None else np.full(len(ends), head))
        heads.set(color=style["colors"], linewidth=0.6 * widths, joinstyle="miter")
        heads.set(zorder=canvas.zorder, gid=gid)
        canvas.ax.add_collection(heads, autolim=False)
