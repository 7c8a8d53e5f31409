"""Telling an OCR file's format from its content."""

import os
import re
from dataclasses import replace

from inftysvm.document import Page
from inftysvm.errors import InputError
from inftysvm.files import decode, read_bytes, read_text
from inftysvm.formats import boxfile, native, tsv
from inftysvm.formats.records import OcrFile, OcrPage

_HEAD = 4096
_DECLARATION = re.compile(rb"""\s*<(?:\?xml[^>]*encoding|.*?<meta[^>]*charset)\s*=\s*["']?([\w.:-]+)""", re.I | re.S)
_IMAGES = (b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*", b"%PDF")


def read_ocr(path: str | os.PathLike[str]) -> OcrFile:
    """Read hOCR, ALTO, PAGE XML, a box file, Tesseract's TSV or our JSON."""
    return parse_ocr(read_bytes(path), str(path))


def parse_ocr(data: bytes, name: str) -> OcrFile:
    """As `read_ocr`, from a file's bytes. `name` is for messages."""
    if data.startswith(_IMAGES):
        raise InputError(f"{name}: is an image or a PDF, not an OCR file")
    text = decode(data, name, declared_encoding(data))
    format, pages = _parse(text, name)
    if not pages:
        raise InputError(f"{name}: holds no page")
    named = (
        replace(page, index=index, name=f"{name}, page {index + 1}" if len(pages) > 1 else name)
        for index, page in enumerate(pages)
    )
    return OcrFile(name, format, tuple(named), text)


def read_json(path: str | os.PathLike[str]) -> tuple[Page, ...]:
    """The whole records in a result that was written as JSON."""
    return native.parse(read_text(path), str(path))


def declared_encoding(data: bytes) -> str | None:
    match = _DECLARATION.match(data[:_HEAD])
    return match[1].decode() if match else None


def _parse(text: str, name: str) -> tuple[str, list[OcrPage]]:
    head = text.lstrip()[:_HEAD]
    # Before XML and JSON, since a box file's first symbol may be "<" or "{". That of a blank page is empty.
    if boxfile.starts(head) or (not head and name.lower().endswith(".box")):
        return "box", boxfile.read(text, name)
    if head.startswith("<"):
        from inftysvm.formats import markup

        return markup.read(text, name)
    if head.startswith(("{", "[")):
        return "json", [native.as_ocr(page) for page in native.parse(text, name)]
    if "page_num" in head.lower():
        return "tsv", tsv.read(text, name)
    if not head:
        raise InputError(f"{name}: is empty")
    raise InputError(f"{name}: not hOCR, ALTO, PAGE XML, a box file, Tesseract's TSV with its header, or our JSON")
