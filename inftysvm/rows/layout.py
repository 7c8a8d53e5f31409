"""Puts glyphs into lines, in reading order, and measures each against its own baseline."""

import itertools
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from inftysvm.regions import Region
from inftysvm.rows.baselines import Row, find_rows, single_row
from inftysvm.segment.units import Units

_OVER_SCRIPTS, _UNDER_SCRIPTS = 1.3, 0.15
"""In x-heights from the baseline. Only the scripts of tall signs, or of scripts, lie wholly beyond these."""
_SHORTEST_LINE = 5
_TAKES_LIMITS = re.compile("(?i)(?:arg)?m(?:ax|in)|[l1I]im|sup|inf")


@dataclass(frozen=True)
class Layout:
    """Arrays have one entry a glyph."""

    regions: list[list[list[int]]]
    """Each region's lines."""
    rows: np.ndarray
    """Glyphs with one number share a baseline. A line has more than one if it has fractions or limits."""
    sizes: np.ndarray
    """The x-height of the glyph's row, in pixels."""
    tops: np.ndarray
    """In x-heights above the row's baseline."""
    bottoms: np.ndarray
    hosts: np.ndarray
    """The glyph that a mark floats over, or -1."""
    owners: np.ndarray
    """The bar or operator that its row is stacked on, or -1. Such a bar is its own."""

    @property
    def lines(self) -> list[list[int]]:
        return [line for lines in self.regions for line in lines]


def lay_out(units: Units, regions: Sequence[Region]) -> Layout:
    count = len(units.ink)
    measures = np.ones(count), np.ones(count), np.zeros(count)
    layout, numbers = Layout([], np.full(count, -1), *measures, units.hosts, np.full(count, -1)), itertools.count()
    layout.regions.extend(_Liner(units, region.x_height, layout, numbers).lines(region.members) for region in regions)
    return layout


class _Liner:
    """Fills in the layout for one region."""

    def __init__(self, units: Units, x_height: float, layout: Layout, row_numbers: Iterator[int]) -> None:
        self.units, self.x_height, self.layout, self.row_numbers = units, x_height, layout, row_numbers
        self.boxes = boxes = units.ink
        self.limits: defaultdict[int, list[Row]] = defaultdict(list)
        # A little in from the left edge: the tail of an italic f reaches back under the bracket before it.
        self.places = boxes[:, 0] + np.minimum(boxes[:, 2] - boxes[:, 0], x_height) / 2

    def lines(self, members: np.ndarray) -> list[list[int]]:
        rows = find_rows(self.units, members, self.x_height)
        main = [row for row in rows if self._is_main(row)]
        owners = {member: row for row in main for member in row.members}
        braces = np.flatnonzero(self.units.shapes.having("brace")[self.units.classes]).tolist()
        owners |= {brace: owners[host] for brace in braces if (host := int(self.units.hosts[brace])) in owners}
        everyone = np.array(list(owners), int)
        tops, bottoms = self.units.boxes[everyone][:, 1::2].T

        def near(small: Row) -> np.ndarray:
            own, reach = self.units.boxes[small.members], 2.5 * self.x_height
            found = everyone[(bottoms > own[:, 1].min() - reach) & (tops < own[:, 3].max() + reach)]
            return found[np.argsort(self.places[found], kind="stable")]

        others = sorted(set(rows) - set(main), key=lambda row: (-row.size, row.members[0]))
        signs = [row for row in others if not row.anchors]
        for row in main if len(main) > 1 else ():
            moved, words = set[int](), list[int]()
            for stray in self._without_base(row, [member for own in signs for member in own.members]):
                phrase, hosts = stray.members, near(stray)
                hosts = hosts[[owners[host] is not row for host in hosts.tolist()]]
                self._hang(stray, self._bearers(hosts, owners), owners)
                moved |= set(phrase) - set(stray.members)
                words += stray.members
            # So many letters with nothing to hang from are a line of small type, set close.
            if self.units.anchor[words].sum() >= _SHORTEST_LINE:
                rows += find_rows(self.units, np.array(words), self.x_height)
                moved.update(words)
            for source in (row, *signs) if moved else ():
                source.members = [member for member in source.members if member not in moved]
        for row in filter(lambda row: row.members, others):
            self._hang(row, near(row), owners)
        rows = sorted((row for row in rows if row.members), key=lambda row: float(row.ys.mean()))
        return [self._ordered(row, -1) for row in rows]

    def _is_main(self, row: Row) -> bool:
        if row.anchors:
            return row.size > 0.85 * self.x_height or len(row.anchors) > 25
        return bool(self.units.shapes.large[self.units.classes[row.members]].any())

    def _bearers(self, glyphs: np.ndarray, owners: dict[int, Row]) -> np.ndarray:
        """Those that may have limits or labels: signs, and the letters of a name such as max."""
        units = self.units
        is_bearer = ~units.anchor[glyphs] | units.shapes.large[units.classes[glyphs]]
        for row in {owners[glyph] for glyph in glyphs.tolist()}:
            places = [at for at, glyph in enumerate(glyphs.tolist()) if owners[glyph] is row and not is_bearer[at]]
            text = "".join(units.shapes.symbols[shape].char[0] for shape in units.classes[glyphs[places]].tolist())
            for name in _TAKES_LIMITS.finditer(text):
                is_bearer[places[name.start() : name.end()]] = True
        return glyphs[is_bearer]

    def _without_base(self, row: Row, signs: list[int]) -> Iterator[Row]:
        """Its high and low phrases that are no scripts, with those of the loose `signs` that stand among them.

        Where lines are set close, they may hang from a sign in the next one.
        """
        members, size = np.array(row.members + signs), self.x_height
        left, top, right, bottom = self.units.boxes[members].T
        baseline, is_letter = row.baseline(left), self.units.anchor[members]
        # How far the near end and the far one of each glyph lie over the baseline, and then under it.
        for near, far, least in (
            (baseline - bottom, baseline - top, _OVER_SCRIPTS),
            (top - baseline, bottom - baseline, _UNDER_SCRIPTS),
        ):
            is_beyond = (near > least * row.size) & (near < (least + 1.3) * row.size)
            for phrase in self._phrases(members[is_beyond].tolist()) if (is_beyond & is_letter).any() else ():
                own = np.isin(members, phrase)
                start, reaches = left[own].min(), far > near[own].min() - 0.05 * size
                has_base = (~is_beyond & reaches & (left < start) & (right > start - 0.7 * size)).any()
                if is_letter[own].any() and not has_base:
                    yield single_row(self.units, np.array(phrase), size)

    def _hang(self, small: Row, hosts: np.ndarray, owners: dict[int, Row]) -> None:
        """Phrases of small type that are an operator's limit, or a tall bracket's script, move to its row."""
        if not len(hosts) or not (small.anchors or self.units.junk[small.members].max() < 0.5):
            return
        left, top, right, bottom = self.units.boxes[hosts].T / self.x_height
        large = self.units.shapes.large[self.units.classes[hosts]] & (bottom - top > 1.9)
        large |= self.units.hosts[hosts] >= 0  # A brace, which takes a label.
        # The short last line of a footnote is no limit of the line over it.
        larger = np.array([0.9 * owners[host].size > small.size for host in hosts.tolist()]) | (len(small.anchors) < 3)
        for phrase in self._phrases(small.members):
            own = self.units.boxes[phrase] / self.x_height
            (start, high), (end, low) = own[:, :2].min(axis=0), own[:, 2:].max(axis=0)
            gap = np.maximum(high - bottom, top - low)
            beside = (bottom - top > 2.4) & (gap < -0.2) & (start > (left + right) / 2 - 0.3) & (start < right + 0.7)
            facing = (
                (np.minimum(right, end) > np.maximum(left, start)) & (gap > -0.2) & (gap < np.where(large, 2.3, 0.8))
            )
            if (facing & large).any():
                self._share_out(small, phrase, hosts[facing & large])
            elif (facing & larger).any() and not beside.any() and end - start < 8:
                # A label stands over a relation and a limit under a name. The line on the other side is only near.
                is_relation = ~self.units.anchor[hosts] & (right - left > 1.1)
                ranks = np.where(is_relation, 2, top < high)[facing]
                self._share_out(small, phrase, hosts[facing][ranks == ranks.max()][-1:])
            elif beside.any():
                owners[hosts[beside][0]].members += phrase
            else:
                continue
            small.members = [member for member in small.members if member not in phrase]

    def _share_out(self, small: Row, phrase: list[int], operators: np.ndarray) -> None:
        """The limits of neighbouring sums may run together."""
        distances = np.abs(self.boxes[phrase, ::2].mean(axis=1)[:, None] - self.boxes[operators, ::2].mean(axis=1))
        for place, operator in enumerate(operators.tolist()):
            if members := np.array(phrase)[distances.argmin(axis=1) == place].tolist():
                self.limits[operator].append(Row(members, [], small.size, small.xs, small.ys))

    def _phrases(self, members: list[int]) -> list[list[int]]:
        phrases: list[list[int]] = []
        reach = -np.inf
        for member in sorted(members, key=lambda member: self.boxes[member, 0]):
            if self.boxes[member, 0] > reach + 0.8 * self.x_height:
                phrases.append([])
            phrases[-1].append(member)
            reach = max(reach, self.boxes[member, 2])
        return phrases

    def _ordered(self, row: Row, owner: int) -> list[int]:
        """Record the row's measures, and list its glyphs from left to right with all that hangs from them."""
        layout, own = self.layout, np.array(row.members)
        own = own[layout.hosts[own] < 0]
        members = own[np.argsort(self.places[own], kind="stable")].tolist()
        accents = [accent for member in members if member in self.units.marks for accent in self._marks(member)]
        every = np.array(members + accents, int)
        baselines = row.baseline(self.boxes[every, 0])
        layout.rows[every], layout.sizes[every], layout.owners[every] = next(self.row_numbers), row.size, owner
        layout.tops[every], layout.bottoms[every] = (baselines - self.boxes[every][:, 1::2].T) / row.size
        bearers = {own for held in (self.units.marks, self.units.stacks, self.limits) for own in held.keys() & members}
        return [own for member in members for own in (self._with_dependents(member) if member in bearers else [member])]

    def _marks(self, glyph: int) -> list[int]:
        return [mark for accent in self.units.marks.get(glyph, ()) for mark in (accent, *self._marks(accent))]

    def _with_dependents(self, glyph: int) -> list[int]:
        glyphs = [glyph, *self._marks(glyph)] if glyph in self.units.marks else [glyph]
        if glyph in self.units.stacks:
            above, below = (
                self._ordered(single_row(self.units, part, self.x_height), glyph) for part in self.units.stacks[glyph]
            )
            self.layout.owners[glyph] = glyph
            glyphs = above + glyphs + below
        for bearer in [glyph, *self._marks(glyph)] if self.limits else ():
            for limit in sorted(self.limits.get(bearer, ()), key=lambda limit: -limit.ys[0]):
                glyphs += self._ordered(limit, bearer)
        return glyphs
