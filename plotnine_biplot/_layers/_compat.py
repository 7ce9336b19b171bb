"""The one module that touches plotnine's private names and tells 0.15 from 0.16."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from copy import deepcopy
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

import pandas as pd
import plotnine
from plotnine._utils import SIZE_FACTOR, to_rgba
from plotnine._utils.registry import Registry
from plotnine.facets.facet import eval_facet_vars
from plotnine.layer import add_group, layer
from plotnine.mapping.evaluation import evaluate
from plotnine.stats.stat import stat

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from plotnine import ggplot

__all__ = ["SIZE_FACTOR", "add_group", "eval_facet_vars", "evaluate", "to_rgba"]

V16 = hasattr(plotnine.ggplot, "build")
LAYER_KEYWORDS = frozenset(
    {"mapping", "data", "geom", "stat", "position", "na_rm", "show_legend", "inherit_aes", "raster"}
)


class AutoLabel(str):
    """A title or caption that is ours: a build may replace it, and the user's `labs` wins."""


class FrameLayer(layer):
    """A layer that sees the plot and its whole input, not just the mapped columns."""

    def prepare(self, plot: ggplot) -> pd.DataFrame:
        """The frame that the facets and the mapping will see."""
        self._make_layer_data(plot.data)
        return self.data

    def inherited(self, plot: ggplot) -> Mapping[str, Any]:
        """The mappings that the layer takes over from the plot."""
        return plot.mapping

    def source(self, plot: ggplot) -> Any:
        """The layer's input as the user gave it, not yet converted to pandas."""
        if self._data is None:
            return plot.data
        if callable(self._data):
            convert = getattr(plot.data, "to_pandas", None)
            return self._data(convert() if convert else plot.data)
        return self._data

    def setup(self, plot: ggplot) -> None:
        self.data = self.prepare(plot)
        self._make_layer_mapping(self.inherited(plot))
        self._make_layer_environments(plot.environment)
        self._share_layer_params()


L = TypeVar("L", bound=FrameLayer)


def make_layer(part: Any, cls: type[L]) -> L:
    """A layer of class `cls` around a copy of a stat or geom."""
    part = deepcopy(part)
    if not V16:
        made = part.to_layer()
    else:
        made = layer(stat=part) if isinstance(part, stat) else layer(geom=part)
    made.__class__ = cls
    return made


def given(part: Any) -> dict[str, Any]:
    """The keyword arguments that a stat or geom was made with."""
    return dict(part._raw_kwargs if V16 else part._kwargs)


def geom_class(geom: Any) -> Any:
    """The class behind a geom given as a name, a class or an instance."""
    if isinstance(geom, str):
        return Registry[geom if geom.startswith("geom_") else f"geom_{geom}"]
    return geom if isinstance(geom, type) else type(geom)


def stages(mapping: Any) -> tuple[dict[str, Any], dict[str, Any]]:
    """A mapping's expressions on the data, and those on the stat's results."""
    fresh = plotnine.aes(**mapping)
    return dict(fresh._starting), dict(fresh._calculated)


def facet_expressions(facet: Any) -> list[str]:
    """The variables or expressions that a facet splits by."""
    return [e for name in ("vars", "rows", "cols") for e in getattr(facet, name, None) or ()]


def built_layers(plot: ggplot) -> list[Any]:
    """Run the build on a copy of the plot, without drawing."""
    if V16:
        return list(plot.build().layers)
    plot = deepcopy(plot)
    plot.layout = type(plot.layout)()
    plot._build()
    return list(plot.layers)


def drawing_plot(layout: Any) -> ggplot:
    """The plot whose titles are about to be drawn; 0.16 builds on a copy of it."""
    return layout.facet.plot


def set_rc_params(theme: Any, params: Mapping[str, Any]) -> None:
    """Matplotlib settings that hold while a plot with this theme is drawn and saved."""
    theme._rcParams.update(params)


def plot_size(plot: ggplot) -> tuple[float, float]:
    """The plot's width and height in inches: in a composition, its share of the figure.

    0.16 builds on a copy that has no figure yet, so there the share is known only when drawing.
    """
    width, height = plot.theme.getp("figure_size")
    share = getattr(getattr(plot, "_gridspec", None), "bbox_relative", None)
    return (width, height) if share is None else (width * share.width, height * share.height)


def fix_panel_shape(layout: Any, ratio: float) -> None:
    """From a layer's `draw`: lay panels out with this height to width, under free scales too."""
    layout.facet._aspect_ratio = partial(float, ratio)


class _Finish:
    """Rides among the watermarks, which are drawn after legends, strips and titles."""

    def __init__(self, plot: ggplot, action: Callable[[Figure], None]) -> None:
        self.watermarks, self.action = plot.watermarks, action

    def draw(self, figure: Figure) -> None:
        self.action(figure)
        if self.watermarks[-1] is self:
            self.watermarks[:] = [w for w in self.watermarks if not isinstance(w, _Finish)]


def when_complete(layout: Any, action: Callable[[Figure], None]) -> None:
    """From a layer's `draw`: call `action` once every text of the figure exists."""
    plot = drawing_plot(layout)
    plot.watermarks.append(_Finish(plot, action))


def when_themed(layout: Any, action: Callable[[], None]) -> None:
    """From a layer's `draw`: call `action` after the theme is applied and before the layout.

    plotnine has no hook there, so this one plot's theme is wrapped for that one call.
    """
    theme = drawing_plot(layout).theme

    def wrap(_: Figure) -> None:
        apply = theme.apply

        def apply_and_act() -> None:
            vars(theme).pop("apply", None)
            apply()
            action()

        theme.apply = apply_and_act

    when_complete(layout, wrap)


def own_properties(theme: Any, element: str) -> dict[str, Any]:
    """What a theme sets on this very element, as against what the element inherits."""
    return dict(theme.themeables[element]._properties) if element in theme.themeables else {}


def add_secondary_axes(layout: Any, convert: Callable[[Any], Any], name: str) -> bool:
    """Give every panel secondary axes; False where plotnine has none."""
    if not V16:
        return False
    for scale in (*layout.panel_scales_x, *layout.panel_scales_y):
        scale.sec_axis = scale.sec_axis or plotnine.sec_axis(convert, name=name)
    return True
