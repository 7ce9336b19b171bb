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
meadows
    Simulated counts of 16 plants at 36 sites, with `moisture`, `nitrogen`, `pH` and `management`.
meadow_traits
    Three simulated traits of those plants, indexed by species.
trial
    A simulated variety trial, one row a plot: 16 genotypes in 10 environments of three regions.
"""

from __future__ import annotations

from importlib.resources import files

import pandas as pd

from ._literature import simulated_literature
from ._meadows import simulated_meadow_traits, simulated_meadows
from ._trial import simulated_trial

countries: pd.DataFrame
universities: pd.DataFrame
fields: pd.DataFrame
literature: pd.DataFrame
meadows: pd.DataFrame
meadow_traits: pd.DataFrame
trial: pd.DataFrame

_SIMULATED = {
    "literature": simulated_literature,
    "meadows": simulated_meadows,
    "meadow_traits": simulated_meadow_traits,
    "trial": simulated_trial,
}

__all__ = ["countries", "fields", "literature", "meadow_traits", "meadows", "trial", "universities"]


def __getattr__(name: str) -> pd.DataFrame:
    if name in _SIMULATED:
        return _SIMULATED[name]()
    if name in __all__:
        with (files(__name__) / f"{name}.csv").open(encoding="utf-8") as file:
            return pd.read_csv(file)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
