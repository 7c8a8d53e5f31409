"""Fits the judge of the parser's options, by leading the parser through generated formulas.

`python -m training.fit.links` needs the glyph model and the prior, so it comes after them.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from inftysvm import load_model
from inftysvm.document import Alternative, Box
from inftysvm.drafts import SCRIPT_RATIO, Draft
from inftysvm.formula.links import links_of
from inftysvm.formula.nodes import Node, Row, around
from inftysvm.formula.parse.candidates import leaf, symbol_of
from inftysvm.formula.parse.frames import Frame
from inftysvm.formula.parse.options import SURPRISE, Option, Path, features_of
from inftysvm.formula.parse.parser import Heap, TooComplexError, heaps_of, parse
from inftysvm.formula.parse.scripts import Search
from inftysvm.formula.parse.sizes import main_size
from inftysvm.learn.judges import fit_judge
from inftysvm.reader import drafted_regions, survey_page
from inftysvm.symbols import Symbol
from training.fit.scenes import held_by
from training.generator import ARTICLES, CROPS, TRAINING, VALIDATION, page
from training.generator.records import Sort

SEEDS = (*TRAINING[:300], *CROPS, *ARTICLES[:120])
_WORST_MISFIT = 14
_COPY = 7
"""Wear that the glyph model has not seen."""
_HANGING = ("right_sub", "right_sup", "upper", "lower")
_BRACKETS = {"open": "([{⟨⌊", "close": ")]}⟩⌋"}
_PLAIN = ("roman", "italic", "sans", "monospace")


class Sample(NamedTuple):
    """One line of a formula, as the page stage read it."""

    drafts: list[Draft]
    indices: list[int]
    """Each draft's sort. Its complement, for a piece of a sort or for several."""
    sorts: Sequence[Sort]
    size: float
    inline: bool


def samples_on(seed: int) -> list[Sample]:
    labelled = page(seed, copy=_COPY)
    regions = drafted_regions(survey_page(labelled.gray, load_model()._recognizer, ()))
    boxes = np.array([sort.box for sort in labelled.sorts])
    areas, found = (boxes[:, 2:] - boxes[:, :2]).prod(axis=1), defaultdict(list)
    for draft in (draft for region in regions for line in region.lines for draft in line):
        shared = (
            (np.minimum(boxes[:, 2:], draft.box[2:]) - np.maximum(boxes[:, :2], draft.box[:2])).clip(0).prod(axis=1)
        )
        overlap = shared / (areas + draft.box.width * draft.box.height - shared)
        index = int(overlap.argmax())
        sort = labelled.sorts[index]
        if overlap[index] > 0 and sort.formula >= 0:
            whole = overlap[index] > 0.55 or sort.role != "symbol" or sort.symbol.char in "−.⋅′"
            found[sort.formula, sort.line].append((draft, index if whole else ~index))
    return [
        Sample(
            [d for d, _ in own], [i for _, i in own], labelled.sorts, regions[0].size, not labelled.formulas[f].display
        )
        for (f, _), own in found.items()
    ]


def _sort(sample: Sample, glyph: int) -> int:
    return max(sample.indices[glyph], ~sample.indices[glyph])


def _place(sorts: Sequence[Sort], index: int) -> tuple[int, Path]:
    """The first sort of the numerator, cell or formula that a sort is in, and the way from its main row."""
    path: Path = ()
    while sorts[index].link not in ("upper", "lower", "none"):
        path = (() if sorts[index].link == "horizontal" else (sorts[index].link == "right_sup",)) + path
        index = sorts[index].parent
    return index, path


def with_invented_script(sample: Sample, rng: np.random.Generator) -> Sample:
    """Some symbols become a script of the one before, since authors write much that the corpus lacks."""
    sorts, owners = list(sample.sorts), {index: glyph for glyph, index in enumerate(sample.indices) if index >= 0}
    children = {(sorts[i].parent, sorts[i].link): i for i in range(min(owners, default=0), max(owners, default=-1) + 1)}
    plain = [i for i in owners if sorts[i].role == "symbol" and not any((i, link) in children for link in _HANGING)]
    bases = [i for i in plain if sorts[i].level < 2 and children.get((i, "horizontal")) in plain]
    bases = [index for index in bases if sorts[_place(sorts, index)[0]].link == "none"]
    if rng.random() < 0.85:
        bases = [index for index in bases if sorts[index].symbol.kind not in ("binary", "open", "punctuation")]
    if not bases:
        return sample
    base = bases[rng.integers(len(bases))]
    run = [children[base, "horizontal"]]
    while rng.random() < 0.6 and (following := children.get((run[-1], "horizontal"))) in plain:
        run.append(following)
    boxes, raised = np.array([draft.place.box for draft in sample.drafts], float), rng.random() < 0.5
    own, size = [owners[index] for index in run], sample.size * SCRIPT_RATIO ** sorts[base].level
    zoom = (boxes[owners[base], 2] - boxes[owners[base], 0]) / sample.drafts[owners[base]].box.width
    baseline = boxes[owners[base], 3] + zoom * (sorts[base].baseline - sample.drafts[owners[base]].box.bottom)
    start, end = boxes[own, 0].min(), boxes[own, 2].max()
    corner = [boxes[owners[base], 2] + rng.uniform(0, 0.15) * size, baseline + (-0.85 if raised else 0.4) * size]
    later = boxes[:, 0] > end - 1
    boxes[own] = (boxes[own] - np.tile([start, baseline], 2)) * SCRIPT_RATIO + np.tile(corner, 2)
    boxes[later, ::2] += boxes[own, 2].max() - end
    sorts[run[0]] = sorts[run[0]]._replace(link="right_sup" if raised else "right_sub")
    if after := children.get((run[-1], "horizontal")):
        sorts[after] = sorts[after]._replace(parent=base)
    return _with_boxes(sample, boxes)._replace(sorts=sorts)


def with_doubts(sample: Sample, rng: np.random.Generator) -> Sample:
    """A few glyphs get a rival of their own kind, as common as they are, so that only the context can tell."""
    drafts = list(sample.drafts)
    for glyph, draft in enumerate(drafts):
        kind = draft.symbol.kind
        if rng.random() < (0.15 if kind in _BRACKETS else 0.04) and sample.indices[glyph] >= 0:
            others = [s.symbol for s in sample.sorts if s.formula >= 0 and s.symbol.kind == kind and s.symbol.latex]
            others = [*map(symbol_of, _BRACKETS[kind])] if kind in _BRACKETS and rng.random() < 0.6 else others
            if others and (rival := others[rng.integers(len(others))]).char != draft.symbol.char:
                chance = 1 / (1 + np.exp(-rng.normal(1.1, 1.5)))
                first, second = (draft.symbol, rival) if chance > 0.5 else (rival, draft.symbol)
                alternative = Alternative(second.char, second.style, min(chance, 1 - chance))
                drafts[glyph] = draft._replace(
                    symbol=first, finish="", confidence=max(chance, 1 - chance), alternatives=(alternative,)
                )
    return sample._replace(drafts=drafts)


def _with_boxes(sample: Sample, boxes: np.ndarray) -> Sample:
    boxes[:, 2:] = np.maximum(boxes[:, 2:], boxes[:, :2] + 1.01)
    drafts = [
        draft._replace(place=draft.place._replace(box=Box(*box)))
        for draft, box in zip(sample.drafts, boxes.astype(int).tolist(), strict=True)
    ]
    return sample._replace(drafts=drafts)


def set_by_hand(sample: Sample, held: dict[tuple[int, str], list[int]], rng: np.random.Generator) -> Sample:
    """With the habits of a compositor who had sorts from several founts: signs off the axis, large scripts."""
    sorts, owners = sample.sorts, np.array([_sort(sample, glyph) for glyph in range(len(sample.drafts))])
    boxes, size = np.array([draft.place.box for draft in sample.drafts], float), sample.size
    scale, drop = np.exp(rng.normal([0.12, 0, 0, 0], [0.13, 0.07, 0.06, 0.1])), rng.normal(0, [0.13, 0.05, 0.04, 0.15])
    lifts = {"right_sup": rng.uniform(-0.35, 0.42), "right_sub": rng.uniform(-0.2, 0.2)}
    growth, scatter, spacing = rng.uniform(0.8, 1.2), rng.uniform(0.01, 0.07), rng.uniform(-0.3, 0.5)
    for glyph in np.argsort(boxes[:, 0]):
        index = owners[glyph]
        sort, box = sorts[index], boxes[glyph]
        kind = {"binary": 0, "relation": 0, "digit": 1, "letter": 2}.get(sort.symbol.kind, 3)
        if sort.role in ("symbol", "delimiter"):
            pivot = np.tile([(box[0] + box[2]) / 2, box[3] if kind in (1, 2) else (box[1] + box[3]) / 2], 2)
            box[:] = pivot + (box - pivot) * scale[kind] * (growth if sort.script != "base" else 1)
            box[1::2] += size * (drop[kind] + rng.normal(0, scatter)) * 0.8**sort.level
        elif sort.role == "fraction":
            whole = np.isin(owners, [index, *held.get((index, "upper"), ()), *held.get((index, "lower"), ())])
            boxes[whole, 1::2] += size * rng.normal(0, 0.14)
        for link, lift in lifts.items():
            if script := held.get((index, link)):
                boxes[np.isin(owners, script), 1::2] += size * lift / (1 + sort.level)
        if sort.link in ("horizontal", *lifts):
            kerned = spacing < 0 and (sort.link == "horizontal" or box[2] - box[0] < 0.5 * size)
            shift = size * spacing * rng.random() / (1 + sort.level) * (0.2 if kerned else 1.3)
            boxes[:, ::2] += (boxes[:, ::2] >= box[0]) * shift
    return _with_boxes(sample, boxes)


def _likeness(read: Symbol, sort: Sort) -> int:
    true = symbol_of(sort.symbol.char, sort.symbol.style)
    if read.char != true.char or (read.style != true.style and not (read.style in _PLAIN and true.style in _PLAIN)):
        return 0
    return 1 + (read.style == ("roman" if sort.upright else true.style))


class _Teacher(Search):
    """Takes the right option at each step, and notes all that it was offered."""

    def __init__(self, leaves: Row, size: float, sample: Sample) -> None:
        super().__init__(leaves, size)
        self.sample, self.sound = sample, True
        self.lessons: list[tuple[np.ndarray, np.ndarray]] = []

    def far_ahead(self, node: Node, options: list[Option]) -> None:
        """The judge must know the plain cases too, as it meets them wherever several parses are alive."""

    def row(self, nodes: Row, frame: Frame) -> Row:
        """A heap that was folded wrongly has no right answer, and would teach that anything goes."""
        sorts = self.sample.sorts
        heads = {_place(sorts, _sort(self.sample, node.glyphs[0]))[0] for node in nodes if node.glyphs}
        stacked = sum(sorts[head].link != "none" for head in heads)
        self.sound = len(heads) == 1 or (not stacked and np.ptp([sorts[head].baseline for head in heads] or [0]) < 5)
        return super().row(nodes, frame)

    def costs(self, node: Node, options: list[Option]) -> list[float]:
        right = self._right(node, options)
        if self.sound and right.any() and options[int(right.argmax())].misfit < _WORST_MISFIT:
            self.lessons.append((features_of(node, options, self.main_size, self.seen), right))
        misfits = [
            option.misses[2] + option.misses[3] + 100 * (not own) for option, own in zip(options, right, strict=True)
        ]
        return [0.0 if place == np.argmin(misfits) else np.inf for place in range(len(options))]

    def _right(self, node: Node, options: list[Option]) -> np.ndarray:
        head = node
        while not head.glyphs and head.body:
            head = head.body[0]
        if not head.glyphs:
            return np.array([not option.path for option in options])
        index = _sort(self.sample, head.glyphs[0])
        sort, (_, path) = self.sample.sorts[index], _place(self.sample.sorts, index)
        placed = np.array([option.path == path for option in options])
        if len({option.starts for option in options if option.path == path}) > 1:
            placed &= np.array([option.starts for option in options]) == (sort.link != "horizontal")
        # Where no reading is right, the first should stand.
        known = node.kind == "symbol" and self.sample.indices[head.glyphs[0]] >= 0
        likeness = [known * _likeness(reading.symbol, sort) for reading in node.candidates]
        wanted = node.candidates[int(np.argmax(likeness))].symbol
        named = placed & np.array([option.reading.symbol == wanted for option in options])
        # Of a bracket's plain and enlarged readings, and of an i with and without its dot, the one that fits.
        misfits = np.array([o.misses[2] + o.misses[3] + 2.5 * o.reading.stretched for o in options])
        return named & (misfits == misfits[named].min(initial=np.inf))


def _start(sample: Sample) -> Heap:
    leaves = [leaf(index, draft) for index, draft in enumerate(sample.drafts)]
    level = [draft.place for draft in sample.drafts if not draft.place.stacked]
    if sample.inline and level:
        frame = Frame.near(level[0].baseline, level[0].size, slack=0.12)
    else:
        frame = Frame.anywhere(around(leaves), main_size(leaves, sample.size))
    return heaps_of([(leaves, frame)])[0]


def variants(pages: Iterable[list[Sample]], inventing: bool = False) -> Iterator[Sample]:
    """Each formula as it was printed, and as if set by hand."""
    rng = np.random.default_rng(0)
    for samples in filter(None, pages):
        held = held_by(samples[0].sorts)
        for sample in samples:
            if len(sample.drafts) > 1:
                yield from (sample, set_by_hand(sample, held, rng))
                if inventing:
                    own = set_by_hand(sample, held, rng) if rng.random() < 0.5 else sample
                    yield with_doubts(with_invented_script(own, rng) if rng.random() < 0.7 else own, rng)


def lessons_from(samples: Iterable[Sample]) -> tuple[np.ndarray, np.ndarray]:
    lessons = []
    for sample in samples:
        heap = _start(sample)
        teacher = _Teacher(heap.leaves, heap.frame.size, sample)
        try:
            parse(heap, teacher)
        except TooComplexError:
            continue
        lessons += teacher.lessons
    features, answers = zip(*lessons, strict=True)
    return np.vstack(features), np.concatenate(answers)


def measured(samples: Iterable[Sample]) -> str:
    """The share of whole glyphs whose script, and whose symbol, is right."""
    outcomes = []
    for sample in samples:
        for link in links_of(parse(_start(sample))):
            if (index := sample.indices[link.glyph]) >= 0 and (sort := sample.sorts[index]).role == "symbol":
                first = sample.drafts[link.glyph]
                readings = link.node.symbol, symbol_of(first.char, first.style)
                outcomes.append((link.script == sort.script, *(_likeness(own, sort) > 0 for own in readings)))
    scripts, symbols, before = np.mean(outcomes, axis=0)
    return f"{len(outcomes):,} glyphs: scripts {scripts:.2%}; symbols {before:.2%} before, {symbols:.2%} after"


def fit(training: Iterable[list[Sample]], validation: Iterable[list[Sample]]) -> None:
    features, answers = lessons_from(variants(training, inventing=True))
    # The prior was counted on these same formulas, and must be trusted less on others.
    features[:, SURPRISE] += np.random.default_rng(0).normal(0, 0.6, len(answers))
    fit_judge(features, answers, (96, 32), epochs=20, decay=0.02).save("links")
    unseen = list(variants(validation))
    print(f"{len(answers):,} options\nas printed: {measured(unseen[::2])}\nset by hand: {measured(unseen[1::2])}")


if __name__ == "__main__":
    fit(map(samples_on, SEEDS), map(samples_on, VALIDATION))
