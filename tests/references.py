"""Load the values from R in tests/reference, and compare with them."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.testing import assert_allclose

FOLDER = Path(__file__).parent / "reference"


def table(name):
    return pd.read_csv(FOLDER / "data" / f"{name}.csv", index_col="label")


def load(case):
    """A case's values and its table."""
    values = json.loads((FOLDER / f"{case}.json").read_text(encoding="utf-8"))
    return values, table(Path(values["data"]).stem)


def signs(ours, theirs):
    """One sign for each axis that takes our row markers to the reference's."""
    expected = np.array(list(theirs.values()))
    return np.sign((ours.loc[list(theirs)].to_numpy()[:, : expected.shape[1]] * expected).sum(0))


def assert_matches(ours, theirs, signs=1):
    """A frame or series against a mapping from name to values, to 1e-8 of the largest."""
    expected = np.array(list(theirs.values()))
    actual = ours.loc[list(theirs)].to_numpy()
    if expected.ndim == 2:
        actual = actual[:, : expected.shape[1]] * signs
    assert_allclose(actual, expected, rtol=0, atol=1e-8 * np.abs(expected).max())


def assert_agrees(fit, values):
    """Everything that most cases share. Returns the signs, for the case's further keys."""
    flip = signs(fit.row_markers, values["rows"])
    assert_matches(fit.row_markers, values["rows"], flip)
    if "columns" in values:
        assert_matches(fit.column_markers, values["columns"], flip)
    assert_allclose(fit.eigenvalues, values["eigenvalues"], rtol=1e-6)
    assert_allclose(fit.explained, values["explained"], rtol=1e-6)
    if "row_qr" in values:
        assert_matches(fit.qr_rows()["qr"], values["row_qr"])
    if "column_qr" in values:
        assert_matches(fit.qr_columns()["qr"], values["column_qr"])
    return flip
