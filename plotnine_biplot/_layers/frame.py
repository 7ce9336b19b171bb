"""The layer that frames a biplot: limits, lines through the origin, titles and caption."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
from plotnine import coord_cartesian, coord_fixed

from .._core.errors import BiplotError, warn
from .._core.table import Array
from .._geometry.density import bounds
from .._geometry.limits import Caption, Room, equal_spans, roomy
from .._geometry.ticks import common_step, multiples
from . import titles
from ._compat import add_secondary_axes, drawing_plot, fix_panel_shape
from .canvas import Canvas
from .geom import BiplotGeom
from .layer import BiplotLayer
from .picking import positions


class Frame(BiplotGeom):
    """Its rows are the corners of the panels, there to train the position scales."""


class FrameOfBiplot(BiplotLayer):
    """The last layer, which sees what all the others will draw."""

    def readings(self, panels: pd.Series) -> pd.DataFrame:
        return pd.DataFrame({"PANEL": panels})

    def sides(self) -> list[str]:
        return []

    def map_statistic(self, plot: Any) -> None:
        scene, layout = self.scene, plot.layout
        self.show_legend = False
        plot.layers[:] = [x for x in plot.layers if len(x.data) or not getattr(x, "automatic", 0)]
        titles.set_axis_titles(scene)
        if scene.options["secondary_axis"]:
            self._add_secondary_axes(layout)
        limits = self._limits(layout.layout)
        corners = np.vstack([limits[int(panel)] for panel in self.data["PANEL"]])
        data = pd.DataFrame({"PANEL": self.data["PANEL"].repeat(2).array, "group": 1})
        self.data = plot.scales.transform_df(data.assign(x=corners[:, 0], y=corners[:, 1]))

    @property
    def _equal(self) -> bool:
        coord = self.scene.plot.coordinates
        return isinstance(coord, coord_fixed) and self.scene.first.solution.decomposition.equal_axes

    def _add_secondary_axes(self, layout: Any) -> None:
        stretch = self.scene.stretch("columns")
        if not add_secondary_axes(layout, lambda value: value / stretch, "Arrows"):
            raise BiplotError(
                "secondary_axis=True needs plotnine 0.16, which has secondary axes. Upgrade, or "
                "leave it out: the caption states the arrows' multiplier."
            )

    def _match_breaks(self, layout: Any) -> None:
        """One step on both axes, which shows that they are equal, unless the user has a say."""
        plot = self.scene.plot
        if any(
            s.breaks is not True or s.labels is not True for s in (plot.scales.x, plot.scales.y)
        ):
            return
        size = float(plot.theme.getp(("text", "size")) or 11)
        for view in layout.panel_params:
            spans = np.abs([np.ptp(view.x.range), np.ptp(view.y.range)])
            step = common_step(spans, size * (spans / self.scene.room).max())
            for axis in (view.x, view.y):
                axis.breaks = multiples(step, axis.range)
                axis.labels = axis.scale.get_labels(axis.breaks)
                if axis.scale.minor_breaks is True:
                    axis.minor_breaks = []

    def _limits(self, layout: pd.DataFrame) -> dict[int, Array]:
        """Each panel's lower and upper corner: the same for panels that share their scales."""
        scene = self.scene
        points: dict[int, list[Array]] = {int(i): [] for i in layout["PANEL"]}
        texts: dict[int, list[Caption]] = {i: [] for i in points}
        for layer in scene.layers[:-1]:
            for panel, data in layer.by_panel():
                extent = positions(data) if layer.is_stock else layer.geom.extent(data)
                points[panel.id].append(bounds(extent))
                texts[panel.id].extend(layer.reader.captions(data, panel))

        wanted = scene.plot.theme.getp("aspect_ratio")
        room = Room(
            size=scene.room,
            margin=(1.5 if any(x.part == "labels" and len(x.data) for x in scene.layers) else 0.7)
            * scene.look.text_size,
            headroom=1.2 * scene.text_size * (not scene.one_fit),
            equal=self._equal,
            aspect=None if wanted == "auto" else wanted,
        )
        origin = [np.zeros((1, 2))] if scene.first.solution.decomposition.equal_axes else []
        limits: dict[int, Array] = {}
        for _, sharing in layout.groupby(["SCALE_X", "SCALE_Y"]):
            ids = [int(i) for i in sharing["PANEL"]]
            held = [xy for i in ids for xy in points[i]] or [np.array([[-1, -1], [1, 1]])]
            box = roomy(
                bounds(np.vstack([*held, *origin])), [t for i in ids for t in texts[i]], room
            )
            limits |= dict.fromkeys(ids, box)
        if self._equal and any(scene.plot.facet.free.values()):
            boxes = np.array([limits[int(i)] for i in layout["PANEL"]])
            boxes = equal_spans(boxes, layout[["SCALE_X", "SCALE_Y"]].to_numpy(), scene.room)
            limits = dict(zip(map(int, layout["PANEL"]), boxes, strict=True))
        return limits

    def draw(self, layout: Any, coord: Any) -> None:
        scene = self.scene
        if isinstance(coord, coord_fixed) and not self._equal:
            drawing_plot(layout).coordinates.__class__ = coord_cartesian
        if self._equal:
            scene.room = scene.room_in(drawing_plot(layout))
            if coord.ratio == 1:
                self._match_breaks(layout)
            # plotnine gives up the ratio under free scales, and compositions may bend it.
            if any(scene.plot.facet.free.values()):
                fix_panel_shape(layout, coord.aspect(layout.panel_params[0]))
            for ax in layout.axs:
                ax.set_aspect(coord.ratio, adjustable="box")
        if scene.layers[0].leads:
            self._draw_origin(layout, coord)
        if scene.first.solution.decomposition.equal_axes and getattr(coord, "ratio", None) != 1:
            scene.remark("unequal axes distort angles")
            if not isinstance(coord, coord_fixed) and any(scene.plot.facet.free.values()):
                warn("With free scales and this coord, angles on paper are not those of the fit.")
        titles.draw_titles(scene, layout)

    def _draw_origin(self, layout: Any, coord: Any) -> None:
        style = {"color": self.scene.look.faint(0.45), "linewidth": 0.5, "zorder": 0.6}
        for panel in self.scene.panels.values():
            ax = layout.axs[panel.id - 1]
            x = y = 0.0
            if not panel.solution.decomposition.equal_axes:  # then the rows need not be centred
                canvas = Canvas(ax, panel, layout.panel_params[panel.id - 1], coord, 0)
                whole = panel.solution.pooled or panel.solution
                mean = whole.row_markers()[: whole.rows.active, whole.plane].mean(axis=0)
                x, y = canvas.place(mean)[0]
            for line in (ax.axvline(x, **style), ax.axhline(y, **style)):
                line.set_dashes((5, 3))
