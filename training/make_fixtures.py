"""Draws `fixtures/sample.png`, and has Tesseract read it for those who don't have Tesseract."""

import subprocess
from pathlib import Path

import cv2

from inftysvm.learn.degrade import Wear
from training.pages import scanned
from training.typefaces import MODERN
from training.typesetter import Typesetter

FIXTURES = Path(__file__).parent.parent / "fixtures"
SAMPLE = [
    "Let $𝐺$ be a group with Lie algebra $𝔤$, and let $𝒢$ be a sheaf on $𝔾$. For every $𝑥∈ℝ^𝑛$ and every $α>0$ we put",
    "$𝑓(𝑥)=∑_{𝑘=1}^∞\\frac{α_𝑘}{𝑥^2+β}$",
    "#Theorem #1. *The *map $ρ$ *is *smooth, *and *its *kernel *is *a *normal *subgroup *whenever $∂ω=0$ *and $ν≤2$.",
]


def main() -> None:
    page = scanned(Typesetter(MODERN, measure=24), SAMPLE, Wear(x_height=20, ink=0.42))
    cv2.imwrite(str(FIXTURES / "sample.png"), page.gray, [cv2.IMWRITE_PNG_COMPRESSION, 9])
    subprocess.run(["tesseract", "sample.png", "sample", "hocr"], cwd=FIXTURES, check=True)


if __name__ == "__main__":
    main()
