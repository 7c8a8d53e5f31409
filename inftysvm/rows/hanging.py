"""Limits, labels and the scripts of tall signs stand far from their row, and must be given back to it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

import numpy as np

from inftysvm.regions.boxes import around
from inftysvm.rows.baselines import Row, find_rows, single_row
from inftysvm.rows.ties import return_to_bases, tie_scripts
from inftysvm.segment.units import Units
from inftysvm.symbols.names import LIMIT_NAME

_OVER_SCRIPTS, _UNDER_SCRIPTS = 1.3, 0.15
"""In x-heights from the baseline. Only the scripts of tall signs, or of scripts, lie wholly beyond these."""
_DEEPEST = 0.95
"""In x-heights under the baseline, for the foot of a subscript."""
_FAR_OUT, _NEARLY = 4, 0.5
"""In x-heights. So far beyond a line's last letter, what is nearly that high or low is no script of it either."""
_SHORTEST_LINE = 5
_LABELLED = "→←=∼≈≤≥⇒"
_RELATION, _OVER_RELATION, _UNDER_RELATION, _OFF_CENTRE = 1.1, 0.5, 0.95, 0.25
"""In x-heights: the least width of one at full size, and how far off its labels may be."""
_THICK_SPACE = 1.5
"""In x-heights, with the margins of a relation and a fraction."""


def hung(
    units: Units, rows: list[Row], places: np.ndarray, x_height: float
) -> tuple[list[Row], Mapping[int, list[Row]]]:
    """The rows that remain, and the limits of each sign. `places` order the glyphs from left to right."""
    main = [row for row in rows if _is_main(units, row, x_height) and not _is_at_tall_sign(units, row, x_height)]
    others = sorted(set(rows) - set(main), key=lambda row: (-row.size, row.members[0]))
    if main and len(rows) > 1:
        tie_scripts(units, main, others, x_height)
    hanger, signs = _Hanger(units, main, places, x_height), [row for row in others if not row.anchors]
    parted = [own for row in main for own in hanger.release(row, signs)] if len(main) > 1 else []
    for row in others:
        if row.members:
            hanger.hang(row, hanger.near(row))
    if units.drawing:
        return_to_bases(units.drawing.bases, rows + parted, hanger.limits)
    limits = {sign: [row for row in own if row.members] for sign, own in hanger.limits.items()}
    return [row for row in rows + parted if row.members], limits


def _is_main(units: Units, row: Row, x_height: float) -> bool:
    if row.anchors:
        return row.size > units.above_scripts(0.85) * x_height or len(row.anchors) > 25
    return bool(units.shapes.large[units.classes[row.members]].any())


def _is_at_tall_sign(units: Units, row: Row, x_height: float) -> bool:
    """A script there may have too few letters to show their size. A matrix would end above a bar's foot."""
    if not 0 < len(row.anchors) < _SHORTEST_LINE:
        return False
    start, high, _, low = units.ink[min(row.members, key=lambda glyph: units.ink[glyph, 0])] / x_height
    signs = np.flatnonzero(units.shapes.chars("|)]∥∫")[units.classes])
    _, top, right, bottom = units.ink[signs].T / x_height
    is_at_foot = (high < bottom - 0.2) & (low > bottom - 0.1)
    is_at_head = (low > top + 0.2) & (high < top + 0.1) & units.shapes.large[units.classes[signs]]
    return bool(((is_at_foot | is_at_head) & (np.abs(start - right - 0.25) < 0.4) & (bottom - top > 3)).any())


class _Hanger:
    def __init__(self, units: Units, main: list[Row], places: np.ndarray, x_height: float) -> None:
        self.units, self.places, self.x_height = units, places, x_height
        self.limits: defaultdict[int, list[Row]] = defaultdict(list)
        self.owners = owners = {member: row for row in main for member in row.members}
        braces = np.flatnonzero(units.shapes.having("brace")[units.classes]).tolist()
        owners |= {brace: owners[host] for brace in braces if (host := int(units.hosts[brace])) in owners}
        self.hosts = np.array(list(owners), int)

    def near(self, small: Row) -> np.ndarray:
        """The glyphs of the main rows that it might hang from, from left to right."""
        own, reach = self.units.boxes[small.members], 2.5 * self.x_height
        tops, bottoms = self.units.boxes[:, 1].take(self.hosts), self.units.boxes[:, 3].take(self.hosts)
        found = self.hosts[(bottoms > own[:, 1].min() - reach) & (tops < own[:, 3].max() + reach)]
        return found[np.argsort(self.places[found], kind="stable")]

    def release(self, row: Row, signs: list[Row]) -> list[Row]:
        """Takes from a main row what only seemed to be its scripts. Returns the new rows that this makes."""
        moved, words = set[int](), list[int]()
        for stray in self._without_base(row, [member for own in signs for member in own.members]):
            phrase, hosts = stray.members, self.near(stray)
            hosts = hosts[~np.isin(hosts, phrase)]
            is_other = np.array([self.owners[host] is not row for host in hosts.tolist()], bool)
            is_sign = ~self.units.anchor[hosts] | self.units.shapes.large[self.units.classes[hosts]]
            is_sign &= ~self.units.shapes.stop[self.units.classes[hosts]]
            self.hang(stray, hosts[(is_other & is_sign) | self._in_names(hosts)])
            moved |= set(phrase) - set(stray.members)
            words += stray.members
        # So many letters with nothing to hang from are a line of small type, set close.
        is_line = self.units.anchor[words].sum() >= _SHORTEST_LINE
        if moved := moved.union(words if is_line else ()):
            for source in (row, *signs):
                source.members = [member for member in source.members if member not in moved]
            # Else two phrases could hang from each other, and be in no line.
            self.hosts = self.hosts[~np.isin(self.hosts, list(moved))]
        return find_rows(self.units, np.array(words), self.x_height) if is_line else []

    def _in_names(self, glyphs: np.ndarray) -> np.ndarray:
        """Which are the letters of a name that may have a limit, such as max."""
        units, found = self.units, np.zeros(len(glyphs), bool)
        is_letter = (units.shapes.latin | units.shapes.chars("1"))[units.classes[glyphs]]
        for row in {self.owners[glyph] for glyph in glyphs.tolist()}:
            places = [at for at, glyph in enumerate(glyphs.tolist()) if self.owners[glyph] is row and is_letter[at]]
            text = "".join(units.shapes.symbols[shape].char[0] for shape in units.classes[glyphs[places]].tolist())
            for name in LIMIT_NAME.finditer(text):
                found[places[name.start() : name.end()]] = True
        return found

    def _without_base(self, row: Row, signs: list[int]) -> Iterator[Row]:
        """Its high and low phrases that are no scripts, with those of the loose `signs` that stand among them.

        Where lines are set close, they may hang from a sign in the next one.
        """
        members, size = np.array(row.members + signs), self.x_height
        left, top, right, bottom = self.units.boxes[members].T
        baseline, is_letter = row.baseline(left), self.units.anchor[members]
        is_lone = is_letter & (left > self.units.boxes[row.anchors, 2].max(initial=-np.inf) + _FAR_OUT * size)
        # How far the near end and the far one of each glyph lie over the baseline, and then under it.
        for near, far, least in (
            (baseline - bottom, baseline - top, _OVER_SCRIPTS),
            (top - baseline, bottom - baseline, _UNDER_SCRIPTS),
        ):
            is_beyond = (near > (least - _NEARLY * is_lone) * row.size) & (near < (least + 1.3) * row.size)
            # The d of a label in the next line starts higher, but ends lower than a subscript would.
            is_beyond |= (np.abs(near) < _UNDER_SCRIPTS * 2 * row.size) & (bottom - baseline > _DEEPEST * row.size)
            for phrase in self._phrases(members[is_beyond].tolist()) if (is_beyond & is_letter).any() else ():
                own = np.isin(members, phrase)
                start, reaches = left[own].min(), far > near[own].min() - 0.05 * size
                has_base = (~is_beyond & reaches & (left < start) & (right > start - 0.7 * size)).any()
                if is_letter[own].any() and (not has_base or self._is_label(phrase, row)):
                    yield single_row(self.units, np.array(phrase), size)

    def _is_label(self, phrase: list[int], row: Row) -> bool:
        """Whether it is centred on a relation in another row, and as close to that as TeX sets a label."""
        units = self.units
        signs = self.hosts[units.shapes.chars(_LABELLED)[units.classes[self.hosts]]]
        left, top, right, bottom = units.boxes[signs].T / self.x_height
        start, high, end, low = around(units.boxes[phrase]) / self.x_height
        is_close = np.where(high < top, top - low < _OVER_RELATION, high - bottom < _UNDER_RELATION)
        is_close &= (np.abs(left + right - start - end) < 2 * _OFF_CENTRE) & (right - left > _RELATION)
        return any(self.owners[sign] is not row for sign in signs[is_close].tolist())

    def hang(self, small: Row, hosts: np.ndarray) -> None:
        """Phrases of small type that are an operator's limit, or a tall bracket's script, move to its row."""
        if not len(hosts) or not (small.anchors or self.units.junk[small.members].max() < 0.5):
            return
        left, top, right, bottom = self.units.boxes[hosts].T / self.x_height
        large = self.units.shapes.large[self.units.classes[hosts]] & (bottom - top > 1.9)
        large |= self.units.hosts[hosts] >= 0  # A brace, which takes a label.
        # The short last line of a footnote is no limit of the line over it.
        larger = np.array([0.9 * self.owners[host].size > small.size for host in hosts.tolist()]) | (
            len(small.anchors) < 3
        )
        is_relation = ~self.units.anchor[hosts] & (right - left > _RELATION)
        for phrase in self._phrases(small.members):
            if not small.anchors and self._is_operand(phrase, small):
                continue
            own = self.units.boxes[phrase] / self.x_height
            (start, high), (end, low) = own[:, :2].min(axis=0), own[:, 2:].max(axis=0)
            gap = np.maximum(high - bottom, top - low)
            beside = (bottom - top > 2.4) & (gap < -0.2) & (start > (left + right) / 2 - 0.3) & (start < right + 1)
            reach = np.where(large, 2.3, np.where(is_relation & (top < high), _UNDER_RELATION, 0.8))
            facing = (np.minimum(right, end) > np.maximum(left, start)) & (gap > -0.2) & (gap < reach)
            if (facing & ~large).any() and 1 < gap[facing & large].min(initial=np.inf) < np.inf:
                # A name just over it or a relation just under it comes before an operator that is further off.
                is_taker = facing & ~large & np.where(top < high, self._in_names(hosts), is_relation)
                facing = is_taker if is_taker.any() else facing
            if (facing & large).any():
                # Others are in the line on its other side. Of two that are about as near, it is centred on its own.
                is_near = facing & large & (gap < gap[facing & large].min() + 0.7)
                centred = np.where(is_near, np.abs(left + right - start - end), np.inf).argmin()
                self._share_out(small, phrase, hosts[is_near & ((top < high) == (top[centred] < high))])
            elif (facing & larger).any() and not beside.any() and end - start < 8:
                # A label stands over a relation and a limit under a name. The line on the other side is only near.
                ranks = np.where(is_relation, 2, top < high)[facing]
                self._share_out(small, phrase, hosts[facing][ranks == ranks.max()][-1:])
            elif beside.any():
                self.owners[hosts[beside][0]].members += phrase
            else:
                continue
            small.members = [member for member in small.members if member not in phrase]

    def _is_operand(self, phrase: list[int], row: Row) -> bool:
        """Whether it has a fraction, and a full-size equals sign beside it. Its line may have no letter of its own."""
        if not self.units.has_fraction(phrase):
            return False
        others = [member for member in row.members if member not in phrase]
        signs = self.units.ink[others][self.units.shapes.chars("=")[self.units.classes[others]]] / self.x_height
        start, _, end, _ = around(self.units.ink[phrase]) / self.x_height
        is_near = (signs[:, 0] < end + _THICK_SPACE) & (signs[:, 2] > start - _THICK_SPACE)
        return bool((is_near & (signs[:, 2] - signs[:, 0] > _RELATION)).any())

    def _share_out(self, small: Row, phrase: list[int], operators: np.ndarray) -> None:
        """The limits of neighbouring sums may run together."""
        distances = np.abs(
            self.units.ink[phrase, ::2].mean(axis=1)[:, None] - self.units.ink[operators, ::2].mean(axis=1)
        )
        for place, operator in enumerate(operators.tolist()):
            if members := np.array(phrase)[distances.argmin(axis=1) == place].tolist():
                self.limits[operator].append(Row(members, [], small.size, small.xs, small.ys))

    def _phrases(self, members: list[int]) -> list[list[int]]:
        phrases: list[list[int]] = []
        reach = -np.inf
        for member in sorted(members, key=lambda member: self.units.ink[member, 0]):
            if self.units.ink[member, 0] > reach + 0.8 * self.x_height:
                phrases.append([])
            phrases[-1].append(member)
            reach = max(reach, self.units.ink[member, 2])
        return phrases
