"""Compare the parent and link of each math glyph with ground truth in the GTDB form."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from inftysvm.document import Box, Page
from inftysvm.files import parse_rows, read_rows, read_text

_SPACE = "0e81"
_SLACK = 8  # The labels were shifted to fit the images to within a few pixels.


class Truth(NamedTuple):
    box: Box
    char: str
    """Empty for whole words and diagrams, which have no glyph labels."""
    math: bool
    link: str
    parent: str


class Verdict(NamedTuple):
    truth: Truth
    outcome: str
    """right, or the kind of mistake."""


def read_characters(path: Path) -> dict[str, str]:
    rows = parse_rows(read_text(path), str(path), ("code", "chars"), quoted=False)
    return {row["code"]: row["chars"].split(" ")[0] for row in rows}


def read_truth(path: Path, characters: dict[str, str]) -> dict[str, Truth]:
    """The glyphs by their ids. A glyph that follows a space takes the space's place in the chain."""
    rows = {row["id"]: row for row in read_rows(path, ("id", *Box._fields, "mode", "link", "parent", "code"))}
    glyphs = {}
    for name, row in rows.items():
        if row["code"] == _SPACE:
            continue
        linked = row
        while linked["link"] == "horizontal" and rows[linked["parent"]]["code"] == _SPACE:
            linked = rows[linked["parent"]]
        box = Box(*map(row.integer, Box._fields))
        glyphs[name] = Truth(
            box, characters.get(row["code"], ""), row["mode"] == "math", linked["link"], linked["parent"]
        )
    return glyphs


def judge(page: Page, truths: dict[str, Truth]) -> Iterator[Verdict]:
    """A verdict for each labelled math glyph. One that starts a formula is right only if it starts ours."""
    boxes = np.array([glyph.box for glyph in page.glyphs]).reshape(-1, 4)
    ours = {
        index: (parent, link)
        for formula in page.formulas
        for index, parent, link in zip(formula.glyphs, formula.parents, formula.links, strict=True)
    }
    for truth in truths.values():
        if not (truth.math and truth.char):
            continue
        found = _glyphs_of(truth, boxes)
        if not found or found[0] not in ours:
            yield Verdict(truth, "in no formula" if found else "no glyph")
            continue
        parent, link = ours[found[0]]
        if link != truth.link:
            yield Verdict(truth, f"{truth.link} taken for {link}")
        elif link != "none" and (truth.parent not in truths or parent not in _glyphs_of(truths[truth.parent], boxes)):
            yield Verdict(truth, "wrong parent")
        else:
            yield Verdict(truth, "right")


def _glyphs_of(truth: Truth, boxes: np.ndarray) -> list[int]:
    """Our glyph for a true one; or from left to right the several that we make of an ellipsis or a whole word."""
    low, high = np.array(truth.box[:2]) - _SLACK, np.array(truth.box[2:]) + _SLACK
    if truth.char in ("", "⋯", "…"):
        middles = (boxes[:, :2] + boxes[:, 2:]) / 2
        inside = np.flatnonzero(((middles > low) & (middles < high)).all(1))
        return sorted(inside.tolist(), key=lambda index: boxes[index, 0])
    grown = boxes + np.array([-1, -1, 1, 1]) * _SLACK
    common = (np.minimum(high, grown[:, 2:]) - np.maximum(low, grown[:, :2])).clip(0).prod(1)
    overlap = common / ((high - low).prod() + (grown[:, 2:] - grown[:, :2]).prod(1) - common)
    return [int(overlap.argmax())] if overlap.size and overlap.max() > 0.25 else []


def summary(verdicts: list[Verdict]) -> str:
    outcomes = Counter(verdict.outcome for verdict in verdicts)
    right = outcomes.pop("right", 0)
    lines = [f"{count:6}  {outcome}" for outcome, count in outcomes.most_common()]
    return "\n".join([*lines, f"right parent and link: {right} of {len(verdicts)} ({right / len(verdicts):.2%})"])
