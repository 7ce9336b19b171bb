"""Biplots as ordinary plotnine layers."""

from ._core.errors import BiplotError, BiplotWarning
from ._io.bibliography.indicators import bibliometric_indicators
from ._io.bibliography.reader import read_bibliography

__all__ = ["BiplotError", "BiplotWarning", "bibliometric_indicators", "read_bibliography"]
