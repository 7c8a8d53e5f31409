"""Unicode's mathematical alphabets. NFKC is no way back from them: it also folds ϵ, ϕ, ℓ and ²."""

import unicodedata
from functools import cache

STYLES = ("roman", "italic", "calligraphic", "fraktur", "blackboard", "sans", "monospace")

_ALPHABETS = {
    ("roman", True): "BOLD",
    ("italic", False): "ITALIC",
    ("italic", True): "BOLD ITALIC",
    ("calligraphic", False): "SCRIPT",
    ("calligraphic", True): "BOLD SCRIPT",
    ("fraktur", False): "FRAKTUR",
    ("fraktur", True): "BOLD FRAKTUR",
    ("blackboard", False): "DOUBLE-STRUCK",
    ("sans", False): "SANS-SERIF",
    ("sans", True): "SANS-SERIF BOLD",
    ("monospace", False): "MONOSPACE",
}
# Letters that Unicode had before it had the alphabets, which have holes in their place.
_LETTERLIKE = {
    "ITALIC": dict(zip("h", "ℎ", strict=True)),
    "SCRIPT": dict(zip("BEFHILMRego", "ℬℰℱℋℐℒℳℛℯℊℴ", strict=True)),
    "FRAKTUR": dict(zip("CHIRZ", "ℭℌℑℜℨ", strict=True)),
    "DOUBLE-STRUCK": dict(zip("CHNPQRZ", "ℂℍℕℙℚℝℤ", strict=True)),
}
_GREEK = "".join(map(chr, [*range(0x391, 0x3AA), *range(0x3B1, 0x3CA)])) + "ϵϑϰϕϱϖ"
_STYLABLE = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789" + _GREEK


def _in_alphabet(char: str, alphabet: str) -> str | None:
    if letterlike := _LETTERLIKE.get(alphabet, {}).get(char):
        return letterlike
    words = unicodedata.name(char, "").split()
    name = " ".join(word for word in words if word not in ("LATIN", "GREEK", "LETTER", "LUNATE"))
    try:
        return unicodedata.lookup(f"MATHEMATICAL {alphabet} {name}")
    except KeyError:
        return None


@cache
def styled(char: str, style: str, bold: bool = False) -> str:
    """`styled("R", "blackboard")` is "ℝ". Greek that isn't bold, and whatever Unicode can't style, stays as it is."""
    if len(char) != 1 or char not in _STYLABLE or (char in _GREEK and not bold):
        return char
    alphabet = _ALPHABETS.get((style, bold)) or _ALPHABETS.get((style, False))
    return (alphabet and _in_alphabet(char, alphabet)) or char


@cache
def _origins() -> dict[str, tuple[str, str, bool]]:
    return {
        text: (char, style, bold)
        for (style, bold), alphabet in _ALPHABETS.items()
        for char in _STYLABLE + "ıȷ"
        if (text := _in_alphabet(char, alphabet))
    }


def unstyled(text: str) -> tuple[str, str, bool]:
    """The character, style and boldness behind one styled letter. Anything else is itself, in roman."""
    if len(text) != 1 or text < "\u2100":
        return text, "roman", False
    return _origins().get(text, (text, "roman", False))
