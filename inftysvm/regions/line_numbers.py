"""The numbers beside the lines of a manuscript or a proof, which would run into its sentences and formulas."""

import numpy as np

from inftysvm.ranks import median_of
from inftysvm.regions.boxes import around, centred_in, extents, grown, runs, touching
from inftysvm.regions.parts import Part, Region
from inftysvm.regions.sheet import Phrases, Sheet
from inftysvm.regions.tables.ruling import lines_of

_LONGEST = 4
"""In digits."""
_FEWEST = {1: 8, 5: 3, 10: 3}
"""For each step by which they may count."""
_SMALL = 1.2
"""The height of digits in smaller type than the text, in its x-heights."""
_REACH, _SMALL_REACH = 12, 24
"""In x-heights, to the words beside them. Small numbers are less in doubt, and may count those of a narrow abstract."""
_AS_DIGITS = str.maketrans("lIi|oO", "111100", "−")
"""Some are underlined."""


def find_line_numbers(sheet: Sheet, words: Phrases) -> list[Part]:
    is_short = (words.counts <= _LONGEST) & (extents(words.boxes)[1] < 2.2 * sheet.x_height)
    numbers = np.flatnonzero(is_short & (2 * words.digits >= words.counts))
    parts = []
    for strip in runs(words.boxes[numbers, 0], words.boxes[numbers, 2]):
        if len(strip) < min(_FEWEST.values()):
            continue
        # A few may have been misread, and a title or a wide formula may reach into their strip.
        box = grown(around(words.boxes[numbers[strip]]), 0, sheet.x_height)
        within = is_short & centred_in(words.boxes, box)
        own = words.select(np.flatnonzero(within)[np.argsort(words.boxes[within, 1])])
        # The marks of footnotes have a strip of their own too, but under the text and not beside it.
        is_clear = (touching(words.boxes, grown(box, 0, np.inf)) & ~is_short).sum() <= 1 + 0.15 * len(strip)
        if is_clear and _count_lines(sheet, own, words.select(np.flatnonzero(~within))):
            members = own.units()
            parts.append(Part("stamp", around(own.boxes), [Region(members, sheet.size_of(members, 4), inline=True)]))
    return parts


def _count_lines(sheet: Sheet, numbers: Phrases, others: Phrases) -> bool:
    """References, exercises and a table's rows may be numbered too, but not line by line, or not in running text."""
    texts = [sheet.spelling(members).translate(_AS_DIGITS) for members in numbers.members]
    numbers, texts = numbers.select(np.flatnonzero(list(map(len, texts)))), list(filter(None, texts))
    steps = np.diff([int(text) if text.isdecimal() else -1 for text in texts])
    step = next((step for step, fewest in _FEWEST.items() if len(texts) >= fewest and (steps == step).mean() > 0.6), 0)
    if not step:
        return False
    size, boxes, height = sheet.x_height, others.boxes, median_of(extents(numbers.boxes)[1])
    reach = size * (_SMALL_REACH if height < _SMALL * size else _REACH)
    beside = np.flatnonzero(touching(boxes, grown(around(numbers.boxes), reach, 0)) & (others.letters > 1))
    lines = [beside[line] for line in lines_of(boxes[beside], size)]
    pitch = median_of(np.diff(numbers.boxes[:, 3])) / step / size
    if not 1.8 < pitch < 7 or not 0.3 < len(lines) / len(texts) / step < 1.15:
        return False
    if step > 1 or height < _SMALL * sheet.size_of(others.units(beside)):
        return True
    starts = [sheet.spelling(others.members[line[boxes[line, 0].argmin()]])[0] for line in lines]
    # Lines start in the middle of sentences, while entries all start alike.
    return 0.4 < sum(map(str.islower, starts)) / len(starts) < 1 and bool(others.is_prose[beside].mean() > 0.7)
