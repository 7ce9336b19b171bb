"""The average environment and the ideal marker, for the GGE tables and views alike."""

from __future__ import annotations

import numpy as np

from .._core.table import Array


def average_axis(environments: Array) -> Array | None:
    """The unit vector towards the average environment; None where that lies at the origin."""
    average = environments.mean(axis=0)
    length = np.linalg.norm(average)
    return average / length if length > 1e-9 * np.abs(environments).max() else None


def ideal_point(markers: Array, axis: Array, side: str) -> Array:
    """The place on the average-environment axis against which markers are ranked.

    The ideal genotype has the highest mean and no instability. The ideal environment is as
    discriminating as the best, and wholly representative.
    """
    reach = markers @ axis if side == "rows" else np.linalg.norm(markers, axis=1)
    return axis * reach.max()
