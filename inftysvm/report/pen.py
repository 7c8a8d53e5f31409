"""Scoring one file of pen strokes."""

import re
from collections.abc import Iterator
from pathlib import Path

from inftysvm.errors import InputError
from inftysvm.files import read_text
from inftysvm.formula.write.latex import to_latex
from inftysvm.pen.features import group_features
from inftysvm.pen.links import symbol_for, with_fractions
from inftysvm.pen.model import PenModel
from inftysvm.pen.reading import read_ink
from inftysvm.pen.truth import Sample, label_of, read_sample
from inftysvm.pen.writing import as_row
from inftysvm.report.counts.outcomes import outcome_of
from inftysvm.report.counts.tally import Case, Tally
from inftysvm.report.labels import NOTHING, Label
from inftysvm.report.report import Findings

_UNSEEN = re.compile(
    r"\\(?:left|right|[bB]igg?[lr]?|(?:no)?limits|displaystyle|q?quad|mbox|mathrm|text)\b|\\[ ,;:!]|[$~]"
)
_TOKEN = re.compile(r"\\[a-zA-Z]+|\\.|\S")
_LONGEST = 2000


def score_ink(path: Path, model: PenModel) -> Findings:
    """The part `glyphs` has each true symbol read by itself, and `math` those of the formula as it was read."""
    sample = read_sample(path, needs_symbols=False)
    page, cases = read_ink(sample.ink, model), []
    if sample.groups:
        duels = model.read(group_features(sample.ink, sample.groups, alone=True)).duels
        read = {glyph.strokes: Label(glyph.char) for glyph in page.glyphs}
        labels = [Label(shape.char) for shape in model.recognizer.shapes]
        for row, (group, label) in enumerate(zip(sample.groups, sample.labels, strict=True)):
            true, base, refined = (
                Label(symbol_for(label).char),
                labels[duels.incumbents[row]],
                labels[duels.winners[row]],
            )
            cluster = [labels[index].char for index in model.recognizer.confusions[duels.incumbents[row]].nonzero()[0]]
            cases.append(Case("glyphs", true, base, refined, outcome_of(true, base, refined, cluster, ())))
            found = read.get(tuple(sample.ink.numbers[stroke] for stroke in group), NOTHING)
            cases.append(Case("math", true, base, found, outcome_of(true, base, found, cluster, ())))
    tally = Tally.of_document(path.stem, cases)
    if latex := _true_latex(sample):
        tally.count("expressions", _meaning(latex) == _meaning(page.formulas[0].latex), 1)
    elif not cases:
        raise InputError(f"{path}: has no labels, and there is no {path.stem}.tex beside it")
    return Findings(tally)


def _true_latex(sample: Sample) -> str:
    if (beside := sample.path.with_suffix(".tex")).is_file():
        return read_text(beside)
    return (
        to_latex(as_row(with_fractions(sample.labels, sample.tree), sample.tree), True) if sample.tree else sample.latex
    )


def _meaning(latex: str) -> list[str]:
    """Symbols and structure, whatever the spelling, spaces, sizes and closing punctuation."""
    latex = re.sub(r"\\[dt]frac", r"\\frac", re.sub(r"\\[lc]?dots", "...", _UNSEEN.sub(" ", latex)))
    latex = re.sub("'+", lambda primes: "^{" + "′" * len(primes[0]) + "}", latex)
    tokens = iter(_TOKEN.findall(latex)[:_LONGEST])
    try:
        return re.sub("( [.,;])+$", "", " ".join(_row(tokens))).split()
    except RecursionError:
        return []


def _row(tokens: Iterator[str], end: str = "}") -> list[str]:
    row: list[str] = []
    raised_at, raised_to = 0, -1
    while (token := next(tokens, end)) != end:
        # A subscript comes before the superscript of the same base.
        at = raised_at if token == "_" and raised_to == len(row) else len(row)
        row[at:at] = _item(token, tokens)
        if token == "^":
            raised_at, raised_to = at, len(row)
    return row


def _item(token: str, tokens: Iterator[str]) -> list[str]:
    def argument(first: str | None = None) -> list[str]:
        return ["{", *_item(first or next(tokens, ""), tokens), "}"]

    if token == "{":
        return _row(tokens)
    if token in ("^", "_"):
        return [token, *argument()]
    if token == r"\frac":
        return [token, *argument(), *argument()]
    if token == r"\sqrt":
        first = next(tokens, "")
        return [token, *_row(tokens, "]"), *argument()] if first == "[" else [token, *argument(first)]
    return [token] if token in (r"\{", r"\}") else list(label_of(token))
