"""Slips that an engine or we make in words that are otherwise read well."""

import cv2
import numpy as np
import pytest

import inftysvm
from inftysvm.decide.classless import with_classless_named
from inftysvm.document import Box, TextItem
from inftysvm.drafts import Link, Token
from inftysvm.imaging.blobs import Blob
from tests.formula.layouts import SIZE, drafted, line, row


def refined(scan, *words):
    """Each word is the engine's text and the number of sorts that it covers."""
    boxes, items = scan.boxes().round().astype(int).tolist(), []
    for text, count in words:
        own, boxes = boxes[:count], boxes[count:]
        items.append(TextItem(text, Box.around([Box(*box) for box in own]), 0.93))
    return inftysvm.refine(scan.gray, items).text


def as_read(text):
    return [(word, len(word)) for word in text.split()]


def test_an_address_in_monospace_is_whole_though_the_engine_parts_it(typeset):
    scan = typeset("`https://www.example.org now`")
    assert refined(scan, *as_read("https://www. example. org now")) == "https://www.example.org now"


def test_a_faded_dash_is_kept_from_a_sure_word(typeset):
    scan = typeset("see pages 120–169 of the book")
    dash = next(at for at, sort in enumerate(scan.sorts) if sort.symbol.char == "–")
    left, top, right, bottom = scan.boxes()[dash].round().astype(int)
    scan.gray[top - 2 : bottom + 2, left:right] = 255
    assert refined(scan, *as_read("see pages 120-169 of the book")) == "see pages 120-169 of the book"


def test_a_digit_without_room_is_not_put_in(typeset):
    scan = typeset("see page 12324 of the book")
    assert refined(scan, *as_read("see page"), ("123824", 5), *as_read("of the book")) == "see page 12324 of the book"


def test_a_word_that_the_engine_tears_apart_is_whole(typeset):
    scan = typeset("all six individual books are available here")
    words = [*as_read("all six"), ("indivi", 6), ("", 1), ("ual", 3), *as_read("books are availab le here")]
    assert refined(scan, *words) == "all six individual books are available here"


def test_a_functions_name_is_not_given_up_for_a_word(typeset):
    scan = typeset("so det 𝐴 holds here")
    assert refined(scan, *as_read("so act A holds here")).startswith("so det ")


@pytest.mark.parametrize(
    ("printed", "meant"),
    [
        (
            "thrce small numbers conceming every other plane curve always agree",
            "three small numbers concerning every other plane curve always agree",
        ),
        ("untuk penelitian dan penclitian yang dilakukan", "untuk penelitian dan penelitian yang dilakukan"),
        ("the modem which Bames brought would cause trouble", None),
        ("der Dichter schrieb seine Briefe zwischen manchen thrce", None),
    ],
)
def test_a_word_tells_a_lost_hairline(typeset, printed, meant):
    assert refined(typeset(printed), *as_read(printed)) == (meant or printed)


def test_the_rest_of_a_broken_word_is_left_as_it_is(typeset):
    text = inftysvm.refine(
        typeset("these numbers below were indi-", "cating another value").gray, engine="builtin"
    ).text
    assert text.split()[-3] == "cating"


def test_a_hairline_is_restored_beside_a_ligature_and_a_dotted_letter(typeset):
    printed = "these simultancous equations define another confidcnce which always exists"
    text = inftysvm.refine(typeset(printed).gray, engine="builtin").text
    assert " ".join(text.split()) == printed.replace("ancous", "aneous").replace("dcnce", "dence")


def test_a_mended_letter_keeps_what_its_ink_shows(typeset):
    glyph = inftysvm.refine(typeset("these thrce numbers differ always").gray, engine="builtin").glyphs[8]
    assert (glyph.char, glyph.alternatives[0].char) == ("e", "c") and glyph.confidence < 0.9


@pytest.mark.parametrize(("ours", "expected"), [("𝜅", "κ"), ("c", "«")])
def test_the_engines_guillemet_stands_if_the_ink_has_its_form_unless_we_read_a_kappa(ours, expected):
    ink = np.zeros((SIZE, SIZE), np.uint8)
    cv2.polylines(ink, [np.array([(x + 12, 0), (x, SIZE // 2), (x + 12, SIZE)]) for x in (1, 12)], False, 1, 2)
    (draft,) = drafted(line(row(ours)), SIZE)
    link = Link((0,), "«", Token(0, "«", 0.9), (0,), True)
    draft = draft._replace(link=link, place=draft.place._replace(stacked=False))
    assert [own.char for own in with_classless_named([draft], [Blob(0, 0, ink > 0)])] == [expected]


@pytest.mark.parametrize(("printed", "said", "text"), [("Ful l", "Full", "Full"), ("a long", "along", "a long")])
def test_a_sure_word_loses_only_a_space_that_leaves_no_word(typeset, printed, said, text):
    scan = typeset(f"Here is {printed} paper on it")
    assert refined(scan, *as_read(f"Here is {said} paper on it")) == f"Here is {text} paper on it"


@pytest.mark.parametrize(
    ("printed", "said"), [("Lösung", "Léosung"), ("manière", "manieére"), ("können", "k6nnen"), ("„Dies", ",,Dies")]
)
def test_an_engine_without_the_language_adds_nothing_to_a_clear_word(typeset, printed, said):
    scan = typeset(f"Hier steht {printed} und weiter nichts")
    words = [*as_read("Hier steht"), (said, len(printed)), *as_read("und weiter nichts")]
    assert refined(scan, *words) == f"Hier steht {printed} und weiter nichts"
