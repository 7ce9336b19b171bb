"""Simulated meadow vegetation: species with bell-shaped responses to two gradients."""

from __future__ import annotations

import numpy as np
import pandas as pd

_SITES = 36
_MANAGEMENT = np.array(["grazed", "mown", "abandoned"])
# Optima on moisture and nitrogen (in standard deviations), and the management each does best in.
_SPECIES = {
    "Briza": (-1.1, -1.0, 1),
    "Thymus": (-1.8, -1.4, 0),
    "Festuca": (-0.7, -0.4, 0),
    "Bromus": (-1.6, 0.1, 2),
    "Achillea": (-1.0, 0.7, 1),
    "Dactylis": (-0.5, 1.4, 2),
    "Lolium": (0.0, 1.0, 0),
    "Trifolium": (-0.1, 0.1, 0),
    "Plantago": (0.0, -0.7, 1),
    "Nardus": (0.3, -1.7, 0),
    "Holcus": (0.7, 0.3, 1),
    "Urtica": (0.5, 1.9, 2),
    "Molinia": (1.1, -1.1, 2),
    "Carex": (1.7, -0.5, 1),
    "Caltha": (1.6, 0.5, 1),
    "Phalaris": (1.5, 1.4, 2),
}


def simulated_meadows() -> pd.DataFrame:
    # RandomState, because its stream is frozen across numpy versions.
    random = np.random.RandomState(12)
    wet, rich, acid = random.uniform(-1.7, 1.7, (3, _SITES))
    management = random.permutation(np.arange(_SITES) % 3)
    sites = {
        "site": [f"M{i + 1:02}" for i in range(_SITES)],
        "moisture": np.round(35 + 10 * wet, 1),
        "nitrogen": np.round(4.5 + 1.6 * rich, 2),
        "pH": np.round(6.2 - 0.3 * wet + 0.15 * rich - 0.35 * acid, 1),
        "management": _MANAGEMENT[management].tolist(),
    }
    for name, (on_wet, on_rich, best) in _SPECIES.items():
        response = -((wet - on_wet) ** 2) / 2.2 - (rich - on_rich) ** 2 / 3.6
        peak = random.uniform(10, 24) * np.where(management == best, 1, 0.45)
        sites[name] = random.poisson(peak * np.exp(response) * random.gamma(8, 1 / 8, _SITES))
    return pd.DataFrame(sites)


def simulated_meadow_traits() -> pd.DataFrame:
    random = np.random.RandomState(5)
    wet, rich, best = np.array(list(_SPECIES.values())).T
    noise = random.normal(size=(3, len(_SPECIES)))
    return pd.DataFrame(
        {
            "height": np.round(45 * np.exp(0.25 * rich + 0.5 * (best == 2) + 0.15 * noise[0])),
            "leaf_area": np.round(22 + 4 * rich + 1.5 * wet + 2 * noise[1], 1),
            "root_porosity": np.round(16 + 7 * wet + 2 * noise[2], 1),
        },
        index=pd.Index(list(_SPECIES), name="species"),
    )
