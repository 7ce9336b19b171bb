import pandas as pd
import pytest

from plotnine_biplot import read_bibliography
from plotnine_biplot.data._literature import simulated_literature


@pytest.fixture
def papers():
    """Two fronts of three and four papers, small enough to count by hand."""
    a, b, c = "ALPHA A, 1973, J ONE, V1", "BETA B, 1981, J ONE, V2", "GAMMA C, 1990, J TWO, V3"
    d, e = "DELTA D, 2001, J TWO, V4", "DELTA D, 2001, J TWO, V5"
    return pd.DataFrame(
        {
            "title": [f"Soil erosion {w}" for w in ("of hills", "by wind", "in 1990")]
            + [f"Gene editing {w}" for w in ("in mice", "of rice", "for all", "at home")],
            "year": [2000, 2001, 2002, 2010, 2011, 2012, 2013],
            "times_cited": [40, 10, 0, 90, 3, 2, 1],
            "source": ["One", "One", "Two", "Two", "Two", "Two", "One"],
            "authors": [
                ["Ash, A", "Elm, E"],
                ["Elm, E"],
                ["Ash, A"],
                ["Oak, O", "Elm, E"],
                ["Yew, Y"],
                ["Oak, O", "Yew, Y"],
                ["Fir, F"],
            ],
            "references": [[a, b], [a, b, b], [a, c], [d, e], [d, e, c], [d, e, "once"], [d]],
        },
        index=list("pqrstuv"),
    )


@pytest.fixture(scope="session")
def literature():
    return simulated_literature()


@pytest.fixture(scope="session")
def cocitation(sample):
    return read_bibliography(sample("wos_cocitation.txt"))
