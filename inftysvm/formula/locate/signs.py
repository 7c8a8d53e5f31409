"""The signs and lone letters that both prose and mathematics have."""

from inftysvm.formula.locate.runs import Run


def with_signs_settled(runs: list[Run], roles: list[str]) -> list[str]:
    """Digits, brackets and stops stay neutral: they are part of a formula that `inline` stretches over them."""
    roles = list(roles)
    for place, run in enumerate(runs):
        if roles[place] == "neutral" and run.text == "−" and _is_minus(runs, roles, place):
            roles[place] = "math"
        if roles[place] == "neutral" and run.lettered and len(run.text) == 1 and _stands_out(runs, place):
            roles[place] = "math"
        if roles[place] == "math" and run.drafts[0].place.level == "super" and _is_footnote_mark(runs, roles, place):
            roles[place] = "prose"
        if place and run.text == "’" and _is_ending(runs[place + 1 : place + 2]):
            roles[place] = roles[place + 1] = "prose"
    for place in [*range(len(runs)), *reversed(range(len(runs)))] if "math" in roles else ():
        if roles[place] == "neutral" and _is_drawn_in(runs, roles, place):
            roles[place] = "math"
    return roles


def _is_drawn_in(runs: list[Run], roles: list[str], place: int) -> bool:
    """A lone upright letter, or a sign of prose, that touches mathematics or is the operand of a sign."""
    if not (runs[place].lettered or "prose" in runs[place].drafts[0].symbol.traits):
        return False
    for step in (-1, 1):
        other = place + step
        while 0 <= other < len(runs):
            first, touching = runs[other].drafts[0], not runs[other + (step < 0)].drafts[0].spaced
            if roles[other] == "math" and (touching or first.symbol.kind in ("relation", "binary", "large")):
                return True
            if roles[other] != "neutral" or runs[other].text == "−" or not (touching or runs[other].text == ","):
                break
            other += step
    return False


def _is_minus(runs: list[Run], roles: list[str], place: int) -> bool:
    before, after = (
        next((role for role in side if role != "neutral"), "") for side in (roles[place::-1], roles[place:])
    )
    if place + 1 == len(runs) or roles[place + 1] == "prose":
        return before == "math" and runs[place].drafts[0].spaced
    usual = 0.95 < runs[place].drafts[0].width < 1.8
    if runs[place].drafts[0].spaced or not place:
        return "math" in (before, after) or (usual and runs[place + 1].text.isdigit())
    return "math" in (before, after) and (usual or roles[place - 1] != "prose")


def _is_ending(following: list[Run]) -> bool:
    """The upright s of "the α's", which makes the mark before it an apostrophe and not a prime."""
    return any(run.text == "s" and not run.italic and not run.drafts[0].spaced for run in following)


def _stands_out(runs: list[Run], place: int) -> bool:
    """A bold or sans letter among words that are not is a variable."""
    letter = runs[place].drafts[0]
    if not place or runs[place].text == "I" or (letter.boldness <= 0 and letter.finish != "sans"):
        return False
    words = [run.drafts[0] for run in runs[max(0, place - 3) : place + 4] if run.lettered and len(run.text) > 1]
    if letter.boldness > 0:
        return all(word.boldness < min(0, letter.boldness - 4) for word in words)
    return letter.symbol.char not in "al" and all(word.finish != "sans" for word in words)


def _is_footnote_mark(runs: list[Run], roles: list[str], place: int) -> bool:
    """A raised number or sign that follows a word, or opens a line of words."""
    if not (runs[place].text.isdigit() or "footnote" in runs[place].drafts[0].symbol.traits):
        return False
    before = next((other for other in range(place - 1, -1, -1) if runs[other].text not in ".,”)"), None)
    if before is None:
        return "prose" in roles[place + 1 : place + 3]
    return roles[before] == "prose" and not runs[place].drafts[0].spaced
