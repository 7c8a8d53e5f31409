"""A PDF's own text as a base recognizer. In: its characters and the page's ink. Out: what of that text is sound."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from inftysvm.classify.recognizer import Recognizer
from inftysvm.document import EngineReading, Setting, TextItem
from inftysvm.engines.pdf.brackets import with_whole_brackets
from inftysvm.engines.pdf.characters import Character
from inftysvm.engines.pdf.checking import Sort
from inftysvm.engines.pdf.drawing import drawing_of
from inftysvm.engines.pdf.hidden import hidden_reading
from inftysvm.engines.pdf.stating import confirm, with_true_sizes
from inftysvm.engines.pdf.underlines import underlinable, without_underlines
from inftysvm.engines.pdf.words import composed, is_level, item_of, legible, words_of
from inftysvm.imaging.blobs import Blob, boxes_of, components_of
from inftysvm.imaging.measure import letter_like
from inftysvm.imaging.prepare import Prepared
from inftysvm.ranks import median_of
from inftysvm.segment.candidates import Candidates
from inftysvm.segment.shapes import shapes_of
from inftysvm.segment.stated import Stated, Statement
from inftysvm.straighten.warp import Warp
from inftysvm.symbols import is_latin, styled

_FULL_SIZE = 0.85
"""As a share of the usual size of the page's type."""
_FEWEST_UNREAD_LETTERS, _FEWEST_MISPLACED = 24, 4
_SAMPLE = 96
_NARROWEST_SPACE, _PLAIN_SPACE = 0.04, 0.22  # In ems, from ink to ink.
_LEAST_TYPED_SHARE = 0.4


class TextLayer(NamedTuple):
    items: EngineReading
    """The sound words, with confidence 1."""
    stated: Stated | None
    """Their glyphs."""
    hidden: EngineReading
    """What an earlier engine left under or over a scan."""
    is_complete: bool
    """No text is left for another engine to read."""


def rotation_of(characters: Sequence[Character], prepared: Prepared) -> int | None:
    """Which way the visible text runs; None if there is too little of it to speak for the page."""
    quarters = Counter(round(char.angle / 90) % 4 * 90 for char in characters if not char.hidden)
    is_typed = quarters.total() > _LEAST_TYPED_SHARE * len(letter_like(prepared.components))
    return quarters.most_common(1)[0][0] if is_typed else None


def upright_characters(characters: Sequence[Character], warp: Warp) -> list[Character]:
    """Once the page is resampled, no outline fits its ink, and all text is as good as hidden."""
    boxes = warp.boxes_from_input(np.array([char.box for char in characters])).tolist()
    origins = warp.from_input(np.array([(char.x, char.baseline) for char in characters]).reshape(-1, 2)).tolist()
    return [
        char._replace(
            box=tuple(box),
            x=x,
            baseline=baseline,
            angle=(char.angle - warp.rotation) % 360,
            hidden=char.hidden or not is_exact,
        )
        for is_exact in [warp.is_lossless]
        for char, box, (x, baseline) in zip(characters, boxes, origins, strict=True)
    ]


def read_layer(characters: Sequence[Character], prepared: Prepared, recognizer: Recognizer) -> TextLayer:
    characters = composed(with_whole_brackets(with_true_sizes(characters)))
    shown = [char for char in characters if not char.hidden and is_level(char)]
    found = confirm(shown, prepared, recognizer) if shown else None
    hidden = [char for char in characters if char.hidden] + (found.misplaced if found else [])
    if not found or not found.sorts:
        return TextLayer(
            EngineReading(), None, hidden_reading(hidden, prepared.components, prepared, recognizer), False
        )
    shape = prepared.size[::-1]
    pairs, statements = _sound_words(shown, found.sorts, shape)
    turned = [char for char in characters if not char.hidden and not is_level(char) and legible(char)]
    blocks, lines = pairs[-1][1].block + 1, pairs[-1][1].line + 1
    for indices, (block, _, line, angle) in words_of(turned):
        word = [turned[index] for index in indices]
        item = item_of(word, "".join(char.text for char in word), 1.0, shape)
        pairs.append((item, Setting(blocks + block, blocks + block, lines + line, angle)))
    prose = underlinable(shown, [at for at, sort in found.sorts.items() if not sort.math and shown[at].text.isalpha()])
    rest = without_underlines(components_of(found.unclaimed, prepared.components.shape), prose, shown, prepared)
    drawing = drawing_of([shown[index] for index in found.sorts], statements, [item.text for item, _ in pairs])
    stated = Stated(found.glyphs, statements, rest, drawing)
    is_complete = sum(char.text.isalnum() for char in found.misplaced) < _FEWEST_MISPLACED
    is_complete = is_complete and _count_letters(found.unexplained, recognizer) < _FEWEST_UNREAD_LETTERS
    underneath = hidden_reading(() if is_complete else hidden, stated.rest, prepared, recognizer)
    return TextLayer(EngineReading.from_pairs(pairs), stated, underneath, is_complete)


def _sound_words(
    characters: Sequence[Character], sorts: dict[int, Sort], shape: tuple[int, ...]
) -> tuple[list[tuple[TextItem, Setting]], list[Statement]]:
    has_variables = _has_font_for_variables(characters, sorts)
    least_size = _FULL_SIZE * median_of([char.size for char in characters])
    pairs: list[tuple[TextItem, Setting]] = []
    statements, joined, code = [], _within_formulas(sorts), _within_code(sorts)
    words = [(list(filter(sorts.__contains__, indices)), setting) for indices, setting in words_of(characters)]
    with_formulas = {setting.line for indices, setting in words for index in indices if sorts[index].math}
    for indices, setting in words:
        own = []
        for index in indices:
            sort = sorts[index]
            symbols, bold, finish, math = sort.symbols, sort.bold, sort.finish, sort.math
            first, char, before = symbols[0], characters[index], characters[index - 1]
            is_typed = finish == "monospace" and (setting.line not in with_formulas or index in code)
            is_prose = is_typed or first.kind == "foreign" or (has_variables and first.style == "italic" and not bold)
            # Such a document has a true minus. But a script may hold a range or a compound.
            is_prose |= has_variables and not math and first.char in "-–—" and char.size > least_size
            runs_on = not math and index - 1 in sorts and not sorts[index - 1].math
            is_level_with = runs_on and abs(char.baseline - before.baseline) < 0.1 * char.size
            spaced = _stated_space(characters, index) if is_level_with else None
            spaced = True if char.spaced and math and _ends_word(characters, sorts, index - 1) else spaced
            # Narrow letters stand far apart in monospace.
            spaced = False if is_level_with and finish == "monospace" and not char.spaced else spaced
            is_math = (math and first.char[0].isalnum()) or index in joined
            text = first.char
            if is_math or len(symbols) > 1:
                text = "".join([styled(s.char, s.style, bold) if is_math else s.char for s in symbols])
            mode = is_math or (False if is_prose else None)
            own.append(Statement(symbols, text, bold, finish, mode, spaced, len(pairs)))
        if own:
            word = [characters[index] for index in indices]
            pairs.append((item_of(word, "".join([said.text for said in own]), 1.0, shape), setting))
            statements += own
    return pairs, statements


def _has_font_for_variables(characters: Sequence[Character], sorts: dict[int, Sort]) -> bool:
    """If so, the other italics are prose. Times and Palatino take only the odd letter from such a font."""
    italics = {
        index: sort.math
        for index, sort in sorts.items()
        if sort.symbols[0].style == "italic" and is_latin(sort.symbols[0]) and not sort.bold
    }
    lone = sum(
        not (math or characters[index].text in "aAIy" or index - 1 in italics or index + 1 in italics)
        for index, math in italics.items()
    )
    return sum(italics.values()) > lone


def _ends_word(characters: Sequence[Character], sorts: dict[int, Sort], last: int) -> bool:
    """Whether three letters of prose end here. In a tight line, the ink hardly shows the space before a formula."""
    own = range(last - 2, last + 1)
    return all(index in sorts and not sorts[index].math and characters[index].text.isalpha() for index in own)


def _stated_space(characters: Sequence[Character], index: int) -> bool | None:
    """Whether a space goes before a character; None where the PDF and the gap disagree."""
    char, before = characters[index], characters[index - 1]
    gap = (char.box[0] - before.box[2]) / before.size
    if not char.spaced:
        if gap >= _PLAIN_SPACE and before.text in ").,;:" and char.text.islower():
            return None  # Ghostscript may write such a space as a kern.
        if gap < _PLAIN_SPACE or not (before.text + char.text).isalpha() or before.spaced:
            return False
        return False if before.box[0] - characters[index - 2].box[2] > gap * before.size / 2 else None
    if gap < _PLAIN_SPACE and char.size < 0.9 * before.size and before.text.isupper() and char.text.isupper():
        return False  # Small capitals, spaced out after their initial.
    # Some programs put a space of no width wherever a word might be broken.
    return None if gap < _NARROWEST_SPACE else True


def _within_formulas(sorts: dict[int, Sort]) -> set[int]:
    """A comma, a slash or dots from a font for mathematics lie within a formula, and so do the numbers beside them.

    Other signs prove nothing, since prose and tables borrow ± and × from those fonts, and a number its point.
    """
    chars = {index: sort.symbols[0].char for index, sort in sorts.items()}
    signs = {index: char for index, char in chars.items() if sorts[index].math}
    found = {
        index
        for index, char in signs.items()
        if char in ",/|⟨⟩⋅" or (char == "." and "." in (signs.get(index - 1), signs.get(index + 1)))
    }
    for start in [index for index in found if signs[index] in ",/.⋅"]:
        for step in (-1, 1):
            index = start + step
            while chars.get(index, "").isdigit() and index not in found:
                found.add(index)
                index += step
    return found


def _within_code(sorts: dict[int, Sort]) -> set[int]:
    """The stretches in monospace that hold an operator. A formula takes at most its letters from such a font."""
    typed = [index for index, sort in sorts.items() if sort.finish == "monospace"]
    stretches = ([index for _, index in run] for _, run in groupby(enumerate(typed), lambda pair: pair[1] - pair[0]))
    return {index for own in stretches if any(sorts[at].symbols[0].char in "=<>+" for at in own) for index in own}


def _count_letters(blobs: Sequence[Blob], recognizer: Recognizer) -> float:
    """About how many of these are letters or digits."""
    sizes = np.diff(boxes_of(blobs).reshape(-1, 2, 2), axis=1)[:, 0]
    likely = np.flatnonzero((sizes.min(axis=1) >= 4) & (sizes.max(axis=1) < 4 * sizes.min(axis=1))).tolist()
    if len(likely) < _FEWEST_UNREAD_LETTERS:
        return 0
    sample = Candidates.judged([blobs[index] for index in likely[:: 1 + len(likely) // _SAMPLE]], recognizer)
    shapes = shapes_of(recognizer)
    return len(likely) * float(((shapes.latin | shapes.digit)[sample.classes] & (sample.junk < 0.5)).mean())
