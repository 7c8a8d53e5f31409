import io
import os
import struct
import subprocess
import sys
import zlib

import numpy as np
import pypdfium2
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image, ImageOps

from inftysvm.errors import InputError, LimitError
from inftysvm.imaging import load
from inftysvm.imaging.load import count_pages, load_gray
from inftysvm.imaging.load_pdf import open_pdf
from inftysvm.imaging.load_png import decode_gray_rgb_png


@pytest.fixture(scope="module")
def clean(fixtures):
    return np.asarray(Image.open(fixtures / "three-lines.png"))


def difference(first, second):
    assert first.dtype == np.uint8
    assert first.shape == second.shape
    return np.abs(first.astype(int) - second).mean()


def in_alpha(gray, colour):
    return Image.fromarray(np.dstack([*[np.full_like(gray, colour)] * 3, 255 - gray]))


def transparent_palette(gray):
    picture = Image.fromarray((gray < 128).astype(np.uint8)).convert("P")
    picture.putpalette([0, 0, 0, 0, 0, 0])
    picture.info["transparency"] = 0
    return picture


def converted(mode):
    return lambda gray: Image.fromarray(gray).convert(mode, dither=Image.Dither.NONE)


KINDS = {
    "rgb.png": (converted("RGB"), {}, 0),
    "rgba.png": (converted("RGBA"), {}, 0),
    "palette.png": (converted("P"), {}, 0),
    "transparent palette.png": (transparent_palette, {}, 3),
    "16 bits.png": (lambda gray: Image.fromarray(gray * np.uint16(257)), {}, 0),
    "12 bits in 16.tif": (lambda gray: Image.fromarray(gray * np.uint16(16)), {}, 1),
    "float.tif": (lambda gray: Image.fromarray(gray / np.float32(255)), {}, 0),
    "ink in alpha.png": (lambda gray: in_alpha(gray, 0), {}, 0),
    "wrong dpi, théorème.jpg": (converted("RGB"), {"quality": 90, "dpi": (1, 1)}, 1),
    "cmyk.jpg": (converted("CMYK"), {"quality": 90}, 1),
    "cmyk.tif": (converted("CMYK"), {}, 0),
    "group 4.tif": (converted("1"), {"compression": "group4"}, 3),
    "page.webp": (converted("RGB"), {"quality": 90}, 1),
    "page.jp2": (converted("L"), {}, 0),
    "page.bmp": (converted("RGB"), {}, 0),
    "page.gif": (converted("L"), {}, 0),
    "page.pgm": (converted("L"), {}, 0),
    "really a jpeg.png": (converted("L"), {"format": "JPEG", "quality": 90}, 1),
    "scan.pdf": (converted("L"), {"resolution": 300, "quality": 90}, 1),
    "scan at one pixel a point.pdf": (converted("L"), {"quality": 90}, 1),
    "group 4.pdf": (converted("1"), {"resolution": 233}, 3),
}


@pytest.mark.parametrize("name", KINDS)
def test_every_kind_of_file_gives_the_clean_page(name, clean, tmp_path):
    make, options, tolerance = KINDS[name]
    make(clean).save(tmp_path / name, **options)
    assert difference(load_gray(tmp_path / name), clean) <= tolerance
    assert count_pages(tmp_path / name) == 1


@pytest.mark.parametrize("suffix", ["jpg", "png", "tif", "webp"])
@pytest.mark.parametrize("orientation", range(1, 9))
def test_exif_turns_the_page_as_a_viewer_does(orientation, suffix, clean, tmp_path):
    exif = Image.Exif()
    exif[0x0112] = orientation
    picture = Image.fromarray(clean[50:120, 50:250]).convert("RGB")
    picture.save(tmp_path / f"page.{suffix}", exif=exif, **({} if suffix == "tif" else {"quality": 95}))
    picture.getexif()[0x0112] = orientation
    shown = np.asarray(ImageOps.exif_transpose(picture).convert("L"))
    assert difference(load_gray(tmp_path / f"page.{suffix}"), shown) < 2


def test_white_ink_in_the_alpha_channel_shows_on_black(clean):
    assert difference(load_gray(in_alpha(clean, 255)), 255 - clean) == 0


@pytest.mark.parametrize("dark", [False, True])
def test_the_clear_corners_of_a_screenshot_become_its_paper(clean, dark):
    page = 255 - clean if dark else clean
    pixels = np.dstack([page, page, page, np.full_like(page, 255)])
    pixels[:20, :20] = 0
    assert difference(load_gray(pixels), page) == 0


ARRAYS = {
    "float from 0 to 1": lambda gray: gray / 255,
    "float from 0 to 255": lambda gray: gray.astype(np.float32),
    "float from -1 to 1": lambda gray: gray / 127.5 - 1,
    "int64": lambda gray: gray.astype(np.int64),
    "uint16": lambda gray: gray * np.uint16(257),
    "one channel": lambda gray: gray[:, :, None],
    "RGB": lambda gray: np.dstack([gray] * 3),
    "RGBA": lambda gray: np.dstack([*[gray] * 3, np.full_like(gray, 255)]),
    "RGBA with its alpha unset": lambda gray: np.dstack([*[gray] * 3, np.zeros_like(gray)]),
    "ink in alpha": lambda gray: np.dstack([np.zeros_like(gray), 255 - gray]),
    "Fortran order": np.asfortranarray,
}


@pytest.mark.parametrize("kind", ARRAYS)
def test_every_kind_of_array_gives_the_clean_page_and_is_unchanged(kind, clean):
    array = ARRAYS[kind](clean)
    before = array.copy()
    assert difference(load_gray(array), clean) == 0
    assert np.array_equal(array, before)


def test_true_is_ink_but_white_in_a_pillow_bitmap_is_paper(clean):
    expected = np.where(clean < 128, 0, 255)
    assert difference(load_gray(clean < 128), expected) == 0
    assert difference(load_gray(converted("1")(clean)), expected) == 0


@pytest.mark.parametrize(
    "image", [np.zeros(5), np.zeros((0, 5)), np.zeros((3, 5, 7)), np.full((2, 2), np.nan), np.array([["a"]]), 7, b"x"]
)
def test_what_is_no_image_is_refused(image):
    with pytest.raises(InputError):
        load_gray(image)


@pytest.mark.parametrize("name", ["book.tif", "book.pdf"])
def test_pages_are_chosen_and_never_dropped_in_silence(name, tmp_path):
    first, *others = (Image.new("L", (width, 30), 255) for width in (40, 50, 60))
    first.save(tmp_path / name, save_all=True, append_images=others)
    assert count_pages(tmp_path / name) == 3
    assert [load_gray(tmp_path / name, page).shape[1] for page in (1, 2, 3)] == [40, 50, 60]
    with pytest.raises(InputError, match="has 3 pages"):
        load_gray(tmp_path / name)
    for page in (0, 4):
        with pytest.raises(InputError, match=f"no page {page}"):
            load_gray(tmp_path / name, page)


@pytest.mark.filterwarnings("ignore")
def test_a_tiff_cut_short_is_not_taken_for_a_shorter_one(tmp_path):
    page, path = Image.new("L", (40, 30)), tmp_path / "book.tif"
    page.save(path, save_all=True, append_images=[page] * 3, compression="tiff_lzw")
    os.truncate(path, path.stat().st_size // 2)
    with pytest.raises(InputError, match="damaged"):
        count_pages(path)


def test_a_thumbnail_in_a_tiff_is_no_page(tmp_path):
    thumbnail = Image.new("L", (4, 3))
    thumbnail.encoderinfo = {"tiffinfo": {254: 1}}
    Image.new("L", (40, 30)).save(tmp_path / "page.tif", save_all=True, append_images=[thumbnail])
    assert load_gray(tmp_path / "page.tif").shape == (30, 40)


def blank_pdf(path, width, height):
    document = pypdfium2.PdfDocument.new()
    document.new_page(width, height)
    document.save(path)
    return path


def test_a_born_digital_page_is_rendered_at_400_dpi_or_as_asked(tmp_path):
    path = blank_pdf(tmp_path / "page.pdf", 144, 72)
    assert load_gray(path).shape == (400, 800)
    assert load_gray(path, dpi=100).shape == (100, 200)
    with pytest.raises(LimitError, match="lower --dpi"):
        load_gray(path, dpi=20_000)


def test_a_coarse_picture_under_finer_print_does_not_set_the_resolution(tmp_path):
    Image.new("L", (100, 50), 255).save(tmp_path / "scan.pdf", resolution=50)
    document = pypdfium2.PdfDocument(tmp_path / "scan.pdf")
    page = document[0]
    rule = pypdfium2.raw.FPDFPageObj_CreateNewRect(10, 10, 50, 1)
    pypdfium2.raw.FPDFPath_SetDrawMode(rule, pypdfium2.raw.FPDF_FILLMODE_WINDING, False)
    page.insert_obj(pypdfium2.PdfObject(rule))
    page.gen_content()
    document.save(tmp_path / "slide.pdf")
    assert load_gray(tmp_path / "scan.pdf").shape == (50, 100)
    assert load_gray(tmp_path / "slide.pdf").shape == (400, 800)


@pytest.mark.parametrize("rotation", [0, 90])
@pytest.mark.parametrize("in_form", [False, True])
def test_a_scan_that_lies_between_pixels_is_not_blurred(tmp_path, rotation, in_form):
    pixels = np.random.default_rng(0).integers(0, 2, (500, 400), np.uint8) * 255
    document = pypdfium2.PdfDocument.new()
    page, scan = document.new_page(306, 382), pypdfium2.PdfImage.new(document)
    scan.set_bitmap(pypdfium2.PdfBitmap.from_pil(Image.fromarray(pixels)))
    scan.set_matrix(pypdfium2.PdfMatrix(300.4, 0, 0, 374.6, 2.6, 3.4))
    page.insert_obj(scan)
    page.gen_content()
    if in_form:
        document.save(tmp_path / "inner.pdf")
        document, inner = pypdfium2.PdfDocument.new(), pypdfium2.PdfDocument(tmp_path / "inner.pdf")
        page, form = document.new_page(153, 191), inner.page_as_xobject(0, document).as_pageobject()
        form.transform(pypdfium2.PdfMatrix().scale(0.5, 0.5))
        page.insert_obj(form)
        page.gen_content()
    page.set_rotation(rotation)
    document.save(tmp_path / "scan.pdf")
    gray = np.rot90(load_gray(tmp_path / "scan.pdf"), rotation // 90)
    top, left = np.argwhere(gray < 255).min(axis=0)
    np.testing.assert_array_equal(gray[top : top + 500, left : left + 400], pixels)


def test_an_encrypted_pdf_is_named_as_such(tmp_path):
    pikepdf = pytest.importorskip("pikepdf", reason="needs the extra [ocrmypdf]")
    with pikepdf.open(blank_pdf(tmp_path / "open.pdf", 72, 72)) as document:
        document.save(tmp_path / "locked.pdf", encryption=pikepdf.Encryption(user="a", owner="b"))
        document.save(tmp_path / "readable.pdf", encryption=pikepdf.Encryption(user="", owner="b"))
    with pytest.raises(InputError, match=r"locked\.pdf: the PDF is encrypted"):
        load_gray(tmp_path / "locked.pdf")
    assert load_gray(tmp_path / "readable.pdf").shape == (400, 400)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", ["rgb.png", "cmyk.jpg", "group 4.tif", "page.webp", "page.jp2", "scan.pdf"])
def test_a_truncated_file_is_refused_in_one_line(name, clean, tmp_path, capfd):
    make, options, _ = KINDS[name]
    path = tmp_path / name
    make(clean).save(path, **options)
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    with pytest.raises(InputError, match=name) as raised:
        load_gray(path)
    assert "\n" not in str(raised.value)
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize(("content", "cause"), [(None, "No such file"), (b"", "empty"), (b"<html>", "not a readable")])
def test_a_missing_empty_or_mislabelled_file_is_refused(content, cause, tmp_path):
    if content is not None:
        (tmp_path / "page.png").write_bytes(content)
    with pytest.raises(InputError, match=cause):
        load_gray(tmp_path / "page.png")


def png_claiming(width, height, rows=bytes(100)):
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    header = chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0))
    return b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT", zlib.compress(rows, 1)) + chunk(b"IEND", b"")


@pytest.mark.parametrize("size", [(100_000, 100_000), (13_300, 13_300), (40_000, 10)])
def test_too_many_pixels_are_refused_under_a_cap_on_memory(size, tmp_path):
    (tmp_path / "huge.png").write_bytes(png_claiming(*size))
    capped = ["sh", "-c", 'ulimit -v 900000; ulimit -t 10; exec "$@"', "sh"]
    command = [*capped, sys.executable, "-m", "inftysvm", "refine", "--engine", "builtin", tmp_path / "huge.png"]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == LimitError.exit_code
    assert "limit of 175,000,000" in result.stderr
    assert result.stderr.count("\n") == 1


def test_too_large_a_file_is_refused_unread(tmp_path):
    (tmp_path / "huge.tif").touch()
    os.truncate(tmp_path / "huge.tif", load.MAX_IMAGE_FILE_BYTES + 1)
    with pytest.raises(LimitError, match="8 GB"):
        count_pages(tmp_path / "huge.tif")


def encoded(picture, format, **options):
    file = io.BytesIO()
    picture.save(file, format, **options)
    return file


@given(st.sampled_from([1, 2, 7, 600]), st.sampled_from([1, 5, 300]), st.integers(0, 9))
def test_the_png_shortcut_gives_the_same_pixels(width, height, level):
    gray = np.random.default_rng(width).integers(0, 4, (height, width)).cumsum(axis=width % 2).astype(np.uint8)
    file = encoded(Image.fromarray(gray).convert("RGB"), "PNG", compress_level=level // 3)
    assert np.array_equal(decode_gray_rgb_png(Image.open(file), file), gray)


def test_the_png_shortcut_repeats_rows_across_its_strips():
    random = np.random.default_rng(0)
    gray = random.integers(0, 256, (8, 3000), np.uint8).repeat([1, 150, 1, 1, 2, 57, 58, 90], axis=0)
    file = encoded(Image.fromarray(gray).convert("RGB"), "PNG", compress_level=1)
    assert np.array_equal(decode_gray_rgb_png(Image.open(file), file), gray)


@pytest.mark.parametrize("paper", [255, 0])
@pytest.mark.parametrize("filter_", ["NONE", "SUB", "UP", "AVG", "PAETH"])
def test_the_png_shortcut_restores_the_margins_that_it_skips(paper, filter_):
    gray = np.full((400, 2000), paper, np.uint8)
    gray[100:150, 700:900] = np.random.default_rng(0).integers(0, 256, (50, 200))
    gray[180:300, 1500], gray[190, 1:3], gray[280, 0], gray[370, -1], gray[390:, 1200:] = 90, 80, 70, 60, 50
    rgb, rows = gray.repeat(3, axis=1).astype(np.int16), len(gray)
    left, up, corner = (np.pad(rgb, ((y, 0), (x, 0)))[:rows, : rgb.shape[1]] for y, x in ((0, 3), (1, 0), (1, 3)))
    nearest = np.choose(np.abs(left + up - corner - np.array([left, up, corner])).argmin(axis=0), [left, up, corner])
    guesses = {"NONE": 0, "SUB": left, "UP": up, "AVG": (left + up) // 2, "PAETH": nearest}
    filtered = np.column_stack([[list(guesses).index(filter_)] * rows, rgb - guesses[filter_]]).astype(np.uint8)
    file = io.BytesIO(png_claiming(gray.shape[1], rows, filtered.tobytes()))
    assert np.array_equal(decode_gray_rgb_png(Image.open(file), file), gray)


def test_one_coloured_pixel_is_not_lost_to_the_shortcut(tmp_path):
    picture = Image.new("RGB", (600, 600), "white")
    picture.putpixel((599, 599), (0, 255, 0))
    picture.save(tmp_path / "page.png")
    assert load_gray(tmp_path / "page.png")[599, 599] == 150


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("format", ["PNG", "JPEG", "TIFF", "WEBP", "JPEG2000", "GIF", "BMP", "PDF"])
def test_a_corrupted_file_gives_a_page_or_our_own_error(format, clean, tmp_path):
    original = encoded(Image.fromarray(clean[60:90, 60:100]).convert("RGB"), format).getvalue()
    random, refused = np.random.default_rng(0), 0
    for _ in range(40):
        data = np.frombuffer(original, np.uint8).copy()
        data[random.integers(0, 200, 3)] = random.integers(0, 256, 3)
        (tmp_path / "page").write_bytes(data[: len(data) - random.integers(0, 2) * 300])
        try:
            assert load_gray(tmp_path / "page").ndim == 2
        except InputError:
            refused += 1
    assert refused


def test_reading_a_pdf_calls_no_python_that_could_swallow_an_interrupt(tmp_path):
    class Interrupted(io.FileIO):
        def readinto(self, buffer):
            raise KeyboardInterrupt

    Image.new("L", (40, 30), 255).save(tmp_path / "page.pdf")
    with Interrupted(tmp_path / "page.pdf") as file, open_pdf(file, "page.pdf") as document:
        assert len(document) == 1


def test_a_pdf_may_have_a_name_that_is_not_utf8(tmp_path):
    Image.new("L", (40, 30), 255).save(tmp_path / "page.pdf")
    odd = (tmp_path / "page.pdf").rename(tmp_path / "caf\udce9.pdf")
    assert load_gray(odd, dpi=72).shape == (30, 40)
