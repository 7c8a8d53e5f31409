"""How large a formula's type is, and that of its scripts."""

import math
from statistics import median

from inftysvm.drafts import SCRIPT_RATIO
from inftysvm.formula.nodes import Candidate, Row, left_to_right, without
from inftysvm.formula.parse.candidates import own_size

_TALLEST_SUM, _TALLEST_INTEGRAL = 4.0, 7.0
"""In x-heights."""
_SAMPLE = 120
_SHARES = (0.48, 0.4, 0.12)
"""Of full-size letters, of scripts, and of the scripts of scripts."""
_STRETCHED = math.log(0.08)
_AS_USUAL = (0.64, 0.76)
"""The script ratios that are left alone. There is more room below, as scripts of scripts pull the measure down."""


def main_size(leaves: Row, expected: float | None = None, ratio: float = SCRIPT_RATIO) -> float:
    """The x-height that best explains the glyphs as a mixture of full-size type and two levels of scripts."""
    nodes = left_to_right(leaves[:_SAMPLE])
    readings = [node.candidates[0] for node in _without_limits(nodes) if node.char != "J"]  # Some J's descend.
    letters, operators, brackets = (
        [math.log(reading.size) for reading in readings if (reading.symbol.char in chars if chars else reading.telling)]
        for chars in ("", "=+", "()")
    )
    least = _least_size(nodes)
    if not letters:
        size = expected or max(1.0, median(max(node.box.height, node.box.width) for node in leaves) / 1.5)
        return size if size > least else max(least, size / ratio)

    def evidence(size: float) -> float:
        prior = 2.0 if expected and abs(size - math.log(expected)) < 0.1 else 0.0
        prior += 2.5 if abs(size - letters[0]) < 0.12 else 0.0  # Few formulas start with a script.
        prior -= 10.0 if math.exp(size) < least else 0.0
        plain = [bracket for bracket in brackets if bracket < size + 0.1]  # The others are stretched.
        prior += _STRETCHED * (len(brackets) - len(plain))
        return (
            prior
            + _log_likelihood(letters, size, ratio, 0.06)
            + _log_likelihood(plain, size, ratio, 0.11)
            + _log_likelihood(operators, size, ratio, 0.2)
        )

    unseen = [size - math.log(ratio) for size in letters if math.exp(size) < least]
    best = max({round(size * 25) / 25 for size in letters + operators + unseen}, key=evidence)
    alike = [size for size in letters if abs(size - best) < -0.4 * math.log(ratio)]
    return max(1.0, math.exp(sum(alike) / len(alike) if alike else best))


def even_out_scripts(leaves: Row, size: float, ratio: float) -> None:
    """Gives small type the size that it would have with the usual `ratio`, so that no later step need know it.

    Only letters and digits: a sign's size varies too much between typefaces, and a short bracket would become a script.
    """

    def evened(reading: Candidate) -> Candidate:
        share = reading.size / size
        if share >= 1 or not reading.telling:
            return reading
        usual = share * SCRIPT_RATIO / ratio if share < ratio else 1 - (1 - share) * (1 - SCRIPT_RATIO) / (1 - ratio)
        return reading._replace(pixels=usual * size * reading.height)

    for node in () if _AS_USUAL[0] < ratio < _AS_USUAL[1] else leaves:
        node.candidates = list(map(evened, node.candidates))


def _without_limits(nodes: Row) -> Row:
    """Those of big operators are small as a matter of course, and may be most of a formula's letters."""
    signs = [node for node in nodes if node.role == "large"]
    limits = [
        node
        for sign in signs
        for node in nodes
        if 0 < sign.clearance(node.box) < 0.8 * sign.box.height and abs(node.x - sign.x) < sign.box.width
    ]
    others = without(nodes, limits)
    return others if any(map(own_size, others)) else nodes


def _least_size(nodes: Row) -> float:
    """Scripts may well outnumber the rest. But big operators are only so tall, and a formula starts with no giant."""
    start = next((node for node in nodes[:3] if node.role not in ("open", "fence")), nodes[0])
    first = start.candidates[0]
    may_be_capital = "caseless" in first.symbol.traits and not first.symbol.char.isupper()
    is_plain = start.confidence > 0.8 and first.symbol.char not in "ΣΠf" and not may_be_capital
    is_letter = first.symbol.kind == "letter" or "letterlike" in first.symbol.traits
    large = [node for node in nodes if node.role == "large" and node.confidence > 0.8]
    bounds = [n.box.height / (_TALLEST_INTEGRAL if "integral" in n.symbol.traits else _TALLEST_SUM) for n in large]
    return max(min(bounds, default=0), 0.8 * first.size * (is_plain and is_letter))


def _log_likelihood(sizes: list[float], main: float, ratio: float, error: float) -> float:
    total, step = 0.0, -math.log(ratio)
    for size in sizes:
        level = (main - size > 0.52 * step) + (main - size > 1.58 * step)
        drop, share = level * step, _SHARES[level]
        miss = (size - main + drop) / error
        # Under 10 points, many classes keep the scripts large.
        miss *= 0.7 if drop and miss > 0 else 1
        total += math.log((0.02 if size < main else 0.005) + share * math.exp(-(miss**2) / 2))
    return total
