"""The tallest radical signs have an upright stem. No font has them as one glyph, so the network has never seen one."""

import numpy as np

from inftysvm.classify.bases import TRAITS
from inftysvm.classify.recognizer import Recognizer
from inftysvm.imaging.blobs import Components
from inftysvm.segment.candidates import Candidates

# In x-heights.
_SHORTEST, _TALLEST = 5.5, 25
_HOOK = (0.7, 2.2)
_STROKE = 0.3
_NEVER = -12.0
"""In log-odds."""


def find_upright_radicals(components: Components, x_height: float) -> np.ndarray:
    """For each component, whether it is one, with or without its vinculum."""
    width, height = (components.boxes[:, 2:] - components.boxes[:, :2]).T / x_height
    is_thin = components.areas < _STROKE * (width + 2 * height) * x_height**2
    found = (height > _SHORTEST) & (height < _TALLEST) & (width > _HOOK[0]) & is_thin
    found[found] = [_is_radical(blob.bitmap, x_height) for blob in components.blobs(np.flatnonzero(found))]
    return found


def _is_radical(ink: np.ndarray, x_height: float) -> bool:
    """A stem of the whole height, with a hook that starts well over its foot, and nothing else but at its top."""
    stems, stroke = np.flatnonzero(ink.mean(axis=0) > 0.85), round(_STROKE * x_height)
    if not len(stems) or not _HOOK[0] < stems[0] / x_height < _HOOK[1] or stems[-1] - stems[0] > stroke:
        return False
    tip = np.flatnonzero(ink[:, : 1 + int(0.4 * x_height)].any(axis=1))
    is_hooked = 0.35 * len(ink) < tip[0] and tip[-1] < len(ink) - 1.5 * x_height
    return bool(is_hooked and not ink[stroke:, stems[-1] + stroke :].any())


def as_radicals(pieces: Candidates, rows: np.ndarray, recognizer: Recognizer) -> Candidates:
    """With no doubt left about these rows."""
    if not len(rows) or (radical := recognizer.classes.get(("√", "roman"))) is None:
        return pieces
    opinion = pieces.opinion_of(rows)
    evidence, traits = np.full_like(opinion.evidence, _NEVER), opinion.traits.copy()
    evidence[:, radical], traits[:, TRAITS.index("junk")] = 0, _NEVER
    blobs = [pieces.blobs[row] for row in rows.tolist()]
    known = Candidates.of(blobs, pieces.boxes[rows], opinion._replace(evidence=evidence, traits=traits))
    return pieces.replacing(rows.tolist(), known, range(len(rows)))
