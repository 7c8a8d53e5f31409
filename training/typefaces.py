"""The freely licensed fonts that the shipped model learns from, and those that it never sees."""

import re
from functools import cache
from pathlib import Path
from string import ascii_letters, ascii_uppercase
from typing import NamedTuple

from inftysvm.learn.fonts import FONT_SUFFIXES, Face

PACKAGES = (
    "fonts-lmodern fonts-texgyre fonts-texgyre-math fonts-oflb-asana-math texlive-fonts-recommended texlive-fonts-extra"
)
FONT_FOLDERS = ("/usr/share/texmf/fonts", "/usr/share/texlive/texmf-dist/fonts", "/usr/share/fonts")


class Family(NamedTuple):
    """The fonts that a page is set in, by file name without the suffix."""

    math: str
    roman: str
    italic: str
    bold: str


def gyre(name: str) -> Family:
    return Family(*(f"texgyre{name}-{part}" for part in ("math", "regular", "italic", "bold")))


def _family(math: str, text: str, regular: str = "Regular") -> Family:
    return Family(math, f"{text}-{regular}", f"{text}-Italic", f"{text}-Bold")


MODERN = Family("latinmodern-math", "lmroman10-regular", "lmroman10-italic", "lmroman10-bold")
FAMILIES = (
    MODERN,
    _family("NewCMMath-Regular", "NewCM10"),
    _family("NewCMMath-Book", "NewCM10", "Book"),
    gyre("termes"),
    _family("XITSMath-Regular", "XITS"),
    _family("STIXTwoMath-Regular", "STIXTwoText"),
    gyre("pagella"),
    gyre("schola"),
    gyre("bonum"),
    _family("KpMath-Regular", "KpRoman"),
    _family("Asana-Math", "Domitian", "Roman"),
    _family("NewCMMath-Book", "OldStandard"),
    _family("XITSMath-Regular", "Tempora"),
    Family("texgyretermes-math", "Baskervaldx-Reg", "Baskervaldx-Ita", "Baskervaldx-Bol"),
    _family("texgyreschola-math", "LibreBodoni"),
    _family("STIXTwoMath-Regular", "Cochineal", "Roman"),
    MODERN._replace(italic="lmromanslant10-regular"),
    gyre("heros")._replace(math="latinmodern-math"),
)
UNSEEN = {
    "Libertinus": _family("LibertinusMath-Regular", "LibertinusSerif"),
    "Erewhon": _family("Erewhon-Math", "Erewhon"),
    "XCharter": _family("XCharter-Math", "XCharter", "Roman"),
    "Garamond": _family("Garamond-Math", "EBGaramond"),
}

_MORE_FACES = """
FiraMath-Regular KpMath-Sans DejaVuSans DejaVuSans-Oblique DejaVuSerif DejaVuSerif-Italic Tempora-BoldItalic
texgyredejavu-math Concrete-Math KpMath-Light XITSMath-Bold
lmroman5-regular lmroman6-regular lmroman7-regular lmroman8-regular lmroman17-regular
lmroman7-italic lmroman10-bolditalic
lmromanslant8-regular lmromanslant12-regular lmsans10-regular lmsans10-bold lmsans10-oblique lmmono10-regular
texgyretermes-bolditalic texgyrecursor-regular texgyrecursor-bold texgyreadventor-regular KpSans-Regular
KpMono-Regular TheanoModern-Regular TheanoDidot-Regular LibreCaslonText-Regular LibreCaslonText-Italic
CrimsonPro-Regular CrimsonPro-Italic ETbb-Regular ETbb-Italic cmunorm cmunoti
Alegreya-Regular Alegreya-Italic CoelacanthItalic IBMPlexSerif-Italic IbarraRealNova-Italic InriaSerif-Italic
LibreBaskerville-Regular LibreBaskerville-Italic Merriweather-Italic Spectral-Regular Spectral-Italic Spectral-Bold
fbb-Regular fbb-Italic fbb-Bold GentiumPlus-Regular GentiumPlus-Italic GentiumPlus-BoldItalic Caladea-Regular
Caladea-Italic Caladea-Bold Caladea-BoldItalic GFSDidot-Italic GFSArtemisia-Italic DroidSerif-Italic
Carlito-Regular Carlito-Bold Roboto-Regular OpenSans-Regular SourceSansPro-Regular GilliusADF-Regular
GFSNeohellenicMath KpMath-Bold NotoSansMath-Regular
antpolt-regular antpolt-italic antpolt-bold Alegreya-Bold Alegreya-BoldItalic IBMPlexSerif-Regular IBMPlexSerif-Bold
IMFeENrm28P IMFeENit28P LibreBodoni-BoldItalic LibreCaslonText-Bold Crimson-Roman Crimson-Italic Crimson-Bold
BaskervilleF-Regular BaskervilleF-Italic BaskervilleF-Bold clarar clarai Coelacanth drm10 drm7
GFSBodoni GFSBodoniIt GFSBodoniBold GFSDidot IbarraRealNova-Regular IbarraRealNova-Bold
InriaSerif-Regular NewCM08-Book NewCM08-BookItalic OldStandard-BoldItalic
QTBasker QTBasker-Italic QTBodini QTBodini-Italic QTBodini-Bold QTCaslan QTCaslan-Italic QTCaslan-Bold QTOldGoudy
QTOldGoudy-Italic QTOldGoudy-Bold QTWeise QTWeise-Italic QTWeise-Bold QTAgateType QTAgateType-Italic QTPristine
QTPristine-Italic TheanoOldStyle-Regular TheanoModern-Bold RobotoSerif-Regular RobotoSerif-Italic NotoSerif-Regular
NotoSerif-Italic NotoSerif-Bold NotoSerif-BoldItalic Merriweather-Regular LibreBaskerville-Bold Bitter-Italic
Arvo-Regular STIXTwoText-BoldItalic texgyrepagella-bolditalic texgyreschola-bolditalic KpRoman-BoldItalic
lmroman7-bold lmroman5-bold lmroman9-italic lmsans8-regular lmsans17-regular texgyreheroscn-regular
IBMPlexSans-Regular IBMPlexSans-Bold InriaSans-Regular MerriweatherSans-Regular QuattrocentoSans-Regular
NotoSans-Regular NotoSans-Italic Carlito-Italic Iwona-Regular Kurier-Regular Rosario-Regular Rosario-Bold QTOptimum
QTOptimum-Italic LibreFranklin-Regular QTFuture MintSpirit-Regular DejaVuSans-Bold DejaVuSansMono Inconsolatazi4-Regular
"""
_GREEK = "αβγδζηθκλμξπρστχψω"
_MATH_LETTERS = ascii_letters + _GREEK + "ινυ∂ℓ℘"
_SIGNS = "∞∅∀∃∈∋∪∩∧∨→←↔⇒⇐⇔∼≈≡≤≥⊂⊃±×÷∗⊕⊗ℵ∇′"
# TeX's own fonts, whose plain slots hold one alphabet: the names, its style, and the slots to trust.
_ALPHABETS = (
    ("cmmi10 cmmi8 cmmi7 cmmi6 cmmi5 cmmib10 rtxmi rpxmi NewTXMI NewTXMI7", "italic", _MATH_LETTERS),
    ("cmmib7 rtxmi7 rtxbmi rpxbmi cochMI jkpmi jkpbmi", "italic", _MATH_LETTERS),
    ("eurm10 eurm7 eurb10 usyr", "italic", _GREEK),
    ("cmsy10 cmsy7 cmsy5 cmbsy10 txsy pxsy jkpsy", "calligraphic", ascii_uppercase + _SIGNS),
    ("eusm10 eusm7 eusb10 rsfs10 rsfs7 ESSTIX13 txuprcal-reg", "calligraphic", ascii_uppercase),
    ("DutchCalReg zxxrw8a", "calligraphic", ascii_letters),
    ("eufm10 eufm7 eufb10 ESSTIX15 zxxrf8a eufm5 yfrak", "fraktur", ascii_letters),
    ("msbm10 msbm7 dsrom10 dsss10 bbold10 txsyb pxsyb fplmbb ESSTIX14 zxxrl8a", "blackboard", ascii_uppercase),
    ("DSSerif DSSerif-Bold BBOLDX-Regular BBOLDX-Bold", "blackboard", ascii_uppercase),
    ("QTCaslanOpen dsrom8 cmathbb-Regular", "blackboard", ascii_uppercase),
)
_HEAVY = "cmmib10 cmmib7 cmbsy10 eurb10 eusb10 eufb10 rtxbmi rpxbmi jkpbmi Baskervaldx-Bol".split()
_SLANTED = "IMFeENit28P clarai GFSBodoniIt".split()
_SANS = re.compile(
    "heros|adventor|Fira|Carlito|Roboto-|Gillius|Neohell|Iwona|Kurier|Rosario|Optimum|Franklin|Future|Mint"
)


@cache
def _installed() -> dict[str, Path]:
    paths = sorted(path for folder in FONT_FOLDERS for path in Path(folder).rglob("*") if path.suffix in FONT_SUFFIXES)
    return {path.stem: path for suffix in reversed(FONT_SUFFIXES) for path in paths if path.suffix == suffix}


@cache
def face(name: str) -> Face:
    if name not in _installed():
        raise FileNotFoundError(f"the font {name} is missing; install Debian's {PACKAGES}")
    style, letters = next((row[1:] for row in _ALPHABETS if name in row[0].split()), (None, None))
    if name in _SLANTED or "italic" in name.lower():
        style = "italic"
    elif re.search(_SANS, name):
        style = "sans"
    elif "cursor" in name or "Inconsolata" in name:
        style = "monospace"
    font = Face(_installed()[name], style, letters)
    font.bold |= name in _HEAVY
    return font


def training_faces() -> list[str]:
    names = [name for family in FAMILIES for name in family] + _MORE_FACES.split()
    return list(dict.fromkeys(names + [name for names, _, _ in _ALPHABETS for name in names.split()]))
