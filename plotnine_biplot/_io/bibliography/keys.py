"""One readable key for each cited work, however it was cited.

Citations are joined where a DOI, a place in a journal or a title says that they are one work,
and never where two parts that both of them give disagree. A citation that fits several works
joins none. Nothing depends on the order of the citations.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from difflib import SequenceMatcher
from functools import cache
from typing import NamedTuple

from .names import fold, same_source
from .records import Citation

#: Past this many look-alikes, only citations with the same words are compared.
_CROWD = 60
_TITLE_WIDTH = 40
#: A shorter title (Editorial, Introduction) does not identify a work.
_TELLING_TITLE = 20

#: What stands where a database could not identify the work.
_PLACEHOLDERS = frozenset(
    ["", "NOTITLECAPTURED", "THESIS", "COMMUNICATION", "ARXIV", "PREPRINT", "NOTE", "IBID"]
)

_Work = list[Citation]


class Key(NamedTuple):
    """A work's key, and its first author and source (empty where unknown)."""

    text: str
    author: str
    source: str


def is_blank(c: Citation) -> bool:
    """Whether a citation says so little that two such need not be one work."""
    if c.surname or c.dois or c.id or c.volume or c.page:
        return False
    return fold(c.title + c.source) in _PLACEHOLDERS


def reference_keys(counts: Mapping[Citation, int]) -> dict[Citation, Key]:
    """The key of each citation, given how often each occurs."""
    matcher = _Matcher(counts)
    works = matcher.works()
    described = [_describe(work, counts) for work in works]
    texts = _unique_texts(described, lambda i: sum(counts[c] for c in works[i]))
    keys = {}
    for work, best, text in zip(works, described, texts, strict=True):
        key = Key(text, _author(best), best.source)
        for citation in work:
            keys[citation] = key
    return keys


class _Matcher:
    def __init__(self, citations: Iterable[Citation]) -> None:
        self.citations = list(citations)
        self.joined: dict[Citation, _Work] = {}
        self.fold = cache(fold)

    def works(self) -> list[_Work]:
        short, citations = self.fold, self.citations
        for alike in _repeats((doi, c) for c in citations for doi in c.dois):
            self._join(alike, self._share_doi, only_if_sure=False)
        named = [c for c in citations if c.surname or c.source or c.title]
        titles = (((short(c.surname), c.year, short(c.title)), c) for c in named if c.title)
        places = (((short(c.surname), c.year, c.volume, c.page), c) for c in named)
        for pairs in (titles, places):
            for alike in _repeats(pairs):
                for few in self._thinned(alike):
                    self._join(few, self._agree, only_if_sure=True)
        merged = {id(work): work for work in self.joined.values()}
        return [[c] for c in citations if c not in self.joined] + list(merged.values())

    def _thinned(self, alike: list[Citation]) -> list[list[Citation]]:
        """Sets small enough to compare pair by pair."""
        if len(alike) <= _CROWD:
            return [alike]
        short = self.fold
        sets = _repeats(((c.initials, short(c.source), short(c.title)), c) for c in alike)
        return [few for few in sets if len(few) <= _CROWD]

    def _join(
        self, alike: list[Citation], fits: Callable[[_Work, _Work], bool], *, only_if_sure: bool
    ) -> None:
        """Add each citation to the work that it fits, starting from the fullest."""
        works: list[_Work] = []
        for citation in sorted(alike, key=self._fullness, reverse=True):
            own = self.joined.get(citation) or [citation]
            if any(own is work for work in works):
                continue
            fitting = [work for work in works if fits(work, own)]
            if not fitting or (only_if_sure and len(fitting) > 1):
                if len(works) < _CROWD:
                    works.append(own)
                    self.joined[citation] = own
                continue
            fitting[0].extend(own)
            self.joined.update(dict.fromkeys(own, fitting[0]))

    def _fullness(self, c: Citation) -> tuple[object, ...]:
        has_doi = any(member.dois for member in self.joined.get(c, (c,))[:_CROWD])
        located = bool(c.volume) + bool(c.page)
        return has_doi, bool(c.title), located, len(c.coauthors), len(c.initials), len(c.source), c

    def _share_doi(self, one: _Work, other: _Work) -> bool:
        """A DOI is trusted unless it is on another author's work of another year or page."""
        a, b = one[0], other[0]
        if _overlap(self.fold(a.surname), self.fold(b.surname)):
            return True
        return not (_differ(a.year, b.year) or _differ(a.page, b.page))

    def _agree(self, one: _Work, other: _Work) -> bool:
        one, other = one[:_CROWD], other[:_CROWD]
        dois = [{doi for c in work for doi in c.dois} for work in (one, other)]
        ids = [{c.id for c in work if c.id} for work in (one, other)]
        if any(all(sets) and sets[0].isdisjoint(sets[1]) for sets in (dois, ids)):
            return False
        verdicts = {self._compare(a, b) for a in one for b in other}
        # Citations under one DOI may contradict each other, so one that agrees is enough there.
        return True in verdicts and (False not in verdicts or any(dois))

    def _compare(self, a: Citation, b: Citation) -> bool | None:
        """True for one work, False for two, None where the parts do not tell."""
        short = self.fold
        if _differ(a.volume, b.volume) or _differ(a.page, b.page) or a.year != b.year:
            return False
        if short(a.surname) != short(b.surname):
            return False
        if not (a.initials.startswith(b.initials) or b.initials.startswith(a.initials)):
            return False
        same_place = a.volume == b.volume and a.page == b.page
        located = same_place and bool(a.volume and a.page)
        source = same_source(a.source, b.source, abbreviated=bool(a.volume or a.page))
        if a.title and b.title:
            if short(a.title) == short(b.title):
                return source or len(short(a.title)) >= _TELLING_TITLE
            return located and source and _reworded(a.title, b.title)
        if not located and not all(map(_overlap, a.coauthors, b.coauthors)):
            return False
        if not source and a.source and b.source:
            return None if located else False
        return True if same_place and source else None


def _repeats(pairs: Iterable[tuple[Hashable, Citation]]) -> list[list[Citation]]:
    """The sets of two or more citations that have one value, in a fixed order."""
    first: dict[Hashable, Citation] = {}
    later: defaultdict[Hashable, list[Citation]] = defaultdict(list)
    for value, citation in pairs:
        if first.setdefault(value, citation) is not citation:
            later[value].append(citation)
    return [[first[value], *later[value]] for value in sorted(later, key=repr)]


def _differ(one: str, other: str) -> bool:
    return bool(one and other) and one != other


def _overlap(one: str, other: str) -> bool:
    return one in other or other in one


def _reworded(one: str, other: str) -> bool:
    """Whether two titles on one page are one title, mistyped or without its subtitle."""
    a, b = fold(one)[:200], fold(other)[:200]
    return _overlap(a, b) or SequenceMatcher(None, a, b, autojunk=False).ratio() >= 0.8


def _describe(work: _Work, counts: Mapping[Citation, int]) -> Citation:
    """The fullest of the common ways to cite a work."""
    if len(work) == 1:
        return work[0]
    best = max(
        work,
        key=lambda c: (
            bool(c.surname) + bool(c.year) + bool(c.source),
            bool(c.volume and c.page),
            counts[c],
            -len(c.source),
            c,
        ),
    )
    return best._replace(dois=best.dois or min((c.dois for c in work if c.dois), default=()))


def _author(c: Citation) -> str:
    return f"{c.surname} {c.initials}" if c.initials else c.surname


def _text(c: Citation) -> str:
    if c.volume and c.page and c.surname and c.year and c.source:
        return f"{_author(c)}, {c.year}, {c.source}, V{c.volume}, P{c.page}"
    title = "" if c.source and c.volume else _shorten(c.title)
    source = _shorten(c.source) if title else c.source
    volume, page = c.volume and f"V{c.volume}", c.page and f"P{c.page}"
    parts = [part for part in (_author(c), c.year, title, source, volume, page) if part]
    if parts and not c.surname and (c.year or c.volume):
        parts.insert(0, "[ANONYMOUS]")
    return ", ".join(parts) or c.id or (f"DOI {c.dois[0]}" if c.dois else "[UNREADABLE]")


def _shorten(title: str) -> str:
    return title if len(title) <= _TITLE_WIDTH else title[:_TITLE_WIDTH].rsplit(" ", 1)[0]


def _unique_texts(works: list[Citation], times_cited: Callable[[int], int]) -> list[str]:
    """Keys that differ: all namesakes but the most cited get a DOI, title, coauthor or number."""
    texts = [_text(work) for work in works]
    taken = Counter(texts)
    clashes = [i for i, text in enumerate(texts) if taken[text] > 1]
    clashes.sort(key=lambda i: (-times_cited(i), works[i]))
    used = {text: 1 for text, times in taken.items() if times == 1} if clashes else {}
    for i in clashes:
        if texts[i] not in used:
            used[texts[i]] = 1
            continue
        work = works[i]
        mark = f"DOI {work.dois[0]}" if work.dois else work.id or _shorten(work.title)
        mark = mark or (f"WITH {work.coauthors[0]}" if work.coauthors else "")
        base = text = f"{texts[i]}, {mark}" if mark and mark not in texts[i] else texts[i]
        while text in used:
            used[base] += 1
            text = f"{base} ({used[base]})"
        texts[i], used[text] = text, 1
    return texts
