"""Biplots as ordinary plotnine layers."""

from typing import TYPE_CHECKING

from ._core.errors import BiplotError, BiplotWarning
from ._core.exports import on_demand
from ._layers.stat import stat_biplot  # at once, so that stat="biplot" is known

if TYPE_CHECKING:
    from . import data as data
    from . import methods as methods
    from ._core.fit import BiplotFit
    from ._crossmap.fit import fit_crossmap
    from ._crossmap.result import CrossmapFit
    from ._fit.api import fit_biplot
    from ._fit.fits import BiplotFits
    from ._io.bibliography.indicators import bibliometric_indicators
    from ._io.bibliography.reader import read_bibliography
    from ._io.table import read_data
    from ._layers.arrows import geom_biplot_arrows
    from ._layers.axes import geom_biplot_axes
    from ._layers.circle import geom_biplot_circle
    from ._layers.contours import geom_biplot_contours
    from ._layers.crossmap.crossmap import stat_crossmap
    from ._layers.crossmap.timeline import stat_timeline
    from ._layers.drawn import biplot_data
    from ._layers.labels import geom_biplot_labels
    from ._layers.links import geom_biplot_links
    from ._layers.paths import geom_biplot_paths
    from ._layers.points import geom_biplot_points
    from ._layers.projections import geom_biplot_projections
    from ._layers.regions import geom_biplot_regions
    from ._layers.trials import geom_biplot_ideal, geom_biplot_mean_axis, geom_biplot_sectors
    from ._plots.diagnostics import plot_qr, plot_scree
    from ._plots.pairs import plot_pairs
    from ._plots.theme import theme_biplot
else:
    __getattr__, __dir__ = on_demand(
        globals(),
        {
            "data": ".data",
            "methods": ".methods",
            "BiplotFit": "._core.fit",
            "fit_crossmap": "._crossmap.fit",
            "CrossmapFit": "._crossmap.result",
            "fit_biplot": "._fit.api",
            "BiplotFits": "._fit.fits",
            "bibliometric_indicators": "._io.bibliography.indicators",
            "read_bibliography": "._io.bibliography.reader",
            "read_data": "._io.table",
            "geom_biplot_arrows": "._layers.arrows",
            "geom_biplot_axes": "._layers.axes",
            "geom_biplot_circle": "._layers.circle",
            "geom_biplot_contours": "._layers.contours",
            "stat_crossmap": "._layers.crossmap.crossmap",
            "stat_timeline": "._layers.crossmap.timeline",
            "biplot_data": "._layers.drawn",
            "geom_biplot_labels": "._layers.labels",
            "geom_biplot_links": "._layers.links",
            "geom_biplot_paths": "._layers.paths",
            "geom_biplot_points": "._layers.points",
            "geom_biplot_projections": "._layers.projections",
            "geom_biplot_regions": "._layers.regions",
            "geom_biplot_ideal": "._layers.trials",
            "geom_biplot_mean_axis": "._layers.trials",
            "geom_biplot_sectors": "._layers.trials",
            "plot_qr": "._plots.diagnostics",
            "plot_scree": "._plots.diagnostics",
            "plot_pairs": "._plots.pairs",
            "theme_biplot": "._plots.theme",
        },
    )

__all__ = [
    "BiplotError",
    "BiplotFit",
    "BiplotFits",
    "BiplotWarning",
    "CrossmapFit",
    "bibliometric_indicators",
    "biplot_data",
    "fit_biplot",
    "fit_crossmap",
    "geom_biplot_arrows",
    "geom_biplot_axes",
    "geom_biplot_circle",
    "geom_biplot_contours",
    "geom_biplot_ideal",
    "geom_biplot_labels",
    "geom_biplot_links",
    "geom_biplot_mean_axis",
    "geom_biplot_paths",
    "geom_biplot_points",
    "geom_biplot_projections",
    "geom_biplot_regions",
    "geom_biplot_sectors",
    "plot_pairs",
    "plot_qr",
    "plot_scree",
    "read_bibliography",
    "read_data",
    "stat_biplot",
    "stat_crossmap",
    "stat_timeline",
    "theme_biplot",
]
