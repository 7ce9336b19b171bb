"""Evaluate a layer's mappings on its markers."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import pandas as pd
from plotnine import (
    scale_color_gradientn,
    scale_color_manual,
    scale_fill_manual,
    scale_shape_discrete,
)

from .._core.errors import BiplotError
from .._core.table import kind_of
from ._compat import stages
from .expressions import columns_in, evaluated
from .keywords import CREATES
from .scene import Panel
from .subsets import facts_about

if TYPE_CHECKING:
    from .layer import BiplotLayer


class Aesthetics:
    """Rows see the input's columns; other markers see the layer's `data=` and their own table."""

    def __init__(self, layer: BiplotLayer) -> None:
        self.layer, self.scene = layer, layer.scene
        self.start, self.calculated = stages(layer.mapping)
        self.columns = self.scene.study.source.frame.columns
        self._on_rows: dict[str, pd.Series] = {}

    def before(self, markers: pd.DataFrame, panel: Panel, side: str) -> pd.DataFrame:
        """The markers with a column for each aesthetic that is mapped to data."""
        table = None
        for name, expression in self.start.items():
            if side == "rows" and not self._is_computed(expression):
                if name not in self._on_rows:
                    self._on_rows[name] = self.scene.on_rows(name, expression)
                rows = panel.solution.rows.where()[markers["_index"].to_numpy()]
                markers[name] = self._on_rows[name].array.take(rows)
            elif side == "rows" or not self._is_for_rows(expression):
                table = self._table(markers, panel, side) if table is None else table
                markers[name] = evaluated(name, expression, table, self.scene.plot.environment)
        return markers

    def after(self, data: pd.DataFrame) -> pd.DataFrame:
        """The readings with a column for each aesthetic that is mapped through `after_stat`."""
        values = {}
        for name, expression in self.calculated.items():
            for column in columns_in(expression, ("qr", "contribution")):
                if data[column].isna().all() and not data["supplementary"].all():
                    raise self.scene.first.solution.lacks(f"{column} for these markers")
            values[name] = evaluated(name, expression, data, self.scene.plot.environment)
        return data.assign(**values) if values else data

    def _is_computed(self, expression: Any) -> bool:
        """Whether it reads a column of `to_pandas()` that the input does not have."""
        own = [*CREATES, *(f"dim{i + 1}" for i in range(self.scene.first.solution.k))]
        return bool(columns_in(expression, own)) and not columns_in(expression, self.columns)

    def _is_for_rows(self, expression: Any) -> bool:
        """Whether a layer on both sides means this mapping for its rows alone."""
        both = self.layer.side == "rows"
        return both and (not isinstance(expression, str) or not self._is_computed(expression))

    def _table(self, markers: pd.DataFrame, panel: Panel, side: str) -> pd.DataFrame:
        s, index = panel.solution, markers["_index"].to_numpy()
        table = markers[list(CREATES)].copy()
        if side in ("rows", "columns"):
            coordinates = (s.row_markers() if side == "rows" else s.column_markers())[index]
            table[[f"dim{i + 1}" for i in range(s.k)]] = coordinates
        if side == "columns":
            for name, values in s.decomposition.column_info.items():
                table[name] = pd.Series(values).reindex(index).array
        if side != "rows" and self.layer.has_own_data:
            facts = facts_about(self.layer.source(self.scene.plot), pd.Index(markers["name"]))
            table = pd.concat([table.drop(columns=facts.columns, errors="ignore"), facts], axis=1)
        return table


def add_scales(data: pd.DataFrame, layer: BiplotLayer) -> None:
    """Give each mapped aesthetic a scale, where the user has not."""
    plot = layer.scene.plot
    mapped = [name for name in layer.mapping if name in data and name not in ("label", "group")]
    for name in mapped:
        discrete = kind_of(data[name].dtype) in ("category", "boolean")
        scale = plot.scales.get_scales(name)
        if name in ("color", "fill") and scale is None and discrete:
            _add_palette(plot, name, data[name])
        elif name == "shape" and scale is None and discrete and data[name].isna().any():
            # plotnine's default has no shape for a missing value, and its legend then fails.
            plot.scales.append(scale_shape_discrete(na_value="x"))
        elif name == "color" and scale is None and _is_quality(layer.mapping[name]):
            plot.scales.append(scale_color_gradientn(layer.scene.look.ramp))
        elif (
            name == "color"
            and scale is not None
            and layer.scene.scaled.get(name, discrete) != discrete
        ):
            raise BiplotError(
                "color is mapped to categories in one layer and to numbers in another, but "
                "plotnine has one scale for each aesthetic. Map the points with aes(fill=), which "
                "leaves aes(color=) to the arrows."
            )
        layer.scene.scaled.setdefault(name, discrete)
    plot.scales.add_defaults(data, {name: name for name in mapped})


def _is_quality(mapping: Any) -> bool:
    expression = getattr(mapping, "after_stat", mapping)
    return isinstance(expression, str) and expression in ("qr", "contribution")


def _add_palette(plot: Any, name: str, values: pd.Series) -> None:
    """Use the theme's colours for groups, if it has any and they suffice."""
    palette = getattr(plot.theme, "group_colors", ())
    ordered = isinstance(values.dtype, pd.CategoricalDtype) and values.dtype.ordered
    mappers = [layer for layer in plot.layers if name in layer.mapping]
    alike = len({repr(layer.mapping[name]) for layer in mappers}) == 1
    if palette and alike and not ordered and values.nunique() <= len(palette):
        scale = scale_color_manual if name == "color" else scale_fill_manual
        plot.scales.append(scale(values=list(palette), na_value="#999999"))
