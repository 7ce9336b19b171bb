"""A simulated literature with planted research fronts. No author, work or journal is real."""

from __future__ import annotations

import numpy as np
import pandas as pd

# Each front's phrases, the most used first.
_TOPICS = [
    ("small worlds", "path length", "rewiring", "clustering coefficient"),
    ("scale-free growth", "power laws", "degree distribution", "hubs"),
    ("epidemics", "immunization", "contact tracing", "outbreak size"),
    ("percolation", "robustness", "cascading failure", "giant component"),
    ("communities", "modularity", "block models", "graph partitioning"),
    ("synchronization", "oscillators", "phase locking", "chimera states"),
    ("food webs", "trophic levels", "mutualism", "extinction"),
    ("temporal networks", "burstiness", "contact sequences", "memory"),
    ("link prediction", "embeddings", "similarity indices", "missing edges"),
    ("metabolism", "motifs", "protein interaction", "gene regulation"),
    ("air traffic", "mobility", "congestion", "routing"),
    ("opinion dynamics", "voters", "polarization", "consensus"),
]
_TITLES = (
    "On {} and {}",
    "The role of {} in {}",
    "A study of {} with {}",
    "From {} to {}",
    "New results on {} and {}",
)
_FIRST_YEAR, _LAST_YEAR = 2000, 2020
_N_CLASSICS = 30


def simulated_literature(
    n_papers: int = 300, *, n_fronts: int = 8, n_references: int = 24, seed: int = 0
) -> pd.DataFrame:
    """Simulated papers on network science, in the form that `read_bibliography` gives.

    Each paper cites `n_references` works: most from its front's own base, some from the base
    of the next front, some classics that everyone cites, and some that nobody else does. Later
    fronts start later. Names are placeholders such as `AuthorC4`.

    Two columns are extra: `planted_front`, and `recent_citations` for the last twelve months.
    """
    if not 1 <= n_fronts <= len(_TOPICS):
        raise ValueError(f"n_fronts must be from 1 to {len(_TOPICS)}, not {n_fronts}.")
    rng = np.random.default_rng(seed)
    starts = np.linspace(_FIRST_YEAR, _LAST_YEAR - 5, n_fronts).astype(int)
    base_size = max(3 * n_references, 2 * n_papers // n_fronts)
    bases = [_works(rng, _letter(k), base_size, start) for k, start in enumerate(starts)]
    classics = _works(rng, "Z", max(_N_CLASSICS, n_references), _FIRST_YEAR - 10)
    shares = np.linspace(1.5, 1, n_fronts)
    fronts = rng.choice(n_fronts, n_papers, p=shares / shares.sum())

    papers = []
    for number, front in enumerate(fronts, start=1):
        year = starts[front] + int(rng.beta(1.6, 1.8) * (_LAST_YEAR + 1 - starts[front]))
        own, near, common, rare = rng.multinomial(n_references, [0.55, 0.08, 0.14, 0.23])
        neighbour = bases[front - 1 if front else min(1, n_fronts - 1)]
        cited = _pick(rng, bases[front], own) + _pick(rng, classics, common)
        cited += _pick(rng, neighbour, near)
        cited += [
            f"AuthorX{number} A, {year - 1 - i % 15}, SIMUL J X, V{i + 1}, P{number}"
            for i in range(rare)
        ]
        team_size = max(8, n_papers // n_fronts // 3)
        papers.append(_paper(rng, front, year, list(dict.fromkeys(cited)), team_size, n_fronts))
    frame = pd.DataFrame(papers).sort_values(["year", "month"], kind="stable", ignore_index=True)
    return frame.astype(dict.fromkeys(("year", "month", "times_cited"), "Int64"))


def _letter(front: int) -> str:
    return chr(ord("A") + front)


def _works(rng: np.random.Generator, letter: str, size: int, latest: int) -> list[str]:
    years = latest - rng.geometric(0.15, size).clip(max=50)
    return [
        f"Author{letter}{i % (size // 2) + 1} A, {year}, SIMUL J {letter}{i % 3 + 1}, V{i + 1}, P1"
        for i, year in enumerate(years)
    ]


def _pick(rng: np.random.Generator, pool: list[str] | tuple[str, ...], size: int) -> list[str]:
    """Without replacement, the first the likeliest, as in Zipf's law."""
    waits = rng.exponential(size=len(pool)) * np.arange(2, len(pool) + 2)
    return [pool[i] for i in np.argsort(waits)[:size]]


def _paper(
    rng: np.random.Generator, front: int, year: int, cited: list[str], team_size: int, n_fronts: int
) -> dict[str, object]:
    home = (front + 1) % n_fronts if rng.random() < 0.15 else front
    team = [f"Author{_letter(home)}{i + 1}, A" for i in range(team_size)]
    keywords = _pick(rng, _TOPICS[front], 3)
    age = _LAST_YEAR + 1 - year
    yearly = rng.lognormal(0.4, 1.1)
    recent = int(rng.poisson(yearly * np.exp(-age / 15)))
    parts = [reference.split(", ") for reference in cited]
    return {
        "title": _TITLES[rng.integers(len(_TITLES))].format(*keywords),
        "year": year,
        "month": int(rng.integers(1, 13)),
        "source": f"Simulated Journal {(front // 2 + rng.geometric(0.6) - 1) % 8 + 1}",
        "doi": None,
        "times_cited": recent + int(rng.poisson(yearly * (age - 1))),
        "authors": _pick(rng, team, int(rng.integers(1, 5))),
        "references": cited,
        "cited_authors": list(dict.fromkeys(part[0] for part in parts)),
        "cited_sources": list(dict.fromkeys(part[2] for part in parts)),
        "keywords": [*keywords, "complex networks"],
        "institutions": [f"Institute {_letter(home)}{rng.integers(1, 4)}"],
        "countries": [f"Country {(home + rng.geometric(0.6)) % 6 + 1}"],
        "recent_citations": recent,
        "planted_front": _TOPICS[front][0],
    }
