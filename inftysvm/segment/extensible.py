"""TeX builds its tallest radical signs and longest arrows from parts, so the network has seen them in no font."""

import numpy as np

from inftysvm.classify.bases import TRAITS
from inftysvm.classify.recognizer import Recognizer
from inftysvm.imaging.blobs import Components
from inftysvm.segment.candidates import Candidates

# In x-heights.
_SHORTEST, _LONGEST = 5.5, 25
_HOOK, _HEAD = (0.7, 2.2), (0.5, 1.6)
_STROKE = 0.3
_NEVER = -12.0
"""In log-odds."""


def find_extensible(components: Components, x_height: float) -> dict[int, str]:
    """The character of each component that is such a sign."""
    boxes = components.boxes
    width, height = (boxes[:, 2:] - boxes[:, :2]).T / x_height
    is_thin = components.areas < _STROKE * (width + 2 * height) * x_height**2
    tall = np.flatnonzero((height > _SHORTEST) & (height < _LONGEST) & (width > _HOOK[0]) & is_thin)
    long = np.flatnonzero(
        (width > _SHORTEST) & (width < _LONGEST) & (height > _HEAD[0]) & (height < _HEAD[1]) & is_thin
    )
    found = {
        row: sign_of(blob.bitmap, x_height)
        for rows, sign_of in ((tall, _radical), (long, _arrow))
        for row, blob in zip(rows.tolist(), components.blobs(rows), strict=True)
    }
    return {row: char for row, char in found.items() if char}


def _radical(ink: np.ndarray, x_height: float) -> str:
    """A stem of the whole height, with a hook that starts well over its foot, and nothing else but at its top."""
    stems, stroke = np.flatnonzero(ink.mean(axis=0) > 0.85), round(_STROKE * x_height)
    if not len(stems) or not _HOOK[0] < stems[0] / x_height < _HOOK[1] or stems[-1] - stems[0] > stroke:
        return ""
    tip = np.flatnonzero(ink[:, : 1 + int(0.4 * x_height)].any(axis=1))
    is_hooked = 0.35 * len(ink) < tip[0] and tip[-1] < len(ink) - 1.5 * x_height
    return "√" if is_hooked and not ink[stroke:, stems[-1] + stroke :].any() else ""


def _arrow(ink: np.ndarray, x_height: float) -> str:
    """A shaft along the middle, and barbs over and under it at one end only."""
    reach = len(ink) // 3
    over, under = (np.flatnonzero(part.any(axis=0)) for part in (ink[:reach], ink[len(ink) - reach :]))
    if not reach or ink[reach : len(ink) - reach].any(axis=0).mean() < 0.98:
        return ""
    barbs, head = np.append(over, under), _HEAD[1] * x_height
    return "→" if barbs.min() > ink.shape[1] - head else "←" if barbs.max() < head else ""


def with_known_signs(pieces: Candidates, signs: dict[int, str], recognizer: Recognizer) -> Candidates:
    """With no doubt left about the rows that `signs` names."""
    classes = {row: own for row, char in signs.items() if (own := recognizer.classes.get((char, "roman"))) is not None}
    if not classes:
        return pieces
    rows = list(classes)
    opinion = pieces.opinion_of(np.array(rows))
    evidence, traits = np.full_like(opinion.evidence, _NEVER), opinion.traits.copy()
    evidence[np.arange(len(rows)), list(classes.values())], traits[:, TRAITS.index("junk")] = 0, _NEVER
    blobs = [pieces.blobs[row] for row in rows]
    known = Candidates.of(blobs, pieces.boxes[rows], opinion._replace(evidence=evidence, traits=traits))
    return pieces.replacing(rows, known, range(len(rows)))
