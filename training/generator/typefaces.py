"""The typefaces of the generated pages. Libertinus, Erewhon, Charter and Garamond are kept for measuring."""

from typing import NamedTuple


class Typeface(NamedTuple):
    """Fonts are file names without the suffix."""

    name: str
    weight: float
    """How often it is chosen. Those of weight 0 are only in the validation pages."""
    math: str
    roman: str
    italic: str
    bold: str
    traits: str = ""
    """Any of these words:

    old: of an old book. sans, heavy: so throughout. borrowed: the variables and digits are the text fonts'.
    oldstyle: old-style digits. capitals: upright capitals as variables. upright: all variables are upright.
    ams: the blackboard and calligraphic capitals of TeX's own fonts. long-s: ſ inside the words of prose.
    """

    def has(self, trait: str) -> bool:
        return trait in self.traits.split()


def _fonts(stem: str, parts: str = "Regular Italic Bold") -> tuple[str, str, str]:
    roman, italic, bold = (stem + part for part in parts.split())
    return roman, italic, bold


def _gyre(name: str) -> tuple[str, str, str]:
    return _fonts(f"texgyre{name}-", "regular italic bold")


_LM, _BOOK, _XITS = "latinmodern-math", "NewCMMath-Book", "XITSMath-Regular"
_TERMES, _SCHOLA, _PAGELLA = "texgyretermes-math", "texgyreschola-math", "texgyrepagella-math"
_STANDARD = _fonts("OldStandard-")
_OLD = "old borrowed"


def _theano(name: str, italic: str) -> tuple[str, str, str]:
    return f"Theano{name}-Regular", italic, f"Theano{name}-Bold"


MODERN = Typeface("Latin Modern", 12, _LM, *_fonts("lmroman10-", "regular italic bold"), "ams")
TYPEFACES = (
    MODERN,
    Typeface("Latin Modern 12", 3, _LM, *_fonts("lmroman12-", "regular italic bold"), "ams"),
    Typeface("New Computer Modern", 5, _BOOK, *_fonts("NewCM10-", "Book BookItalic Bold")),
    Typeface("Termes", 7, _TERMES, *_gyre("termes")),
    Typeface("Times with Modern formulas", 3, _LM, *_gyre("termes"), "ams"),
    Typeface("XITS", 4, _XITS, *_fonts("XITS-"), "ams"),
    Typeface("STIX Two", 3, "STIXTwoMath-Regular", *_fonts("STIXTwoText-")),
    Typeface("Pagella", 3, _PAGELLA, *_gyre("pagella")),
    Typeface("Bonum", 2, "texgyrebonum-math", *_gyre("bonum")),
    Typeface("Kp", 2, "KpMath-Regular", *_fonts("KpRoman-")),
    Typeface("Cochineal", 2, "Asana-Math", *_fonts("Cochineal-", "Roman Italic Bold"), "borrowed"),
    Typeface("Concrete", 1.5, "Concrete-Math", *_fonts("cmun", "orm oti obx")),
    Typeface("Euler", 2, "Euler-Math", *_gyre("pagella"), "upright"),
    Typeface("Fira", 2, "FiraMath-Regular", *_fonts("FiraSans-"), "sans"),
    Typeface("Heros", 2, "FiraMath-Regular", *_gyre("heros"), "sans borrowed"),
    Typeface("Modern Sans", 2, _LM, *_fonts("lmsans10-", "regular oblique bold"), "sans borrowed ams"),
    Typeface("Slab", 1.5, "texgyredejavu-math", *_fonts("Bitter-"), "borrowed"),
    Typeface("Heavy Times", 1.5, "XITSMath-Bold", *_fonts("XITS-", "Bold BoldItalic Bold"), "heavy"),
    Typeface("Old Standard", 9, _BOOK, *_STANDARD, _OLD),
    Typeface("Old Standard, upright capitals", 3, _TERMES, *_STANDARD, _OLD + " capitals"),
    Typeface("Monotype Modern", 6, _BOOK, *_fonts("lmroman9-", "regular italic bold"), _OLD),
    Typeface("Theano Modern", 5, _BOOK, *_theano("Modern", "OldStandard-Italic"), _OLD),
    Typeface("Theano Didot", 2, _LM, *_theano("Didot", "OldStandard-Italic"), _OLD + " capitals oldstyle"),
    Typeface("Theano Old Style", 2, _BOOK, *_theano("OldStyle", "BaskervilleF-Italic"), _OLD + " oldstyle"),
    Typeface("Schoolbook", 5, _SCHOLA, *_gyre("schola"), "old"),
    Typeface("Baskerville", 3, _TERMES, *_fonts("BaskervilleF-"), _OLD + " oldstyle"),
    Typeface("Caslon", 2, _SCHOLA, *_fonts("LibreCaslonText-"), _OLD),
    Typeface("Bodoni", 2, _SCHOLA, *_fonts("LibreBodoni-"), _OLD),
    Typeface("Old Times", 1, _TERMES, *_gyre("termes"), "old"),
    Typeface("Fell", 2, _BOOK, "IMFeENrm28P", "IMFeENit28P", "TheanoOldStyle-Bold", _OLD + " capitals long-s"),
    Typeface("Playfair", 0, _SCHOLA, *_fonts("PlayfairDisplay-"), _OLD),
    Typeface(
        "Source Serif", 0, "STIXTwoMath-Regular", *_fonts("SourceSerifPro-", "Regular RegularIt Bold"), "borrowed"
    ),
)
