"""Bold italic and bold Greek letters, in typefaces where they are not much heavier than the plain ones."""

import numpy as np
import pytest

from inftysvm.classify.company import SORTS
from inftysvm.decide.styles.vectors import Lone, with_vectors

TEXT = r"""\one We step from $X_k$ to $X_{k+1} = X_k - t g$, where $t > 0$ and $g = f(X)$. \two Then $c = a b$ bounds
\[ \| X - Y \| < r + s, \qquad Y \cdot X = u v + m, \] and $Y = 0$ only if $p = d$ and $e < w$. \three So $Y = k X$."""


def bold_variables(read, text, package):
    (page,) = read(text, settings=rf"\usepackage{{{package},bm}}").pages()
    return "".join(glyph.char for glyph in page.glyphs if glyph.bold)


@pytest.mark.parametrize(("package", "vectors"), [("txfonts", "xj"), ("pxfonts", "hq")])
def test_a_vector_is_bold_wherever_it_occurs(read, package, vectors):
    x, y = vectors
    text = TEXT.replace("X", rf"\bm {x}").replace("Y", rf"\bm {y}")
    assert bold_variables(read, text, package) == "".join(vectors["XY".index(char)] for char in TEXT if char in "XY")


def test_the_same_page_without_vectors_has_none(read):
    assert bold_variables(read, TEXT.replace("X", "h").replace("Y", "q"), "pxfonts") == ""


def bold_among(scores, stems, unevenness=0.8):
    """Copies of one letter that look so, on a page with four each of ten plain ones."""
    likes = np.repeat(np.arange(11), [len(scores)] + [4] * 10)
    scores, stems = np.append(scores, -9.0 + likes[-40:] % 3), np.pad(stems, (0, 40))
    lone = Lone(unevenness, scores, stems, likes, np.full(len(likes), SORTS.index("small italic")))
    return np.flatnonzero(with_vectors(np.full(len(likes), -9.0), lone) > 0).tolist()


def test_a_heavy_letter_is_a_vector_in_even_print_but_not_in_worn_metal():
    assert bold_among([6] * 3, [0.3] * 3) == [0, 1, 2]
    assert bold_among([6] * 3, [0.3] * 3, unevenness=2.2) == []


def test_a_doubtful_copy_goes_with_the_others_only_if_it_is_as_thick():
    assert bold_among([8, 8, 8, -1], [0.3] * 4) == [0, 1, 2, 3]
    assert bold_among([8, 8, 8, -1], [0.3, 0.3, 0.3, 0]) == [0, 1, 2]
