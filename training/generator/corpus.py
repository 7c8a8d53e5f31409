"""Real formulas, from the folder `corpus` of the real data."""

import os
import re
import zlib
from functools import cache
from pathlib import Path
from typing import NamedTuple

from inftysvm.symbols import all_symbols

_COMMAND = re.compile(r"\\([a-zA-Z]+)")
_NESTING = re.compile(r"\\(?:begin|end)\{[a-zA-Z]+\}|\\(?:left|right)(?![a-zA-Z])|\\.|[{}]")
_COMMANDS = """
frac dfrac tfrac binom dbinom left right begin end quad qquad operatorname text displaystyle textstyle limits stackrel
dots ldots cdots dotsc dotsb dotsm vdots ddots overline underline widetilde widehat overrightarrow underbrace mathbf
big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr vert Vert mid parallel lbrack rbrack lbrace rbrace
sin cos tan cot sec csc cosec sinh cosh tanh coth arcsin arccos arctan log exp lim mod pmod bmod ast bot ne le ge
rightarrow longrightarrow longleftrightarrow Longrightarrow Longleftrightarrow bigtriangleup
mathscr boldsymbol boxed overbrace overset substack xrightarrow xleftarrow iint colon ln det dim ker deg gcd max Pr sup
"""
_RESPELLINGS = (
    (r"\\(?:nonumber|notag)\b", ""),
    (r"\\dag\b", r"\\dagger"),
    (r"\\not *=", r"\\neq "),
    (r"\{ *\\cal +([A-Z]) *\}", r"{\\mathcal{\1}}"),
    (r"\{ *\\bf +([A-Za-z0-9 ]+)\}", r"{\\mathbf{\1}}"),
    (r"\\(?:begin|end) *\{[^}]*\}(?: \{[ lcr]*\})?", lambda match: match[0].replace(" ", "")),
)
_VALIDATION_SHARE = 12


class Corpus(NamedTuple):
    """Formulas of old books in running text and displayed, and those of modern papers, which are all displayed."""

    inline: list[str]
    display: list[str]
    modern: list[str]


@cache
def _known_commands() -> frozenset[str]:
    named = {name for symbol in all_symbols() for name in _COMMAND.findall(symbol.latex) if "text" not in symbol.latex}
    return frozenset(named | set(_COMMANDS.split()))


def is_safe(latex: str) -> bool:
    """Whether TeX can at worst complain of it, and go on to the next formula."""
    if not latex or re.search(r"\\not(?! *\\(equiv|simeq|ni|su[bp]set)\b|in)|[$%#\"`]|\^\^|\\$|[^ -~]", latex):
        return False
    closers = []
    for token in _NESTING.findall(latex):
        if token in ("{", r"\left") or token.startswith(r"\begin"):
            closers.append({"{": "}", r"\left": r"\right"}.get(token) or token.replace("begin", "end"))
        elif (token in ("}", r"\right") or token.startswith(r"\end")) and (not closers or closers.pop() != token):
            return False
    return not closers and _known_commands().issuperset(_COMMAND.findall(latex))


def _respelled(latex: str, tokenized: bool) -> str:
    if "\\" in latex:
        for pattern, replacement in _RESPELLINGS:
            latex = re.sub(pattern, replacement, latex)
    if tokenized:
        latex = re.sub(r"(\\[a-zA-Z]+ (?=[a-zA-Z])|\\.)| ", lambda match: match[1] or "", latex)
    return latex.strip()


@cache
def corpus(validation: bool) -> Corpus:
    """No formula is in both the validation part and the other."""
    folder = Path(os.environ.get("INFTYSVM_DATA", ""), "corpus")
    found = Corpus([], [], [])
    for path in sorted(folder.glob("*.tsv")):
        modern = path.stem == "arxiv"
        for line in path.read_text(encoding="utf-8").splitlines():
            kind, _, latex = line.partition("\t")
            latex = _respelled(latex, modern)
            held_out = zlib.crc32(re.sub(r"[\s{}.,;]", "", latex).encode()) % _VALIDATION_SHARE == 0
            if held_out == validation and is_safe(latex):
                (found.modern if modern else found.display if kind == "display" else found.inline).append(latex)
    if not all(found):
        raise FileNotFoundError(f"{folder}: no corpus of formulas; set INFTYSVM_DATA to the folder that holds it")
    return found
