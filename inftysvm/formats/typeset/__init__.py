"""Pages as documents to edit: LaTeX, Markdown, and XHTML with MathML. Each writer holds a few pages at a time."""

from collections.abc import Iterable, Iterator

from inftysvm.document import Page
from inftysvm.flow.passages import passages_of
from inftysvm.formats.typeset import latex, markdown, xhtml
from inftysvm.formats.typeset.shared import SaveFigure

_WRITERS = {"latex": latex.write, "markdown": markdown.write, "mathml": xhtml.write}


def write(
    pages: Iterable[Page], format: str, *, running_heads: bool = False, save_figure: SaveFigure | None = None
) -> Iterator[str]:
    """`running_heads` keeps all of the pages' furniture. Without `save_figure`, a marker stands for each figure."""
    return _WRITERS[format](passages_of(pages, running_heads=running_heads), save_figure)


def write_latex(pages: Iterable[Page]) -> str:
    return "".join(write(pages, "latex"))


def write_markdown(pages: Iterable[Page]) -> str:
    return "".join(write(pages, "markdown"))


def write_mathml(pages: Iterable[Page]) -> str:
    return "".join(write(pages, "mathml"))
