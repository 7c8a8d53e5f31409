"""Files into bytes and text."""

import codecs
import os
from pathlib import Path

from inftysvm.errors import InputError, LimitError

MAX_FILE_BYTES = 256 << 20

_CHUNK_BYTES = 1 << 20
# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)


def read_bytes(path: str | os.PathLike[str], limit: int = MAX_FILE_BYTES) -> bytes:
    """The contents of a file or pipe of at most `limit` bytes."""
    chunks = []
    try:
        with Path(path).open("rb") as file:
            stated, received = os.fstat(file.fileno()).st_size, 0
            while max(stated, received) <= limit and (chunk := file.read(_CHUNK_BYTES)):
                chunks.append(chunk)
                received += len(chunk)
    except OSError as error:
        raise InputError(f"{path}: can't be read: {error.strerror}") from error
    if max(stated, received) > limit:
        raise LimitError(f"{path}: larger than the limit of {limit / (1 << 20):g} MB")
    return b"".join(chunks)


def read_text(path: str | os.PathLike[str]) -> str:
    """A text file's contents, as `decode` gives them."""
    return decode(read_bytes(path), str(path))


def decode(data: bytes, name: str, declared: str | None = None) -> str:
    """Text without a byte-order mark, its lines ending in LF.

    What the bytes show (a mark, UTF-16's zeros, valid UTF-8) outranks a `declared` encoding, which editors leave stale.
    A code page that nothing declares is refused, since a wrong guess would silently change symbols.
    """
    encoding = _evident_encoding(data) or declared or "utf-8"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"{name}: line {line} is not {encoding.upper()} text; save the file as UTF-8") from error
    except (LookupError, UnicodeError) as error:
        raise InputError(f"{name}: declares the unknown encoding {encoding!r}; save the file as UTF-8") from error
    if "\0" in text:
        raise InputError(f"{name}: not a text file")
    # DOS tools end a file with Ctrl-Z.
    return text.lstrip("\ufeff").removesuffix("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:1024]
    even_zeros, odd_zeros = head[0::2].count(0), head[1::2].count(0)
    if abs(even_zeros - odd_zeros) > len(head) / 4:
        return "utf-16-be" if even_zeros > odd_zeros else "utf-16-le"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return None
    return "utf-8"
