"""The generalised SVD by its definition, and tables whose singular values are known."""

import numpy as np
from numpy.testing import assert_allclose


def with_spectrum(n, p, values, seed=0):
    """A table with centred columns and exactly these singular values."""
    random = np.random.default_rng(seed)
    u = random.standard_normal((n, len(values)))
    u = np.linalg.qr(u - u.mean(axis=0))[0]
    return (u * values) @ np.linalg.qr(random.standard_normal((p, len(values))))[0].T


def assert_is_svd(d, x, k, *, tolerance=1e-8, **given):
    """Each dimension agrees with numpy's SVD, relative to that dimension's own size."""
    n, p = x.shape
    r, c = given.get("row_weights", np.ones(n)), given.get("column_weights", np.ones(p))
    z = (x - given.get("center", 0)) / given.get("scale", 1) * np.sqrt(c)
    _, values, vt = np.linalg.svd(z * np.sqrt(r)[:, None], full_matrices=False)
    assert d.rows.shape == (n, k)
    v = vt[:k].T * np.sign(np.einsum("ij,ji->i", vt[:k], d.columns * np.sqrt(c)[:, None]))
    cosines = v * values[:k] / np.sqrt(r @ z**2)[:, None]
    for ours, true in ((d.rows, z @ v), (d.columns, v / np.sqrt(c)[:, None])):
        size = np.abs(true).max(axis=0)
        assert_allclose(ours / size, true / size, rtol=0, atol=tolerance)
    assert_allclose(d.column_cosines, cosines, atol=10 * tolerance)
    assert_allclose(d.eigenvalues[:k], values[:k] ** 2, rtol=tolerance)
    assert_allclose(d.eigenvalues, values[: len(d.eigenvalues)] ** 2, rtol=1e-5)
    assert_allclose(d.total, (values**2).sum(), rtol=1e-11)
    assert_allclose(d.row_norms, (z**2).sum(axis=1), rtol=1e-10)
