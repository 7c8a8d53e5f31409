"""Image files, PDFs and arrays into upright 8-bit grey pages."""

import io
import os
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, NamedTuple, TypeAlias

import numpy as np
from PIL import ExifTags, Image, ImageOps

from inftysvm.errors import InftysvmError, InputError, LimitError
from inftysvm.files import read_bytes
from inftysvm.imaging import load_pdf
from inftysvm.imaging.load_limits import MAX_IMAGE_FILE_BYTES, MAX_PIXELS, check_page_count, check_size
from inftysvm.imaging.load_pixels import gray_from_array, gray_from_jpeg, gray_from_pillow
from inftysvm.imaging.load_png import decode_gray_rgb_png

if TYPE_CHECKING:
    from pypdfium2 import PdfPage


class Piped(NamedTuple):
    """A file that could be read only once."""

    name: str
    data: bytes


ImageSource: TypeAlias = str | os.PathLike[str] | np.ndarray | Image.Image
IMAGE_SUFFIXES = (
    *(".png", ".tif", ".tiff", ".jpg", ".jpeg", ".jpe", ".jfif", ".webp", ".jp2", ".j2k", ".jpx", ".jpf"),
    *(".bmp", ".gif", ".pbm", ".pgm", ".ppm", ".pnm", ".pdf"),
)
"""By which images are found in a folder. A file's content decides how it is read."""

# Pillow knows many more, some by running other programs. The commonest come first, as they are loaded already.
_FORMATS = ("PNG", "JPEG", "BMP", "GIF", "PPM", "TIFF", "WEBP", "JPEG2000")
_SQUARE, _MOST_OBLONG = 1.05, 4.5
_NEW_SUBFILE_TYPE = 254
_THUMBNAIL_OR_MASK = 0b101
# For each EXIF orientation: whether to swap the axes, then the steps along rows and columns.
_ORIENTATIONS = {
    2: (False, 1, -1),
    3: (False, -1, -1),
    4: (False, -1, 1),
    5: (True, 1, 1),
    6: (True, 1, -1),
    7: (True, -1, -1),
    8: (True, -1, 1),
}


def load_gray(image: ImageSource | Piped, page: int | None = None, dpi: int | None = None) -> np.ndarray:
    """One page as a 2-D uint8 array, 0 for black, which the caller must not write to.

    Args:
        image: A file, a Pillow image, or a grey, RGB or RGBA array. In a bool array, True is ink.
        page: Which page of a PDF or TIFF, counted from 1. It may be left out only if there is just one.
        dpi: The resolution at which to render a PDF; by default, that of the scan in it.
    """
    if isinstance(image, np.ndarray):
        _page_index(page, 1, "the array")
        return gray_from_array(image)
    if isinstance(image, Image.Image):
        with _decoding("the image"):
            _page_index(page, 1, "the image")
            return _upright_gray(image, "the image")
    if not isinstance(image, str | os.PathLike | Piped):
        raise InputError(f"an image is a path, an array or a Pillow image, not {type(image).__name__}")
    name = name_of(image)
    with _open(image) as file:
        if load_pdf.is_pdf(file):
            with load_pdf.open_pdf(file, name) as document:
                return load_pdf.render(document[_page_index(page, len(document), name)], dpi, name)
        with _decoding(name), Image.open(file, formats=_FORMATS) as picture:
            frames = _page_frames(picture, name, page)
            picture.seek(frames[_page_index(page, len(frames), name)])
            check_size(*picture.size, name)
            if picture.format in ("JPEG", "MPO"):
                return _upright(gray_from_jpeg(picture), picture)
            gray = decode_gray_rgb_png(picture, file)
            return _upright_gray(picture, name) if gray is None else gray


def load_colour(path: str | os.PathLike[str], page: int, size: tuple[int, int]) -> Image.Image:
    """A page as it looks, for cutting figures from. `size` is the width and height that it was read at."""
    name = os.fspath(path)
    with _open(path) as file:
        if load_pdf.is_pdf(file):
            with load_pdf.open_pdf(file, name) as document:
                drawn = document[_page_index(page, len(document), name)]
                with closing(drawn.render(scale=size[0] / drawn.get_width() * (1 - 1e-6))) as bitmap:
                    return bitmap.to_pil().convert("RGB").resize(size)
        with _decoding(name), Image.open(file, formats=_FORMATS) as picture:
            frames = _page_frames(picture, name, page)
            picture.seek(frames[_page_index(page, len(frames), name)])
            check_size(*picture.size, name)
            if picture.mode in ("RGB", "RGBA", "P", "CMYK", "YCbCr"):
                return ImageOps.exif_transpose(picture).convert("RGBA" if picture.has_transparency_data else "RGB")
            return Image.fromarray(_upright_gray(picture, name))


def rereadable(image: ImageSource) -> ImageSource | Piped:
    if isinstance(image, str | os.PathLike) and not os.path.isfile(image):  # noqa: PTH113  A name may be too long.
        return Piped(os.fspath(image), read_bytes(image))
    return image


@contextmanager
def pdf_page(image: ImageSource | Piped, page: int | None) -> Iterator["PdfPage | None"]:
    """The page, if the image is a PDF."""
    if not isinstance(image, str | os.PathLike | Piped):
        yield None
        return
    name = name_of(image)
    with _open(image) as file:
        if not load_pdf.is_pdf(file):
            yield None
            return
        with load_pdf.open_pdf(file, name) as document:
            yield document[_page_index(page, len(document), name)]


def pixel_aspect(image: ImageSource | Piped, page: int | None) -> float:
    """How much higher than wide a file's pixels are, by its two resolutions. A fax's are twice as high."""
    if not isinstance(image, str | os.PathLike | Piped):
        return 1
    name = name_of(image)
    with _open(image) as file:
        if load_pdf.is_pdf(file):
            return 1
        with _decoding(name), Image.open(file, formats=_FORMATS) as picture:
            frames = _page_frames(picture, name, page)
            picture.seek(frames[_page_index(page, len(frames), name)])
            across, down = map(float, picture.info.get("dpi") or picture.info.get("resolution") or (1, 1))
            if not (across > 0 and down > 0 and _SQUARE < max(across / down, down / across) < _MOST_OBLONG):
                return 1
            is_swapped = picture.getexif().get(ExifTags.Base.Orientation, 1) > 4
            return down / across if is_swapped else across / down


def count_pages(path: str | os.PathLike[str]) -> int:
    """How many pages a file has, without decoding any."""
    name = os.fspath(path)
    with _open(name) as file:
        if load_pdf.is_pdf(file):
            with load_pdf.open_pdf(file, name) as document:
                return len(document)
        with _decoding(name), Image.open(file, formats=_FORMATS) as picture:
            return len(_page_frames(picture, name))


def name_of(image: ImageSource | Piped) -> str:
    if isinstance(image, str | os.PathLike):
        return os.fspath(image)
    return image.name if isinstance(image, Piped) else "the image"


def _open(source: str | os.PathLike[str] | Piped) -> BinaryIO:
    if isinstance(source, Piped):
        return io.BytesIO(source.data)
    name, path = os.fspath(source), Path(source)
    try:
        if not path.is_file():  # Decoders seek, which a pipe can't. For anything else, this says what is wrong.
            return io.BytesIO(read_bytes(name))
        size = path.stat().st_size
        if size == 0:
            raise InputError(f"{name}: the file is empty")
        if size > MAX_IMAGE_FILE_BYTES:
            raise LimitError(f"{name}: larger than the limit of {MAX_IMAGE_FILE_BYTES >> 30} GB")
        return path.open("rb")
    except OSError as error:
        raise InputError(f"{name}: can't be read: {error.strerror}") from error


@contextmanager
def _decoding(name: str) -> Iterator[None]:
    """Turn Pillow's complaints into ours. On damaged files its decoders raise errors of nearly every type."""
    try:
        yield
    except (InftysvmError, MemoryError):
        raise
    except Image.DecompressionBombError as error:
        raise LimitError(f"{name}: more than the limit of {MAX_PIXELS:,} pixels a page") from error
    except Image.UnidentifiedImageError as error:
        raise InputError(f"{name}: not a readable PNG, JPEG, TIFF, WebP, JPEG 2000, BMP, GIF, PNM or PDF") from error
    except Exception as error:
        raise InputError(f"{name}: the image is damaged or cut short ({error})") from error


def _page_index(page: int | None, count: int, name: str) -> int:
    if page is None and count > 1:
        raise InputError(f"{name}: has {count} pages; choose one with page=1 to page={count}")
    if page is not None and not 1 <= page <= count:
        raise InputError(f"{name}: has no page {page}, only {count}")
    return 0 if page is None else page - 1


def _page_frames(picture: Image.Image, name: str, enough: int | None = None) -> list[int]:
    """The frames that are pages, or `enough` of them. Outside TIFF, further frames are previews or animation."""
    if picture.format != "TIFF":
        return [0]
    frames, frame = [], 0
    with suppress(EOFError):
        while True:
            if not picture.tag_v2.get(_NEW_SUBFILE_TYPE, 0) & _THUMBNAIL_OR_MASK:  # type: ignore[attr-defined]
                frames.append(frame)
                if len(frames) == enough:
                    break
            frame += 1
            check_page_count(frame, name)
            picture.seek(frame)
    return frames or [0]


def _upright_gray(picture: Image.Image, name: str) -> np.ndarray:
    check_size(*picture.size, name)
    return _upright(gray_from_pillow(picture), picture)


def _upright(gray: np.ndarray, picture: Image.Image) -> np.ndarray:
    # Read after decoding: Pillow turns a TIFF by itself, and then drops the tag.
    swap, down, across = _ORIENTATIONS.get(picture.getexif().get(ExifTags.Base.Orientation, 1), (False, 1, 1))
    return np.ascontiguousarray((gray.T if swap else gray)[::down, ::across])
