"""The freely licensed fonts that the shipped model learns from, and those that it never sees."""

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
GFSNeohellenicMath
"""
_MATH_LETTERS = ascii_letters + "αβγδζηιλμνξπστυχψω∂ℓ℘"
# TeX's own fonts, whose plain slots hold one alphabet: the names, its style, and the slots to trust.
_ALPHABETS = (
    ("cmmi10 cmmi8 cmmi7 cmmi6 cmmi5 cmmib10 rtxmi rpxmi NewTXMI NewTXMI7", "italic", _MATH_LETTERS),
    ("cmsy10 cmsy7 cmbsy10 txsy pxsy eusm10 eusm7 eusb10 rsfs10 rsfs7 ESSTIX13", "calligraphic", ascii_uppercase),
    ("DutchCalReg zxxrw8a", "calligraphic", ascii_letters),
    ("eufm10 eufm7 eufb10 ESSTIX15 zxxrf8a", "fraktur", ascii_letters),
    ("msbm10 msbm7 dsrom10 dsss10 bbold10 txsyb pxsyb fplmbb ESSTIX14 zxxrl8a", "blackboard", ascii_uppercase),
    ("DSSerif BBOLDX-Regular QTCaslanOpen", "blackboard", ascii_uppercase),
)
_HEAVY = ("cmmib10", "cmbsy10", "eusb10", "eufb10", "Baskervaldx-Bol")
_SANS = ("heros", "adventor", "Fira", "Carlito", "Roboto", "Gillius", "Neohellenic")


@cache
def _installed() -> dict[str, Path]:
    paths = sorted(path for folder in FONT_FOLDERS for path in Path(folder).rglob("*") if path.suffix in FONT_SUFFIXES)
    return {path.stem: path for suffix in reversed(FONT_SUFFIXES) for path in paths if path.suffix == suffix}


@cache
def face(name: str) -> Face:
    if name not in _installed():
        raise FileNotFoundError(f"the font {name} is missing; install Debian's {PACKAGES}")
    style, letters = next((row[1:] for row in _ALPHABETS if name in row[0].split()), (None, None))
    if "italic" not in name:
        style = "sans" if any(part in name for part in _SANS) else "monospace" if "cursor" in name else style
    font = Face(_installed()[name], style, letters)
    font.bold |= name in _HEAVY
    return font


def training_faces() -> list[str]:
    names = [name for family in FAMILIES for name in family] + _MORE_FACES.split()
    return list(dict.fromkeys(names + [name for names, _, _ in _ALPHABETS for name in names.split()]))
