"""Draws `fixtures/sample.png`, has Tesseract read it for those who lack Tesseract, and makes the README's picture."""

import subprocess
import textwrap
from pathlib import Path
from tempfile import TemporaryDirectory

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

import inftysvm
from inftysvm.imaging.load import load_gray
from inftysvm.learn.degrade import Wear
from training.formulas.tex import pdflatex
from training.generator import wear
from training.generator.press import FULL_INK
from training.pages import scanned
from training.typefaces import MODERN, face
from training.typesetter import Typesetter

FIXTURES = Path(__file__).parent.parent / "fixtures"
SAMPLE = [
    "Let $𝐺$ be a group with Lie algebra $𝔤$, and let $𝒢$ be a sheaf on $𝔾$. For every $𝑥∈ℝ^𝑛$ and every $α>0$ we put",
    "$𝑓(𝑥)=∑_{𝑘=1}^∞\\frac{α_𝑘}{𝑥^2+β}$",
    "#Theorem #1. *The *map $ρ$ *is *smooth, *and *its *kernel *is *a *normal *subgroup *whenever $∂ω=0$ *and $ν≤2$.",
]
SHOWN = r"""\documentclass{article}\usepackage{amsmath,amssymb}\pagestyle{myheadings}\markright{Notes on quadrature}
\usepackage[paperwidth=105mm,paperheight=106mm,hmargin=7mm,top=15mm,bottom=4mm,headsep=6mm]{geometry}
\setcounter{page}{17}\setcounter{section}{1}
\begin{document}\section{Errors of simple rules}
Let $f\colon[a,b]\to\mathbb{R}$ be smooth, and let $\mathcal{Q}$ be a rule with weights $w_k>0$. Its error is
\begin{equation}E(f)=\int_a^b f(x)\,dx-\sum_{k=1}^n w_k f(x_k),\end{equation}
and the table shows how \emph{quickly} it falls as the step $h$ is made shorter.
\begin{center}\renewcommand{\arraystretch}{1.25}\begin{tabular}{lcr}\hline Rule & Error & Points\\\hline
Midpoint & $h^3/24$ & 1\\ Trapezium & $h^3/12$ & 2\\ Simpson & $h^5/90$ & 3\\\hline\end{tabular}\end{center}
No rule is exact for $\sqrt{1+x^2}$, but each of them comes within any $\varepsilon>0$ of the truth.
\end{document}"""
_SHOWN_DPI, _LINE_LENGTH = 400, 58


def page_and_result() -> Image.Image:
    """A page that TeX sets and the generator wears, beside the Markdown that is read from its pixels."""
    with TemporaryDirectory() as folder:
        pdf, scan = Path(folder, "page.pdf"), Path(folder, "page.png")
        if complaint := pdflatex(SHOWN, pdf):
            raise RuntimeError(complaint)
        coverage = cv2.convertScaleAbs(255 - load_gray(pdf, dpi=_SHOWN_DPI), alpha=FULL_INK / 255)
        worn, rng = (
            wear.Wear(24, blur=0.035, threshold=0.36, roughness=0.05, paper=0.95, ink=0.1),
            np.random.default_rng(0),
        )
        cv2.imwrite(str(scan), wear.pictured(wear.printed(coverage, worn, 1, rng), worn, rng))
        markdown, page = inftysvm.read_document(scan, engine="tesseract").markdown(), Image.open(scan).reduce(2)
    lines = [part for line in markdown.splitlines() for part in textwrap.wrap(line, _LINE_LENGTH) or [""]]
    picture = Image.new("L", (2 * page.width, page.height), 255)
    picture.paste(page)
    font = ImageFont.truetype(face("lmmono10-regular").path, 25)
    middle = (page.width + 40, page.height / 2)
    ImageDraw.Draw(picture).multiline_text(middle, "\n".join(lines), 0, font, anchor="lm", spacing=10)
    return picture


def main() -> None:
    page = scanned(Typesetter(MODERN, measure=24), SAMPLE, Wear(x_height=20, ink=0.42))
    cv2.imwrite(str(FIXTURES / "sample.png"), page.gray, [cv2.IMWRITE_PNG_COMPRESSION, 9])
    subprocess.run(["tesseract", "sample.png", "sample", "hocr"], cwd=FIXTURES, check=True)
    page_and_result().quantize(16).save(FIXTURES.parent / "docs" / "page-and-result.png", optimize=True)


if __name__ == "__main__":
    main()
