"""The base of the inner records that a page makes by the thousand."""

from typing import Any, Self

from msgspec import Struct
from msgspec.structs import replace


class Record(Struct, frozen=True, gc=False):
    """Made, read and copied in a third to a half of a named tuple's time. It must not be part of a cycle."""

    def _replace(self, **changes: Any) -> Self:
        return replace(self, **changes)
