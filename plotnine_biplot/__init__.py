"""Biplots as ordinary plotnine layers."""

from ._core.errors import BiplotError, BiplotWarning

__all__ = ["BiplotError", "BiplotWarning"]
