"""A simulated variety trial."""

from __future__ import annotations

import numpy as np
import pandas as pd

_GENOTYPES, _REPLICATES = 16, 3
# Each mega-environment rewards its own mix of two traits, given as a direction in degrees.
_REGIONS = {"Coast": (20, 4), "Plain": (140, 3), "Hill": (260, 3)}


def simulated_trial() -> pd.DataFrame:
    """Yields in t/ha of 16 genotypes in 10 environments, in 3 complete blocks each."""
    # RandomState's stream is frozen, so the table is the same under every numpy.
    random = np.random.RandomState(41)
    merit = random.normal(0, 0.3, _GENOTYPES)
    traits = random.normal(0, 0.35, (_GENOTYPES, 2))
    plots = []
    for region, (direction, sites) in _REGIONS.items():
        for site in range(1, sites + 1):
            angle = np.radians(direction + random.normal(0, 12))
            response = merit + traits @ [np.cos(angle), np.sin(angle)]
            cells = random.normal(5.5, 0.8) + random.uniform(0.8, 1.3) * response
            cells += random.normal(0, 0.08, _GENOTYPES)
            for replicate in range(1, _REPLICATES + 1):
                yields = cells + random.normal(0, 0.12) + random.normal(0, 0.2, _GENOTYPES)
                plots += [
                    (f"G{number:02}", f"{region}{site}", replicate, round(float(value), 2))
                    for number, value in enumerate(yields, start=1)
                ]
    return pd.DataFrame(plots, columns=["genotype", "environment", "replicate", "yield"])
