import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from plotnine_biplot import BiplotError, BiplotWarning, data, fit_biplot
from plotnine_biplot.methods import GGE
from tests import references

LONG = {"names_from": "environment", "values_from": "yield", "aggregate": "mean"}
YIELDS = references.table("trial")


def test_agrees_with_r():
    values, table = references.load("gge")
    fit = fit_biplot(table, method="gge", **values["options"])
    references.assert_agrees(fit, values)
    assert fit.tables["winners"]["winner"].to_dict() == values["winners"]
    assert fit.tables["winners"]["observed_winner"].to_dict() == table.idxmax().to_dict()


@pytest.mark.parametrize("type", ["jk", "gh", "sqrt", "hj"])
def test_ontario_winter_wheat(sample, type):
    wheat = pd.read_csv(sample("yan_winterwheat.tsv"), sep="\t")
    fit = fit_biplot(wheat, method="gge", names_from="env", values_from="yield", type=type)
    assert (100 * fit.explained[:2]).round(2).tolist() == [58.90, 19.15]
    expected = dict.fromkeys(wheat["env"], "Fun") | {"KE93": "Zav", "OA93": "Zav"}
    assert fit.tables["winners"]["winner"].to_dict() == expected


@pytest.mark.parametrize("standardize", [False, True])
@pytest.mark.parametrize("center", ["environment", "grand", "double", "none"])
def test_centring_and_scaling_follow_their_formulas(center, standardize):
    x = YIELDS.to_numpy()
    offset = {
        "environment": x.mean(0),
        "grand": x.mean(),
        "double": x.mean(0) + x.mean(1)[:, None] - x.mean(),
        "none": 0,
    }[center]
    scale = (x - offset).std(0, ddof=1) if standardize else 1
    u, d, vt = np.linalg.svd((x - offset) / scale, full_matrices=False)
    expected = offset + scale * (u[:, :2] * d[:2] @ vt[:2])

    method = GGE(center=center, standardize=standardize)
    fit = fit_biplot(YIELDS.assign(twin=x[:, 3]), method=method, supplementary_columns="twin")
    fit = pickle.loads(pickle.dumps(fit))
    assert_allclose(fit.reconstruct(), expected)
    assert_allclose(fit.explained[:2], d[:2] ** 2 / (d @ d))
    assert list(fit.tables["winners"]["winner"]) == list(YIELDS.index[expected.argmax(0)])
    assert_allclose(fit.transform(YIELDS[:3]), fit.row_markers[:3])
    assert_allclose(fit.column_markers.loc["twin"], fit.column_markers.loc["E04"])
    assert ("genotypes" in fit.tables) == (center != "double")


@pytest.mark.parametrize("standardize", ["se", "heritability"])
def test_scalings_from_replicates(standardize):
    cells = data.trial.groupby(["genotype", "environment"])["yield"]
    means, error = cells.mean().unstack(), cells.var().unstack().mean() / 3
    heritability = 1 - error / means.var()
    scale = error**0.5 if standardize == "se" else means.std() / heritability**0.5
    d = np.linalg.svd((means - means.mean()) / scale, compute_uv=False)
    fit = fit_biplot(data.trial, method=GGE(standardize=standardize), **LONG)
    assert_allclose(fit.eigenvalues, d**2 / 15)


def test_rankings_in_a_table_worked_by_hand():
    # Two environments lose nothing: the mean axis is the diagonal.
    table = pd.DataFrame({"a": [7, 8, 2, 3], "b": [7, 4, 6, 3]}, index=list("PQRS"))
    genotypes = fit_biplot(table, method="gge").tables["genotypes"]
    root = np.sqrt(2)
    assert_allclose(genotypes["fitted_mean"], [7, 6, 4, 3])
    assert_allclose(genotypes["projection"], root * np.array([2, 1, -1, -2]))
    assert_allclose(genotypes["instability"], root * np.array([0, 2, 2, 0]), atol=1e-12)
    assert_allclose(genotypes["distance"], np.sqrt([0, 10, 26, 32]), atol=1e-12)
    assert list(genotypes["rank"]) == [1, 2, 3, 4]

    environments = fit_biplot(table, method="gge", type="gh").tables["environments"]
    assert_allclose(environments["discrimination"], table.std())
    assert_allclose(environments["representativeness"], table.corrwith(table.mean(axis=1)))


def test_winners_follow_the_plane_and_the_panel():
    fit = fit_biplot(YIELDS, method="gge", dimensions=(3, 1), flip="x")
    assert fit.tables["winners"]["winner"].to_dict() == fit.reconstruct().idxmax().to_dict()
    halves = YIELDS.assign(half=["a", "b"] * 9)
    panel = fit_biplot(halves, method="gge", by="half", panels="pooled")["b"]
    assert panel.tables["winners"]["winner"].to_dict() == panel.reconstruct().idxmax().to_dict()
    assert list(panel.tables["genotypes"].index) == list(YIELDS.index[1::2])


def test_missing_cells_of_a_rank_two_trial_are_recovered():
    random = np.random.default_rng(1)
    full = pd.DataFrame(random.normal(size=(12, 2)) @ random.normal(size=(2, 7)) + np.arange(7))
    holed = full.copy()
    holed.iloc[full[0].argmax(), 0] = holed.iloc[5, 3] = holed.iloc[8, 6] = np.nan
    fit = fit_biplot(holed, method="gge", missing="iterative")
    assert_allclose(fit.reconstruct(), full, atol=1e-6)
    assert fit.tables["winners"]["winner"][0] == full[0].idxmax()
    assert fit.tables["winners"]["observed_winner"][0] == holed[0].idxmax()


def test_too_few_cells_to_fill_from():
    holed = YIELDS.iloc[:4, :3].mask(np.eye(4, 3, dtype=bool))
    with pytest.warns(BiplotWarning) as caught:
        fit_biplot(holed, method="gge", missing="iterative")
    assert any("do not settle" in str(w.message) for w in caught)


def test_the_simulated_trial_has_three_mega_environments():
    winners = fit_biplot(data.trial, method="gge", **LONG).tables["winners"]["winner"]
    by_region = winners.groupby(winners.index.str[:-1]).unique()
    assert [len(names) for names in by_region] == [1, 1, 1]
    assert winners.nunique() == 3


def test_bad_input():
    with pytest.raises(BiplotError, match="center='tester' is not known"):
        GGE(center="tester")
    with pytest.raises(BiplotError, match="needs replicates"):
        fit_biplot(YIELDS, method=GGE(standardize="se"))
    single = data.trial.query("environment != 'Hill1' or replicate == 1")
    with pytest.raises(BiplotError, match="'Hill1' has no differences between replicates"):
        fit_biplot(single, method=GGE(standardize="se"), **LONG)
