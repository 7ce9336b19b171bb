"""Scopus's cited references."""

from .records import Citation


def citation(text: str) -> Citation:
    return Citation(title=text)
