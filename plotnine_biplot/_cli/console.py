"""Text for a console of any encoding, which may have stopped listening."""

from __future__ import annotations

import errno
import os
import re
import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import TextIO
from warnings import WarningMessage

from .._core.errors import listing

PROGRAM = "plotnine-biplot"
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_GLYPH = re.compile(r"Glyph (\d+) .*missing from")
_COLUMN = re.compile(r"Column (['\"])(.+?)\1")
_FOR_PROGRAMMERS = (DeprecationWarning, PendingDeprecationWarning, FutureWarning, ResourceWarning)


def write(stream: TextIO | None, text: str) -> None:
    """Write now. What the stream cannot show is escaped, and a closed pipe is no error."""
    if stream is None:
        return
    text = _CONTROL.sub(lambda match: repr(match[0])[1:-1], text)
    encoding = getattr(stream, "encoding", None) or "utf-8"
    try:
        stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
        stream.flush()
    except OSError as error:
        # Python flushes again on its way out, and would complain then.
        with suppress(OSError, ValueError), open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
        if error.errno not in (errno.EPIPE, errno.EINVAL):  # the second is Windows' closed pipe
            raise


def report(level: str, message: str) -> None:
    """One line on standard error."""
    line = " ".join(part.strip() for part in message.strip().splitlines())
    with suppress(OSError):
        write(sys.stderr, f"{PROGRAM}: {level}: {line}\n")


def plain_warnings(caught: Iterable[WarningMessage]) -> list[str]:
    """Each message once, and one message for all the letters that the font lacks."""
    messages = dict.fromkeys(
        str(w.message) for w in caught if not issubclass(w.category, _FOR_PROGRAMMERS)
    )
    letters = dict.fromkeys(chr(int(m[1])) for text in messages if (m := _GLYPH.match(text)))
    plain = [text for text in messages if not _GLYPH.match(text)]
    if letters:
        plain.append(f"The font lacks {listing(letters)}. Name one that has them with --font.")
    return plain


def with_causes(error: str, warnings: Sequence[str]) -> str:
    """The error, with the first warnings about columns that it names, which often explain it."""
    causes = [
        text
        for text in warnings
        if (column := _COLUMN.match(text))
        and re.search(f"['\"]{re.escape(column[2])}['\" ]", error)
    ]
    return " ".join([error, *causes[:1]])
