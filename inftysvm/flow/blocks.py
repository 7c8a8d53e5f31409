"""Groups a page's lines into blocks, and tells what each is. Three fitted judges decide."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from inftysvm.document import Block, BlockKind, Box, Cell, Page
from inftysvm.flow import cues
from inftysvm.flow.captioned import with_whole_figures
from inftysvm.flow.features import KINDS, kind_features
from inftysvm.flow.furniture import furniture_kinds, with_furniture_of_floats
from inftysvm.flow.levels import code_levels, levels_of, resumes, runs_on
from inftysvm.flow.lines import Measured, Plan, Stretch, level_boxes, measure_lines
from inftysvm.flow.listings import with_listings
from inftysvm.flow.norms import Norms, Run
from inftysvm.flow.starts import start_features
from inftysvm.judges import judge
from inftysvm.symbols.names import END_MARKS

RUNNING_TEXT = frozenset({"paragraph", "item", "theorem", "proof"})


class Area(NamedTuple):
    """A part of the page, with its lines as indices. Each of the items that stand side by side has their common box."""

    kind: Literal["text", "table", "figure", "code", "item", "lines", "margin", "stamp"]
    """Among `lines`, as those of an address, each is a paragraph."""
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


def find_blocks(
    page: Page, areas: Sequence[Area], rules: np.ndarray, paragraphs: Sequence[int], typed: Container[int] = ()
) -> tuple[Block, ...]:
    """`paragraphs` has the engine's number for each line's paragraph, or -1. A PDF sets `typed` lines in monospace."""
    lines = [line._replace(paragraph=paragraphs[at], typed=at in typed) for at, line in enumerate(measure_lines(page))]
    texts = [area for area in areas if area.kind == "text" and area.lines]
    floats = level_boxes([area.box for area in areas if area.kind in ("table", "figure", "code", "item")], page)
    stretches = [Stretch([lines[index] for index in area.lines], area.column) for area in texts]
    judged = iter(_text_blocks(page, texts, Plan(page.width, page.height, stretches, floats, rules)) if texts else ())
    blocks: list[Block] = []
    outer: Block | None = None
    for area in areas:
        if area.kind == "item":
            # They are the parts of the item before them if they start past its label.
            is_inner = outer and area.box.left > page.lines[outer.lines[0]].words[0].box.right
            blocks.append(replace(_block(page, "item", area.lines), level=outer.level + bool(is_inner) if outer else 1))
        elif area.kind == "text":
            blocks += next(judged) if area.lines else ()
            outer = next((block for block in blocks[-1:] if block.kind == "item"), None)
        elif area.kind == "lines":
            blocks += [_block(page, "paragraph", [index]) for index in area.lines]
        elif area.kind == "code":
            blocks += _listing(page, area, lines)
        elif area.kind == "figure" or area.lines:
            blocks.append(Block(kind=area.kind, box=area.box, lines=tuple(area.lines), cells=area.cells))
    return tuple(with_furniture_of_floats(with_whole_figures(blocks, page), page))


def _block(page: Page, kind: BlockKind, lines: Sequence[int]) -> Block:
    return Block(kind=kind, box=Box.around(page.lines[index].box for index in lines), lines=tuple(lines))


def _listing(page: Page, area: Area, lines: Sequence[Measured]) -> Iterator[Block]:
    """A title, and a block for each line of code."""
    if area.lines:
        yield _block(page, "caption", area.lines[:1])
    levels = code_levels([lines[index] for index in area.lines[1:]])
    for index, level in zip(area.lines[1:], levels, strict=True):
        yield replace(_block(page, "code", [index]), level=level)


def _runs_of(norms: Norms, stretch: Stretch) -> list[Run]:
    """A judge says which lines start a block, unless what they hold settles it."""
    edges, margin = [], norms.margins[stretch.column][1]
    starts = (judge("block-starts")(start_features(norms, stretch)) > 0).tolist() if len(stretch.lines) > 1 else []
    for at, ((before, line), start) in enumerate(zip(pairwise(stretch.lines), starts, strict=True), 1):
        parted = (start and not _goes_on(norms, before, line, margin)) or _must_part(before, line)
        edges += [at] * (parted and not line.tied)
    return [Run(stretch, start, end) for start, end in pairwise([0, *edges, len(stretch.lines)])]


def _must_part(before: Measured, line: Measured) -> bool:
    is_other = line.display != before.display or line.code != before.code
    is_smaller = min(len(before.text), len(line.text)) > 20 and before.size > 1.35 * line.size > 0 and line.math < 0.5
    is_address = line.raised and not line.opens_with_math and cues.ADDRESS.match(line.text)
    is_marked = bool(is_address) or line.text[0] in cues.PLAIN_BULLETS
    return is_other or is_smaller or is_marked or before.entry or _ends_proof(before)


def _goes_on(norms: Norms, before: Measured, line: Measured, margin: float) -> bool:
    """Whether a program goes on, or a word or a sentence runs over from a full line, though a formula starts the next
    or pushes it down.
    """
    size, has_math = norms.size, before.math + line.math > 0
    is_broken = before.text.endswith("-") and before.text[-2:-1].isalpha() and line.text[0].islower()
    is_full = before.right > margin - size and abs(before.left - line.left) < 5 * size
    is_tall = max(own.bottom - own.top for own in (before, line)) > 3.5 * size
    is_next = is_tall or line.baseline - before.baseline < 1.25 * norms.pitch * size
    starts_small = line.text[0].islower() or line.opens_with_math or line.math > 0.3
    is_labelled = cues.label_of(line.text) and not (line.opens_with_math and line.text[0].isalpha())
    goes_on = before.text[-1].islower() and starts_small and not is_labelled
    is_justified = len(line.text) > 40 and max(abs(before.left - line.left), abs(before.right - line.right)) < size / 3
    if is_justified and line.text[0].islower() and not (is_labelled or cues.ends_sentence(before.text)):
        is_full = is_broken = True
    is_running = (is_broken or (has_math and goes_on)) and is_full and line.display < 0
    return is_next and (is_running or (before.code and line.code))


def _ends_proof(line: Measured) -> bool:
    """A box that is an operator would not follow a full stop."""
    return line.text[-1] in END_MARKS and cues.ends_sentence(line.text[:-1].rstrip())


def _text_blocks(page: Page, areas: Sequence[Area], plan: Plan) -> Iterator[list[Block]]:
    norms = Norms(plan := with_listings(plan))
    by_area = [_runs_of(norms, own) for own in plan.stretches]
    runs = [run for own in by_area for run in own]
    kinds = _kinds(norms, runs, kind_features(norms, runs))
    judged = iter(zip(kinds, levels_of(norms, runs, kinds), strict=True))
    code = [run for run, kind in zip(runs, kinds, strict=True) if kind == "code" and run.lines[0].code]
    indents = iter(code_levels([line for run in code for line in run.lines]))
    for area, own in zip(areas, by_area, strict=True):
        blocks: list[Block] = []
        for run, (kind, level) in zip(own, judged, strict=False):
            if kind == "code" and run.lines[0].code:
                indices = area.lines[run.start : run.end]
                blocks += [replace(_block(page, kind, [index]), level=next(indents)) for index in indices]
                continue
            block = replace(_block(page, kind, area.lines[run.start : run.end]), level=level)
            if kind in RUNNING_TEXT:
                first = not any(other.kind in RUNNING_TEXT for other in blocks[-1:])
                block = replace(block, resumes=first and resumes(norms, run), runs_on=runs_on(norms, run))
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
    best = scores.argmax(axis=1).tolist()
    kinds = [own or KINDS[kind] for own, kind in zip(furniture_kinds(norms, runs, features), best, strict=True)]
    return _with_bylines(norms, runs, kinds)


def _with_bylines(norms: Norms, runs: Sequence[Run], kinds: list[BlockKind]) -> list[BlockKind]:
    """The names that are centred under a title, or stand between it and the abstract, look much like headings."""
    start = kinds.index("title") if "title" in kinds else len(runs)
    end = next((at for at in range(start, len(runs)) if cues.ABSTRACT.match(runs[at].lines[0].text)), start)
    for at in range(start, end):
        kinds[at] = "paragraph" if kinds[at] == "heading" and cues.is_byline(runs[at].lines[0].text) else kinds[at]
    for at in range(1, len(runs)):
        title, own = runs[at - 1].lines[-1], runs[at].lines[0]
        is_centred = abs(own.left + own.right - title.left - title.right) / 3 < norms.size < abs(own.left - title.left)
        if kinds[at - 1 : at + 1] == ["title", "heading"] and is_centred and own.bold < 0.5:
            kinds[at] = "paragraph" if cues.is_byline(runs[at].text) else "heading"
    return kinds


def _is_centred(norms: Norms, run: Run) -> bool:
    """One line, clear of both margins."""
    (left, right), line = norms.margins[run.stretch.column], run.lines[0]
    before, after = (line.left - left) / norms.size, (right - line.right) / norms.size
    return len(run.lines) == 1 and before > 10 and abs(before - after) < 1


def _certain_kind(run: Run) -> BlockKind | None:
    """A telling word that is set off by its type or a colon leaves no doubt."""
    first = run.lines[0]
    if first.code or first.display >= 0:
        return "code" if first.code else None
    if run.lines[-1].entry:
        return "paragraph"
    if first.text[0] == "•" and cues.WORD.match(first.text[1:].lstrip()):
        return "item"
    if (caption := cues.CAPTION.match(first.text)) and caption["stop"] and (first.marked or ":" in caption["stop"]):
        return "caption"
    section = cues.SECTION.match(first.text)
    is_subsection = section and (section["letter"] or "." in (section["digits"] or ""))
    if is_subsection and len(run.lines) == 1 and first.italic > 0.9 > 3 * first.math and first.text[-1].isalpha():
        return "heading"
    if first.marked and (proof := cues.PROOF.match(first.text)) and proof[0][-1] in ".:" and proof[0] != run.text:
        return "proof"
    statement = cues.STATEMENT.match(first.text)
    return "theorem" if statement and first.marked and statement[0][-1] in ".:" and statement[0] != run.text else None


def _allowed(norms: Norms, run: Run, *, alone: bool) -> dict[BlockKind, object]:
    """What a kind needs at the least. These keep the judge from harm on pages unlike any that it has met."""
    first, text, shown = run.lines[0], run.text, run.lines[0].display >= 0
    if certain := _certain_kind(run):
        if certain == "theorem" and len(run.lines) == 1 and norms.size_of(first) > 1.15 * norms.size:
            certain = "heading"  # As "Problem 2: vectors" is.
        return {kind: kind == certain for kind in KINDS}
    worded = not (shown or alone) and first.math < 0.5 and cues.has_word(text) and not cues.is_caption(text)
    small = norms.size_of(first) < 0.95 * norms.size and not shown and first.math < 0.5
    is_plain = not (first.marked or first.bold or text.isupper()) and norms.size_of(first) < 1.1 * norms.size
    is_sentence = is_plain and text[-1] in ".," and not cues.SECTION.match(text)
    is_lettered = text[0] == "(" and text[1:2].isalpha() and not first.raised  # As the parts of a figure are.
    return {
        "paragraph": not shown,
        "formula": shown,
        "title": worded and sum(line.bottom < first.top and len(line.text) > 60 for line in norms.lines) < 4,
        "heading": worded and not is_sentence and not _only_looks_like_heading(run),
        "item": cues.label_of(text) and not (cues.EQUATION_NUMBER.match(text) if shown else _is_centred(norms, run)),
        "theorem": cues.STATEMENT.match(text),
        "proof": cues.PROOF.match(first.text),
        "code": cues.STEP.match(text),
        "footnote": ((small and not cues.REFERENCE.match(first.text)) or first.raised)
        and not is_lettered
        and not _is_over_the_text(norms, run),
        "caption": small or cues.CAPTION.match(text),
    }


def _only_looks_like_heading(run: Run) -> bool:
    """An author's address, a list of keywords, a sentence that goes on in a display, or an item with a bold label."""
    first, text = run.lines[0], run.text
    is_address = first.raised and text[0].isdigit() and not first.opens_with_math
    is_item = first.bold > 0 and first.marked and text[-1] == "."
    is_front_matter = is_address or bool(cues.KEYWORDS.match(text))
    return is_front_matter or (first.bold < 0.5 and (is_item or bool(cues.OPEN_END.search(text))))


def _is_over_the_text(norms: Norms, run: Run) -> bool:
    """As the authors' addresses and a table's notes are, whose marks and type are those of footnotes."""
    last = run.lines[-1]
    lines, most = (norms.lines, 8) if last.bottom < 0.45 * norms.plan.height else (norms.columns[run.stretch.column], 1)
    under = [line for line in lines if line.top > last.bottom and norms.size_of(line) > 0.95 * norms.size]
    return sum(len(line.text) > 30 for line in under) > most
