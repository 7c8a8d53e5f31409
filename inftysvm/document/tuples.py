"""Tuples by the thousand. The constructors of named ones are slow, and numpy is slow with any."""

import struct
from collections.abc import Iterable, Sequence
from itertools import chain, repeat
from typing import Any, TypeVar

import numpy as np

T = TypeVar("T", bound=tuple[Any, ...])


def many(kind: type[T], *columns: Iterable[Any]) -> list[T]:
    """From a column for every field, in their order. The shortest column sets the number."""
    return list(map(tuple.__new__, repeat(kind), zip(*columns, strict=False)))


def as_array(rows: Sequence[Sequence[float]], width: int = 0) -> np.ndarray:
    """Of floats, from rows of one length. `width` is for when there are none."""
    array = np.empty((len(rows), len(rows[0]) if rows else width))
    struct.pack_into(f"{array.size}d", array.reshape(-1).data, 0, *chain.from_iterable(rows))
    return array
