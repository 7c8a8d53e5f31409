"""Tuples by the thousand. The constructors of named ones are slow, and numpy is slow with any."""

import struct
from collections.abc import Iterable, Sequence
from itertools import repeat, starmap
from typing import Any, TypeVar

import numpy as np

T = TypeVar("T", bound=tuple[Any, ...])


def many(kind: type[T], *columns: Iterable[Any]) -> list[T]:
    """From a column for every field, in their order. The shortest column sets the number."""
    return list(map(tuple.__new__, repeat(kind), zip(*columns, strict=False)))


def as_array(rows: Sequence[Sequence[float]], width: int = 0) -> np.ndarray:
    """Of floats, from rows of one length. `width` is for when there are none."""
    if not rows:
        return np.empty((0, width))
    packed = bytearray().join(starmap(struct.Struct(f"{len(rows[0])}d").pack, rows))
    return np.ndarray((len(rows), len(rows[0])), float, packed)
