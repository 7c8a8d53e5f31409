"""A tree as the LaTeX that a person would write."""

import re
from itertools import takewhile

from inftysvm.formula.brackets import pair_brackets
from inftysvm.formula.nodes import Node, Row, walk
from inftysvm.formula.parse.candidates import EM
from inftysvm.formula.parse.words import spelling
from inftysvm.formula.write.delimiters import delimiter_commands, parts_a_pair, steps_of
from inftysvm.formula.write.layout import (
    alignment,
    columns_of,
    has_next_ones_scripts,
    is_raised_twice,
    is_roomy,
    is_set_of_lines,
    is_small,
    is_wide,
    script_runs,
)
from inftysvm.formula.write.spacing import is_applied_word, is_within_number, space_before, spaced_command
from inftysvm.formula.write.spelling import escape_text, split_accent, symbol_latex
from inftysvm.symbols.names import COMPOUNDS, LATEX_NAMES, NAMES, TAKE_LIMITS

_DISPLAY, _TEXT, _SCRIPT = range(3)
"""TeX's styles, on which the size of fractions and the place of limits depend."""

_ARROW_ACCENTS = {"←": r"\overleftarrow", "↔": r"\overleftrightarrow"}
_UNDERLINES = {"": r"\underline", "←": r"\underleftarrow", "→": r"\underrightarrow"}
_MARKED_LIMS = {"←": r"\varprojlim", "→": r"\varinjlim"}
_LABELLED_ARROWS = {"→": r"\xrightarrow", "←": r"\xleftarrow"}
_MATRICES = {"()": "pmatrix", "[]": "bmatrix", "{}": "Bmatrix", "||": "vmatrix", "∥∥": "Vmatrix"}
_MATRIX_COLUMNS = 10  # amsmath's limit
_SAME_FONT_AGAIN = re.compile(r"(\\text[a-z]*)\{\w+\}(?:\\ \1\{\w+\})+|(\\math(?:bf|frak|sf|tt))\{\w\}(?:\2\{\w\})+")
_ENDS_IN_COMMAND = re.compile(r"\\[A-Za-z]+$")


def to_latex(row: Row, display: bool) -> str:
    if display and is_set_of_lines(row):
        return _lines(row[0])
    return _row(row, _DISPLAY if display else _TEXT)


def _row(row: Row, style: int) -> str:
    commands = delimiter_commands(row)
    latex, position = "", 0
    while position < len(row):
        space = space_before(row, position, style == _SCRIPT)
        fenced = _fenced_table(row, position, style) or _modulus(row, position, style)
        if fenced and parts_a_pair(row, commands, range(position, position + fenced[1])):
            fenced = None
        piece, count = fenced or (
            _in_context(row, position, style) or _node(row[position], style, commands.get(position)),
            1,
        )
        space = " " if piece.startswith(r"\pmod") else space
        # An eqnarray has a quad there.
        if position == 1 and style == _DISPLAY and row[0].role == "relation" != row[1].role and space != r"\ ":
            space = " "
        is_wordlike = piece[:1].isalnum() or piece[:1] == "@"  # KaTeX takes an @ for part of a command.
        if not space and is_wordlike and _ENDS_IN_COMMAND.search(latex[-24:]):
            space = " "
        latex += space + piece
        position += count
    return _SAME_FONT_AGAIN.sub(_in_one_command, latex) if len(row) > 1 else latex


def _in_context(row: Row, position: int, style: int) -> str | None:
    """A node whose spelling depends on the spaces beside it."""
    if is_applied_word(row, position):
        return _operator(row[position], style, is_applied=True)
    if style == _SCRIPT:
        return None
    return "{,}" if is_within_number(row, position) else spaced_command(row, position)


def _modulus(row: Row, position: int, style: int) -> tuple[str, int] | None:
    """The "(mod n)" after a congruence, and how many nodes of the row it takes."""
    opener, word = (*row[position : position + 2], None)[:2]
    if not (position and opener and opener.char == "(" and word and word.kind == "word" and spelling(word) == "mod"):
        return None
    end = pair_brackets(row).get(position, 0)
    if not end or row[end].char != ")" or any(node.scripted or node.stretched for node in (opener, word, row[end])):
        return None
    return rf"\pmod{{{_row(row[position + 2 : end], style)}}}", end + 1 - position


def _in_one_command(run: re.Match[str]) -> str:
    r"""\mathfrak{so} for \mathfrak{s}\mathfrak{o}, and \text{for all} for two words."""
    command = run[1] or run[2]
    return run[0].replace(f"}}\\ {command}{{", " ").replace(f"}}{command}{{", "")


def _node(node: Node, style: int, delimiter: str | None = None) -> str:
    if node.role == "large" or node.kind == "word" or _is_marked_lim(node):
        return _operator(node, style)
    if node.kind != "symbol":
        latex = _construction(node, style)
        return (_labelled(latex, node) if node.kind in ("accent", "underline", "group") else latex) + _scripts(node)
    latex = symbol_latex(node.symbol, node.bold)
    if delimiter:
        latex = delimiter.format(latex)
    elif node.char in _LABELLED_ARROWS and (node.above or node.below):
        below = f"[{{{_row(node.below, _SCRIPT)}}}]" if node.below else ""
        return f"{_LABELLED_ARROWS[node.char]}{below}{{{_row(node.above, _SCRIPT)}}}" + _scripts(node)
    elif node.char == "=" and len(node.above) == 1 and node.above[0].is_dot and not node.below:
        return r"\doteq" + _scripts(node)
    elif "fraction" in node.symbol.traits and style == _DISPLAY:
        latex = latex.replace(r"\frac", r"\tfrac")
    elif node.role == "relation" and node.symbol.wide_latex and node.ink.width > 1.25 * EM * node.size:
        latex = node.symbol.wide_latex
    return _labelled(latex, node) + (" {}" if has_next_ones_scripts(node) else "") + _scripts(node)


def _is_marked_lim(node: Node) -> bool:
    has_arrow = node.kind == "underline" and node.symbol.char in _MARKED_LIMS
    return has_arrow and [own.kind == "word" and spelling(own) for own in node.body] == ["lim"]


def _labelled(latex: str, node: Node) -> str:
    if node.below:
        latex = rf"\underset{{{_row(node.below, _SCRIPT)}}}{{{latex}}}"
    if node.above:
        latex = rf"\overset{{{_row(node.above, _SCRIPT)}}}{{{latex}}}"
    return latex


def _construction(node: Node, style: int) -> str:
    match node.kind:
        case "fraction":
            return _fraction(node, style)
        case "radical":
            index = _row(node.above, _SCRIPT)
            index = f"[{{{index}}}]" if "]" in index else f"[{index}]" if index else ""
            return rf"\sqrt{index}{{{_row(node.body, style)}}}"
        case "accent":
            char = node.symbol.char
            command = _ARROW_ACCENTS.get(char) or (is_wide(node) and node.symbol.wide_latex) or node.symbol.latex
            latex = f"{command}{{{_row(node.body, style)}}}"
            # amsmath moves the scripts of a double accent inside, where there may be some already.
            inner = walk(node.body) if node.scripted and node.body[0].kind == "accent" else []
            return f"{{{{}}{latex}}}" if any(own.scripted or own.above or own.below for own in inner) else latex
        case "underline":
            return f"{_UNDERLINES.get(node.symbol.char, _UNDERLINES[''])}{{{_row(node.body, style)}}}"
        case "group" if node.below or node.above:
            return _row(node.body, style)
        case "brace":
            labelled = (
                f"{node.symbol.latex}{{{_row(node.body, style)}}}{_script('_', node.below)}{_script('^', node.above)}"
            )
            return f"{{{labelled}}}" if node.scripted else labelled
        case "frame":
            return rf"\boxed{{{_row(node.body, _DISPLAY)}}}"
        case "dots":
            return {".": r"\ldots", "⋅": r"\cdots", "⋮": r"\vdots", "⋱": r"\ddots"}[node.symbol.char]
        case "table" if style == _SCRIPT:
            lines = [_row([member for cell in line for member in cell], style) for line in node.cells]
            return r"\substack{" + _join_lines(lines) + "}"
        case "table":
            return _array(node)
    # TeX drops the braces around a lone accent, and would then see two superscripts.
    accented = any(base.role == "accent" or split_accent(base.symbol) for base in node.body)
    return "{" + "{}" * accented + _row(node.body, style) + "}"


def _fraction(node: Node, style: int) -> str:
    roomy = is_roomy(node) and (style != _SCRIPT)
    command = r"\frac" if roomy == (style == _DISPLAY) else r"\dfrac" if roomy else r"\tfrac"
    inner = _TEXT if roomy else _SCRIPT
    return f"{command}{{{_row(node.above, inner)}}}{{{_row(node.below, inner)}}}"


def _operator(node: Node, style: int, is_applied: bool = False) -> str:
    """A big operator or a word, with its limits where they were printed."""
    if node.kind == "word":
        latex, stacks = _word(node, is_applied), spelling(node) in TAKE_LIMITS or bool(node.below)
    elif node.kind == "underline":
        latex, stacks = _MARKED_LIMS[node.symbol.char], True
    else:
        latex, stacks = node.symbol.latex, "integral" not in node.symbol.traits
    resize = ""
    as_displayed = style == _DISPLAY and (node.above or node.below)  # Some typefaces have small operators.
    if node.kind == "symbol" and style != _SCRIPT and not as_displayed and is_roomy(node) != (style == _DISPLAY):
        resize, style = (r"\displaystyle", _DISPLAY) if is_roomy(node) else (r"\textstyle", _TEXT)
    stacks = stacks and style == _DISPLAY
    if node.above or node.below:
        latex += ("" if stacks else r"\limits") + _script("_", node.below) + _script("^", node.above)
        latex += "{}" if node.scripted else ""
    elif stacks and node.scripted:
        latex += r"\nolimits"
    latex += _scripts(node)
    return f"{{{resize}{latex}}}" if resize else latex


def _word(node: Node, is_applied: bool) -> str:
    word = spelling(node)
    is_plain = word.isascii() and not node.bold
    if node.prose or not word.isascii():
        command = r"\textit" if node.symbol.style == "italic" else r"\textbf" if node.bold else r"\text"
        latex = f"{command}{{{escape_text(word)}}}"
    else:
        latex = rf"\mathbf{{{word}}}" if node.bold else rf"\mathrm{{{word}}}"
    if word in COMPOUNDS or (node.below and not (is_plain and word in TAKE_LIMITS)):
        return rf"\operatorname*{{{COMPOUNDS.get(word, word if is_plain else latex)}}}"
    if is_plain and (word in NAMES or is_applied):
        return "\\" + word if word in LATEX_NAMES else rf"\operatorname{{{word}}}"
    return latex


def _scripts(node: Node) -> str:
    if not node.scripted:
        return ""
    if runs := script_runs(node):
        return "{}".join(_superscript(run, node) if raised else _script("_", run) for raised, run in runs)
    sub, sup = _script("_", node.sub), _superscript(node.sup, node)
    return sup + sub if sup.startswith("'") else sub + sup


def _superscript(row: Row, base: Node) -> str:
    primes = len(list(takewhile(lambda node: node.char == "′" and not node.scripted, row)))
    if primes and is_raised_twice(row[0], base):
        return "^{" + "'" * primes + _row(row[primes:], _SCRIPT) + "}"
    return "'" * primes + _script("^", row[primes:])


def _script(sign: str, row: Row) -> str:
    if not row:
        return ""
    latex = _row(row, _SCRIPT)
    bare = len(latex) == 1 or (len(row) == 1 and row[0].role in ("letter", "ordinary") and latex[1:].isalpha())
    return sign + latex if bare else f"{sign}{{{latex}}}"


def _fenced_table(row: Row, position: int, style: int) -> tuple[str, int] | None:
    """A matrix, a binomial coefficient or cases, and how many nodes of the row it takes."""
    opener, table, closer = (*row[position : position + 3], None, None)[:3]
    if not (opener and table and table.kind == "table") or opener.scripted or table.scripted or table.rules:
        return None
    columns = columns_of(table)
    if closer and opener.char + closer.char == "()" and (binomial := _binomial(table, style)):
        return binomial + _scripts(closer), 3
    if is_small(table) or style == _SCRIPT:
        return None
    name = _MATRICES.get(opener.char + closer.char) if closer else None
    if closer and name and "l" not in columns and "r" not in columns and len(columns) <= _MATRIX_COLUMNS:
        return _environment(name, table) + _scripts(closer), 3
    if opener.char != "{" or position in pair_brackets(row):
        return None
    # The lines of `cases` are further apart than an array's, which shows in the size of the brace.
    if len(columns) <= 2 and steps_of(opener) > 2 * len(table.cells):
        return _environment("cases", table), 2
    return rf"\left\{{{_array(table)}\right.", 2


def _binomial(table: Node, style: int) -> str | None:
    """Its two parts are in small type, or further apart than those of a column vector."""
    if [len(line) for line in table.cells] != [1, 1]:
        return None
    (upper,), (lower,) = table.cells
    if any(node.kind == "fraction" for node in lower):  # The fractions would keep a vector's rows as far apart.
        return None
    if is_small(table):
        command, inner = r"\tbinom" if style == _DISPLAY else r"\binom", _SCRIPT
    elif 2.92 < (lower[0].baseline - upper[0].baseline) / table.size < 3.2:
        command, inner = r"\binom" if style == _DISPLAY else r"\dbinom", _TEXT
    else:
        return None
    return f"{command}{{{_row(upper, inner)}}}{{{_row(lower, inner)}}}"


def _array(table: Node) -> str:
    if is_small(table) and not table.rules:
        return _environment("smallmatrix", table)
    ruled = table.rules.columns if table.rules else ()
    columns = "".join("|" * (number in ruled) + letter for number, letter in enumerate(columns_of(table)))
    return _environment("array", table, "{" + columns + "}")


def _environment(name: str, table: Node, argument: str = "") -> str:
    lines = [
        " & ".join(_row(cell, _SCRIPT if is_small(table) else _TEXT) for cell in line).strip() for line in table.cells
    ]
    for number in table.rules.rows if table.rules else ():
        lines[number] = rf"\hline {lines[number]}"
    return rf"\begin{{{name}}}{argument} {_join_lines(lines)} \end{{{name}}}"


def _join_lines(lines: list[str]) -> str:
    """A bracket or star at the start of a line would be taken for an argument of what comes before."""
    return r" \\ ".join("{}" + line if line.startswith(("[", "*")) else line for line in lines)


def _lines(table: Node) -> str:
    """A display of several lines: aligned on a relation, centred, or else an array."""
    lines = [[member for cell in line for member in cell] for line in table.cells]
    if splits := alignment(lines):
        halves = [(line[:split], line[split:]) for line, split in zip(lines, splits, strict=True)]
        rows = [f"{_row(left, _DISPLAY)} &{_row(right, _DISPLAY)}".strip() for left, right in halves]
        return rf"\begin{{aligned}} {_join_lines(rows)} \end{{aligned}}"
    if len(table.cells[0]) > 1:
        return _array(table)
    return rf"\begin{{gathered}} {_join_lines([_row(line, _DISPLAY) for line in lines])} \end{{gathered}}"
