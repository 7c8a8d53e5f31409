"""A scan that loses its hairlines turns e into c, and one that blurs turns rn into m. Only the word can tell."""

import re
from itertools import islice, product
from unicodedata import normalize

from inftysvm.document import Alternative
from inftysvm.drafts import Draft
from inftysvm.fusion.lexicon import ENGLISH, is_english
from inftysvm.fusion.rewriting import engines_symbol

_MEANT = {"c": "e", "m": "rn"}
_WORD = re.compile(r"(?<![\w−-])[^\W\d_][a-zà-ÿﬀ-ﬄ]{4,}(?![\w−-])")
"""In a shorter one, or in a part of one, another letter would too often make a word by chance."""
_MOST_SPELLINGS = 64
_CONFIDENCE = 0.8


def with_hairlines(lines: list[list[Draft]]) -> list[list[Draft]]:
    """An unknown word becomes one of this page, or of English, if that takes no more than those changes."""
    texts = ["".join([" " * draft.spaced + draft.symbol.char[0] for draft in line]) for line in lines]
    texts = [text.replace("ı", "i") for text in texts]
    printed = {word.lower() for word in _WORD.findall("\n".join(texts))}
    words, unknown = set(map(_plain, printed)), {word for word in printed if not is_english(_plain(word))}
    in_english = len(unknown) < (1 - ENGLISH) * len(words)
    meant = {word: found for word in unknown if (found := _meant(word, words, in_english))}
    if not meant:
        return lines
    are_resumed = [False, *(text.endswith(("-", "−")) for text in texts)]
    return [_mended(*own, meant, words) for own in zip(lines, texts, are_resumed, strict=False)]


def _plain(word: str) -> str:
    """Without ligatures."""
    return normalize("NFKC", word)


def _meant(word: str, words: set[str], in_english: bool) -> tuple[str, ...]:
    """What each of its letters stands for; nothing if no word comes of it."""
    spellings = product(*[(char, _MEANT[char]) if char in _MEANT else (char,) for char in word])
    for letters in islice(spellings, 1, _MOST_SPELLINGS):
        if (text := _plain("".join(letters))) in words or (in_english and is_english(text)):
            return letters
    return ()


def _mended(
    line: list[Draft], text: str, is_resumed: bool, meant: dict[str, tuple[str, ...]], words: set[str]
) -> list[Draft]:
    for match in reversed(list(_WORD.finditer(text))):
        start = len(text[: match.start()].replace(" ", ""))
        own, letters = line[start : start + len(match[0])], meant.get(match[0].lower(), ())
        if not letters or (is_resumed and not start) or any(draft.is_stated or draft.is_script for draft in own):
            continue
        initial = match[0][0]
        # A capital is what it seems. And many a name with m has a namesake with rn.
        if initial.islower() or (letters[0] == initial.lower() and ("rn" not in letters or "".join(letters) in words)):
            drafts = [part for draft, chars in zip(own, letters, strict=True) for part in _reread(draft, chars)]
            line = [*line[:start], *drafts, *line[start + len(own) :]]
    return line


def _reread(draft: Draft, chars: str) -> list[Draft]:
    """What the ink shows stays among the alternatives."""
    if _MEANT.get(draft.symbol.char) != chars:
        return [draft]
    seen = Alternative(draft.symbol.char, draft.symbol.style, round(1 - _CONFIDENCE, 4))
    return [
        part._replace(
            symbol=engines_symbol(char, draft.symbol.style),
            confidence=_CONFIDENCE,
            alternatives=(seen,),
            spaced=draft.spaced and not at,
            base="" if at else draft.base,
        )
        for at, (char, part) in enumerate(zip(chars, draft.sliced(len(chars)), strict=True))
    ]
