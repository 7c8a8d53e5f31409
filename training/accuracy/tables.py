"""Figures as tables: beside the record in a terminal, and between markers in the manual."""

import re
from collections.abc import Iterator
from pathlib import Path

from rich.table import Column, Table

from training.accuracy.records import Record
from training.accuracy.scorers import ROOT
from training.accuracy.sets import SETS, Figures

_MARKED = re.compile(r"(?<=<!-- written by training.accuracy -->\n).*?(?=<!-- end -->)", re.DOTALL)
# Its own characters, scored as `docs/accuracy.md` describes. The other sets record this with ours.
_TESSERACT_ALONE = {("pages", "math"): 31.11, ("pages", "prose"): 99.25}
# On the whole of InftyCDB-3-B and of olmOCR-Bench.
_PUBLISHED = {
    "glyphs": {"Malon et al.": "97.70"},
    "old-books": {"MinerU": "55", "Marker": "67", "olmOCR": "82"},
    "columns": {"Marker": "80"},
    "small-print": {"Marker": "86"},
    "margins": {"Marker": "87", "MinerU": "97"},
}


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
    """Real input only. A figure that beats ours is bold."""
    rows = [["Input", "Measure", "inftysvm", "Tesseract alone", "Published"]]
    for name, figures in record["tesseract"].items():
        headlines = (measure for measure in SETS[name].measures if measure.headline and measure.key != "tesseract")
        for place, measure in enumerate(own for own in headlines if own.key in figures and SETS[name].path):
            ours, alone = figures[measure.key], figures.get("tesseract", _TESSERACT_ALONE.get((name, measure.key)))
            others = [] if alone is None else [(f"{alone:.2f}%", alone)]
            published = [(f"{who} {figure}%", float(figure)) for who, figure in _PUBLISHED.get(name, {}).items()]
            cells = (
                ", ".join(f"**{text}**" if figure > ours else text for text, figure in own)
                for own in (others, published)
            )
            rows.append(["" if place else SETS[name].title, measure.title, f"{ours:.2f}%", *cells])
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
