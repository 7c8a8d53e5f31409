"""The page view: each page with its corrections drawn on it, where a user can correct more and save them."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import jinja2
import numpy as np

from inftysvm.document import Box, Glyph, Page
from inftysvm.report.labels import Label
from inftysvm.report.output.pictures import page_picture
from inftysvm.symbols import STYLES, all_symbols, styled

CORRECTIONS_KIND = "inftysvm-corrections"
CORRECTIONS_SCHEMA = 1

View = dict[str, Any]
"""What `templates/view.js` needs to show one page."""


def write_page_view(pages: Sequence[Page], images: Iterable[np.ndarray], name: str = "page") -> str:
    """One offline HTML file. `images` holds each page's gray image, and `name` is that of the input."""
    views = [
        view_of(page, gray, name if len(pages) == 1 else f"{name}, page {number}")
        for number, (page, gray) in enumerate(zip(pages, images, strict=True), 1)
    ]
    return render_template("view.html", name, views)


def view_of(
    page: Page,
    gray: np.ndarray,
    name: str,
    truths: Mapping[int, Label] | None = None,
    missed: Iterable[tuple[Box, Label]] = (),
) -> View:
    """`truths` holds the right label for each glyph that is wrong, and `missed` the true glyphs that have no answer."""
    return {
        "name": name,
        "width": page.width,
        "height": page.height,
        "skew": page.skew,
        "image": page_picture(gray),
        "scored": truths is not None,
        "glyphs": [_glyph(glyph, (truths or {}).get(index)) for index, glyph in enumerate(page.glyphs)],
        "blocks": [
            {"kind": block.kind, "level": block.level, "box": block.box, "cells": [cell.box for cell in block.cells]}
            for block in page.blocks
        ],
        "missed": [{"box": box, "truth": _describe(truth)} for box, truth in missed],
    }


def render_template(template: str, title: str, views: Sequence[View], **context: Any) -> str:
    """Fill a template that includes the page view."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"ensure_ascii": False, "separators": (",", ":")}
    viewer = {
        "pages": views,
        "commands": {symbol.latex: [symbol.char, symbol.style] for symbol in all_symbols() if "\\" in symbol.latex},
        "header": {"kind": CORRECTIONS_KIND, "schema": CORRECTIONS_SCHEMA},
        "filename": f"{Path(title).stem}.corrections.json",
    }
    return environment.get_template(template).render(title=title, viewer=viewer, styles=STYLES, **context)


def _describe(label: Label) -> str:
    return f"{label.text} ({label.style_name})" if label.style_name else label.text


def _glyph(glyph: Glyph, truth: Label | None) -> dict[str, Any]:
    return {
        "box": [int(edge) for edge in glyph.box],
        "char": glyph.char,
        "style": glyph.style,
        "text": glyph.text,
        "base": glyph.base,
        # Italic prose is written in plain letters, which corrects nothing.
        "changed": glyph.base not in (glyph.text, styled(glyph.char, glyph.style)),
        "confidence": round(float(glyph.confidence), 3),
        "alternatives": [
            [char, style, styled(char, style), round(float(probability), 3)]
            for char, style, probability in glyph.alternatives
        ],
        "duels": [[challenger, incumbent, round(float(score), 2)] for challenger, incumbent, score in glyph.duels],
        "truth": truth and _describe(truth),
    }
