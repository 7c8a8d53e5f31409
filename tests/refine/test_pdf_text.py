"""A PDF's own text as the base recognizer."""

import shutil
import string
import subprocess
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import inftysvm
from inftysvm.engines.pdf import characters
from inftysvm.engines.pdf.brackets import with_whole_brackets
from inftysvm.engines.pdf.characters import Character, Font
from inftysvm.engines.pdf.fonts import face_of
from inftysvm.engines.pdf.words import composed
from inftysvm.errors import LimitError
from inftysvm.formats import read_json, write
from inftysvm.imaging.load import load_gray
from tests.refine.pdfs import HEIGHT, LINES, WIDTH, font, image, pdf, stream, typed, unicode_map

TEXT = "\n".join(LINES)
FILL = f"q {WIDTH} 0 0 {HEIGHT} 0 0 cm /X5 Do Q "


@pytest.fixture
def read(here):
    def run(data, engine="pdf", **options):
        Path("page.pdf").write_bytes(data)
        return inftysvm.refine("page.pdf", engine=engine, **options)

    return run


@pytest.fixture
def scan(here):
    Path("original.pdf").write_bytes(pdf(typed()))
    return image(load_gray("original.pdf", dpi=300))


def is_stated(page):
    return all(glyph.confidence == 1 and not glyph.duels for glyph in page.glyphs)


def test_sound_text_stands_and_needs_no_other_engine(read, fake_tesseract):
    fake_tesseract("exit 1")
    page = read(pdf(typed()), "auto")
    assert page.text == TEXT
    assert is_stated(page)
    assert not page.unplaced
    left, _, _, bottom = page.glyphs[0].box
    assert (left, bottom) == pytest.approx((20 * 400 / 72, 25 * 400 / 72), abs=3)


def test_letters_that_touch_are_cut_along_their_boxes(read):
    page = read(pdf(typed(setup="/A 14 Tf -0.55 Tc 1 Tw")))
    assert page.text == TEXT


def test_a_missing_font_whose_stand_in_is_stretched_still_counts(read):
    widths = "/FirstChar 32/LastChar 122/Widths[" + "420 " * 91 + "]"
    descriptor = "/FontDescriptor<</Type/FontDescriptor/FontName/Absent/Flags 34/StemV 80/ItalicAngle 0>>"
    page = read(pdf(typed(), fonts={"A": font("Absent", widths + descriptor)}))
    assert (page.text, is_stated(page)) == (TEXT, True)


def test_text_that_is_clipped_away_takes_no_ink_from_the_rest(read):
    page = read(pdf(typed() + "q 0 0 1 1 re W n " + typed(["WAVE MUCH BOX"], 84) + "Q"))
    assert page.text == TEXT


def test_ligatures_accents_hyphens_and_other_scripts(read):
    encoding = "/Encoding<</Differences[1/fi/dieresis/germandbls/lslash]>>"
    content = "BT /B 14 Tf 20 85 Td [(The \\001rst M) -80 (\\002) 413 (uller Stra\\003e in Wroc\\004aw is un-)] TJ ET "
    page = read(pdf(content + typed(["known to them."], 67), fonts={"B": font(entries=encoding)}))
    assert page.text == "The first Müller Straße in Wrocław is un-\nknown to them."


def test_an_accent_that_comes_late_finds_its_letter():
    def drawn(text, left, top=20, bottom=40, spaced=False):
        return Character(
            text, True, (left, top, left + 16, bottom), left, 40, spaced, Font(0, "CMR10", False), 40, 0, False
        )

    line = [drawn("f", 0), drawn("u", 20), drawn("r", 40), drawn("¨", 20, 10, 14, True), drawn("s", 60, spaced=True)]
    assert [(char.text, char.spaced) for char in composed(line)] == [(text, False) for text in "fürs"]


def test_a_narrow_letter_that_an_f_runs_into_is_kept(read):
    content = "BT /B 14 Tf 20 85 Td [(the modif) 130 (\\001ed rule holds)] TJ ET "
    page = read(pdf(content, fonts={"B": font("Times-Italic", "/Encoding<</Differences[1/dotlessi]>>")}))
    assert page.text == "the modified rule holds"


def test_underlines_underscores_and_rare_signs_stay_in_their_words(read):
    lines = ["The jumping pygmy keeps", r"my_key in Brand\001 jars."]
    rules = "20 83 70 0.6 re f " + "".join(f"{left} 83 0.9 0.9 re f " for left in range(96, 160, 3))
    page = read(pdf(typed(lines) + rules, fonts={"A": font(entries="/Encoding<</Differences[1/trademark]>>")}))
    assert page.text == "The jumping pygmy keeps\nmy_key in Brand™ jars."
    assert not page.formulas


def test_an_underscore_that_is_drawn_as_a_rule_stays_in_its_word(read):
    page = read(pdf("BT /A 14 Tf 20 85 Td [(Then call the sort) -480 (keys routine.)] TJ ET 117.8 84 5.4 0.5 re f"))
    assert (page.text, page.formulas) == ("Then call the sort_keys routine.", ())


def test_a_coloured_link_keeps_the_letters_that_its_underline_touches(read):
    link = "0.3 g BT /B 14 Tf 20 85 Td (happy/gypsy/pygmy) Tj 0 g (; so we go on) Tj ET 0.3 g 20 83 125 1.2 re f 0 g "
    page = read(pdf(link + typed(top=60), fonts={"B": font("Times-Bold")}))
    assert page.text == f"happy/gypsy/pygmy; so we go on\n{TEXT}"


def test_a_space_of_no_width_parts_no_word(read):
    syllables = "[(The ) (un ) 250 (ex ) 250 (pect ) 250 (ed ) 250 (ly rigid method)] TJ"
    assert read(pdf(f"BT /A 14 Tf 20 85 Td {syllables} ET")).text == "The unexpectedly rigid method"


@pytest.mark.parametrize("name", ["Helvetica", "Helvetica-Bold", "Courier"])
def test_upright_prose_is_no_formula_in_any_font(read, name):
    lines = ["Cells were lit at 488 nm for 2 h", "and then kept in buffer B, as in", "the Annex of Part II."]
    page = read(pdf(typed(lines), fonts={"A": font(name)}))
    assert (page.text, page.formulas) == ("\n".join(lines), ())


def test_a_label_with_a_hyphen_or_an_aside_is_no_formula(read):
    lines = ["End-LR", "Policy RL (dense)", *LINES]
    page = read(pdf(typed(lines)))
    assert (page.text, page.formulas) == ("\n".join(lines), ())


def test_keplers_medium_mathematics_is_bold():
    assert face_of("Kp--M-MediumItalic", slanted=True).bold
    assert not face_of("Kp--M-Italic", slanted=True).bold


def test_a_demibold_font_is_no_mathematical_italic():
    assert not face_of("FranklinGothic-Demi", slanted=False).math
    assert face_of("NewTXMI", slanted=False).math


def test_fonts_tell_italic_and_bold(read):
    content = "BT 20 85 Td /A 14 Tf (Some are ) Tj /B 14 Tf (heavy ) Tj /A 14 Tf (and ) Tj /I 14 Tf (slanted) Tj ET"
    (line,) = read(pdf(content, fonts={"B": font("Times-Bold"), "I": font("Times-Italic")})).lines
    looks = [{(glyph.style, glyph.bold) for glyph in word.glyphs} for word in line.words[1:]]
    assert looks == [{("roman", False)}, {("roman", True)}, {("roman", False)}, {("italic", False)}]


@pytest.mark.parametrize(
    ("name", "face"),
    [
        ("CMMI10", ("italic", False, "", True)),
        ("CMBX12", ("roman", True, "", False)),
        ("CMSY7", ("calligraphic", False, "", True)),
        ("MSBM10", ("blackboard", False, "", True)),
        ("EUFB10", ("fraktur", True, "", True)),
        ("Arial-BoldItalicMT", ("italic", True, "sans", False)),
        ("StandardSymL-Slant_167", ("italic", False, "", True)),
        ("KaTeX_AMS-Regular", ("blackboard", False, "", True)),
        ("KaTeX_Caligraphic-Regular", ("calligraphic", False, "", True)),
        ("KaTeX_Fraktur-Bold", ("fraktur", True, "", True)),
        ("Baskervaldx-Bol", ("", True, "", False)),
        ("F17", ("", None, None, False)),
    ],
)
def test_font_names(name, face):
    assert face_of(name, False) == face


def test_a_font_whose_text_is_not_its_ink_is_set_aside(read):
    letters = string.ascii_lowercase
    shifted = unicode_map(dict(zip(letters, letters[7:] + letters[:7], strict=True)))
    page = read(pdf(typed(), shifted, fonts={"A": font(entries="/ToUnicode 5 0 R")}))
    assert page.text.endswith(LINES[1])
    assert not any(glyph.source is not None for glyph in page.glyphs)


def test_one_wrong_entry_costs_only_its_own_glyph(read):
    page = read(pdf(typed(), unicode_map({"k": "5", "w": "\ue000"}), fonts={"A": font(entries="/ToUnicode 5 0 R")}))
    assert page.text == TEXT
    assert {glyph.text for glyph in page.glyphs if glyph.source is None} == {"k", "w"}


@pytest.mark.parametrize("hide", ["3 Tr", "1 g"])
def test_text_that_draws_nothing_is_left_out(hide, read):
    page = read(pdf(typed() + typed(["Accept this paper."], 30, f"/A 14 Tf {hide}")))
    assert page.text == TEXT
    assert not page.unplaced


@pytest.mark.parametrize("mode", [0, 3])
def test_text_under_a_scan_is_only_an_engines_reading(mode, read, scan):
    misread = typed([LINES[0].replace("3.90", "3.9O"), LINES[1]], setup=f"/A 13 Tf 108 Tz 1 Ts {mode} Tr")
    page = read(pdf(misread + FILL, scan), dpi=300)
    assert "3.9O" in "".join(glyph.base for glyph in page.glyphs)
    assert page.text.endswith(LINES[1])
    assert not is_stated(page)


def test_hidden_text_of_another_page_is_set_aside(read, scan):
    other = typed(
        ["Amy was mugging six ugly gray swans", "lightly across this grassy little glass hill"], setup="/A 14 Tf 3 Tr"
    )
    page = read(pdf(FILL + other, scan))
    assert page.text.endswith(LINES[1])
    assert all(glyph.source is None for glyph in page.glyphs)


def test_on_a_mixed_page_the_other_engine_reads_the_rest(read, scan, tesseract):
    page = read(pdf(FILL + typed(["This line is typed under it."], 49), scan), "auto")
    assert [line.text for line in page.lines][1:] == [LINES[1], "This line is typed under it."]
    assert all(glyph.source is not None for glyph in page.glyphs)
    assert [all(glyph.confidence == 1 for glyph in line.glyphs) for line in page.lines] == [False, False, True]


def test_a_sideways_page_and_a_turned_label_keep_their_text(read):
    page = read(pdf(typed(), page="/Rotate 90"))
    assert (page.text, page.rotation, is_stated(page)) == (TEXT, 270, True)
    page = read(pdf(typed() + "BT /A 12 Tf 0 1 -1 0 310 20 Tm (Field in tesla) Tj ET"))
    assert sorted(page.text.splitlines()) == sorted([*LINES, "Field in tesla"])


def test_a_scan_inside_a_form_keeps_its_resolution(scan):
    entries = "/Subtype/Form/BBox[0 0 660 220]/Resources<</XObject<</X5 5 0 R>>>>"
    form = stream("q 660 0 0 220 0 0 cm /X5 Do Q", entries)
    Path("wrapped.pdf").write_bytes(pdf("q 0.5 0 0 0.5 0 0 cm /X6 Do Q", scan, form))
    assert load_gray("wrapped.pdf").shape == load_gray("original.pdf", dpi=300).shape


def test_an_image_has_no_text_to_read(cli, three_lines):
    result = cli(three_lines, "--engine", "pdf")
    assert result.exit_code == 5
    assert "three-lines.png: is no PDF" in result.stderr


def test_too_many_characters_are_refused(read, monkeypatch):
    monkeypatch.setattr(characters, "MOST_CHARACTERS", 50)
    with pytest.raises(LimitError, match=r"page\.pdf: .* characters; the limit is 50"):
        read(pdf(typed()))


def test_mathematics_from_tex(here):
    if not shutil.which("pdflatex"):
        pytest.skip("needs TeX")
    formulas = [
        r"\mathcal{A}\neq\mathbb{R}",
        r"\phi\mapsto\varphi\hbar",
        r"\mathbf{v}=abcdefgh",
        r"\sqrt{x_1}\Longrightarrow y",
    ]
    formulas.append("(10/6;15/15)")
    body = " and then ".join(f"${formula}$" for formula in formulas)
    preamble = r"\documentclass{article}\usepackage{amssymb}\pagestyle{empty}"
    Path("page.tex").write_text(rf"{preamble}\begin{{document}}Let {body} hold.\end{{document}}")
    subprocess.run(["pdflatex", "-interaction=batchmode", "page.tex"], check=True, capture_output=True)
    page = inftysvm.refine("page.pdf", engine="pdf", dpi=300)
    found = [formula.latex.replace(" ", "").replace("Longr", "R") for formula in page.formulas]
    assert found == [formula.replace(" ", "").replace("Longr", "R") for formula in formulas]


def test_big_brackets_are_known_by_their_codes_and_pieces():
    def drawn(text, top, left=0, mapped=True):
        return Character(
            text, mapped, (left, top, left + 9, top + 21), left, top, False, Font(0, "CMEX10", False), 40, 0, False
        )

    pieces = [drawn("\uf8ee", 0), drawn("\uf8ef", 20), drawn("\uf8f0", 40), drawn("⎥", 0, 90), drawn("⎦", 20, 90)]
    found = with_whole_brackets([*pieces, drawn("#", 0, 200, mapped=False), drawn("X", 0, 300, mapped=False)])
    assert [char.text for char in found] == ["[", "⌋", "]", "\ufffd"]
    assert found[0].box == (0, 0, 9, 61)


def test_a_variation_selector_is_no_glyph(read):
    page = read(pdf(typed(), unicode_map({"3": "3\ufe01"}), fonts={"A": font(entries="/ToUnicode 5 0 R")}))
    assert (page.text, is_stated(page)) == (TEXT, True)


NUMBER = st.sampled_from(["0", "1", "-1", "0.001", "12", "-14", "40", "300", "99999999", "0.7"])
OPERATOR = st.one_of(
    st.builds("{} {} Td".format, NUMBER, NUMBER),
    st.builds("{} {} {} {} 40 50 Tm".format, NUMBER, NUMBER, NUMBER, NUMBER),
    st.builds("/{} {} Tf".format, st.sampled_from("ABCZ"), NUMBER),
    st.builds("{} {}".format, NUMBER, st.sampled_from(["Tz", "Tc", "Ts", "g"])),
    st.builds("{} Tr".format, st.integers(0, 8)),
    st.builds(lambda codes: f"<{codes.hex()}> Tj", st.binary(max_size=12)),
    st.just("(abc def) Tj"),
)
MEANINGS = st.dictionaries(st.sampled_from("abcdef"), st.text(max_size=9), min_size=1)


@settings(max_examples=60, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(OPERATOR, max_size=12), MEANINGS, st.sampled_from([0, 90, 180, 270]))
def test_any_text_layer_gives_a_page_that_can_be_stored(read, operators, meanings, rotation):
    fonts = {"B": font(entries="/ToUnicode 5 0 R"), "C": font("Symbol")}
    content = f"BT /B 14 Tf 20 60 Td (fade a cab) Tj {' '.join(operators)} (bead) Tj ET"
    page = read(pdf(content, unicode_map(meanings), fonts=fonts, size=(160, 90), page=f"/Rotate {rotation}"), dpi=200)
    Path("page.json").write_bytes(b"".join(write([page], "json")))
    assert read_json("page.json")[0].text == page.text
    for left, top, right, bottom in (part.box for part in (*page.glyphs, *page.unplaced)):
        assert 0 <= left < right <= page.width
        assert 0 <= top < bottom <= page.height
