"""However a table is ruled and its cells are merged, what we write of it is rectangular."""

import re
from collections import Counter
from itertools import product
from random import Random

import pytest
from lxml import etree

import inftysvm

ENTRIES = [
    "",
    "",
    "12",
    "0.25",
    "Newton",
    "least cost",
    "$x^2$",
    "$|z|$",
    r"$\|a\|<b$",
    r"R\&D",
    r"\textbar",
    "[3]",
    "*",
]
TABLES = 14


def random_table(rng):
    width, bar, rows = rng.randint(2, 5), rng.choice(["|", "|", ""]), []
    for _ in range(rng.randint(3, 6)):
        cells, left = [], width
        while left:
            span = min(left, rng.choice([1, 1, 1, 1, 1, 2, 3]))
            sides = f"{bar * (left == width)}c{rng.choice([bar, bar, bar, ''])}"
            cells.append(rf"\multicolumn{{{span}}}{{{sides}}}{{{rng.choice(ENTRIES)}}}")
            left -= span
        start = rng.randint(1, width)
        rule = rng.choice([r"\hline", r"\hline", "", rf"\cline{{{start}-{rng.randint(start, width)}}}"])
        rows.append(" & ".join(cells) + rf"\\{rule}")
    return rf"\begin{{tabular}}{{{'c' * width}}}\hline {' '.join(rows)}\hline\end{{tabular}}"


@pytest.fixture(scope="module")
def document(compiled):
    rng = Random(0)
    body = "".join(rf"\one\begin{{center}}{random_table(rng)}\end{{center}}\newpage " for _ in range(TABLES))
    small = r"\pdfpagewidth=18cm \pdfpageheight=10cm"
    return inftysvm.read_document(compiled(body, settings=small), engine="pdf", dpi=300)


def is_tiled(rows):
    """Whether rows of (rowspan, colspan), laid out as HTML does, cover a rectangle exactly once."""
    covered = Counter()
    for row, cells in enumerate(rows):
        column = 0
        for down, across in cells:
            while (row, column) in covered:
                column += 1
            covered.update(product(range(row, row + down), range(column, column + across)))
    return covered == Counter(product(range(len(rows)), range(1 + max(column for _, column in covered))))


def spans_in(table):
    rows = table.iterfind(".//{*}tr")
    return [[(int(cell.get("rowspan", 1)), int(cell.get("colspan", 1))) for cell in row] for row in rows]


def test_the_check_tells_ragged_tables():
    assert is_tiled([[(2, 1), (1, 2)], [(1, 1), (1, 1)]])
    assert not is_tiled([[(1, 1), (1, 1)], [(1, 1)]]) and not is_tiled([[(1, 1), (2, 1)], [(1, 2)]])


def test_the_blocks_and_the_html(document):
    blocks = [block for page in document.pages() for block in page.blocks if block.kind == "table"]
    tables = etree.fromstring(document.html().encode()).findall(".//{*}table")
    assert len(blocks) >= len(tables) >= TABLES / 2
    assert all(is_tiled([[cell[2:4] for cell in row] for row in block.rows]) for block in blocks)
    assert all(is_tiled(spans_in(table)) for table in tables)


def test_the_markdown(document):
    parts = document.markdown().split("\n\n")
    piped, tagged = ([part.strip() for part in parts if part.startswith(start)] for start in ("| ", "<table>"))
    assert len(piped) + len(tagged) >= TABLES / 2
    for table in piped:
        assert len({len(re.findall(r"(?<!\\)\|", row)) for row in table.split("\n")}) == 1, table
    for table in tagged:
        assert is_tiled(spans_in(etree.HTML(table))), table


def test_the_latex(document, tmp_path):
    from training.formulas.tex import pdflatex

    tables = re.findall(r"(?s)\\begin{tabular}{(l+)}(.*?)\\end{tabular}", latex := document.latex())
    assert len(tables) >= TABLES / 2
    for columns, body in tables:
        for row in re.findall(r"(?m)^.* \\\\$", body):
            spanned = sum(int(count) - 1 for count in re.findall(r"\\multicolumn{(\d+)}", row))
            assert 1 + len(re.findall(r"(?<!\\)&", row)) + spanned == len(columns), row
    assert pdflatex(latex, tmp_path / "tables") is None
