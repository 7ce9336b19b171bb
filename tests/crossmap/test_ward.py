import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.cluster import hierarchy
from scipy.sparse import csr_array
from scipy.spatial.distance import pdist

from plotnine_biplot._crossmap.trees import branches, choose_n_groups, cut, seriate
from plotnine_biplot._crossmap.ward import ward


@pytest.mark.parametrize(("n", "p"), [(2, 3), (3, 1), (40, 5), (300, 80)])
def test_the_linkage_is_scipys(n, p):
    rng = np.random.default_rng(n)
    points = rng.random((n, p)) * (rng.random((n, p)) < max(0.2, 5 / p))
    assert_allclose(ward(csr_array(points)), hierarchy.ward(points), atol=1e-9)


@pytest.mark.parametrize("seed", range(5))
def test_with_many_ties_each_merge_is_still_a_cheapest_one(seed):
    points = (np.random.default_rng(seed).random((30, 6)) < 0.3).astype(float)
    clusters = {i: points[[i]] for i in range(30)}

    def height(a, b):
        gap = np.linalg.norm(a.mean(axis=0) - b.mean(axis=0))
        return gap * np.sqrt(2 * len(a) * len(b) / (len(a) + len(b)))

    for step, (i, j, found, _) in enumerate(ward(csr_array(points))):
        least = min(height(clusters[a], clusters[b]) for a in clusters for b in clusters if a < b)
        a, b = clusters.pop(i), clusters.pop(j)
        assert_allclose([found, height(a, b)], least, atol=1e-6)
        clusters[30 + step] = np.vstack([a, b])


def test_memory_stays_far_below_a_matrix_of_distances():
    n = 3000
    points = csr_array((np.ones(n), (np.arange(n), np.arange(n) % 1500)))
    tracemalloc.start()
    heights = ward(points)[:, 2]
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert_allclose(heights, [0] * 1500 + [2] * 1499, atol=1e-6)
    assert peak < n * n * 8 / 4


@pytest.mark.parametrize("k", [1, 2, 7, 25])
def test_a_cut_gives_scipys_groups_and_the_top_of_the_tree(k):
    linkage = hierarchy.ward(np.random.default_rng(0).random((25, 3)))
    groups, top = cut(linkage, k)
    expected = hierarchy.cut_tree(linkage, k).ravel()
    assert ((groups[:, None] == groups) == (expected[:, None] == expected)).all()
    assert_allclose(top[:, 2], linkage[25 - k :, 2])
    assert k == 1 or hierarchy.is_valid_linkage(top)


@pytest.mark.parametrize("sign", [1, -1])
def test_points_on_a_line_are_seriated_along_it(sign):
    x = np.array([7.0, 0, 12, 1, 8.5, 3.5])
    order, linkage = seriate(hierarchy.ward(x[:, None]), pdist(x[:, None]), sign * x)
    assert list(order) == list(np.argsort(sign * x))
    assert list(hierarchy.leaves_list(linkage)) == list(range(6))


@pytest.mark.parametrize(
    ("top", "expected"),
    [([150, 130, 115, 20, 9], 4), ([30, 20], 3), ([64, 40, 25, 16, 11, 9], 10), ([], 10)],
)
def test_the_number_of_groups_is_at_the_clearest_gap_or_else_the_usual(top, expected):
    gains = np.r_[top, np.linspace(8, 1, 299 - len(top))]
    linkage = np.zeros((299, 4))
    linkage[:, 2] = np.sqrt(gains[::-1])
    assert choose_n_groups(linkage) == expected


def test_branches_join_the_middles_of_their_children():
    lines = branches(np.array([[0, 1, 1, 2], [3, 2, 4, 3]]), np.array([1.0, 2, 3]))
    assert_allclose(lines[0], [(1, 0), (1, 0.2), (2, 0.2), (2, 0)])
    assert_allclose(lines[1], [(1.5, 0.2), (1.5, 1), (3, 1), (3, 0)])
