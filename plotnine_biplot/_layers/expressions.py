"""What a plot's mappings and facets mean for the fit."""

from __future__ import annotations

import ast
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import pandas as pd
from plotnine.exceptions import PlotnineError

from .._core.errors import BiplotError, suggest
from .._fit.plan import AS_FACTOR
from ._compat import evaluate, stages


def _nodes(expression: Any) -> list[ast.AST]:
    try:
        return list(ast.walk(ast.parse(expression, mode="eval")))
    except (SyntaxError, TypeError, ValueError):
        return []


def columns_in(expression: Any, columns: Iterable[Hashable]) -> list[Hashable]:
    """The columns that a mapping or facet expression reads."""
    if not isinstance(expression, str):
        return []
    columns = columns if isinstance(columns, pd.Index) else list(columns)
    if expression in columns:
        return [expression]
    names = (node.id for node in _nodes(expression) if isinstance(node, ast.Name))
    return [name for name in dict.fromkeys(names) if name in columns]


def mapped_parts(mappings: Iterable[Mapping[str, Any]], columns: pd.Index) -> dict[Hashable, str]:
    """Columns that the mappings take out of the default variables, each with the reason."""
    parts: dict[Hashable, str] = {}
    for mapping in mappings:
        for aesthetic, expression in stages(mapping)[0].items():
            if aesthetic in ("label", "group", "weight"):
                parts |= dict.fromkeys(columns_in(expression, columns), f"mapped as {aesthetic}")
                continue
            for node in _nodes(expression) if isinstance(expression, str) else ():
                if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "factor":
                    for name in columns_in(ast.unparse(node), columns):
                        parts.setdefault(name, AS_FACTOR)
    return parts


def evaluated(aesthetic: str, expression: Any, frame: pd.DataFrame, environment: Any) -> pd.Series:
    """A mapping's value for each row of the frame."""
    if isinstance(expression, pd.Series) and len(expression) == len(frame):
        expression = expression.array if not frame.index.is_unique else expression
    try:
        return evaluate({aesthetic: expression}, frame, environment)[aesthetic]
    except (PlotnineError, ValueError) as error:
        if isinstance(expression, str) and expression.isidentifier():
            known = [name for name in frame.columns if not str(name).startswith("_")]
            meant = "qr" if expression == "cos2" and "qr" in known else expression
            problem = f"there is no such column. {suggest(meant, known)}"
        else:
            problem = str(getattr(error, "message", error))
        shown = repr(expression) if isinstance(expression, str) else "..."
        raise BiplotError(f"Cannot map aes({aesthetic}={shown}): {problem}") from error
