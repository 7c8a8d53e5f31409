"""Figures as tables: beside the record in a terminal, and between markers in the manual."""

import re
from collections.abc import Iterator
from pathlib import Path

from rich.table import Column, Table

from training.accuracy.records import Record
from training.accuracy.scorers import ROOT
from training.accuracy.sets import SETS, Figures

_MARKED = re.compile(r"(?<=<!-- written by training.accuracy -->\n).*?(?=<!-- end -->)", re.DOTALL)


def comparison(figures: dict[str, Figures], earlier: dict[str, Figures], heading: str) -> Table:
    numbers = (Column(title, justify="right") for title in ("Now", heading, "Difference"))
    table = Table("Set", "Measure", *numbers, box=None)
    for name, own in figures.items():
        for place, measure in enumerate(measure for measure in SETS[name].measures if measure.key in own):
            now, before = own[measure.key], earlier.get(name, {}).get(measure.key)
            beside = ("", "") if before is None else (f"{before:.2f}", f"{now - before:+.2f}")
            table.add_row("" if place else name, measure.title, f"{now:.2f}", *beside)
    return table


def manual_pages(record: Record) -> Iterator[tuple[Path, str]]:
    """Each page that shows recorded figures, with the text that it should have."""
    for path, rows in ((ROOT / "README.md", _headlines(record)), (ROOT / "docs" / "accuracy.md", _everything(record))):
        before, after = _MARKED.split(path.read_text("utf-8"))
        rows.insert(1, ["---"] * len(rows[0]))
        yield path, before + "".join(f"| {' | '.join(row)} |\n" for row in rows) + after


def _headlines(record: Record) -> list[list[str]]:
    rows = [["Input", "After Tesseract"]]
    for name, figures in record["tesseract"].items():
        shown = [measure for measure in SETS[name].measures if measure.headline and measure.key in figures]
        if shown:
            rows.append([SETS[name].title, "; ".join(f"{m.title}: {figures[m.key]:.2f}%" for m in shown)])
    return rows


def _everything(record: Record) -> list[list[str]]:
    rows = [["Set", "Measure", *(f"`--engine {engine}`" for engine in record)]]
    for name, chosen in SETS.items():
        columns = [sets.get(name, {}) for sets in record.values()]
        shown = [measure for measure in chosen.measures if any(measure.key in figures for figures in columns)]
        for place, measure in enumerate(shown):
            cells = [f"{figures[measure.key]:.2f}%" if measure.key in figures else "" for figures in columns]
            rows.append(["" if place else f"`{name}`", measure.title, *cells])
    return rows
