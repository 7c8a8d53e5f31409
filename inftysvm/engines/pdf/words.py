"""A PDF's characters as words, lines and blocks, in the order in which they are drawn."""

import math
import unicodedata
from collections.abc import Iterator, Sequence

from inftysvm.document import Box, Setting, TextItem
from inftysvm.engines.pdf.characters import Character, edges_around
from inftysvm.formats.values import clipped
from inftysvm.symbols import find_symbol
from inftysvm.symbols.signs import NEGATION

# In ems.
_LINE_STEP, _COLUMN_GAP, _BLOCK_GAP, _CLOSE = 0.9, 2.0, 1.1, 0.12
_RAISED_ACCENT, _SPACE = 0.35, 0.22
_SLIGHT_ANGLE = 1.0
_COMBINING = {NEGATION: NEGATION, "¸": "\u0327", "˝": "\u030b"}
"""The marks that the symbol table lacks as accents."""
_RINGS = "\u20dd◯○\r"
"""The last is the code of TeX's."""
_STRUCK = {
    "/": {"0": "∅"},
    "⊥": {"⊥": "⫫"},
    **{bar: {"h": "ℏ"} for bar in "ħ¯ˉ\u0304"},
    **{ring: {"c": "©", "R": "®"} for ring in _RINGS},
}
_ST_MARY = {"J": "⟦", "K": "⟧"}
"""That font gives only the codes of its double brackets."""
_FARTHEST_STROKE, _FARTHEST_ACCENT = 4, 150
"""In characters."""
_ACCENTS = frozenset("´`¨¸ˆˇ˜˘˚˝")


def is_level(char: Character) -> bool:
    return not _SLIGHT_ANGLE < char.angle < 360 - _SLIGHT_ANGLE


def legible(char: Character) -> bool:
    """Control codes, private use and the replacement character name no symbol."""
    return "\ufffd" not in char.text and all(unicodedata.category(part)[0] not in "CZ" for part in char.text)


def composed(characters: Sequence[Character]) -> list[Character]:
    """TeX draws an accent of prose, or the stroke of ≠, as a character of its own before its base."""
    result: list[Character] = []
    characters = _with_strokes(_with_accents_in_place([_named(c) if c.text in _ST_MARY else c for c in characters]))
    for place, char in enumerate(characters):
        if result and len(result[-1].text) == 1 and (whole := _with_mark(result[-1], char, characters, place)):
            result[-1] = whole
        else:
            result.append(char)
    return result


def _named(char: Character) -> Character:
    is_bracket = not char.mapped and char.font.name.lower().startswith("stmary")
    return char._replace(text=_ST_MARY[char.text], mapped=True) if is_bracket else char


def _with_accents_in_place(characters: Sequence[Character]) -> list[Character]:
    """PDFium may put an accent after its letter, as late as the end of the line."""
    result = list(characters)
    for place in [place for place, char in enumerate(characters) if char.text in _ACCENTS]:
        mark, earlier = result[place], range(place - 1, max(place - _FARTHEST_ACCENT, -1), -1)
        if any(_bears(following, mark) for following in result[place + 1 : place + 2]):
            continue
        if (at := next((at for at in earlier if _bears(result[at], mark)), None)) is not None:
            letter, *between = result[at:place]
            for after in range(place + 1, min(place + 2, len(result))):  # The step back from the accent is no space.
                gap = abs(result[after].box[0] - result[place - 1].box[2])
                result[after] = result[after]._replace(spaced=gap > _SPACE * mark.size)
            result[at : place + 1] = mark._replace(spaced=letter.spaced), letter._replace(spaced=False), *between
    return result


def _bears(letter: Character, mark: Character) -> bool:
    is_under = letter.box[0] < (mark.box[0] + mark.box[2]) / 2 < letter.box[2]
    return is_under and letter.font == mark.font and abs(letter.baseline - mark.baseline) < _RAISED_ACCENT * mark.size


def _with_strokes(characters: Sequence[Character]) -> list[Character]:
    """PDFium may put the stroke of ℏ or ∅, or the ring of ©, after the letters that follow its own."""
    result, gone = list(characters), set[int]()
    for place in [place for place, char in enumerate(characters) if char.text in _STRUCK]:
        stroke = characters[place]
        for at in range(max(place - _FARTHEST_STROKE, 0), min(place + 2, len(result))):
            whole = _STRUCK[stroke.text].get((letter := result[at]).text) or _slashed(stroke, letter)
            if whole and at != place and gone.isdisjoint((at, place)) and _strikes(stroke, letter):
                spaced = characters[min(at, place)].spaced
                result[at] = letter._replace(text=whole, box=edges_around([stroke, letter]), spaced=spaced)
                gone.add(place)
    return [char for place, char in enumerate(result) if place not in gone] if gone else result


def _slashed(stroke: Character, letter: Character) -> str:
    """Feynman's slash goes through the middle of its letter."""
    offset = abs(stroke.box[0] + stroke.box[2] - letter.box[0] - letter.box[2]) / 2
    is_struck = stroke.text == "/" and offset < _CLOSE * letter.size and (letter.text.isalpha() or letter.text in "∂∇")
    return letter.text + NEGATION if is_struck and len(letter.text) == 1 else ""


def _with_mark(mark: Character, base: Character, characters: Sequence[Character], place: int) -> Character | None:
    if mark.text.isalnum() and mark.text not in "ˆˇ":
        return None
    if not (base.box[0] < (mark.box[0] + mark.box[2]) / 2 < base.box[2] and is_level(base)):
        return None
    symbol = find_symbol(mark.text)
    combining = _COMBINING.get(mark.text) or (symbol and symbol.combining)
    neighbours = [*characters[max(place - 2, 0) : place - 1], *characters[place + 1 : place + 2]]
    in_word = mark.font == base.font and any(other.font == base.font and other.text.isalpha() for other in neighbours)
    # Italic letters may be variables, which wear all but the accents of French and German.
    in_word &= not base.font.slanted or mark.text in "´`¨¸˝"
    if not combining or not (in_word or combining == NEGATION):
        return None
    text = unicodedata.normalize("NFC", base.text.replace("ı", "i") + combining)
    is_one = len(text) == 1 or combining == NEGATION
    return base._replace(text=text, box=edges_around([mark, base]), spaced=mark.spaced) if is_one else None


def _strikes(stroke: Character, letter: Character) -> bool:
    (left, top, right, bottom), own = stroke.box, letter.box
    return own[1] < (top + bottom) / 2 < own[3] and min(right, own[2]) - max(left, own[0]) > 0.4 * (right - left)


def assembled(characters: Sequence[Character]) -> set[int]:
    """The signs that are drawn over one another to make another, as in ↦, ⟹ and ≅."""
    found = set()
    for place in range(1, len(characters)):
        one, other = characters[place - 1], characters[place]
        if other.box[0] < one.box[2] + 1 and one.box[0] < other.box[2] and _are_parts(one, other):
            gap = max(one.box[1] - other.box[3], other.box[1] - one.box[3])
            if gap < _CLOSE * other.size and math.isclose(one.size, other.size, rel_tol=0.1):
                found |= {place - 1, place}
    return found


def _are_parts(one: Character, other: Character) -> bool:
    return _is_sign(one) and _is_sign(other) and not one.text == other.text == "/"


def _is_sign(char: Character) -> bool:
    return not char.mapped or char.text in "/|" or unicodedata.category(char.text[0]) in ("Sm", "So", "Mn", "Co")


def words_of(characters: Sequence[Character]) -> Iterator[tuple[list[int], Setting]]:
    """Each word's characters, by index."""
    block, line = -1, -1
    before: Box | None = None
    for indices in _lines(characters):
        box, first = _box_of([characters[index] for index in indices]), characters[indices[0]]
        line += 1
        block += before is None or not _continues(before, box, first.size)
        before = box
        setting = Setting(block, block, line, 0 if is_level(first) else first.angle)
        word = [indices[0]]
        for index in indices[1:]:
            if characters[index].spaced:
                yield word, setting
                word = []
            word.append(index)
        yield word, setting


def item_of(word: Sequence[Character], text: str, confidence: float | None, shape: tuple[int, ...]) -> TextItem:
    return TextItem(text, clipped(_box_of(word), shape[1], shape[0]), confidence)


def _box_of(characters: Sequence[Character]) -> Box:
    left, top, right, bottom = edges_around(characters)
    return Box(math.floor(left), math.floor(top), math.ceil(right), math.ceil(bottom))


def _lines(characters: Sequence[Character]) -> list[list[int]]:
    lines: list[list[int]] = []
    for index, char in enumerate(characters):
        if not index or _breaks(characters[index - 1], char):
            lines.append([])
        lines[-1].append(index)
    return lines


def _breaks(before: Character, char: Character) -> bool:
    """A script or a fraction's other part is still on the line; a step back to the margin is not."""
    (left, top, right, bottom), last = char.box, before.box
    if char.angle == before.angle == 0 and char.baseline == before.baseline and last[0] < left < last[2] + char.size:
        return False
    em = max(before.size, char.size)
    across, down = max(left - last[2], last[0] - right), max(top - last[3], last[1] - bottom)
    if is_level(before) != is_level(char) or max(across, down) > _COLUMN_GAP * em:
        return True
    if not is_level(char):
        return min(across, down) > 0.5 * em
    return char.box[0] < before.box[0] - em and abs(char.baseline - before.baseline) > _LINE_STEP * em


def _continues(above: Box, line: Box, em: float) -> bool:
    return above.top - em < line.top < above.bottom + _BLOCK_GAP * em and line.left < above.right + _COLUMN_GAP * em
