"""Limits wherever authors put them: in fractions, in scripts, in two rows, and under names that TeX doesn't know."""

import pytest

from tests.documents.helpers import displayed

TIMES = r"\usepackage{mathptmx}"


@pytest.mark.parametrize("settings", ["", TIMES])
@pytest.mark.parametrize(
    "latex",
    [
        r"\frac{\sum\limits_{k=1}^m u_k v_k}{\sum\limits_{k=1}^m u_k}",
        r"q = \frac{\sum\limits_{j=1}^r y_j}{M - 1} + 2",
        r"q = \frac{1}{1 + \prod\limits_{j\in T} p_j}",
        r"s = \frac{{\displaystyle\sum_{k=1}^m}(u_k - c)}{\sqrt{{\displaystyle\sum_{k=1}^m} v_k}}",
        r"c = \frac{\int\limits_0^2 tg(t)dt}{\int\limits_0^2 g(t)dt}",
        r"c = \frac{\max\limits_k u_k}{\min\limits_k v_k}",
        r"c = \frac{\lim\limits_{t\to 0} u(t)}{\lim\limits_{t\to 0} v(t)}",
    ],
)
def test_a_fraction_holds_its_operators_with_their_limits(read_both_ways, latex, settings):
    assert displayed(read_both_ways, latex, settings) == [latex]


@pytest.mark.parametrize(
    ("source", "latex"),
    [
        (r"\sum_{1\le k\le m\atop k\ne r} u_k = 0", r"\sum_{\substack{1\leq k\leq m \\ k\neq r}} u_k = 0"),
        (r"\underset{u\in V}{\text{maximize}}\ g(u) + 1", r"\operatorname*{maximize}_{u\in V}\ g(u) + 1"),
        (r"c = \mathop{\mathrm{Res}}_{w=1} g(w)", r"c = \operatorname*{Res}_{w=1} g(w)"),
        (r"c = \operatorname*{ess\,inf}_{u\in V} g", r"c = \operatorname*{ess\,inf}_{u\in V} g"),
        (r"c = \mathop{\mathbb{E}}_{u\sim q}[g]", r"c = \underset{u\sim q}{\mathbb{E}}[g]"),
        (r"w = \arg\min_{u\in V} g(u)", r"w = \arg \min_{u\in V} g(u)"),
        (r"c = \underbrace{\sum_{k=1}^m u_k}_{S} + 1", r"c = \underbrace{\sum_{k=1}^m u_k}_S + 1"),
        (r"c = \overline{\sum_{k=1}^m u_k}", r"c = \overline{\sum_{k=1}^m u_k}"),
        (r"c = \varlimsup_{k\to\infty} u_k", r"c = \underset{k\to\infty}{\overline{\lim}}u_k"),
        (r"S = \overset{m}{\underset{k=1}{\times}} V_k", r"S = \overset{m}{\underset{k=1}{\times}}V_k"),
        (r"u_k \underset{k\to\infty}{\sim} v_k", r"u_k \underset{k\to\infty}{\sim} v_k"),
        (r"c = \iint\limits_{u^2+v^2\le 1} g + \iiint_W h", r"c = \iint\limits_{u^2+v^2\leq 1} g + \iiint_W h"),
    ],
)
def test_a_limit_stays_under_its_operator(read_both_ways, source, latex):
    assert displayed(read_both_ways, source) == [latex]


@pytest.mark.parametrize(
    "latex",
    [
        r"c = \frac{a + \sum_{k=1}^{\min(r,s)} u_k}{1 - b}",
        r"B\begin{bmatrix} \mu_{V|Y=y_{\mathrm{new}}} \\ \widehat{\beta}_\lambda \end{bmatrix} = c",
        r"u = \begin{cases} \text{odd} & k < 0 \\ e^{2kt} & k > 0 \end{cases}",
        r"c = \int_0^1 \int_0^1 g",
        r"\begin{cases} \sum\limits_{k=1}^m u_k = 1 \\ \sum\limits_{j=1}^r v_j \leq 2 \end{cases}",
        r"c = \frac{\partial g}{\partial u}\bigg|_{\substack{u=1 \\ v=2}} + 3",
    ],
)
def test_a_script_or_the_next_row_is_no_limit(read_both_ways, latex):
    assert displayed(read_both_ways, latex) == [latex]


@pytest.mark.parametrize(
    ("source", "latex"),
    [
        (r"\operatorname{rot} H = J", r"\text{rot}\ H = J"),
        (r"\text{Yield (\%)} = \frac{u}{v}", r"\text{Yield}\ (\%) = \frac{u}{v}"),
        (r"v = \operatorname{sn} w + \operatorname{tg} u", r"v = \operatorname{sn} w + \operatorname{tg} u"),
    ],
)
def test_the_name_of_an_operator_or_a_quantity_is_part_of_its_display(read_both_ways, source, latex):
    assert displayed(read_both_ways, source) == [latex]


@pytest.mark.parametrize(
    "latex",
    [
        r"s = \sqrt{\frac{1}{m}\sum_{k=1}^m(u_k - \bar{u})^2}",
        r"s = \sqrt{\frac{\sum\limits_{k=1}^m u_k^2}{\sum\limits_{k=1}^m v_k}} + 1",
    ],
)
def test_the_tallest_radicals_have_an_upright_stem(read_both_ways, latex):
    assert displayed(read_both_ways, latex) == [latex]
