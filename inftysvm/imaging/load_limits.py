"""The limits on images, checked before anything is decoded."""

from inftysvm.errors import InputError, LimitError

MAX_PIXELS = 175_000_000
"""A3 at 900 dpi fits. Just above this, Pillow refuses a file by itself."""
MAX_SIDE = 32_000
"""Tesseract and OpenCV's warps hold coordinates in 16 bits."""
MAX_PAGES = 20_000
MAX_IMAGE_FILE_BYTES = 8 << 30


def check_size(width: int, height: int, name: str) -> None:
    if width < 1 or height < 1:
        raise InputError(f"{name}: has no pixels")
    if width * height > MAX_PIXELS or max(width, height) > MAX_SIDE:
        raise LimitError(
            f"{name}: {width} × {height} pixels is beyond the limit of {MAX_PIXELS:,} a page and {MAX_SIDE:,} a side"
        )


def check_page_count(count: int, name: str) -> None:
    if count > MAX_PAGES:
        raise LimitError(f"{name}: more than the limit of {MAX_PAGES:,} pages a file")
