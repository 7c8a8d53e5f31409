"""Rectangles on a page."""

from collections.abc import Iterable
from typing import NamedTuple


class Box(NamedTuple):
    """In the input image's pixels, origin top left, right and bottom excluded."""

    left: int
    top: int
    right: int
    bottom: int

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top

    @classmethod
    def around(cls, boxes: Iterable["Box"]) -> "Box":
        """The smallest box that holds all of `boxes`, of which there must be at least one."""
        (left, top, right, bottom), *others = boxes
        for start, head, end, foot in others:  # For a few boxes, `min` and `max` take twice as long.
            left, top = start if start < left else left, head if head < top else top
            right, bottom = end if end > right else right, foot if foot > bottom else bottom
        return tuple.__new__(cls, (left, top, right, bottom))
