from pathlib import Path

import matplotlib
import pytest
from hypothesis import settings

matplotlib.use("Agg")

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("seeded")

SAMPLES = Path(__file__).resolve().parents[2] / "shared" / "samples"


@pytest.fixture(scope="session")
def sample():
    """Path of a real file in ../shared/samples; the test is skipped where it is absent."""

    def find(name):
        if not (SAMPLES / name).exists():
            pytest.skip(f"{name} is not beside this checkout")
        return SAMPLES / name

    return find


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    import matplotlib.pyplot as plt

    plt.close("all")
