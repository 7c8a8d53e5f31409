"""The `(text, box)` items that callers and other packages' engines hand in."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from inftysvm.document import Box, TextItem
from inftysvm.errors import InputError


def checked_items(items: Iterable[Sequence[Any]], shape: tuple[int, ...]) -> list[TextItem]:
    """Our own copies of `(text, box)` or `(text, box, confidence)`, clipped to a page of this shape, without blanks."""
    if not isinstance(items, Iterable):
        raise InputError(f"an engine's reading is a file or (text, box) items, not {type(items).__name__}")
    checked = []
    for index, item in enumerate(items):
        try:
            if not isinstance(item, tuple | list) or len(item) not in (2, 3) or not isinstance(item[0], str):
                raise ValueError("not (text, box) or (text, box, confidence)")
            if text := item[0].strip():
                checked.append(TextItem(text, _box(item[1], shape), _confidence(item[2] if len(item) == 3 else None)))
        except (TypeError, ValueError) as error:
            raise InputError(f"OCR item {index}, {' '.join(repr(item).split())[:80]}: {error}") from error
    return checked


def _box(given: Any, shape: tuple[int, ...]) -> Box:
    numbers = np.asarray(given, float)
    if numbers.ndim == 2 and numbers.shape[1] == 2 and len(numbers) >= 2:
        numbers = np.concatenate([numbers.min(axis=0), numbers.max(axis=0)])
    if numbers.shape != (4,) or not np.isfinite(numbers).all():
        raise ValueError("a box is (left, top, right, bottom), or a polygon's (x, y) points")
    left, top, right, bottom = numbers.tolist()
    if right <= left or bottom <= top:
        raise ValueError("the box has no area; it must be (left, top, right, bottom)")
    height, width = shape
    box = Box(
        max(math.floor(left), 0), max(math.floor(top), 0), min(math.ceil(right), width), min(math.ceil(bottom), height)
    )
    if box.width <= 0 or box.height <= 0:
        raise ValueError(f"the box lies outside the page of {width} × {height} pixels")
    return box


def _confidence(given: Any) -> float | None:
    if given is not None and not 0 <= float(given) <= 1:
        raise ValueError("a confidence runs from 0 to 1")
    return None if given is None else float(given)
