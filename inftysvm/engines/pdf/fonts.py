"""What a font's name tells of its glyphs."""

import re
from functools import lru_cache
from typing import NamedTuple

_MATH_ITALIC = r"cmmib?\d|math-?italic|(?<![ds]e)mib?\d*$|eur[mb]\d|-m-\w*italic"
_STYLES = {
    "blackboard": r"msbm|bbm\d|bbold|dsrom|blackboard|doublestruck|(katex|mathjax)_ams",
    "fraktur": r"euf[mb]\d|(math\w*|katex_)frak",
    "calligraphic": r"(cmb?|hfbr)sy\d|lmmathsymbols|[tp]xb?sy$|eus[mb]\d|rsfs|-m-sy-|"
    r"(math\w*|katex_)(call?igra|script)",
    "italic": rf"{_MATH_ITALIC}|ital|obli|slant|kursiv|[-,]\w*it$|^cm(ti|sl|ssi|bxti|bxsl)\d|^(sf|ec)(ti|sl|bi|si)\d",
    "roman": r"roman|regular|^cm(r|b|bx|ss|tt|csc)\d|^(sf|ec)(rm|bx|ss|tt|cc)\d|times|arial|helvet",
}
_MATH = re.compile(
    rf"{_MATH_ITALIC}|math|symbol|standardsym|^(cm|[nr]?[tp]x|mt|zsf)b?(sy|ex|mi)|^ms[ab]m|^eu[fse][mbx]\d|-m-|rsfs"
    r"|^stmary"
)
_BOLD = re.compile(
    r"bold|-bol|black(?!board)|heavy|demi|-medi(?!um)|kp-(-m-)?medium|^(cm|sf|ec)(b|ssbx|sx|mib)|^hfbrbx|x(bmi|bsy|b$)"
    r"|eu.b\d|libertine.?[bz]i?$"
)
_SANS = re.compile(r"sans|sanl|arial|helvet|calibri|verdana|tahoma|^(cm|sf|ec|rtx)ss")
_MONOSPACE = re.compile(r"mono(?!type)|monl|courier|consol|typewriter|^(cm|sf|ec|tx)tt|^tt-")
DRAWINGS = re.compile(r"(?i)(lcircle|line)w?10")
"""The fonts of LaTeX's pictures, whose circles and strokes are named after dingbats."""


class Face(NamedTuple):
    style: str
    """Of its Latin letters; empty if the name doesn't say."""
    bold: bool | None
    finish: str | None
    math: bool
    """It is made for mathematics, though in a Unicode font the upright letters also spell sin and log."""


@lru_cache(maxsize=256)
def face_of(name: str, slanted: bool) -> Face:
    name = name.lower().replace(" ", "")
    style = next((style for style, pattern in _STYLES.items() if re.search(pattern, name)), "")
    math = bool(_MATH.search(name)) or style not in ("", "roman", "italic")
    if math and style == "roman":
        style = ""
    elif slanted and not math:
        style = "italic"
    finish = "monospace" if _MONOSPACE.search(name) else "sans" if _SANS.search(name) else ""
    # A made-up name such as F12 or T3Font_0 says nothing, not even that the font is light.
    is_telling = bool(style or math or finish or re.search("[a-z]{5}", name))
    bold = bool(_BOLD.search(name))
    return Face(style, bold if bold or is_telling else None, finish if is_telling else None, math)
