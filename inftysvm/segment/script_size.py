"""How large a page sets its scripts: from under 0.6 of the full size in MathType to over 0.8 in many 9-point styles."""

import numpy as np

from inftysvm.bars.scene import near
from inftysvm.drafts import SCRIPT_RATIO
from inftysvm.ranks import median_of
from inftysvm.segment.units import Units

_SMALLEST, _LARGEST = 0.5, 0.92
# In x-heights.
_REACH, _LEAST_SHIFT, _MOST_SHIFT = 0.6, 0.22, 1.2
_WITNESSES = 1
"""The usual ratio counts as so many of the page's scripts."""
_ENOUGH = 200


def script_ratio(units: Units, x_height: float) -> float:
    """From the clear small letters that closely follow one of full size, off its baseline."""
    sizes, boxes = units.sizes / x_height, units.ink / x_height
    is_clear = units.anchor & units.free & (units.junk < 0.3)
    small = np.flatnonzero(is_clear & units.telling & (sizes > _SMALLEST) & (sizes < _LARGEST))[:_ENOUGH]
    full = np.flatnonzero(is_clear & (sizes > _LARGEST))
    windows = boxes[small][:, [0, 1, 0, 3]] - [_REACH, 0, 0, 0]
    scripts, bases = near(boxes[full], windows)
    shifts = np.abs(units.baselines[small[scripts]] - units.baselines[full[bases]]) / x_height
    seen = sizes[small[np.unique(scripts[(shifts > _LEAST_SHIFT) & (shifts < _MOST_SHIFT)])]]
    if not len(seen):
        return SCRIPT_RATIO
    return (len(seen) * median_of(seen) + _WITNESSES * SCRIPT_RATIO) / (len(seen) + _WITNESSES)
