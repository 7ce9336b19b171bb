import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import subspace_angles

from plotnine_biplot import BiplotError, fit_biplot
from plotnine_biplot.methods import Robust
from tests import references

VALUES, TABLE = references.load("robust")


def planted(n, p, noise=0.3):
    """Rows near a plane; the plane; a direction at right angles to it."""
    random = np.random.default_rng(n + p)
    basis = np.linalg.qr(random.normal(size=(p, 3)))[0]
    scores = random.normal(size=(n, 2)) * [4, 2.5] * np.sqrt(p / 6)
    return scores @ basis[:, :2].T + random.normal(0, noise, (n, p)), basis[:, :2], basis[:, 2]


def degrees(fit, plane):
    return np.degrees(subspace_angles(fit.column_markers.to_numpy(), plane)).max()


def test_does_as_well_as_robpca_in_r():
    fit = fit_biplot(TABLE, method="robust", standardize=False)
    best = VALUES["benchmarks"]["PcaHubert"]
    flagged = set(fit.tables["outliers"].index)
    assert flagged >= set(VALUES["outliers"])
    assert len(flagged) - len(VALUES["outliers"]) <= best["clean_rows_flagged"]
    assert degrees(fit, np.array(list(VALUES["columns"].values()))[:, :2]) < best["angle_degrees"]


@pytest.mark.parametrize("standardize", [False, True])
def test_is_the_pca_of_the_rows_within_its_cutoffs(standardize):
    fit = pickle.loads(pickle.dumps(fit_biplot(TABLE, method="robust", standardize=standardize)))
    distances, outliers = fit.tables["distances"], list(fit.tables["outliers"].index)
    pca = fit_biplot(TABLE, standardize=standardize, supplementary_rows=outliers, n_components=2)
    assert_allclose(fit.row_markers, pca.row_markers.loc[TABLE.index])
    assert_allclose(fit.explained, pca.explained)
    assert_allclose(fit.correlations()["r"], pca.correlations()["r"])
    assert_allclose(fit.transform(TABLE), fit.row_markers)

    residuals = (TABLE - fit.reconstruct()) / (TABLE.drop(outliers).std() if standardize else 1)
    assert_allclose(distances["orthogonal_distance"], np.linalg.norm(residuals, axis=1))
    assert_allclose(
        distances["score_distance"] ** 2, (fit.row_markers**2 / pca.eigenvalues[:2]).sum(axis=1)
    )
    cutoffs = fit.tables["cutoffs"]["cutoff"]
    assert list(distances["outlier"]) == list((distances[cutoffs.index] > cutoffs).any(axis=1))


@pytest.mark.parametrize(("n", "p"), [(200, 10), (40, 500), (1500, 4)])
def test_a_cluster_of_a_fifth_of_the_rows_is_found(n, p):
    x, plane, away = planted(n, p)
    x[: n // 5] = 0.3 * x[: n // 5] + 8 * np.sqrt(p / 6) * away
    fit = fit_biplot(x, method="robust", standardize=False)
    flagged = fit.tables["distances"]["outlier"].to_numpy()
    assert flagged[: n // 5].all()
    assert flagged[n // 5 :].mean() < 0.07
    assert degrees(fit, plane) < 5
    assert degrees(fit_biplot(x, standardize=False, n_components=2), plane) > 60


@pytest.mark.parametrize("level", [0.95, 0.99])
def test_level_is_the_share_of_normal_rows_that_pass(level):
    fit = fit_biplot(planted(6000, 6)[0], method=Robust(level=level, standardize=False))
    assert len(fit.tables["outliers"]) / 6000 == pytest.approx(1 - level, rel=0.35)


def test_kinds_of_outlier_off_an_exact_plane():
    x, plane, away = planted(60, 5, noise=0)
    x[:3] = [40 * plane[:, 0], 3 * away, 40 * plane[:, 1] + 3 * away]
    fit = fit_biplot(x, method="robust", standardize=False)
    distances = fit.tables["distances"]
    assert list(distances["kind"][:3]) == ["good leverage", "orthogonal", "bad leverage"]
    assert_allclose(distances["orthogonal_distance"], [0, 3, 3] + [0] * 57, atol=1e-9)


def test_order_of_rows_and_a_wild_cell_do_not_matter():
    fit = fit_biplot(TABLE, method="robust")
    shuffled = fit_biplot(TABLE.sample(frac=1, random_state=0), method="robust")
    assert_allclose(shuffled.row_markers.loc[TABLE.index], fit.row_markers)
    wild = TABLE.copy()
    wild.loc[VALUES["outliers"][0], "x1"] = 1e15
    assert_allclose(fit_biplot(wild, method="robust").column_markers, fit.column_markers)


def test_a_column_that_only_outliers_vary_in():
    table = TABLE.assign(rare=TABLE.index.isin(VALUES["outliers"][:2]) * 1.0)
    fit = fit_biplot(table, method="robust")
    assert set(fit.tables["outliers"].index) >= set(VALUES["outliers"])
    assert_allclose(fit.column_markers.loc["rare"], 0, atol=1e-12)
    assert "outliers" in fit.summary().lower()


def test_bad_input():
    with pytest.raises(BiplotError, match="needs 7 rows"):
        fit_biplot(TABLE[:6], method="robust")
    with pytest.raises(BiplotError, match="leaves no robust plane"):
        fit_biplot(pd.concat([TABLE[:1]] * 30 + [TABLE[1:5]]), method="robust")
    with pytest.raises(BiplotError, match="coverage=75"):
        Robust(coverage=75)
