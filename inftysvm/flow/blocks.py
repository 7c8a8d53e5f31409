"""Groups a page's lines into blocks, and tells what each is. Three fitted judges decide."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median
from typing import Literal, NamedTuple

import numpy as np

from inftysvm.document import Block, BlockKind, Box, Cell, Page
from inftysvm.flow import cues
from inftysvm.flow.features import KINDS, Norms, Run, kind_features, near_edge, start_features
from inftysvm.flow.lines import Measured, Plan, Stretch, level_boxes, measure_lines
from inftysvm.judges import judge

RUNNING_TEXT = frozenset({"paragraph", "item", "theorem", "proof"})
_LONGEST_HEAD = 140
"""In characters, unless it is a publisher's imprint."""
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
    return tuple(_with_logos([_as_imprint(block, blocks, page) for block in blocks], page))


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
    kinds = _kinds(norms, runs, kind_features(norms, runs))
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


def _kinds(norms: Norms, runs: Sequence[Run], features: np.ndarray) -> list[BlockKind]:
    """The judges choose among the kinds that a block's words and place allow."""
    scores, largest = judge("block-kinds")(features), max(norms.size_of(run.lines[0]) for run in runs)
    heading, title = KINDS.index("heading"), KINDS.index("title")
    for run, own in zip(runs, scores, strict=True):
        first = run.lines[0]
        if first.top > norms.plan.height / 2 or norms.size_of(first) < 0.85 * largest:
            own[heading], own[title] = np.logaddexp(own[heading], own[title]), -np.inf
        allowed = _allowed(norms, run, alone=len(runs) + len(norms.plan.floats) == 1)
        own[[not allowed.get(kind, True) for kind in KINDS]] = -np.inf
    wanted = near_edge(norms, runs) & (judge("furniture")(features) > _CAUTION)
    left_out = _outermost(norms, runs, wanted & [_may_be_furniture(norms, run) for run in runs])
    return [
        _furniture_kind(norms, run) if out else KINDS[best]
        for run, out, best in zip(runs, left_out.tolist(), scores.argmax(axis=1).tolist(), strict=True)
    ]


def _allowed(norms: Norms, run: Run, *, alone: bool) -> dict[BlockKind, object]:
    """What a kind needs at the least. These keep the judge from harm on pages unlike any that it has met."""
    first, text, shown = run.lines[0], run.text, run.lines[0].display >= 0
    worded = not (shown or alone) and first.math < 0.5 and cues.WORD.search(text)
    small = norms.size_of(first) < 0.95 * norms.size and not shown and first.math < 0.5
    return {
        "paragraph": not shown,
        "formula": shown,
        "title": worded,
        "heading": worded,
        "item": cues.label_of(text),
        "theorem": cues.STATEMENT.match(text),
        "proof": cues.PROOF.match(first.text),
        "code": cues.STEP.match(text),
        "footnote": (small or first.raised) and not _is_over_the_text(norms, run),
        "caption": small or cues.CAPTION.match(text),
    }


def _is_over_the_text(norms: Norms, run: Run) -> bool:
    """As the authors' addresses are, whose marks and type are those of footnotes."""
    last = run.lines[-1]
    if last.bottom > 0.45 * norms.plan.height:
        return False
    return sum(line.top > last.bottom and norms.size_of(line) > 0.95 * norms.size for line in norms.lines) > 8


def _may_be_furniture(norms: Norms, run: Run) -> bool:
    first, text = run.lines[0], run.text
    if (first.raised and len(text) > 12 and cues.NOTE_MARK.match(text)) or (first.display >= 0 and "=" in text):
        return False
    if first.top > norms.plan.height / 2 or cues.IMPRINT.search(text):
        return True
    high = first.top < max(0.1 * norms.plan.height, 10 * norms.size)
    return len(run.lines) < 5 and len(text) < _LONGEST_HEAD and (high or any(map(str.isdigit, text)))


def _furniture_kind(norms: Norms, run: Run) -> BlockKind:
    if any(cues.STAMP.search(line.text) for line in run.lines):
        return "stamp"
    if cues.PAGE_NUMBER.fullmatch(run.text):
        return "page_number"
    return "head" if run.lines[0].top < norms.plan.height / 2 else "foot"


def _outermost(norms: Norms, runs: Sequence[Run], wanted: np.ndarray) -> np.ndarray:
    """Of the blocks that look like furniture, those with no text beyond them. A page keeps some text."""
    tops, bottoms = np.array([(run.lines[0].top, run.lines[-1].bottom) for run in runs]).T
    body = np.vstack([np.column_stack([tops, bottoms])[~wanted], norms.plan.floats[:, 1::2]])
    if not len(body):
        return np.zeros(len(runs), bool)
    at_head = (tops < body[:, 1].min()) & (tops < body[:, 0].min() + 8 * norms.size)
    at_foot = (bottoms > body[:, 0].max()) & (bottoms > body[:, 1].max() - 8 * norms.size)
    # A piece of a formula may lie level with the rest of it.
    for at in np.flatnonzero(wanted).tolist():
        level = ~wanted & (tops < bottoms[at]) & (bottoms > tops[at])
        at_foot[at] &= not any(runs[other].stretch is runs[at].stretch for other in np.flatnonzero(level).tolist())
    return wanted & (at_head | at_foot)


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


def _as_imprint(block: Block, blocks: Sequence[Block], page: Page) -> Block:
    """The addresses at the foot of a letter may stand in rows and columns, far under its text."""
    if block.kind != "table" or block.box.top < 0.87 * page.height or len(blocks) == 1:
        return block
    end = max((own.box.bottom for own in blocks if own.lines and own.box.top < 0.87 * page.height), default=0)
    is_imprint = any(cues.IMPRINT.search(page.lines[index].text) for index in block.lines)
    return replace(block, kind="foot", cells=()) if is_imprint and block.box.top - end > 0.04 * page.height else block


def _with_logos(blocks: list[Block], page: Page) -> Iterator[Block]:
    """A small figure that is level with a running head or foot is part of it."""
    furniture = [block for block in blocks if block.kind in ("head", "foot")]
    for block in blocks:
        box = block.box
        small = block.kind == "figure" and box.height < 0.1 * page.height
        level = [own.kind for own in furniture if small and own.box.top < box.bottom and box.top < own.box.bottom]
        yield replace(block, kind=level[0]) if level else block
