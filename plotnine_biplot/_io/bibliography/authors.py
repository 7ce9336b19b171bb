"""One spelling for each author of the papers."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable
from functools import cache

from .names import fold, initials_of, spellings, split_name
from .records import OPENALEX, Paper


def author_spellings(papers: list[Paper]) -> dict[str, str]:
    """For each name as written, the spelling that stands for it.

    Within a format only case, commas and full stops are ignored. Between formats, which write
    `van Eck, NJ`, `Van Eck N.J.` and `Nees Jan van Eck`, surname and initials decide, unless
    they fit several people.
    """
    formats: defaultdict[str, set[tuple[str, str]]] = defaultdict(set)
    for paper in papers:
        for name in paper.authors:
            formats[_bare(name)].add((paper.database, paper.format))
    names = [name for paper in papers for name in paper.authors]
    if len({(paper.database, paper.format) for paper in papers}) == 1:
        return spellings(names, _bare)
    alike: defaultdict[Hashable, dict[str, str]] = defaultdict(dict)
    for name in sorted(set(names)):
        given_first = any(database == OPENALEX for database, _ in formats[_bare(name)])
        surname, given = split_name(name, given_first=given_first)
        initials = initials_of(given)
        written_out = "" if fold(given) == initials else fold(given)
        alike[fold(surname), initials].setdefault(_bare(name), written_out)
    people: dict[str, Hashable] = {}
    for short, variants in alike.items():
        if len(set().union(*(formats[name] for name in variants))) > 1:
            one_person = len(set(variants.values()) - {""}) <= 1
            for name, written_out in variants.items():
                people.setdefault(name, short if one_person else (short, written_out))
    return spellings(names, cache(lambda name: people.get(_bare(name), _bare(name))))


def _bare(name: str) -> str:
    return " ".join(name.casefold().replace(",", " ").replace(".", "").split())
