"""Groups a page's lines into blocks, and tells what each is. Two fitted judges decide."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median
from typing import Literal, NamedTuple

import numpy as np

from inftysvm.document import FURNITURE, Block, BlockKind, Box, Cell, Page
from inftysvm.flow import cues
from inftysvm.flow.features import KINDS, Norms, Run, kind_features, start_features
from inftysvm.flow.lines import Measured, Plan, Stretch, level_boxes, measure_lines
from inftysvm.judges import judge

RUNNING_TEXT = frozenset({"paragraph", "item", "theorem", "proof"})
_LONGEST_HEAD = 140
"""In characters, unless it is a publisher's imprint."""
_MARGIN = 0.2
"""The share of a page's height, at either end, in which its furniture may be."""
_CAUTION = 0.7
"""In log-odds: to lose a line of the text is worse than to keep a running head."""


class Area(NamedTuple):
    """A part of the page, with its lines as indices."""

    kind: Literal["text", "table", "figure", "code", "margin", "stamp"]
    box: Box
    lines: list[int]
    cells: tuple[Cell, ...] = ()
    column: int = -1


def blocks_of(page: Page) -> tuple[Block, ...]:
    """Its own, or for a page that was stored or made without any, those that its lines suggest."""
    if page.blocks:
        return page.blocks
    boxes = [line.box for line in page.lines]
    starts = [index for index, box in enumerate(boxes) if not index or box.bottom < boxes[index - 1].top]
    areas = [
        Area("text", Box.around(boxes[start:end]), list(range(start, end)), column=start)
        for start, end in pairwise([*starts, len(boxes)])
    ]
    return find_blocks(page, areas, np.zeros((0, 4)), [-1] * len(boxes))


def find_blocks(page: Page, areas: Sequence[Area], rules: np.ndarray, paragraphs: Sequence[int]) -> tuple[Block, ...]:
    """`paragraphs` has the engine's number for each line's paragraph, or -1."""
    lines = [line._replace(paragraph=own) for line, own in zip(measure_lines(page), paragraphs, strict=True)]
    texts = [area for area in areas if area.kind == "text" and area.lines]
    floats = level_boxes([area.box for area in areas if area.kind in ("table", "figure", "code")], page)
    stretches = [Stretch([lines[index] for index in area.lines], area.column) for area in texts]
    judged = iter(_text_blocks(page, texts, Plan(page.width, page.height, stretches, floats, rules)) if texts else ())
    blocks: list[Block] = []
    for area in areas:
        if area.kind == "text":
            blocks += next(judged) if area.lines else ()
        elif area.kind == "code":
            blocks += _listing(page, area, lines)
        elif area.kind == "figure" or area.lines:
            blocks.append(Block(kind=area.kind, box=area.box, lines=tuple(area.lines), cells=area.cells))
    return tuple(_with_logos(blocks, page))


def _block(page: Page, kind: BlockKind, lines: Sequence[int]) -> Block:
    return Block(kind=kind, box=Box.around(page.lines[index].box for index in lines), lines=tuple(lines))


def _listing(page: Page, area: Area, lines: Sequence[Measured]) -> Iterator[Block]:
    """A title, and a block for each line of code."""
    if area.lines:
        yield _block(page, "caption", area.lines[:1])
    levels = _indents([lines[index] for index in area.lines[1:]])
    for index, level in zip(area.lines[1:], levels, strict=True):
        yield replace(_block(page, "code", [index]), level=level)


def _indents(code: Sequence[Measured]) -> list[int]:
    lefts = [line.second_left if cues.STEP.match(line.text) else line.left for line in code]
    size = median([line.size for line in code if line.size] or [1])
    stops = [b for a, b in pairwise(sorted(lefts)) if b - a > size]
    return [1 + sum(left >= stop for stop in stops) for left in lefts]


def _runs_of(stretch: Stretch, starts: Sequence[bool]) -> list[Run]:
    """`starts` is for each line but the first. Formulas settle it where they can."""
    edges = [
        at
        for at, ((before, line), start) in enumerate(zip(pairwise(stretch.lines), starts, strict=True), 1)
        if not line.tied and (start or line.display != before.display)
    ]
    return [Run(stretch, start, end) for start, end in pairwise([0, *edges, len(stretch.lines)])]


def _text_blocks(page: Page, areas: Sequence[Area], plan: Plan) -> Iterator[list[Block]]:
    norms = Norms(plan)
    by_area = [
        _runs_of(own, (judge("block-starts")(start_features(norms, own)) > 0).tolist() if len(own.lines) > 1 else [])
        for own in plan.stretches
    ]
    runs = [run for own in by_area for run in own]
    kinds = _kinds(norms, runs, judge("block-kinds")(kind_features(norms, runs)))
    judged = iter(zip(kinds, _levels(norms, runs, kinds), strict=True))
    for area, own in zip(areas, by_area, strict=True):
        blocks: list[Block] = []
        for run, (kind, level) in zip(own, judged, strict=False):
            block = replace(_block(page, kind, area.lines[run.start : run.end]), level=level)
            if kind in RUNNING_TEXT:
                first = not any(other.kind in RUNNING_TEXT for other in blocks[-1:])
                block = replace(block, resumes=first and _resumes(norms, run), runs_on=_runs_on(norms, run))
            blocks.append(block)
        yield blocks


def _kinds(norms: Norms, runs: Sequence[Run], scores: np.ndarray) -> list[BlockKind]:
    """The judge chooses among the kinds that a block's words and place allow."""
    largest = max(norms.size_of(run.lines[0]) for run in runs)
    for run, own in zip(runs, scores, strict=True):
        first = run.lines[0]
        text, shown, high = first.text, first.display >= 0, first.top < norms.plan.height / 2
        allowed: dict[str, object] = {"theorem": cues.STATEMENT.match(text), "proof": cues.PROOF.match(text)}
        allowed |= {"item": cues.label_of(text), "code": cues.STEP.match(text)}
        allowed |= {"formula": shown, "paragraph": not shown, "head": high and len(run.lines) < 5, "foot": not high}
        allowed |= dict.fromkeys(("title", "heading"), len(runs) + len(norms.plan.floats) > 1)
        allowed["caption"] = cues.CAPTION.match(text) or norms.size_of(first) < 0.93 * norms.size
        if (first.raised and len(text) > 12) or (shown and not cues.PAGE_NUMBER.fullmatch(text) and "=" in text):
            allowed |= {"foot": False, "page_number": False}
        whole = " ".join(line.text for line in run.lines)
        if len(whole) > _LONGEST_HEAD and not cues.IMPRINT.search(whole):
            allowed["head"] = False
        own[[not allowed.get(kind, True) for kind in KINDS]] = -np.inf
        if not high or norms.size_of(first) < 0.85 * largest:
            own[KINDS.index("heading")] = np.logaddexp(own[KINDS.index("heading")], own[KINDS.index("title")])
            own[KINDS.index("title")] = -np.inf
    furniture = np.array([kind in FURNITURE for kind in KINDS])
    odds = np.logaddexp.reduce(scores[:, furniture], axis=1) - np.logaddexp.reduce(scores[:, ~furniture], axis=1)
    left_out = _outermost(norms, runs, odds > _CAUTION)
    kinds = [KINDS[best] for best in np.where(furniture == left_out[:, None], scores, -np.inf).argmax(axis=1).tolist()]
    stamped = [len(run.lines) < 4 and any(cues.STAMP.search(line.text) for line in run.lines) for run in runs]
    return ["stamp" if stamp and kind in FURNITURE else kind for kind, stamp in zip(kinds, stamped, strict=True)]


def _outermost(norms: Norms, runs: Sequence[Run], wanted: np.ndarray) -> np.ndarray:
    """Of the blocks that look like furniture, those near an edge with no text beyond them. A page keeps some text."""
    tops, bottoms = np.array([(run.lines[0].top, run.lines[-1].bottom) for run in runs]).T
    body = np.vstack([np.column_stack([tops, bottoms])[~wanted], norms.plan.floats[:, 1::2]])
    if not len(body):
        return np.zeros(len(runs), bool)
    reach = max(_MARGIN * norms.plan.height, 14 * norms.size)
    at_head = (tops < body[:, 1].min()) & (tops < body[:, 0].min() + 8 * norms.size) & (bottoms < reach)
    at_foot = (bottoms > body[:, 0].max()) & (bottoms > body[:, 1].max() - 8 * norms.size)
    # A piece of a formula may lie level with the rest of it.
    for at in np.flatnonzero(wanted).tolist():
        level = ~wanted & (tops < bottoms[at]) & (bottoms > tops[at])
        at_foot[at] &= not any(runs[other].stretch is runs[at].stretch for other in np.flatnonzero(level).tolist())
    return wanted & (at_head | (at_foot & (tops > norms.plan.height - reach)))


def _resumes(norms: Norms, run: Run) -> bool:
    first, left = run.lines[0], run.lines[1].left if len(run.lines) > 1 else norms.margins[run.stretch.column][0]
    return first.text[0].islower() or (abs(first.left - left) < norms.size and not cues.BULLET.match(first.text))


def _runs_on(norms: Norms, run: Run) -> bool:
    last = run.lines[-1]
    room = (norms.margins[run.stretch.column][1] - last.right) / norms.size
    if cues.ends_sentence(last.text):
        return room < 1 and norms.indents > 0.5 and len(run.lines) > 1
    return room < (3 if norms.justified > 0.6 else 16) or last.text[-1] in ",-"


def _levels(norms: Norms, runs: Sequence[Run], kinds: Sequence[BlockKind]) -> list[int]:
    """A heading's by its number or else its type, an item's by where its label stands, and code's by its indent."""
    headings = [run.lines[0] for run, kind in zip(runs, kinds, strict=True) if kind == "heading"]
    code = iter(_indents([run.lines[0] for run, kind in zip(runs, kinds, strict=True) if kind == "code"]))
    levels: list[int] = []
    stops: list[float] = []
    for run, kind in zip(runs, kinds, strict=True):
        first = run.lines[0]
        if kind == "item":
            # Labels are set flush right as often as flush left.
            indent = first.first_right - norms.margins[run.stretch.column][0]
            stops = [stop for stop in stops if stop < indent - 1.8 * norms.size] + [indent]
        elif kind in ("title", "heading") or (kind == "paragraph" and not _resumes(norms, run)) or len(stops) < 2:
            stops = []
        if kind == "heading":
            levels.append(_heading_level(norms, first, headings))
        else:
            levels.append(len(stops) if kind == "item" else next(code) if kind == "code" else 0)
    return levels


def _numbered_level(heading: Measured) -> int:
    if not (number := cues.SECTION.match(heading.text)):
        return 1 if cues.USUAL_HEADING.match(heading.text) else 0
    return number["digits"].count(".") + 1 if number["digits"] else 2 if number["letter"] else 1


def _heading_level(norms: Norms, heading: Measured, others: Sequence[Measured]) -> int:
    def weight(line: Measured) -> float:
        return norms.size_of(line) / norms.size + 0.15 * line.text.isupper() + 0.08 * (line.bold - line.italic)

    alike = [_numbered_level(other) for other in (heading, *others) if abs(weight(other) - weight(heading)) < 0.07]
    heavier = {round(weight(other) * 6) for other in others if weight(other) > weight(heading) + 0.1}
    return next(filter(None, alike), min(4, max(1 + len(heavier), 1 if weight(heading) > 1.2 else 2)))


def _with_logos(blocks: list[Block], page: Page) -> Iterator[Block]:
    """A small figure that is level with a running head or foot is part of it."""
    furniture = [block for block in blocks if block.kind in ("head", "foot")]
    for block in blocks:
        box = block.box
        small = block.kind == "figure" and box.height < 0.1 * page.height
        level = [own.kind for own in furniture if small and own.box.top < box.bottom and box.top < own.box.bottom]
        yield replace(block, kind=level[0]) if level else block
