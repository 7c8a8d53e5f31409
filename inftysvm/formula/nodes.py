"""The tree of a formula."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import Final, Literal

from inftysvm.bars.scene import FLAT, FLAT_ACCENT
from inftysvm.document import Box
from inftysvm.records import Record
from inftysvm.symbols import Symbol

Kind = Literal[
    "symbol", "word", "dots", "fraction", "radical", "accent", "underline", "brace", "frame", "table", "group"
]


class Candidate(Record, frozen=True):
    """One way to read a node, and what that says about the row that it is on. Lengths are in x-heights."""

    cost: float
    """How much less likely than the first reading the page stage found it."""
    symbol: Symbol
    y: float
    """A pixel row of the ink, which should be `rise` above the baseline."""
    rise: float
    rise_error: float
    pixels: float
    """A height in pixels, which should come to `height`."""
    height: float
    height_error: float
    stretched: bool = False
    telling: bool = False
    """Whether its height is alike enough in all typefaces to show the size of the type."""
    twin: bool = False
    """It has the shape of another reading, so only its size and place speak for it."""

    @property
    def size(self) -> float:
        """The x-height, in pixels, that this reading implies."""
        return self.pixels / self.height


class Rules(Record, frozen=True):
    """The rows and the columns of a table that have a rule before them."""

    rows: tuple[int, ...]
    columns: tuple[int, ...]


@dataclass(slots=True, eq=False)
class Node:
    """A symbol or a construction. Its parts are heaps when it is made, and rows in reading order once it is parsed."""

    kind: Final[Kind]
    box: Box
    """Around all but its scripts, with the page's skew taken out."""
    symbol: Final[Symbol]
    """What its own ink is read as: the letter, the fraction line, the radical sign, the accent. See `read_as`."""
    glyphs: tuple[int, ...] = ()
    """Its own ink, as indices into `Page.glyphs`."""
    ink: Box = Box(0, 0, 0, 0)  # noqa: RUF009
    """Around its own ink."""
    candidates: list[Candidate] = field(default_factory=list)
    confidence: float = 1.0
    """That of the page stage in its first reading."""
    bold: bool = False
    unknown: bool = False
    """The page stage could not read it, so its symbol is at best a guess."""
    prose: bool = False
    """Part of a word of text in a display."""
    stated: bool = False
    """A PDF says what it is."""
    stretched: bool = False
    size: float = 0.0
    """The x-height in pixels of the row that it is on."""
    baseline: float = 0.0
    body: list["Node"] = field(default_factory=list)
    above: list["Node"] = field(default_factory=list)
    """A numerator, an upper limit or a radical's index."""
    below: list["Node"] = field(default_factory=list)
    sub: list["Node"] = field(default_factory=list)
    sup: list["Node"] = field(default_factory=list)
    cells: list[list[list["Node"]]] = field(default_factory=list)
    """A table's rows, each a list of cells."""
    rules: Rules | None = None
    char: str = field(init=False)
    """The character of a plain symbol, else empty."""
    role: str = field(init=False)
    """The kind of a plain symbol in the symbol table, else the node's own kind."""

    def __post_init__(self) -> None:
        self.read_as(self.symbol)

    def read_as(self, symbol: Symbol) -> None:
        """The only way to change the symbol, since `char` and `role` are read too often to be properties."""
        self.symbol = symbol  # type: ignore[misc]
        self.char, self.role = (symbol.char, symbol.kind) if self.kind == "symbol" else ("", self.kind)

    @property
    def x(self) -> float:
        return (self.box.left + self.box.right) / 2

    @property
    def y(self) -> float:
        return (self.box.top + self.box.bottom) / 2

    @property
    def is_dot(self) -> bool:
        return self.char in (".", "⋅")

    @property
    def is_bar(self) -> bool:
        if self.kind != "symbol":
            return False
        char = self.symbol.char
        return char == "−" or self.box.width > (FLAT_ACCENT if char in ("∼", "˜", "ˆ") else FLAT) * self.box.height

    @property
    def scripted(self) -> bool:
        return bool(self.sub or self.sup)

    def clearance(self, box: Box) -> int:
        """The white space between this node and a box over or under it."""
        return max(box.top - self.box.bottom, self.box.top - box.bottom)

    @property
    def rows(self) -> list[list["Node"]]:
        """Every row that hangs from this node."""
        if self.kind == "symbol" and not (self.sub or self.sup or self.above or self.below):
            return []
        cells = [cell for row in self.cells for cell in row]
        return [row for row in (self.body, self.above, self.below, *cells, self.sub, self.sup) if row]


Row = list[Node]


def walk(row: Row) -> Row:
    """Every node in a row, at any depth, outer ones first."""
    nodes = list(row)
    for node in nodes:
        for part in node.rows:
            nodes += part
    return nodes


def around(nodes: Row) -> Box:
    return nodes[0].box if len(nodes) == 1 else Box.around([node.box for node in nodes])


def middle_of(nodes: Row) -> float:
    box = around(nodes)
    return (box.left + box.right) / 2


def widest_gap(row: Row) -> int:
    return max(after.box.left - before.box.right for before, after in pairwise(row))


def extent(row: Row) -> Box:
    """The box around a parsed row and its scripts."""
    return around(walk(row))


def without(nodes: Row, taken: Row) -> Row:
    gone = set(taken)
    return [node for node in nodes if node not in gone]


def left_to_right(nodes: Row) -> Row:
    return sorted(nodes, key=_start)


def _start(node: Node) -> float:
    """The tail of an italic f or j reaches back under the bar or the bracket before it."""
    left, _, right, _ = node.box
    return left + (right - left) / 4 if node.symbol.char in "fj" else left
