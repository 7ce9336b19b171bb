"""Whether `1,234` is a thousand or one: the decimal mark of each column."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from ..._core.errors import BiplotError, quote, warn
from ..._core.numbers_in_text import plain_digits
from .cells import Cells

#: Words for where a column's cell lies: `'1,5' on line 3`.
Cite = Callable[[tuple[int, str] | None], str]


def proven_marks(columns: Iterable[Cells]) -> dict[str, str]:
    """Each decimal mark that a numeric column proves, with the name of such a column."""
    marks: dict[str, str] = {}
    for column in columns:
        if column.is_numeric:
            for mark in column.evidence:
                marks.setdefault(mark, column.name)
    return marks


@dataclass(frozen=True)
class Decimals:
    """What the file as a whole says about its decimal mark."""

    name: str
    sep: str | None
    proven: dict[str, str]
    cite: Cite

    def warn_if_mixed(self) -> None:
        """Columns that disagree may be right, but one may hold lists or versions, not numbers."""
        if len(self.proven) == 2:
            warn(
                f"In {self.name}, column {quote(self.proven['.'])} was read with a decimal point "
                f"and column {quote(self.proven[','])} with a decimal comma. If one of them holds "
                "no numbers, name it in text_columns=, or pass decimal=."
            )

    def of(self, column: Cells) -> str:
        """The mark that the column proves, else the file's, else the custom of such files."""
        if not column.decimals:
            raise self._contradiction(column)
        if not column.is_ambiguous:
            return max(column.decimals)
        if len(self.proven) == 1:
            return next(iter(self.proven))
        has_commas = any("," in shape for shape in column.shapes)
        is_point_custom = self.sep == "," or (self.sep not in (";", None) and not self.proven)
        if not is_point_custom or (has_commas and (self.sep != "," or self.proven)):
            raise BiplotError(self._doubt(column))
        # 987 beside 1,234 speaks for thousands, and so does 987 beside 1.234.
        has_hundreds = any(shape.isdigit() and len(shape) == 3 for shape in column.shapes)
        if has_commas != has_hundreds and (has_commas or self.sep != ","):
            warn(f"{self._doubt(column)} It was read with decimal='.'.")
        return "."

    def _doubt(self, column: Cells) -> str:
        found = column.first(lambda shape, _: "." in shape or "," in shape)
        assert found is not None
        point, comma = (plain_digits(found[1], mark) for mark in ".,")
        return (
            f"Column {quote(column.name)} of {self.name} is ambiguous: its points or commas may "
            f"mark decimals or thousands. Pass decimal='.' to read {self.cite(found)} as {point}, "
            f"or decimal=',' to read it as {comma}."
        )

    def _contradiction(self, column: Cells) -> BiplotError:
        point = column.first(lambda _, number: number and number.decimals == ".")
        comma = column.first(lambda _, number: number and number.decimals == ",")
        return BiplotError(
            f"Column {quote(column.name)} of {self.name} mixes decimal marks: it has "
            f"{self.cite(point)} and {self.cite(comma)}. Write them alike, or keep the column "
            f"as text with text_columns=[{column.name!r}]."
        )
