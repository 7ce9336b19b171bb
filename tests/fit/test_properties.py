"""What holds over all dimensions, for any table."""

import numpy as np
import pandas as pd
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.spatial.distance import pdist

from plotnine_biplot import fit_biplot

seeds = st.integers(0, 2**32 - 1)


@st.composite
def tables(draw, tall=False):
    p = draw(st.integers(2, 8))
    n = draw(st.integers(p + 2 if tall else 3, 14))
    rng = np.random.default_rng(draw(seeds))
    values = rng.normal(size=(n, p)) * 10 ** rng.uniform(-1, 1, p) + rng.normal(size=p) * 5
    return pd.DataFrame(values, [f"r{i}" for i in range(n)], [f"c{j}" for j in range(p)])


def prepared(table, standardize):
    return (table - table.mean()) / (table.std() if standardize else 1)


@given(
    tables(),
    st.sampled_from(["jk", "GH", "sqrt", "sq"]) | st.floats(0, 1),
    st.booleans(),
    st.sampled_from(["svd", "variance"]),
    st.sampled_from([None, "x", "xy"]),
)
def test_markers_rebuild_the_table(table, type, standardize, scaling, flip):
    options = {"type": type, "standardize": standardize, "scaling": scaling, "flip": flip}
    fit = fit_biplot(table, n_components="all", **options)
    assert_allclose(fit.row_markers @ fit.column_markers.T, prepared(table, standardize), atol=1e-9)


@given(tables(), st.booleans())
def test_jk_distances_are_euclidean(table, standardize):
    fit = fit_biplot(table, standardize=standardize, n_components="all")
    assert_allclose(pdist(fit.row_markers), pdist(prepared(table, standardize)), atol=1e-9)


@given(tables(tall=True), st.booleans())
def test_gh_shows_correlations_deviations_and_mahalanobis_distances(table, standardize):
    fit = fit_biplot(table, type="gh", standardize=standardize, n_components="all")
    arrows = fit.column_markers.to_numpy()
    lengths = np.linalg.norm(arrows, axis=1)
    assert_allclose(arrows @ arrows.T / np.outer(lengths, lengths), table.corr(), atol=1e-9)
    assert_allclose(lengths, 1 if standardize else table.std())
    assert_allclose(pdist(fit.row_markers), pdist(table, "mahalanobis"), rtol=1e-6)


@given(tables(), st.floats(0, 1), st.floats(0, 1))
def test_any_pair_of_exponents_follows_the_formula(table, a, b):
    u, d, vt = np.linalg.svd(prepared(table, True), full_matrices=False)
    u, d, v, root = u[:, :2], d[:2], vt[:2].T, np.sqrt(len(table) - 1)
    svd, variance = (
        fit_biplot(table, type=(a, b), scaling=s, n_components=2) for s in ("svd", "variance")
    )
    sign = np.sign((svd.column_markers.to_numpy() * v).sum(axis=0))
    assert_allclose(svd.row_markers, sign * u * d**a, atol=1e-8)
    assert_allclose(svd.column_markers, sign * v * d**b, atol=1e-8)
    assert_allclose(variance.row_markers, sign * root * u * (d / root) ** a, atol=1e-8)
    assert_allclose(variance.column_markers, sign * v * (d / root) ** b, atol=1e-8)


@given(tables(), seeds, st.booleans())
def test_integer_weights_give_the_axes_of_repeated_rows(table, seed, standardize):
    weights = np.random.default_rng(seed).integers(1, 5, len(table))
    options = {"standardize": standardize, "columns": list(table)}
    weighted = fit_biplot(table.assign(w=weights), weights="w", **options)
    repeated = fit_biplot(table.loc[table.index.repeat(weights)], **options)
    assert_allclose(weighted.column_markers, repeated.column_markers, atol=1e-7)
    assert_allclose(weighted.explained, repeated.explained, atol=1e-9)


@given(tables(), seeds, st.sampled_from(["jk", "gh", "hj"]))
def test_the_order_of_rows_and_columns_changes_nothing(table, seed, type):
    shuffled = table.sample(frac=1, random_state=seed).sample(frac=1, axis=1, random_state=seed)
    first, second = fit_biplot(table, type=type), fit_biplot(shuffled, type=type)
    assert_allclose(second.row_markers.loc[table.index], first.row_markers, atol=1e-7)
    assert_allclose(second.column_markers.loc[table.columns], first.column_markers, atol=1e-7)
    markers = first.column_markers
    assert (markers.max() >= markers.abs().max() * (1 - 2e-6)).all()


@given(tables(), st.sampled_from(["jk", "gh", "hj", 0.3]))
def test_transform_qr_and_contributions(table, type):
    fit = fit_biplot(table, type=type, n_components="all")
    assert_allclose(fit.transform(table.iloc[:, ::-1]), fit.row_markers, atol=1e-7)
    z, shown = prepared(table, True), (fit.reconstruct() - table.mean()) / table.std()
    assert_allclose(fit.qr_rows()["qr"], (shown**2).sum(axis=1) / (z**2).sum(axis=1), atol=1e-9)
    assert_allclose(fit.qr_columns()["qr"], (shown**2).sum() / (z**2).sum(), atol=1e-9)
    u, _, vt = np.linalg.svd(z, full_matrices=False)
    assert_allclose(fit.contributions("rows").iloc[:, :2], u[:, :2] ** 2, atol=1e-8)
    assert_allclose(fit.contributions("columns").iloc[:, :2], vt[:2].T ** 2, atol=1e-8)
