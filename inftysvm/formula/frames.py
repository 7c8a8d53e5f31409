"""Where a row's baseline is and how large its type, estimated glyph by glyph with a Kalman filter."""

import math
from typing import NamedTuple

from inftysvm.document import Box
from inftysvm.formula.nodes import Candidate

SCRIPT_RATIO = 0.72
_SMALLEST = 0.5  # Scripts stop shrinking at half the size of the formula.
_PIXEL_VARIANCE = 0.35
_DRIFT = 0.015
_TAILS = 8.0  # Student's degrees of freedom: one misread glyph must not drag its row along.


class Frame(NamedTuple):
    """A baseline and an x-height in pixels, with their variances."""

    baseline: float
    size: float
    baseline_variance: float
    size_variance: float

    @classmethod
    def near(cls, baseline: float, size: float, slack: float = 0.08) -> "Frame":
        """A frame whose baseline is known to within `slack` x-heights."""
        return cls(baseline, size, (slack * size) ** 2, (0.04 * size) ** 2)

    @classmethod
    def anywhere(cls, box: Box, size: float) -> "Frame":
        return cls.near((box.top + box.bottom + size) / 2, size, slack=3 + box.height / size)

    def observe(self, seen: Candidate) -> tuple[float, "Frame"]:
        """The negative log-likelihood of a reading on this row, and the frame that follows from it."""
        baseline, size, baseline_variance, size_variance = self
        height, rise = seen.height, seen.rise

        miss = seen.pixels - height * size
        variance = height * height * size_variance + (seen.height_error * size) ** 2 + _PIXEL_VARIANCE
        cost, gain = _weigh(miss, variance)
        if seen.telling:
            size += gain * size_variance * height * miss
            size_variance *= 1 - gain * size_variance * height * height

        baseline_variance += (_DRIFT * size) ** 2
        miss = seen.y + rise * size - baseline
        variance = baseline_variance + rise * rise * size_variance + (seen.rise_error * size) ** 2 + _PIXEL_VARIANCE
        more, gain = _weigh(miss, variance)
        baseline += gain * baseline_variance * miss
        baseline_variance *= 1 - gain * baseline_variance
        return cost + more, Frame(baseline, max(size, 0.5), baseline_variance, size_variance)

    def script(self, raised: bool, tall: Box | None, main_size: float) -> "Frame":
        """Where TeX and its like put a script. `tall` is the base's box, if scripts follow its corners."""
        size = self.size
        if raised:
            baseline = min(self.baseline - 0.85 * size, tall.top + 0.6 * size if tall else math.inf)
        else:
            baseline = max(self.baseline + 0.44 * size, tall.bottom + 0.1 * size if tall else -math.inf)
        slack = (0.25 if tall else 0.17 if raised else 0.14) * size
        small = smaller(size, main_size)
        return Frame(baseline, small, self.baseline_variance + slack**2, (0.07 * small) ** 2)


def smaller(size: float, main_size: float) -> float:
    """The size of a script on type of this size."""
    return min(size, max(SCRIPT_RATIO * size, _SMALLEST * main_size))


def _weigh(miss: float, variance: float) -> tuple[float, float]:
    """A residual's cost, and the weight that it gets in the update."""
    squared = miss * miss / variance
    cost = (_TAILS + 1) / 2 * math.log1p(squared / _TAILS) + math.log(variance) / 2
    return cost, (1.0 if squared < 6 else 6 / squared) / variance
