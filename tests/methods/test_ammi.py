import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from plotnine_biplot import BiplotError, data, fit_biplot
from plotnine_biplot.methods import AMMI
from tests import references

LONG = {"names_from": "environment", "values_from": "yield", "aggregate": "mean"}
YIELDS = references.table("trial")
X = YIELDS.to_numpy()
ADDITIVE = X.mean(0) + X.mean(1)[:, None] - X.mean()
U, D, VT = np.linalg.svd(X - ADDITIVE, full_matrices=False)


def test_agrees_with_r():
    values, table = references.load("ammi")
    fit = fit_biplot(table, method="ammi", **values["options"])
    references.assert_agrees(fit, values)
    assert fit.tables["winners"]["winner"].to_dict() == values["winners"]
    assert_allclose(fit.tables["singular_values"]["singular_value"], values["singular_values"])


def test_ontario_winter_wheat(sample):
    wheat = pd.read_csv(sample("yan_winterwheat.tsv"), sep="\t")
    fit = fit_biplot(wheat, method="ammi", names_from="env", values_from="yield")
    assert (100 * fit.explained[:2]).round(2).tolist() == [48.25, 23.42]


def test_scores_are_symmetric_and_angles_are_of_the_interaction():
    fit = fit_biplot(YIELDS, method="ammi")
    assert_allclose((fit.row_markers**2).sum(), D[:5])
    assert_allclose((fit.column_markers**2).sum(), D[:5])
    assert_allclose(fit.correlations()["r"][0], np.corrcoef((X - ADDITIVE).T)[0, 1])
    scores, genotypes = U * D**0.5, fit.tables["genotypes"]
    assert_allclose(genotypes["asv"], np.hypot((D[0] / D[1]) ** 2 * scores[:, 0], scores[:, 1]))
    assert_allclose(genotypes["ecovalence"], ((X - ADDITIVE) ** 2).sum(1))


@pytest.mark.parametrize("terms", [1, 2])
def test_predictions_and_supplementary_data(terms):
    table = YIELDS.assign(twin=YIELDS["E02"])
    fit = fit_biplot(table, method=AMMI(terms=terms), supplementary_columns="twin")
    fit = pickle.loads(pickle.dumps(fit))
    expected = ADDITIVE + U[:, :terms] * D[:terms] @ VT[:terms]
    assert_allclose(fit.reconstruct(), expected)
    assert list(fit.tables["winners"]["winner"]) == list(YIELDS.index[expected.argmax(0)])
    assert_allclose(fit.transform(YIELDS[:2]), fit.row_markers[:2])
    assert_allclose(fit.column_markers.loc["twin"], fit.column_markers.loc["E02"])


def test_ammi1_draws_the_first_scores_against_the_means():
    fit = fit_biplot(YIELDS, method=AMMI(terms=1))
    two = fit_biplot(YIELDS, method="ammi")
    assert_allclose(fit.row_markers["dim1"], X.mean(1))
    assert_allclose(fit.column_markers["dim1"], X.mean(0))
    assert_allclose(fit.row_markers["dim2"], two.row_markers["dim1"])
    assert_allclose(fit.column_markers["dim2"], two.column_markers["dim1"])
    shown = 1 - (D[1:] ** 2).sum() / ((X - X.mean()) ** 2).sum()
    with pytest.raises(BiplotError, match=f"treatment variation shown {shown:.1%}"):
        fit.qr_rows()
    assert "unlike units" in " ".join(fit.summary().split())


def test_ammi1_panels_agree_in_sign_and_keep_negative_means():
    table = (YIELDS - 20).assign(half=["a", "b"] * 9)
    fits = fit_biplot(table, method=AMMI(terms=1), by="half")
    assert_allclose(fits["a"].row_markers["dim1"], X[::2].mean(1) - 20)
    assert fits["a"].column_markers["dim2"] @ fits["b"].column_markers["dim2"] > 0


def test_anova_of_complete_blocks_agrees_with_r():
    # R 4.2.2: anova(lm(yield ~ environment / replicate + environment * genotype)), and svd().
    expected = {
        "Environment": (9, 214.088378333),
        "Replicate": (20, 3.47252083333),
        "Genotype": (15, 26.8479858333),
        "Interaction": (135, 64.4025683333),
        "IPC1": (23, 35.3541450573),
        "IPC2": (21, 24.4201696574),
        "Residual": (91, 4.62825361861),
        "Error": (300, 12.8613458333),
        "Total": (479, data.trial["yield"].var() * 479),
    }
    fit = fit_biplot(data.trial, method=AMMI(replicate="replicate"), n_components=2, **LONG)
    anova = fit.tables["anova"]
    assert list(anova.index) == list(expected)
    assert_allclose(anova[["df", "sum_sq"]], list(expected.values()))
    assert_allclose(anova.loc["Interaction", ["F", "p"]], [11.1276704921, 5.51865546525e-66])
    assert_allclose(anova.loc["Environment", "F"], 23.7875975926 / 0.173626041667)
    gollob = 24.4201696574 / 21 / 0.0428711527778
    assert_allclose(anova.loc["IPC2", ["F", "p"]], [gollob, stats.f.sf(gollob, 21, 300)])
    assert_allclose(anova.loc[["IPC1", "IPC2"], "share"], fit.explained[:2])

    pooled = fit_biplot(data.trial, method="ammi", **LONG).tables["anova"]
    assert_allclose(pooled.loc["Error", ["df", "sum_sq"]], [320, 12.8613458333 + 3.47252083333])


def test_blocks_and_error_are_exact_with_lost_plots():
    # R 4.2.2: anova(lm(yield ~ environment * genotype + environment:replicate)), in that order.
    plots = data.trial.drop(index=[2, 49, 50, 199, 332])
    anova = fit_biplot(plots, method=AMMI(replicate="replicate"), **LONG).tables["anova"]
    expected = [[20, 3.52085823413], [295, 12.6195250992]]
    assert_allclose(anova.loc[["Replicate", "Error"], ["df", "sum_sq"]], expected)
    means = plots.groupby(["genotype", "environment"])["yield"].mean().unstack().mean(axis=1)
    harmonic = 160 / (155 / 3 + 5 / 2)
    assert_allclose(anova.loc["Genotype", "mean_sq"], harmonic * 10 * means.var())


@pytest.mark.parametrize("long", [False, True])
def test_without_replicate_means_the_interaction_is_not_tested(long):
    table, options = (data.trial, LONG | {"aggregate": "sum"}) if long else (YIELDS, {})
    anova = fit_biplot(table, method="ammi", **options).tables["anova"]
    assert list(anova["p"].dropna().index) == ["Environment", "Genotype"]
    squares = anova["mean_sq"]
    assert_allclose(anova.loc["Genotype", "F"], squares["Genotype"] / squares["Interaction"])


@pytest.mark.parametrize("terms", [1, 2])
def test_missing_cells_of_an_exact_model_are_recovered(terms):
    random = np.random.default_rng(2)
    full = random.normal(size=(12, terms)) @ random.normal(size=(terms, 7))
    full = pd.DataFrame(full + random.normal(size=(12, 1)) + np.arange(7))
    holed = full.copy()
    holed.iloc[0, 0] = holed.iloc[5, 3] = holed.iloc[8, 6] = np.nan
    fit = fit_biplot(holed, method=AMMI(terms=terms), missing="iterative")
    assert_allclose(fit.reconstruct(), full, atol=1e-6)
    assert fit.tables["anova"].loc["Interaction", "df"] == 11 * 6 - 3


@pytest.mark.parametrize("method", ["ammi", "gge"])
def test_a_quarter_of_a_real_trial_is_filled_better_than_by_means(sample, method):
    wheat = pd.read_csv(sample("yan_winterwheat.tsv"), sep="\t")
    full = wheat.pivot(index="gen", columns="env", values="yield")
    gaps = np.random.default_rng(0).random(full.shape) < 0.25
    fit = fit_biplot(full.mask(gaps), method=method, missing="iterative")
    errors = [(x - full).to_numpy()[gaps] for x in (fit.reconstruct(), full.mask(gaps).mean())]
    assert np.linalg.norm(errors[0]) < np.linalg.norm(errors[1])


def test_long_data_with_replicates_and_missing_cells():
    plots = data.trial.query("not (genotype in ['G03', 'G07'] and environment == 'Hill2')")
    fit = fit_biplot(plots, method=AMMI(replicate="replicate"), missing="iterative", **LONG)
    anova = fit.tables["anova"]
    assert anova.loc["Total", "df"] == len(plots) - 1
    assert anova.loc["Residual", "df"] == 135 - 2 - 23 - 21
    assert "approximate" in fit.summary()


def test_bad_input():
    for options, message in [
        ({"method": AMMI(terms=1), "type": "gh"}, "one scaling only"),
        ({"method": AMMI(terms=1), "dimensions": (1, 3)}, "AMMI1 has two dimensions"),
        ({"method": AMMI(terms=1), "flip": "x"}, "scale_x_reverse"),
        ({"method": AMMI(replicate="block")}, "needs replicates"),
    ]:
        with pytest.raises(BiplotError, match=message):
            fit_biplot(YIELDS, **options)
    with pytest.raises(BiplotError, match="Did you mean 'replicate'"):
        fit_biplot(data.trial, method=AMMI(replicate="replicat"), **LONG)
    with pytest.raises(BiplotError, match="no interaction"):
        fit_biplot(ADDITIVE, method="ammi")
    with pytest.raises(BiplotError, match="terms=3"):
        AMMI(terms=3)
