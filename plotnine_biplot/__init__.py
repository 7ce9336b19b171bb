"""Biplots as ordinary plotnine layers."""

from ._core.errors import BiplotError, BiplotWarning
from ._crossmap.fit import fit_crossmap
from ._crossmap.result import CrossmapFit
from ._io.bibliography.indicators import bibliometric_indicators
from ._io.bibliography.reader import read_bibliography
from ._io.table import read_data

__all__ = [
    "BiplotError",
    "BiplotWarning",
    "CrossmapFit",
    "bibliometric_indicators",
    "fit_crossmap",
    "read_bibliography",
    "read_data",
]
