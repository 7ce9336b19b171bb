"""OpenAlex CSV: the columns are the dotted paths of its JSON, and `|` joins lists."""

from __future__ import annotations

from . import delimited, openalex
from .records import Paper

#: Other names of the columns, in early exports.
_ALIASES = {
    "author_names": "authorships.author.display_name",
    "author_institution_names": "authorships.institutions.display_name",
    "primary_location_display_name": "primary_location.source.display_name",
    "host_venue_display_name": "primary_location.source.display_name",
    "keywords_display_name": "keywords.display_name",
    "biblio_volume": "biblio.volume",
    "biblio_first_page": "biblio.first_page",
}
_LISTS = ("authorships.", "keywords.", "concepts.", "referenced_works")
_MISSING = frozenset(["None", "null", "nan", "NaN"])


def _fits(names: set[str]) -> bool:
    named = bool({"title", "display_name"} & names) and bool({"id", "doi"} & names)
    return named and bool({"publication_year", "cited_by_count", "referenced_works"} & names)


def recognises(head: str) -> bool:
    return delimited.find_header(head, _fits) is not None


def read(text: str) -> list[Paper]:
    header = delimited.find_header(text, _fits)
    assert header is not None
    header = header._replace(names=[_ALIASES.get(name, name) for name in header.names])
    return [_paper(*row) for row in delimited.rows(text, header)]


def _paper(line: int, cells: dict[str, str]) -> Paper:
    def find(path: str) -> list[str]:
        cell = cells.get(path, "")
        values = cell.split("|") if path.startswith(_LISTS) else [cell]
        return [value for value in values if value.strip() not in _MISSING]

    return openalex.from_paths(find, line)
