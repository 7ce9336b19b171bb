import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import least_squares

from plotnine_biplot import BiplotError, fit_biplot
from plotnine_biplot.methods import Correlation
from tests.references import table

SWISS = table("swiss").drop(columns="weight")


def matrix(values):
    values, names = np.array(values, dtype=float), [f"v{j}" for j in range(len(values))]
    np.fill_diagonal(values, 1)
    return pd.DataFrame(values, names, names)


@pytest.mark.parametrize("adjust", [False, True])
@pytest.mark.parametrize("data", [SWISS, table("fgl").select_dtypes("number")])
def test_equals_a_general_optimiser(data, adjust):
    r, upper = data.corr().to_numpy(), np.triu_indices(data.shape[1], 1)

    def errors(flat):
        g = flat[1:].reshape(-1, 2)
        return (r - adjust * flat[0] - g @ g.T)[upper]

    values, vectors = np.linalg.eigh(r)
    start = np.append(0, vectors[:, -2:] * np.sqrt(values[-2:]))
    best = least_squares(errors, start, xtol=1e-14, ftol=1e-14, gtol=1e-14).fun
    fit = fit_biplot(data, method=Correlation(adjust=adjust))
    assert_allclose((r - fit.tables["fitted_correlations"].to_numpy())[upper], best, atol=1e-6)
    rmse = np.sqrt((fit.tables["rmse"] ** 2).mean())
    assert_allclose(rmse, [np.sqrt(np.mean(e**2)) for e in (best, errors(start))])
    for ask in (fit.qr_overall, fit.qr_rows, fit.qr_columns):
        with pytest.raises(BiplotError, match=f"RMSE of correlations {rmse['rmse']:.3f}"):
            ask()


def test_recovers_planted_loadings():
    g = np.random.default_rng(0).uniform(-0.7, 0.7, (9, 2))
    arrows = fit_biplot(matrix(g @ g.T), method="correlation").column_markers
    assert_allclose(arrows @ arrows.T, g @ g.T, atol=1e-8)


def test_a_dimension_that_is_not_needed_is_named():
    g = np.linspace(0.9, 0.95, 6)
    fit = fit_biplot(matrix(np.outer(g, g)), method="correlation")
    assert_allclose(fit.tables["rmse"]["rmse"], 0, atol=1e-7)
    assert "hardly need dimension 2" in fit.summary()


def test_a_table_of_rank_two_gives_the_gh_biplot():
    rng = np.random.default_rng(1)
    data = pd.DataFrame(rng.normal(size=(30, 2)) @ rng.normal(size=(2, 6)))
    fit, gh = fit_biplot(data, method="correlation"), fit_biplot(data, type="gh")
    assert_allclose(fit.column_markers, gh.column_markers, atol=1e-9)
    assert_allclose(fit.row_markers, gh.row_markers, atol=1e-9)
    assert_allclose(fit.reconstruct(), data, atol=1e-9)


@pytest.mark.parametrize("adjust", [False, True])
def test_a_matrix_gives_what_its_data_gives(adjust):
    options = {"method": Correlation(adjust=adjust), "supplementary_columns": "Catholic"}
    fit = fit_biplot(SWISS, **options)
    given = fit_biplot(
        SWISS.corr().drop(index="Catholic"),
        **{**options, "method": Correlation(adjust=adjust, precomputed=True)},
    )
    assert_allclose(given.column_markers, fit.column_markers, atol=1e-5)
    assert_allclose(given.correlations()["r"], fit.correlations()["r"])


def test_rows_are_regressions_on_the_arrows():
    fit = fit_biplot(SWISS, method="correlation")
    z = (SWISS - SWISS.mean()) / SWISS.std()
    assert_allclose(fit.row_markers, np.linalg.lstsq(fit.column_markers, z.T, rcond=None)[0].T)
    assert_allclose(pickle.loads(pickle.dumps(fit)).transform(SWISS), fit.row_markers)


def test_weights_are_repeats_and_column_order_is_nothing():
    times = table("swiss")["weight"]
    weighted = fit_biplot(SWISS.assign(w=times), method="correlation", weights="w")
    repeated = fit_biplot(SWISS.loc[SWISS.index.repeat(times)].iloc[:, ::-1], method="correlation")
    assert_allclose(weighted.column_markers, repeated.column_markers[::-1], atol=1e-6)


@pytest.mark.parametrize("longest", [1, 1.5])
def test_a_heywood_case_is_held_and_named(longest):
    g = np.array([[2, 0], [0.3, 0.5], [0.25, -0.5], [0.2, 0.6], [-0.2, 0.4], [0.1, -0.3]])
    fit = fit_biplot(matrix(g @ g.T), method=Correlation(max_length=longest))
    assert_allclose(np.linalg.norm(fit.column_markers.loc["v0"]), longest)
    assert "'v0' is held" in fit.summary()


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ([[1, 0.2, 0.3], [0.5, 1, 0.1], [0.3, 0.1, 1]], "not symmetric: row 'v0' has 0.2"),
        ([[1, 1.2, 0.3], [1.2, 1, 0.1], [0.3, 0.1, 1]], "'v1' is out of range in row 'v0'"),
        ([[1, np.nan, 0.3], [0.5, 1, 0.1], [0.3, 0.1, 1]], "Fill both halves"),
    ],
)
def test_bad_matrices(values, message):
    with pytest.raises(BiplotError, match=message):
        fit_biplot(matrix(values), method="correlation")
