"""Fits the judges of spaces, words, dirt, mathematics and displays, each to what those before it leave."""

import pickle
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from random import Random

import click
import numpy as np

from inftysvm import load_model
from inftysvm.decide.dirt import dirt_features, find_dirt, without_dirt
from inftysvm.document import Box
from inftysvm.drafts import with_lines
from inftysvm.formula.find import sheets_of
from inftysvm.formula.locate.displays import line_features
from inftysvm.formula.locate.runs import runs_of
from inftysvm.formula.locate.tagging import first_look, second_look
from inftysvm.fusion.disputes import disputes, lexicon_of, words_of
from inftysvm.fusion.mending import with_marks_named
from inftysvm.fusion.standing import with_standing_words
from inftysvm.judges import judge
from inftysvm.learn.judges import fit_panel
from inftysvm.pipeline import base_items
from inftysvm.rows.spacing import find_spaces, gap_features
from inftysvm.segment.shapes import shapes_of
from training.fit.words import truth
from training.fit.words.mimic import Mimic, exact_reading
from training.fit.words.readings import DIRT, Reading, read, ruined, stamped
from training.fit.words.spoiling import excerpts, restyled, spoilt, without_engine
from training.generator import ARTICLES, CROPS, MISCELLANY, TRAINING, page, wear_of
from training.trial import sized

Examples = tuple[np.ndarray, np.ndarray]

_WITH_TESSERACT = (*TRAINING[: sized(100, 2)], *ARTICLES[: sized(30, 0)])
_WITH_MIMIC = (*MISCELLANY[sized(45, 1) :], *TRAINING[sized(100, 2) : 200], *CROPS[: sized(120, 2)], *ARTICLES[120:])
_RUINED = (*MISCELLANY[: sized(45, 1)], *TRAINING[210:218])
_HELD_OUT = 12
"""Every so-manieth page only measures."""


def _readings() -> Iterator[Reading]:
    pages = (page(seed) for seed in _WITH_TESSERACT)
    real = list(filter(None, (read(own, base_items(own.gray, engine="tesseract")) for own in pages)))
    mimic = Mimic(real)
    yield from real
    pages = (ruined(page(seed, "none"), Random(seed)) for seed in _RUINED)
    yield from filter(None, (read(own, base_items(own.gray, engine="tesseract")) for own in pages))
    for seed in _WITH_MIMIC:
        rng = Random(seed)
        own = page(seed, rng.choice([wear_of(seed), wear_of(seed), "metal", "screen"]) if seed in MISCELLANY else None)
        own = stamped(own, rng) if not own.crop and rng.random() < 0.1 else own
        russian = any("а" <= sort.symbol.char <= "я" for sort in own.sorts)
        (engine,) = rng.choices(
            [mimic.reading, exact_reading, None], [6 if seed in MISCELLANY else 1, 1, 3 * (not russian)]
        )
        if reading := read(own, engine(own, rng) if engine else []):
            yield reading


def _trigrams() -> np.ndarray:
    trigrams = load_model()._recognizer.trigrams
    assert trigrams is not None
    return trigrams


def _spaces(reading: Reading, rng: Random) -> Examples:
    """On some pages the letters are moved apart, as a typewriter's are, or the words closer together."""
    layout, boxes, shapes = reading.layout, reading.boxes.astype(float), shapes_of(load_model()._recognizer)
    after, features = gap_features(layout, boxes, reading.classes, shapes, reading.links)
    lines = [[glyph for glyph in line if layout.hosts[glyph] < 0] for line in layout.lines]
    before = [glyph for line in lines for glyph in line[:-1]]
    answers = [truth.is_space(reading, *own) for own in zip(before, after.tolist(), features[:, 0], strict=True)]
    spaced = np.zeros(len(boxes))
    spaced[after] = [bool(answer) for answer in answers]
    tracking, closer = rng.choice([0] * 6 + [-0.04, 0.1, 0.2, 0.35]), rng.choice([0, 0, 0, 0.1, 0.2])
    for line in filter(None, lines):
        steps = tracking + spaced[line] * (2 * tracking - closer)
        boxes[line, ::2] += (steps.cumsum() * layout.sizes[line].max())[:, None]
    features = gap_features(layout, boxes, reading.classes, shapes, reading.links)[1]
    # Letters that nearly touch teach little.
    kept = [
        a is not None and (a or gap > 0.15 or rng.random() < 0.3)
        for a, gap in zip(answers, features[:, 0], strict=True)
    ]
    return features[kept], spaced[after][kept] > 0


def _respaced(reading: Reading) -> Reading:
    shapes = shapes_of(load_model()._recognizer)
    spaced = find_spaces(reading.layout, reading.boxes, reading.classes, shapes, reading.links).tolist()
    lines = ([draft._replace(spaced=spaced[draft.glyph]) for draft in line] for line in reading.lines)
    return reading._replace(regions=with_lines(reading.regions, lines))


def _standing(reading: Reading, _: Random) -> Examples:
    words, claimed = words_of(list(map(with_marks_named, reading.lines)), reading.links), set(reading.owners.values())
    places, features = disputes(words, lexicon_of(words), _trigrams())
    wins = {number: truth.engine_wins(reading, words[number], claimed) for number in {number for number, _ in places}}
    return features, np.array([at in wins[number] for number, at in places])


def _settled(reading: Reading) -> Reading:
    return reading._replace(regions=with_standing_words(reading.regions, reading.links, _trigrams()))


def _dirt(reading: Reading, rng: Random) -> Examples:
    suspects, features = dirt_features(reading.regions)
    return features, np.array([reading.owners[draft.glyph] == DIRT for draft in suspects])


def _cleaned(reading: Reading) -> Reading:
    dirt = find_dirt(reading.regions)
    return reading._replace(regions=with_lines(reading.regions, (without_dirt(line, dirt) for line in reading.lines)))


def _mathematics(reading: Reading, rng: Random, again: bool = False) -> Examples:
    runs, math = runs_of(reading.lines, _trigrams()), truth.mathematics(reading)
    features = first_look(runs)
    if again:
        features = second_look(runs, judge("mathematics-at-sight")(features))
    owners = np.array([reading.owners[run[0].glyph] for run in runs.drafts])
    # Dirt is mathematics only in the midst of it.
    known = np.flatnonzero(owners != DIRT)
    if not len(known):
        return features[:0], known
    places = np.arange(len(owners))
    sides = [
        known[at.clip(0, len(known) - 1)]
        for at in (known.searchsorted(places, "right") - 1, known.searchsorted(places))
    ]
    answers = math[owners[sides[0]]] & math[owners[sides[1]]]
    # Most of a display is easy.
    displayed = [
        (sort := reading.sort_of(run[0])) and sort.formula >= 0 and reading.formulas[sort.formula].display
        for run in runs.drafts
    ]
    kept = [not (shown and answer) or rng.random() < 0.3 for shown, answer in zip(displayed, answers, strict=True)]
    return features[kept], (answers + 2 * np.append(False, answers[:-1]) if again else answers)[kept]


def _displays(reading: Reading, rng: Random) -> Examples:
    """On some pages the displays are moved from the middle to a fixed indent, or the lines closer together."""
    sheets, features, answers = sheets_of(reading.regions, _trigrams()), [], []
    indent, squeeze = rng.choice([0, 0, rng.uniform(4, 12)]), rng.choice([0, 0, 1])
    for region, lines in filter(lambda pair: pair[1], zip(reading.regions, sheets, strict=True)):
        shown = [truth.is_displayed(reading, line.drafts) for line in lines]
        margin, top = min(line.box.left for line in lines), lines[0].box.top
        for at, line in enumerate(lines):
            box = line.box
            right = min(round(margin + indent * region.size) - box.left, 0) if indent and shown[at] else 0
            down = min(top + round(0.8 * region.size) - box.top, 0) * squeeze
            lines[at] = line._replace(box=Box(box.left + right, box.top + down, box.right + right, box.bottom + down))
            top = box.bottom + down
        features.append(line_features(lines, region.size))
        answers += shown
    return np.vstack(features), np.array(answers)


def _verdicts(scores: np.ndarray) -> np.ndarray:
    return scores > 0 if scores.ndim == 1 else scores.argmax(axis=1)


def _fit(
    name: str,
    examples: Callable[[Reading, Random], Examples],
    readings: Iterable[Reading],
    hidden: tuple[int, ...],
    epochs: int,
    decay: float = 0.05,
) -> None:
    parts = [examples(reading, Random(number)) for number, reading in enumerate(readings)]
    trained, tested = (
        [
            np.concatenate(own)
            for own in zip(*(p for n, p in enumerate(parts) if len(p[1]) and (n % _HELD_OUT == 0) == held), strict=True)
        ]
        for held in (False, True)
    )
    fitted = fit_panel(2, trained[0], trained[1], hidden, epochs, decay)
    fitted.save(name)
    own, other = (100 * np.mean(_verdicts(fitted(features)) != answers) for features, answers in (trained, tested))
    click.echo(f"{name}: {trained[0].shape}; {own:.2f}% wrong, and {other:.2f}% of those held out")


_JUDGES = ("spaces", "standing", "dirt", "mathematics", "displays")


@click.command(help=__doc__)
@click.argument("names", nargs=-1, type=click.Choice(_JUDGES))
@click.option("--cache", type=click.Path(path_type=Path), help="A file that keeps the pages as they were read.")
def main(names: tuple[str, ...], cache: Path | None) -> None:
    names = names or _JUDGES
    if cache and cache.exists():
        readings = pickle.loads(cache.read_bytes())
    else:
        readings = [reading for reading in _readings() if len(set(reading.owners.values())) > 2]
        if cache:
            cache.write_bytes(pickle.dumps(readings))
    if "spaces" in names:
        _fit("spaces", _spaces, readings, (32, 16), 12)
    readings = list(map(_respaced, readings))
    readings = [spoilt(reading, Random(number)) for number, reading in enumerate(readings)]
    if "standing" in names:
        _fit("standing", _standing, [reading for reading in readings if reading.links], (48, 16), 20, 1)
    readings = list(map(_settled, readings))
    if "dirt" in names:
        _fit("dirt", _dirt, readings, (32, 16), 10, 0.5)
    readings = [_cleaned(own if number % 5 else without_engine(own)) for number, own in enumerate(readings)]
    readings = [restyled(reading, Random(number)) for number, reading in enumerate(readings)]
    cut = [excerpt for number, reading in enumerate(readings) for excerpt in excerpts(reading, Random(number))]
    if "mathematics" in names:
        # The first judge sees only some pages, so that the second learns how it errs on new ones.
        _fit("mathematics-at-sight", _mathematics, [own for n, own in enumerate(readings) if n % 4], (64, 16), 7, 0.3)
        _fit("mathematics", partial(_mathematics, again=True), readings + cut, (64, 16), 9, 0.25)
    if "displays" in names:
        _fit("displays", _displays, readings, (24,), 25, 2)


if __name__ == "__main__":
    main()
