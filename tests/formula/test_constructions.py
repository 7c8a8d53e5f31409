"""What old compositors and modern authors set, from the image on. Each case is its source and what we should write."""

import re

import pytest

import inftysvm
from inftysvm.formats.typeset import write_latex


def ruled(above, below, *lengths):
    """A fraction whose line is rules of these lengths in points, with gaps between."""
    rules = r"\kern0.9pt".join(rf"\vrule height2.7pt depth-2.3pt width{length}pt" for length in lengths)
    return rf"\;\ooalign{{\hfil$\displaystyle{{{above}\atop {below}}}$\hfil\cr\hfil{rules}\hfil\cr}}\;"


OLD = {
    "a bar of several rules": ("y =" + ruled("dx", "(a + b)(c + 4)", 24, 19, 16), r"y=\frac{dx}{(a+b)(c+4)}"),
    "a bar shorter than its parts": ("y =" + ruled("m + n", "2", 23), r"y=\frac{m+n}{2}"),
    "a minus close before a bar": (r"y = -\!\frac{a + b}{2}", r"y=-\frac{a+b}{2}"),
    "two fractions side by side": (r"y = \frac{a + b}{4}\frac{n}{2}", r"y=\frac{a+b}{4}\frac{n}{2}"),
    "brackets that touch the bar": (
        r"y = \frac{3n}{\smash{\raisebox{1.7pt}{$(a + b)(a - b)$}}\strut}",
        r"y=\frac{3n}{(a+b)(a-b)}",
    ),
    "a vinculum apart": (r"y = \frac{n}{\surd\,\overline{a^2 - b^2}} + 1", r"y=\frac{n}{\sqrt{a^2-b^2}}+1"),
    "no vinculum": (r"y = \surd 23 + \surd(a + b) - \surd n", r"y=\sqrt{23}+\sqrt{(a+b)}-\sqrt{n}"),
    "a vinculum over a difference": (r"y = n - (m - \overline{a - \mathstrut c}) + 4", r"y=n-(m-\overline{a-c})+4"),
    "therefore from three dots": (r".\raisebox{4pt}{.}.\; a = b + 3", r"\therefore a=b+3"),
    "a fraction in an exponent": (r"y = (a + b)^{\frac{n-2}{2}} + 5", r"y=(a+b)^{\frac{n-2}{2}}+5"),
    "a high fraction in a numerator": (
        r"y = \frac{(a + b)\raisebox{9pt}{$\frac{n}{2}$}}{n + 1}",
        r"y=\frac{(a+b)^{\frac{n}{2}}}{n+1}",
    ),
    "a fraction after an exponent": (r"y = \tan^{-1}\frac{n}{a}", r"y=\tan^{-1}\frac{n}{a}"),
    "signs off the axis": (
        r"a \mathrel{\raisebox{-1pt}{\large$=$}} b \mathbin{\raisebox{0.6pt}{\large$+$}} 2n^3",
        "a=b+2n^3",
    ),
    "halves out of level": (
        r"\frac{a + b}{n} + \frac{m}{k + 4} \mathrel{\raisebox{-2.4pt}{$=$}} \raisebox{-2.4pt}{$\dfrac{d + h}{3}$}",
        r"\frac{a+b}{n}+\frac{m}{k+4}=\frac{d+h}{3}",
    ),
    "a stop level with the bar": (r"y = \frac{a + b}{4}\cdot", r"y=\frac{a+b}{4}."),
    "a knob that has come off an integral": (
        r"y = \rlap{\kern1pt\raisebox{-3pt}{.}}\hbox to17pt{\pdfsave\pdfsetmatrix{1.6 0 0 1}"
        r"\rlap{$\displaystyle\int$}\pdfrestore\hss} f(t)\,dt",
        r"y=\intf(t)dt",
    ),
    "a bar that has lost an end": (
        r"y = n + \rlap{\hskip5pt\vrule height2.7pt depth-2.3pt width17pt}{d + b \atop h + k} + 4",
        r"y=n+\frac{d+b}{h+k}+4",
    ),
    "limits over what follows": (r"y = \int_{a+b}^{m+n}\kern-12pt f(t)\,dt", r"y=\int_{a+b}^{m+n}f(t)dt"),
}
MODERN = [
    r"\boxed{F = ma + \frac{k}{3}}",
    r"y = \boxed{n + 4}",
    r"X \xrightarrow{p + q} Y \xleftarrow{h} Z",
    r"A \xrightarrow[{n\to\infty}]{d} B",
    r"S = \underbrace{a + b + d}_{n} + \overbrace{k + m}^{3}",
    r"g(t) = \begin{cases} t^3 & \text{if}\ t < 1 \\ 4 & \text{otherwise} \end{cases}",
    r"\mathrm{CH}_4 + 2\mathrm{O}_2 \to \mathrm{CO}_2 + 2\mathrm{H}_2\mathrm{O}",
    r"\mathrm{NH}_4^+ + \mathrm{PO}_4^{3-}",
    r"\operatorname{Ann}_R(M) \subset \operatorname{Diff}^+(N)",
    r"y = \sum_{\substack{k<n \\ k\neq m}} a_k",
    r"y = \frac{g_kp^{-a}}{\sum_k g_k}",
    r"\hat{H}_k = \begin{pmatrix} a + b \\ b + d \\ d + k \\ k + m \\ m + n \end{pmatrix}",
    r"Y \overset{\mathrm{ind}}{\sim} N",
    r"\mathbf{x} = \mathbf{p}_{\mathbf{0}} + 2\mathbf{S}_0",
    r"y = \int f(\mathbf{p})\mathrm{d}\mathbf{p}",
    r"X \overset{\mathrm{a.e.}}{=} N",
    r"y = F_n^-(t) + 4",
    r"y = f_{k'}^e + x_{i'}",
    r"y = \kappa(t) + K(t)",
    r"\int f = \int g",
    r"\overrightarrow{AB} + \overrightarrow{BD} = \overrightarrow{AD}",
    r"y = \widetilde{AB} + 4",
    r"\frac{\overline{AB}}{\overline{CD}} = 4",
    r"\begin{pmatrix} 1 & 2 & 5 \\ 0 & 3 & 7 \\ 1 & 4 & 8 \end{pmatrix}",
    r"\begin{bmatrix} 0.5 & -1.25 \\ 10 & 3.5 \end{bmatrix}",
    r"\binom{5}{2}",
    r"\mathbf{u} + n + \boldsymbol{w} = \mathbf{B}\boldsymbol{y} + \boldsymbol{\beta} + k",
    r"m\ddot{x} + \ddot{q}_k = \ddot{\mathbf{r}}",
    r"y = \operatorname*{arg\,min}_{k} f(k)",
    r"\bar{\bar{x}} = \bar{y} + 4",
    r"y = T_{a\to b}^{n+2} + 4",
]
RESPELT = {
    "a crumb in a bar's break": (
        r"y = \rlap{\vrule height2.7pt depth-2.3pt width40pt\kern0.6pt\vrule height2.85pt depth-2.15pt width0.7pt"
        r"\kern0.6pt\vrule height2.7pt depth-2.3pt width19pt}{dx \atop (a + b)(c + 4)}",
        r"y=\frac{dx}{(a+b)(c+4)}",
    ),
    "a continued fraction": (
        r"\cfrac{1}{a + \cfrac{1}{b + \cfrac{1}{d + 4}}}",
        r"\frac{1}{a+\dfrac{1}{b+\dfrac{1}{d+4}}}",
    ),
    "sums in close rows": (
        r"\begin{array}{l} \sum_k a_k = 1 \\ \sum_k b_k = 2 \end{array}",
        r"\begin{aligned}{\textstyle\sum_k}a_k &= 1 \\ {\textstyle\sum_k}b_k&=2\end{aligned}",
    ),
    "a letter that touches a small fraction's line": (
        r"y = a + {\textstyle\frac{\raisebox{-1.5pt}{$\scriptstyle g$}}{2}} b",
        r"y=a+\tfrac{g}{2}b",
    ),
}
CASES = OLD | RESPELT | {latex: (latex, latex) for latex in MODERN}


def plain(latex):
    """Without what only shows a preference: spaces, the sizes of brackets, braces around one sign."""
    latex = re.sub(r"\\q?quad|\\ |\s|\\[bB]igg?[lr]?|\\left|\\right\b", "", latex.replace(r"\text", r"\mathrm"))
    return re.sub(r"([_^])\{(.)\}", r"\1\2", latex)


@pytest.fixture(scope="module")
def pages(tex, tmp_path_factory):
    from training.formulas.scans import scans_of

    settings = tex.typeset([tex.formula_box(source) for source, _ in CASES.values()], tmp_path_factory.mktemp("set"))
    return dict(zip(CASES, (inftysvm.refine(scan, engine="builtin") for scan in scans_of(settings)), strict=True))


@pytest.mark.parametrize("case", CASES)
def test_it_is_read_as_it_was_meant(case, pages):
    assert [plain(formula.latex) for formula in pages[case].formulas] == [plain(CASES[case][1])]


def test_all_of_it_compiles(pages, tex, tmp_path):
    assert tex.pdflatex(write_latex(pages.values()), tmp_path / "all") is None
