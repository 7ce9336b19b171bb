"""Time and peak memory for tables that would not fit if they were dense, or held whole.

    python -m tests.benchmarks.memory

Each case runs in a process of its own. Its peak is the resident size of that whole process,
with Python, the imports and the simulated table. Linux and macOS only.
"""

import multiprocessing
import resource
import sys
import time
import warnings
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pandas as pd

from plotnine_biplot import BiplotWarning, fit_biplot

ROWS, COLUMNS, DENSITY = 100_000, 20_000, 0.001
PARTITIONS, PARTITION_SHAPE = 100, (200_000, 20)


def documents(topics):
    """Counts of terms. With topics, half of a document's terms come from its own."""
    from scipy.sparse import csr_array

    random = np.random.default_rng(0)
    rows = np.arange(ROWS, dtype=np.int32).repeat(round(COLUMNS * DENSITY))
    columns = random.integers(0, COLUMNS, len(rows), dtype=np.int32)
    if topics:
        sizes = np.arange(1, topics + 1)
        topic = random.choice(topics, ROWS, p=sizes / sizes.sum())[rows]
        own = random.random(len(rows)) < 0.5
        columns[own] = (columns - columns % topics + topic)[own]
    return csr_array((np.ones(len(rows)), (rows, columns)), shape=(ROWS, COLUMNS))


def sparse_case(method, topics, as_frame=False, **options):
    table = documents(topics)
    table = pd.DataFrame.sparse.from_spmatrix(table) if as_frame else table
    if "by" in options:
        table = pd.concat([table, pd.Series(np.arange(ROWS) % 4, name="group")], axis=1)
    start = time.perf_counter()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", BiplotWarning)  # of terms that a group lacks
        fitted = fit_biplot(table, method=method, **options)
    for fit in fitted.values() if "by" in options else [fitted]:
        fit.qr_rows(), fit.qr_columns(), fit.summary()
    if "by" not in options:
        fitted.transform(table)
    return time.perf_counter() - start


def partition(i):
    random = np.random.default_rng(i)
    x = random.random(PARTITION_SHAPE) + random.random((PARTITION_SHAPE[0], 1))
    return pd.DataFrame(x, copy=False).add_prefix("x")


def dask_case():
    import dask.dataframe as dd

    table = dd.from_map(partition, range(PARTITIONS), meta=partition(0).iloc[:0])
    start = time.perf_counter()
    fit_biplot(table).qr_columns()
    return time.perf_counter() - start


def measured(case, *args, **options):
    seconds = case(*args, **options)
    unit = 1 if sys.platform == "darwin" else 1024
    return seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit


def report(label, dense_cells, case, *args, **options):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        seconds, peak = pool.submit(measured, case, *args, **options).result()
    print(f"| {label} | {8e-9 * dense_cells:.1f} | {seconds:.1f} | {peak / 1e6:,.0f} |", flush=True)


def main():
    print(f"Sparse: {ROWS:,} × {COLUMNS:,} at {DENSITY:.1%}; fit, QR, summary and transform.\n")
    print("| table | GB if dense | seconds | peak MB |\n|---|--:|--:|--:|")
    cells = ROWS * COLUMNS
    for method in ("pca", "ca", "mca"):
        report(f"{method.upper()}, scipy, 8 topics", cells, sparse_case, method, 8)
        report(f"{method.upper()}, scipy, pure noise", cells, sparse_case, method, 0)
    report("PCA, pandas, 8 topics", cells, sparse_case, "pca", 8, as_frame=True)
    report("CA, pandas, by= 4 groups", cells, sparse_case, "ca", 8, as_frame=True, by="group")
    n, p = PARTITIONS * PARTITION_SHAPE[0], PARTITION_SHAPE[1]
    report(f"PCA, Dask threads, {n:,} × {p} (with simulating it)", n * p, dask_case)


if __name__ == "__main__":
    main()
