"""Segmentation, symbols and layout under one cost, as in Awal et al., solved as an integer program.

A choice is a group of strokes with a label, and costs what the junk class, the cascade and the language prior say of
it. A link joins two choices, and costs what the link judge and the prior say. The result is the cheapest tree of
choices that uses each stroke once.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array

from inftysvm.classify.bases import in_chunks, log_softmax
from inftysvm.formula.parse.candidates import symbol_of
from inftysvm.formula.prior import BASE, EDGE, FRACTION, RIGHT_SUB, RIGHT_SUP, SUB, SUPER, surprise, token_of
from inftysvm.pen import links
from inftysvm.pen.ink import Group, Ink
from inftysvm.pen.links import LINKS, Tree, symbol_for
from inftysvm.pen.model import PenModel, Readings
from inftysvm.symbols.names import NAMES, TAKE_LIMITS

# The weights of the cost, in units of the cascade's log-probabilities. They were chosen on writers kept apart.
_JUNK_WEIGHT = 2.0
_JUNK_SHIFT = 0.5
"""For each stroke of a group, as training leaves out more of the larger junk."""
_LINK_WEIGHT = 1.5
_PRIOR_WEIGHT = 0.7
_RARITY_WEIGHT = 0.45
"""The network knows already how rare each symbol is, so the prior gives some of that back."""
_SYMBOL_BONUS = 2.2
_UNMATCHED = 3.5
"""For a bracket without a partner."""
_ASTRAY = 6.0
"""For a relation in a script, a bracket that closes another row's, or a part that runs on past its bar."""
_OVERHANG, _UNHEARD_OF = 0.3, 10.0
_LOOSE_END = 18.0
"""For a second root or an empty part, which are there so that any ink has a reading."""
_NEEDED = {links.FRACTION: ("above", "below"), "√": ("body",)}
_MOST_LABELS, _FAR_BEHIND, _SURELY_JUNK, _NO_LINK, _MOST_LINKS = 5, 8.0, 6.0, 9.0, 20
_MOST_ROUNDS, _CAREFUL_STEPS = 6, 3


class Choice(NamedTuple):
    row: int
    """Of the groups and their readings."""
    label: str
    cost: float


class _Edge(NamedTuple):
    parent: int
    child: int
    link: str
    cost: float


class _Fault(NamedTuple):
    parts: frozenset[tuple]
    """Links as (row, row, link) and choices as (row, label). The cost is due if all of them are taken."""
    cost: float


def search(ink: Ink, groups: list[Group], readings: Readings, model: PenModel) -> tuple[list[Choice], Tree]:
    """The tree's numbers are places in the list. It may have several roots."""
    choices = _choices(groups, readings, model.labels)
    edges = _edges(ink, groups, choices, model)
    boxes, faults = ink.boxes_of(ink.members([groups[choice.row] for choice in choices])), list[_Fault]()
    for _ in range(_MOST_ROUNDS):
        tree = _cheapest(groups, choices, edges, faults)
        new = [fault for fault in _faults(choices, tree, boxes) if fault not in faults]
        if not new:
            break
        faults += new
    while circle := _circle(tree):
        tree[circle[0]] = -1, "right"
    places = {-1: -1} | {choice: place for place, choice in enumerate(tree)}
    return [choices[choice] for choice in tree], {places[c]: (places[p], link) for c, (p, link) in tree.items()}


def _choices(groups: list[Group], readings: Readings, labels: list[str]) -> list[Choice]:
    """Each stroke by itself stays a choice, if only with its best label, so there is always a way to use them all."""
    choices = []
    likeliest = set(np.argsort(readings.junk)[: 10 + 2 * sum(len(group) == 1 for group in groups)].tolist())
    for row, (group, evidence, junk) in enumerate(zip(groups, readings.evidence, readings.junk.tolist(), strict=True)):
        plausible = junk < _SURELY_JUNK and row in likeliest
        if not plausible and len(group) > 1:
            continue
        ranked = np.argsort(-evidence)[: _MOST_LABELS if plausible else 1]
        for index in ranked[evidence[ranked] >= evidence.max() - _FAR_BEHIND + max(junk, 0) / 2 * plausible].tolist():
            cost = (
                _JUNK_WEIGHT * float(np.logaddexp(0, junk + _JUNK_SHIFT * len(group)))
                - float(evidence[index])
                - _SYMBOL_BONUS
            )
            for label in (labels[index], links.FRACTION)[: 1 + (labels[index] == "−")]:
                rarity = surprise(-1, "", _tokens(label)[0])
                ends = sum(_language(label, link, "") for link in LINKS[:3])
                choices.append(Choice(row, label, cost + ends - _RARITY_WEIGHT * rarity))
    return choices


def _edges(ink: Ink, groups: list[Group], choices: list[Choice], model: PenModel) -> list[_Edge]:
    own, labels = [groups[choice.row] for choice in choices], [choice.label for choice in choices]
    parents, children = links.near_pairs(ink, own, labels)
    found = defaultdict(list)
    for some in in_chunks(len(parents), 4096):
        costs = -log_softmax(model.links(links.link_features(ink, own, labels, parents[some], children[some])))
        for pair, kind in np.argwhere(costs[:, :-1] < _NO_LINK).tolist():
            parent, child, link = int(parents[some][pair]), int(children[some][pair]), LINKS[kind]
            if link in _links_from(labels[parent]):
                language = _language(labels[parent], link, labels[child]) - _language(labels[parent], link, "")
                found[child].append(_Edge(parent, child, link, _LINK_WEIGHT * float(costs[pair, kind]) + language))
    return [
        edge for own_edges in found.values() for edge in sorted(own_edges, key=lambda edge: edge.cost)[:_MOST_LINKS]
    ]


@cache
def _links_from(label: str) -> tuple[str, ...]:
    if label == links.FRACTION:
        return "right", "above", "below"
    kind = symbol_for(label).kind
    if kind == "radical":
        return "right", "sup", "above", "body"
    return LINKS[:1] if kind in ("open", "binary", "relation") or label in ".,…/′" else LINKS[:3]


def _takes_limits(label: str) -> bool:
    return label in TAKE_LIMITS or symbol_for(label).kind == "large"


@cache
def _tokens(label: str) -> tuple[str, str]:
    """What the prior sees first and last of a symbol. It knows names and ellipses by their glyphs."""
    if label in ("", links.FRACTION):
        return (FRACTION, FRACTION) if label else (EDGE, EDGE)
    if label in NAMES or label == "…":
        return token_of(symbol_of(label.replace("…", ".")[0])), token_of(symbol_of(label.replace("…", ".")[-1]))
    token = token_of(symbol_for(label))
    # The prior would forbid a symbol that a user has taught and that it has hardly met, so a letter stands in.
    if symbol_for(label).kind in ("letter", "ordinary") and surprise(-1, "", token) > _UNHEARD_OF:
        token = token_of(symbol_for("w"))
    return token, token


@cache
def _language(before: str, link: str, label: str) -> float:
    """The prior's cost of a symbol after another, or of none. A link doesn't know which kind of row it is on."""
    last, first = _tokens(before)[1], _tokens(label)[0]
    if link == "right":
        shares = ((BASE, 0.8), (SUB, 0.1), (SUPER, 0.1))
        return -_PRIOR_WEIGHT * math.log(sum(share * math.exp(-surprise(row, last, first)) for row, share in shares))
    if link in ("sub", "sup") and not _takes_limits(before):
        return _PRIOR_WEIGHT * surprise(RIGHT_SUB if link == "sub" else RIGHT_SUP, last, first)
    return _PRIOR_WEIGHT * surprise(BASE, EDGE, first) * bool(label)


def _cheapest(groups: list[Group], choices: list[Choice], edges: list[_Edge], faults: list[_Fault]) -> Tree:
    """The tree of the choices that are taken."""
    costs: list[float] = []
    terms: list[tuple[int, int, int]] = []
    rules: dict[tuple, int] = {}

    def variable(cost: float, *counts: tuple[tuple, int]) -> None:
        terms.extend((rules.setdefault(rule, len(rules)), len(costs), count) for rule, count in counts)
        costs.append(cost)

    def faulty(part: tuple) -> list[tuple[tuple, int]]:
        return [(("fault", place), 1) for place, fault in enumerate(faults) if part in fault.parts]

    for place, choice in enumerate(choices):
        counts = faulty(choice[:2]) + [(("stroke", stroke), 1) for stroke in groups[choice.row]]
        counts += [((link, place), -1) for link in ("parent", *_links_from(choice.label))]
        if (symbol := symbol_for(choice.label)).kind in ("open", "close"):
            counts.append((("pair", symbol.partner or symbol.char), -1 if symbol.kind == "close" else 1))
        variable(choice.cost, *counts)
    for parent, child, link, cost in edges:
        step = choices[parent].row, choices[child].row, link
        variable(cost, (("parent", child), 1), ((link, parent), 1), *faulty(step))
    for place, choice in enumerate(choices):
        variable(_LOOSE_END + _language("", "root", choice.label), (("parent", place), 1))
        for link in _NEEDED.get(choice.label, ()):
            variable(_LOOSE_END, ((link, place), 1))
    for rule in [rule for rule in rules if rule[0] == "pair"]:
        variable(_UNMATCHED, (rule, -1))
        variable(_UNMATCHED, (rule, 1))
    for place, fault in enumerate(faults):
        variable(fault.cost, (("fault", place), -1))
    bounds = []
    for kind, at in rules:
        # Each stroke is used once. A choice that is taken has one parent, and at most one child by each link.
        optional = kind in LINKS and kind not in _NEEDED.get(choices[at].label, ())
        bounds.append(
            (-1, len(faults[at].parts) - 1) if kind == "fault" else (1, 1) if kind == "stroke" else (-optional, 0)
        )
    rows, columns, values = np.transpose(terms).astype(np.int32)
    constraints = LinearConstraint(coo_array((values, (rows, columns))), *np.transpose(bounds))
    taken = _rounded(costs, constraints, len(choices) + len(edges))
    used = [edges[place - len(choices)] for place in taken if place >= len(choices)]
    roots = {place: (-1, "right") for place in taken if place < len(choices)}
    return roots | {edge.child: (edge.parent, edge.link) for edge in used}


def _rounded(costs: list[float], constraints: LinearConstraint, switches: int) -> list[int]:
    """Which of the first variables are 1. The solution in fractions is mostly whole, and so the best there is.

    Otherwise its largest values are fixed, and it is solved again. Branching would take minutes on a scribble.
    """
    least = np.zeros(len(costs))
    while True:
        values = milp(costs, constraints=constraints, bounds=Bounds(least, np.inf)).x[:switches]
        split = np.where(np.abs(values - 0.5) < 0.499, values, 0)
        if not split.any():
            return np.flatnonzero(values > 0.5).tolist()
        least[split.argmax()] = 1
        if least.sum() > _CAREFUL_STEPS:
            least[:switches][values > 0.6] = 1


def _faults(choices: list[Choice], tree: Tree, boxes: np.ndarray) -> Iterator[_Fault]:
    """What no single link shows. There are too many of these to list beforehand, so each is charged once it is seen."""

    def steps(children: list[int]) -> frozenset[tuple]:
        return frozenset((choices[tree[child][0]].row, choices[child].row, tree[child][1]) for child in children)

    if circle := _circle(tree):
        yield _Fault(steps(circle), 2 * _LOOSE_END)
    following = {parent: child for child, (parent, link) in tree.items() if link == "right"}
    for first, (parent, link) in tree.items():
        row, depth = [first], 0
        while link != "right" and row[-1] >= 0:
            symbol = symbol_for(choices[row[-1]].label)
            depth += (symbol.kind == "open") - (symbol.kind == "close")
            stray = symbol.kind == "relation" and link in ("sub", "sup") and not _takes_limits(choices[parent].label)
            outside = link not in ("sub", "sup") and boxes[row[-1], 0] > boxes[parent, 2] + _OVERHANG
            if stray or outside or depth < 0:
                yield _Fault(steps(row) | {choices[row[-1]][:2]}, _ASTRAY)
                break
            row.append(following.get(row[-1], -1))


def _circle(tree: Tree) -> list[int]:
    """Symbols that hang from each other, if there are any."""
    for start in tree:
        way = [start]
        while (parent := tree[way[-1]][0]) >= 0 and parent not in way:
            way.append(parent)
        if parent >= 0:
            return way[way.index(parent) :]
    return []
