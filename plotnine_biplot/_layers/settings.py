"""The options of biplot layers: their checks, and how a plot's layers share them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np

from .._core.errors import BiplotError, choose
from .._fit.defaults import DEFAULTS as FITTING
from .._fit.options import is_count, refuse_unknown
from ._compat import LAYER_KEYWORDS
from .keywords import DRAWING, PICKING

# Options that belong to one part, so that its layer may give them beside a stat_biplot.
_OF_A_PART = ("time", "stretch", "secondary_axis")


def is_positive(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and 0 < float(value) < np.inf


def check_level(level: Any) -> None:
    if not (is_positive(level) and level < 1):
        raise BiplotError(f"level={level!r} must be a probability between 0 and 1, such as 0.95.")


def check_keywords(given: Mapping[str, Any], geom: Any, where: str) -> None:
    """Refuse unknown options, and bad values of those that are only for drawing."""
    known = {*FITTING, *DRAWING, *PICKING, *LAYER_KEYWORDS, *geom.DEFAULT_PARAMS}
    refuse_unknown(given, known | geom.aesthetics(), where)
    o = {**DRAWING, **PICKING, **given}
    if not (
        is_positive(o["stretch"]) or (isinstance(o["stretch"], str) and o["stretch"] == "auto")
    ):
        raise BiplotError(f"stretch={o['stretch']!r} must be 'auto' or a number above zero.")
    for name in ("show_points", "show_arrows", "secondary_axis"):
        if not isinstance(o[name], (bool, np.bool_)):
            raise BiplotError(f"{name}={o[name]!r} must be True or False.")
    choose("show_labels", o["show_labels"], ("auto", "all", "rows", "columns", "none"))
    if o["top"] is not None and not is_count(o["top"]):
        raise BiplotError(f"top={o['top']!r} must be a whole number, 1 or more.")
    if o["min_qr"] is not None and not (
        isinstance(o["min_qr"], Real) and 0 <= float(o["min_qr"]) <= 1
    ):
        raise BiplotError(f"min_qr={o['min_qr']!r} must be a fraction from 0 to 1, such as 0.5.")
    if o["markers"] is not None and not isinstance(o["markers"], str):
        raise BiplotError(f"markers={o['markers']!r} must be 'rows' or 'columns'.")


def shared_options(layers: Sequence[tuple[str, Mapping[str, Any]]], led: bool) -> dict[str, Any]:
    """The options of the plot's one fit. If `led`, the first layer is its `stat_biplot`."""
    defaults = {**FITTING, **DRAWING}
    merged: dict[str, Any] = {}
    for i, (where, given) in enumerate(layers):
        for name in (name for name in given if name in defaults):
            settled = name in merged or (led and i > 0 and name not in _OF_A_PART)
            if not settled:
                merged[name] = given[name]
            elif repr(given[name]) != repr(merged.get(name, defaults[name])):
                hint = " To pick what a layer draws, use names=." if name == "columns" else ""
                raise BiplotError(
                    f"{where} has {name}={given[name]!r}, but all layers of a plot share one fit. "
                    f"Give the option once, to {layers[0][0]}; to compare fits, put two plots "
                    f"side by side with `|`.{hint}"
                )
    return merged
