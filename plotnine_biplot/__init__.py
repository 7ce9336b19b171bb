"""Biplots as ordinary plotnine layers."""

from . import data as data
from . import methods as methods
from ._core.errors import BiplotError, BiplotWarning
from ._core.fit import BiplotFit
from ._crossmap.fit import fit_crossmap
from ._crossmap.result import CrossmapFit
from ._fit.api import fit_biplot
from ._fit.fits import BiplotFits
from ._io.bibliography.indicators import bibliometric_indicators
from ._io.bibliography.reader import read_bibliography
from ._io.table import read_data
from ._layers.crossmap.crossmap import stat_crossmap
from ._layers.crossmap.timeline import stat_timeline

__all__ = [
    "BiplotError",
    "BiplotFit",
    "BiplotFits",
    "BiplotWarning",
    "CrossmapFit",
    "bibliometric_indicators",
    "fit_biplot",
    "fit_crossmap",
    "read_bibliography",
    "read_data",
    "stat_crossmap",
    "stat_timeline",
]
