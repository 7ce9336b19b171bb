import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.stats import chi2_contingency

from plotnine_biplot import BiplotError, BiplotWarning, fit_biplot
from plotnine_biplot.methods import CA
from tests import references


@pytest.fixture
def smoke():
    return references.table("smoke")


def test_agrees_with_r():
    values, table = references.load("ca")
    references.assert_agrees(fit_biplot(table, method="ca", type="jk"), values)


def test_inertia_is_chi_square_over_n_even_with_a_constant_column(smoke):
    table = smoke.assign(flat=5)
    expected = chi2_contingency(table)[0] / table.to_numpy().sum()
    assert_allclose(fit_biplot(table, method="ca").eigenvalues.sum(), expected)


def test_default_map_treats_rows_and_columns_alike(smoke):
    fit, turned = (fit_biplot(table, method="ca") for table in (smoke, smoke.T))
    signs = np.sign(fit.row_markers.iloc[0] * turned.column_markers.iloc[0])
    assert_allclose(fit.row_markers, turned.column_markers * signs)


def test_column_principal_columns_are_averages_of_rows(smoke):
    fit = fit_biplot(smoke, method="ca", type="gh")
    assert_allclose(fit.column_markers, (smoke / smoke.sum()).T @ fit.row_markers)


def test_squared_arrows_of_the_contribution_biplot_are_contributions(smoke):
    fit = fit_biplot(
        smoke.assign(copy=smoke["heavy"]),
        method=CA(contribution=True),
        supplementary_columns="copy",
    )
    standard = pd.DataFrame(references.load("ca")[0]["columns"]).T
    expected = (standard**2).mul(smoke.sum() / smoke.to_numpy().sum(), axis=0)
    assert_allclose(fit.column_markers.iloc[:4] ** 2, expected, rtol=1e-7)
    assert_allclose(fit.column_markers.loc["copy"], fit.column_markers.loc["heavy"])


def test_only_profiles_place_new_rows_and_columns(smoke):
    fit = fit_biplot(smoke.assign(x=3 * smoke["light"]), method="ca", supplementary_columns="x")
    assert_allclose(fit.transform(7 * smoke), fit.row_markers)
    for table in (fit.column_markers, fit.qr_columns()):
        assert_allclose(table.loc["x"], table.loc["light"])


def test_weights_act_as_repeats(smoke):
    weighted = fit_biplot(smoke.assign(w=[1, 3, 1, 2, 1]), method="ca", weights="w")
    repeated = fit_biplot(smoke.iloc[[0, 1, 1, 1, 2, 3, 3, 4]], method="ca")
    assert_allclose(weighted.column_markers, repeated.column_markers)


def test_a_plane_rebuilds_three_columns_of_counts(smoke):
    assert_allclose(fit_biplot(smoke.iloc[:, :3], method="ca").reconstruct(), smoke.iloc[:, :3])


def test_imputation_finds_a_planted_count():
    random = np.random.default_rng(0)
    table = pd.DataFrame(random.uniform(1, 5, (12, 3)) @ random.uniform(0, 5, (3, 8)))
    holed = table.copy()
    holed.iloc[2, 3] = np.nan
    fit = fit_biplot(holed, method="ca", missing="iterative")
    assert_allclose(fit.reconstruct(), table, rtol=1e-5)


def test_bad_counts_are_named(smoke):
    with pytest.raises(BiplotError, match="'x' is negative in row 'JM'"):
        fit_biplot(smoke.assign(x=[1, -1, 1, 1, 1]), method="ca")
    with pytest.raises(BiplotError, match="Row 'JM' is empty"):
        fit_biplot(smoke.mul([1, 0, 1, 1, 1], axis=0), method="ca")
    with pytest.warns(BiplotWarning, match="'x' is all zero"):
        assert fit_biplot(smoke.assign(x=0), method="ca").left_out == {"x": "all zero"}
