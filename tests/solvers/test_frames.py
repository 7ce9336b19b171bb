"""Large frames are fitted where they lie, however pandas holds their columns."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from plotnine_biplot import BiplotError, BiplotWarning, fit_biplot
from plotnine_biplot._core.storage import dense_numbers, stored_arrays, whole


def numbers(n, p):
    random = np.random.default_rng(0)
    return np.round(random.normal(5, 3, (n, p)) + random.normal(0, 1, (n, 1)) * np.arange(p) / p)


def separate(x):
    return pd.DataFrame({j: column.copy() for j, column in enumerate(x.T)}, copy=False)


def with_text(x):
    frame = separate(x).copy(deep=False)
    text = pd.Series(["a", "b"] * (len(x) // 2), name="group")
    return pd.concat([frame.iloc[:, :3], text, frame.iloc[:, 3:]], axis=1)


FRAMES = {
    "C array": lambda x: pd.DataFrame(x, copy=False),
    "F array": lambda x: pd.DataFrame(np.asfortranarray(x), copy=False),
    "separate": separate,
    "text among them": with_text,
    "single precision": lambda x: pd.DataFrame(x.astype("float32")),
    "mixed types": lambda x: separate(x).astype({1: int, 2: "Int64", 4: "float32", 6: int}).copy(),
}


@pytest.mark.parametrize("shape", [(8_000, 30), (40, 6_000)], ids=["tall", "wide"])
@pytest.mark.parametrize("make", FRAMES.values(), ids=FRAMES)
def test_markers_and_quality(shape, make):
    x = numbers(*shape)
    z = (x - x.mean(axis=0)) / x.std(axis=0, ddof=1)
    u, d, vt = np.linalg.svd(z, full_matrices=False)
    signs = np.sign(vt[[0, 1], np.abs(vt[:2]).argmax(axis=1)])
    fit = fit_biplot(make(x), n_components=2)
    assert_allclose(fit.row_markers, u[:, :2] * d[:2] * signs, atol=1e-9)
    assert_allclose(fit.column_markers, vt[:2].T * signs, atol=1e-10)
    assert_allclose(fit.qr_rows()["qr"], ((u * d)[:, :2] ** 2).sum(1) / (z**2).sum(1), atol=1e-10)
    assert_allclose(fit.qr_columns()["qr"], (vt[:2].T ** 2) @ d[:2] ** 2 / (len(x) - 1), atol=1e-10)
    assert_allclose(fit.eigenvalues, d[: min(len(x) - 1, shape[1])] ** 2 / (len(x) - 1), rtol=1e-9)


@pytest.mark.skipif(pd.__version__ < "3", reason="pandas 2 copies columns that it joins")
@pytest.mark.parametrize("name", ["C array", "F array", "separate", "text among them"])
def test_the_table_is_not_copied(name):
    x = numbers(100_000, 20)
    frame = FRAMES[name](x)
    tracemalloc.start()
    fit = fit_biplot(frame, n_components=2)
    fit.qr_rows(), fit.qr_columns()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 0.6 * x.nbytes


def test_stored_arrays_follow_the_order_of_the_columns():
    x = numbers(4, 9)
    frame = pd.DataFrame(x).astype({2: int, 3: "Float64", 7: int}).copy()
    order = [8, 0, 1, 7, 2, 5, 4, 3, 3]
    assert_array_equal(whole(dense_numbers(stored_arrays(frame.iloc[:, order]))), x[:, order])


def test_faults_far_into_a_large_frame():
    x = numbers(9_000, 30)
    x[:, 7], x[:-1, 8] = 0.1, 0.5
    with pytest.warns(BiplotWarning, match="Column 7 is constant"):
        assert list(fit_biplot(separate(x)).left_out) == [7]
    x[8_765, 21] = -np.inf
    with pytest.raises(BiplotError, match="Column 21 is infinite in row 8765"):
        fit_biplot(separate(x))


@pytest.mark.parametrize("unit", [1e-200, 1e200])
@pytest.mark.parametrize("n", [50, 9_000])
def test_a_spread_that_cannot_be_squared(unit, n):
    frame = pd.DataFrame(numbers(n, 30)).add_prefix("x")
    with pytest.raises(BiplotError, match="'x2' has a spread that is too large or too small"):
        fit_biplot(frame.assign(x2=frame["x2"] * unit))
