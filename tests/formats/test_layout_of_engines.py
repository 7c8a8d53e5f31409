"""The engine's blocks, paragraphs, lines and angles reach the reader from every format that has them."""

import pytest

from inftysvm.errors import InputError
from inftysvm.formats import parse_ocr

# Block, paragraph, the word, its box, and the angle of its line.
WORDS = [
    (1, 1, "one", (10, 10, 70, 30), 0),
    (1, 1, "two", (10, 40, 70, 60), 0),
    (1, 2, "three", (10, 80, 90, 100), 0),
    (2, 1, "upwards", (200, 10, 220, 150), 90),
]


def tsv():
    rows = ["level\tpage_num\tblock_num\tpar_num\tline_num\tleft\ttop\twidth\theight\tconf\ttext"]
    for line, (block, paragraph, text, (left, top, right, bottom), _) in enumerate(WORDS):
        rows.append(
            "\t".join(map(str, (5, 1, block, paragraph, line, left, top, right - left, bottom - top, 90, text)))
        )
    return "\n".join(rows)


def hocr():
    one, two, three, four = (
        f"<span class='ocr_line' title='bbox {' '.join(map(str, box))}; textangle {angle}'>{text}</span>"
        for _, _, text, box, angle in WORDS
    )
    first = f"<div class='ocr_carea'><p class='ocr_par'>{one}{two}</p><p class='ocr_par'>{three}</p></div>"
    return f"<html><body><div class='ocr_page'>{first}<div class='ocr_carea'>{four}</div></div></body></html>"


def alto():
    one, two, three, four = (
        f"<TextLine><String CONTENT='{text}' HPOS='{x}' VPOS='{y}' WIDTH='{right - x}' HEIGHT='{low - y}'/></TextLine>"
        for _, _, text, (x, y, right, low), _ in WORDS
    )
    blocks = f"<TextBlock>{one}{two}{three}</TextBlock><TextBlock ROTATION='90'>{four}</TextBlock>"
    return f"<alto><Layout><Page>{blocks}</Page></Layout></alto>"


def page_xml():
    one, two, three, four = (
        f"<TextLine><Coords points='{x},{y} {right},{low}'/><TextEquiv><Unicode>{text}</Unicode></TextEquiv></TextLine>"
        for _, _, text, (x, y, right, low), _ in WORDS
    )
    regions = f"<TextRegion>{one}{two}{three}</TextRegion><TextRegion readingOrientation='90'>{four}</TextRegion>"
    return f"<PcGts><Page>{regions}</Page></PcGts>"


@pytest.mark.parametrize(
    ("make", "paragraphs"), [(tsv, [0, 0, 1, 2]), (hocr, [0, 0, 1, 2]), (alto, [0, 0, 0, 1]), (page_xml, [0, 0, 0, 1])]
)
def test_blocks_paragraphs_lines_and_angles(make, paragraphs):
    reading = parse_ocr(make().encode(), "file").pages[0].items()
    assert [item.text for item in reading] == ["one", "two", "three", "upwards"]
    assert reading.blocks() == [[0, 1, 2], [3]]
    assert reading.lines() == [[0], [1], [2], [3]]
    assert [setting.paragraph for setting in reading.settings] == paragraphs
    assert [setting.angle for setting in reading.settings] == [0, 0, 0, 90]


def test_a_thousands_point_in_a_table_is_refused():
    with pytest.raises(InputError, match=r"line 5: left is '1\.200'"):
        parse_ocr(tsv().replace("\t200\t", "\t1.200\t").encode(), "file")
