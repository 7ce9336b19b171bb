"""`stat_biplot`."""

from __future__ import annotations

from typing import Any

import pandas as pd
from plotnine.stats.stat import stat

from .._core.errors import BiplotError
from .._fit.defaults import DEFAULTS as FITTING
from .keywords import CREATES, DRAWING, PICKING


class stat_biplot(stat):
    """A whole biplot: points, arrows, labels, equal axes, and titles with each axis's share.

    It needs no `aes()`. The plot's `color`, `fill`, `shape`, `size`, `alpha` and `label` reach
    the points; `weight` gives row weights. `after_stat` offers `name`, `qr`, `contribution` and
    `supplementary`. With facets, `panels` says how the fits relate.

    Parameters
    ----------
    mapping : aes, optional
        Mappings for the rows, on top of the plot's.
    data : data frame or fit, optional
        The table, or the result of `fit_biplot`; by default the plot's.
    stretch : "auto" or float
        What the arrows are multiplied by. The caption states it.
    show_points, show_arrows : bool
        Whether the rows, and the columns, are drawn.
    show_labels : "auto", "all", "rows", "columns" or "none"
        "all" labels every marker. The others keep the most telling labels where not all fit,
        and say how many they left out.
    secondary_axis : bool
        Add axes in the arrows' own units. Needs plotnine 0.16.
    **kwargs
        Any option of `fit_biplot` but `by`, such as `type`, `method`, `columns` and
        `dimensions`; and fixed aesthetics of the points, such as `size=2`.

    Examples
    --------
    >>> from plotnine import ggplot
    >>> from plotnine_biplot.data import countries
    >>> plot = ggplot(countries) + stat_biplot(type="jk")
    """

    DEFAULT_PARAMS = {
        "geom": "biplot_points",
        "position": "identity",
        "na_rm": False,
        **FITTING,
        **DRAWING,
        **PICKING,
    }
    CREATES = {"x", "y", *CREATES}
    bound: Any = None  # the layer, while it runs its stat step

    def __init__(self, mapping: Any = None, data: Any = None, **kwargs: Any) -> None:
        # Imported late: this class is all that importing the package loads.
        from ._compat import geom_class
        from .points import geom_biplot_points
        from .settings import check_keywords

        check_keywords(kwargs, geom_class(kwargs.get("geom", geom_biplot_points)), "stat_biplot")
        super().__init__(mapping, data, **kwargs)

    def __radd__(self, plot: Any) -> Any:
        from .._fit.options import parse_options
        from .link import attach

        parse_options(self.params)
        return attach(plot, self)

    def setup_params(self, data: pd.DataFrame) -> None:
        """Reached only by a layer that no biplot layer has adopted."""
        raise BiplotError(
            "On its own, a layer with stat='biplot' sees only mapped columns, not the table. "
            "Add stat_biplot() to the plot (with show_points=False to draw your own points), "
            "or use geom_biplot_points()."
        )

    def compute_layer(self, data: pd.DataFrame, layout: Any) -> pd.DataFrame:
        return self.bound.readings(data["PANEL"])
