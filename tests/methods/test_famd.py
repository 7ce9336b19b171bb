import numpy as np
import pytest
from numpy.testing import assert_allclose

from plotnine_biplot import fit_biplot
from tests import references


@pytest.fixture
def wine():
    return references.table("wine")[["Label", "Fruity", "Soil", "Acidity", "Alcohol"]]


def test_agrees_with_r():
    values, table = references.load("famd")
    fit = fit_biplot(table, method="famd", type="jk", **values["options"])
    signs = references.assert_agrees(fit, values)
    for key in ("centroids", "column_correlations"):
        references.assert_matches(fit.tables[key], values[key], signs)


def test_numbers_alone_give_pca_and_categories_alone_mca(wine):
    numbers, farms = wine.select_dtypes("number"), references.table("farms")
    assert_allclose(fit_biplot(numbers, method="famd").eigenvalues, fit_biplot(numbers).eigenvalues)
    assert_allclose(
        fit_biplot(farms, method="famd").eigenvalues,
        4 * np.array(references.load("mca_indicator")[0]["eigenvalues"]),
        rtol=1e-6,
    )


def test_default_arrows_are_correlations_and_levels_are_means(wine):
    fit = fit_biplot(wine.assign(copy=wine["Fruity"]), method="famd", supplementary_columns="copy")
    rows = fit.row_markers
    for name in ("Fruity", "copy"):
        assert_allclose(fit.column_markers.loc[name], rows.corrwith(wine["Fruity"]))
    assert_allclose(fit.tables["centroids"].loc["Soil:Env1"], rows[wine["Soil"] == "Env1"].mean())
    assert_allclose(fit.tables["discrimination"].sum(), rows.var(ddof=0))
    assert_allclose(fit.transform(wine.iloc[:2, ::-1]), rows.iloc[:2])
    assert_allclose(fit.reconstruct()["Fruity"].mean(), wine["Fruity"].mean())


def test_weights_act_as_repeats(wine):
    weights = np.arange(len(wine)) % 3 + 1
    weighted = fit_biplot(wine.assign(w=weights), method="famd", weights="w")
    repeated = fit_biplot(wine.loc[wine.index.repeat(weights)], method="famd")
    assert_allclose(weighted.tables["centroids"], repeated.tables["centroids"])
