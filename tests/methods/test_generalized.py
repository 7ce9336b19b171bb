import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from plotnine_biplot import BiplotError, fit_biplot
from plotnine_biplot.methods import Generalized, Table
from tests.references import load, table

VALUES, WINE = load("pcoa_gower")
WINE = WINE[VALUES["options"]["columns"]]


def test_the_map_is_that_of_gowers_coefficient():
    fit = fit_biplot(WINE, method="generalized")
    # cmdscale(sqrt(cluster::daisy(wine, "gower")))
    assert_allclose(fit.eigenvalues[:3] * 20, [0.9231732588, 0.7464348396, 0.6195269487])
    assert_allclose(pickle.loads(pickle.dumps(fit)).transform(WINE), fit.row_markers, atol=1e-12)


@pytest.mark.parametrize("distance", ["sqrt_gower", "euclidean", "clark"])
def test_rows_are_vector_sums_of_their_markers(distance):
    d = Generalized(distance=distance).decompose(Table(frame=WINE, extra=WINE[[]], n_components=3))
    points = pd.DataFrame(d.columns, d.column_names)
    total = sum(d.trajectory(j, WINE.iloc[:, j].to_numpy()) for j in range(5))
    total += sum(points.loc[f"{name}:" + WINE[name]].to_numpy() for name in ("Label", "Soil"))
    assert_allclose(total, d.rows, atol=1e-12)


def test_euclidean_is_pca_of_ranged_numbers_and_indicators():
    numbers = WINE.iloc[:, :5]
    levels = pd.get_dummies(WINE.iloc[:, 5:], prefix_sep=":", dtype=float)
    coded = pd.concat([numbers / (numbers.max() - numbers.min()), levels / 2**0.5], axis=1)
    pca = fit_biplot(coded / 7**0.5, standardize=False)
    fit = fit_biplot(WINE, method=Generalized(distance="euclidean"))
    assert_allclose(fit.eigenvalues, pca.eigenvalues)
    assert_allclose(fit.row_markers.abs(), pca.row_markers.abs(), atol=1e-10)
    assert_allclose(fit.qr_rows(), pca.qr_rows(), atol=1e-10)
    assert_allclose(fit.qr_columns()[:5], pca.qr_columns()[:5], atol=1e-10)


def test_categories_alone_have_level_points_with_a_qr():
    farms = table("farms")
    fit = fit_biplot(farms, method="generalized")
    levels = pd.get_dummies(farms, prefix_sep=":", dtype=float)
    axes = fit_biplot(levels, standardize=False).column_markers.iloc[:, :2]
    corner = (levels.columns == "Use:U1") - levels.mean() * levels.columns.str.startswith("Use:")
    qr = ((corner @ axes) ** 2).sum() / (corner**2).sum()
    assert_allclose(fit.qr_columns().loc["Use:U1", "qr"], qr)


def test_recovers_planted_levels_and_values():
    rng = np.random.default_rng(0)
    group, x = rng.integers(2, size=80), rng.uniform(size=80)
    data = pd.DataFrame(
        {"kind": np.array(["a", "b"])[group], "flag": group == 0, "x": x, "y": x**2}
    )
    rebuilt = fit_biplot(data, method="generalized").reconstruct()
    assert_allclose(rebuilt["kind:b"], group)
    assert_allclose(rebuilt["flag:False"], group)
    assert rebuilt["x"].corr(data["x"]) > 0.9


def test_clark_names_a_negative_cell():
    with pytest.raises(BiplotError, match="'Fruity' is negative in row 'w2EL'"):
        fit_biplot(WINE.assign(Fruity=-WINE["Fruity"]), method=Generalized(distance="clark"))
