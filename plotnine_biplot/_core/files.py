"""Write files whole or not at all."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .errors import BiplotError


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """A draft beside `path`, with the same suffix, that takes its place if all goes well."""
    target = Path(path).expanduser()
    draft = target.with_name(f".{target.stem}-{os.urandom(4).hex()}{target.suffix}")
    try:
        draft.touch(exist_ok=False)
        try:
            yield draft
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise BiplotError(
            f"Cannot write {str(target)!r}: {error.strerror or error}. "
            "Choose a file in a folder that exists and can be written to."
        ) from error
