"""An engine's reading of a page, with what it says of the layout."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, overload

from inftysvm.document.page import TextItem


class Setting(NamedTuple):
    """Where and how one of the engine's items is set, as far as the engine tells."""

    block: int = -1
    """Like `paragraph` and `line`, numbered through the page in the engine's order."""
    paragraph: int = -1
    line: int = -1
    angle: float = 0.0
    """The degrees by which its line is turned anticlockwise."""


@dataclass(frozen=True, slots=True)
class EngineReading(Sequence[TextItem]):
    """Items in the engine's order, each with its setting."""

    items: tuple[TextItem, ...] = ()
    settings: tuple[Setting, ...] = ()

    @classmethod
    def of(cls, items: Sequence[TextItem]) -> "EngineReading":
        return items if isinstance(items, EngineReading) else cls(tuple(items), (Setting(),) * len(items))

    @classmethod
    def from_pairs(cls, pairs: Iterable[tuple[TextItem, Setting]]) -> "EngineReading":
        pairs = list(pairs)
        return cls(tuple(item for item, _ in pairs), tuple(setting for _, setting in pairs))

    def pairs(self) -> Iterator[tuple[TextItem, Setting]]:
        return zip(self.items, self.settings, strict=True)

    def lines(self) -> list[list[int]]:
        """The indices of each line's items."""
        return _grouped(setting.line for setting in self.settings)

    def blocks(self) -> list[list[int]]:
        """The indices of each block's items."""
        return _grouped(setting.block for setting in self.settings)

    def __len__(self) -> int:
        return len(self.items)

    def __iter__(self) -> Iterator[TextItem]:
        return iter(self.items)

    @overload
    def __getitem__(self, index: int) -> TextItem: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[TextItem]: ...
    def __getitem__(self, index: int | slice) -> TextItem | Sequence[TextItem]:
        return self.items[index]


def _grouped(numbers: Iterable[int]) -> list[list[int]]:
    groups: dict[int, list[int]] = {}
    for index, number in enumerate(numbers):
        if number >= 0:
            groups.setdefault(number, []).append(index)
    return list(groups.values())
