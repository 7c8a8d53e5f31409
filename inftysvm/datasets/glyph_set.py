"""Labelled glyphs, in memory."""

from dataclasses import dataclass, field

import numpy as np

from inftysvm.symbols import Symbol


@dataclass(frozen=True)
class GlyphSet:
    bitmaps: list[np.ndarray]
    """Trimmed and never blank; True is ink."""
    symbols: list[Symbol]
    groups: np.ndarray
    """Glyphs that may be near copies share a number, and stay in one fold."""
    answers: list[str] | None = None
    """What some engine read for each glyph."""
    bold: list[bool] | None = None
    """Known for fonts alone. Other labels tell neither bold from light, nor sans from roman."""
    junk: list[np.ndarray] = field(default_factory=list)
    """Wrong proposals of the segmenter: fragments, and several glyphs together."""
    source: str = ""
    infty: bool = False
    """Infty's labels give ε and ϵ one code, and come with conditions of use."""

    def __len__(self) -> int:
        return len(self.bitmaps)
