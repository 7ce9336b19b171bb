"""The names and numbers that a flag's words stand for. A name is only ever looked up."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from typing import Any

from .._core.errors import BiplotError, quote, suggest


def pieces(words: Iterable[str]) -> list[str]:
    """The items of a list that cannot hold commas or spaces themselves."""
    return [piece for word in words for piece in re.split(r"[,\s]+", word) if piece]


def number(word: str) -> Any:
    """The number that a word spells; else the word, for the option's own check to judge."""
    for kind in (int, float):
        with suppress(ValueError):
            return kind(word)
    return word


def numbers(words: Iterable[str]) -> Any:
    """One `number`, or a tuple of several."""
    values = tuple(map(number, pieces(words)))
    return values[0] if len(values) == 1 else values


def _key(name: object) -> str:
    if isinstance(name, float) and name.is_integer():
        name = int(name)
    return " ".join(unicodedata.normalize("NFC", str(name)).split())


class Names:
    """The names of columns or of rows, found by what a user types for them."""

    def __init__(self, names: Iterable[Hashable], noun: str = "column") -> None:
        self._names, self._noun = list(names), noun
        # Among names that read alike, the one typed exactly wins, and then the first.
        backwards = list(enumerate(self._names))[::-1]
        self._places = {_key(name): i for i, name in backwards}
        self._places |= {name: i for i, name in backwards if isinstance(name, str)}
        self._any_case: dict[str, int | None] = {}  # None where only the case tells names apart
        for key, i in self._places.items():
            self._any_case[key.casefold()] = (
                i if self._any_case.get(key.casefold(), i) == i else None
            )

    def __contains__(self, word: str) -> bool:
        return self._place(word) is not None

    def one(self, word: str, flag: str) -> Hashable:
        if (place := self._place(word)) is None:
            hint = suggest(word, self._names[:5000])
            raise BiplotError(
                f"{flag} names {quote(word)}, but there is no such {self._noun}. {hint}"
            )
        return self._names[place]

    def many(self, words: Sequence[str], flag: str) -> list[Hashable]:
        """A word is a name if it can be, and otherwise a list."""
        names = [name for word in words for name in self._listed(word, flag)]
        if not names:
            raise BiplotError(f"{flag} names no {self._noun}. Give one, or leave the flag out.")
        return list(dict.fromkeys(names))

    def _place(self, word: str) -> int | None:
        key = _key(word)
        return self._places.get(word, self._places.get(key, self._any_case.get(key.casefold())))

    def _listed(self, word: str, flag: str) -> list[Hashable]:
        parts, names = word.split(","), []
        while parts:
            # The longest run of parts that is a name, for those with commas of their own.
            ends = [len(parts), *range(min(len(parts), 12), 0, -1)]
            end = next((end for end in ends if ",".join(parts[:end]) in self), 1)
            item, parts = ",".join(parts[:end]), parts[end:]
            if item.strip():
                names += self._item(item.strip(), flag)
        return names

    def _item(self, item: str, flag: str) -> list[Hashable]:
        if item not in self:
            if all(part in self for part in item.split()):
                return [self.one(part, flag) for part in item.split()]
            for colon in re.finditer(":", item):
                first, last = self._place(item[: colon.start()]), self._place(item[colon.end() :])
                if first is not None and last is not None:
                    return self._names[min(first, last) : max(first, last) + 1]
        return [self.one(item, flag)]
