"""What is measured: the sets, their samples, and the figures that the table shows of each."""

from typing import Literal, NamedTuple, TypeAlias

Figures: TypeAlias = dict[str, float]
"""What a scorer says of one set: shares in percent, and counts."""


class Measure(NamedTuple):
    key: str
    """The scorer's name for it."""
    title: str
    cases: str = ""
    """The figure that counts the cases, where this is a share of cases that are right or wrong."""
    headline: bool = False
    """Whether the README shows it."""


class Set(NamedTuple):
    title: str
    scorer: Literal["glyphs", "boxes", "facts", "formulas", "markdown", "typefaces", "worn"]
    path: str
    """Under INFTYSVM_DATA; empty for generated pages."""
    sample: slice | None
    """Which of its glyphs or pages, in sorted order, the guard reads."""
    measures: tuple[Measure, ...]
    harm: bool = False
    """Whether the whole set is also compared with Tesseract alone."""
    dpi: int = 0
    """If the pages are first shrunk, and saved as JPEG."""


_LIKENESS = Measure("likeness", "likeness of formulas")
_MATH_GLYPHS = Measure("math", "math glyphs right", "math_glyphs")
_PROSE = Measure("prose", "prose characters right", "math_glyphs")
_PRECISION = Measure("precision", "precision", "math_glyphs")
_HARM = (
    Measure("tesseract", "the same, by Tesseract alone", "facts", headline=True),
    Measure("kept", "Tesseract's right ones kept", "facts"),
)

SETS = {
    "glyphs": Set(
        "Isolated glyphs of InftyCDB-3-B",
        "glyphs",
        "InftyCDB-3/InftyCDB-3-B/CharInfoDB-3-B_Info.csv",
        slice(0, None, 5),
        (Measure("accuracy", "character and style right", "glyphs", headline=True),),
    ),
    "pages": Set(
        "Clean journal scans",
        "boxes",
        "pages",
        slice(8, None, 20),
        (
            _MATH_GLYPHS._replace(headline=True),
            Measure("math_any_style", "math glyphs in any style", "math_glyphs"),
            Measure("scripts", "scripts on the right level", "math_glyphs"),
            _PROSE._replace(headline=True),
            _PRECISION,
        ),
    ),
    **{
        f"pages-{dpi}": Set(
            f"The same at {dpi} dpi", "boxes", "pages", slice(8, 9), (_MATH_GLYPHS, _PROSE, _PRECISION), dpi=dpi
        )
        for dpi in (300, 150)
    },
    "old-books": Set(
        "Scans of old textbooks",
        "facts",
        "wild/old-books",
        slice(0, None, 3),
        (Measure("math", "formulas whole", "facts", headline=True), _LIKENESS),
    ),
    "typeset": Set(
        "Born-digital pages",
        "facts",
        "wild/typeset",
        slice(0, None, 12),
        (
            Measure("math", "formulas whole", "facts", headline=True),
            Measure("present", "sentences found", "facts"),
            _LIKENESS,
        ),
    ),
    "crops": Set(
        "Single formulas",
        "formulas",
        "wild/crops",
        slice(0, None, 3),
        (Measure("exact", "exact", "cases", headline=True), _LIKENESS),
    ),
    "photos": Set(
        "Phone photos of formulas, model-labelled",
        "formulas",
        "wild/photos",
        slice(None),
        (Measure("exact", "exact", "cases", headline=True), _LIKENESS),
    ),
    "columns": Set(
        "Pages in columns",
        "facts",
        "wild/columns",
        slice(0, None, 12),
        (Measure("order", "sentences in order", "facts", headline=True), *_HARM),
        harm=True,
    ),
    "small-print": Set(
        "Dense small print",
        "facts",
        "wild/small-print",
        slice(10, 11),
        (Measure("present", "sentences found", "facts", headline=True), *_HARM),
        harm=True,
    ),
    "margins": Set(
        "Pages with heads and feet",
        "facts",
        "wild/margins",
        slice(0, None, 12),
        (Measure("absent", "those left out", "facts", headline=True),),
    ),
    "tables": Set(
        "Tables",
        "facts",
        "wild/tables",
        slice(0, None, 25),
        (Measure("table", "cells in place", "facts", headline=True),),
    ),
    "cases": Set(
        "Hard cases",
        "markdown",
        "cases",
        slice(0, None, 2),
        (Measure("exact", "exact", "cases"), Measure("likeness", "likeness")),
    ),
    "pen": Set(
        "Pen strokes of CROHME 2016, with no engine",
        "formulas",
        "pen/test-2016.tar.xz",
        slice(0, None, 20),
        (Measure("exact", "exact", "cases", headline=True), _LIKENESS),
    ),
    "typefaces": Set(
        "Generated pages in unseen typefaces",
        "typefaces",
        "",
        None,
        (
            Measure("all", "math glyphs right", "glyphs", headline=True),
            *(Measure(name, f"in {name}") for name in ("XCharter", "Erewhon", "Libertinus", "Garamond")),
            *(
                Measure(name, f"{name} letters")
                for name in ("roman", "italic", "Greek", "calligraphic", "fraktur", "blackboard", "bold", "sans")
            ),
            Measure("digits and signs", "digits and signs"),
        ),
    ),
    "worn": Set(
        "Generated pages, worn, in typefaces of training",
        "worn",
        "",
        slice(None),
        (_MATH_GLYPHS, Measure("whole", "formulas whole", "formulas")),
    ),
}
