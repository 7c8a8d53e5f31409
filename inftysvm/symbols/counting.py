"""The labels by which items are counted."""

import re

Count = tuple[str, int]
"""A way to count, and a place in it."""

_LABEL = re.compile(r"\(?(\w{1,4})\.?\)|(\w{1,3})\.")
_PREFIXED = re.compile(r"\(?([A-HJ-NP-Z]|\d+\.)(\d{1,2})[.)]")
"""As (A2), Q2. and 3.2. are."""
_AS_DIGITS = str.maketrans("lI|oO", "11100")
_ROMAN = "i ii iii iv v vi vii viii ix x xi xii".split()


def counts_of(text: str) -> frozenset[Count]:
    """Nothing for what is no label. (i) may be the ninth letter or the first numeral."""
    if match := _PREFIXED.fullmatch(text):
        return frozenset({(match[1], int(match[2]))})
    if not (match := _LABEL.fullmatch(text)):
        return frozenset()
    name, found = match[1] or match[2], set()
    if (digits := name.translate(_AS_DIGITS)).isdecimal():
        found.add(("number", int(digits)))
    if len(name) == 1 and name.isascii() and name.isalpha():
        found.add(("letter", ord(name.lower())))
    if (numeral := name.lower().replace("ı", "i")) in _ROMAN:
        found.add(("numeral", _ROMAN.index(numeral)))
    return frozenset(found)
