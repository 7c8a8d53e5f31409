"""What `refine` says on standard error: progress, bad pages, corrections and the summary."""

import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Self

import click

from inftysvm.batch.plan import Plan
from inftysvm.document import Page
from inftysvm.errors import InftysvmError

if TYPE_CHECKING:
    from rich.progress import Progress

_MOST_NAMED = 5


class Reporter:
    """Follows a run. `exit_code` is that of the first failure."""

    def __init__(self, plan: Plan, show_corrections: bool, spool: Path | None = None) -> None:
        """`spool` is the folder that holds standard input, which means nothing to the user."""
        self._spool = spool
        self.exit_code = 0
        self._plan = plan
        self._show_corrections = show_corrections
        self._total = len(plan.failures) + sum(len(document.pages) for document in plan.documents)
        self._refined = self._failed = self._reused = 0
        self._doubted: list[str] = []
        self._bar: Progress | None = None

    def __enter__(self) -> Self:
        # Results that scroll past are their own sign of progress, and a bar would tear them.
        if self._total > 1 and sys.stderr.isatty() and not (self._plan.to_stdout and sys.stdout.isatty()):
            self._bar = _start_bar(self._total)
        return self

    def __exit__(self, error_type: type[BaseException] | None, *_: object) -> None:
        if self._bar:
            self._bar.stop()
        if error_type is None and (self._total > 1 or self._plan.finished):
            self._say(self._summary())

    def refined(self, name: str, page: Page) -> None:
        self._refined += 1
        self._warn(name, page)
        if self._show_corrections:
            self._say("\n".join(_describe_corrections(name, page)))
        self._advance()

    def reused(self, name: str, page: Page) -> None:
        self._reused += 1
        self._warn(name, page)
        self._advance()

    def failed(self, error: InftysvmError) -> None:
        self._failed += 1
        self.exit_code = self.exit_code or error.exit_code
        self._say(f"inftysvm: {' '.join(str(error).splitlines())}")
        self._advance()

    def _summary(self) -> str:
        parts = [f"{_count(self._refined, 'page')} refined", f"{self._failed} failed"]
        if self._reused:
            parts.append(f"{_count(self._reused, 'page')} kept from the earlier run")
        if self._plan.finished:
            parts.append(f"{_count(self._plan.finished, 'result')} already done")
        if self._doubted:
            unnamed = len(self._doubted) - _MOST_NAMED
            names = "; ".join(self._doubted[:_MOST_NAMED]) + (f"; and {unnamed} more" if unnamed > 0 else "")
            parts.append(f"{len(self._doubted)} with a warning ({names})")
        return ", ".join(parts)

    def _warn(self, name: str, page: Page) -> None:
        if page.warnings:
            self._doubted.append(name := " ".join(name.splitlines()))
            self._say(f"inftysvm: warning: {name}: {'; '.join(page.warnings)}")

    def _advance(self) -> None:
        if self._bar:
            self._bar.update(self._bar.task_ids[0], advance=1, refresh=True)

    def _say(self, text: str) -> None:
        text = text.replace(f"{self._spool}{os.sep}", "") if self._spool else text
        if self._bar:
            from rich.text import Text

            self._bar.console.print(Text.from_ansi(text), soft_wrap=True)
        else:
            click.echo(text, err=True)


def _start_bar(total: int) -> "Progress":
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    columns = ("Refining", BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    # A thread to refresh it would keep the workers from being forked.
    bar = Progress(*columns, console=Console(stderr=True), redirect_stdout=False, transient=True, auto_refresh=False)
    bar.add_task("", total=total)
    bar.start()
    return bar


def _describe_corrections(name: str, page: Page) -> Iterator[str]:
    """Each changed line as the engine read it and as we do, the changes in colour on a terminal."""
    changed = [line for line in page.lines if any(glyph.base != glyph.text for glyph in line.glyphs)]
    corrected = sum(glyph.base != glyph.text for glyph in page.glyphs)
    yield f"\n{name}: {corrected} of {_count(len(page.glyphs), 'glyph')} corrected"
    for line in changed:
        for sign, field, colour in (("-", "base", "red"), ("+", "text", "green")):
            words = (
                "".join(
                    glyph.text if glyph.base == glyph.text else click.style(getattr(glyph, field), fg=colour)
                    for glyph in word.glyphs
                )
                for word in line.words
            )
            yield f"{sign} {' '.join(words)}"


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"
