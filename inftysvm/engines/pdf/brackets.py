"""Big brackets, which a PDF draws by TeX's own codes or in pieces, and whose ends are too small to read well."""

import re
from collections.abc import Sequence
from itertools import groupby

import numpy as np

from inftysvm.bars.scene import near
from inftysvm.document import UNKNOWN
from inftysvm.engines.pdf.characters import Character, edges_around
from inftysvm.regions.boxes import centred_in, extents

_EXTENSION_FONT = re.compile(r"^(cm|eu|tx|px|lm)ex|extension|-ex-", re.I)
_SIZE = "()[]⌊⌋⌈⌉{}⟨⟩"
_BY_CODE = {
    start + place: char
    for start, chars in (
        (0x00, _SIZE),
        (0x10, "()" + _SIZE),
        (0x20, _SIZE),
        (0x44, "⟨⟩"),
        (0x68, _SIZE[2:10]),
        (0x50, "∑∏"),
    )
    for place, char in enumerate(chars)
}
# Adobe's private codes for the pieces, and Unicode's.
_PIECES = dict(zip(map(chr, [*range(0xF8EB, 0xF8F5), *range(0xF8F6, 0xF8FF)]), "⎛⎜⎝⎡⎢⎣⎧⎨⎩⎪⎞⎟⎠⎤⎥⎦⎫⎬⎭", strict=True))
_BY_ENDS = dict(zip("⎛⎝ ⎞⎠ ⎡⎣ ⎤⎦ ⎧⎩ ⎫⎭ ⎡⎢ ⎤⎥ ⎢⎣ ⎥⎦".split(), "()[]{}⌈⌉⌊⌋", strict=True))
_PARTS = frozenset([*_PIECES.values(), *"()[]{}|‖∥∣"])
"""Unicode fonts give the straight pieces the code of the whole bracket, and make a tall bar of several short ones."""
_SLENDER, _TALLER, _WIDER = 3, 1.4, 2
"""The hook of a brace is half as wide as the whole."""


def with_whole_brackets(characters: Sequence[Character]) -> list[Character]:
    result: list[Character] = []
    for is_piece, run in groupby(map(_decoded, characters), lambda char: char.text in _PARTS):
        if not is_piece:
            result += run
            continue
        columns: list[list[Character]] = []
        for piece in run:
            if not columns or not _touches(columns[-1][-1], piece):
                columns.append([])
            columns[-1].append(piece)
        result += [char for column in columns for char in _joined(column)]
    return result


def grown_to_ink(characters: Sequence[Character], boxes: np.ndarray, inks: np.ndarray) -> np.ndarray:
    """The characters' boxes. Browsers and Typst name only one piece of a tall bracket, which gets all of its ink."""
    brackets, grown = np.flatnonzero([char.text in _PARTS for char in characters]), boxes.copy()
    widths, heights = extents(inks)
    inks = inks[heights > _SLENDER * widths]
    places, touched = near(inks, boxes[brackets])
    (width, height), (ink_width, ink_height) = extents(boxes[brackets[places]]), extents(inks[touched])
    is_piece = (ink_height > _TALLER * height) & (ink_width < _WIDER * width) & (width < _WIDER * ink_width)
    for bracket, ink in zip(brackets[places[is_piece]], inks[touched[is_piece]], strict=True):
        if np.flatnonzero(centred_in(boxes, ink)).tolist() == [bracket]:  # Else it touches the next line.
            grown[bracket] = ink
    return grown


def _decoded(char: Character) -> Character:
    if char.text in _PIECES:
        return char._replace(text=_PIECES[char.text])
    if (char.mapped and char.text != "\0") or not _EXTENSION_FONT.search(char.font.name):
        return char
    return char._replace(text=_BY_CODE.get(ord(char.text[0]), UNKNOWN), mapped=True)


def _touches(above: Character, piece: Character) -> bool:
    (left, top, right, bottom), own = above.box, piece.box
    return top < own[1] < bottom + 2 and bottom < own[3] and own[0] < right and left < own[2]


def _joined(column: list[Character]) -> list[Character]:
    texts = {piece.text for piece in column}
    text = _BY_ENDS.get(column[0].text + column[-1].text, column[0].text if len(texts) == 1 else "")
    if not text or len(column) == 1:
        return column
    return [column[0]._replace(text=text, box=edges_around(column))]
