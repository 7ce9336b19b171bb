import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from plotnine_biplot import BiplotError, data, fit_biplot
from plotnine_biplot.methods import Sparse
from tests import references

WINE = references.table("wine").select_dtypes("number")
ARRESTS = references.table("usarrests").select_dtypes("number")


@pytest.mark.parametrize(("penalty", "tolerance"), [(0, 1e-12), (1e-12, 1e-8)])
def test_no_penalty_is_the_hj_biplot(penalty, tolerance):
    fit = fit_biplot(ARRESTS, method=Sparse(penalty=penalty))
    hj = fit_biplot(ARRESTS, type="hj", n_components=2)
    assert_allclose(fit.row_markers, hj.row_markers, atol=tolerance)
    assert_allclose(fit.column_markers, hj.column_markers, atol=tolerance)
    assert_allclose(fit.explained[:2], hj.explained[:2], atol=tolerance)


@pytest.mark.parametrize("table", [ARRESTS, WINE], ids=["tall", "wide"])
def test_agrees_with_alternating_elastic_nets_of_scikit_learn(table):
    linear = pytest.importorskip("sklearn.linear_model")
    z, n = ((table - table.mean()) / table.std()).to_numpy(), len(table)
    a = np.linalg.svd(z)[2][:2].T
    for _ in range(150):
        b = np.empty_like(a)
        for j, y in enumerate((z @ a).T):
            lasso, ridge = 0.3 * np.abs(z.T @ y).max() / n, (n - 1) / n
            net = linear.ElasticNet(
                alpha=lasso + ridge, l1_ratio=lasso / (lasso + ridge), tol=1e-12, max_iter=10**4
            )
            b[:, j] = net.fit(z, y).coef_
        u, _, vt = np.linalg.svd(z.T @ z @ b, full_matrices=False)
        a = u @ vt
    b /= np.linalg.norm(b, axis=0)
    b = b[:, np.argsort(-(z @ b).var(0))]
    ours = fit_biplot(table, method="sparse").tables["loadings"].to_numpy()
    assert_allclose(ours, b * np.sign((b * ours).sum(0)), atol=1e-6)
    assert np.array_equal(ours == 0, b == 0)


def test_planted_groups_of_variables_are_recovered():
    random = np.random.default_rng(0)
    pattern = np.repeat([[1, 0], [0, 1], [0, 0]], [5, 3, 4], axis=0)
    x = 2 * random.normal(size=(200, 2)) @ pattern.T + random.normal(size=(200, 12))
    fit = fit_biplot(pd.DataFrame(x), method="sparse")
    assert np.array_equal(fit.column_markers != 0, pattern == 1)
    assert "Variables used: 8 of 12" in fit.summary()


def test_shared_variance_is_counted_once():
    fit = pickle.loads(pickle.dumps(fit_biplot(WINE, method="sparse")))
    first, second = fit.row_markers["dim1"], fit.row_markers["dim2"]
    r = first.corr(second)
    assert abs(r) > 0.1
    assert_allclose(fit.explained * WINE.shape[1], [first.var(), second.var() * (1 - r**2)])
    assert_allclose(fit.tables["variance"]["variance"], fit.row_markers.var())
    assert fit.qr_overall() < fit_biplot(WINE).qr_overall()
    assert_allclose(fit.transform(WINE), fit.row_markers)
    with pytest.raises(BiplotError, match="Sparse has no quality of representation"):
        fit.qr_rows()


def test_weights_act_as_repeated_rows():
    times = np.arange(len(WINE)) % 3 + 1
    weighted = fit_biplot(WINE.assign(w=times), method="sparse", weights="w")
    repeated = fit_biplot(WINE.loc[WINE.index.repeat(times)], method="sparse")
    assert_allclose(weighted.tables["loadings"], repeated.tables["loadings"], atol=1e-8)


def test_bad_input():
    for options in ({"penalty": 1}, {"penalty": "high"}, {"ridge": 0}):
        with pytest.raises(BiplotError, match="must be a"):
            Sparse(**options)
    with pytest.raises(BiplotError, match="without a variable of its own"):
        fit_biplot(data.countries, method=Sparse(penalty=0.6), standardize=False)
    with pytest.raises(BiplotError, match="beyond the rank"):
        fit_biplot(np.outer([1, 2, 4, 8], [1, 2, 3]), method="sparse")
