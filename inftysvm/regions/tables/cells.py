"""From a table's grid to its cells, some of which span rows or columns."""

from collections import Counter

import numpy as np

from inftysvm.ranks import median_of, percentile_of
from inftysvm.regions.boxes import around, centres, grown, touching
from inftysvm.regions.parts import Part, Region, Slot
from inftysvm.regions.sheet import Sheet
from inftysvm.regions.tables.grids import Cells, Grid, middles_of, owners_of, places_of
from inftysvm.regions.tables.wrapping import with_wrapped_lines


def table_of(sheet: Sheet, grid: Grid, box: np.ndarray) -> Part:
    """Each cell as a region."""
    rules = sheet.rules.across[touching(sheet.rules.across, grown(box, 0, grid.size))]
    walls = sheet.rules.down[touching(sheet.rules.down, box)]
    heights, cells = _cells(sheet, grid)
    edges = np.concatenate([box[:1], grid.borders, box[2:3]])
    middles = (edges[1:] + edges[:-1]) / 2
    covers = (rules[:, :1] < middles) & (rules[:, 2:3] > middles)
    # ruled[row, column]: whether a rule runs over that place, the last row being the table's foot.
    ruled = np.zeros((len(heights) + 1, len(middles)), bool)
    np.logical_or.at(ruled, np.searchsorted(heights, centres(rules)[:, 1]), covers)
    walled = np.zeros((len(heights), len(grid.borders)), bool)
    for left, top, right, bottom in walls.tolist():
        walled[np.ix_((heights > top) & (heights < bottom), (grid.borders >= left) & (grid.borders <= right))] = True
    cells = with_wrapped_lines(sheet, grid, cells, ruled, heights)
    cells = _with_sections(grid, cells, ruled, box)
    cells = _widened(cells, ruled, walled, covers, np.searchsorted(heights, centres(rules)[:, 1]))
    cells = _deepened(grid, cells, ruled, heights)
    rows = sorted({slot.row for slot in cells})
    slots = sorted(cells)
    regions = [Region(grid.phrases.units(np.array(cells[slot])), grid.size, inline=True) for slot in slots]
    ends = np.searchsorted(rows, [slot.row + slot.rows for slot in slots]).tolist()
    starts = [rows.index(slot.row) for slot in slots]
    slots = [slot._replace(row=row, rows=end - row) for slot, row, end in zip(slots, starts, ends, strict=True)]
    return Part("table", box, regions, slots)


def _cells(sheet: Sheet, grid: Grid) -> tuple[np.ndarray, Cells]:
    """The height of each row, and the cells. A line that is centred between two rows is in both, or in the nearer."""
    middles = middles_of(sheet, grid.phrases, grid.size)
    steps = np.concatenate([np.diff(np.sort(middles[column])) for column in grid.columns])
    steps = steps[steps > 2 * grid.size]
    reach = min(0.7 * percentile_of(steps, 25), 2.6 * grid.size) if len(steps) else 2 * grid.size
    own_heights = [median_of(middles[level]) for level in grid.levels]
    rows: list[int] = []
    for number in sorted(range(len(grid.levels)), key=lambda number: -len(grid.levels[number])):
        if all(abs(own_heights[number] - own_heights[row]) > reach for row in rows):
            rows.append(number)
    heights = np.sort([own_heights[row] for row in rows])
    cells: Cells = {}
    owners: dict[tuple[int, int], Slot] = {}
    for number in rows + [number for number in range(len(grid.levels)) if number not in rows]:
        distances = np.abs(heights - own_heights[number])
        between = np.flatnonzero(distances < 1.5 * distances.min())
        for phrase in grid.levels[number].tolist():
            first, last = grid.spans[phrase].tolist()
            slot = Slot(int(between[0]) if len(between) else 0, first, len(between), last - first + 1)
            if len(between) != 2 or any(place in owners for place in places_of(slot)):
                slot = slot._replace(row=int(distances.argmin()), rows=1)
            slot = next((owners[place] for place in places_of(slot) if place in owners), slot)
            cells.setdefault(slot, []).append(phrase)
            owners.update(dict.fromkeys(places_of(slot), slot))
    return heights, cells


def _with_sections(grid: Grid, cells: Cells, ruled: np.ndarray, box: np.ndarray) -> Cells:
    """A cell that has its row to itself, and is centred or opens a group of rows, has all the columns."""
    count, taken, result = ruled.shape[1], Counter(row for row, _ in owners_of(cells)), {}
    for slot, phrases in cells.items():
        is_centred = abs(centres(around(grid.phrases.boxes[phrases]))[0] - centres(box)[0]) < grid.size
        opens = not slot.column and (slot.columns > 1 or (ruled[slot.row].all() and not ruled[slot.row + 1].any()))
        is_alone = slot.rows == 1 and taken[slot.row] == slot.columns
        is_section = is_alone and (
            opens or (is_centred and (slot.columns > 1 or grid.phrases.letters[phrases].sum() > 2))
        )
        result[slot._replace(column=0, columns=count) if is_section else slot] = phrases
    return result


def _widened(cells: Cells, ruled: np.ndarray, walled: np.ndarray, covers: np.ndarray, rule_rows: np.ndarray) -> Cells:
    """A cell also has the columns of a short rule under it, and those that a grid doesn't part from it."""
    owners, result = owners_of(cells), {}
    count = ruled.shape[1]
    gridded = walled.mean(axis=0) >= 0.5
    for slot, phrases in cells.items():
        wanted = set[int]()
        for own in covers[(rule_rows == slot.row + slot.rows) & covers[:, slot.column] & ~covers.all(axis=1)]:
            under = np.flatnonzero(own).tolist()
            if {owners.get((slot.row, column), slot) for column in under} == {slot} and slot.row + 2 < len(ruled):
                wanted.update(under)
        first, last = slot.column, slot.column + slot.columns - 1
        unparted = gridded & ~walled[slot.row]

        def is_free(column: int, slot: Slot = slot) -> bool:
            return all((slot.row + down, column) not in owners for down in range(slot.rows))

        while first and is_free(first - 1) and (first - 1 in wanted or unparted[first - 1]):
            first -= 1
        while last + 1 < count and is_free(last + 1) and (last + 1 in wanted or unparted[last]):
            last += 1
        wider = slot._replace(column=first, columns=last - first + 1)
        owners.update(dict.fromkeys(places_of(wider), slot))
        result[wider] = phrases
    return result


def _deepened(grid: Grid, cells: Cells, ruled: np.ndarray, heights: np.ndarray) -> Cells:
    """The only cell between two rules has all the rows between them, if it is centred there or other rules show it."""
    owners, result = owners_of(cells), {}
    for slot, phrases in cells.items():
        rules = np.flatnonzero(ruled[:, slot.column])
        first = int(rules[rules <= slot.row].max(initial=0))
        end = int(rules[rules >= slot.row + slot.rows].min(initial=len(heights)))
        deeper = slot._replace(row=first, rows=end - first)
        middle = centres(around(grid.phrases.boxes[phrases]))[1]
        centred = abs(middle - (heights[first] + heights[end - 1]) / 2) < 1.5 * grid.size
        shown = centred or ruled[first + 1 : end].any()
        if len(rules) > 1 and shown and all(owners.get(place, slot) == slot for place in places_of(deeper)):
            owners.update(dict.fromkeys(places_of(deeper), slot))
            result[deeper] = phrases
        else:
            result[slot] = phrases
    return result
