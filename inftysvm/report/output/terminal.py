"""A report as tables for a terminal."""

import io
from collections.abc import Iterable, Iterator

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from inftysvm.report.counts.figures import Figures
from inftysvm.report.counts.outcomes import OUTCOMES
from inftysvm.report.output.summary import counts, reading_headings, summary_rows

_MOST_ROWS = 8
_WIDTH = 120


def write_tables(figures: Figures) -> str:
    """The summary comes last, where it stays on the screen."""
    readings = reading_headings(figures)
    tables = [table for name, part in figures["parts"].items() for table in _part_tables(name, part, readings)]
    tables.append(_table("Summary", summary_rows(figures), readings))
    output = io.StringIO()
    console = Console(file=output, width=_WIDTH, color_system=None, force_jupyter=False)
    for table in tables:
        if table.row_count:
            console.print(table, "")
    return "\n".join(line.rstrip() for line in output.getvalue().rstrip().splitlines()) + "\n"


def _part_tables(name: str, part: Figures, readings: dict[str, str]) -> Iterator[Table]:
    name = name.capitalize()
    confusions = [row for row in part["confusions"][:_MOST_ROWS] if row["refined"]["count"]]
    classes = [row for row in part["classes"][:_MOST_ROWS] if _has_errors(row)]
    pairs = [row for row in part["pairs"][:_MOST_ROWS] if _has_errors(row)]
    listings = {
        "recall by style": [(row["style"] or "no style", row) for row in part["styles"]],
        "recall, most errors first": [(_label(row["truth"]), row) for row in classes],
        "commonest confusions": [(f"{_label(row['truth'])} read as {_label(row['read'])}", row) for row in confusions],
        "min-recall, hardest pairs": [(f"{_label(row['first'])} and {_label(row['second'])}", row) for row in pairs],
    }
    for title, rows in listings.items():
        yield _table(f"{name}: {title}", rows, readings)
    outcomes = [(OUTCOMES[key], {"share": rate}) for key, rate in (part["outcomes"] or {}).items()]
    yield _table(f"{name}: the base's answer was", outcomes, {"share": "Share"})


def _has_errors(row: Figures) -> bool:
    return bool(row["refined"]["count"] < row["refined"]["total"])


def _table(title: str, rows: Iterable[tuple[str, Figures]], columns: dict[str, str]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 0, 0, 1))
    table.add_column(title, min_width=34)
    for heading in columns.values():
        table.add_column(heading, justify="right", min_width=7)
        table.add_column(justify="right", min_width=13)
    for name, row in rows:
        table.add_row(Text(name), *(cell for key in columns for cell in _cells(row[key])))
        if "interval" in (row.get("refined") or {}):
            intervals = ("{:.2f}–{:.2f}".format(*row[key]["interval"]) for key in columns)
            table.add_row("… 95% interval", *(cell for interval in intervals for cell in ("", interval)))
    return table


def _cells(rate: Figures | None) -> tuple[str, str]:
    return (f"{rate['percent']:.2f}%", counts(rate)) if rate and rate["total"] else ("", "")


def _label(label: Figures) -> str:
    text = label["text"] if label["text"].isprintable() else ascii(label["text"])
    return f"{text} {label['style']}".strip() or "nothing"
