"""Labelled pages without end: a seed goes in, and a worn page comes out with the truth about each of its signs."""

from training.generator.records import Block, Formula, LabelledPage, Sort
from training.generator.seeds import (
    ARTICLES,
    CROPS,
    MATRICES,
    MISCELLANY,
    TRAINING,
    VALIDATION,
    is_crop,
    page,
    typeface_of,
    wear_of,
)
from training.generator.wear import WEARS

__all__ = [
    "ARTICLES",
    "CROPS",
    "MATRICES",
    "MISCELLANY",
    "TRAINING",
    "VALIDATION",
    "WEARS",
    "Block",
    "Formula",
    "LabelledPage",
    "Sort",
    "is_crop",
    "page",
    "typeface_of",
    "wear_of",
]
