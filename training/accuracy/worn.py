"""One text, set in several typefaces and worn in several ways. It needs no data, and no scorer but its own.

Text and wear are spelled out here, so that the pages stay the same when the generators of training pages change.
"""

import re
from collections import Counter

from lxml import etree

import inftysvm
from inftysvm.learn.degrade import Wear
from inftysvm.symbols import unstyled
from training.accuracy.sets import Figures
from training.measure_typefaces import is_right, matches
from training.pages import scanned
from training.typefaces import MODERN, Family, gyre
from training.typesetter import Typesetter

# Every script and argument has its braces, as `markup_of` writes them.
TEXT = [
    "Let $𝑓:𝑋→ℝ$ be bounded, and choose points $𝑥_{1}$ and $𝑥_{2}$ such that $|𝑥_{1}−𝑥_{2}|<δ$ holds. For each "
    "index $𝑘≥0$ the set $𝐴_{𝑘}⊂𝑋$ belongs to $ℱ$ and has measure $μ(𝐴_{𝑘})≤2^{−𝑘}$ at most, so that",
    "$∑_{𝑘=1}^{𝑛}𝑎_{𝑘}𝑧^{𝑘}=\\frac{1−𝑧^{𝑛+1}}{1−𝑧}+𝑅_{𝑛}(𝑧)$",
    "#Theorem. *Suppose *that $𝐺$ *is *a *group *with *algebra $𝔤$ *and *that $ρ(𝑔)𝐯=λ𝐯$ *for *some $λ∈ℂ$ "
    "*other *than *zero. *Then $𝐻^{2}(𝐺,ℤ)$ *is *finite, *and $𝑝^{𝑚}$ *divides *its *order.",
    "$∫_{0}^{∞}𝑒^{−𝑡^{2}}𝑑𝑡=\\frac{\\sqrt{π}}{2}$",
    "To see this, write $𝑦=α𝑢+β𝑤$ and compare $𝑦^{′}$ with the mean $¯{𝑦}$ on every interval $[𝑎,𝑏]$ that meets "
    "the curve $γ_{𝑖𝑗}$ twice. Since $sin θ≠0$ there, the error $ε_{𝑛}^{2}$ tends to zero, and we obtain",
    "$\\frac{∂𝑢}{∂𝑡}=Δ𝑢+\\big(\\frac{𝑐_{1}}{𝑟^{3}}−𝑞\\big)𝑢$",
    "where $𝑟=\\sqrt{𝑥^{2}+𝑦^{2}}$ is the radius. The map $𝑇_{𝑠}∘𝑆$ sends $𝑈∩𝑉$ into $𝐿^{𝑝}(Ω)$ whenever the "
    "bound $𝑁_{𝑘_{0}}>17$ holds, which proves the claim for $𝑀×𝒞$ as well.",
]
PRINTS: dict[str, tuple[Family, Wear]] = {
    "Modern, faint": (MODERN, Wear(26, blur=0.035, ink=0.52, roughness=0.08, two_level=True)),
    "Modern, on a screen": (MODERN, Wear(10, ink=0.42)),
    "Times, heavy": (gyre("termes"), Wear(20, blur=0.05, ink=0.27, roughness=0.08, two_level=True)),
    "Palatino, JPEG": (gyre("pagella"), Wear(13, blur=0.035, ink=0.45, jpeg_quality=40)),
    "Century, rough": (gyre("schola"), Wear(18, blur=0.04, ink=0.45, roughness=0.16, two_level=True)),
    "Bookman, a fax": (gyre("bonum"), Wear(13, blur=0.03, ink=0.4, roughness=0.06, two_level=True)),
}
_PATTERNS = {
    **dict.fromkeys(("msub", "munder"), "{}_{{{}}}"),
    **dict.fromkeys(("msup", "mover"), "{}^{{{}}}"),
    **dict.fromkeys(("msubsup", "munderover"), "{}_{{{}}}^{{{}}}"),
    "mfrac": "\\frac{{{}}}{{{}}}",
}


def measure(engine: str, model: str | None = None, part: slice = slice(None)) -> tuple[Figures, list[str]]:
    """The shares of math glyphs that are right and of formulas that are whole, and the formulas that are not."""
    truth = Counter(map(_comparable, re.findall(r"\$([^$]*)\$", " ".join(TEXT))))
    prints = list(PRINTS.items())[part]
    glyphs, missed = [], []
    for name, (family, wear) in prints:
        scan = scanned(Typesetter(family), TEXT, wear)
        page = inftysvm.refine(scan.gray, engine=engine, model=model)
        glyphs += [is_right(sort, glyph) for sort, glyph in matches(scan, page.glyphs)]
        read = Counter(_comparable(markup_of(etree.fromstring(formula.mathml))) for formula in page.formulas)
        missed += [f"{name}: {formula}" for formula in (truth - read).elements()]
    formulas = truth.total() * len(prints)
    shares = {"math": sum(glyphs) / len(glyphs), "whole": 1 - len(missed) / formulas}
    counts: Figures = {"math_glyphs": len(glyphs), "formulas": formulas}
    return counts | {key: round(100 * share, 2) for key, share in shares.items()}, missed


def markup_of(node: etree._Element) -> str:
    """MathML in the typesetter's markup. What that markup can't say keeps its tag, and so equals no true formula."""
    tag, parts = etree.QName(node).localname, [markup_of(child) for child in node]
    if node.get("accent") == "true":
        return f"{parts[1].replace('‾', '¯')}{{{parts[0]}}}"
    if tag in _PATTERNS:
        return _PATTERNS[tag].format(*parts)
    content = (node.text or "") + "".join(parts)
    if tag in ("math", "mrow", "mstyle", "mspace", "mi", "mn", "mo", "mtext"):
        return content
    return f"\\{tag.removeprefix('m')}{{{content}}}"


def _comparable(markup: str) -> str:
    """Without spaces, bracket sizes, closing punctuation and slant, which the reference scorer ignores too."""
    chars = re.sub(r"\\big|[\s\u2061]", "", markup).rstrip(".,;")
    return "".join(unstyled(char)[0] if unstyled(char)[1:] == ("italic", False) else char for char in chars)
