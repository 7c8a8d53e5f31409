"""Where a row's baseline is and how large its type, estimated glyph by glyph with a Kalman filter."""

import math

from inftysvm.document import Box
from inftysvm.drafts import SCRIPT_RATIO
from inftysvm.formula.nodes import Candidate
from inftysvm.records import Record

FULL_SIZE = 0.86
"""Type that has more than this share of its row's size is no script."""
_SMALLEST = 0.5  # Scripts stop shrinking at half the size of the formula.
_PIXEL_VARIANCE = 0.35
_VOTERS = 14
_DRIFT = 0.035


class Frame(Record, frozen=True):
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

    def settled(self, readings: list[Candidate]) -> "Frame":
        """With the baseline that most of a row's first readings agree on, so that no single one decides it."""
        size = self.size
        level = [
            seen
            for seen in readings[:_VOTERS]
            if (FULL_SIZE if seen.telling else 0.8) < seen.size / size < 1.2 or seen.stretched
        ]
        # The commas and dots of a long subscript would pass for full-size ones.
        votes = [seen.y + seen.rise * size for seen in level if seen.symbol.kind != "punctuation"]
        agreeing = max(([v for v in votes if abs(v - vote) < 0.15 * size] for vote in votes), key=len, default=[])
        if len(agreeing) < 2 or 2 * len(agreeing) <= len(votes):
            return self
        baseline = sum(agreeing) / len(agreeing)
        known = self.baseline_variance < size**2 and abs(baseline - self.baseline) < 0.25 * size
        return self if known else Frame.near(baseline, size, slack=0.1)

    def is_like(self, other: "Frame") -> bool:
        return max(abs(self.size - other.size), abs(self.baseline - other.baseline)) < _DRIFT * self.size

    def fits(self, seen: Candidate) -> bool:
        """Whether a reading is so well placed on this row that no script or other reading could do better."""
        level = abs(seen.y + seen.rise * self.size - self.baseline) < 0.1 * self.size
        return level and abs(seen.pixels / (seen.height * self.size) - 1) < 0.12

    def misses(self, seen: Candidate) -> tuple[float, float, float, float]:
        """How far a reading is off the baseline and off the size, in x-heights; and the same in standard deviations."""
        size, size_variance, rise, height = self.size, self.size_variance, seen.rise, seen.height
        size_spread = height * height * size_variance + (seen.height_error * size) ** 2 + _PIXEL_VARIANCE
        spread = self.baseline_variance + rise * rise * size_variance + (seen.rise_error * size) ** 2 + _PIXEL_VARIANCE
        size_miss, miss = seen.pixels - height * size, seen.y + rise * size - self.baseline
        return miss / size, size_miss / (height * size), abs(miss) / spread**0.5, abs(size_miss) / size_spread**0.5

    def after(self, seen: Candidate) -> "Frame":
        """The frame once a reading has joined the row."""
        baseline, baseline_variance = self.baseline, self.baseline_variance
        size, size_variance, rise, height = self.size, self.size_variance, seen.rise, seen.height
        if seen.telling:
            miss = seen.pixels - height * size
            gain = size_variance * _weight(miss, height * height * size_variance + (seen.height_error * size) ** 2)
            size = max(size + gain * height * miss, 0.5)
            size_variance *= 1 - gain * height * height
        miss = seen.y + rise * size - baseline
        gain = baseline_variance * _weight(
            miss, baseline_variance + rise * rise * size_variance + (seen.rise_error * size) ** 2
        )
        return Frame(baseline + gain * miss, size, baseline_variance * (1 - gain) + (_DRIFT * size) ** 2, size_variance)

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


def _weight(miss: float, variance: float) -> float:
    """The inverse of a residual's variance, and less for an outlier."""
    return 1 / max(variance + _PIXEL_VARIANCE, miss * miss / 6)
