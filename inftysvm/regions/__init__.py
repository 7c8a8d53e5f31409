"""In: a page's glyphs, its other ink and the engine's lines. Out: its parts in reading order, and their regions."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from inftysvm.regions.abstracts import find_abstract
from inftysvm.regions.authors import find_authors
from inftysvm.regions.boxes import around, centred_in, centres, extents, grown, without
from inftysvm.regions.columns import Layout, find_columns
from inftysvm.regions.exercises import find_exercises
from inftysvm.regions.figures import find_emblems, find_figures, pictures_of
from inftysvm.regions.line_numbers import find_line_numbers
from inftysvm.regions.margins import find_margins
from inftysvm.regions.parts import Part, Region
from inftysvm.regions.plots import bars_in, find_plots
from inftysvm.regions.sheet import WORD_GAP, Phrases, Sheet
from inftysvm.regions.strays import dashed_rules, find_strays, is_scanners
from inftysvm.regions.tables.ruled import ruled_tables
from inftysvm.regions.tables.ruling import rule_glyphs
from inftysvm.regions.tables.unruled import unruled_tables
from inftysvm.segment.units import Units

__all__ = ["Division", "Part", "Region", "Sheet", "divide"]


class Division(NamedTuple):
    units: Units
    """Without the stacks and marks that were rules of tables."""
    parts: Sequence[Part]
    rules: np.ndarray
    """The level ones."""

    @property
    def regions(self) -> list[Region]:
        return [region for part in self.parts for region in part.regions]

    @property
    def strays(self) -> list[int]:
        """The glyphs that are in no region, with all that hangs from them."""
        units = self.units
        members = np.concatenate([np.zeros(0, int), *(region.members for region in self.regions)])
        strays = without(np.flatnonzero(units.free), members).tolist()
        for stray in strays:
            strays += [*units.marks.get(stray, ()), *(int(own) for part in units.stacks.get(stray, ()) for own in part)]
        return sorted(set(strays))


def divide(sheet: Sheet) -> Division:
    dashes = dashed_rules(sheet)
    plots = find_plots(sheet)
    sheet = sheet.without_stacks_on(dashes + _rules_over_prose(sheet) + bars_in(sheet, plots))
    sheet, abstract = find_abstract(sheet)
    sheet, wholes = ruled_tables(sheet, np.vstack([pictures_of(sheet), plots, *(part.box for part in abstract)]))
    wholes += abstract
    free = _left_over(sheet, without(np.flatnonzero(sheet.units.free & ~is_scanners(sheet)), dashes), wholes)
    figures = find_figures(sheet, free, wholes, plots)
    figures += find_emblems(sheet, _left_over(sheet, free, figures))
    free = without(_left_over(sheet, free, figures), find_strays(sheet))
    words = sheet.phrases(free[~_is_scrap(sheet, free)], WORD_GAP)
    numbers = find_line_numbers(sheet, words)
    free = _left_over(sheet, free, numbers)
    notes, unread = find_margins(sheet, words.among(free), free)
    free = without(_left_over(sheet, free, notes), unread)
    words, scraps = words.among(free), free[_is_scrap(sheet, free)]
    if authors := find_authors(sheet, words, scraps):
        words, scraps = words.among(free := _left_over(sheet, free, authors)), _left_over(sheet, scraps, authors)
    parts: list[Part] = []
    for number, (members, own) in enumerate(_columns(sheet, words, scraps, wholes + figures + authors)):
        exercises = find_exercises(sheet, members, words.among(members))
        members, bound = _left_over(sheet, members, exercises), ~sheet.units.free
        sheet, tables = unruled_tables(sheet, members)
        members = _left_over(sheet, np.sort(np.append(members, np.flatnonzero(sheet.units.free & bound))), tables)
        parts += [part._replace(column=number) for part in _stacked(sheet, members, own + exercises + tables)]
    return Division(sheet.units, parts + notes + numbers, sheet.rules.across)


def _rules_over_prose(sheet: Sheet) -> list[int]:
    """The rule over a footnote may lie as close to its words as an overline would."""
    units, size, rules = sheet.units, sheet.x_height, []
    is_long = (extents(units.ink)[0] > 14 * size) & ~units.shapes.having("brace")[units.classes]
    for mark in np.flatnonzero((units.hosts >= 0) & is_long).tolist():
        under = centred_in(units.ink, units.ink[mark] + [0, size / 2, 0, 2.5 * size])
        rules += [mark] * bool(under.sum() > 5 and sheet.is_letter[under].mean() > 0.75)
    return rules


def _left_over(sheet: Sheet, members: np.ndarray, parts: Sequence[Part]) -> np.ndarray:
    for part in parts:
        ruled = [rule_glyphs(sheet, part.box)] if part.kind in ("table", "code", "abstract") else []
        members = without(members, np.concatenate([members[:0], *ruled, *(own.members for own in part.regions)]))
    return members


def _is_scrap(sheet: Sheet, members: np.ndarray) -> np.ndarray:
    """Thin ink that may be a column rule or a piece of one, and must not tie two columns together."""
    width, height = extents(sheet.units.boxes[members]) / sheet.x_height
    unread = sheet.engine_line_of[members] < 0 if len(sheet.engine_lines) else sheet.units.junk[members] > 0.5
    return (width < 0.3 + np.where(height > 8, 0.06, 0.02) * height) & (unread | (height > 2.45))


def _columns(
    sheet: Sheet, phrases: Phrases, scraps: np.ndarray, wholes: list[Part]
) -> Iterator[tuple[np.ndarray, list[Part]]]:
    """The glyphs of each column, and its tables and figures."""
    units, size = sheet.units, sheet.x_height
    rules = sheet.rules.across[extents(sheet.rules.across)[0] > 30 * size]
    walls = sheet.rules.down[extents(sheet.rules.down)[1] > 30 * size]
    for whole in wholes:
        rules, walls = (own[~centred_in(own, grown(whole.box, size, size))] for own in (rules, walls))
    members = [*phrases.members, *scraps[:, None]]
    counts = len(phrases.members), len(scraps), len(wholes), len(rules)
    running, faint = np.repeat([False, False, True, False], counts), np.repeat([False, True, False, False], counts)
    running[: counts[0]] = phrases.is_prose
    ranks = np.full(sum(counts), -1)
    ranks[: counts[0]] = [sheet.engine_line_of[own[len(own) // 2]] for own in phrases.members]
    boxes = np.vstack([phrases.boxes, units.boxes[scraps], *(whole.box for whole in wholes), rules])
    layout = Layout(boxes, running, faint, ranks, sheet.engine_lines, walls, size)
    for column in find_columns(layout, np.arange(len(boxes))):
        own = [wholes[index - len(members)] for index in column if 0 <= index - len(members) < len(wholes)]
        text = [] if faint[column].all() else [members[index] for index in column if index < len(members)]
        yield np.sort(np.concatenate([scraps[:0], *text])), own


def _stacked(sheet: Sheet, members: np.ndarray, wholes: list[Part]) -> Iterator[Part]:
    """A column's tables and figures, and the text over, between and under them."""
    wholes = sorted(wholes, key=lambda part: (part.box[1], part.box[0]))
    places = np.zeros(len(members), int)
    if wholes and len(members):
        phrases = sheet.phrases(members, 4)
        tops = [whole.box[1] for whole in wholes]
        for own, place in zip(phrases.members, np.searchsorted(tops, centres(phrases.boxes)[:, 1]), strict=True):
            places[np.searchsorted(members, own)] = place
    for place in range(len(wholes) + 1):
        if len(own := members[places == place]):
            yield Part("text", around(sheet.units.boxes[own]), [Region(own, sheet.size_of(own))])
        yield from wholes[place : place + 1]
