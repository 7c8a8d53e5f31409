"""The frozen records that pass between stages."""

from inftysvm.document.blocks import FURNITURE, Block, BlockKind, Cell
from inftysvm.document.box import Box
from inftysvm.document.engine import EngineReading, Setting
from inftysvm.document.formulas import Doubt, Formula
from inftysvm.document.page import Glyph, Line, Page, Script, TextItem, Word
from inftysvm.document.reading import UNKNOWN, Alternative, Duel, Reading

__all__ = [
    "FURNITURE",
    "UNKNOWN",
    "Alternative",
    "Block",
    "BlockKind",
    "Box",
    "Cell",
    "Doubt",
    "Duel",
    "EngineReading",
    "Formula",
    "Glyph",
    "Line",
    "Page",
    "Reading",
    "Script",
    "Setting",
    "TextItem",
    "Word",
]
