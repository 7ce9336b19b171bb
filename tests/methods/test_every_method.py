"""Every method through the same plot, facets, dimensions, flip and QR."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose
from plotnine import facet_wrap, ggplot

from plotnine_biplot import BiplotError, biplot_data, data, fit_biplot, stat_biplot
from plotnine_biplot import methods as m
from plotnine_biplot._fit.options import method_classes
from tests import drawing as d
from tests.references import table

FARMS, WINE, DUNE = table("farms"), table("wine"), table("dune")
ARRESTS, GLASS = table("usarrests"), table("fgl")[["RI", "Na", "Mg", "Al", "Ca", "type"]]
MIXED = WINE[["Fruity", "Acidity", "Alcohol", "Spice", "Soil"]]
MEADOWS = data.meadows
SPECIES = list(data.meadow_traits.index)
SITES = [c for c in MEADOWS.select_dtypes("number") if c not in SPECIES][:3]
BLOCKS = {"smell": list(WINE)[2:7], "sight": list(WINE)[7:10], "taste": list(WINE)[20:25]}
BINARY = (WINE.iloc[:, 2:10] > WINE.iloc[:, 2:10].median()).astype(int)

CASES = [
    (m.PCA(), ARRESTS),
    (m.CA(), DUNE.iloc[:, :30]),
    (m.MCA(), FARMS),
    (m.FAMD(), MIXED),
    (m.LRA(), ARRESTS),
    (m.CVA(groups="type"), GLASS),
    (m.RDA(constraints=SITES), MEADOWS[SPECIES + SITES]),
    (m.CCA(constraints=SITES), MEADOWS[SPECIES + SITES]),
    (m.DCCA(constraints=SITES, traits=data.meadow_traits), MEADOWS[SPECIES + SITES]),
    (m.PCoA(), DUNE.iloc[:, :30]),
    (m.NMDS(starts=3), DUNE.iloc[:, :30]),
    (m.Nonlinear(), ARRESTS),
    (m.Generalized(), MIXED),
    (m.Logistic(penalty=0.3), BINARY),
    (m.Correlation(), WINE.iloc[:, 2:14]),
    (m.Robust(), table("contaminated")),
    (m.Sparse(), WINE.iloc[:, 2:14]),
    (m.MFA(blocks=BLOCKS), WINE),
    (m.STATIS(blocks=BLOCKS), WINE),
    (m.GGE(), table("trial")),
    (m.AMMI(), table("trial")),
]


def test_no_method_is_left_out():
    assert {type(method) for method, _ in CASES} == set(method_classes().values())


def as_drawn(plot):
    drawn = biplot_data(plot)
    return drawn.assign(x=drawn["x"] / drawn["stretch"], y=drawn["y"] / drawn["stretch"])


def assert_shows(drawn, fit):
    plane = [f"dim{k}" for k in fit.dimensions]
    assert len(drawn)
    for marker, markers in (("row", fit.row_markers), ("column", fit.column_markers)):
        part = drawn[drawn["marker"] == marker]
        assert_allclose(part[["x", "y"]], markers.loc[part["name"], plane], atol=1e-9)


# Small panels have swapped axes, absent species and the like, which is not the point here.
@pytest.mark.filterwarnings("ignore:Panel:plotnine_biplot.BiplotWarning")
@pytest.mark.parametrize(("method", "frame"), CASES, ids=[type(case[0]).__name__ for case in CASES])
def test_plot_facet_dimensions_flip_and_qr(method, frame):
    fit = pickle.loads(pickle.dumps(fit_biplot(frame, method=method)))
    figure = d.drawn(ggplot(frame) + stat_biplot(method=method))
    (ax,) = figure.axes
    assert d.labels(ax)
    assert not d.label_faults(ax)
    assert np.divide(*d.units_on_paper(ax)) == pytest.approx(1)

    try:
        share = fit.explained.iloc[0]
    except BiplotError as refusal:
        assert "Judge the fit by" in str(refusal)
        assert not any(text.endswith("%)") and "1 (" in text for text in d.words(figure))
    else:
        assert any(f"1 ({share:.1%})" in text for text in d.words(figure))
    for quality in (fit.qr_rows, fit.qr_columns):
        try:
            assert quality()["qr"].between(-1e-9, 1 + 1e-9).all()
        except BiplotError:
            assert "has no meaning" in " ".join(fit.summary().split())

    plain = fit_biplot(frame, method=method, dimensions=(3, 1))
    flipped = fit_biplot(frame, method=method, dimensions=(3, 1), flip="x")
    assert_allclose(flipped.row_markers.iloc[:, :3], plain.row_markers.iloc[:, :3] * [1, 1, -1])
    layer = stat_biplot(method=method, dimensions=(3, 1), flip="x")
    assert_shows(as_drawn(ggplot(frame) + layer), flipped)

    halves = frame.assign(half=np.resize(["odd", "even"], len(frame)))
    for panels in ("separate", "aligned", "pooled"):
        drawn = as_drawn(
            ggplot(halves) + stat_biplot(method=method, panels=panels) + facet_wrap("half")
        )
        fits = fit_biplot(halves, method=method, by="half", panels=panels)
        assert len(fits) == 2
        for half, part in fits.items():
            assert_shows(drawn[drawn["half"] == half], part)
