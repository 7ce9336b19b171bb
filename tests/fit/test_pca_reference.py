import pytest

from plotnine_biplot import fit_biplot
from tests.references import assert_agrees, assert_matches, load


@pytest.mark.parametrize("case", ["pca_standardised", "pca_covariance", "pca_gh", "pca_weighted"])
def test_pca_agrees_with_r(case):
    values, table = load(case)
    options = dict(values["options"])
    options["weights"] = options.pop("row_weights", None)
    assert_agrees(fit_biplot(table, **options), values)


def test_supplementary_markers_agree_with_r_and_come_last():
    values, table = load("pca_supplementary")
    fit = fit_biplot(table, **values["options"])
    flip = assert_agrees(fit, values)
    assert_matches(fit.row_markers, values["supplementary_rows"], flip)
    assert_matches(fit.column_markers, values["supplementary_columns"], flip)
    assert_matches(fit.qr_rows()["qr"], values["supplementary_row_qr"])
    assert_matches(fit.qr_columns()["qr"], values["supplementary_column_qr"])
    assert list(fit.row_markers.index[-3:]) == values["options"]["supplementary_rows"]
    assert list(fit.column_markers.index[-2:]) == values["options"]["supplementary_columns"]
