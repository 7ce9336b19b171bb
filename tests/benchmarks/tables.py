"""read_data beside pandas.read_csv, which is told each file's format, on simulated tables."""

import csv
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

from plotnine_biplot import read_data

BLOCK = 20_000
FORMATS = {
    "clean CSV": {},
    "semicolons and decimal commas": {"sep": ";", "decimal": ","},
    "every cell quoted": {"quoting": csv.QUOTE_ALL},
}


def simulate():
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.normal(50, 20, (BLOCK, 14)).round(4)).add_prefix("x")
    counts = pd.DataFrame(rng.integers(0, 10**6, (BLOCK, 4))).add_prefix("n")
    labels = {"name": [f"case {i}" for i in range(BLOCK)], "group": rng.choice(["a", "b"], BLOCK)}
    return pd.concat([pd.DataFrame(labels), frame, counts], axis=1)


def seconds(read, path, **options):
    """The processor time of the better of two runs."""
    times = []
    for _ in range(2):
        start = time.process_time()
        read(path, **options)
        times.append(time.process_time() - start)
    return min(times)


def main(rows=1_000_000):
    frame = simulate()
    dressed = frame.assign(n0=frame["n0"].map("{:,}".format), x0=frame["x0"].map("{}%".format))
    cases = [(label, frame, options) for label, options in FORMATS.items()]
    cases.append(("one column of `20,152`, one of `72%`", dressed, {}))
    print(f"| {rows:,} rows × 20 columns | MB | `read_data` | `pd.read_csv` |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "table.csv"
        for label, table, options in cases:
            header, body = table.to_csv(index=False, **options).split("\n", 1)
            path.write_text(header + "\n" + body * (rows // BLOCK))
            ours, theirs = seconds(read_data, path), seconds(pd.read_csv, path, **options)
            print(f"| {label} | {path.stat().st_size / 1e6:.0f} | {ours:.1f} s | {theirs:.1f} s |")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
