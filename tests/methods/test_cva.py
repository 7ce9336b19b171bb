import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.stats import chi2

from plotnine_biplot import BiplotError, fit_biplot
from plotnine_biplot.methods import CVA
from tests import references

SPECIES = CVA(groups="Species")


@pytest.fixture
def iris():
    return references.table("iris")


@pytest.mark.parametrize("case", ["cva", "cva_unbalanced"])
def test_agrees_with_r(case):
    values, table = references.load(case)
    o = values["options"]
    fit = fit_biplot(table, method=CVA(groups=o["groups"]), columns=o["columns"], type="jk")
    signs = references.assert_agrees(fit, values)
    for key in ("centroids", "coefficients"):
        references.assert_matches(fit.tables[key], values[key], signs)
    assert_allclose(fit.transform(table[o["columns"]]), fit.row_markers, atol=1e-10)


def test_leave_one_out_agrees_with_r():
    fit = fit_biplot(references.table("fgl"), method=CVA(groups="type"), exclude=["Si", "Fe"])
    # MASS::lda(type ~ RI + Na + Mg + Al + K + Ca + Ba, CV = TRUE)
    assert fit.tables["classification"].to_numpy().tolist() == [
        [6, 1, 0, 0, 0, 6],
        [1, 24, 0, 0, 0, 4],
        [0, 2, 3, 0, 0, 4],
        [0, 0, 0, 0, 12, 5],
        [0, 0, 0, 3, 45, 22],
        [3, 1, 2, 0, 23, 47],
    ]
    assert "58.4%" in fit.summary()


def test_the_plane_of_three_groups_holds_their_means(iris):
    fit = fit_biplot(iris, method=CVA(groups="Species", level=0.9))
    means = fit.reconstruct().groupby(iris["Species"]).mean()
    assert_allclose(means, iris.groupby("Species").mean())
    assert_allclose(fit.qr_columns()["qr"], 1)
    assert_allclose(fit.tables["groups"]["radius"], np.sqrt(chi2.ppf(0.9, 2) / 50))


def test_standardised_arrows_are_within_group_correlations(iris):
    table = iris.assign(copy=1000 * iris["Sepal.Width"])
    fit = fit_biplot(table, method=SPECIES, standardize=True, supplementary_columns="copy")
    both = fit.row_markers.join(iris["Sepal.Width"])
    within = (both - both.groupby(iris["Species"]).transform("mean")).corr()
    for name in ("Sepal.Width", "copy"):
        assert_allclose(fit.column_markers.loc[name], within.iloc[2, :2])
    assert_allclose(fit.qr_columns().loc["copy"], fit.qr_columns().loc["Sepal.Width"])
    assert_allclose(fit.transform(iris), fit.row_markers)


@pytest.mark.parametrize("type", ["jk", "gh"])
def test_two_groups_get_a_second_axis_that_separates_nothing(iris, type):
    two = iris.iloc[50:]
    fit = fit_biplot(two, method=SPECIES, type=type)
    means = fit.row_markers.groupby(two["Species"]).transform("mean")
    within = (fit.row_markers - means).to_numpy()
    assert_allclose((within.T @ within / 98)[1], [0, 1], atol=1e-10)
    assert_allclose(means["dim2"], 0, atol=1e-10)
    assert_allclose(fit.explained, [1, 0])
    assert "separates nothing" in " ".join(fit.summary().split())


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            lambda t: t.assign(x=t.iloc[:, 0] - t.iloc[:, 3]),
            "'x' is collinear with 'Sepal.Length', 'Petal.Width'",
        ),
        (lambda t: t.assign(x=0.1 * t["Species"].str.len()), "'x' is constant within every group"),
        (lambda t: t.iloc[[0, 5, 50, 51, 100, 101]], "need at least 7 rows"),
        (lambda t: t.iloc[:50], "at least two groups"),
    ],
)
def test_impossible_tables_are_explained(iris, change, message):
    with pytest.raises(BiplotError, match=message):
        fit_biplot(change(iris), method=SPECIES)
