"""A drop capital is several lines high, and belongs to the first of them."""

from dataclasses import replace
from string import ascii_letters

import numpy as np

from inftysvm.ranks import median_of
from inftysvm.segment.candidates import Candidates
from inftysvm.segment.shapes import Shapes

# In x-heights.
_CAPITAL, _LOWEST, _HIGHEST = 1.5, 3.2, 14
_REACH, _FIRST_GAP, _MARGIN = 20, 2.5, 1.5
_LINE_GAP, _NEXT_LINE = 0.9, 6
_LETTER_GAP, _WORD_GAP = 0.1, 0.8
_FEWEST_LETTERS = 8
_THINNEST = 0.1
"""As a share of its height. Anything thinner is a rule."""
_WORDS = "AIOlo|0"
"""What a capital may seem to be if it is a word by itself."""


def find_initials(glyphs: Candidates, shapes: Shapes, x_height: float) -> dict[int, np.ndarray]:
    """For each, the box that it would have as the first letter of its line."""
    width, height = (glyphs.boxes[:, 2:] - glyphs.boxes[:, :2]).T / x_height
    is_capital = (shapes.chars(ascii_letters) & (shapes.capital | shapes.caseless)) | shapes.chars(_WORDS)
    is_large = (height > _LOWEST) & (height < _HIGHEST) & (width > _THINNEST * height)
    large = np.flatnonzero(is_large & is_capital[glyphs.classes] & (glyphs.junk < 0.5))
    if not len(large):
        return {}
    is_letter = shapes.latin[glyphs.classes] & (height > 0.6) & (height < 2.3)
    letters = glyphs.boxes[is_letter] / x_height
    baselines = letters[:, 3] + np.minimum(shapes.bottom[glyphs.classes[is_letter]], 0)
    found = {}
    for row in large.tolist():
        box = glyphs.boxes[row] / x_height
        if start := _start_of_text(box, letters, baselines):
            left, baseline = start
            is_word = shapes.chars(_WORDS)[glyphs.classes[row]] and left - box[2] > _WORD_GAP
            right, narrowed = left - (_WORD_GAP if is_word else _LETTER_GAP), _CAPITAL * width[row] / height[row]
            found[row] = np.rint(x_height * np.array([right - narrowed, baseline - _CAPITAL, right, baseline]))
    return found


def _start_of_text(box: np.ndarray, letters: np.ndarray, baselines: np.ndarray) -> tuple[float, float] | None:
    """The left edge and baseline of the first of the lines of prose that a capital opens, if there are several."""
    left, top, right, bottom = box
    level = (baselines > top + 0.5) & (baselines < bottom + 0.5)
    at_margin = (letters[:, 2] > left - _MARGIN) & (letters[:, 0] < left + _MARGIN)
    is_under = (baselines > bottom + 0.5) & (baselines < bottom + _NEXT_LINE)
    # The text flows round it, as it doesn't round a logo.
    if (at_margin & level & (letters[:, 0] < left)).any() or not (at_margin & is_under).any():
        return None
    beside = np.flatnonzero(level & (letters[:, 0] > (left + right) / 2) & (letters[:, 0] < right + _REACH))
    beside = beside[baselines[beside].argsort()]
    lines = np.split(beside, np.flatnonzero(np.diff(baselines[beside]) > _LINE_GAP) + 1)
    if len(lines) < 2 or any(len(own) < _FEWEST_LETTERS or letters[own, 0].min() > right + _FIRST_GAP for own in lines):
        return None
    return float(letters[lines[0], 0].min()), median_of(baselines[lines[0]])


def with_initials_in_line(glyphs: Candidates, initials: dict[int, np.ndarray]) -> Candidates:
    boxes = glyphs.boxes.copy()
    for row, box in initials.items():
        boxes[row] = box
    return replace(glyphs, boxes=boxes)


def are_initials(glyphs: Candidates) -> np.ndarray:
    """Which have been set in line."""
    return glyphs.ink[:, 3] - glyphs.ink[:, 1] > 2 * (glyphs.boxes[:, 3] - glyphs.boxes[:, 1])
