"""Where the characters of a text have gone after it was corrected, for markup that points into it."""

from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher

from inftysvm.symbols import unstyled

_LONGEST_EXACT = 2000
"""Beyond this many characters, comparing all with all would take seconds."""


def successors(old: Sequence[str], new: str) -> list[range]:
    """For each old character, the new ones that stand for it. What was inserted between two belongs to neither."""
    result: list[range] = []
    for old_start, old_end, new_start, new_end in _stretches(old, new):
        count, given = old_end - old_start, new_end - new_start
        for place in range(count):
            start = new_start + min(place, given)
            result.append(range(start, new_end if place == count - 1 else min(start + 1, new_end)))
    return result


def moved_span(start: int, length: int, following: Sequence[range]) -> tuple[int, int]:
    """The start and length of what was a stretch of the old text. `following` is from `successors`."""
    own = following[start : start + length]
    if own:
        return own[0].start, own[-1].stop - own[0].start
    return (following[start].start if start < len(following) else following[-1].stop if following else 0), 0


def _stretches(old: Sequence[str], new: str) -> Iterator[tuple[int, int, int, int]]:
    """A space that came or went beside a changed character is a change of its own."""
    one, other = ([" " if char.isspace() else unstyled(char)[0] for char in text] for text in (old, new))
    matcher = SequenceMatcher(None, one, other, autojunk=len(old) > _LONGEST_EXACT)
    for tag, old_start, old_end, new_start, new_end in matcher.get_opcodes():
        if tag == "replace" and not any(char.isspace() for char in old[old_start:old_end]):
            given = new[new_start:new_end]
            new_start += len(given) - len(given.lstrip())
            new_end = new_start + len(given.strip())
        yield old_start, old_end, new_start, new_end
