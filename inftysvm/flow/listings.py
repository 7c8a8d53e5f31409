"""Lines that mean something as lines: those of a program, and the entries of a table of contents or an index."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from operator import itemgetter
from statistics import median

from inftysvm.flow import cues
from inftysvm.flow.lines import Measured, Plan, Stretch

_CODE_SIGN = re.compile(r"[=(){}\[\];_\\#<>]")
_ADDRESS = re.compile(r"\S*(?:@\S+\.|https?:|www\.)\S*")
_PAGE = re.compile(r"[^\W\d_].* (?:\d{1,4}|[ivx]{1,5})$")
_INDEXED = re.compile(r", \d{1,3}(?:[-–]\d{1,3})?$")
_FEWEST_ENTRIES, _LEAST_SIGNS = 3, 0.025


def with_listings(plan: Plan) -> Plan:
    """With the lines' `code` and `entry` set."""
    lines = [line for stretch in plan.stretches for line in stretch.lines]
    typed = [line for line in lines if line.monospace or line.typed]
    stands_out = bool(typed) and not _is_typewritten(lines, typed)
    has_code = stands_out or (bool(typed) and _has_signs(typed))
    has_entries = sum(map(_may_be_entry, lines)) >= _FEWEST_ENTRIES
    indexed = sum(
        bool(_INDEXED.search(line.text) and line.math < 0.5 and cues.WORD.search(line.text)) for line in lines
    )
    is_index = indexed > max(_FEWEST_ENTRIES, len(lines) / 2)
    if not (has_code or has_entries or is_index):
        return plan

    def marked(own: Sequence[Measured]) -> list[Measured]:
        entries = [_ends_in_index(line) if is_index else has_entries and _may_be_entry(line) for line in own]
        return [
            line._replace(code=has_code and is_code, entry=is_entry)
            for line, is_code, is_entry in zip(own, _are_code(own, stands_out), entries, strict=True)
        ]

    return plan._replace(stretches=[Stretch(marked(own.lines), own.column) for own in plan.stretches])


def _is_typewritten(lines: Sequence[Measured], typed: Sequence[Measured]) -> bool:
    """Whether monospace is just how the prose looks. That fills its lines, as the output of a program doesn't."""
    if 2 * len(typed) < len(lines):
        return False
    lengths = [len(line.text) for line in lines if line.typed]
    has_prose = sum(len(line.text) > 50 and not (line.monospace or line.typed) for line in lines) > 1
    return not lengths or (not has_prose and median(lengths) > 0.75 * max(lengths))


def _has_signs(lines: Sequence[Measured]) -> bool:
    text = _ADDRESS.sub("", " ".join([line.text for line in lines]))
    return len(_CODE_SIGN.findall(text)) > _LEAST_SIGNS * len(text)


def _may_be_entry(line: Measured) -> bool:
    is_spread = line.widest_gap > 8 * line.size > 0 and line.display < 0 and _PAGE.search(line.text)
    return bool(is_spread or cues.LEADERS.search(line.text))


def _ends_in_index(line: Measured) -> bool:
    return (line.text[-1].isdigit() and "," in line.text) or ", see " in line.text


def _are_code(lines: Sequence[Measured], stands_out: bool) -> Iterator[bool]:
    margin, typed = sorted(line.right for line in lines)[-1 - len(lines) // 8], list[bool]()
    for at, line in enumerate(lines):
        is_note = line.raised and line.text[0].isdigit()
        if typed and typed[-1]:
            # A lone brace or a row of numbers has no letter to tell by.
            is_next = line.top - lines[at - 1].bottom < 1.5 * (line.bottom - line.top)
            is_bare = not any(map(str.isalpha if is_next else str.isalnum, line.text))
            typed.append((line.monospace or line.typed or is_bare) and not is_note)
        else:
            typed.append((line.monospace or line.typed) and not (is_note or _is_wrapped(lines, at, margin)))
    for is_typed, run in groupby(zip(typed, lines, strict=True), itemgetter(0)):
        own = [line for _, line in run]
        is_plain = stands_out and 2 * sum(line.typed and not _ADDRESS.search(line.text) for line in own) > len(own)
        yield from [is_typed and (is_plain or _has_signs(own))] * len(own)


def _is_wrapped(lines: Sequence[Measured], at: int, margin: float) -> bool:
    """Whether a name or an address in a paragraph just happens to fill a line."""
    line, before = lines[at], lines[at - 1]
    if not at or line.baseline - before.baseline > 3.3 * max(line.size, before.size):
        return False
    word = 0 if before.text[-1] == ":" else min(line.first_right - line.left, 8 * line.size)
    return before.right + word + line.size > margin
