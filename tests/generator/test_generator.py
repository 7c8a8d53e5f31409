import shutil
from pathlib import Path
from random import Random

import numpy as np
import pytest

from training.generator import TRAINING, VALIDATION, WEARS, page, seeds, typeface_of
from training.generator.corpus import Corpus, corpus, is_safe
from training.generator.draft import Draft
from training.generator.printing import print_page
from training.generator.tex import typeset
from training.generator.typefaces import MODERN, TYPEFACES
from training.random_text import WORD_LISTS
from training.typefaces import UNSEEN

CORPUS = Corpus(["x", "a + b = c"], [r"y = \frac{1}{x}"], [r"E = \sum_i p_i^2"])
FORMULAS = {
    "scripts": r"x_i^2 + \frac{a}{\sqrt{b}}",
    "limits": r"\sum_{k}^{n} \hat{y}",
    "tall": r"\left(\begin{matrix} a \\ b \\ c \\ d \\ e \end{matrix}\right)",
    "styles": r"\mathbb{R} \mathbf{v} \boldsymbol{\alpha} \mathcal{L} \text{if}",
    "faulty": "x^2^3",
    "fatal": r"\begin{tabular}{ll}{v_{1}}&{v_{2}}\end{tabular}",
    "after the fault": r"\underbrace{a + b + c + d}_{n}",
}


@pytest.fixture(scope="module")
def settings():
    """What TeX makes of a page for each formula, and of a made-up page."""
    if not shutil.which("lualatex") or not all(Path("/usr/share/dict", name).exists() for name in WORD_LISTS):
        pytest.skip("needs LuaLaTeX and word lists")
    drafts = {name: Draft(Random(1), MODERN, CORPUS) for name in [*FORMULAS, "page"]}
    sources = [
        f"{drafts[name].block('paragraph')}So {drafts[name].formula(latex, True)}" for name, latex in FORMULAS.items()
    ]
    pages = list(zip(drafts.values(), [*sources, drafts["page"].page()], strict=True))
    return dict(zip(drafts, typeset(MODERN, pages), strict=True))


def printed(settings, name, wear="none"):
    return print_page(settings[name], MODERN, wear, Random(1))


def links(labelled):
    sorts = labelled.sorts
    return [f"{sorts[s.parent].symbol.char} {s.link} {s.symbol.char}" for s in sorts if s.parent >= 0]


def test_scripts_fractions_and_radicals_are_linked(settings):
    labelled = printed(settings, "scripts")
    assert links(labelled) == [
        *("x right_sub i", "x right_sup 2", "x horizontal +", "+ horizontal −"),
        *("− upper a", "− lower √", "√ lower b"),
    ]
    assert [sort.formula for sort in labelled.sorts] == [-1, -1] + [0] * 8
    assert [sort.symbol.char for sort in labelled.sorts if sort.spaced] == ["x", "+", "−"]
    x, sub, sup = labelled.sorts[2:5]
    assert (sub.script, sup.script, sup.level) == ("sub", "super", 1)
    assert sup.baseline < x.baseline < sub.baseline
    bar, numerator, radical, body = (sort.box for sort in labelled.sorts[6:])
    assert numerator.bottom < bar.top < radical.top < body.top
    assert radical.right >= body.right


def test_limits_and_accents_are_linked(settings):
    assert links(printed(settings, "limits")) == ["∑ lower k", "∑ upper n", "∑ horizontal ˆ", "ˆ lower y"]


def test_a_bracket_of_several_pieces_is_one_sort(settings):
    sorts = printed(settings, "tall").sorts
    assert "".join(sort.symbol.char for sort in sorts) == "So(abcde)"
    assert len(settings["tall"]["glyphs"]) > len(sorts)
    assert sorts[2].box.top <= sorts[3].box.top and sorts[2].box.bottom >= sorts[7].box.bottom


def test_styles_are_labelled(settings):
    assert [(sort.symbol.text, sort.bold, sort.text) for sort in printed(settings, "styles").sorts[2:]] == [
        *(("ℝ", False, False), ("v", True, False), ("α", True, False), ("ℒ", False, False)),
        *(("i", False, True), ("f", False, True)),
    ]


@pytest.mark.parametrize("name", ["faulty", "fatal"])
def test_a_faulty_formula_costs_only_itself(settings, name):
    assert [formula.latex for formula in printed(settings, name).formulas] == ["x"]
    assert {"⏟ upper a", "⏟ lower n"} <= set(links(printed(settings, "after the fault")))


@pytest.mark.parametrize("latex", ["{x", r"\left( x", r"{\left( x} \right)", r"\input{x}", "a % b", "a$b", "x\\"])
def test_formulas_that_could_derail_tex_are_refused(latex):
    assert not is_safe(latex)


@pytest.mark.parametrize("wear", WEARS)
def test_worn_ink_belongs_to_the_sort_that_printed_it(settings, wear):
    labelled = printed(settings, "page", wear)
    assert labelled.owners.shape == labelled.gray.shape
    rows, columns = np.nonzero(labelled.gray < 0.6 * np.median(labelled.gray))
    owners = labelled.owners[rows, columns].astype(int)
    assert (owners > 0).mean() > 0.95
    boxes = np.array([sort.box for sort in labelled.sorts])[owners[owners > 0] - 1]
    places = np.column_stack([columns, rows])[owners > 0]
    assert max((boxes[:, :2] - places).max(), (places - boxes[:, 2:]).max()) < 0.4 * labelled.x_height


def test_a_seed_is_typeset_once_and_always_gives_the_same_page(settings, tmp_path, monkeypatch):
    runs = []
    monkeypatch.setenv("INFTYSVM_CACHE", str(tmp_path))
    monkeypatch.setattr(seeds, "corpus", lambda validation: CORPUS)
    monkeypatch.setattr(seeds, "ALL_SEEDS", ())
    monkeypatch.setattr(seeds, "typeset", lambda typeface, pages: runs.append(pages) or [settings["page"]])
    seed = next(seed for seed in TRAINING if typeface_of(seed) == MODERN)
    first, again, other = page(seed), page(seed), page(seed, copy=1)
    assert len(runs) == 1
    assert np.array_equal(first.gray, again.gray) and first.sorts == again.sorts
    assert not np.array_equal(first.gray, other.gray)


def test_some_typefaces_are_held_out():
    assert {typeface_of(seed) for seed in VALIDATION} - {typeface_of(seed) for seed in TRAINING}
    fonts = " ".join(f"{each.math} {each.roman} {each.italic} {each.bold}" for each in TYPEFACES)
    assert [name for name in UNSEEN if name in fonts] == []


@pytest.mark.real_data
def test_validation_formulas_are_not_trained_on(real_data):
    training, validation = ({latex for part in corpus(held_out) for latex in part} for held_out in (False, True))
    assert validation and not training & validation
