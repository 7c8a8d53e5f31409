"""What an engine's word is, judged by its text and confidence alone."""

import numpy as np

from inftysvm.classify.trigrams import wordiness
from inftysvm.drafts import Token
from inftysvm.symbols import symbol_for_label

SURE = 0.7
SHORT_WORDS = frozenset(
    "a A I am an as at be by cf do eg go he ie if in is it me my no of on or so to up us we "
    "à au ce de du en et il la le ne ou où se si un da er es im ob um zu".split()
)


def letters_of(token: Token) -> str:
    return "".join(filter(str.isalpha, token.text))


def is_sure_prose(token: Token, trigrams: np.ndarray | None) -> bool:
    core, letters = token.text.strip(".,;:!?()[]“”‘’\"'—"), letters_of(token)
    if len(letters) < 2 or not all(char.isalpha() or char in "-’'" for char in core):
        return False
    likely = 2.0 if trigrams is None else wordiness(letters, trigrams)
    # The better a word is spelt, the less confidence it needs.
    if token.confidence < SURE - 0.05 * min(max(likely - 3, 0), 8):
        return False
    if not (letters[1:].islower() or "-" in core):
        return letters.isupper() and (len(letters) > 3 or (len(letters) == 3 and likely > 1))
    # The trigrams know few languages, so they judge only what is short enough to be a product of variables.
    return (
        len(letters) > 5
        or (len(letters) > 2 and not letters.isascii())
        or likely > 2 - 0.6 * len(letters) - 10 * max(0, token.confidence - 0.85)
    )


def is_common_word(token: Token, trigrams: np.ndarray | None) -> bool:
    """So good a word that a formula would hardly be misread as it."""
    letters = letters_of(token)
    if letters not in token.text:
        return False  # α's, n-th
    if token.confidence < 0.8 or len(letters) < 3:
        return token.confidence > 0.88 and len(letters) == 2 and letters[0].lower() + letters[1] in SHORT_WORDS
    return trigrams is not None and wordiness(letters, trigrams) > 1


def is_foreign_word(text: str) -> bool:
    """It has letters that we lack, or more Greek ones in a row than formulas do."""
    if text.isascii():
        return False
    unknown = any(char.isalpha() and symbol_for_label(char) is None for char in text)
    return unknown or sum("Α" <= char <= "ω" for char in text) >= 4
