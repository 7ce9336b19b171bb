"""`geom_biplot_paths`."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .._core.errors import BiplotError, quote, warn
from .._core.table import Array
from .._fit.panels import group_rows
from .arrows import check_head, draw_arrows
from .canvas import Canvas, line_style
from .expressions import columns_in
from .geom import PARAMS, BiplotGeom, shapes
from .picking import narrowed
from .scene import Panel

if TYPE_CHECKING:
    from .layer import BiplotLayer


class geom_biplot_paths(BiplotGeom):
    """Each case's way through time, with a head at its end, where its label then stands.

    It needs `time=` and one fit for all times. In pooled panels by time, each shows the way so
    far. A path has the aesthetics of its last point.

    Parameters
    ----------
    time : str
        The column that orders a case's rows, unless `stat_biplot` or the fit has it.
    names, top, min_qr
        The cases to follow; a case is picked if any of its rows is.
    head : float
        The length of the heads in points; 0 for none.
    **kwargs
        `color`, `size`, `linetype` and `alpha`; with no `stat_biplot` in the plot, its options.
    """

    DEFAULT_PARAMS = {**PARAMS, "head": None}
    part = "paths"
    inherits = ("color", "group")

    def check(self) -> None:
        check_head(self.params["head"])

    def defaults(self, layer: BiplotLayer) -> Mapping[str, Any]:
        return {"color": layer.scene.look.faint(0.75)}

    def narrowed(self, layer: BiplotLayer, panel: Panel, side: str, among: Array) -> Array:
        """Whole cases, each ranked by its furthest row."""
        among = narrowed(panel, side, among, {**layer.options, "top": None})
        cases = self._cases(layer, panel)[panel.solution.rows.where()]
        reach = pd.Series(panel.side(side).inertia[among]).groupby(cases[among]).max()
        return np.flatnonzero(
            np.isin(cases, reach.nlargest(layer.options.get("top") or len(reach)).index)
        )

    def _cases(self, layer: BiplotLayer, panel: Panel) -> Array:
        """A number for the case of each row of the input; -1 for rows outside the fit."""
        source, whole = panel.scene.study.source, panel.solution.pooled or panel.solution
        if source.time is None:
            raise BiplotError("Paths need time=, the column that orders the rows of each case.")
        if not source.named and "group" not in layer.mapping:
            raise BiplotError("Paths need to know each row's case. Name its column in row_names=.")
        names = whole.rows.names
        if not source.named:
            names = panel.scene.on_rows("group", layer.mapping["group"]).iloc[whole.rows.where()]
        cases = np.full(len(source.frame), -1)
        cases[whole.rows.where()] = pd.factorize(names)[0]
        return cases

    def read(self, markers: pd.DataFrame, panel: Panel, layer: BiplotLayer) -> pd.DataFrame:
        s, study = panel.solution, panel.scene.study
        cases, time = self._cases(layer, panel), study.source.time
        by_time = any(columns_in(facet, [time]) for facet in study.facets)
        if by_time and s.pooled is None and len(panel.scene.panels) > 1:
            raise BiplotError(
                f"Paths need one fit for all times, but the panels of {quote(time)} are fitted "
                "apart. Use panels='pooled', or do not facet by time."
            )
        whole = (s.pooled if by_time else None) or s
        rows, xy = whole.rows.where(), whole.row_markers()[:, whole.plane]
        times = pd.factorize(study.source.frame[time], sort=True)[0]
        if (times[rows] < 0).any():
            warn(f"Paths leave out {(times[rows] < 0).sum():,} rows without {quote(time)}.")
        own = s.rows.where()[markers["_index"]]
        latest = pd.Series(times[own]).groupby(cases[own]).idxmax()
        values, groups = group_rows(pd.DataFrame({"case": cases[rows]}))
        lasts, paths = [], []
        for case, members in zip(values["case"], groups, strict=True):
            if case >= 0 and case in latest.index:
                when = times[rows[members]]
                members = members[(when >= 0) & (when <= times[own[latest[case]]])]
                when = times[rows[members]]
                if len(np.unique(when)) < len(when):
                    raise BiplotError(
                        f"{quote(whole.rows.names[members[0]])} has several rows for one "
                        f"{quote(time)}. Name the cases with row_names=, or facet by what differs."
                    )
                if len(members) > 1:
                    lasts.append(latest[case])
                    paths.append(xy[members[np.argsort(when)]])
        return shapes(markers.iloc[lasts], paths)

    def paint(self, data: pd.DataFrame, canvas: Canvas, layer: BiplotLayer) -> None:
        style, head = {**line_style(data), "joinstyle": "round"}, self.params["head"]
        draw_arrows(
            canvas, list(data["_shape"]), style, 4.5 if head is None else head, gid="biplot-paths"
        )
