"""Which lines of a table are no rows, but go on with the cells above them."""

from collections import defaultdict

import numpy as np

from inftysvm.regions.boxes import around, extents, runs
from inftysvm.regions.parts import Slot
from inftysvm.regions.sheet import Sheet
from inftysvm.regions.tables.grids import Cells, Grid, initial_of, owners_of, places_of

# In x-heights.
_SPACE = 0.45
_LONG_LINE, _SEVERAL_WORDS, _LITTLE_WORD = 12, 8, 3.4
_ROOM = 0.5
"""The least that is added between rows to show where they start."""
_NEVER = -9.0


def with_wrapped_lines(sheet: Sheet, grid: Grid, cells: Cells, ruled: np.ndarray, heights: np.ndarray) -> Cells:
    """Each line is a row of `cells`, at one of the `heights`. `ruled` tells the places that have a rule over them."""
    table, by_row = _Table(sheet, grid, cells, ruled, heights), defaultdict(list)
    for slot in sorted(cells):
        by_row[slot.row].append(slot)
    for row in sorted(by_row)[1:]:
        table.take_line(row, by_row[row])
    return table.cells


class _Table:
    """The cells while their lines are joined, from the top down."""

    def __init__(self, sheet: Sheet, grid: Grid, cells: Cells, ruled: np.ndarray, heights: np.ndarray) -> None:
        self.sheet, self.phrases, self.size, self.ruled = sheet, grid.phrases, grid.size, ruled
        self.are_words = grid.goes_on
        self.cells, self.owners = dict(cells), owners_of(cells)
        self.lines = {slot: self.phrases.units(np.array(own)) for slot, own in cells.items()}
        """The glyphs of each cell's last line."""
        self.widths = [extents(grid.phrases.boxes[column])[0].max(initial=0) for column in grid.columns]
        # Where rules part most rows, they are what parts rows.
        self.all_ruled = bool(ruled[1:-1].all(axis=1).sum() >= max(2, 0.3 * (len(ruled) - 2)))
        steps = np.diff(heights, prepend=-np.inf)
        self.is_set_off = ruled[:-1].all(axis=1) | (steps > steps.min() + _ROOM * grid.size)
        self.shows_rows = bool(self.is_set_off[2:].any())

    def take_line(self, row: int, slots: list[Slot]) -> None:
        # Short cells may be centred on the middle line of a long one.
        short = [slot for slot in slots if (row - 1, slot.column) not in self.owners and slot.rows * slot.columns == 1]
        long = [slot for slot in slots if slot not in short]
        if self.is_set_off[row] or sum(map(self._reads_on, long)) <= 0.5 * len(long) * bool(short):
            if row > 1 and self._begins_anew(slots):
                return
            if not (self.all_ruled and long and not self.ruled[row].any() and min(map(self._goes_on, long)) > 0):
                short, long = [], slots
            if not (short or self._was_broken(row, slots)):
                return
        self._join(row, long, short)

    def _join(self, row: int, slots: list[Slot], centred: list[Slot]) -> None:
        for slot in centred:
            raised = slot._replace(row=self.owners[row - 1, slots[0].column].row)
            self.cells[raised], self.lines[raised] = self.cells.pop(slot), self.lines[slot]
            self.owners[row - 1, slot.column] = self.owners[row, slot.column] = raised
        for slot in slots:
            above = self.owners[row - 1, slot.column]
            self.cells[above], self.lines[above] = self.cells[above] + self.cells.pop(slot), self.lines[slot]
            self.owners.update(dict.fromkeys(places_of(slot), above))
        for column in range(len(self.widths)):
            if (row - 1, column) in self.owners:
                self.owners.setdefault((row, column), self.owners[row - 1, column])

    def _reads_on(self, slot: Slot) -> float:
        """The evidence that the cell above was full, and goes on here as a paragraph does."""
        if not (above := self._above(slot)) or not self.phrases.is_prose[self.cells[above]].any():
            return _NEVER
        start, end, words = self._start(slot), self._end(above), self._words(self.lines[above])
        if np.ptp(words) + np.ptp(self._words(self.lines[slot])[0]) + self.size < self.widths[slot.column]:
            return -1 if self.shows_rows else _NEVER  # Its first word would have fitted on the line above.
        if start.islower() and end == "−":
            return 2
        is_long = len(self.cells[above]) > 1 or (len(words) > 1 and np.ptp(words) > _SEVERAL_WORDS * self.size)
        is_lowered = start.islower() and self._start(above).isupper()
        if not slot.column:
            # A heading over words in small letters looks the same, and so does a list of variables.
            is_label = is_lowered and above.row and self.are_words[self.cells[slot][0]]
            return 1 if is_label else -1 if self.shows_rows else -2
        is_unlabelled = (slot.row, 0) not in self.owners
        if not is_long:
            return 0
        is_unfinished = end == "," or (end.islower() and np.ptp(words[-1]) < _LITTLE_WORD * self.size)
        if start.isupper() and self._start(above).isupper():  # Perhaps the next entry under the same label.
            return 0.5 if is_unlabelled and (self.shows_rows or is_unfinished) else -0.5
        return float(is_lowered or end == "," or is_unlabelled)

    def _words(self, line: np.ndarray) -> np.ndarray:
        """The left and the right edge of each."""
        boxes = self.sheet.units.boxes[line]
        return np.array([around(boxes[own])[::2] for own in runs(boxes[:, 0], boxes[:, 2], _SPACE * self.size)])

    def _begins_anew(self, slots: list[Slot]) -> bool:
        """Rules may part groups of rows. A line that begins anew in nearly every column is a row of its own."""
        starts = list(map(self._start, slots))
        is_full = len(slots) >= max(2, len(self.widths) - 1)
        return is_full and 3 * sum(start.islower() or start in "([" for start in starts) < len(starts)

    def _was_broken(self, row: int, slots: list[Slot]) -> bool:
        """Whether the rules or its empty cells show it to be no row, though an author may have chosen the breaks."""
        before, here = (
            {self.owners.get((own, at)) for at in range(len(self.widths))} - {None} for own in (row - 1, row)
        )
        # Cells that are centred between the two lines show them to be one row.
        is_spanned = len(here - set(slots)) > len(slots)
        is_hinted = len(slots) < len(before) or self.all_ruled
        return is_hinted and sum(map(self._goes_on, slots)) + is_spanned * len(slots) > 0

    def _goes_on(self, slot: Slot) -> float:
        """The evidence that it goes on from the cell above, which need not have been full."""
        if not (above := self._above(slot)):
            return _NEVER
        phrases, own, before = self.phrases, self.cells[slot][0], self.cells[above][-1]
        if not (phrases.is_prose[before] and phrases.letters[before] > 2 * (slot.column == 0) and phrases.letters[own]):
            return -1 if self.all_ruled else _NEVER
        start, end = self._start(slot), self._end(above)
        filled = extents(phrases.boxes[before])[0] > max(0.7 * self.widths[slot.column], _LONG_LINE * self.size)
        # Under a cell that began with a capital, in a line that has no label, a small letter begins nothing.
        is_unlabelled = (slot.row, 0) not in self.owners and self._start(above).isupper()
        runs_on = (filled and end in ",−") or (start.islower() and (filled or is_unlabelled))
        return self.all_ruled + runs_on + (start in "([" and slot.row < 2) - 0.5

    def _above(self, slot: Slot) -> Slot | None:
        """The cell that it could go on with."""
        above = self.owners.get((slot.row - 1, slot.column))
        is_apart = self.ruled[slot.row, slot.column] or slot.rows > 1
        return None if above is None or is_apart or above.columns > slot.columns else above

    def _start(self, slot: Slot) -> str:
        return initial_of(self.sheet, self.phrases.members[self.cells[slot][0]], self.size)

    def _end(self, slot: Slot) -> str:
        return self.sheet.spelling(self.phrases.members[self.cells[slot][-1]])[-1]
