"""Makes one phrase of a formula whose parts stand at several heights. Each would otherwise make a row of its table."""

from collections.abc import Iterator

import numpy as np

from inftysvm.imaging.blobs import near_pairs
from inftysvm.regions.boxes import around, centres, extents
from inftysvm.regions.sheet import Phrases, Sheet
from inftysvm.symbols.names import LIMIT_NAME

# In x-heights.
_TALL, _CENTRED = 3.4, 0.5
_SCRIPT_GAP, _LIMIT_GAP, _CASE_GAP = 0.4, 0.8, 3.2
_SMALL_TYPE = 0.85

Pair = tuple[int, int]


def with_whole_formulas(sheet: Sheet, phrases: Phrases, size: float) -> Phrases:
    pairs = [*_scripts(sheet, phrases, size), *_bracketed(sheet, phrases, size)]
    return phrases.joined(*np.array(pairs).T) if pairs else phrases


def _scripts(sheet: Sheet, phrases: Phrases, size: float) -> Iterator[Pair]:
    """The exponent of a short letter is hardly level with it, and a limit not at all."""
    units, boxes = sheet.units, phrases.boxes / size
    is_large = units.anchor & ~units.shapes.caseless[units.classes] & (units.sizes > _SMALL_TYPE * size)
    upper, lower = near_pairs(boxes, _SCRIPT_GAP, _LIMIT_GAP)
    for script, base in zip(np.append(upper, lower).tolist(), np.append(lower, upper).tolist(), strict=True):
        if is_large[phrases.members[script]].any():
            continue
        own, outer = boxes[script], boxes[base]
        # A small fraction in the row above may reach down as far.
        is_entry = units.has_fraction(phrases.members[script].tolist()) and abs(centres(own - outer)[0]) < _CENTRED
        if own[0] > outer[0] + 0.5 and outer[1] - 0.05 < own[3] < outer[3] - 0.5 and not is_entry:
            yield script, base
        elif _takes_limit(sheet, phrases.members[base], phrases.boxes[script], size):
            # A wide limit holds its sign apart from what follows.
            follows = (np.abs(boxes[:, 0] - own[2]) < _LIMIT_GAP) & (boxes[:, 1] < outer[3]) & (boxes[:, 3] > outer[1])
            yield from ((base, other) for other in (script, *np.flatnonzero(follows).tolist()))


def _takes_limit(sheet: Sheet, members: np.ndarray, limit: np.ndarray, size: float) -> bool:
    """Whether a large sign, or a name such as max, is in line with it."""
    units = sheet.units
    members = members[(units.ink[members, 0] < limit[2]) & (units.ink[members, 2] > limit[0])]
    if (units.shapes.large[units.classes[members]] & (extents(units.ink[members])[1] > 2 * size)).any():
        return True
    name = sheet.spelling(members)
    return bool(LIMIT_NAME.fullmatch(name)) and name[0] not in "MS" and units.ink[members, 3].min() < limit[1]


def _bracketed(sheet: Sheet, phrases: Phrases, size: float) -> Iterator[Pair]:
    """The rows of a matrix or of cases, and the phrase that has their first bracket."""
    units, members = sheet.units, np.concatenate([np.zeros(0, int), *phrases.members])
    owners = np.repeat(np.arange(len(phrases.members)), phrases.counts)
    opens, closes = (units.shapes.chars(chars)[units.classes[members]] for chars in ("([{", ")]}"))
    ink, (xs, ys) = units.ink[members], centres(units.ink[members]).T
    height = extents(ink)[1]
    for at in np.flatnonzero(opens & (height > _TALL * size)).tolist():
        beside = (xs > xs[at]) & (ys > ink[at, 1]) & (ys < ink[at, 3])
        is_alike = beside & (np.abs(height - height[at]) < 0.5 * size) & (opens | closes)
        end = xs[is_alike].min(initial=np.inf)
        held = np.unique(owners[beside & (xs <= end)])
        if not closes[is_alike & (xs == end)].any():
            is_brace = units.shapes.chars("{")[units.classes[members[at]]]
            held = (
                _cases(phrases.boxes, np.unique(owners[beside & (xs < end)]), ink[at], size) if is_brace else held[:0]
            )
        yield from ((int(owners[at]), other) for other in held.tolist())


def _cases(boxes: np.ndarray, beside: np.ndarray, brace: np.ndarray, size: float) -> np.ndarray:
    """Those that follow a lone brace, as far as there are several rows of them."""
    held = beside[boxes[beside, 0] < brace[2] + _CASE_GAP * size / 2]
    while len(held):
        more = np.setdiff1d(beside[boxes[beside, 0] < around(boxes[held])[2] + _CASE_GAP * size], held)
        if not (np.abs(centres(boxes[more])[:, 1] - centres(brace)[1]) > size).any():
            break
        held = np.append(held, more)
    return held
