"""Whatever the glyphs, nothing is dropped and the result is valid."""

import random
from dataclasses import replace

import pytest
from lxml import etree

from inftysvm.document import UNKNOWN, Alternative, Line, Word
from inftysvm.formats.typeset import write_latex, write_mathml
from inftysvm.formats.typeset.shared import tagged
from inftysvm.formula.parse.parser import MOST_GLYPHS
from inftysvm.symbols import all_symbols
from inftysvm.symbols.signs import all_signs
from tests.formula.layouts import (
    SUM,
    accent,
    crop,
    find_formulas,
    fraction,
    glyph,
    limits,
    line,
    page,
    radical,
    row,
    scripts,
    sign,
    table,
    tall,
)

TEXTS = [*(symbol.text for symbol in all_symbols()), *all_signs(), "Ж", UNKNOWN]
STRUCTURAL = list("−−−√∑∫()[]{}|′′.:ˆ∼→=𝑥𝑦𝐴2lim&%*")


def heap(rng):
    """Glyphs of any size, anywhere."""
    glyphs = [glyph("𝑥", (0, 0, 40, 40))]
    for _ in range(rng.randint(1, 40)):
        left, top = rng.randint(0, 400), rng.randint(0, 200)
        width, height = (rng.choice([0, 3, 8, 30, 30, 40, 60, 200]) for _ in range(2))
        other = Alternative(rng.choice(STRUCTURAL), "roman", 0.2)
        text = rng.choice(rng.choice([TEXTS, STRUCTURAL]))
        glyphs.append(glyph(text, (left, top, left + width, top + height), math=True, alternatives=(other,)))
    return Line((Word(tuple(glyphs)),))


def nonsense(rng, depth=0):
    """Well-formed layouts of any symbols."""
    if depth > 2 or rng.random() < 0.3:
        return sign(rng.choice(rng.choice([TEXTS, STRUCTURAL])), math=True)
    a, b, c = (nonsense(rng, depth + 1) for _ in range(3))
    return rng.choice(
        [
            row(a, b, c),
            scripts(a, b, c),
            scripts(scripts(a, sup=b), sup=c),
            fraction(a, b),
            radical(a, b),
            accent(rng.choice("−ˆ→"), a),
            scripts(limits(rng.choice([SUM, "lim", "→"]), a, b), c),
            row(tall(rng.choice("({|"), 7), table([a, b], [c, a]), tall(rng.choice(")]"), rng.choice([7, 12]))),
        ]
    )


def as_mathematics(own):
    """Else a few letters under an accent might be a word."""
    return Line(tuple(Word(tuple(replace(g, math=True) for g in word.glyphs)) for word in own.words))


@pytest.fixture(scope="module")
def results():
    rng = random.Random(0)
    lines = [heap(rng) for _ in range(300)] + [as_mathematics(line("𝑥", nonsense(rng))) for _ in range(300)]
    return [find_formulas(page(own)) for own in lines]


def test_each_glyph_is_in_its_formula_once_and_hangs_from_another_of_it(results):
    for result in results:
        (formula,) = result.formulas
        assert sorted(formula.glyphs) == list(range(len(result.glyphs)))
        parents = dict(zip(formula.glyphs, formula.parents, strict=True))
        for index in formula.glyphs:
            for _ in parents:
                index = parents.get(index, -1)
            assert index == -1


def test_the_mathml_is_well_formed(results):
    document = etree.fromstring(write_mathml(results).encode())
    assert len(document.findall(".//{*}math")) == len(results)
    for tag, count in {"mfrac": 2, "mroot": 2, "msub": 2, "msup": 2, "msubsup": 3, "munderover": 3}.items():
        assert {len(element) for element in document.iterfind(".//{*}" + tag)} == {count}


def test_the_latex_compiles(results, tex, tmp_path):
    assert tex.pdflatex(write_latex(results), tmp_path / "noise") is None


def test_katex_renders_every_formula_and_every_symbol(results, katex):
    symbols = [find_formulas(page(line("𝑥 ", sign(text, math=True)))) for text in TEXTS]
    formulas = [formula for result in results + symbols for formula in result.formulas]
    numbered = [replace(formulas[0], number=number, display=True) for number in ("2.1′", "∗", "a_1&%$#{\\~^")]
    complaints = katex([(tagged(formula), formula.display) for formula in formulas + numbered])
    assert not complaints, "\n".join(complaints)
    assert len(katex([(r"\nothing", False), ("x^1^2", True)])) == 2


def test_every_symbol_compiles_in_a_formula_and_in_prose(tex, tmp_path):
    pages = [find_formulas(page(line("𝑥 ", sign(text, math=True)))) for text in TEXTS]
    pages += [page(line(sign(text))) for text in [*TEXTS, *map(chr, range(0x2FF))]]
    assert tex.pdflatex(write_latex(pages), tmp_path / "symbols") is None


def test_a_huge_formula_comes_out_in_order_and_flagged():
    glyphs = tuple(glyph("𝑥𝑦"[n % 2], (50 * n, 0, 50 * n + 40, 40)) for n in range(MOST_GLYPHS + 2))
    (formula,) = find_formulas(page(Line((Word(glyphs),)))).formulas
    assert formula.latex == "xy" * (MOST_GLYPHS // 2 + 1)
    assert not formula.parsed and formula.doubts[0].box == formula.box


def test_endless_nesting_is_flagged():
    nested = row("𝑥")
    for _ in range(40):
        nested = radical(nested)
    formula = crop(nested)
    assert not formula.parsed and formula.latex.count(r"\surd") == 40
