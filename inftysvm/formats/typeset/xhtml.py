"""XHTML with Presentation MathML."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby, islice

from inftysvm.document import Formula
from inftysvm.flow import cues
from inftysvm.flow.passages import Passage
from inftysvm.flow.passages.prose import Note, Piece, Text
from inftysvm.formats.typeset.shared import END_MARK, FIGURE_MARKER, SaveFigure, display_of, html_table, with_levels
from inftysvm.formula.write.mathml import printable

_OPENING = """<!DOCTYPE html>
<html xmlns="http://www.w3.org/1999/xhtml">
<head>
<meta charset="utf-8"/>
<title>Document</title>
<style>
.equation { display: flex; align-items: center }
.equation math { flex: 1 }
mtd[columnalign=left] { text-align: left; text-align: -webkit-left }
mtd[columnalign=right] { text-align: right; text-align: -webkit-right }
table { border-collapse: collapse; margin: 1em 0 }
td { border: 1px solid #aaa; padding: 0.2em 0.5em }
.labelled { list-style: none }
.code { margin: 0 }
.caption, .footnote, .margin, .head, .foot, .page_number, .stamp { font-size: smaller }
.end { float: right }
</style>
</head>
<body>
"""


def write(passages: Iterable[Passage], save_figure: SaveFigure | None) -> Iterator[str]:
    """A lone <math> element if there is one formula and nothing else."""
    passages = with_levels(passages)
    first = list(islice(passages, 2))
    if len(first) == 1 and (formula := display_of(first[0])) and not formula.number:
        yield formula.mathml + "\n"
        return
    yield _OPENING
    titled = False
    for statement, own in groupby(chain(first, passages), key=lambda passage: passage.within):
        yield f'<div class="{"theorem" if statement.name else "proof"}">\n' if statement else ""
        for is_list, run in groupby(own, key=lambda passage: passage.kind == "item"):
            if is_list:
                yield from _list(run)
                continue
            for passage in run:
                titled |= passage.kind == "title"
                yield _passage(passage, titled, save_figure) + "\n"
        yield "</div>\n" if statement else ""
    yield "</body>\n</html>\n"


def _passage(passage: Passage, titled: bool, save_figure: SaveFigure | None) -> str:
    kind = passage.kind
    if formula := display_of(passage):
        number = f"<span>({printable(formula.number)})</span>" if formula.number else ""
        return f'<div class="equation">{formula.mathml}{number}</div>'
    if picture := passage.picture:
        if not save_figure:
            return f"<figure>{FIGURE_MARKER}</figure>"
        width = f"width: {picture.share:.0%}"
        return f'<figure><img src="{save_figure(picture)}" alt="" style="{width}"/></figure>'
    if passage.source:
        return "<pre>" + "\n".join(map(printable, passage.source)) + "</pre>"
    if kind == "table":
        return html_table(passage, _spelt)
    if kind in ("title", "heading"):
        tag = f"h{min(passage.level + titled, 6) if kind == 'heading' else 1}"
        plain = [own._replace(bold=False, italic=False) if isinstance(own, Text) else own for own in passage.pieces]
        return f"<{tag}>{_spelt(plain)}</{tag}>"
    if kind == "footnote" and isinstance(note := next(iter(passage.pieces), None), Note):
        return (
            f'<p class="footnote" id="note-{note.number}"><sup>{printable(note.mark)}</sup> {_spelt(note.pieces)}</p>'
        )
    label = Text(passage.label, kind == "proof", kind == "theorem", kind == "footnote")
    start = f"{_piece(label)} " * bool(passage.label) + "\u2003" * (passage.level - 1)
    style = "" if kind in ("paragraph", "theorem", "proof") else f' class="{kind}"'
    return f"<p{style}>{start}{_text(passage)}</p>"


def _list(items: Iterable[Passage]) -> Iterator[str]:
    tags: list[str] = []
    for item in items:
        numbered, bulleted = cues.NUMBER.match(item.label), cues.BULLET.match(item.label)
        tag = "ul" if bulleted else "ol"
        while len(tags) > item.level or (len(tags) == item.level and tags[-1] != tag):
            yield f"</li>\n</{tags.pop()}>\n"
        yield "</li>\n" if len(tags) == item.level else f"<{tag}>\n"
        tags[item.level - 1 :] = [tag]
        if numbered or bulleted:
            yield (f'<li value="{int(item.label[:-1])}">' if numbered else "<li>") + _text(item)
        else:
            yield f'<li class="labelled">{printable(item.label)} {_text(item)}'
    yield from (f"</li>\n</{tag}>\n" for tag in reversed(tags))


def _text(passage: Passage) -> str:
    return _spelt(passage.pieces) + f' <span class="end">{END_MARK}</span>' * passage.ends_proof


def _spelt(pieces: Sequence[Piece]) -> str:
    return "".join(map(_piece, pieces))


def _piece(piece: Piece) -> str:
    if isinstance(piece, Formula):
        number = f" ({printable(piece.number)})" if piece.number else ""
        return piece.mathml.replace('display="block"', 'display="inline"', 1) + number
    if isinstance(piece, Note):
        return f'<sup><a href="#note-{piece.number}">{printable(piece.mark)}</a></sup>'
    xhtml = printable(piece.text)
    for tag, applies in (("sup", piece.raised), ("i", piece.italic), ("b", piece.bold)):
        xhtml = f"<{tag}>{xhtml}</{tag}>" if applies else xhtml
    return xhtml
