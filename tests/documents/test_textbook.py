"""What the prose of a textbook has among its formulas."""

import pytest

import inftysvm

TEXT = r"""
The vector $\begin{pmatrix} 3 \\ 4 \\ 5 \end{pmatrix}$ has length 5, and it is invertible when $ad\ne bc$. There are
$\binom{5}{2}$ ways to choose a pair. The segment $\overline{PQ}$ has slope $-\tfrac{3}{4}$. Newton wrote $\dot x$ and
$\ddot x$ for the derivatives, while we write $f'$, $f''$ and $f^{(n)}$. The $n$th term, the $x$-axis, an $m\times n$
matrix and the $L^2$-norm are common. We call $\mathsf{S}_n$ the space of the problem.
\begin{proof} We compute:
\[ a + b = c \]
This ends the argument, since $\|T\|\le 1$ and $T^*T=I$.\end{proof}
\vspace{-8pt}\noindent The measure that we use is a fraction of words:
\[ \text{Recall} = \frac{\text{true positives}}{\text{all positives}} \]
\three
"""


@pytest.fixture(scope="module")
def markdown(read):
    return read(TEXT, "11pt").markdown()


@pytest.mark.parametrize(
    "part",
    [
        "∎\n\nThe measure",
        r"$\binom{5}{2}$",
        "the $x$-axis",
        r"$\mathsf{S}_n$",
        r"\text{Recall} = \frac{",
    ],
)
def test_it_is_read_as_it_was_meant(markdown, part):
    assert part in markdown


def test_a_tall_formula_does_not_part_its_paragraph(markdown):
    (paragraph,) = [line for line in markdown.splitlines() if "The vector" in line]
    assert "space of the problem" in paragraph


def test_heavy_greek_beside_bold_vectors_is_plain(read):
    text = r"""\one We take $\sigma > 0$ and $\theta = 2\varepsilon$, for $x < y$ and $n = k + m$.
    \[ \nabla\times\mathbf{B} = \mu\mathbf{J} + \rho\mathbf{E} + \mathbf{H} \] \two"""
    markdown = read(text, settings=r"\usepackage{mathptmx}").markdown()
    assert r"\mathbf{J}" in markdown and r"\theta" in markdown and r"\boldsymbol" not in markdown


def test_a_raised_ring_in_prose_is_a_degree_sign(compiled):
    assert "°C" in inftysvm.refine(compiled(r"\one It melts at 25\,$^\circ$C or so. \two"), engine="pdf").text
