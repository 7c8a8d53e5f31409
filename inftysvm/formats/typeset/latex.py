"""A document for pdfLaTeX that needs only the AMS packages, and graphicx for figures and wide tables."""

import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import groupby
from tempfile import SpooledTemporaryFile

from inftysvm.document import Formula
from inftysvm.flow import cues
from inftysvm.flow.passages import Passage, Statement
from inftysvm.flow.passages.prose import Note, Piece, Text
from inftysvm.formats.typeset.shared import FIGURE_MARKER, SaveFigure, display_of, tagged, with_levels
from inftysvm.formula.write.spelling import escape_text, typesets_as_is, with_ams_fonts

_SECTIONS = ("section", "subsection", "subsubsection", "paragraph")
_IN_MEMORY = 1 << 20
_LINE, _LONG_CELL = 72, 36
"""In characters."""


def write(passages: Iterable[Passage], save_figure: SaveFigure | None) -> Iterator[str]:
    """The preamble depends on all of the body, so that waits in a file."""
    body, foreign = _Body(save_figure), set[str]()
    with SpooledTemporaryFile(_IN_MEMORY, "w+", encoding="utf-8", errors="replace", newline="") as spool:
        for line in body.lines(passages):
            if line or spool.tell():
                spool.write(with_ams_fonts(line) + "\n")
                foreign.update(() if line.isascii() else (char for char in line if not char.isascii()))
        if not spool.tell():
            spool.write("\\null\n")
        preamble = [r"\documentclass{article}", r"\usepackage{amsmath,amssymb}", *_encoding(foreign), *body.preamble]
        yield "\n".join([*preamble, r"\begin{document}", ""])
        spool.seek(0)
        yield from iter(lambda: spool.read(_IN_MEMORY), "")
    yield "\\end{document}\n"


def _encoding(foreign: set[str]) -> list[str]:
    """pdfLaTeX stops at a character that it has no font for, so each of those is declared to print as its code."""
    lines = [r"\usepackage[T1]{fontenc}"] if foreign else []
    if codes := [f"{ord(char):04X}" for char in sorted(foreign) if not typesets_as_is(char)]:
        declarations = [rf"\DeclareUnicodeCharacter{{{code}}}{{[U+{code}]}}" for code in codes]
        lines += [r"\ifdefined\DeclareUnicodeCharacter", *declarations, r"\fi"]
    return lines


class _Body:
    def __init__(self, save_figure: SaveFigure | None) -> None:
        self._save_figure = save_figure
        self.preamble: dict[str, None] = {}
        """The lines that the body has turned out to need, in order."""

    def lines(self, passages: Iterable[Passage]) -> Iterator[str]:
        for statement, own in groupby(with_levels(passages), key=lambda passage: passage.within):
            yield from (partial(self._statement, statement) if statement else self._passages)(own)

    def _statement(self, statement: Statement, passages: Iterable[Passage]) -> Iterator[str]:
        self.preamble |= dict.fromkeys([r"\usepackage{amsthm}", r"\theoremstyle{definition}"])
        name = "proof"
        if statement.name:
            name = re.sub("[^a-z]", "", statement.name.lower()) + ("" if statement.number else "*")
            self.preamble[rf"\newtheorem{'*' * (not statement.number)}{{{name}}}{{{escape_text(statement.name)}}}"] = (
                None
            )
        marked = False

        def watched() -> Iterator[Passage]:
            nonlocal marked
            for passage in passages:
                marked = passage.ends_proof
                yield passage

        yield ""
        if statement.number:
            yield rf"\renewcommand{{\the{name}}}{{{escape_text(statement.number)}}}"
        yield rf"\begin{{{name}}}" + (rf"[{escape_text(statement.title)}]" if statement.title else r"\relax")
        yield from self._passages(watched())
        yield r"\renewcommand{\qedsymbol}{}" * (name == "proof" and not marked) + rf"\end{{{name}}}"

    def _passages(self, passages: Iterable[Passage]) -> Iterator[str]:
        after_display = False
        for is_list, run in groupby(passages, key=lambda passage: passage.kind == "item"):
            if is_list:
                yield from _list(run)
                continue
            for passage in run:
                formula = display_of(passage)
                text = _display(formula) if formula else self._passage(passage)
                goes_on = formula or passage.kind in ("theorem", "proof") or (after_display and text[:1].islower())
                yield from ([text] if goes_on else ["", text]) if text else ()
                after_display = bool(formula)

    def _passage(self, passage: Passage) -> str:
        kind, pieces = passage.kind, passage.pieces
        if picture := passage.picture:
            if not self._save_figure:
                return _centred(rf"\fbox{{{FIGURE_MARKER}}}")
            self.preamble[r"\usepackage{graphicx}"] = None
            size = rf"width={picture.share:.2f}\linewidth,height=0.8\textheight,keepaspectratio"
            return _centred(rf"\includegraphics[{size}]{{{self._save_figure(picture)}}}")
        if kind == "table":
            return _centred(self._table(passage))
        if kind in ("title", "heading"):
            plain = _spelt([own._replace(bold=False, italic=False) if isinstance(own, Text) else own for own in pieces])
            section = _SECTIONS[min(passage.level, len(_SECTIONS)) - 1]
            return _centred(rf"\LARGE {plain}") if kind == "title" else _wrapped(rf"\{section}*{{{plain}}}")
        if kind == "footnote" and any(isinstance(piece, Note) for piece in pieces):
            return ""  # It stands at its mark.
        if passage.source:
            return "\n".join([r"\begin{flushleft}\ttfamily", *map(_source_line, passage.source), r"\end{flushleft}"])
        if kind == "code":
            indent = rf"\makebox[2em][l]{{{escape_text(passage.label)}}}" * bool(passage.label)
            return _wrapped(rf"\noindent{indent}\hspace*{{{1.5 * (passage.level - 1):g}em}}{_spelt(pieces)}")
        if kind in ("paragraph", "theorem", "proof"):
            return _wrapped(_spelt(pieces))
        label = _piece(Text(passage.label, raised=True)) if passage.label else ""
        return _wrapped(rf"\noindent{{\small {label}{_spelt(pieces)}}}\medskip")

    def _table(self, passage: Passage) -> str:
        rows, entries = passage.rows, [entry for row in passage.rows for entry in row]
        widths = [1] * max(cell.column + cell.columns for cell, _ in entries)
        for cell, pieces in entries:
            widths[cell.column] = max(widths[cell.column], _length(pieces) // cell.columns)
        total = sum(min(width, _LONG_CELL) + 2 for width in widths)
        columns = "".join(rf"p{{{_LONG_CELL / 2:g}em}}" if width > _LONG_CELL else "l" for width in widths)
        lines = [rf"\begin{{tabular}}{{{columns}}}", r"\hline"]
        header = max((cell.rows for cell, _ in rows[0]), default=1)
        for number, row in enumerate(rows):
            # A cell of several rows stands in the first of them.
            cells = [""] * len(widths)
            for cell, pieces in reversed(row):
                text = (
                    rf"\multicolumn{{{cell.columns}}}{{c}}{{{_spelt(pieces)}}}" if cell.columns > 1 else _spelt(pieces)
                )
                cells[cell.column : cell.column + cell.columns] = [text]
            # The \\ before would take a bracket or a star for its own.
            lines.append(re.sub(r"^(?=[\[*])", "{}", " & ".join(cells)) + r" \\")
            lines += [r"\hline"] * (number + 1 in (header, len(rows)))
        table = "\n".join([*lines, r"\end{tabular}"])
        if total <= _LINE:
            return table
        self.preamble[r"\usepackage{graphicx}"] = None
        return f"\\resizebox{{\\linewidth}}{{!}}{{{table}}}"


def _length(pieces: Sequence[Piece]) -> int:
    return sum(
        len(own.glyphs) if isinstance(own, Formula) else len(own.text) for own in pieces if not isinstance(own, Note)
    )


def _list(items: Iterable[Passage]) -> Iterator[str]:
    """Each item keeps its printed label."""
    names: list[str] = []
    for item in items:
        name = "itemize" if cues.BULLET.match(item.label) else "enumerate"
        while len(names) > item.level or (len(names) == item.level and names[-1] != name):
            yield rf"\end{{{names.pop()}}}"
        if len(names) < item.level:
            names.append(name)
            yield rf"\begin{{{name}}}"
        text = _spelt(item.pieces)
        label = f"[{{{escape_text(item.label)}}}]" if name == "enumerate" else "{}" * text.startswith("[")
        yield _wrapped(rf"\item{label} {text}")
    yield from (rf"\end{{{name}}}" for name in reversed(names))


def _source_line(line: str) -> str:
    """Not verbatim, which the text could end."""
    return r"\mbox{}" + "\\ ".join(map(escape_text, line.split(" "))) + r"\par"


def _centred(latex: str) -> str:
    return f"\\begin{{center}}\n{latex}\n\\end{{center}}"


def _wrapped(latex: str) -> str:
    return textwrap.fill(latex, width=100, break_long_words=False, break_on_hyphens=False)


def _display(formula: Formula) -> str:
    comments = "" if formula.parsed else "% Not parsed: these are only the symbols in order.\n"
    if formula.number:
        return f"{comments}\\begin{{equation}}\n{_wrapped(tagged(formula))}\n\\end{{equation}}"
    return f"{comments}\\[\n{_wrapped(formula.latex)}\n\\]"


def _spelt(pieces: Sequence[Piece]) -> str:
    return "".join(map(_piece, pieces))


def _piece(piece: Piece) -> str:
    if isinstance(piece, Formula):
        return f"${piece.latex}$" + (f" ({escape_text(piece.number)})" if piece.number else "")
    if isinstance(piece, Note):
        if piece.mark.isascii() and piece.mark.isdigit():
            return rf"\footnote[{piece.mark}]{{{_spelt(piece.pieces)}}}"
        return rf"{{\renewcommand{{\thefootnote}}{{{escape_text(piece.mark)}}}\footnote{{{_spelt(piece.pieces)}}}}}"
    latex = escape_text(piece.text)
    latex = rf"\textsuperscript{{{latex}}}" if piece.raised else latex
    latex = rf"\textit{{{latex}}}" if piece.italic else latex
    return rf"\textbf{{{latex}}}" if piece.bold else latex
