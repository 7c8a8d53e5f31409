"""Draws `fixtures/sample.png`, has Tesseract read it for those who lack Tesseract, and makes the README's picture."""

import subprocess
from pathlib import Path

import cv2
from PIL import Image, ImageDraw, ImageFont

import inftysvm
from inftysvm.learn.degrade import Wear
from training.pages import scanned
from training.typefaces import MODERN, face
from training.typesetter import Typesetter

FIXTURES = Path(__file__).parent.parent / "fixtures"
SAMPLE = [
    "Let $𝐺$ be a group with Lie algebra $𝔤$, and let $𝒢$ be a sheaf on $𝔾$. For every $𝑥∈ℝ^𝑛$ and every $α>0$ we put",
    "$𝑓(𝑥)=∑_{𝑘=1}^∞\\frac{α_𝑘}{𝑥^2+β}$",
    "#Theorem #1. *The *map $ρ$ *is *smooth, *and *its *kernel *is *a *normal *subgroup *whenever $∂ω=0$ *and $ν≤2$.",
]


def before_and_after() -> Image.Image:
    """The sample's first two lines as scanned, as Tesseract reads them, and refined; changed words are coloured."""
    image, ocr = FIXTURES / "sample.png", FIXTURES / "sample.hocr"
    lines = inftysvm.refine(image, ocr).lines[:2]
    scan = Image.open(image).crop((30, lines[0].box.top - 10, 1180, lines[1].box.bottom + 10))
    picture = Image.new("RGB", (scan.width + 220, 3 * (scan.height + 30)), "white")
    picture.paste(scan, (200, 15))
    pen, font = ImageDraw.Draw(picture), ImageFont.truetype(face("NewCMMath-Book").path, 44)
    for row, title in enumerate(["Scan", "Tesseract", "inftysvm"]):
        top = row * (scan.height + 30)
        pen.line([(0, top), (picture.width, top)], "#ccc")
        pen.text((15, top + scan.height / 2 + 25), title, "#555", font.font_variant(size=36), anchor="ls")
        for number, line in enumerate(lines if row else ()):
            left = 215.0
            for word in line.words:
                before = "".join(glyph.base for glyph in word.glyphs)
                text, colour = (before, "#b3261e") if row == 1 else (word.text, "#146c2e")
                pen.text(
                    (left, top + 58 + 55 * number), text, "black" if before == word.text else colour, font, anchor="ls"
                )
                left += pen.textlength(text + " ", font)
    return picture


def main() -> None:
    page = scanned(Typesetter(MODERN, measure=24), SAMPLE, Wear(x_height=20, ink=0.42))
    cv2.imwrite(str(FIXTURES / "sample.png"), page.gray, [cv2.IMWRITE_PNG_COMPRESSION, 9])
    subprocess.run(["tesseract", "sample.png", "sample", "hocr"], cwd=FIXTURES, check=True)
    before_and_after().quantize(48).save(FIXTURES.parent / "docs" / "before-after.png", optimize=True)


if __name__ == "__main__":
    main()
