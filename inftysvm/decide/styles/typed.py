"""What follows for the drafts of a stretch in monospace: their finish, their spaces, and that they are prose."""

from inftysvm.decide.styles.code import Steps, find_code
from inftysvm.drafts import Draft
from inftysvm.symbols import find_symbol, is_latin

_LIKE_TICKS = "1lIıir,|"
_OFF_LINE, _TALLEST_TICK = 0.25, 0.85
"""In x-heights."""
_BRACKETS = frozenset("()[]{}")
_OUT_OF_STEP = 0.22
"""In pitches."""


def with_code(drafts: list[Draft], steps: Steps) -> list[Draft]:
    """`drafts` are by glyph. Those in monospace get that finish, and are spaced by their columns."""
    drafts = list(drafts)
    for stretch in find_code(steps):
        # A lone letter at its start has no steps to tell by.
        if (first := steps.glyphs.item(stretch[0] - 1)) >= 0 and drafts[first].finish == "monospace":
            stretch.insert(0, stretch[0] - 1)
        before, *glyphs, after = steps.glyphs[stretch[0] - 1 : stretch[-1] + 2].tolist()
        if not any(is_latin(drafts[glyph].symbol) and drafts[glyph].symbol.style == "roman" for glyph in glyphs):
            continue  # The digits of any typeface are evenly spaced, and so are the entries of a matrix.
        typed = [_typed(drafts[glyph]) for glyph in glyphs]
        pitch = steps.pitch_of(stretch) * typed[0].place.size
        spaces = [_is_spaced(typed, at, pitch) for at in range(len(typed))]
        glued = [drafts[after]] if after >= 0 and not drafts[after].spaced else []
        math = None if _is_in_formula(typed, glued) else False
        for glyph, draft, spaced in zip(glyphs, typed, spaces, strict=True):
            # Unless it has the line to itself, its strokes were held against those of another typeface.
            boldness = draft.boldness if before == after else -abs(draft.boldness)
            drafts[glyph] = draft._replace(spaced=spaced, boldness=boldness, math=math)
    return drafts


def _is_spaced(typed: list[Draft], at: int, pitch: float) -> bool:
    """A stop leaves a gap as wide as a space of prose, but only a true space puts what follows out of step.

    A bracket is not in the middle of its column, so the glyphs beyond it are asked too.
    """
    if not at:
        return typed[at].spaced
    if not typed[at].spaced:
        return typed[at].place.box.left - typed[at - 1].place.box.right > pitch
    befores = range(at - 1 - (at > 1 and typed[at - 1].char in _BRACKETS), at)
    afters = range(at, min(at + 1 + (typed[at].char in _BRACKETS), len(typed)))
    offsets = {place: sum(typed[place].place.box[::2]) / 2 / pitch - place for place in (*befores, *afters)}
    return min(map(offsets.__getitem__, afters)) - max(map(offsets.__getitem__, befores)) > _OUT_OF_STEP


def _is_in_formula(typed: list[Draft], glued: list[Draft]) -> bool:
    """As a name with a script, or with an argument in other type; or as a typewriter's mathematics."""
    is_applied = any(draft.char == "(" for draft in glued)
    return is_applied or any(draft.place.stacked or _is_script(draft) for draft in typed + glued)


def _typed(draft: Draft) -> Draft:
    """Monospace has no italics that mean anything, is often smaller than the prose, and has very large commas."""
    place, symbol = draft.place, draft.symbol
    if symbol.char in _LIKE_TICKS and place.box.height < _TALLEST_TICK * place.size and abs(_rise(draft)) > _OFF_LINE:
        symbol, place = find_symbol("’" if _rise(draft) > 0 else ",") or symbol, place._replace(level="base")
    elif symbol.char.isalnum() and not _is_script(draft):
        place = place._replace(level="base")
    upright = find_symbol(symbol.char) if symbol.style == "italic" else None
    return draft._replace(symbol=upright or symbol, place=place, finish="monospace")


def _is_script(draft: Draft) -> bool:
    return draft.is_script and draft.symbol.char.isalnum() and abs(_rise(draft) - draft.symbol.bottom) > _OFF_LINE


def _rise(draft: Draft) -> float:
    return (draft.place.baseline - draft.place.box.bottom) / draft.place.size
