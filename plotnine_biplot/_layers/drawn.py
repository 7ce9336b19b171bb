"""`biplot_data`."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from .._core.errors import BiplotError
from ._compat import built_layers
from .layer import BiplotLayer
from .picking import marker_table


def biplot_data(plot: Any) -> pd.DataFrame:
    """The row and column markers of a plot as they are drawn, one row each.

    Returns
    -------
    DataFrame
        The facet and `time` columns, `marker` ("row" or "column"), `name`, `x`, `y`, `qr` and
        `stretch`. Dividing `x` and `y` by `stretch` gives the markers of the fit. Markers that no
        layer draws are not listed.
    """
    if not any(isinstance(layer, BiplotLayer) for layer in getattr(plot, "layers", ())):
        raise BiplotError("biplot_data needs a ggplot with stat_biplot() or a geom_biplot_* layer.")
    scene = next(x for x in built_layers(plot) if isinstance(x, BiplotLayer)).scene
    layout = scene.plot.layout.layout
    drawing = [x for x in scene.layers if x.part or x.is_stock] or scene.layers
    frames = []
    for panel in scene.panels.values():
        for side in ("rows", "columns"):
            picked = np.unique(np.concatenate([layer.pick(panel, side) for layer in drawing]))
            table = marker_table(panel, side, picked)[["marker", "name", "x", "y", "qr"]]
            table = table.astype({"marker": str, "name": object}).assign(
                stretch=scene.stretch(side)
            )
            if (
                times := panel.solution.times()
            ) is not None and times.name not in scene.study.facets:
                name = f"{times.name}_input" if times.name in table else times.name
                rows = picked if side == "rows" else np.full(len(picked), -1)
                table.insert(0, name, times.convert_dtypes().array.take(rows, allow_fill=True))
            facets = layout.loc[layout["PANEL"] == panel.id, scene.study.facets]
            facets = facets.rename(columns={name: f"{name}_input" for name in table})
            facets = facets.iloc[np.zeros(len(table), dtype=int)].reset_index(drop=True)
            frames.append(pd.concat([facets, table], axis=1))
    return pd.concat([f for f in frames if len(f)] or frames, ignore_index=True)
