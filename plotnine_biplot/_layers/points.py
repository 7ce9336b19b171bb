"""`geom_biplot_points`."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from plotnine import geom_point

from .._core.table import Array
from .._geometry.regions import ellipse_outline
from . import cloud
from .canvas import Canvas, colors
from .geom import BiplotGeom
from .picking import positions
from .scene import Panel

if TYPE_CHECKING:
    from .layer import BiplotLayer


class geom_biplot_points(BiplotGeom):
    """The rows as points. Beside `stat_biplot` it replaces the default ones.

    Supplementary markers are hollow. Beyond 20,000 points the cloud is drawn as an image that
    shows its density, with its outliers as points.

    Parameters
    ----------
    markers : str
        "rows", "columns", or a table of the fit such as "centroids".
    top, min_qr, names
        Draw only the `top` markers that contribute most to the plane, those with at least this
        QR, or those named.
    **kwargs
        The aesthetics of `geom_point`; with no `stat_biplot` in the plot, its options too.
    """

    DEFAULT_AES = dict(geom_point.DEFAULT_AES)
    REQUIRED_AES = {"x", "y"}
    NON_MISSING_AES = set(geom_point.NON_MISSING_AES)
    part = "points"
    inherits = None
    legend_key_size = staticmethod(geom_point.legend_key_size)

    def candidates(self, layer: BiplotLayer, panel: Panel, side: str) -> Array:
        markers, options = panel.side(side), panel.scene.options
        if not layer.is_default or side == "rows":
            shown = options["show_points"] and panel.solution.decomposition.shows_rows
            hidden = layer.leads and not shown
            return np.arange(0 if hidden else len(markers.xy))
        return np.flatnonzero(
            (markers.marks == "point") & (side != "columns" or options["show_arrows"])
        )

    def defaults(self, layer: BiplotLayer) -> Mapping[str, Any]:
        scene, side = layer.scene, layer.side
        # Points shrink and thin out as they crowd: per square inch, 2 is sparse and 200 dense.
        crowd = len(layer.data) / len(scene.panels) / (scene.room.prod() / 72**2)
        size = float(np.interp(np.log10(crowd), [0.3, 1.3, 2.5], [1.7, 1.1, 0.45]))
        alpha = float(np.interp(np.log10(crowd), [1.3, 2.7], [1, 0.5]))
        if len(layer.data) > cloud.MOST_POINTS:  # then these are the cloud's outliers
            size, alpha = 0.65, 0.6
        size *= min(1.0, scene.look.text_size / 8)
        shapes = "oXP" if "shape" in scene.mapping else "o^s"  # none that a group may have
        style = {
            "color": scene.ink(side),
            "size": size * {"rows": 1, "columns": 1.15}.get(side, 1.25),
            "shape": shapes[{"rows": 0, "columns": 1}.get(side, 2)],
            "alpha": alpha,
            "stroke": 0.3 if crowd < 50 else 0.1,
        }
        if layer.part == scene.layers[0].part and scene.layers[0].leads and side == "rows":
            style |= scene.layers[0].geom.aes_params
        return style

    def condense(self, data: pd.DataFrame, layer: BiplotLayer) -> pd.DataFrame:
        return cloud.condense(data, layer) if len(data) > cloud.MOST_POINTS else data

    def read(self, markers: pd.DataFrame, panel: Panel, layer: BiplotLayer) -> pd.DataFrame:
        s, side = panel.solution, markers["_side"].iloc[0]
        if side in s.markers and (radii := s.markers[side].radius) is not None:
            axes = s.power(s.scaling.a - 1)[np.ix_(s.plane, s.plane)]
            rings = [
                ellipse_outline(xy, radius * axes)
                for xy, radius in zip(positions(markers), radii[markers["_index"]], strict=True)
            ]
            markers["_ring"] = pd.Series(rings, dtype=object)
        return markers

    def extent(self, data: pd.DataFrame) -> Array:
        if "_cloud" in data:
            return data["_cloud"].iloc[0].corners
        return np.vstack([positions(data), *(data["_ring"].dropna() if "_ring" in data else ())])

    def paint(self, data: pd.DataFrame, canvas: Canvas, layer: BiplotLayer) -> None:
        if "_cloud" in data:
            data = cloud.paint(data, canvas)
        if "_ring" in data and len(ringed := data[data["_ring"].notna()]):
            canvas.lines(list(ringed["_ring"]), colors=colors(ringed), linewidths=0.7)
        if _outline_follows_fill(layer):
            data = data.assign(color=data["fill"])
        if data["supplementary"].any():
            solid = data["color"].where(data["fill"].isna(), data["fill"])
            passive = data["supplementary"].to_numpy()
            data = data.assign(
                color=data["color"].where(~passive, solid),
                fill=solid.where(~passive, canvas.look.background),
                stroke=data["stroke"].where(~passive, np.maximum(data["stroke"], 0.5)),
            )
        if len(data):
            params = {"zorder": canvas.zorder, "raster": layer.raster}
            xy = canvas.on_axes(data["x"].to_numpy(float), data["y"].to_numpy(float))
            data = data[list(geom_point.DEFAULT_AES)].assign(x=xy[:, 0], y=xy[:, 1])
            many = len(set(data["shape"].tolist())) > 1
            for _, alike in data.groupby("shape", dropna=False) if many else [(None, data)]:
                geom_point.draw_unit(alike, canvas.view, canvas.coord, canvas.ax, params)

    @staticmethod
    def draw_legend(data: pd.Series, da: Any, lyr: Any) -> Any:
        """Keys stay readable however small and faint the default points are."""
        data = data.copy()
        for name, least in (("size", 1.6), ("alpha", 1)):
            if data[name] == lyr.geom.DEFAULT_AES[name] and name not in lyr.mapping:
                data[name] = max(data[name], least)
        if _outline_follows_fill(lyr) and data["fill"] is not None:
            data["color"] = data["fill"]
        return geom_point.draw_legend(data, da, lyr)


def _outline_follows_fill(layer: BiplotLayer) -> bool:
    styled = {*layer.mapping, *layer.geom.aes_params}
    return "fill" in layer.mapping and "color" not in styled
