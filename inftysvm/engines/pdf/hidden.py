"""What an earlier engine has hidden in a scanned PDF. It may be as wrong as any engine's text, or another page's."""

from collections.abc import Sequence

import numpy as np

from inftysvm.classify.recognizer import Recognizer
from inftysvm.document import EngineReading
from inftysvm.engines.pdf.characters import Character
from inftysvm.engines.pdf.words import item_of, legible, words_of
from inftysvm.imaging.blobs import Components
from inftysvm.imaging.prepare import Prepared
from inftysvm.segment.candidates import Candidates

_SAMPLE = 40
_MOST_PIECES_A_LETTER = 3
_LEAST_AGREEMENT = 0.45


def hidden_reading(
    characters: Sequence[Character], ink: Components, prepared: Prepared, recognizer: Recognizer
) -> EngineReading:
    """Its words that lie on `ink`, with no confidence; none if that ink spells something else."""
    characters = [char for char in characters if legible(char)]
    pairs = [
        (item_of(word, "".join(char.text for char in word), None, prepared.size[::-1]), setting)
        for indices, setting in words_of(characters)
        for word in [[characters[index] for index in indices]]
    ]
    if not pairs:
        return EngineReading()
    x, y = ((ink.boxes[:, :2] + ink.boxes[:, 2:]) / 2).T
    boxes = prepared.boxes_from_input(np.array([item.box for item, _ in pairs]))
    under = [np.flatnonzero((x > left) & (x < right) & (y > top) & (y < bottom)) for left, top, right, bottom in boxes]
    words = [(item.text, pieces) for (item, _), pieces in zip(pairs, under, strict=True) if len(pieces)]
    if _agreement(words, ink, recognizer) < _LEAST_AGREEMENT:
        return EngineReading()
    return EngineReading.from_pairs(pair for pair, pieces in zip(pairs, under, strict=True) if len(pieces))


def _agreement(words: Sequence[tuple[str, np.ndarray]], ink: Components, recognizer: Recognizer) -> float:
    """The share of the clear letters under some words that those words hold. By chance it is about a quarter."""
    asked = [
        (text.lower(), pieces[: _MOST_PIECES_A_LETTER * len(text)])
        for text, pieces in words
        if len(text) > 2 and text.isascii() and text.isalpha()
    ]
    asked = asked[:: 1 + len(asked) // _SAMPLE]
    if not asked:
        return 1
    judged = Candidates.judged(ink.blobs(np.concatenate([pieces for _, pieces in asked])), recognizer)
    texts = [text for text, pieces in asked for _ in pieces]
    chars = [recognizer.shapes[index].char.lower() for index in judged.classes.tolist()]
    clear = ((judged.junk < 0.3) & (judged.sureness > -0.5)).tolist()
    votes = [char in text for char, text, counts in zip(chars, texts, clear, strict=True) if counts and char.isalpha()]
    return sum(votes) / len(votes) if votes else 1
