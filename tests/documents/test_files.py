"""Documents as files: their figures, the programs that read them, and the OCR formats."""

import json
import re
import shutil
import subprocess
import tracemalloc
import zipfile
from dataclasses import replace

import pytest
from lxml import etree
from PIL import Image

import inftysvm
from inftysvm.cli import main
from inftysvm.converting import Document
from inftysvm.document import Block
from inftysvm.errors import InputError, UsageError
from inftysvm.flow.passages.repeats import with_repeats
from inftysvm.formats import parse_ocr, read_json, write
from tests.formula.layouts import line, page
from training.formulas.tex import pdflatex


@pytest.fixture(scope="module")
def first(article):
    return next(article.pages())


def written(pages, format):
    return b"".join(write(pages, format))


def test_the_latex_compiles_with_its_figure_whatever_its_name(article, tmp_path):
    article.save(tmp_path / "50% of $x #1.tex")
    (figure,) = tmp_path.glob("*-figures/*.png")
    latex = (tmp_path / "50% of $x #1.tex").read_text("utf-8")
    assert f"{{{figure.parent.name}/0001-1.png}}" in latex
    assert Image.open(figure).size == pytest.approx((160 * 300 / 72, 80 * 300 / 72), rel=0.15)
    assert pdflatex(latex, tmp_path / "again") is None


def test_a_long_document_gives_back_the_pages_that_it_has_put_away(first, tmp_path):
    pages = [replace(first, skew=number / 100) for number in range(12)]
    document = Document(tmp_path / "book.pdf", list(range(1, 13)), iter(pages))
    assert list(document.pages()) == list(document.pages()) == pages


def test_the_html_is_well_formed(article):
    body = etree.fromstring(article.html().encode()).find("{*}body")
    assert body.findtext("{*}h2") == "1.1 The cost"
    assert body.findtext("{*}ul/{*}li/{*}ol/{*}li") == "Find the slope."
    assert len(body.findall("{*}table/{*}tr/{*}td/{*}math")) == 3


def test_the_markdown_goes_through_pandoc_to_word(article, tmp_path):
    if not shutil.which("pandoc"):
        pytest.skip("needs pandoc")
    article.save(tmp_path / "paper.md")
    subprocess.run("pandoc paper.md --mathml | pandoc -f html -o paper.docx", shell=True, cwd=tmp_path, check=True)
    with zipfile.ZipFile(tmp_path / "paper.docx") as word:
        (table,) = etree.fromstring(word.read("word/document.xml")).iterfind(".//{*}tbl")
        assert len(table.findall(".//{*}oMath")) == 3
        assert any(name.endswith(".png") for name in word.namelist())


def test_the_command_saves_figures_and_takes_the_flag(compiled, tmp_path):
    body = r"\markright{Notes}\one\newpage\one\par\bigskip\rule{90pt}{70pt}\par\bigskip\two"
    source, result = compiled(body, settings=r"\pagestyle{myheadings}"), tmp_path / "a.md"
    arguments = ["refine", str(source), "--pages", "2", "--dpi", "200", "--engine", "pdf", "-o", str(result)]
    main(arguments, standalone_mode=False)
    assert "\n\n![](a-figures/0002-1.png)\n\n" in result.read_text("utf-8")
    assert (tmp_path / "a-figures/0002-1.png").exists()
    assert "Notes" not in result.read_text("utf-8")
    main([*arguments, "--running-heads"], standalone_mode=False)
    assert "Notes" in result.read_text("utf-8")


def test_wrong_names_are_refused(article, tmp_path):
    with pytest.raises(UsageError, match=r"paper\.docx: .*\.html, \.md, \.tex"):
        article.save(tmp_path / "paper.docx")
    with pytest.raises(InputError, match=r"absent\.pdf"):
        inftysvm.read_document(tmp_path / "absent.pdf")


@pytest.mark.parametrize(
    ("format", "head", "cells"),
    [
        ("hocr", "//*[@class='ocr_header']", "//*[@class='ocr_table']//*[@class='ocr_par']"),
        ("alto", "//*[@TAGREFS='kind_head']", "//*[@TYPE='table']/*"),
        ("page", "//*[@type='header']", "//*[@rows=4][@columns=3]//*[@rowIndex]"),
    ],
)
def test_the_ocr_formats_mark_the_blocks_and_keep_all_text(first, format, head, cells):
    data = written([replace(first, unplaced=())], format)
    root = etree.fromstring(data)
    assert (len(root.xpath(head)), len(root.xpath(cells))) == (1, 12)
    assert [own.text for own in parse_ocr(data, "result").pages[0].lines] == [own.text for own in first.lines]


def test_json_keeps_the_blocks_and_refuses_broken_ones(first, tmp_path):
    (path := tmp_path / "result.json").write_bytes(written([first], "json"))
    assert read_json(path)[0].blocks == first.blocks
    stored = json.loads(path.read_text("utf-8"))
    next(block for block in stored["pages"][0]["blocks"] if block["cells"])["cells"][0]["rows"] = 10**7
    path.write_text(json.dumps(stored))
    with pytest.raises(InputError, match="page 1 has a block"):
        read_json(path)


def numbered_page(number, head="Some notes"):
    """With a first line that the page alone has taken for text."""
    lines = line(f"{head} {number}", baseline=200), line(f"this is page {'abcdefg'[number % 7] * 9}.", baseline=600)
    blocks = tuple(Block(kind="paragraph", box=own.box, lines=(index,)) for index, own in enumerate(lines))
    return page(*lines, blocks=blocks)


def test_an_exercise_that_repeats_only_its_words_is_no_head():
    heads = [f"Show by the usual rules of the method that {formula}" for formula in ("𝑎𝑏𝑐𝑑", "𝑥𝑦𝑧𝑤", "𝑥𝑦𝑧𝑤")]
    pages = [numbered_page(number, head) for number, head in enumerate(heads)]
    assert [own.blocks[0].kind for own in with_repeats(pages)] == ["paragraph", "head", "head"]


def test_what_repeats_is_a_head():
    pages = [*map(numbered_page, range(3)), numbered_page(3, "A different start")]
    assert [own.blocks[0].kind for own in with_repeats(pages)] == ["head", "head", "head", "paragraph"]
    assert {own.blocks[0].kind for own in with_repeats(pages[:1] * 3)} == {"paragraph"}


@pytest.mark.parametrize("format", ["markdown", "latex", "mathml"])
def test_memory_does_not_grow_with_the_pages(format):
    models = [numbered_page(number) for number in range(7)]

    def peak(count):
        tracemalloc.start()
        pages = (
            replace(models[number % 7], skew=number / 1e6, figures=(models[0].lines[0].box,) * 5000)
            for number in range(count)
        )
        assert sum(len(re.findall(b"this is page", chunk)) for chunk in write(pages, format)) == count
        try:
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    peak(7)
    assert peak(150) < 1.5 * peak(15)
