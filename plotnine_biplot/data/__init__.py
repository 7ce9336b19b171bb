"""Example tables. Each access gives a fresh frame.

`countries`, `universities` and `fields` are Tables 2 to 4 of Torres-Salinas, Robinson-García,
Jiménez-Contreras, Herrera and Delgado López-Cózar, *On the use of Biplot analysis for
multivariate bibliometric and scientific indicators*.

Attributes
----------
countries
    Research effort and output of 21 European countries, in 8 indicators.
universities
    The scores of 25 leading universities on 4 indicators of a world ranking.
fields
    Six normalised bibliometric indicators for 12 fields of one university.
literature
    A simulated bibliography with planted research fronts, as `read_bibliography` returns one.
"""

from __future__ import annotations

from importlib.resources import files

import pandas as pd

from ._literature import simulated_literature

countries: pd.DataFrame
universities: pd.DataFrame
fields: pd.DataFrame
literature: pd.DataFrame

_SIMULATED = {"literature": simulated_literature}

__all__ = ["countries", "fields", "literature", "universities"]


def __getattr__(name: str) -> pd.DataFrame:
    if name in _SIMULATED:
        return _SIMULATED[name]()
    if name in __all__:
        with (files(__name__) / f"{name}.csv").open(encoding="utf-8") as file:
            return pd.read_csv(file)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
