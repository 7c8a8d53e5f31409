"""Pages as documents to edit: LaTeX, Markdown, and XHTML with MathML."""

import re
import textwrap
from collections.abc import Iterable

from inftysvm.document import Formula, Page
from inftysvm.formats.typeset_flow import Paragraph, Text, blocks_of
from inftysvm.formula.write.mathml import printable
from inftysvm.formula.write.spelling import escape_text, typesets_as_is

_MARKDOWN_SIGNS = re.compile(r"[\\`*_<>$&~|#]")
_MARKDOWN_BLOCK_START = re.compile(r"^(\d+(?=[.)](?: |$))|(?=[-+=]))")
_XHTML = """<!DOCTYPE html>
<html xmlns="http://www.w3.org/1999/xhtml">
<head>
<meta charset="utf-8"/>
<title>Document</title>
<style>
.equation {{ display: flex; align-items: center }}
.equation math {{ flex: 1 }}
mtd[columnalign=left] {{ text-align: left; text-align: -webkit-left }}
mtd[columnalign=right] {{ text-align: right; text-align: -webkit-right }}
</style>
</head>
<body>
{}
</body>
</html>
"""


def write_latex(pages: Iterable[Page]) -> str:
    """A document for pdfLaTeX that needs only the AMS packages."""
    lines: list[str] = []
    for block in blocks_of(pages):
        if isinstance(block, Formula):
            lines.append(_latex_display(block))
        else:
            paragraph = _wrapped("".join(map(_latex_piece, block)))
            goes_on = lines and lines[-1].endswith(("\\]", "\\end{equation}")) and paragraph[:1].islower()
            lines += [paragraph] if goes_on else ["", paragraph]
    body = "\n".join(lines).strip() or r"\null"
    preamble = [r"\documentclass{article}", r"\usepackage{amsmath,amssymb}", *_latex_encoding(body)]
    return "\n".join([*preamble, r"\begin{document}", body, r"\end{document}", ""])


def _wrapped(latex: str) -> str:
    return textwrap.fill(latex, width=100, break_long_words=False, break_on_hyphens=False)


def _latex_encoding(body: str) -> list[str]:
    """pdfLaTeX stops at a character that it has no font for, so each of those is declared to print as its code."""
    foreign = sorted(char for char in set(body) if not char.isascii())
    lines = [r"\usepackage[T1]{fontenc}"] if foreign else []
    if codes := [f"{ord(char):04X}" for char in foreign if not typesets_as_is(char)]:
        declarations = [rf"\DeclareUnicodeCharacter{{{code}}}{{[U+{code}]}}" for code in codes]
        lines += [r"\ifdefined\DeclareUnicodeCharacter", *declarations, r"\fi"]
    return lines


def _latex_display(formula: Formula) -> str:
    comments = "" if formula.parsed else "% Not parsed: these are only the symbols in order.\n"
    if formula.number:
        return f"{comments}\\begin{{equation}}\n{_wrapped(formula.latex + _tag(formula))}\n\\end{{equation}}"
    return f"{comments}\\[\n{_wrapped(formula.latex)}\n\\]"


def _tag(formula: Formula) -> str:
    return rf" \tag{{{escape_text(formula.number)}}}" if formula.number else ""


def _latex_piece(piece: Text | Formula) -> str:
    if isinstance(piece, Formula):
        return f"${piece.latex}$"
    latex = escape_text(piece.text)
    latex = rf"\textsuperscript{{{latex}}}" if piece.raised else latex
    latex = rf"\textit{{{latex}}}" if piece.italic else latex
    return rf"\textbf{{{latex}}}" if piece.bold else latex


def write_markdown(pages: Iterable[Page]) -> str:
    """CommonMark, with formulas between dollar signs."""
    blocks = [
        f"$$\n{block.latex}{_tag(block)}\n$$" if isinstance(block, Formula) else _markdown_paragraph(block)
        for block in blocks_of(pages)
    ]
    return "\n\n".join(blocks) + "\n" if blocks else ""


def _markdown_paragraph(paragraph: Paragraph) -> str:
    return _MARKDOWN_BLOCK_START.sub(r"\1\\", "".join(map(_markdown_piece, paragraph)), count=1)


def _markdown_piece(piece: Text | Formula) -> str:
    if isinstance(piece, Formula):
        return f"${piece.latex}$"
    text = _MARKDOWN_SIGNS.sub(r"\\\g<0>", re.sub(r"\s", " ", piece.text))
    # Many renderers take an escaped bracket for the start of a formula, so links are broken up in another way.
    text = text.replace("](", "]&#40;").replace("]:", "]&#58;")
    if piece.raised:
        return f"<sup>{text}</sup>"
    stars = "*" * (piece.italic + 2 * piece.bold)
    # Next to a formula, stars only count as emphasis if they touch a letter.
    return re.sub(r"[^\W_](?:.*[^\W_])?", rf"{stars}\g<0>{stars}", text, count=1) if stars else text


def write_mathml(pages: Iterable[Page]) -> str:
    """XHTML with MathML, or a lone <math> element if the pages hold one formula and nothing else."""
    blocks = list(blocks_of(pages))
    if len(blocks) == 1 and isinstance(blocks[0], Formula) and not blocks[0].number:
        return blocks[0].mathml + "\n"
    return _XHTML.format("\n".join(map(_xhtml_block, blocks)))


def _xhtml_block(block: Paragraph | Formula) -> str:
    if not isinstance(block, Formula):
        return f"<p>{''.join(map(_xhtml_piece, block))}</p>"
    number = f"<span>({printable(block.number)})</span>" if block.number else ""
    return f'<div class="equation">{block.mathml}{number}</div>'


def _xhtml_piece(piece: Text | Formula) -> str:
    if isinstance(piece, Formula):
        return piece.mathml
    xhtml = printable(piece.text)
    for tag, applies in (("sup", piece.raised), ("i", piece.italic), ("b", piece.bold)):
        xhtml = f"<{tag}>{xhtml}</{tag}>" if applies else xhtml
    return xhtml
