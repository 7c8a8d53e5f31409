import re
import shutil
from pathlib import Path

import pytest

import inftysvm

PAGES = 20


def test_a_book_comes_out_the_same_under_every_fault(tmp_path):
    pytest.importorskip("distributed", reason="needs the extra [dask]")
    if not shutil.which("pdflatex"):
        pytest.skip("needs pdflatex")
    from training.stress import long_book, trials

    quiet, *faulty = trials(long_book(tmp_path / "book.pdf", PAGES), PAGES)
    markdown = quiet.files[Path("book.md")].decode()
    figures = re.findall(r"!\[\]\((.*)\)", markdown)
    assert len(figures) > PAGES / 4 and set(map(Path, figures)) < set(quiet.files)
    assert "Notes on descent" not in markdown
    assert not re.search(r"^[a-z]{2}", markdown, re.MULTILINE), "a paragraph was not joined over its pages"
    assert len(faulty) == 3
    for trial in faulty:
        assert trial.files == quiet.files, trial.name


def test_no_plot_is_lost_for_axes_that_pass_for_text(tmp_path):
    pytest.importorskip("psutil", reason="needs the extra [dask]")
    if not shutil.which("pdflatex"):
        pytest.skip("needs pdflatex")
    from training.stress import long_book

    book = inftysvm.read_document(long_book(tmp_path / "book.pdf", 40), engine="pdf", dpi=300)
    kinds = [block.kind for page in book.pages() for block in page.blocks]
    assert kinds.count("figure") == kinds.count("caption") > 10
