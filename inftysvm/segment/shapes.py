"""What the page reader needs to know about a model's classes, as arrays."""

import unicodedata
from collections.abc import Callable
from functools import lru_cache

import numpy as np

from inftysvm.bars.scene import kinds_of
from inftysvm.classify.company import Company
from inftysvm.classify.recognizer import Recognizer
from inftysvm.symbols import Symbol, chars_with, is_latin, twins_of

AXIS = 0.56
"""The height of the minus sign and of fraction bars, in x-heights."""


class Shapes:
    def __init__(self, symbols: tuple[Symbol, ...]) -> None:
        self.symbols = symbols
        self._asked: dict[str | tuple[str, ...], np.ndarray] = {}
        self.top, self.bottom = (np.array([getattr(symbol, side) for symbol in symbols]) for side in ("top", "bottom"))
        self.company = Company.of(symbols)
        self.latin = self.where(is_latin)
        self.italic = self.where(lambda symbol: symbol.style == "italic")
        self.capital = self.where(lambda symbol: symbol.char.isupper())
        self.digit = self.where(lambda symbol: symbol.kind == "digit")
        self.anchor = self.digit | self.where(lambda symbol: symbol.kind == "letter") | self.having("letterlike")
        """Those that tell where the baseline is."""
        self.caseless = self.having("caseless")
        self.accented = self.latin & self.where(
            lambda symbol: len(unicodedata.normalize("NFD", symbol.char)) > 1 and symbol.char not in "çÇ"
        )
        self.stretchy = self.any_twin(lambda twin: twin.kind in ("open", "close", "fence", "large", "radical"))
        self.stretchy |= self.having("stretchy")
        self.large = self.any_twin(lambda twin: twin.kind == "large")
        self.mark = self.any_twin(lambda twin: twin.kind == "accent")
        """Those that may stand over a letter."""
        self.long = self.mark | self.having("long")
        self.kinds = kinds_of(symbols)
        self.paired = self.having("half")
        self.pieces = np.array([symbol.pieces for symbol in symbols])
        self.simple = self.having("plain")
        self.dotted, self.fraction = self.having("dotted"), self.having("fraction")
        self.dash, self.dot, self.stop = self.chars("−"), self.chars("."), self.having("stop")

    def where(self, test: Callable[[Symbol], bool]) -> np.ndarray:
        return np.array([test(symbol) for symbol in self.symbols])

    def chars(self, chars: str) -> np.ndarray:
        """Shared: don't write to it."""
        if chars not in self._asked:
            self._asked[chars] = self.where(lambda symbol: symbol.char in chars)
        return self._asked[chars]

    def having(self, *traits: str) -> np.ndarray:
        """Shared: don't write to it."""
        if traits not in self._asked:
            chars = chars_with(*traits)
            self._asked[traits] = self.where(lambda symbol: symbol.char in chars)
        return self._asked[traits]

    def any_twin(self, test: Callable[[Symbol], bool]) -> np.ndarray:
        return self.where(lambda symbol: any(map(test, twins_of(symbol))))


@lru_cache(maxsize=4)
def shapes_of(recognizer: Recognizer) -> Shapes:
    return Shapes(recognizer.shapes)
