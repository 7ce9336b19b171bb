"""The layer that takes a biplot geom through plotnine's build."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from plotnine import aes

from .._core.errors import BiplotError
from .._core.table import Array
from ._compat import FrameLayer, add_group, drawing_plot, given
from .aesthetics import Aesthetics, add_scales
from .canvas import Canvas
from .geom import BiplotGeom
from .picking import check_names, marker_table
from .scene import Panel, Scene
from .subsets import rows_in

_FOREIGN = BiplotGeom.__new__(BiplotGeom)  # how a stock geom reads the markers: as they are


class BiplotLayer(FrameLayer):
    """A layer bound to the plot's `Scene`.

    plotnine's facets see only the study's keys. Markers appear in the stat step, and mappings
    are evaluated on the whole input then, so that no dropped row can shift a label or a colour.
    """

    leads = False  # made by stat_biplot
    automatic = False  # a default part, made anew in each build
    scene: Scene
    scope: str | None = None  # the side that a default part stands for; "others" for a method's
    _picks: dict[tuple[int, str], Array]
    _aside: dict[str, pd.Series]

    @property
    def options(self) -> dict[str, Any]:
        return {**given(self.stat), **given(self.geom)}

    @property
    def reader(self) -> BiplotGeom:
        return self.geom if isinstance(self.geom, BiplotGeom) else _FOREIGN

    @property
    def part(self) -> str:
        return self.reader.part

    @property
    def is_stock(self) -> bool:
        """Whether its geom is one of plotnine's, as in `geom_point(stat="biplot")`."""
        return not isinstance(self.geom, BiplotGeom)

    @property
    def is_default(self) -> bool:
        return self.automatic or self.leads

    @property
    def side(self) -> str:
        """The side that the layer is about, as far as is known before the fit."""
        return self.options.get("markers") or self.scope or self.reader.default_side()

    @property
    def shows_rows(self) -> bool:
        """Whether it draws something of the cloud, which the arrows then have to suit."""
        if self.automatic:
            return self.scope == "rows" and self.scene.options["show_labels"] == "rows"
        return self.side == "rows" and (not self.leads or self.scene.options["show_points"])

    @property
    def has_own_data(self) -> bool:
        """Whether it has a `data=` other than the table that is fitted."""
        return self.options["data"] is not None and self.options["data"] is not self.scene.table

    # Set-up

    def prepare(self, plot: Any) -> pd.DataFrame:
        from .link import link  # link makes layers

        if next(layer for layer in plot.layers if isinstance(layer, BiplotLayer)) is self:
            link(plot)
        return self.prepared()

    def prepared(self) -> pd.DataFrame:
        self._picks, self.inherit_aes = {}, False
        self.show_legend = self.options.get("show_legend")
        self.mapping = aes(**{**self._taken_over(), **self.options["mapping"]})
        # Every layer has the facets' columns, or plotnine would evaluate a name such as "%Q1".
        keys = self.scene.study.keys
        return (keys if self is self.scene.layers[0] else keys.iloc[:0]).copy()

    def _taken_over(self) -> Mapping[str, Any]:
        if self.side != "rows" or not self.options.get("inherit_aes", True):
            return {}
        own = None if self.is_stock else self.reader.inherits
        wanted = self.geom.aesthetics() - {"x", "y"} if own is None else own
        return {name: value for name, value in self.scene.mapping.items() if name in wanted}

    def compute_aesthetics(self, plot: Any) -> None:
        if self is self.scene.layers[0]:
            self.scene.placed = self.data
        self.data = pd.DataFrame({"PANEL": plot.layout.layout["PANEL"]})

    # The stat step

    def sides(self) -> list[str]:
        if self.scope == "others":
            return [s for s in self.scene.first.sides()[2:] if not self._is_replaced(s)]
        if self.is_default:
            return [] if self._is_replaced(self.side) else [self.side]
        if (side := self.options.get("markers")) is not None:
            self.scene.check_side(side)
            return [side]
        return self.reader.sides(self)

    def _is_replaced(self, side: str) -> bool:
        parts = {self.part, "arrows"} if self.part == "points" and side != "rows" else {self.part}
        others = (layer for layer in self.scene.layers if not layer.is_default)
        return bool(self.part) and any(o.part in parts and side in o.sides() for o in others)

    def pick(self, panel: Panel, side: str) -> Array:
        """The positions of the markers that this layer draws."""
        if (panel.id, side) not in self._picks:
            picked = np.empty(0, dtype=int)
            if side in panel.sides() and side in self.sides():
                picked = self.reader.candidates(self, panel, side)
                if side == "rows" and self.has_own_data:
                    picked = picked[rows_in(self.source(self.scene.plot), panel)[picked]]
                picked = self.reader.narrowed(self, panel, side, picked)
                picked = self.reader.thinned(self, panel, side, picked)
            self._picks[panel.id, side] = picked
        return self._picks[panel.id, side]

    def compute_statistic(self, layout: Any) -> None:
        self.stat.bound = self
        try:
            self.data = self.stat.compute_layer(self.data, layout)
        finally:
            self.stat.bound = None

    def readings(self, panels: pd.Series) -> pd.DataFrame:
        """What the geom reads from each panel's fit."""
        sides = self.sides()
        if self.options.get("names") is not None and sides:
            check_names(self.scene, sides, self.options["names"])
        if self.automatic and sides:
            self.mapping.update(self.reader.default_mapping(self))
        self.aesthetics = Aesthetics(self)
        frames, owners = [], []
        for panel in self.scene.panels.values():
            for side in sides:
                if len(picked := self.pick(panel, side)):
                    markers = self.aesthetics.before(marker_table(panel, side, picked), panel, side)
                    frames.append(self.reader.read(markers, panel, self))
                    owners.append(np.full(len(frames[-1]), panel.id - 1))
        frames = [frame for frame in frames if len(frame)]
        if not frames:
            return pd.DataFrame({"PANEL": panels.iloc[:0]})
        data = (
            frames[0].reset_index(drop=True)
            if len(frames) == 1
            else pd.concat(frames, ignore_index=True)
        )
        data["PANEL"] = pd.Categorical.from_codes(np.concatenate(owners), dtype=panels.dtype)
        return data

    def map_statistic(self, plot: Any) -> None:
        self.geom.params["inherit_aes"] = True  # else plotnine repeats a colour tuple by panel
        if not len(self.data):
            self.show_legend = False
            return
        if not self.is_stock:
            self.geom.DEFAULT_AES = {**type(self.geom).DEFAULT_AES, **self.geom.defaults(self)}
        else:
            filling = {"label": self.data["name"], "xend": 0.0, "yend": 0.0}
            lacking = self.geom.REQUIRED_AES - set(self.data.columns)
            self.data = self.data.assign(**{k: v for k, v in filling.items() if k in lacking})
        data = self.reader.condense(self.aesthetics.after(self.data), self)
        add_scales(data, self)
        # plotnine takes a stat's output as transformed already.
        self.data = plot.scales.transform_df(data)
        if not self.is_stock:
            self.data["group"] = 1
        else:
            grouping = [name for name in self.mapping if name in self.data and name != "label"]
            self.data["group"] = add_group(self.data[grouping].copy())["group"] if grouping else -1

    def compute_position(self, layout: Any) -> None:
        self._aside = {}
        if type(self.position).__name__ != "position_identity":
            if len(self.data) and "x" not in self.data:
                raise BiplotError(f"{type(self.geom).__name__} takes no position=. Leave it out.")
            super().compute_position(layout)
        elif "_x" in self.data and not (self.is_stock or {"x", "y"} & set(self.mapping)):
            # The frame trains the position scales for all layers. Where those have no limits to
            # apply, passing markers through them again only costs time.
            scales = self.scene.plot.scales
            if scales.x.limits is None and scales.y.limits is None:
                self._aside = {axis: self.data.pop(axis) for axis in "xy" if axis in self.data}

    def use_defaults(self, data: pd.DataFrame, aes_modifiers: Any, scales: Any = None) -> Any:
        # With the scales, plotnine would take the log of the arrows' width for a log size scale.
        return super().use_defaults(data, aes_modifiers)

    def finish_statistics(self) -> None:
        for axis in list(self._aside):
            self.data[axis] = self._aside.pop(axis)

    # Drawing

    def by_panel(self) -> list[tuple[Panel, pd.DataFrame]]:
        if not len(self.data):
            return []
        if len(self.scene.panels) == 1:
            return [(self.scene.first, self.data)]
        groups = self.data.groupby("PANEL", observed=True)
        return [(self.scene.panels[int(i)], data) for i, data in groups]

    def draw(self, layout: Any, coord: Any) -> None:
        if not len(self.data):
            return
        if self.is_stock:
            super().draw(layout, coord)
            return
        if "_cloud" in self.data:  # its rows stand for styles, which no limit may remove
            self.data = self.data.assign(x=0.0, y=0.0)
        if self.geom.REQUIRED_AES:
            self.data = self.geom.handle_na(self.data)
        if self.scope == "others" and self.part != "labels":
            own = [n for n, m in self.scene.first.solution.markers.items() if m.of_columns]
            self.data.loc[self.data["_side"].isin(own), "color"] = self.scene.look.ink("columns")
        self.scene.room = self.scene.room_in(drawing_plot(layout))
        zorder = 0.7 + self.zorder / 1000 if self.geom.backdrop else self.zorder
        for panel, data in self.by_panel():
            ax, view = layout.axs[panel.id - 1], layout.panel_params[panel.id - 1]
            self.geom.paint(data, Canvas(ax, panel, view, coord, zorder), self)
