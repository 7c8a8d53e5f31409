"""Figures against values counted by hand."""

import csv

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from inftysvm import evaluate
from inftysvm.document import Box, Duel, TextItem
from inftysvm.report.counts.figures import wilson_interval
from inftysvm.report.counts.outcomes import outcome_of
from inftysvm.report.labels import Label, accepted_chars, judge_in_isolation, judge_on_page
from inftysvm.report.marks import sheet_of_items
from inftysvm.report.matching import match
from inftysvm.symbols import symbol_for_code


def counts(rate):
    return rate["count"], rate["total"]


def accuracy(figures, part, reading="refined"):
    return counts(figures["parts"][part][reading]["accuracy"])


@pytest.fixture
def figures(make_page, write):
    truth = write("truth.json", make_page("let 𝑥∈ℝ 𝑥𝑥𝑦𝑦α"))
    result = write("result.json", make_page("1et 𝑥∈R 𝑥𝑦𝑦𝑥_ z", "let x€R 𝑥𝑥y𝑥a z"))
    return evaluate(truth, result=result).as_dict()


def test_math_and_prose_are_counted_apart(figures):
    assert (accuracy(figures, "math", "base"), accuracy(figures, "math")) == ((2, 8), (4, 8))
    assert (accuracy(figures, "prose", "base"), accuracy(figures, "prose")) == ((3, 3), (2, 3))
    assert figures["parts"]["math"]["error_reduction"] == {"count": 2, "total": 6, "percent": 33.33}
    assert figures["parts"]["prose"]["error_reduction"] == {"count": -1, "total": 0, "percent": None}
    assert counts(figures["precision"]["refined"]) == (7, 11)


def test_styles_classes_and_confusions(figures):
    math = figures["parts"]["math"]
    assert counts(math["refined"]["style_errors"]) == (1, 8)
    assert counts(math["refined"]["any_style"]) == (5, 8)
    styles = {row["style"]: counts(row["refined"]) for row in math["styles"]}
    assert styles == {"italic": (3, 5), "blackboard": (0, 1), "": (1, 2)}
    classes = {row["truth"]["text"]: counts(row["refined"]) for row in math["classes"]}
    assert classes == {"𝑥": (2, 3), "𝑦": (1, 2), "∈": (1, 1), "ℝ": (0, 1), "α": (0, 1)}
    left = [(row["truth"]["text"], row["read"]["text"]) for row in math["confusions"] if row["refined"]["count"]]
    assert sorted(left) == sorted([("ℝ", "R"), ("𝑥", "𝑦"), ("𝑦", "𝑥"), ("α", "")])


def test_min_recall_is_the_smaller_of_a_pairs_two(figures):
    pairs = {(row["first"]["text"], row["second"]["text"]): row for row in figures["parts"]["math"]["pairs"]}
    assert (counts(pairs["𝑥", "𝑦"]["base"]), counts(pairs["𝑥", "𝑦"]["refined"])) == ((0, 1), (1, 2))


def test_outcomes_add_up(figures):
    outcomes = {name: rate["count"] for name, rate in figures["parts"]["math"]["outcomes"].items()}
    assert [outcomes[name] for name in ("right_right", "wrong_right", "right_wrong")] == [1, 3, 1]
    assert (len(outcomes), sum(outcomes.values())) == (6, 8)


@pytest.mark.parametrize(
    ("refined", "cluster", "duels", "outcome"),
    [
        ("a", "bkc", [("b", -1), ("k", -1), ("c", -1)], "svm_wrong"),
        ("c", "bkc", [("b", -1), ("c", 1)], "svm_wrong"),
        ("a", "bc", [("k", -1)], "svm_wrong"),
        ("b", "bkc", [("b", 1)], "shadowed"),
        ("b", "bc", [("b", 1)], "unprecedented"),
    ],
    ids=["lost", "untrained", "candidate from the shape", "shadowed", "unprecedented"],
)
def test_why_a_wrong_answer_stayed_wrong(refined, cluster, duels, outcome):
    duels = [Duel(challenger, "a", score) for challenger, score in duels]
    assert outcome_of(Label.parse("k"), Label.parse("a"), Label.parse(refined), list(cluster), duels) == outcome


def test_the_interval_is_wilsons():
    # The first two are Newcombe's examples (Statistics in Medicine 17, 1998).
    assert wilson_interval(81, 263) == [25.53, 36.62]
    assert wilson_interval(0, 20) == [0, 16.11]
    assert wilson_interval(20, 20) == [83.89, 100]


@pytest.mark.parametrize(
    ("truth", "read", "in_math", "in_prose", "alone"),
    [
        ("−", "-", True, True, True),
        ("≤", "⩽", True, True, True),
        ("ε", "ϵ", True, True, True),
        ("𝑥", "x", False, True, False),
        ("x", "𝗑", True, True, True),
        ("𝗑", "x", False, True, True),
        ("𝐯", "v", False, True, False),
        ("v", "𝐯", True, True, True),
        (",", "’", False, False, True),
        ("ℓ", "l", False, False, False),
        ("ϕ", "φ", False, False, False),
        ("o", "O", False, False, False),
    ],
)
def test_what_counts_as_right(truth, read, in_math, in_prose, alone):
    truth, read = Label.parse(truth), Label.parse(read)
    judged = judge_on_page(truth, read, True), judge_on_page(truth, read, False), judge_in_isolation(truth, read)
    assert tuple(label == truth for label in judged) == (in_math, in_prose, alone)


def test_one_reading_answers_one_glyph(make_page, write):
    wide = make_page("a_", fields={0: {"box": Box(10, 30, 90, 70)}})
    figures = evaluate(write("truth.json", make_page("aa")), result=write("result.json", wide)).as_dict()
    assert accuracy(figures, "prose") == (1, 2)


def test_scripts_count_among_the_glyphs_read_right(make_page, write):
    truth = write("truth.json", make_page("𝑥𝑛𝑘𝑗", fields={place: {"script": "sub"} for place in (1, 2, 3)}))
    result = write("result.json", make_page("𝑥𝑛𝑘𝑖", fields={1: {"script": "sub"}, 2: {"script": "super"}}))
    assert counts(evaluate(truth, result=result).as_dict()["scripts"]) == (2, 3)


def lines(*texts):
    items = [TextItem(text, Box(0, 50 * row, 20 * len(text), 50 * row + 55)) for row, text in enumerate(texts)]
    return sheet_of_items(items, None)


def test_lines_are_compared_in_order_and_not_as_bags():
    assert len(match(lines("form", "from"), lines("from", "form")).right) == 6
    assert len(match(lines("the ﬁeld…"), lines("tlie field...")).right) == 10


@given(st.lists(st.text("ab−-x𝑥 ", min_size=1, max_size=12), max_size=3), st.lists(st.text("ab-x", max_size=9)))
def test_no_reading_is_right_twice(truth, read):
    answers, right, scored = match(lines(*truth), lines(*read))
    assert len({answers[t] for t in right}) == len(right) <= scored
    assert len(match(lines(*truth), lines(*truth)).right) == len("".join(truth).replace(" ", ""))


@pytest.fixture
def glyph_folder(here, fixtures):
    """The sample's three 𝑥, and its ℝ under the wrong label 𝑥."""
    (here / "set/𝑥").mkdir(parents=True)
    with (fixtures / "sample.truth.csv").open() as file, Image.open(fixtures / "sample.png") as page:
        for place, row in enumerate(row for row in csv.DictReader(file) if row["code"] in ("4178", "0852")):
            page.crop([int(row[edge]) for edge in Box._fields]).save(here / f"set/𝑥/{place}.png")
    return here / "set"


def test_a_glyph_set(glyph_folder):
    report = evaluate(glyph_folder)
    assert accuracy(report.as_dict(), "glyphs") == (3, 4)
    assert "𝑥 italic read as ℝ blackboard" in str(report)
    assert report.render("html").count("<img src=") == 2, "the ℝ, behind the base's confusion and the refined one"


def test_an_engines_answers_are_the_base_of_a_glyph_set(glyph_folder):
    (glyph_folder / "answers.csv").write_text("file,answer\n𝑥/0.png,x\n𝑥/2.png,x\n𝑥/3.png,𝑥\n", "utf-8")
    figures = evaluate(glyph_folder).as_dict()
    assert (accuracy(figures, "glyphs", "base"), accuracy(figures, "glyphs")) == ((1, 4), (3, 4))


@pytest.mark.real_data
def test_infty_codes_accept_what_the_data_says(real_data):
    with (real_data / "infty-codes.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    chars = {row["code"]: set(row["chars"].split(" ")) for row in rows if symbol_for_code(row["code"])}
    assert len(chars) > 400
    assert [code for code in chars if not chars[code] <= accepted_chars(symbol_for_code(code).char)] == []
