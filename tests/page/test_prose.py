import shutil
from difflib import SequenceMatcher

import cv2
import numpy as np
import pytest

import inftysvm
from inftysvm.document import Box, TextItem
from inftysvm.engines.tesseract import read_words

PROSE = (
    "1. I wrote a short letter to a friend in 1998, and I asked whether the first of 12 old books was still for sale. "
    "2. It is a pity, she replied, but all of it had gone to a library (the one in Oslo) on a cold day in October."
)


def marked(text, mark):
    return " ".join(mark + word for word in text.split())


def errors(read, truth):
    blocks = SequenceMatcher(None, " ".join(read.split()), truth, autojunk=False).get_opcodes()
    return sum(max(end - start, stop - begin) for kind, start, end, begin, stop in blocks if kind != "equal")


def whole(gray, text, confidence=0.95):
    return [TextItem(text, Box(0, 0, gray.shape[1], gray.shape[0]), confidence)]


@pytest.mark.parametrize("mark", ["", "*", "#"], ids=["roman", "italic", "bold"])
def test_pure_prose_gets_no_mathematics(typeset, engine, mark):
    page = inftysvm.refine(typeset(marked(PROSE, mark)).gray, engine=engine)
    assert " ".join(page.text.split()) == PROSE
    assert not any(glyph.math for glyph in page.glyphs)


@pytest.mark.skipif(not shutil.which("tesseract"), reason="needs Tesseract")
@pytest.mark.parametrize("mark", ["", "*"], ids=["roman", "italic"])
def test_refining_smudged_prose_adds_no_errors(typeset, mark):
    gray = typeset(marked(PROSE, mark), x_height=12, ink=0.28, tracking=-0.03).gray
    words = read_words(gray)
    assert errors(inftysvm.refine(gray, words).text, PROSE) <= errors(" ".join(word.text for word in words), PROSE)


def test_an_italic_theorem_stays_searchable(typeset):
    gray = typeset(marked("Let $𝑎$ be a point of $𝑋$ and let it be fixed.", "*")).gray
    page = inftysvm.refine(gray, engine="builtin")
    assert page.text == "Let 𝑎 be a point of 𝑋 and let it be fixed."
    assert {glyph.style for glyph in page.glyphs if glyph.char.isalpha()} == {"italic"}
    assert inftysvm.refine(gray, engine="builtin", styled=False).text == "Let a be a point of X and let it be fixed."


def test_a_stray_letter_on_an_italic_page_is_no_variable(typeset):
    text = f"{PROSE} It was spelt with an e in it. {PROSE} {PROSE}"
    page = inftysvm.refine(typeset(marked(text, "*")).gray, engine="builtin")
    assert " ".join(page.text.split()) == text


def test_a_variable_before_a_hyphen_stays_mathematics(typeset):
    gray = typeset("This is the $δ$-sequence of the curve.").gray
    page = inftysvm.refine(gray, whole(gray, "This is the 6-sequence of the curve."))
    assert [formula.latex for formula in page.formulas] == [r"\delta"]


def test_the_plural_of_a_variable_has_no_prime(typeset):
    page = inftysvm.refine(typeset("The number of $α$’s is even.").gray, engine="builtin")
    assert page.text == "The number of α’s is even."
    assert [formula.latex for formula in page.formulas] == [r"\alpha"]


def test_bold_is_judged_against_the_page(typeset):
    for ink in (0.3, 0.5):
        page = inftysvm.refine(typeset("#Remark. The rest of this line is light.", ink=ink).gray, engine="builtin")
        assert "".join(glyph.char for glyph in page.glyphs if glyph.bold) == "Remark"


def test_short_words_in_a_bold_passage_are_bold(typeset):
    passage = "Notes on a method of descent in space"
    page = inftysvm.refine(typeset(PROSE, marked(passage, "#"), PROSE).gray, engine="builtin")
    assert "".join(glyph.char for glyph in page.glyphs if glyph.bold) == passage.replace(" ", "")


def test_accents_join_their_letters_in_prose_only(typeset):
    page = inftysvm.refine(typeset("The théorème of Hölder bounds $˜𝑎$ above.").gray, engine="builtin")
    assert page.text == "The théorème of Hölder bounds 𝑎\u0303 above."


def test_touching_letters_are_cut_apart(typeset):
    gray = typeset("The minimum number remains unknown to many.", ink=0.3, tracking=-0.045).gray
    assert cv2.connectedComponents((gray < 128).view(np.uint8))[0] < 30
    assert inftysvm.refine(gray, engine="builtin").text == "The minimum number remains unknown to many."


def test_broken_letters_are_put_together(typeset):
    gray = typeset("Each weak stroke of these words has worn away.", x_height=36, ink=0.7).gray
    assert cv2.connectedComponents((gray < 128).view(np.uint8))[0] > 50
    assert inftysvm.refine(gray, engine="builtin").text == "Each weak stroke of these words has worn away."


@pytest.mark.parametrize(
    "engines",
    ["the limit is oo in IR and more", "the limit is oo in Rand more", "the limit is in and more"],
    ids=["one-to-many", "joined", "skipped"],
)
def test_the_engine_is_aligned_to_the_ink(typeset, engines):
    gray = typeset("the limit is $∞$ in $ℝ$ and more").gray
    assert inftysvm.refine(gray, whole(gray, engines)).text == "the limit is ∞ in ℝ and more"


@pytest.mark.parametrize(("printed", "engines"), [("die GroBe", "die Größe"), ("Bepa ropa", "Вера гора")])
def test_letters_that_we_lack_stand(typeset, printed, engines):
    gray = typeset(printed).gray
    assert inftysvm.refine(gray, whole(gray, engines)).text == engines


def test_text_where_there_is_no_ink_is_kept_aside(typeset):
    ghost = TextItem("ghost", Box(0, 0, 6, 6))
    assert inftysvm.refine(typeset("A word or two.").gray, [ghost]).unplaced == (ghost,)


def as_items(scan, text, confidence=0.95):
    """An engine's words, each over the sorts that it has letters for."""
    boxes, items, start = scan.boxes().round().astype(int).tolist(), [], 0
    for word in text.split():
        items.append(TextItem(word, Box.around(Box(*box) for box in boxes[start : start + len(word)]), confidence))
        start += len(word)
    return items


@pytest.mark.parametrize(
    ("printed", "engines"),
    [
        ("It was built in 2oo3 and sold in I55I to a man.", "It was built in 2003 and sold in 1551 to a man."),
        ("Die Strafse ist so lang wie der Weg nach Hause.", "Die Straße ist so lang wie der Weg nach Hause."),
        ("Bepa ero y Hac Ha rope", "Вера его у нас на горе"),
    ],
    ids=["old-style digits", "sharp s", "short Russian words"],
)
def test_the_engines_sure_words_stand_against_look_alikes(typeset, printed, engines):
    gray = typeset(printed).gray
    page = inftysvm.refine(gray, whole(gray, engines))
    assert (page.text, page.formulas) == (engines, ())


def test_the_engine_does_not_overrule_a_formula(typeset):
    gray = typeset("We know that $𝑥_𝑖=ω$ holds for them all.").gray
    page = inftysvm.refine(gray, whole(gray, "We know that x; = w holds for them all.", 0.9))
    assert [formula.latex for formula in page.formulas] == [r"x_i = \omega"]


def test_a_french_preposition_is_no_formula(typeset):
    text = "Elle va à Paris et à Lyon, car il y a un train à midi."
    page = inftysvm.refine(typeset(text).gray, engine="builtin")
    assert (page.text, page.formulas) == (text, ())


@pytest.mark.parametrize("tracking", [-0.02, 0.1])
def test_spaces_are_found_however_close_the_letters_are(typeset, tracking):
    text = "All of the fifteen jolly women left by way of Tyre, in 1911."
    assert inftysvm.refine(typeset(text, tracking=tracking, measure=40).gray, engine="builtin").text == text


def test_a_plain_space_stands_where_the_engine_has_run_two_words_together(typeset):
    text = "The island was governed by a council of twelve."
    gray = typeset(text, measure=40).gray
    assert inftysvm.refine(gray, whole(gray, "The island wasgoverned bya council of twelve.")).text == text


@pytest.mark.parametrize(("word", "lost"), [(1, 1), (4, 2), (6, 1)], ids=["letter", "letters", "stop"])
def test_what_a_short_box_leaves_out_is_said_once(typeset, word, lost):
    text = "The harbour froze early, trapping eleven ships."
    scan = typeset(text)
    items, end = as_items(scan, text), len("".join(text.split()[: word + 1]))
    items[word] = items[word]._replace(box=items[word].box._replace(right=int(scan.boxes()[end - lost - 1, 2])))
    assert inftysvm.refine(scan.gray, items).text == text


def test_words_that_the_engine_passed_over_inside_its_box_are_kept(typeset):
    text = "Many ventures which were started by them had losses."
    gray = typeset(text, measure=40).gray
    assert inftysvm.refine(gray, whole(gray, "Many ventures which losses.")).text == text


def test_a_known_word_settles_a_dispute_either_way(typeset):
    gray = typeset("The governmcnt sent a letter to the village.").gray
    page = inftysvm.refine(gray, whole(gray, "The government sent a lettcr to the village.", 0.8))
    assert page.text == "The government sent a letter to the village."


def test_a_hyphen_worn_to_a_dot_is_a_hyphen(typeset):
    scan = typeset("The two parts of the instru")
    _, top, right, bottom = scan.boxes()[-1].round().astype(int).tolist()
    gray = cv2.circle(scan.gray.copy(), (right + 7, (top + bottom) // 2), 3, 0, -1)
    assert inftysvm.refine(gray, whole(gray, "The two parts of the instru.", 0.9)).text.endswith("instru-")


def test_an_underscore_is_no_subscript(typeset):
    scan = typeset(marked("Then the Router REQ is sent again.", "*"))
    gray, (before, after) = scan.gray.copy(), scan.boxes()[12:14].round().astype(int).tolist()
    gray[before[3] + 2 : before[3] + 4, before[2] - 3 : after[0] + 1] = 0
    page = inftysvm.refine(gray, whole(gray, "Then the Router_REQ is sent again.", 0.9))
    assert (page.text, page.formulas) == ("Then the Router_REQ is sent again.", ())


def test_in_english_prose_a_speck_is_no_accent_and_a_narrow_space_is_one(typeset):
    scan = typeset(PROSE, PROSE, PROSE, "It was an old tale. It was än oldtale.", measure=100)
    gray, boxes = scan.gray.copy(), scan.boxes().round().astype(int)
    rows, start = slice(boxes[-5:, 1].min() - 8, None), boxes[-5, 0] - 1
    gray[rows, start:] = np.roll(gray[rows, start:], 6, axis=1)
    lines = inftysvm.refine(gray, engine="builtin").lines
    texts = [*(line.text for line in lines[:-1]), "It was an old tale. It was dn oldtale."]
    page = inftysvm.refine(gray, [(text, line.box, 0.75) for text, line in zip(texts, lines, strict=True)])
    assert page.lines[-1].text == "It was an old tale. It was an old tale."


def test_an_address_has_no_spaces(typeset):
    gray = typeset("Write to desk@example. org for a copy.").gray
    assert "desk@example.org for" in inftysvm.refine(gray, whole(gray, "Write to desk@example.org for a copy.")).text


def test_a_bold_keyword_before_a_formula_is_prose(typeset):
    lines = "The step is taken as follows.", "3: #if $𝑥<0$ #then $𝑦←𝑥$", "4: #else $𝑧←𝑥$"
    page = inftysvm.refine(typeset(*lines).gray, engine="builtin")
    assert [formula.latex for formula in page.formulas] == ["x < 0", r"y \leftarrow x", r"z \leftarrow x"]


@pytest.mark.skipif(not shutil.which("tesseract"), reason="needs Tesseract")
def test_coarse_text_is_enlarged_for_tesseract_and_its_boxes_come_back(typeset):
    scan = typeset(PROSE, PROSE, x_height=6)
    words = read_words(scan.gray)
    assert errors(" ".join(word.text for word in words), f"{PROSE} {PROSE}") < 12
    assert np.abs(np.array(words[-1].box[2:]) - scan.boxes()[-1, 2:]).max() < 4


def test_specks_do_not_become_symbols(typeset):
    gray, rng = typeset(PROSE).gray.copy(), np.random.default_rng(0)
    clear = np.argwhere(cv2.erode(gray, np.ones((13, 13), np.uint8)) > 200)
    for y, x in clear[rng.integers(0, len(clear), 150)].tolist():
        cv2.circle(gray, (x, y), 1, 0, -1)
    page = inftysvm.refine(gray, engine="builtin")
    assert errors(page.text, PROSE) <= 2
    assert not page.formulas


@pytest.mark.parametrize(
    "faded", [{3}, {0, 1}, set(range(7, 15)), set(range(21))], ids=["word", "start", "line", "all"]
)
def test_words_that_only_the_engine_saw_stand_in_their_place(typeset, faded):
    lines = (
        "The river rose over the stone bridge",
        "and all the people went away by night",
        "to the hills beyond the town",
    )
    scan = typeset(*lines)
    gray, items = scan.gray.copy(), as_items(scan, " ".join(lines))
    for left, top, right, bottom in (items[at].box for at in faded):
        gray[top - 2 : bottom + 2, left - 2 : right + 2] = gray.max()
    page = inftysvm.refine(gray, items)
    assert (page.text, page.unplaced) == ("\n".join(lines), ())


def test_unknown_ink_is_flagged_for_review(typeset):
    scan = typeset("The sign M stands for nothing.")
    left, top, right, bottom = scan.boxes()[7].round().astype(int)
    flagged = 0
    for seed in range(10):
        gray = scan.gray.copy()
        gray[top - 1 : bottom + 1, left - 1 : right + 1] = 255
        cv2.polylines(
            gray, [np.random.default_rng(seed).integers([left, top], [right, bottom], (9, 2), np.int32)], False, 0, 2
        )
        doubtful = [glyph for glyph in inftysvm.refine(gray, engine="builtin").glyphs if glyph.confidence < 0.9]
        assert all(left - 3 <= glyph.box.left < right for glyph in doubtful)
        flagged += bool(doubtful)
    assert flagged >= 8


def test_an_operator_within_the_engines_word_stands(typeset):
    gray = typeset("It is clear that the set $𝐴∩𝐵$ is never empty here.").gray
    assert "𝐴 ∩ 𝐵" in inftysvm.refine(gray, whole(gray, "It is clear that the set ANB is never empty here.")).text


@pytest.mark.parametrize(
    ("formula", "engines", "latex"),
    [("$˜𝑒𝑙$", "él", r"\tilde{e}l"), ("$𝐴_ϕ$-space", "Ag-space", r"A_\phi")],
)
def test_a_short_formula_stands_though_the_engine_is_sure_of_a_word(typeset, formula, engines, latex):
    gray = typeset(f"We now turn to the {formula} of the theory.").gray
    page = inftysvm.refine(gray, whole(gray, f"We now turn to the {engines} of the theory.", 0.96))
    assert [own.latex for own in page.formulas] == [latex]


def test_accents_stand_that_an_english_engine_leaves_out(typeset):
    text = "La fórmula del período mínimo estaría más allá del artículo, según la opinión común de la región."
    gray, bare = typeset(text).gray, text.translate(str.maketrans("áíóú", "aiou"))
    assert inftysvm.refine(gray, whole(gray, bare, 0.93)).text.split() == text.split()


def test_the_thin_spaces_of_old_print_are_closed_up_where_the_engine_has_none(typeset):
    printed = f"{PROSE} {PROSE} {PROSE} They called it “ the island ” ; nobody knew why."
    gray, text = typeset(printed, measure=300).gray, printed.replace("“ ", "“").replace(" ” ;", "”;")
    assert " ".join(inftysvm.refine(gray, whole(gray, text)).text.split()) == text


@pytest.mark.parametrize("beyond", [0, 8])
def test_a_letter_whose_box_holds_only_a_sliver_of_it_is_said_once(typeset, beyond):
    scan = typeset("The signal that arrives is m in every case")
    boxes, items = scan.boxes().round().astype(int).tolist(), []
    for word in "The signal that arrives is m in every case".split():
        own, boxes = boxes[: len(word)], boxes[len(word) :]
        left, top, right, bottom = own[0][0], min(box[1] for box in own), own[-1][2], max(box[3] for box in own)
        items.append(
            (word, (right - 4, top, right + beyond, bottom) if word == "m" else (left, top, right, bottom), 0.95)
        )
    assert inftysvm.refine(scan.gray, items).text == "The signal that arrives is m in every case"
