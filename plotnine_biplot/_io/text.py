"""A file's text, whatever program saved it."""

from __future__ import annotations

import codecs
import os
import re
from pathlib import Path

from .._core.errors import BiplotError, quote

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BINARY_KINDS = {
    b"PK\x03\x04": "a zip archive or a workbook. Unpack it, or save it as text",
    b"\x1f\x8b": "compressed with gzip. Unpack it first",
    b"\xfd7zXZ": "compressed with xz. Unpack it first",
    b"%PDF-": "a PDF. Export the data as text",
    b"\xd0\xcf\x11\xe0": (
        "an old (.xls) or password-protected Office file. Save it as CSV, or as .xlsx "
        "without a password"
    ),
}
_PROBE = 65_536
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b]")
# What Windows-1252 makes of other encodings: whole words of accented letters (Cyrillic, Greek,
# Chinese), or signs and capitals inside a word (Mac Roman, DOS, Central European).
_GARBLED = re.compile(r"[\xa1-\xff]{5}|[A-Za-z][ƒ„†‡ˆ‰ŠŒŽ˜Ÿ‚¡¢£¤¥³¹¿][a-z]{2}")


def read_text(path: str | os.PathLike[str], *, encoding: str | None = None, limit: int) -> str:
    """The text of a file of at most `limit` bytes, without a BOM and with `\\n` line ends."""
    return decode(read_bytes(path, limit=limit), file_name(path), encoding)


def glance(path: str | os.PathLike[str]) -> str:
    """Roughly how a file starts; nothing for a pipe, which a glance would use up."""
    try:
        if not os.path.isfile(path):
            return ""
        with open(path, "rb") as stream:
            data = stream.read(2 * _PROBE)
    except OSError:
        return ""
    text = data.decode(_evident_encoding(data) or "utf-8", "replace")
    return re.sub(r"\r+\n?", "\n", text.replace("\ufeff", ""))


def file_name(path: str | os.PathLike[str]) -> str:
    """The file as a message names it."""
    return quote(os.fspath(path))


def read_bytes(path: str | os.PathLike[str], *, limit: int) -> bytes:
    """The content of a file that exists and holds at most `limit` bytes."""
    if not isinstance(path, (str, os.PathLike)):
        raise BiplotError(f"Expected the path of a file, but got a {type(path).__name__}.")
    name, file = file_name(path), Path(os.path.expanduser(path))
    try:
        if file.is_dir():
            raise BiplotError(f"{name} is a folder. Give the path of a file in it.")
        size = file.stat().st_size
        if size <= limit:
            with file.open("rb") as stream:
                data = stream.read() if size else stream.read(limit + 1)  # a pipe has no size
            size = len(data)
    except FileNotFoundError:
        remedy = "Download it first." if "://" in name else "Check the name and the folder."
        raise BiplotError(f"The file {name} does not exist. {remedy}") from None
    except OSError as error:
        raise BiplotError(f"{name} cannot be read: {error.strerror or error}.") from None
    if size > limit:
        raise BiplotError(
            f"{name} is too large: {describe_size(size)}, where the limit is "
            f"{describe_size(limit)}. Split it, or export fewer rows or columns."
        )
    return data


def describe_size(size: int) -> str:
    """`900 bytes`, `1,500 MB`."""
    return f"{size / 1e6:,.0f} MB" if size >= 10**7 else f"{size:,} bytes"


def decode(data: bytes, name: str, encoding: str | None = None) -> str:
    """The text in `data`; `name` is the file as messages show it."""
    for magic, kind in _BINARY_KINDS.items():
        if data.startswith(magic):
            raise BiplotError(f"{name} is not a text file: it is {kind}.")
    encoding = encoding or _evident_encoding(data)
    text = _decode_as(data, name, encoding) if encoding else _decode_unmarked(data, name)
    text = text.rstrip("\x00\x1a")  # padding, and the end-of-file mark of DOS
    _refuse_binary(text, name)
    if "\ufeff" in text:  # joined files have one at each seam
        text = text.replace("\ufeff", "")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if not text or text.isspace():
        raise BiplotError(f"{name} is empty. Save or export it again.")
    return text


def as_utf8(data: bytes, name: str, encoding: str | None = None) -> bytes:
    """What `decode` gives, as UTF-8. Bytes that are that already are not copied."""
    head = data[:_PROBE]
    is_ready = encoding is None and data.isascii() and not (b"\r" in data or b"\x00" in data)
    if is_ready and head.strip() and not data.endswith(b"\x1a"):
        decode(head, name)  # refuses what is no text
        return data
    return decode(data, name, encoding).encode(errors="replace")


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero half of each digit, separator and Latin letter.
    probe = data[:_PROBE]
    even, odd = probe[0::2].count(0), probe[1::2].count(0)
    if max(even, odd) > max(len(probe) / 16, 8 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _decode_as(data: bytes, name: str, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        raise _undecodable(data, name, encoding, error) from None
    except (LookupError, TypeError, ValueError):
        raise BiplotError(
            f"encoding={encoding!r} is not a text encoding. Try 'utf-8', 'utf-16' or 'cp1252'."
        ) from None


def _decode_unmarked(data: bytes, name: str) -> str:
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError as error:
        _refuse_binary(data[:_PROBE].decode("latin-1").rstrip("\x00\x1a"), name)
        if not data[: error.start].isascii():  # it began as UTF-8, so it is cut or mixed
            raise _undecodable(data, name, "utf-8", error) from None
    text = _decode_as(data, name, "cp1252")
    if garbled := _GARBLED.search(text, 0, 16 * _PROBE):
        line = text.count("\n", 0, garbled.start()) + 1
        raise BiplotError(
            f"{name} is not UTF-8, and as Windows-1252 line {line} would hold "
            f"{quote(garbled.group())}. Save it as UTF-8, or name its encoding with encoding=, "
            "such as 'cp1250', 'cp1251', 'mac_roman', 'gbk' or 'cp1252'."
        )
    return text


def _undecodable(data: bytes, name: str, encoding: str, error: UnicodeDecodeError) -> BiplotError:
    line = data[: error.start].decode(encoding, "replace").count("\n") + 1
    if error.reason in ("unexpected end of data", "truncated data"):
        return BiplotError(
            f"{name} is truncated: it ends inside a character on line {line}. "
            "Save or download it again."
        )
    return BiplotError(
        f"Line {line} of {name} is not valid {encoding}. Save the file as UTF-8, or name its "
        "encoding with encoding=, such as 'cp1252', 'cp1250' or 'mac_roman'."
    )


def _refuse_binary(text: str, name: str) -> None:
    probe = text[:_PROBE]
    if len(_CONTROL.findall(probe)) > max(2, len(probe) / 50):
        raise BiplotError(
            f"{name} is not a text file: it holds binary data. Export the data as text, "
            "or if it is text, name its encoding with encoding=."
        )
    if (position := text.find("\x00")) >= 0:
        line = text.count("\n", 0, position) + 1
        raise BiplotError(
            f"Line {line} of {name} holds a NUL character, so the file is damaged or is not "
            "text. Remove the character, or export the data again."
        )
