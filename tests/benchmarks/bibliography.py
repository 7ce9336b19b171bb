"""Time to read a simulated Web of Science export: `python -m tests.benchmarks.bibliography`."""

import tempfile
import time
from pathlib import Path

import numpy as np

from plotnine_biplot import bibliometric_indicators, read_bibliography

PAPERS, CITATIONS_EACH = 10_000, 30


def surname(number):
    return "Aut" + "".join(chr(97 + int(digit)) for digit in str(number))


def reference(work, style):
    """A journal article or, one time in seven, a book; now and then in capitals or without DOI."""
    start = f"{surname(work % 40_009)} {chr(65 + work % 26)}"
    year = 1960 + work % 61
    if work % 7 == 0:
        return f"{start}., {year}, HDB TOPIC {work}"
    text = f"{start}, {year}, J SIMULATED {work % 2_003}, V{1 + work % 97}, P{1 + work // 97}"
    return text.upper() if style < 0.05 else f"{text}, DOI 10.5555/cited.{work}"


def write_export(path, works):
    rng = np.random.default_rng(0)
    with path.open("w") as file:
        file.write("FN Clarivate Analytics Web of Science\nVR 1.0\n")
        for i in range(PAPERS):
            cited = (works * rng.random(CITATIONS_EACH) ** 2).astype(int).tolist()
            listed = "\n   ".join(map(reference, cited, rng.random(CITATIONS_EACH)))
            authors = "\n   ".join(f"{surname(n)}, A" for n in rng.integers(20_000, size=4))
            file.write(
                f"PT J\nAU {authors}\nTI Simulated paper {i}\nSO JOURNAL {i % 300}\n"
                f"DE term {i % 900}; term {i % 70}\nAB {'Simulated abstract. ' * 60}\n"
                f"C1 [Auta, A] Univ {i % 800}, Dept Sci, Town, Spain.\nCR {listed}\n"
                f"TC {i % 50}\nPY {2000 + i % 25}\nDI 10.5555/paper.{i}\nUT WOS:{i:015}\nER\n\n"
            )
        file.write("EF\n")


def main():
    print("| papers | citations | cited works | MB | reading, s | indicators by author, s |")
    print("|---|---|---|---|---|---|")
    for works in (50_000, 400_000):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "savedrecs.txt"
            write_export(path, works)
            start = time.process_time()
            papers = read_bibliography(path)
            read = time.process_time()
            bibliometric_indicators(papers, by="author")
            done = time.process_time()
            cited = papers["references"].explode()
            print(
                f"| {len(papers):,} | {len(cited):,} | {cited.nunique():,} "
                f"| {path.stat().st_size / 1e6:.0f} | {read - start:.1f} | {done - read:.2f} |"
            )


if __name__ == "__main__":
    main()
