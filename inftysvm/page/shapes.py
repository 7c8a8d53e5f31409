"""What the page reader needs to know about a model's classes, as arrays."""

import unicodedata
from collections.abc import Callable
from functools import lru_cache

import numpy as np

from inftysvm.classify.recognizer import Recognizer
from inftysvm.symbols import Symbol, twins_of

AXIS = 0.56
"""The height of the minus sign and of fraction bars, in x-heights."""
_IN_PIECES = {
    2: "ijﬁﬃΘ!?;:“”¨©®±∓⊙⊖∔=≤≥≪≫≲≳≶≷≈≃≍⪯⪰⊆⊇⊊⊋⋐⋑⊑⊒⊴⊵⊩∥⇌⇄⇉≰≱≄⊈⊉⊎",
    3: "Ξ%÷≡≦̸≧̸⪅⪆≅≇≐≜⫅⫆⫋⫌∴∵",
    4: "≑≒≓",
}
_SAME_IN_BOTH_CASES = "cosuvwxzpCOSUVWXZP"


def is_latin(symbol: Symbol) -> bool:
    """A letter that prose is written in."""
    char = symbol.char[0]
    return symbol.kind == "letter" and symbol.style in ("roman", "italic") and (char < "\u0250" or "ﬀ" <= char <= "ﬄ")


class Shapes:
    def __init__(self, symbols: tuple[Symbol, ...]) -> None:
        self.symbols = symbols
        self.top, self.bottom = (np.array([getattr(symbol, side) for symbol in symbols]) for side in ("top", "bottom"))
        self.latin = self.where(is_latin)
        self.italic = self.where(lambda symbol: symbol.style == "italic")
        self.capital = self.where(lambda symbol: symbol.char.isupper())
        self.digit = self.where(lambda symbol: symbol.kind == "digit")
        self.anchor = self.digit | self.where(lambda symbol: symbol.kind == "letter" or symbol.char in "∞∂∇ℓ∀∃&")
        """Those that tell where the baseline is."""
        self.caseless = self.where(lambda symbol: symbol.char in _SAME_IN_BOTH_CASES)
        self.accented = self.latin & self.where(
            lambda symbol: len(unicodedata.normalize("NFD", symbol.char)) > 1 and symbol.char not in "çÇ"
        )
        self.stretchy = self.any_twin(lambda twin: twin.kind in ("open", "close", "fence", "large", "radical"))
        self.stretchy |= self.chars("/\\↑↓")
        self.large = self.any_twin(lambda twin: twin.kind == "large")
        self.mark = self.any_twin(lambda twin: twin.kind == "accent")
        """Those that may stand over a letter."""
        self.long = self.mark | self.chars("←↔⇒⇐⇔↦↪↩↠⇝⇀⇌⇄⇉√=")
        """Those that come in any width."""
        self.paired = self.chars("‘,′´`|<>.∘/")
        """The halves of “, ∥, ≪, ¨ and %."""
        self.pieces = np.select([self.chars(chars) for chars in _IN_PIECES.values()], list(_IN_PIECES), 1)
        """How many each is printed in."""
        self.simple = self.chars(".,−|‘′´`")
        """Strokes and dots, which any scrap of ink resembles."""
        self.dash, self.dot = self.chars("−"), self.chars(".")

    def where(self, test: Callable[[Symbol], bool]) -> np.ndarray:
        return np.array([test(symbol) for symbol in self.symbols])

    def chars(self, chars: str) -> np.ndarray:
        return self.where(lambda symbol: symbol.char in chars)

    def any_twin(self, test: Callable[[Symbol], bool]) -> np.ndarray:
        return self.where(lambda symbol: any(map(test, twins_of(symbol))))


@lru_cache(maxsize=4)
def shapes_of(parts: Recognizer) -> Shapes:
    return Shapes(parts.shapes)
