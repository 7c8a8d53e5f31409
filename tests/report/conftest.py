import shutil

import pytest
from click.testing import CliRunner

from inftysvm import formats
from inftysvm.cli import main
from inftysvm.document import Box, Glyph, Line, Page, Word
from inftysvm.symbols import unstyled


@pytest.fixture
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def sample(here, fixtures):
    """The working directory, with the sample page, its truth and Tesseract's reading."""
    for name in ("sample.png", "sample.truth.csv", "sample.hocr"):
        shutil.copy(fixtures / name, here)
    return here


@pytest.fixture
def cli():
    return lambda *arguments: CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


@pytest.fixture
def make_page():
    """A page of one line of styled text, each character in a cell 50 pixels wide. An underscore leaves one out."""

    def glyph(place, text, base, scale, fields):
        char, style, bold = unstyled(text)
        box = Box(*(round(edge * scale) for edge in (50 * place + 10, 30, 50 * place + 40, 70)))
        fields = {"confidence": 0.99, "math": not text.isascii(), "base": base, "box": box, **fields}
        return Glyph(char=char, style=style, bold=bold, text=text, **fields)

    def make(text, base=None, scale=1, fields=()):
        words = [[]]
        for place, (char, said) in enumerate(zip(text, base or text, strict=True)):
            if char == " ":
                words.append([])
            elif char != "_":
                words[-1].append(glyph(place, char, said, scale, dict(fields).get(place, {})))
        line = Line(tuple(Word(tuple(word)) for word in words))
        return Page(width=round(1000 * scale), height=round(100 * scale), lines=(line,))

    return make


@pytest.fixture
def write(here):
    def write(name, *pages, format="json"):
        (here / name).parent.mkdir(parents=True, exist_ok=True)
        (here / name).write_bytes(b"".join(formats.write(pages, format, image_name="page.png")))
        return here / name

    return write
