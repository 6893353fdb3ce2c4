"""From a file to its bytes and its text: the one place that unpacks and decodes."""

import codecs
import gzip
import io
import os
import zipfile
import zlib
from pathlib import Path
from typing import IO

from pymoo_wwo.io import errors
from pymoo_wwo.io.errors import Origin

ZIP = b"PK\x03\x04"

# UTF-32's little-endian mark begins with UTF-16's, so it is tested first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


def split_choice(given: str) -> tuple[Path, str | None]:
    """The file and the choice in ``FILE#CHOICE``. Either may have a ``#`` of its own."""
    cuts = [] if os.path.exists(given) else [i for i, mark in enumerate(given) if mark == "#"]
    cut = next((i for i in reversed(cuts) if i and os.path.exists(given[:i])), None)
    return (Path(given), None) if cut is None else (Path(given[:cut]), given[cut + 1 :])


def read_bytes(path: Path) -> bytes:
    """The content of a file, unpacked if it is gzip, or a zip archive of one file."""
    origin = Origin(path)
    if path.is_dir():
        raise origin.error(None, "this is a folder, not a file")
    with path.open("rb") as file:
        data = _read_capped(file, origin)
    try:
        if data.startswith(b"\x1f\x8b"):
            return _read_capped(gzip.GzipFile(fileobj=io.BytesIO(data)), origin)
        if data.startswith(ZIP) and zipfile.is_zipfile(io.BytesIO(data)):
            archive = zipfile.ZipFile(io.BytesIO(data))
            if len(names := archive.namelist()) == 1:
                return _read_capped(archive.open(names[0]), origin)
    except (OSError, EOFError, RuntimeError, UnicodeError, zlib.error, zipfile.BadZipFile) as error:
        raise origin.error(None, f"the zip or gzip data is damaged ({error})") from None
    return data


def check_unpacked_size(size: int, origin: Origin) -> None:
    """Refuse content that is past the limit."""
    if size > errors.MAX_BYTES:
        raise origin.error(None, f"the content is past the limit of {errors.MAX_BYTES:,} bytes")


def decode(data: bytes, origin: Origin, encoding: str | None = None) -> str:
    """The text of a file, with every line ending as a plain newline."""
    encoding = _marked_encoding(data) or encoding
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise ValueError(f"there is no text encoding called {encoding!r}") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        if encoding is not None:
            raise origin.error(line, f"the text is not valid {encoding}") from None
        text = _decode_code_page(data, origin, line)
    # Joined downloads each bring their byte-order mark.
    text = text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    if "\0" in text:
        raise origin.error(text.count("\n", 0, text.index("\0")) + 1, "this is not a text file")
    return text


def _read_capped(file: IO[bytes] | gzip.GzipFile, origin: Origin) -> bytes:
    chunks, size = [], 0
    while chunk := file.read(1 << 20):
        chunks.append(chunk)
        size += len(chunk)
        check_unpacked_size(size, origin)
    return b"".join(chunks)


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 without a mark: the high byte of nearly every character is zero.
    for encoding, high_bytes in (("utf-16-le", data[1:400:2]), ("utf-16-be", data[0:400:2])):
        if high_bytes.count(0) > len(high_bytes) / 2:
            return encoding
    return None


def _decode_code_page(data: bytes, origin: Origin, line: int) -> str:
    as_utf8 = data.decode("utf-8", "replace")
    n_invalid = as_utf8.count("\ufffd")
    n_valid = len(as_utf8) - len(as_utf8.encode("ascii", "ignore")) - n_invalid
    if n_valid >= n_invalid:  # Under either reading, one name could turn into two.
        raise origin.error(
            line, "the text is UTF-8 but for some bytes: retype them, or give the encoding"
        )
    if b"\0" not in data:
        origin.warn(
            line,
            "the text is not UTF-8, so it was read as Windows-1252. If names look wrong, "
            "give the encoding (--encoding cp1250, for example)",
        )
    try:
        return data.decode("cp1252")
    except UnicodeDecodeError:  # Five bytes have no meaning in that page; Latin-1 keeps them.
        return data.decode("latin-1")
