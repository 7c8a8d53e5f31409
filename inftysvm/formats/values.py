"""Boxes and confidences as files write them."""

import math
from collections.abc import Sequence

from inftysvm.document import Box

MAX_COORDINATE = 10**9


def coordinate(text: str) -> float:
    """Raises ValueError, to which the caller adds the place in the file."""
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not abs(value) <= MAX_COORDINATE:
        raise ValueError(f"{text[:40]!r} is not a coordinate")
    return value


def box_of_points(xs: Sequence[float], ys: Sequence[float]) -> Box:
    return Box(math.floor(min(xs)), math.floor(min(ys)), math.ceil(max(xs)), math.ceil(max(ys)))


def box_of_size(left: str, top: str, width: str, height: str) -> Box:
    x, y = coordinate(left), coordinate(top)
    return box_of_points((x, x + coordinate(width)), (y, y + coordinate(height)))


def scaled(box: Box, across: float, down: float) -> Box:
    return Box(round(box.left * across), round(box.top * down), round(box.right * across), round(box.bottom * down))


def clipped(box: Box, width: int, height: int) -> Box:
    """Within an image, and not empty."""
    if 0 <= box.left < box.right <= width and 0 <= box.top < box.bottom <= height:
        return box
    left, top = min(max(box.left, 0), width - 1), min(max(box.top, 0), height - 1)
    return Box(left, top, min(max(box.right, left + 1), width), min(max(box.bottom, top + 1), height))


def holds_centre(outer: Box, inner: Box) -> bool:
    x, y = (inner.left + inner.right) / 2, (inner.top + inner.bottom) / 2
    return outer.left <= x <= outer.right and outer.top <= y <= outer.bottom


def probability(text: str | None, full: float = 1) -> float | None:
    """A confidence out of `full`. Engines write all sorts of things for "none", so nothing here is an error."""
    try:
        value = float((text or "").replace(",", ".")) / full
    except ValueError:
        return None
    return value if 0 <= value <= 1 else None


def degrees(text: str | None) -> float:
    """An angle. One that makes no sense costs nothing but the hint."""
    try:
        return coordinate(text or "0")
    except ValueError:
        return 0
