"""The figures of Torres-Salinas et al., as printed and as recomputed from their tables."""

import pytest
from numpy.testing import assert_allclose
from scipy.cluster.hierarchy import fcluster, linkage

from plotnine_biplot import data, fit_biplot


def pair(fit, first, second):
    table = fit.correlations()
    (row,) = table[table[["first", "second"]].isin([first, second]).all(axis=1)].itertuples()
    return row


@pytest.mark.parametrize(
    ("name", "shape", "overall", "shares"),
    [
        ("countries", (21, 8), 0.898255, [0.5985, 0.2997]),
        ("universities", (25, 4), 0.877885, [0.5525, 0.3253]),
        ("fields", (12, 6), 0.733415, None),
    ],
)
def test_goodness_of_fit(name, shape, overall, shares):
    fit = fit_biplot(getattr(data, name), type="jk")
    assert (len(fit.row_markers), len(fit.column_markers)) == shape
    assert fit.qr_overall() == pytest.approx(overall, abs=5e-7)
    if shares:
        assert_allclose(fit.explained[:2], shares, atol=5e-5)


def test_usual_qr_of_the_countries():
    fit = fit_biplot(data.countries)
    expected = [0.901, 0.737, 0.974, 0.829, 0.978, 0.963, 0.917, 0.887]
    assert_allclose(fit.qr_columns()["qr"], expected, atol=5e-4)
    rows = fit.qr_rows()["qr"]
    assert rows.idxmin() == "Austria"
    assert_allclose(rows[["Austria", "Romania"]], [0.603, 0.984], atol=5e-4)


def test_printed_qr_of_the_countries_counts_three_dimensions():
    fit = fit_biplot(data.countries)
    columns, rows = fit.qr_columns(within=3)["qr"], fit.qr_rows(within=3)["qr"]
    assert columns["GDP"] == pytest.approx(0.75, abs=5e-3)
    assert columns.drop("GDP").round(2).min() >= 0.95
    assert (rows > 0.9).sum() == 15
    lowest = ["Netherlands", "Finland", "Austria", "Norway", "Italy", "Belgium"]
    assert_allclose(rows[lowest], [0.73, 0.76, 0.81, 0.83, 0.84, 0.86], atol=5e-3)


def test_printed_qr_of_the_universities():
    rows = fit_biplot(data.universities).qr_rows(within=3)["qr"]
    assert [(rows > 0.9).sum(), (rows > 0.8).sum(), (rows < 0.75).sum()] == [17, 20, 5]
    worst = [
        "Columbia University",
        "Massachusetts Institute of Technology",
        "University of Michigan",
    ]
    assert_allclose(rows[worst], [0.01, 0.44, 0.47], atol=5e-3)


def test_the_third_case_gives_its_recomputed_qr_not_the_printed_one():
    assert fit_biplot(data.fields).qr_columns().loc["%Q1", "qr"] == pytest.approx(0.20, abs=5e-3)


def test_correlations_and_the_angles_that_misstate_them():
    jk, gh = (fit_biplot(data.countries, type=name) for name in ("jk", "gh"))
    assert pair(jk, "%HR", "DOC").r == pytest.approx(0.199, abs=5e-4)
    assert pair(jk, "CAVG", "NCIT").r == pytest.approx(0.928, abs=5e-4)
    assert pair(fit_biplot(data.universities), "Research", "Teaching").r == pytest.approx(
        0.784, abs=5e-4
    )
    assert pair(jk, "%HR", "DOC").cosine == pytest.approx(-0.124, abs=5e-4)
    assert pair(jk, "%HR", "DOC").error == pytest.approx(-0.124 - 0.199, abs=1e-3)
    assert pair(gh, "%HR", "DOC").cosine == pytest.approx(0.208, abs=5e-4)


def test_groups_of_countries_and_bundles_of_arrows():
    fit = fit_biplot(data.countries)
    side = fit.column_markers["dim2"] > 0
    assert set(side.index[side == side["DOC"]]) == {"MILL €", "RES", "DOC", "CIT"}
    plane = fit.row_markers[["dim1", "dim2"]]
    cluster = dict(zip(plane.index, fcluster(linkage(plane, "ward"), 4, "maxclust"), strict=True))
    groups = [
        ["Denmark", "Sweden", "Finland", "Netherlands"],
        ["Germany", "France", "United Kingdom"],
        ["Bulgaria", "Romania", "Slovakia", "Poland", "Hungary"],
    ]
    found = [{cluster[name] for name in group} for group in groups]
    assert [len(f) for f in found] == [1, 1, 1]
    assert len(set.union(*found)) == 3


def test_each_access_gives_a_fresh_table():
    table = data.countries
    table.loc[0, "GDP"] = -1
    assert data.countries.loc[0, "GDP"] == 2.82
