"""Run pdfLaTeX, and read back what it set."""

import re
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from pdfminer.pdfdevice import PDFTextDevice
from pdfminer.pdfinterp import PDFPageInterpreter, PDFResourceManager
from pdfminer.pdfpage import PDFPage
from pdfminer.utils import apply_matrix_pt

RULE = "rule"
_BATCH = 100
_PREAMBLE = r"""\documentclass{article}
\usepackage{amsmath,amssymb}
\hoffset=-1in \voffset=-1in
\newcommand\ship{\pdfpagewidth=\dimexpr\wd0+16pt\relax \pdfpageheight=\dimexpr\ht0+\dp0+16pt\relax
  \shipout\vbox{\kern8pt\hbox{\kern8pt\box0}}}
\begin{document}
"""


class Mark(NamedTuple):
    """A character or a rule that TeX set. In points, with y upwards."""

    font: str
    """Such as CMMI7; RULE for a rule."""
    code: int
    size: float
    left: float
    right: float
    y: float
    """The baseline, or the middle of a rule."""


class Setting(NamedTuple):
    """Where one piece of LaTeX was typeset."""

    pdf: Path
    page: int


def pdflatex(source: str, path: Path) -> str | None:
    """Compile a document to `path` with the suffix .pdf. Returns the log if that fails."""
    path.with_suffix(".tex").write_text(source, encoding="utf-8")
    command = [
        "pdflatex",
        "-interaction=batchmode",
        "-halt-on-error",
        "-no-shell-escape",
        path.with_suffix(".tex").name,
    ]
    done = subprocess.run(command, cwd=path.parent, capture_output=True, timeout=600, check=False)
    return path.with_suffix(".log").read_text("latin-1") if done.returncode else None


def formula_box(formula: str) -> str:
    return f"\\hbox{{$\\displaystyle {formula}\n$}}"


def document_box(document: str) -> str:
    """The body of a document, on lines too long to break."""
    body = document.partition("\\begin{document}")[2].rpartition("\\end{document}")[0]
    return f"\\vbox{{\\hsize=150cm {body}\n}}"


def typeset(boxes: Sequence[str], folder: Path) -> list[Setting | None]:
    """Set each box on a page that just fits it, many to a run. None for a box that doesn't compile."""
    folder.mkdir(parents=True, exist_ok=True)
    settings: list[Setting | None] = [None] * len(boxes)
    for start in range(0, len(boxes), _BATCH):
        numbers, path = list(range(start, min(start + _BATCH, len(boxes)))), folder / f"{start:05}.pdf"
        while numbers and (log := pdflatex(_document(boxes, numbers), path)):
            if not (reached := re.findall(r"^box (\d+)$", log, re.MULTILINE)):
                raise RuntimeError(f"pdfLaTeX doesn't work: see {path.with_suffix('.log')}")
            numbers.remove(int(reached[-1]))
        for page, number in enumerate(numbers):
            settings[number] = Setting(path, page)
    return settings


def _document(boxes: Sequence[str], numbers: list[int]) -> str:
    pages = (f"\\typeout{{box {number}}}\\setbox0={boxes[number]}\\ship\n" for number in numbers)
    return f"{_PREAMBLE}{''.join(pages)}\\end{{document}}\n"


def marks_of(settings: Sequence[Setting | None]) -> list[list[Mark] | None]:
    """What is on each page, in the order in which TeX set it."""
    pages = {pdf: _read(pdf) for pdf in {setting.pdf for setting in settings if setting}}
    return [pages[setting.pdf][setting.page] if setting else None for setting in settings]


def _read(pdf: Path) -> list[list[Mark]]:
    resources = PDFResourceManager()
    recorder = _Recorder(resources)
    with pdf.open("rb") as file:
        for page in PDFPage.get_pages(file):
            recorder.pages.append([])
            PDFPageInterpreter(resources, recorder).process_page(page)
    return recorder.pages


class _Recorder(PDFTextDevice):
    def __init__(self, resources: PDFResourceManager) -> None:
        super().__init__(resources)
        self.pages: list[list[Mark]] = []

    def render_char(
        self, matrix: Any, font: Any, size: float, _scale: float, _rise: float, code: int, *_: Any
    ) -> float:
        width, (left, y) = font.char_width(code) * size, matrix[4:]
        self.pages[-1].append(Mark(font.fontname.partition("+")[2], code, size, left, left + width, y))
        return float(width)

    def paint_path(self, _state: Any, _stroke: bool, _fill: bool, _even_odd: bool, path: Any) -> None:
        assert self.ctm
        xs, ys = zip(*(apply_matrix_pt(self.ctm, step[1:]) for step in path if len(step) == 3), strict=True)
        self.pages[-1].append(Mark(RULE, 0, 0.0, min(xs), max(xs), (min(ys) + max(ys)) / 2))
