"""Signs that reach the parser in halves, or under a wrong name."""

import pytest

import inftysvm
from inftysvm.bars.roles import ROLES, _settle_claims
from inftysvm.decide.dirt import dirt_features
from inftysvm.drafts import DraftRegion
from inftysvm.formula.locate.ends import with_tidy_ends
from inftysvm.formula.locate.runs import runs_of
from inftysvm.formula.parse.candidates import leaf, symbol_of
from inftysvm.formula.parse.spacing import with_abbreviations
from inftysvm.formula.parse.words import group_words, spelled_at
from inftysvm.symbols.names import NAMES
from tests.formula.layouts import SIZE, crop, drafted, find_formulas, glyph, line, page, row, scripts, sign, tall


def inks(*parts):
    """Each is a character and its box, in x-heights from the left end of the baseline."""

    def place(left, baseline, size):
        return [
            glyph(char, (left + start * size, baseline - top * size, left + end * size, baseline - bottom * size))
            for char, start, top, end, bottom in parts
        ]

    return place


def test_two_dashes_one_over_the_other_are_an_equals_sign():
    assert crop("𝑦 ", inks(("−", 0, 0.85, 1.6, 0.62), ("−", 0, 0.5, 1.6, 0.27)), " 𝑏").latex == "y = b"


@pytest.mark.parametrize(("start", "latex"), [(0.95, r"n \to b"), (1.5, "n -> b")])
def test_a_dash_that_reaches_into_a_head_is_an_arrow(start, latex):
    found = crop("𝑛 ", inks(("−", 0, 0.62, 1.1, 0.5), (">", start, 1, start + 0.9, 0.12)), " 𝑏")
    assert found.latex.replace(" ", "") == latex.replace(" ", "")


def test_an_accent_on_the_baseline_is_a_comma_without_its_tail():
    assert crop(scripts("𝑇", sub=row("𝑎", inks(("`", 0, 0.2, 0.25, -0.15)), "𝑏"))).latex == "T_{a,b}"


@pytest.mark.parametrize(
    ("printed", "latex"),
    [("𝑓(𝑎. 𝑏)", "f(a,b)"), ("𝑓(𝑎.𝑏)", "f(a.b)"), ("𝑓(𝑎 . 𝑏)", "f(a.b)"), ("(λ𝑎. 𝑏)", r"(\lambdaa.b)")],
)
def test_a_stop_that_is_spaced_like_a_comma_is_one(printed, latex):
    assert crop(printed).latex.replace(" ", "") == latex


@pytest.mark.parametrize(("gap", "latex"), [(" ", r"A\cupB"), ("", r"A\mathrm{u}B")])
def test_an_upright_letter_with_room_between_two_operands_is_an_operator(gap, latex):
    assert crop("𝐴", gap, sign("u", math=True), gap, "𝐵").latex.replace(" ", "") == latex


def test_a_subscript_that_strays_into_a_matrix_is_no_equation_number():
    main = line("𝑅   = ", tall("(", 5), "         ", tall(")", 5))
    upper = line("𝑎   𝑏", left=390, baseline=355)
    index = line("(1)", left=146, baseline=420, size=0.7 * SIZE)
    lower = line("𝑑   𝑘", left=390, baseline=450)
    (formula,) = find_formulas(page(upper, main, type(index)(index.words + lower.words))).formulas
    assert not formula.number
    assert formula.latex.startswith("R_{(1)}")


@pytest.mark.parametrize(("length", "suspects"), [(3, []), (25, ["V"])])
def test_only_long_lines_show_a_margin_beyond_which_a_letter_may_be_dirt(length, suspects):
    lines = [line("𝑏" * length, left=500, baseline=400 + 110 * number) for number in range(5)]
    lines.insert(2, line(sign("𝑉"), baseline=560))
    found, _ = dirt_features([DraftRegion([drafted(own, SIZE) for own in lines], SIZE)])
    assert [draft.char for draft in found] == suspects


def test_a_tilde_over_an_equals_sign_is_one_relation():
    assert crop("𝑦 ", inks(("∼", 0, 1.3, 1.6, 0.9), ("=", 0, 0.65, 1.6, 0.1)), " 𝑏").latex == r"y \cong b"


def test_the_first_glyph_under_a_steep_radical_sign_is_no_index():
    printed = inks(
        ("√", 0, 2.9, 5.6, -0.5), ("2", 1.1, 1.5, 2.05, 0), ("+", 2.5, 1.3, 4, -0.2), ("3", 4.4, 1.5, 5.4, 0)
    )
    assert crop("𝑦 = ", printed).latex == r"y = \sqrt{2 + 3}"


def test_the_limit_of_a_double_integral_follows_its_second_sign():
    printed = inks(("∫", 0, 3, 1.9, -1.9), ("∫", 1, 3, 2.9, -1.9), ("𝐷", 2.3, -0.9, 3.4, -2), ("𝑥", 4, 1, 5.1, 0))
    assert crop("𝑦 = ", printed).latex == r"y = \iint_D x"


def test_an_f_whose_tail_reaches_under_a_bar_comes_after_it():
    printed = inks(("|", 0.1, 1.7, 0.2, -0.5), ("𝑓", 0, 1.6, 1.5, -0.45), ("|", 1.7, 1.7, 1.8, -0.5))
    assert crop("𝑦 = ", printed).latex == "y = |f|"


def test_a_wide_hat_that_falls_short_still_covers_its_first_letter():
    letters = ("𝑓", 0, 1.6, 1.3, -0.45), ("∗", 2, 1, 2.8, 0.1), ("𝑔", 3.5, 1, 4.6, -0.45)
    assert crop("𝑦 = ", inks(*letters, ("ˆ", 0.75, 2.2, 4.2, 1.8))).latex == r"y = \widehat{f * g}"


@pytest.mark.parametrize(("upper_role", "kept"), [("overline", {7: 1.0}), ("fraction", {})])
def test_a_numerator_may_be_under_a_vinculum_but_in_no_second_fraction(upper_role, kept):
    parts = [{}, {7: 5.0}, {7: 1.0}, {8: 5.0}]
    _settle_claims([0, 1], [ROLES.index(upper_role), ROLES.index("fraction")], parts)
    assert parts[2] == kept


def bars(*places):
    return inks(*(("|", x, 1.7, x + 0.08, -0.55) for x in places))


@pytest.mark.parametrize(
    ("parts", "latex"),
    [
        ((bars(0, 0.44), "𝑎", bars(0, 0.44)), r"\|a\|"),
        ((bars(0), "𝑎", bars(0, 0.44), "𝑏", bars(0)), "|a||b|"),
        ((bars(0, 0.3, 0.6), "𝑎", bars(0, 0.3, 0.6)), "|||a|||"),
    ],
)
def test_two_close_strokes_on_either_side_are_a_norm(parts, latex):
    assert crop(*parts).latex.replace(" ", "") == latex


def test_a_long_subscript_does_not_outvote_the_letter_in_a_norm():
    spaces = row(scripts("𝐿", sup=row("𝑝𝑘")), "(", scripts("𝑅", sup=row("𝑛𝑑")), ")", scripts("𝐻", sub=row("2𝑏")), "(𝐷)")
    assert crop(bars(0, 0.44), "𝑆", scripts(bars(0, 0.44), sub=spaces)).latex.startswith(r"\|S\|_{L^{pk}")


def test_an_arrow_over_a_brace_is_its_label_and_no_accent():
    label = ("→", 0.3, 3.5, 2, 2.7), ("0", 2.2, 3.6, 2.8, 2.6)
    held = ("𝑎", 0, 1, 1, 0), ("𝑏", 1.1, 1.6, 1.9, 0), ("𝑐", 2.2, 1, 3.1, 0)
    assert crop("𝑦 + ", inks(*held, ("⏞", 0, 2.4, 3.1, 1.7), *label)).latex == r"y + \overbrace{abc}^{\to 0}"


def test_the_halves_of_a_small_zero_are_no_brackets():
    assert crop("𝑦 = 𝑎", inks(("(", 0.1, 0.6, 0.38, -0.45), (")", 0.46, 0.6, 0.74, -0.45))).latex == "y = a_0"


def test_a_one_that_starts_a_word_in_a_subscript_is_an_l():
    assert crop("𝑢 ∈ ", scripts("𝐿", sub=row("1oc"))).latex == r"u \in L_{\mathrm{loc}}"


def test_a_brace_as_flat_as_a_hat_is_one():
    hatted = inks(("𝑎", 0, 1, 1, 0), ("𝑏", 1.1, 1.55, 2, 0), ("𝑐", 2.1, 1, 3, 0), ("⏞", 0, 2.1, 3, 1.75))
    assert crop("𝑦=", hatted).latex == r"y = \widehat{abc}"


def test_a_low_slash_in_an_exponent_is_no_subscript_there():
    square = ("−", 1, 1.33, 1.85, 1.25), ("𝑥", 2, 1.6, 2.8, 0.87), ("2", 2.88, 2.29, 3.42, 1.44)
    halved = ("/", 3.73, 1.9, 4.12, 1), ("2", 4.3, 1.94, 5, 0.87)
    assert crop("𝑦=", inks(("𝑒", 0, 0.97, 0.85, 0), *square, *halved)).latex == "y = e^{-x^2/2}"


def test_a_double_turnstile_may_touch_its_bar_with_one_stroke():
    ink = inks(("|", 0, 1.65, 1.55, -0.45), ("−", 0.1, 0.42, 1.5, 0.34))
    assert crop("𝑆 ", ink, " 𝑇").latex == r"S \models T"


@pytest.mark.parametrize(
    ("printed", "latex"),
    [("⌊𝑎,𝑏⌋", "[a,b]"), ("⌈𝑎,𝑏)", "[a,b)"), ("⌊𝑓(𝑎,𝑏)⌋", r"\lfloorf(a,b)\rfloor"), ("⌊3,5⌋", r"\lfloor3,5\rfloor")],
)
def test_a_floor_with_a_comma_in_it_is_an_interval(printed, latex):
    assert crop("𝑥=", printed).latex.replace(" ", "") == f"x={latex}"


@pytest.mark.parametrize(
    ("pieces", "latex"),
    [
        (["𝑦 = ", sign("o", math=True)], "y = 0"),
        (["𝑦 = ", sign("o", math=True), ".25"], "y = 0.25"),
        ([scripts("𝑃", row(sign("o", math=True), ",𝑛"))], r"P_{\mathrm{o},n}"),
        (["𝑦 = ", sign("o", math=True), "(𝑛)"], r"y = \mathrm{o}(n)"),
    ],
)
def test_an_upright_o_where_a_number_belongs_is_an_old_style_zero(pieces, latex):
    assert crop(*pieces).latex == latex


def test_a_short_slash_is_no_exponent():
    assert crop("𝐾", inks(("/", 0.1, 1.7, 0.65, 0.15)), "(1 + 𝑧)").latex == "K/(1 + z)"


def test_a_slash_has_no_exponent_but_a_degree_sign():
    assert crop("𝜃", scripts("/", sup="∘")).latex.replace(" ", "") == r"\theta/^{\circ}"
    assert crop("𝑝", scripts("/", sup="2"), "𝑞").latex == "p/2q"


def test_a_name_is_spelt_by_its_first_readings_whatever_the_search_made_of_them():
    nodes = [leaf(at, draft) for at, draft in enumerate(drafted(line("log"), SIZE))]
    for node, digit in zip(nodes, "10", strict=False):
        node.read_as(symbol_of(digit))
    assert spelled_at(nodes, NAMES, SIZE) == "log"


def test_a_struck_sign_does_not_move_the_stops_of_an_abbreviation():
    struck, *letters = nodes = [leaf(at, draft) for at, draft in enumerate(drafted(line("≦𝑎𝑠"), SIZE))]
    struck.read_as(symbol_of("≦\u0338"))
    for node in nodes:
        node.sub = [leaf(9, drafted(line("⋅"), SIZE)[0])]
    assert [node.char for node in with_abbreviations(nodes)[1:]] == ["a", ".", "s", "."]
    assert struck.sub
    assert not any(letter.sub for letter in letters)


def test_dots_are_no_script_of_a_comma():
    dots = inks(*((".", 0.7 * step + 0.1, 0.69, 0.7 * step + 0.34, 0.45) for step in range(3)))
    assert crop(scripts("𝑎", "1"), ",", dots, " , ", scripts("𝑎", "𝑛")).latex == r"a_1, \ldots, a_n"


def test_three_level_dots_are_one_ellipsis_however_each_was_named():
    dots = [leaf(at, draft) for at, draft in enumerate(drafted(line("⋅⋅⋅"), SIZE))]
    dots[0].read_as(symbol_of("."))
    assert [node.kind for node in group_words(dots)] == ["dots"]


@pytest.mark.parametrize(("height", "is_math"), [(2.2, False), (2.9, True)])
def test_enlarged_brackets_around_a_formula_are_part_of_it(height, is_math):
    drafts = drafted(line("so ", tall("(", height), "𝑥", tall(")", height)), SIZE)
    runs = runs_of([drafts], inftysvm.load_model()._recognizer.trigrams)
    assert with_tidy_ends([False, False, True, False], runs) == [False, is_math, True, is_math]


def test_high_primes_are_no_exponents_of_each_other():
    primes = inks(*(("′", 0.4 * step, 2.5, 0.4 * step + 0.25, 1.9) for step in range(3)))
    assert "prime" not in crop("𝑘", primes, " = 𝑏").latex
