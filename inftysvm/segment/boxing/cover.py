"""The best way to use every piece of ink exactly once, by dynamic programming."""

from collections import defaultdict
from collections.abc import Sequence

_BEAM = 24


def best_cover(proposals: Sequence[Sequence[int]], scores: Sequence[float]) -> list[int]:
    """The indices of disjoint proposals that hold all pieces and have the highest total score; none if there are none.

    Pieces are covered in the order of their numbers, so neighbours should have close ones. The search is then exact
    but for tangles with more than `_BEAM` ways to reach one piece.
    """
    bit = {piece: place for place, piece in enumerate(sorted({piece for pieces in proposals for piece in pieces}))}
    starting = defaultdict(list)
    for index, pieces in enumerate(proposals):
        first = min(bit[piece] for piece in pieces)
        starting[first].append((index, sum(1 << bit[piece] - first for piece in pieces)))
    # Each state: which pieces from this one on are taken already, its best score, and its choices as a linked list.
    states: dict[int, tuple[float, tuple | None]] = {0: (0.0, None)}
    for place in range(len(bit)):
        following: dict[int, tuple[float, tuple | None]] = {}
        for taken, (total, chosen) in states.items():
            moves = [(taken, total, chosen)] if taken & 1 else []
            moves += [
                (taken | mask, total + scores[index], (index, chosen))
                for index, mask in starting[place]
                if not taken & mask
            ]
            for now_taken, score, path in moves:
                if now_taken >> 1 not in following or score > following[now_taken >> 1][0]:
                    following[now_taken >> 1] = score, path
        states = following if len(following) <= _BEAM else _pruned(following)
    indices, path = [], states.get(0, (0.0, None))[1]
    while path:
        index, path = path
        indices.append(index)
    return indices[::-1]


def best_chain(spans: Sequence[range], scores: Sequence[float]) -> list[int]:
    """As `best_cover`, and much quicker, for runs of pieces that are sorted by their starts."""
    best: dict[int, tuple[float, list[int]]] = {spans[0].start: (0.0, [])}
    for index, span in enumerate(spans):
        if span.start in best:
            total, chosen = best[span.start]
            if span.stop not in best or total + scores[index] > best[span.stop][0]:
                best[span.stop] = total + scores[index], [*chosen, index]
    return best.get(max(span.stop for span in spans), (0.0, []))[1]


def _pruned(states: dict[int, tuple[float, tuple | None]]) -> dict[int, tuple[float, tuple | None]]:
    return dict(sorted(states.items(), key=lambda state: -state[1][0] - state[0].bit_count())[:_BEAM])
