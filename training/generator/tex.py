"""Runs LuaLaTeX on drafts, and reads where it set each sign."""

import json
import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path
from string import ascii_letters, ascii_uppercase, digits
from typing import Any

from inftysvm.symbols import styled
from training.generator.draft import Draft
from training.generator.typefaces import Typeface
from training.typefaces import PACKAGES as FONT_PACKAGES
from training.typefaces import face

PACKAGES = f"texlive-luatex texlive-latex-recommended {FONT_PACKAGES} wamerican wfrench wngerman"

Setting = dict[str, Any]
"""A page as TeX set it, in plain JSON: its signs, glyphs and rules (see positions.lua), formulas and blocks."""

_SPARE = "texgyretermes-math"
"""Has the script alphabet, and stands in for the symbols that a math font lacks."""


def _font(name: str, features: str) -> str:
    return f'"[{face(name).path}]:mode=base;{features}"'


def _preamble(typeface: Typeface) -> str:
    features = "+tlig;+liga;+kern;" + ("+onum" if typeface.has("oldstyle") else "+lnum")
    roman, italic, bold = (_font(name, features) for name in (typeface.roman, typeface.italic, typeface.bold))
    shapes = {"m}{n": roman, "m}{it": italic} | {f"{b}}}{{{s}": bold for b in ("b", "bx") for s in ("n", "it")}
    math = face(typeface.math).path
    options = "[math-style=upright]" * typeface.has("upright")
    return "\n".join(
        [
            r"\documentclass{article}\usepackage{amsmath}\DeclareFontFamily{TU}{page}{}\DeclareFontFamily{TU}{spare}{}",
            *(rf"\DeclareFontShape{{TU}}{{page}}{{{shape}}}{{<->{font}}}{{}}" for shape, font in shapes.items()),
            rf"\DeclareFontShape{{TU}}{{spare}}{{m}}{{n}}{{<->{_font(_SPARE, 'script=math;+nomathparam')}}}{{}}",
            rf"\usepackage{options}{{unicode-math}}\renewcommand\rmdefault{{page}}",
            r"\DeclareSymbolFont{spare}{TU}{spare}{m}{n}",
            r"\DeclareSymbolFont{upright}{TU}{page}{m}{n}\DeclareSymbolFont{slanted}{TU}{page}{m}{it}",
            r"\DeclareSymbolFont{blackboard}{U}{msb}{m}{n}\DeclareSymbolFont{calligraphic}{OMS}{cmsy}{m}{n}",
            rf"\setmathfont{{{math.name}}}[Path={math.parent}/]",
            r"\begin{document}\input{macros}",
            *(
                rf"\directlua{{signs.substitutes[{ord(text)}] = {{\number\sym{family}, {ord(char)}}}}}"
                for text, (family, char) in _substitutes(typeface).items()
            ),
        ]
    )


def _substitutes(typeface: Typeface) -> dict[str, tuple[str, str]]:
    """The characters of formulas that come from another family than the math font, and their slots there."""
    alphabets = [
        ("borrowed", ascii_letters, "italic", "slanted"),
        ("borrowed", digits, "roman", "upright"),
        ("capitals", ascii_uppercase, "italic", "upright"),
        ("ams", ascii_uppercase, "blackboard", "blackboard"),
        ("ams", ascii_uppercase, "calligraphic", "calligraphic"),
    ]
    return {
        styled(char, style): (family, char)
        for trait, chars, style, family in alphabets
        if typeface.has(trait)
        for char in chars
    }


def _run(typeface: Typeface, sources: list[str]) -> tuple[list[Setting], str]:
    """The pages that TeX finished, and its messages."""
    if not shutil.which("lualatex"):
        raise FileNotFoundError(f"lualatex is missing; install Debian's {PACKAGES}")
    body = "".join(f"\n\\Page{{{source}}}" for source in sources)
    here = f"{Path(__file__).parent}{os.pathsep}"
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "pages.tex").write_text(f"{_preamble(typeface)}{body}\n\\end{{document}}\n", encoding="utf-8")
        run = subprocess.run(
            ["lualatex", "--interaction=nonstopmode", "--no-shell-escape", "--draftmode", "pages.tex"],
            cwd=folder,
            env=os.environ | {"TEXINPUTS": here, "LUAINPUTS": here},
            capture_output=True,
            text=True,
            errors="replace",
            check=False,
        )
        lines = [line for path in folder.glob("*.jsonl") for line in path.read_text(encoding="utf-8").splitlines()]
    return [json.loads(line) for line in lines], run.stdout


def typeset(typeface: Typeface, pages: Sequence[tuple[Draft, str]]) -> list[Setting]:
    """Sets many drafts, each with its source, in one run: starting TeX takes far longer than a page."""
    sources = [source for _, source in pages]
    settings: list[Setting] = []
    while True:
        finished, messages = _run(typeface, sources[len(settings) :])
        settings += finished
        if len(settings) == len(pages):
            break
        # TeX gave up at a formula. It goes on from that page, without the formula.
        stuck = len(settings)
        number = int([-1, *re.findall(r"Formula (\d+) failed", messages)][-1])
        mended = pages[stuck][0].without(number, sources[stuck])
        if mended == sources[stuck]:
            raise RuntimeError(f"TeX set {stuck} of {len(pages)} pages in {typeface.name}:\n{messages[-2000:]}")
        sources[stuck] = mended
    return [
        setting | {"formulas": draft.formulas, "blocks": draft.blocks}
        for setting, (draft, _) in zip(settings, pages, strict=True)
    ]
