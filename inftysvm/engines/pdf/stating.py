"""The visible characters that the ink confirms, as glyphs that are already boxed and read."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import median

import numpy as np

from inftysvm.classify.bases import TRAITS, Opinion
from inftysvm.classify.recognizer import Recognizer
from inftysvm.document.tuples import as_array
from inftysvm.drafts import SCRIPT_RATIO
from inftysvm.engines.pdf.brackets import grown_to_ink
from inftysvm.engines.pdf.characters import Character, Font
from inftysvm.engines.pdf.checking import Sort, confirmed
from inftysvm.engines.pdf.fonts import face_of
from inftysvm.engines.pdf.words import assembled
from inftysvm.imaging.blobs import Blob, boxes_of
from inftysvm.imaging.prepare import Prepared
from inftysvm.ranks import median_of
from inftysvm.segment.candidates import Candidates
from inftysvm.segment.shapes import Shapes, shapes_of
from inftysvm.segment.stated import share_out
from inftysvm.symbols import shape_of, unstyled

_SLACK_PIXELS, _SLACK_EMS, _STRETCH_EMS = 1.5, 0.02, 0.14
_LEAST_SNUG_SHARE = 0.5
_WEIGHT_OF_PAGE = 4
_NEVER, _NO_JUNK = -40.0, -9.0
_NARROW = "fijlrt"
_ASCENDS, _DESCENDS = 0.6, 0.1
_RAISED = 0.2
"""In ems. A font's own superior figures have the size and the baseline of the text, and only their ink is raised."""


@dataclass(frozen=True)
class Confirmed:
    sorts: dict[int, Sort]
    """By the index of the character."""
    glyphs: Candidates
    """In the same order."""
    unclaimed: list[Blob]
    unexplained: list[Blob]
    """The part of that ink for which not even a character that we set aside accounts."""
    misplaced: list[Character]
    """The characters of fonts whose outlines are not the ink that lies there, as under a scan."""


def confirm(characters: Sequence[Character], prepared: Prepared, recognizer: Recognizer) -> Confirmed:
    boxes = prepared.boxes_from_input(as_array([char.box for char in characters]))
    scale = float(np.hypot(*prepared.forward[0, :2]))
    ems, stretched = as_array([(char.size, char.font.stretched) for char in characters]).T[..., None]
    slack = scale * (_SLACK_PIXELS + ems * (_SLACK_EMS + stretched * [_STRETCH_EMS, 0, _STRETCH_EMS, 0]))
    shares = share_out(prepared.components, grown_to_ink(characters, boxes, prepared.components.boxes), slack)
    inks = {index: blob for index, blob in enumerate(shares.blobs) if blob}
    free = [index for index in inks if characters[index].text != "√"]  # With its vinculum, it never fits its box.
    drawn = _drawn_fonts([characters[index].font for index in free], shares.snug[free])
    skipped = assembled(characters) | _ellipses_of_formulas(characters)
    asked = [index for index in inks if characters[index].font in drawn and index not in skipped]

    # The best sample of a glyph stands free and is large.
    ranked = np.array(asked, int)[np.lexsort((ems[asked, 0], shares.snug[asked]))].tolist()
    keys = [(char.font, char.text) for char in characters]
    samples = {keys[index]: index for index in ranked}
    judged = Candidates.judged([inks[index] for index in samples.values()], recognizer)
    asked_about = [characters[index] for index in samples.values()]
    even = _even_fonts(characters, list(samples.values()))
    verdicts = confirmed(asked_about, judged, shares.snug[list(samples.values())], even, recognizer)
    rows_by_key = {key: row for row, key in enumerate(samples)}
    rows = {index: rows_by_key[keys[index]] for index in asked}
    sorts = {index: sort for index, row in rows.items() if (sort := verdicts[row])}

    opinion = _certain(judged.opinion, asked_about, verdicts, recognizer)
    chosen, blobs = np.array([rows[index] for index in sorts], int), [inks[index] for index in sorts]
    glyphs = Candidates.of(blobs, boxes_of(blobs), opinion, chosen)
    glyphs = replace(
        glyphs, boxes=_regular(glyphs, [characters[index] for index in sorts], scale, shapes_of(recognizer))
    )
    sound = {characters[index].font for index in sorts}
    inked = {characters[index].font for index in inks}
    others = [index for index in inks if index not in sorts]
    # Without these, a brace or a radical that is set from several characters would fall into pieces.
    edges = [edge for index, own in shares.edges.items() if index not in sorts for edge in own]
    return Confirmed(
        sorts,
        glyphs,
        shares.unclaimed + edges + [inks[index] for index in others],
        shares.unclaimed + [inks[index] for index in others if characters[index].font not in sound],
        [char for char in characters if char.font not in drawn and char.font in inked],
    )


def _ellipses_of_formulas(characters: Sequence[Character]) -> set[int]:
    """The parser builds those from their dots. They may come from the font of the prose, as may its letters."""
    return {
        index
        for index, char in enumerate(characters)
        if char.text == "…"
        for near in characters[max(index - 2, 0) : index + 3]
        if face_of(near.font.name, near.font.slanted).math
        or unstyled(near.text)[0] != near.text
        or (near.font.slanted and [own.text for own in characters[index - 1 : index + 2]] == [",", "…", ","])
    }


def with_true_sizes(characters: Sequence[Character]) -> list[Character]:
    """A Type 3 font has a scale of its own, so its nominal size may be anything."""
    rows: defaultdict[tuple[Font, float], list[int]] = defaultdict(list)
    for row, char in enumerate(characters):
        rows[char.font, char.size].append(row)
    boxes, result = as_array([char.box for char in characters], 4), list(characters)
    lengths = (boxes[:, 2:] - boxes[:, :2]).max(axis=1)
    for (font, nominal), own in rows.items():
        size = 1.8 * median(lengths[own].tolist())
        for row in () if 0.1 * nominal < size < 8 * nominal and font.name else own:
            result[row] = result[row]._replace(size=size)
    return result


def _drawn_fonts(fonts: Sequence[Font], snug: np.ndarray) -> set[Font]:
    """The fonts whose boxes fit the ink to the pixel. One with few glyphs is taken to be like the rest of the page."""
    usual = float(snug.mean()) if len(snug) else 0
    fitting = Counter(font for font, fits in zip(fonts, snug.tolist(), strict=True) if fits)
    return {
        font
        for font, count in Counter(fonts).items()
        if fitting[font] + _WEIGHT_OF_PAGE * usual >= _LEAST_SNUG_SHARE * (count + _WEIGHT_OF_PAGE)
    }


def _even_fonts(characters: Sequence[Character], samples: Sequence[int]) -> set[Font]:
    """Those that are monospace by their steps, whatever their names. `samples` has one of each glyph."""
    steps: defaultdict[Font, dict[str, float]] = defaultdict(dict)
    for index in samples:
        char, after = characters[index], characters[min(index + 1, len(characters) - 1)]
        if (
            after is not char
            and not after.spaced
            and after.font == char.font
            and char.text.isascii()
            and char.text.isalpha()
        ):
            steps[char.font][char.text] = (after.x - char.x) / char.size
    return {
        font
        for font, own in steps.items()
        for usual in [median(own.values())]
        if len(own) > 4 and not own.keys().isdisjoint(_NARROW)
        if sum(abs(step - usual) < 0.02 * usual for step in own.values()) > 0.9 * len(own)
    }


def _certain(
    opinion: Opinion, samples: Sequence[Character], sorts: Sequence[Sort | None], recognizer: Recognizer
) -> Opinion:
    """The opinion with no doubt left, so that each glyph is measured against its line as what it is."""
    evidence, traits = opinion.evidence.copy(), opinion.traits.copy()
    traits[:, TRAITS.index("junk")] = _NO_JUNK
    for row, (sample, sort) in enumerate(zip(samples, sorts, strict=True)):
        if sort is None:
            continue
        symbol = sort.symbols[0]
        own = recognizer.classes.get(shape_of(symbol).name) if len(sort.symbols) == 1 else None
        if own is None and symbol.char[0].isalpha():
            own = recognizer.classes.get((_stand_in(sample), symbol.style if symbol.style == "italic" else "roman"))
        if own is not None:
            evidence[row], evidence[row, own] = _NEVER, 0
    return opinion._replace(evidence=evidence, traits=traits)


def _regular(glyphs: Candidates, characters: Sequence[Character], scale: float, shapes: Shapes) -> np.ndarray:
    """The letters' boxes as the symbol table expects them, so that later stages infer the true baselines and sizes.

    An italic f that doesn't descend, an old-style digit, a small capital or a small + would else pass for a script.
    """
    is_sized = np.array([bool(char.font.name) for char in characters], bool)
    is_letter = (shapes.anchor & ~shapes.large)[glyphs.classes] & is_sized
    if not is_letter.any():
        return glyphs.boxes
    rows = np.flatnonzero(is_letter | (shapes.chars("+")[glyphs.classes] & is_sized))
    boxes, classes = glyphs.boxes.copy(), glyphs.classes[rows]
    ems, drops = scale * as_array([(char.size, char.box[3] - char.baseline) for char in characters])[rows].T
    is_raised = shapes.digit[classes] & (drops < -_RAISED * ems)
    ems[is_raised], drops[is_raised] = SCRIPT_RATIO * ems[is_raised], 0
    shares = (boxes[rows, 3] - boxes[rows, 1]) / (shapes.top - shapes.bottom)[classes] / ems
    sizes = ems * median_of(shares[is_letter[rows]])
    baselines = boxes[rows, 3] - drops
    boxes[rows, 1] = np.rint(baselines - shapes.top[classes] * sizes)
    boxes[rows, 3] = np.maximum(np.rint(baselines - shapes.bottom[classes] * sizes), boxes[rows, 1] + 1)
    return boxes


def _stand_in(char: Character) -> str:
    """A letter that reaches as high and as low as one that we lack."""
    ascends = char.baseline - char.box[1] > _ASCENDS * char.size
    descends = char.box[3] - char.baseline > _DESCENDS * char.size
    return "nqhj"[2 * ascends + descends]
