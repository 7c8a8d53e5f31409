"""The text of an hOCR element that has markup of its own inside, such as <em>, a drop capital or MathML."""

from collections.abc import Sequence

from inftysvm.formats.markup.offsets import successors
from inftysvm.formats.markup.trees import Element, local_name

Place = tuple[Element, str]
"""An element, and "text" or "tail"."""


def rewrite(places: Sequence[Place], text: str) -> None:
    """Share out a corrected text, so that each piece of markup keeps the characters that it held."""
    old = [(char, index) for index, place in enumerate(places) for char in getattr(*place)]
    inked = [at for at, (char, _) in enumerate(old) if not char.isspace()]
    old = [
        pair
        for at, pair in enumerate(old[: inked[-1] + 1])
        if at >= inked[0] and not (pair[0] + old[at - 1][0]).isspace()
    ]
    following = successors([char for char, _ in old], text)
    pieces, done = [""] * len(places), 0
    for at, ((char, index), own) in enumerate(zip(old, following, strict=True)):
        # What is new goes outside the markup.
        taker = min(old[max(at - 1, 0)][1], index, key=lambda place: len(_holders(places[place])))
        pieces[taker] += "" if _is_math(places[taker]) else text[done : own.start]
        # MathML has a structure that our text lacks, so only single symbols are corrected there.
        pieces[index] += char if _is_math(places[index]) and len(own) != 1 else text[own.start : own.stop]
        done = own.stop
    pieces[old[-1][1]] += "" if _is_math(places[old[-1][1]]) else text[done:]
    for place, piece in zip(places, pieces, strict=True):
        setattr(*place, piece)


def _holders(place: Place) -> list[Element]:
    element, side = place
    return [element, *element.iterancestors()][side == "tail" :]


def _is_math(place: Place) -> bool:
    return any(local_name(holder) == "math" for holder in _holders(place))
