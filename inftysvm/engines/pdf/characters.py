"""The characters that a PDF's page draws, with their places in its image."""

import ctypes
import math
import re
from collections.abc import Sequence
from contextlib import closing
from operator import itemgetter
from typing import TYPE_CHECKING, Any

import numpy as np

from inftysvm.document import UNKNOWN
from inftysvm.errors import LimitError
from inftysvm.imaging.load_pdf import Mapping, pixel_mapping, scan_dpi_of
from inftysvm.records import Record

if TYPE_CHECKING:
    from pypdfium2 import PdfPage

MOST_CHARACTERS = 200_000
_LONGEST_LIGATURE = 4
_LONGEST_NAME = 256
_ITALIC_FLAG = 1 << 6
_FAKED_SLANT = 0.1
_DINGBATS = (
    " ✁✂✄☎✆✝✞✟✠✡☛☞✌✍✎✏✑✒✓✔✕✖✗✘✙✚✛✜✢✣✤✥✦✧★✩✪✫✬✭✮✯✰✱✲✳✴✵✶✷✸✹✺✻✼✽✾✿❀❁❂❃❄❅❆❇❈❉❊❋●❍■❏❑▲▼◆❖ ◗❘❙❚❯❱❲❳❨❩❬❭❪❫❴❵❛❜❝"
    "❞❡❢❣❤✐❥❦❧♠♥♦♣    ✉✈✇①②③④⑤⑥⑦⑧⑨⑩❶❷❸❹❺❻❼❽❾❿➀➁➂➃➄➅➆➇➈➉➊➋➌➍➎➏➐➑➒➓➔→➣↔↕➙➛➜➝➞➟➠➡➢➤➥➦➧➨➩➫➭➯➲➳➵➸➺➻➼➽➾➚➪➶➹➘➴➷➬➮➱✃❐❒❮❰"
)
"""Adobe's glyphs a0 to a206. pdfTeX names those of a bitmap font alike, by code, and Ghostscript mixes them up."""
_SELECTORS = re.compile("[\ufe00-\ufe0f]")

Edges = tuple[float, float, float, float]


class Font(Record, frozen=True, cache_hash=True):
    number: int
    """Tells apart the fonts that have no name."""
    name: str
    slanted: bool
    stretched: bool = False
    """It is not in the file, and its stand-in is stretched to its widths, so that boxes are exact only in height."""


class Character(Record, frozen=True):
    text: str
    """Several letters for a ligature."""
    mapped: bool
    """Whether the font gave the Unicode. If not, `text` is only the glyph's code, which may still be right."""
    box: Edges
    """Tight around its outline."""
    x: float
    baseline: float
    """Its origin."""
    spaced: bool
    font: Font
    size: float
    angle: float
    """Degrees anticlockwise, from 0 to 360."""
    hidden: bool


def edges_around(characters: Sequence[Character]) -> Edges:
    lefts, tops, rights, bottoms = zip(*[char.box for char in characters], strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def read_characters(page: "PdfPage", shape: tuple[int, ...], name: str) -> list[Character]:
    """In the order in which they are drawn, on an image of this shape."""
    with closing(page.get_textpage()) as layer:
        count = layer.count_chars()
        if count > MOST_CHARACTERS:
            raise LimitError(f"{name}: the page's text has {count:,} characters; the limit is {MOST_CHARACTERS:,}")
        found = _merged(_characters(layer.raw, count, pixel_mapping(page, shape)))
    if any(char.font.stretched for char in found) and scan_dpi_of(page):  # Under a scan, a rough fit proves nothing.
        found = [char._replace(font=char.font._replace(stretched=False)) for char in found]
    height, width = shape
    return [
        char
        for char in found
        for left, top, right, bottom in [char.box]
        if -width < left < right < 2 * width and -height < top < bottom < 2 * height
        if 0 <= left + right <= 2 * width and 0 <= top + bottom <= 2 * height
    ]


def _characters(layer: Any, count: int, to_pixels: Mapping) -> list[Character]:
    from pypdfium2 import raw

    # Left, right, bottom and top, then the origin.
    numbers = (ctypes.c_double * 6)()
    *sides, x, y = (ctypes.byref(numbers, 8 * at) for at in range(6))
    code_at, is_unmapped, run_at, box_at, origin_at = (
        _unchecked(getattr(raw, f"FPDFText_{name}"))
        for name in ("GetUnicode", "HasUnicodeMapError", "GetTextObject", "GetCharBox", "GetCharOrigin")
    )
    runs: dict[bytes, tuple[Font, float, float, bool]] = {}
    fonts: dict[int, Font] = {}
    texts, known, spaces, settings, places, spaced = [], [], [], [], bytearray(), False
    origin = complex(*to_pixels(0, 0))
    axes = complex(*to_pixels(1, 0)) - origin, complex(*to_pixels(0, 1)) - origin
    for index in range(count):
        code = code_at(layer, index)
        text, mapped = chr(min(code, 0x10FFFF)), is_unmapped(layer, index) == 0
        if (mapped and text.isspace()) or not (run := run_at(layer, index)):
            spaced = True
            continue
        if (address := bytes(run)) not in runs:
            runs[address] = _run(layer, index, run, axes, fonts)
        if code == 0xAD or (code == 2 and raw.FPDFText_IsHyphen(layer, index) == 1):
            text = "-"
        elif not runs[address][0].name and text in _DINGBATS and mapped:
            text, mapped = chr(_DINGBATS.index(text)), False
        box_at(layer, index, *sides)
        origin_at(layer, index, x, y)
        places += numbers
        texts.append(text)
        known.append(mapped)
        spaces.append(spaced)
        settings.append(runs[address])
        spaced = False
    if not texts:
        return []
    points = np.frombuffer(places).reshape(-1, 6).T
    with np.errstate(all="ignore"):  # What is no number is off the page.
        xs, ys = to_pixels(points[[0, 1, 4]], points[[3, 2, 5]])
    edges = [side(own[0], own[1]).tolist() for side in (np.minimum, np.maximum) for own in (xs, ys)]
    others = spaces, *(map(itemgetter(at), settings) for at in range(4))
    return list(map(Character, texts, known, zip(*edges, strict=True), xs[2].tolist(), ys[2].tolist(), *others))


def _unchecked(function: Any) -> Any:
    """A copy that takes its arguments as they come. Checking them takes several times as long as PDFium's answer."""
    copy = ctypes.cast(function, type(function))
    copy.argtypes, copy.restype = None, function.restype
    return copy


def _run(
    layer: Any, index: int, run: Any, axes: tuple[complex, complex], fonts: dict[int, Font]
) -> tuple[Font, float, float, bool]:
    """What the characters of one text object share: the font, the size, the angle, and whether they are hidden.

    `axes` are the page's unit steps in the image.
    """
    from pypdfium2 import raw

    handle = raw.FPDFTextObj_GetFont(run)
    key = ctypes.addressof(handle.contents) if handle else 0
    if key not in fonts:
        name, flags = ctypes.create_string_buffer(_LONGEST_NAME), ctypes.c_int()
        raw.FPDFText_GetFontInfo(layer, index, name, _LONGEST_NAME, flags)
        own, is_missing = name.value.decode("latin-1").rpartition("+")[2], raw.FPDFFont_GetIsEmbedded(handle) == 0
        fonts[key] = Font(len(fonts), own, bool(flags.value & _ITALIC_FLAG), is_missing)
    matrix, size = raw.FS_MATRIX(), raw.FPDFText_GetFontSize(layer, index)
    raw.FPDFText_GetMatrix(layer, index, matrix)
    along, up = size * (matrix.a * axes[0] + matrix.b * axes[1]), size * (matrix.c * axes[0] + matrix.d * axes[1])
    stem = up * along.conjugate() / (abs(along) or 1)
    font = fonts[key]._replace(slanted=True) if stem.real > _FAKED_SLANT * abs(stem.imag) else fonts[key]
    angle = math.degrees(math.atan2(-along.imag, along.real)) % 360
    hidden = raw.FPDFTextObj_GetTextRenderMode(run) in (raw.FPDF_TEXTRENDERMODE_INVISIBLE, raw.FPDF_TEXTRENDERMODE_CLIP)
    return font, abs(stem.imag), angle, hidden


def _merged(characters: list[Character]) -> list[Character]:
    """PDFium gives the letters of a ligature, and the halves of a character beyond the basic plane, one box."""
    merged: list[Character] = []
    for char in characters:
        if merged and merged[-1].box == char.box and merged[-1].hidden == char.hidden:
            merged[-1] = merged[-1]._replace(text=(merged[-1].text + char.text)[: 2 * _LONGEST_LIGATURE])
        else:
            merged.append(char)
    return [char if char.text.isascii() else char._replace(text=_whole(char.text)) for char in merged]


def _whole(text: str) -> str:
    """Newer TeX tells the sizes of a bracket apart by variation selectors."""
    return _SELECTORS.sub("", text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")) or UNKNOWN
