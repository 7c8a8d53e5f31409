"""How blocks hang together: the levels of headings, items and code, and which paragraphs go on."""

from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from inftysvm.document import BlockKind
from inftysvm.flow import cues
from inftysvm.flow.lines import Measured
from inftysvm.flow.norms import Norms, Run

_SHORT_LINE = 30
"""In characters."""
_TALL = 1.5
"""In x-heights."""
_ALIKE = 0.085
"""Against the size of the running text."""


def resumes(norms: Norms, run: Run) -> bool:
    first, left = run.lines[0], run.lines[1].left if len(run.lines) > 1 else norms.margins[run.stretch.column][0]
    return first.text[0].islower() or (abs(first.left - left) < norms.size and not cues.BULLET.match(first.text))


def runs_on(norms: Norms, run: Run) -> bool:
    last = run.lines[-1]
    room = (norms.margins[run.stretch.column][1] - last.right) / norms.size
    if len(run.lines) == 1 and last.bold > 0.9 and last.text[-1].isalpha() and len(last.text) < _SHORT_LINE:
        return False  # A heading that has no text beside it to stand out from.
    if cues.ends_sentence(last.text):
        return room < 1 and norms.indents > 0.5 and len(run.lines) > 1
    return room < (3 if norms.justified > 0.6 else 16) or last.text[-1] in ",-"


def levels_of(norms: Norms, runs: Sequence[Run], kinds: Sequence[BlockKind]) -> list[int]:
    """A heading's by its number or else its type, an item's by where its label stands, and code's by its indent."""

    def firsts(wanted: BlockKind) -> list[Measured]:
        return [run.lines[0] for run, kind in zip(runs, kinds, strict=True) if kind == wanted]

    headings, code = iter(_heading_levels(norms, firsts("heading"))), iter(code_levels(firsts("code")))
    levels: list[int] = []
    stops: list[float] = []
    for run, kind in zip(runs, kinds, strict=True):
        first = run.lines[0]
        if kind == "item":
            # Labels are set flush right as often as flush left.
            indent = first.first_right - norms.margins[run.stretch.column][0]
            stops = [stop for stop in stops if stop < indent - 1.8 * norms.size] + [indent]
        elif kind in ("title", "heading") or (kind == "paragraph" and not resumes(norms, run)) or len(stops) < 2:
            stops = []
        if kind == "heading":
            levels.append(next(headings))
        else:
            levels.append(len(stops) if kind == "item" else next(code) if kind == "code" else 0)
    return levels


def code_levels(code: Sequence[Measured]) -> list[int]:
    lefts = [line.second_left if cues.LINE_NUMBER.match(line.text) else line.left for line in code]
    size = median([line.size for line in code if line.size] or [1])
    stops = [b for a, b in pairwise(sorted(lefts)) if b - a > size]
    return [1 + sum(left >= stop for stop in stops) for left in lefts]


def _numbered_level(heading: Measured) -> int:
    if not (number := cues.SECTION.match(heading.text)):
        return 1 if cues.USUAL_HEADING.match(heading.text) else 0
    return number["digits"].count(".") + 1 if number["digits"] else 2 if number["letter"] else 1


def _size_of(norms: Norms, heading: Measured) -> float:
    """Its x-height is a whole number of pixels, so its tall letters are measured too."""
    size, tall = norms.size_of(heading), (heading.baseline - heading.top) / _TALL
    return (size + 2 * tall) / 3 if abs(tall / size - 1) < 0.15 else size


def _heading_levels(norms: Norms, headings: Sequence[Measured]) -> list[int]:
    """Those of about one weight get one level, under that of the next heavier, unless their numbers tell."""
    weights = [
        _size_of(norms, line) / norms.size + 0.15 * line.text.isupper() + 0.08 * (line.bold - line.italic)
        for line in headings
    ]
    heavier = [weight for before, weight in pairwise(sorted(weights)) if weight - before > _ALIKE]
    ranks = [sum(step > weight for step in heavier) for weight in weights]
    numbered, usual = list(map(_numbered_level, headings)), [0]
    for rank in range(len(heavier) + bool(headings)):
        alike = [at for at, own in enumerate(ranks) if own == rank]
        unnumbered = min(4, max(usual[-1] + 1, 1 if median(weights[at] for at in alike) > 1.2 else 2))
        usual.append(next((numbered[at] for at in alike if numbered[at]), unnumbered))
    return [own or usual[rank + 1] for own, rank in zip(numbered, ranks, strict=True)]
