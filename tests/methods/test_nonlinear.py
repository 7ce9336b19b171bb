import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from plotnine_biplot import BiplotError, fit_biplot
from plotnine_biplot.methods import Nonlinear, Table
from tests.references import table

ARRESTS = table("usarrests")


def decompose(data, **options):
    return Nonlinear(**options).decompose(Table(frame=data, extra=data[[]], n_components=3))


@pytest.mark.parametrize("standardize", [False, True])
@pytest.mark.parametrize("weights", [None, "weight"])
def test_euclidean_is_pca(standardize, weights):
    swiss = table("swiss")
    options = {"standardize": standardize, "weights": weights, "supplementary_rows": ["Aigle"]}
    ours = fit_biplot(swiss, method=Nonlinear(distance="euclidean"), **options)
    pca = fit_biplot(swiss, **options)
    for member in ("row_markers", "column_markers", "eigenvalues", "explained"):
        assert_allclose(getattr(ours, member), getattr(pca, member), atol=1e-8)
    for member in ("qr_rows", "qr_columns", "reconstruct"):
        assert_allclose(getattr(ours, member)(), getattr(pca, member)(), atol=1e-8)


def test_the_default_is_clark():
    fit = fit_biplot(ARRESTS, method="nonlinear")
    # cmdscale(2 * vegdist(USArrests, "clark")): vegan divides by the root of 4 columns.
    assert_allclose(fit.eigenvalues[:3] * 49, [6.7880647630, 1.1127155360, 0.6930154275])
    assert_allclose(pickle.loads(pickle.dumps(fit)).transform(ARRESTS), fit.row_markers, atol=1e-10)
    assert "Gower" in repr(fit_biplot(ARRESTS - 50, method="nonlinear"))


@pytest.mark.parametrize("distance", ["clark", "sqrt_gower", "euclidean"])
def test_rows_are_vector_sums_on_the_trajectories(distance):
    d = decompose(ARRESTS, distance=distance, axes="interpolation")
    meeting = d.project(ARRESTS.mean().to_frame().T)[0]
    steps = [d.trajectory(j, ARRESTS.iloc[:, j].to_numpy()) - meeting for j in range(4)]
    assert_allclose(meeting + sum(steps), d.rows, atol=1e-9)


def test_a_trajectory_is_the_path_of_the_mean_row():
    d = decompose(ARRESTS, distance="braycurtis")
    pseudo = pd.DataFrame([ARRESTS.mean()] * 2).assign(Rape=[10, 40])
    assert_allclose(d.trajectory(3, np.array([10, 40])), d.project(pseudo)[0])


def test_clark_predicts_the_value_nearest_in_all_dimensions():
    data = ARRESTS[:15]
    rows = fit_biplot(data, method="nonlinear", n_components="all").row_markers.to_numpy()
    shown = np.where(np.arange(rows.shape[1]) < 2, rows, 0)
    # A point is a combination of the rows, so its distances follow from theirs.
    mix = shown @ np.linalg.pinv(rows) + 1 / 15
    x, values = data["Rape"].to_numpy(), np.linspace(data["Rape"].min(), data["Rape"].max(), 2000)
    nearest = values[(mix @ ((x[:, None] - values) / (x[:, None] + values)) ** 2).argmin(axis=1)]
    assert_allclose(fit_biplot(data, method="nonlinear").reconstruct()["Rape"], nearest, atol=0.1)


@pytest.mark.parametrize("distance", ["clark", "sqrt_gower"])
def test_perpendiculars_to_a_prediction_curve_give_the_reconstruction(distance):
    d = decompose(ARRESTS, distance=distance)
    values = d.reconstruct(d.rows @ d.columns.T)[:, 1]
    inside = (values > 46) & (values < 336)
    feet, ahead = (d.trajectory(1, values[inside] + step)[:, :2] for step in (0, 0.01))
    tangents = (ahead - feet) / np.linalg.norm(ahead - feet, axis=1, keepdims=True)
    assert inside.sum() > 40
    assert (
        np.abs(((d.rows[inside, :2] - feet) * tangents).sum(axis=1)).max() < 0.01
    )  # the grid's step


def test_recovers_planted_values_on_a_ratio_scale():
    a, b = np.random.default_rng(0).uniform(-1, 1, (2, 80))
    data = pd.DataFrame(np.exp([a, b, (a + b) / 2, 5 + (a - b) / 2]).T)
    rebuilt = fit_biplot(data, method="nonlinear").reconstruct()
    assert np.abs(np.log(rebuilt / data)).to_numpy().mean() < 0.1  # 0.4 for column means


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"distance": "precomputed"}, "Use PCoA"),
        ({"distance": "jaccard"}, "Use PCoA"),
        ({"distance": "braycurtis", "axes": "prediction"}, "additive"),
    ],
)
def test_distances_without_trajectories(options, message):
    with pytest.raises(BiplotError, match=message):
        Nonlinear(**options)
