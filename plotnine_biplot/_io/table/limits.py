"""The largest input that is read. docs/reading-tables.md lists these."""

from ..._core.errors import BiplotError

FILE_BYTES = 2_000_000_000
COLUMNS = 200_000
TEXT_CELLS = 500_000_000
SHEET_CELLS = 25_000_000
SHEET_ROWS = 1_048_576
UNPACKED_BYTES = 1_500_000_000
#: Real workbooks pack about tenfold. A small one may pack as well as it likes.
PACKING_RATIO = 200
SMALL_WORKBOOK_BYTES = 20_000_000


def check_size(name: str, size: int, limit: int, things: str) -> None:
    """Refuse a table that has more `things` than `limit`."""
    if size > limit:
        raise BiplotError(
            f"{name} is too large: it has more than the limit of {limit:,} {things}. "
            "Split it, or export fewer rows or columns."
        )
