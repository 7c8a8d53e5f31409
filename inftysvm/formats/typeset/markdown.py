"""CommonMark with formulas between dollar signs, and the tables and footnotes of GitHub and pandoc."""

import re
from collections.abc import Iterable, Iterator, Sequence

from inftysvm.document import Formula
from inftysvm.flow import cues
from inftysvm.flow.passages import Passage
from inftysvm.flow.passages.prose import Note, Piece, Text
from inftysvm.formats.typeset.shared import (
    END_MARK,
    FIGURE_MARKER,
    SaveFigure,
    display_of,
    html_table,
    tagged,
    with_levels,
)

_WORDS = re.compile(r"[^\W_](?:.*[^\W_])?")
_SIGNS = re.compile(r"[\\`*_<>$&~|#^]")
_LINK_DEFINITION = re.compile(r"^(\[(?:[^][]|\[[^]]*\])*\]):")
_BLOCK_START = re.compile(r"^(\d+(?=[.)](?: |$))|(?=[-+=:]))")
_CELL_SIGNS = {r"\|": r"\Vert ", "|": r"\vert ", "<": r"\lt "}
_CELL_SIGN = re.compile("|".join(map(re.escape, _CELL_SIGNS)))
_CELL_TEXT_SIGNS = r"[\\`*_<>$&~|#^]|\][(:\[]|^(?:[-+=:]|\d+[.)])(?= |$)"
_INDENT = "\u2003"


def write(passages: Iterable[Passage], save_figure: SaveFigure | None) -> Iterator[str]:
    items: list[str] = []  # The markers of the open items, from the outermost in.
    titled, started = False, False
    for passage in with_levels(passages):
        titled |= passage.kind == "title"
        if passage.kind == "item":
            gap, text = _item(passage, items)
        else:
            gap, text, items = "\n", _passage(passage, titled, save_figure), []
        yield f"{gap * started}{text}{f' {END_MARK}' * passage.ends_proof}".rstrip(" ") + "\n"
        started = True


def _passage(passage: Passage, titled: bool, save_figure: SaveFigure | None) -> str:
    if formula := display_of(passage):
        return f"$$\n{tagged(formula)}\n$$"
    if passage.picture:
        return f"![]({save_figure(passage.picture)})" if save_figure else FIGURE_MARKER
    if passage.kind == "table":
        return _table(passage)
    if passage.kind in ("title", "heading"):
        plain = [own._replace(bold=False, italic=False) if isinstance(own, Text) else own for own in passage.pieces]
        return f"{'#' * (min(passage.level + titled, 6) if passage.kind == 'heading' else 1)} {_spelt(plain)}"
    if passage.kind == "footnote" and isinstance(note := next(iter(passage.pieces), None), Note):
        return f"[^{note.number}]: {_paragraph(note.pieces)}"
    if passage.source:
        source = "\n".join(passage.source)
        fence = "`" * (1 + max(map(len, re.findall("`+", source + " ``"))))
        return f"{fence}\n{source}\n{fence}"
    if passage.kind == "code":
        return f"{passage.label} {_INDENT * (passage.level - 1)}{_paragraph(passage.pieces)}".lstrip(" ")
    if not passage.label:
        return _paragraph(passage.pieces)
    label = Text(passage.label, passage.kind == "proof", passage.kind == "theorem", passage.kind == "footnote")
    return f"{_piece(label)} {_spelt(passage.pieces)}"


def _item(passage: Passage, items: list[str]) -> tuple[str, str]:
    """What goes before an item, and the item. Markdown has no other labels than numbers, so those stay as text."""
    label, before = passage.label, items[passage.level - 1 :][:1]
    own = "- " if cues.BULLET.match(label) else f"{label} " if cues.NUMBER.match(label) else ""
    items[passage.level - 1 :] = [own]
    indent = " " * len("".join(items[:-1]))
    if not own:
        return "\n", f"{indent}{_paragraph([Text(label + ' '), *passage.pieces])}"
    text = f"{indent}{own}{_paragraph(passage.pieces)}"
    numbers = [int(mark[:-2]) for mark in (*before, own) if mark[:1].isdigit()]
    if len(numbers) == 2 and numbers[1] != numbers[0] + 1:  # A renderer would count on from the item before.
        return "\n", f"{indent}<!-- -->\n\n{text}"
    return "" if before and before[0][-2:] == own[-2:] else "\n", text


def _table(passage: Passage) -> str:
    if any(cell.rows * cell.columns > 1 for row in passage.rows for cell, _ in row):
        return html_table(passage, lambda pieces: "".join(map(_in_html, pieces)))
    rows = [[_spelt(_in_cell(pieces)) for _, pieces in row] for row in passage.rows]
    rows.insert(1, ["---"] * len(rows[0]))
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def _in_cell(pieces: Sequence[Piece]) -> Iterator[Piece | str]:
    """A bar would end the cell, and in HTML a less-than sign would start a tag."""
    for piece in pieces:
        if isinstance(piece, Formula):
            yield "$" + _CELL_SIGN.sub(lambda sign: _CELL_SIGNS[sign[0]], piece.latex).replace("  ", " ").strip() + "$"
        else:
            yield piece


def _in_html(piece: Piece) -> str:
    """Some renderers read Markdown within HTML and some don't, but all read entities."""
    if not isinstance(piece, Text):
        return _spelt(_in_cell([piece]))
    text = re.sub(_CELL_TEXT_SIGNS, lambda sign: f"{sign[0][:-1]}&#{ord(sign[0][-1])};", piece.text)
    for tag, applies in (("sup", piece.raised), ("i", piece.italic), ("b", piece.bold)):
        text = f"<{tag}>{text}</{tag}>" if applies else text
    return text


def _paragraph(pieces: Sequence[Piece]) -> str:
    return _BLOCK_START.sub(r"\1\\", _LINK_DEFINITION.sub(r"\1\\:", _spelt(pieces)), count=1)


def _spelt(pieces: Iterable[Piece | str]) -> str:
    spelt: list[str] = []
    for piece in pieces:
        text = piece if isinstance(piece, str) else _piece(piece)
        # To pandoc, a dollar sign before a digit closes no formula.
        closes = spelt and spelt[-1].endswith("$") and not spelt[-1].endswith("\\$")
        spelt.append(f" {text}" if closes and (text[:1].isdigit() or text[:1] == "$") else text)
    return "".join(spelt)


def _piece(piece: Piece) -> str:
    if isinstance(piece, Formula):
        return f"${piece.latex}$" + (f" ({_piece(Text(piece.number))})" if piece.number else "")
    if isinstance(piece, Note):
        return f"[^{piece.number}]"
    text = _SIGNS.sub(r"\\\g<0>", re.sub(r"\s", " ", piece.text))
    # Many renderers take an escaped bracket for the start of a formula, so links are broken up in another way.
    text = text.replace("](", "]&#40;")
    if piece.raised:
        return f"<sup>{text}</sup>"
    stars = "*" * (piece.italic + 2 * piece.bold)
    if not (stars and (words := _WORDS.search(text))):
        return text
    start, end = _with_whole_brackets(text, *words.span())
    return text[:start] + stars + text[start:end] + stars + text[end:]


def _with_whole_brackets(text: str, start: int, end: int) -> tuple[int, int]:
    """Emphasis starts and ends at a letter, where every renderer takes it. But it never parts a pair of brackets."""
    for opener, closer in ("()", "[]", "“”"):
        inner = [char for char in text[start:end] if char in (opener, closer)]
        if inner[:1] == [closer] and opener in text[:start]:
            start = text.rindex(opener, 0, start)
        if inner[-1:] == [opener] and closer in text[end:]:
            end = text.index(closer, end) + 1
    return start, end
