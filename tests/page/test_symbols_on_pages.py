"""What users of other math OCR tools report, in small, normal and very large type."""

import numpy as np
import pytest

import inftysvm

SIZES = pytest.mark.parametrize("x_height", [11, 24, 90], ids=["small", "normal", "large"])
SENTENCES = [
    "Suppose that $α$ is less than $𝑎$ and $β$ more than $𝐵$.",
    "Take the density $ρ$ at $𝑝$, with $ν$ for $𝑣$ and $ω$ for $𝑤$.",
    "The boundary $∂𝑀$ holds each $𝑥∈𝑆$ and costs 5€ to visit.",
    "Between $0$ and $𝑂$ there lies $𝑜$ and nothing else.",
    "The families $ℱ$ and $𝔽$ and $𝔉$ and $𝐹$ are distinct.",
    "The vector $𝐯$ has the length $𝑣$ in this basis.",
    "The groups $𝐺$ and $𝒢$ and $𝔾$ are not called G here.",
    "We call $𝑥$ a fixed point of the map.",
]
FORMULAS = {
    "3𝑥÷7=11": "3𝑥÷7=11",
    "𝑥∈ℝ^𝑛": "𝑥∈ℝ𝑛",
    "\\{𝑎,𝑏\\}⊆\\{𝑐\\}": "{𝑎,𝑏}⊆{𝑐}",
    "𝑦_{𝑛_𝑘}≤𝑧^2": "𝑦𝑛𝑘≤𝑧2",
    "𝐴≅𝐵": "𝐴≅𝐵",
}


def squeezed(text):
    return "".join(text.replace("$", "").split())


def tight(gray):
    rows, columns = np.nonzero(gray < 200)
    return gray[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1]


@SIZES
def test_look_alikes_stay_apart_in_sentences(typeset, engine, x_height):
    page = inftysvm.refine(typeset(*SENTENCES, x_height=x_height).gray, engine=engine)
    assert [squeezed(line.text) for line in page.lines] == [squeezed(sentence) for sentence in SENTENCES]


@SIZES
@pytest.mark.parametrize("formula", FORMULAS)
def test_tight_crop_of_one_formula(typeset, engine, x_height, formula):
    page = inftysvm.refine(tight(typeset(f"${formula}$", x_height=x_height).gray), engine=engine)
    assert squeezed(page.text) == FORMULAS[formula]


@SIZES
def test_scripts_are_named_by_the_innermost(typeset, x_height):
    page = inftysvm.refine(typeset("Let $𝑦_{𝑛_𝑘}+𝑥^{𝑎_2}=ℝ^𝑛$ hold.", x_height=x_height).gray, engine="builtin")
    scripts = [(glyph.char, glyph.script) for glyph in page.glyphs if glyph.script != "base"]
    assert scripts == [("n", "sub"), ("k", "sub"), ("a", "super"), ("2", "sub"), ("n", "super")]


def test_place_on_the_line_parts_symbols_of_one_shape(typeset):
    scan = typeset("Euler’s well-known sum, $𝑎⋅𝑏−¯𝑐=𝑓^′$, is $𝑠𝑆+Σ$.", "$∑_𝑘𝑥_𝑘$")
    chars = "".join(glyph.char for glyph in inftysvm.refine(scan.gray, engine="builtin").glyphs)
    assert chars == "Euler’swell-knownsum,a⋅b−c¯=f′,issS+Σ.∑kxk"


def test_a_fraction_and_its_neighbours_are_one_line(typeset):
    page = inftysvm.refine(typeset("We have", "$𝑦=\\frac{𝑎+1}{𝑏}+2$", "as before.").gray, engine="builtin")
    assert [squeezed(line.text) for line in page.lines] == ["Wehave", "𝑦=𝑎+1−𝑏+2", "asbefore."]


def test_an_accent_in_a_fraction_appears_once(typeset, engine):
    page = inftysvm.refine(typeset("$\\frac{˜𝑟}{𝑏}=λ𝑇$").gray, engine=engine)
    assert [glyph.char for glyph in page.glyphs] == list("r˜−b=λT")


def test_the_cascade_leaves_a_record_of_each_correction(fixtures):
    page = inftysvm.refine(fixtures / "sample.png", fixtures / "sample.hocr")
    (element,) = [glyph for glyph in page.glyphs if glyph.char == "∈"]
    assert element.base == "€"
    assert element.duels[0][:2] == ("∈", "€")
    assert element.duels[0].score > 0
