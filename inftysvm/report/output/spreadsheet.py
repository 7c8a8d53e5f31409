"""A report as CSV, one rate a row."""

import csv
import io
from collections.abc import Iterator

from inftysvm.report.counts.figures import READINGS, Figures
from inftysvm.report.output.summary import measure_of

_COLUMNS = ("part", "measure", "name", "style", "other", "other_style", "reading", "count", "total", "percent")
_INTERVAL_COLUMNS = ("low", "high")
# A spreadsheet runs a cell that starts like this as a formula, and = + - are among our symbols.
_FORMULA_STARTS = tuple("=+-@\t\r\n＝＋－＠'")
# Without it, Excel reads UTF-8 as its own code page.
_BYTE_ORDER_MARK = "\ufeff"


def write_csv(figures: Figures) -> str:
    output = io.StringIO()
    # Quotes keep a semicolon in its cell where that is the spreadsheet's separator.
    writer = csv.DictWriter(output, (*_COLUMNS, *_INTERVAL_COLUMNS), quoting=csv.QUOTE_NONNUMERIC)
    writer.writeheader()
    for subject, rates in _rows(figures):
        for reading in READINGS:
            if rate := rates.get(reading):
                numbers = {key: rate[key] for key in ("count", "total", "percent")}
                interval = dict(zip(_INTERVAL_COLUMNS, rate.get("interval", ()), strict=False))
                texts = {key: _as_text(value) for key, value in subject.items()}
                writer.writerow({**texts, "reading": reading, **numbers, **interval})
    return _BYTE_ORDER_MARK + output.getvalue()


def _as_text(cell: str) -> str:
    return f"'{cell}" if cell.lstrip(" ").startswith(_FORMULA_STARTS) else cell


def _rows(figures: Figures) -> Iterator[tuple[dict[str, str], Figures]]:
    for name, part in figures["parts"].items():
        for subject, rates in _part_rows(part):
            yield {"part": name, **subject}, rates
    yield {"measure": "precision"}, figures["precision"]
    yield {"part": "math", "measure": "scripts"}, {"refined": figures["scripts"]}
    yield {"part": "math", "measure": "expressions"}, {"refined": figures.get("expressions")}
    for row in figures["documents"]:
        yield {"part": row["part"], "measure": "document", "name": row["name"]}, row


def _part_rows(part: Figures) -> Iterator[tuple[dict[str, str], Figures]]:
    for measure in ("accuracy", "any_style", "style_errors"):
        yield {"measure": measure}, measure_of(part, measure)
    yield {"measure": "error_reduction"}, {"refined": part["error_reduction"]}
    for outcome, rate in (part["outcomes"] or {}).items():
        yield {"measure": "outcome", "name": outcome}, {"refined": rate}
    for row in part["styles"]:
        yield {"measure": "style_recall", "style": row["style"]}, row
    for row in part["classes"]:
        yield {"measure": "class_recall", **_symbols(row["truth"])}, row
    for row in part["confusions"]:
        yield {"measure": "confusion", **_symbols(row["truth"], row["read"])}, row
    for row in part["pairs"]:
        yield {"measure": "min_recall", **_symbols(row["first"], row["second"])}, row


def _symbols(first: Figures, second: Figures | None = None) -> dict[str, str]:
    cells = {"name": first["text"], "style": first["style"]}
    return cells | {"other": second["text"], "other_style": second["style"]} if second else cells
