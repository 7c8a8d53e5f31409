"""A report, and the forms that it is written in."""

import os
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from inftysvm.errors import UsageError
from inftysvm.files import write_atomically
from inftysvm.report.counts.figures import Figures, figures_of
from inftysvm.report.counts.outcomes import OUTCOMES
from inftysvm.report.counts.tally import Tally
from inftysvm.report.labels import Label
from inftysvm.report.output.spreadsheet import write_csv
from inftysvm.report.output.stored import stored_form, write_json
from inftysvm.report.output.summary import counts, reading_headings, summary_rows
from inftysvm.report.output.terminal import write_tables
from inftysvm.report.output.view import View, render_template

MOST_EXAMPLES = 10
_MOST_PAGES = 20
_FORMATS = {".txt": "table", ".json": "json", ".csv": "csv", ".html": "html", ".htm": "html"}

Confusion = tuple[str, str, Label, Label]
"""The part, the reading (base or refined), the truth and what was read."""


@dataclass
class Findings:
    """What scoring some documents found. Only the counts grow with their number."""

    tally: Tally = field(default_factory=Tally)
    examples: dict[Confusion, list[str]] = field(default_factory=lambda: defaultdict(list))
    views: list[tuple[int, View]] = field(default_factory=list)
    """The pages with the most errors, each after its count of them."""

    def add(self, other: "Findings") -> None:
        self.tally.add(other.tally)
        for confusion, pictures in other.examples.items():
            self.examples[confusion] = (self.examples[confusion] + pictures)[:MOST_EXAMPLES]
        self.views = sorted(self.views + other.views, key=lambda view: -view[0])[:_MOST_PAGES]


class Report:
    """What `evaluate` returns. `print` shows its tables."""

    def __init__(self, findings: Findings) -> None:
        self._findings = findings

    def as_dict(self) -> Figures:
        """Every figure, as in the JSON."""
        return stored_form(self._findings.tally, figures_of(self._findings.tally))

    def render(self, format: str) -> str:
        """The report as "table", "json", "csv" or "html"."""
        writers = {"table": write_tables, "json": write_json, "csv": write_csv, "html": self._write_html}
        if format not in writers:
            raise UsageError(f"a report's format is one of {', '.join(writers)}, not {format!r}")
        return writers[format](self.as_dict())

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the report in the format that the suffix names: .txt, .json, .csv or .html."""
        write_atomically(path, self.render(format_of(path)).encode())

    def __str__(self) -> str:
        return self.render("table")

    def _write_html(self, figures: Figures) -> str:
        return render_template(
            "report.html",
            "Accuracy report",
            [view for _, view in self._findings.views],
            figures=figures,
            readings=reading_headings(figures),
            summary=summary_rows(figures),
            outcomes=OUTCOMES,
            counts=counts,
            examples=self._examples,
        )

    def _examples(self, part: str, reading: str, row: Figures) -> list[str]:
        truth, read = (Label(*(row[side][name] for name in Label._fields)) for side in ("truth", "read"))
        return self._findings.examples.get((part, reading, truth, read), [])


def format_of(path: str | os.PathLike[str]) -> str:
    if (suffix := Path(path).suffix.lower()) not in _FORMATS:
        raise UsageError(f"{path}: a report's name ends in .txt, .json, .csv or .html")
    return _FORMATS[suffix]
