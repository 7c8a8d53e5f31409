"""A damaged file is either refused in one line, or can be read, fitted, updated and read again."""

import random
import re

import pytest

from inftysvm.errors import InputError
from tests.formats.samples import REFINED_TEXT, SAMPLES, blank, page_of, read, refined, texts, updated, word, written

SEEDS = {**SAMPLES, "json": written([refined()], "json").decode()}
ROUNDS = 400
SCRAPS = [
    *"<>\"';,&{}[]#-0 \t\n\0\x0c٣²",
    *("", "-1", "1e999", "nan", "9" * 30, "null", "[]", "&#0;", "&x;", "<!-- -->", "<?x?>", "<![CDATA[a]]>", "<br>"),
]


def damaged(text, chance):
    tokens = re.findall(r"<[^<>]*/>|<(?:\w+)[^<>]*>[^<>]*</\w+>|\w+|.", text, re.S)
    if chance.random() < 0.6:
        tokens = re.findall(r"\w+|.", text, re.S)
    for _ in range(chance.randint(1, 4)):
        start = chance.randrange(len(tokens) + 1)
        scraps = SCRAPS if chance.random() < 0.5 else tokens or SCRAPS
        tokens[start : start + chance.choice([0, 1, 1, 1, 5])] = [chance.choice(scraps)]
    return "".join(tokens)


def survives(text, chance):
    """Whether the file was accepted."""
    try:
        source = read(text).select([0])
        items = source.pages[0].items_on(blank())
    except InputError as error:
        assert str(error).startswith("sample")
        assert "\n" not in str(error)
        return False
    sources = [chance.choice([None, *range(len(items))]) for _ in range(7)]
    page = refined(sources, [[word("β", 10, chance.choice([90, 160]))]]) if items else page_of([word("β", 10, 10)])
    result = written([page], "json" if source.format == "tsv" else source.format, source=source)
    assert "β" in "".join(line.text for line in read(result).pages[0].lines)
    return True


@pytest.mark.parametrize("format", SEEDS)
def test_damaged_files(format, monkeypatch):
    monkeypatch.setattr("inftysvm.formats.ink.boxes_fit_ink", lambda boxes, gray: True)
    chance = random.Random(format)
    accepted = sum(survives(damaged(SEEDS[format], chance), chance) for _ in range(ROUNDS))
    assert 0 < accepted < ROUNDS


@pytest.mark.parametrize(
    "edits",
    [
        {'lang="en"': 'lang="\x01"', "<body>": "<body><br>"},
        {'charset="utf-8"': 'charset="utf-8div"'},
        {"-//W3C": "\x01"},
        {"bbox 90 10": "bbox 90\f10"},
        {"</head>": "<br></head><body>"},
    ],
    ids=[
        "a control character in an attribute",
        "a charset that only begins like UTF-8",
        "a control character in the doctype",
        "a form feed as a space",
        "two body tags",
    ],
)
def test_what_fuzzing_once_found(edits):
    text = SAMPLES["hocr"]
    for old, new in edits.items():
        text = text.replace(old, new)
    result = updated(text, refined())
    assert texts(result) == REFINED_TEXT
    assert b'charset="utf-8"' in result
