"""From strokes to a page that holds one displayed formula."""

import cv2
import numpy as np

from inftysvm.classify.cascade import Round
from inftysvm.classify.verdicts import Verdicts
from inftysvm.document import Alternative, Block, Box, Doubt, Duel, Formula, Glyph, Line, Page, Word
from inftysvm.formula.links import Link, links_of
from inftysvm.formula.nodes import walk
from inftysvm.formula.parse.grammar import find_doubts
from inftysvm.formula.write.latex import to_latex
from inftysvm.formula.write.mathml import to_mathml
from inftysvm.pen.features import group_features
from inftysvm.pen.ink import Ink
from inftysvm.pen.links import FRACTION, LINKS, Tree, symbol_for
from inftysvm.pen.model import PenModel, Readings
from inftysvm.pen.search import Choice, search
from inftysvm.pen.writing import as_row

_UNIT, _MARGIN, _LONGEST_SIDE = 48, 16, 4000
"""In the pixels of the page."""
_TEMPERATURE = 1.3
_WORTH_NAMING, _MOST_ALTERNATIVES = 0.005, 5


def read_ink(ink: Ink, model: PenModel, styled: bool = True) -> Page:
    groups = ink.proposals()
    readings = model.read(group_features(ink, groups))
    choices, tree = search(ink, groups, readings, model)
    pixels = _in_pixels(ink)
    choices, tree = _in_reading_order(choices, tree, [ink.boxes[groups[choice.row], 0].min() for choice in choices])
    row = as_row([choice.label for choice in choices], tree)
    links = {link.glyph: link for link in links_of(row)}
    no_more = Round(*(column[:0] for column in readings.duels))
    duels = Verdicts(model.recognizer.shapes, readings.duels, np.zeros(0, int), no_more).duels()
    glyphs = []
    for place, choice in enumerate(choices):
        points = pixels[list(groups[choice.row])].reshape(-1, 2)
        box = Box(*points.min(axis=0).tolist(), *(points.max(axis=0) + 1).tolist())
        strokes = tuple(ink.numbers[stroke] for stroke in groups[choice.row])
        glyphs.append(_glyph(choice, readings, model, links[place], duels[choice.row], box, strokes, styled))
    box, places = Box.around(glyph.box for glyph in glyphs), tuple(range(len(glyphs)))
    faults = [(why, [i for part in walk([node]) for i in part.glyphs]) for why, node in find_doubts(row, False, False)]
    faults += [("not linked to what comes before", [place]) for place in places[1:] if tree[place][0] < 0]
    formula = Formula(
        box=box,
        display=True,
        latex=to_latex(row, True),
        mathml=to_mathml(row, True),
        glyphs=places,
        parents=tuple(links[place].parent for place in places),
        links=tuple(links[place].name for place in places),
        doubts=tuple(Doubt(why, Box.around(glyphs[place].box for place in own)) for why, own in faults),
    )
    return Page(
        width=box.right + _MARGIN,
        height=box.bottom + _MARGIN,
        lines=(Line((Word(tuple(glyphs)),)),),
        formulas=(formula,),
        blocks=(Block(kind="formula", box=box, lines=(0,)),),
    )


def picture_of(ink: Ink) -> np.ndarray:
    """The grey image that the page's boxes refer to."""
    pixels = _in_pixels(ink)
    gray = np.full(pixels.max(axis=(0, 1))[::-1] + 1 + _MARGIN, 255, np.uint8)
    return cv2.polylines(gray, list(pixels), False, (0,), 2, cv2.LINE_AA)


def _in_pixels(ink: Ink) -> np.ndarray:
    return np.rint(ink.points * min(_UNIT, _LONGEST_SIDE / (ink.points.max() + 1)) + _MARGIN).astype(np.int32)


def _in_reading_order(choices: list[Choice], tree: Tree, lefts: list[float]) -> tuple[list[Choice], Tree]:
    children, order = {hold: child for child, hold in tree.items()}, []
    waiting = sorted((place for place in tree if tree[place][0] < 0), key=lambda place: -lefts[place])
    while waiting:
        order.append(waiting.pop())
        holds = [(order[-1], link) for link in (LINKS[0], *LINKS[:0:-1])]
        waiting += [children[hold] for hold in holds if hold in children]
    new = {-1: -1} | {old: place for place, old in enumerate(order)}
    return [choices[old] for old in order], {new[old]: (new[parent], link) for old, (parent, link) in tree.items()}


def _glyph(
    choice: Choice,
    readings: Readings,
    model: PenModel,
    link: Link,
    duels: tuple[Duel, ...],
    box: Box,
    strokes: tuple[int, ...],
    styled: bool,
) -> Glyph:
    shapes, own = model.recognizer.shapes, model.labels.index("−" if choice.label == FRACTION else choice.label)
    chances = np.exp(readings.evidence[choice.row].astype(float) / _TEMPERATURE)
    # Where layout and language have overruled the shape, they count for as much as it does.
    chances[own] = chances.max()
    chances *= np.exp(-np.logaddexp(0, readings.junk[choice.row])) / chances.sum()
    others = [index for index in np.argsort(-chances) if index != own and chances[index] > _WORTH_NAMING]
    symbol = symbol_for(choice.label)
    return Glyph(
        box=box,
        char=symbol.char,
        style=symbol.style,
        text=symbol.text if styled and link.node.kind != "word" else symbol.char,
        script=link.script,
        math=True,
        confidence=round(float(chances[own]), 4),
        base=shapes[readings.duels.incumbents[choice.row]].text,
        alternatives=tuple(
            Alternative(shapes[i].char, shapes[i].style, round(float(chances[i]), 4))
            for i in others[:_MOST_ALTERNATIVES]
        ),
        duels=duels,
        strokes=strokes,
    )
