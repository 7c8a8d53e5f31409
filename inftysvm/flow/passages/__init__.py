"""A document as its writers take it: passages that go on over columns, pages and figures, a few at a time."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count, groupby
from typing import NamedTuple

from inftysvm.document import FURNITURE, Block, BlockKind, Box, Formula, Page
from inftysvm.flow import cues
from inftysvm.flow.blocks import RUNNING_TEXT
from inftysvm.flow.lines import plain_text
from inftysvm.flow.passages.hyphens import Vocabulary
from inftysvm.flow.passages.long_tables import Row, joined_rows
from inftysvm.flow.passages.programs import source_of, with_programs
from inftysvm.flow.passages.prose import (
    Note,
    Piece,
    Prose,
    Text,
    around_mark,
    continued,
    merged,
    trimmed,
    with_short_leaders,
)
from inftysvm.flow.passages.repeats import with_repeats
from inftysvm.symbols.names import END_MARKS

_ASIDES = FURNITURE | {"footnote", "margin"}
_FLOATING = _ASIDES | {"figure", "table", "caption"}
_LAST = {"footnote": 1, "foot": 2}
"""Footnotes follow all of their page's columns."""
_MOST_HELD, _MOST_PIECES = 60, 2000
"""These bound the memory for a paragraph that never ends."""
_END_FORMULAS = (r"\square", r"\blacksquare", r"\Box")


class Picture(NamedTuple):
    """Where a figure is. Its page and its number there are counted from 0."""

    page: int
    number: int
    box: Box
    page_size: tuple[int, int]
    rotation: int

    @property
    def share(self) -> float:
        """Of the width of the text, which is about three quarters of the page's."""
        side = 1 if self.rotation % 180 else 0
        return min(1, 1.3 * (self.box.width, self.box.height)[side] / self.page_size[side])


class Statement(NamedTuple):
    """A theorem or the like, or a proof."""

    serial: int
    name: str
    """Empty for a proof."""
    number: str
    title: str
    """What a proof is called, if more or other than "Proof"."""
    italic: bool


class Passage(NamedTuple):
    kind: BlockKind
    pieces: Sequence[Piece] = ()
    """For a displayed formula, just that. For a footnote that the text refers to, just its `Note`."""
    level: int = 0
    label: str = ""
    """What an item, theorem or proof starts with. It is not among the pieces."""
    rows: Sequence[Row] = ()
    """A table's, as in `Block.rows`."""
    source: Sequence[str] = ()
    """The lines of a program in monospace, in place of pieces."""
    picture: Picture | None = None
    within: Statement | None = None
    ends_proof: bool = False
    """Whether an end mark followed it."""
    resumes: bool = False
    runs_on: bool = False


def passages_of(pages: Iterable[Page], *, running_heads: bool = False) -> Iterator[Passage]:
    """Every glyph once, but for the labels in figures, and unless `running_heads` is set, the pages' furniture."""
    vocabulary, notes = Vocabulary(), count(1)

    def unjoined() -> Iterator[Passage]:
        for number, page in enumerate(with_repeats(pages)):
            vocabulary.learn(page.text)
            yield from _page_passages(Prose(page, vocabulary), number, notes, running_heads)

    return _in_statements(_with_third_level(_joined(unjoined(), vocabulary)))


def _page_passages(prose: Prose, number: int, notes: Iterator[int], running_heads: bool) -> Iterator[Passage]:
    page, figures, passages = prose.page, count(), []
    body = [block for block in page.blocks if block.kind not in _ASIDES]
    for own, is_program in with_programs(sorted(page.blocks, key=lambda block: _LAST.get(block.kind, 0)), page):
        block = own[0]
        if is_program:
            passages.append(
                Passage("code", source=source_of(own, page), resumes=block is body[0], runs_on=own[-1] is body[-1])
            )
        elif block.kind == "figure":
            picture = Picture(number, next(figures), block.box, (page.width, page.height), page.rotation)
            passages.append(Passage("figure", picture=picture))
        elif block.kind == "table":
            rows = [[(cell, prose.pieces(cell.lines, plain_numbers=True)) for cell in row] for row in block.rows]
            passages.append(Passage("table", rows=rows, resumes=block is body[0], runs_on=block is body[-1]))
        elif block.lines and (running_heads or block.kind not in FURNITURE):
            passages += _text_passages(prose, block)
    return iter(_with_notes(passages, notes))


def _label(kind: BlockKind, text: str) -> str:
    patterns = {"theorem": cues.STATEMENT, "proof": cues.PROOF, "footnote": cues.NOTE_MARK, "code": cues.LINE_NUMBER}
    match = patterns[kind].match(text) if kind in patterns else None
    return cues.label_of(text) if kind == "item" else match[0] if match else ""


def _text_passages(prose: Prose, block: Block) -> Iterator[Passage]:
    """A block, cut at its displayed formulas."""
    kind, label = block.kind, _label(block.kind, plain_text(prose.page.lines[block.lines[0]]))
    skip = prose.leading(block.lines[0], label) if label else 0
    if not skip:
        kind, label = "paragraph" if kind in (*RUNNING_TEXT, "formula") else kind, ""
    pieces = with_short_leaders(prose.pieces(block.lines, skip=skip))
    first = Passage(kind, (), block.level, label, resumes=block.resumes)
    if kind not in RUNNING_TEXT or (kind == "item" and len(pieces) == 1):
        yield first._replace(pieces=pieces, runs_on=block.runs_on)
        return
    passages = [first] if label else []
    for is_shown, run in groupby(pieces, key=lambda piece: isinstance(piece, Formula) and piece.display):
        own = trimmed(list(run))
        if is_shown:
            passages += [Passage("formula", [formula]) for formula in own]
        elif own and passages in ([], [first]):
            passages = [first._replace(pieces=own)]
        elif own:
            passages.append(Passage("paragraph", own, resumes=True))
    yield from passages[:-1]
    yield from (last._replace(runs_on=block.runs_on and last.kind != "formula") for last in passages[-1:])


def _with_notes(passages: list[Passage], numbers: Iterator[int]) -> list[Passage]:
    """Each footnote is put in the place of its mark in the text, if that is found."""
    for at, footnote in enumerate(passages):
        if footnote.kind != "footnote" or not footnote.label:
            continue
        mark = footnote.label.strip("().")
        places = (
            (holder, found)
            for holder, passage in enumerate(passages[:at])
            if passage.kind in (*RUNNING_TEXT, "title") and (found := around_mark(passage.pieces, mark))
        )
        if place := next(places, None):
            holder, (before, after) = place
            note = Note(next(numbers), mark, [piece for piece in footnote.pieces if not isinstance(piece, Note)])
            passages[holder] = passages[holder]._replace(pieces=[*before, note, *after])
            passages[at] = Passage("footnote", [note])
    return passages


def _joined(passages: Iterable[Passage], vocabulary: Vocabulary) -> Iterator[Passage]:
    """What interrupts a paragraph is held back until that has ended."""
    held: list[Passage] = []
    for passage in passages:
        if passage.kind == "table" and passage.resumes and _went_on(held, passage):
            continue
        if held and passage.kind in _FLOATING and len(held) < _MOST_HELD:
            held.append(passage)
            continue
        is_open = held and passage.resumes and len(held[0].pieces) + len(held[0].source) < _MOST_PIECES
        if is_open and held[0].source and passage.source:
            held[0] = held[0]._replace(source=[*held[0].source, *passage.source], runs_on=passage.runs_on)
        elif is_open and held[0].kind in RUNNING_TEXT and passage.kind == "paragraph":
            pieces = merged(continued(list(held[0].pieces), list(passage.pieces), vocabulary))
            held[0] = held[0]._replace(pieces=pieces, runs_on=passage.runs_on)
        else:
            yield from held
            held = [passage]
        if not held[0].runs_on:
            yield from held
            held = []
    yield from held


def _went_on(held: list[Passage], table: Passage) -> bool:
    """Adds a page's first table to the one that ended the page before, if it is the rest of that."""
    at = max((at for at, passage in enumerate(held) if passage.kind not in _ASIDES), default=-1)
    if (
        at < 0
        or held[at].kind != "table"
        or not held[at].runs_on
        or not (rows := joined_rows(held[at].rows, table.rows))
    ):
        return False
    held[at] = held[at]._replace(rows=rows, runs_on=table.runs_on)
    return True


def _with_third_level(passages: Iterable[Passage]) -> Iterator[Passage]:
    """Physics journals count I., A., and then 1., which a page by itself can't tell from the first level."""
    has_numerals = has_letters = False
    for passage in passages:
        pieces = passage.pieces if passage.kind == "heading" else ()
        if number := cues.SECTION.match(text := "".join(own.text for own in pieces if isinstance(own, Text))):
            has_numerals |= bool(number["roman"])
            has_letters = has_numerals and bool(number["letter"] or (has_letters and number["digits"]))
            passage = passage._replace(level=3) if has_letters and cues.NUMBER.match(text) else passage
        yield passage


def _is_italic(pieces: Sequence[Piece]) -> bool:
    texts = [piece for piece in pieces if isinstance(piece, Text)]
    return 2 * sum(len(text.text) for text in texts if text.italic) > sum(len(text.text) for text in texts)


def _in_statements(passages: Iterable[Passage]) -> Iterator[Passage]:
    """A proof goes on to its end mark; a theorem, through its displays and items and whatever is as italic as it is."""
    within: Statement | None = None
    before = ""
    for serial, passage in enumerate(passages):
        kind = passage.kind
        if kind in ("theorem", "proof"):
            match = cues.STATEMENT.match(passage.label)
            name, number = (match["name"].capitalize(), match["number"] or "") if match else ("", "")
            title = "" if name or passage.label.rstrip(" .:—–").lower() == "proof" else passage.label.rstrip(" .:—–")
            within = Statement(serial, name, number, title, _is_italic(passage.pieces))
        elif kind in ("title", "heading"):
            within = None
        elif within and within.name and kind not in ("formula", "item"):
            goes_on = _is_italic(passage.pieces) if within.italic else before == "formula" and passage.resumes
            within = within if kind == "paragraph" and goes_on else None
        passage = passage._replace(within=within)
        if within and not within.name:
            passage = _without_end_mark(passage)
            last = passage.pieces[-1] if passage.pieces else None
            if passage.ends_proof or (isinstance(last, Text) and cues.END_WORDS.search(last.text)):
                within = None
        before = kind
        yield passage


def _without_end_mark(passage: Passage) -> Passage:
    if not passage.pieces:
        return passage
    *pieces, last = passage.pieces
    if isinstance(last, Text) and last.text[-1:] in END_MARKS:
        pieces += [last._replace(text=text)] if (text := last.text[:-1].rstrip()) else []
    elif not (isinstance(last, Formula) and last.latex in _END_FORMULAS):
        return passage
    kind = "paragraph" if passage.kind == "formula" else passage.kind
    return passage._replace(kind=kind, pieces=trimmed(pieces), ends_proof=True)
