"""Which blocks of a single page are running heads, feet, page numbers and stamps."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from inftysvm.document import Block, BlockKind, Page
from inftysvm.flow import cues
from inftysvm.flow.features import near_edge
from inftysvm.flow.norms import Norms, Run
from inftysvm.judges import judge

_LONGEST_HEAD = 140
"""In characters, unless it is a publisher's imprint."""
_TITLE_PAGE = 700
"""The most characters on one."""
_TITLE_SIZE, _LARGEST_FOOT = 2.0, 1.12
_SLIDE = 70
"""In x-heights, the height of the tallest."""
_FOOT = 0.87
"""A table or a figure that starts under this share of the page's height is part of its foot."""
_CAUTION = 0.7
"""In log-odds: to lose a line of the text is worse than to keep a running head."""


def furniture_kinds(norms: Norms, runs: Sequence[Run], features: np.ndarray) -> list[BlockKind | None]:
    """None for each block of the text."""
    wanted = near_edge(norms, runs) & (judge("furniture")(features) > _CAUTION)
    left_out = _outermost(norms, runs, wanted & [_may_be_furniture(norms, run) for run in runs])
    return [_furniture_kind(norms, run) if out else None for run, out in zip(runs, left_out.tolist(), strict=True)]


def _may_be_furniture(norms: Norms, run: Run) -> bool:
    first, text = run.lines[0], run.text
    if (first.raised and len(text) > 12 and cues.NOTE_MARK.match(text)) or (first.display >= 0 and "=" in text):
        return False
    is_code = first.code and (len(run.lines) > 1 or (first.typed and not cues.PAGE_NUMBER.fullmatch(text)))
    if is_code or cues.CAPTION.match(text) or cues.LEADERS.search(text):
        return False
    if cues.has_imprint(text):
        return True
    is_prose = (cues.is_running_text(text) or _runs_over(norms, run)) and not cues.STAMP.search(text)
    if (is_prose and norms.size_of(first) > 0.95 * norms.size) or _is_section(norms, run):
        return False
    if first.top > norms.plan.height / 2:
        return not _ends_title_page(norms, run)
    if _is_title(norms, run):
        return False
    high = first.top < max(0.1 * norms.plan.height, 10 * norms.size)
    return len(run.lines) < 5 and len(text) < _LONGEST_HEAD and (high or any(map(str.isdigit, text)))


def _ends_title_page(norms: Norms, run: Run) -> bool:
    """The place and the date are in large type there. On a full page, only a logo or a stamp would be."""
    is_large = norms.size_of(run.lines[0]) > _LARGEST_FOOT * norms.size and bool(cues.WORD.search(run.text))
    return is_large and sum(len(line.text) for line in norms.lines) < _TITLE_PAGE and not cues.STAMP.search(run.text)


def _runs_over(norms: Norms, run: Run) -> bool:
    """Whether it is a full line of small words, as when a paragraph starts at the very foot of a page."""
    line, (left, right) = run.lines[-1], norms.margins[run.stretch.column]
    is_full = line.left < left + 5 * norms.size and abs(line.right - right) < norms.size / 2
    words = line.text.split()
    return is_full and line.widest_gap < 2 * norms.size and sum(map(str.islower, words)) > max(7, 0.75 * len(words))


def _is_section(norms: Norms, run: Run) -> bool:
    """Whether it is a numbered heading in large bold type, or one's entry in a table of contents."""
    first = run.lines[0]
    is_large = first.bold > 0.5 and norms.size_of(first) > 1.1 * norms.size and first.widest_gap < 5 * first.size
    is_entry = first.entry and first.text[-1].isdigit() and first.bold > 0.5
    return is_entry or bool(is_large and (section := cues.SECTION.match(first.text)) and section["digits"])


def _is_title(norms: Norms, run: Run) -> bool:
    """Whether it is a slide's, or very large with the text going on right under it. A masthead stands apart."""
    size, last = norms.size_of(run.lines[-1]), run.lines[-1]
    if norms.plan.width > norms.plan.height < _SLIDE * norms.size and size > 1.15 * norms.size:
        return True
    return size > _TITLE_SIZE * norms.size and any(
        last.baseline < line.top < last.bottom + size for line in norms.lines
    )


def _furniture_kind(norms: Norms, run: Run) -> BlockKind:
    if any(cues.STAMP.search(line.text) for line in run.lines):
        return "stamp"
    if cues.PAGE_NUMBER.fullmatch(run.text):
        return "page_number"
    return "head" if run.lines[0].top < norms.plan.height / 2 else "foot"


def _outermost(norms: Norms, runs: Sequence[Run], wanted: np.ndarray) -> np.ndarray:
    """Of the blocks that look like furniture, those with no text beyond them. A page keeps some text."""
    tops, bottoms = np.array([(run.lines[0].top, run.lines[-1].bottom) for run in runs]).T
    floats = norms.plan.floats[norms.plan.floats[:, 1] < _FOOT * norms.plan.height]
    body = np.vstack([np.column_stack([tops, bottoms])[~wanted], floats[:, 1::2]])
    if not len(body):
        return np.zeros(len(runs), bool)
    at_head = (tops < body[:, 1].min()) & (tops < body[:, 0].min() + 8 * norms.size)
    at_foot = (bottoms > body[:, 0].max()) & (bottoms > body[:, 1].max() - 8 * norms.size)
    outermost = wanted & (at_head | at_foot)
    # A piece of a formula, or of a title with its emblem, may lie level with the rest of it.
    for at in np.flatnonzero(outermost).tolist():
        level = ~wanted & (tops < bottoms[at]) & (bottoms > tops[at])
        outermost[at] = not any(runs[other].stretch is runs[at].stretch for other in np.flatnonzero(level).tolist())
    return outermost


def with_furniture_of_floats(blocks: Sequence[Block], page: Page) -> Iterator[Block]:
    """A table or a figure may be part of a running head or foot too."""
    return _with_logos([_as_imprint(block, blocks, page) for block in blocks], page)


def _as_imprint(block: Block, blocks: Sequence[Block], page: Page) -> Block:
    """The addresses at the foot of a letter may stand in rows and columns, far under its text."""
    if block.kind != "table" or block.box.top < _FOOT * page.height or len(blocks) == 1:
        return block
    end = max((own.box.bottom for own in blocks if own.lines and own.box.top < _FOOT * page.height), default=0)
    is_imprint = any(cues.has_imprint(page.lines[index].text) for index in block.lines)
    return replace(block, kind="foot", cells=()) if is_imprint and block.box.top - end > 0.04 * page.height else block


def _with_logos(blocks: list[Block], page: Page) -> Iterator[Block]:
    """A small figure that is level with a running head or foot is part of it."""
    furniture = [block for block in blocks if block.kind in ("head", "foot")]
    for block in blocks:
        box = block.box
        small = block.kind == "figure" and box.height < 0.1 * page.height
        level = [own.kind for own in furniture if small and own.box.top < box.bottom and box.top < own.box.bottom]
        yield replace(block, kind=level[0]) if level else block
