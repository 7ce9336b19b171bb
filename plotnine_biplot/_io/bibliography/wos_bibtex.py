"""Web of Science BibTeX."""

from __future__ import annotations

import re

from ..._core.errors import quote
from . import wos
from .records import Damage, Paper, last_line, tidy, truncated

_ENTRY = re.compile(r"^ {0,2}@([A-Za-z]{2,20})[ \t]{0,9}\{", re.MULTILINE)
_KEY = re.compile(r"([^,{}]*),")
_NAME = re.compile(r"([^\s=,{}\"]+)\s*=\s*")
_GAP = re.compile(r"[\s,]*")
_BRACE = re.compile(r"\\.|[{}]")
_UNBRACED = re.compile(r'"([^"\\]*(?:\\.[^"\\]*)*)"|([\w.:/-]+)')
_LATEX = re.compile(r"\\([&%$#_{}])|[{}]")
_TAGS = {
    "title": "TI", "journal": "SO", "booktitle": "SO", "year": "PY", "month": "PD",
    "volume": "VL", "doi": "DI", "type": "DT", "keywords": "DE", "keywords-plus": "ID",
    "times-cited": "TC", "unique-id": "UT", "earlyaccessdate": "EA",
}  # fmt: skip
_OWN_FIELDS = frozenset(["unique-id", "cited-references", "times-cited"])


def recognises(head: str) -> bool:
    return bool(_ENTRY.search(head))


def read(text: str) -> list[Paper]:
    starts = list(_ENTRY.finditer(text))
    ends = [start.start() for start in starts[1:]] + [len(text)]
    line = text.count("\n", 0, starts[0].start()) + 1
    papers = []
    for start, end in zip(starts, ends, strict=True):
        body = text[start.end() : end]
        if start[1].lower() not in ("comment", "preamble", "string"):
            papers.append(_paper(*_entry(body, line), line))
        line += body.count("\n")
    return papers


def _entry(body: str, line: int) -> tuple[str, dict[str, str]]:
    """The key and the fields in what follows `@article{`."""
    unclosed = truncated(line + last_line(body) - 1, line, "has no closing brace")
    key = _KEY.match(body)
    if not key:
        raise unclosed
    fields, position = {}, key.end()
    while True:
        position = _GAP.match(body, position).end()  # type: ignore[union-attr]
        if body.startswith("}", position):
            break
        name = _NAME.match(body, position)
        value = _value(body, name.end()) if name else None
        if not (name and value):
            rest = body[position:].rstrip()
            if name or "\n" not in rest:
                raise unclosed
            problem = f"{quote(rest[:40])} is not a BibTeX field"
            raise Damage(line + body.count("\n", 0, position), problem)
        fields[name[1].lower()], position = value
    rest = body[position + 1 :].strip()
    if rest.startswith("@") or "=" in rest.partition("%")[0]:
        at = line + body.count("\n", 0, body.index(rest, position + 1))
        raise truncated(at, at, "is incomplete")
    return key[1].strip(), fields


def _value(body: str, start: int) -> tuple[str, int] | None:
    """The value at `start` and where it ends, or None if it never does."""
    if not body.startswith("{", start):
        match = _UNBRACED.match(body, start)
        return (match[1] or match[2] or "", match.end()) if match else None
    depth = 0
    for brace in _BRACE.finditer(body, start):
        depth += (brace[0] == "{") - (brace[0] == "}")
        if depth == 0:
            return body[start + 1 : brace.start()], brace.end()
    return None


def _paper(key: str, entry: dict[str, str], line: int) -> Paper:
    if not (key.startswith(("WOS:", "ISI:")) or _OWN_FIELDS & entry.keys()):
        raise Damage(
            line,
            "this BibTeX entry does not come from Web of Science",
            "From Scopus, export as CSV or RIS; from OpenAlex, as JSON or CSV.",
        )

    def get(name: str) -> str:
        return _LATEX.sub(r"\1", entry.get(name, "")).strip()

    fields = {tag: get(name) for name, tag in reversed(_TAGS.items()) if name in entry}
    fields["UT"] = fields.get("UT") or (key if key.startswith(("WOS:", "ISI:")) else "")
    fields["TI"] = re.sub("``|''", '"', fields.get("TI", ""))
    fields["BP"] = get("pages").partition("-")[0]
    authors = tidy(get("author")).split(" and ")
    fields["AU"] = "\n".join(authors)
    lines = [tidy(address) for address in get("affiliation").split("\n")]
    fields["RP"] = "; ".join(address for address in lines if " Author)" in address)
    surnames = {name.partition(",")[0].casefold() for name in authors}
    fields["C1"] = "\n".join(_address(a, surnames) for a in lines if " Author)" not in a)
    cited = get("cited-references").split("\n")
    fields["CR"] = "\n".join(reference.strip().removesuffix(".") for reference in cited)
    return wos.paper(fields, line)


def _address(line: str, surnames: set[str]) -> str:
    """An address without the `Surname, Given; Surname, Given, ` that comes before it."""
    parts = line.rpartition("; ")[2].split(", ")
    named = "; " in line or parts[0].casefold() in surnames
    if named and len(parts) > 2:
        del parts[: 3 if parts[2] in ("Jr.", "Sr.", "II", "III", "IV") else 2]
    return ", ".join(parts)
