"""Ink at the top and the bottom of an image that is none of its text."""

from collections.abc import Sequence

from inftysvm.drafts import Draft, DraftRegion

_FEW = 2
_FOOT = 0.9
_SLIDE_ASPECTS = (1.25, 1.85)


def find_cut_off(regions: Sequence[DraftRegion], height: int) -> set[int]:
    """The glyphs of lines that the image's top or bottom goes through. In a tight crop, those edges cut nothing."""

    def at_edge(draft: Draft) -> bool:
        return draft.box.top <= 0 or draft.box.bottom >= height

    def is_cut(line: list[Draft]) -> bool:
        doubtful = len(line) <= _FEW or 2 * sum(draft.is_clear for draft in line) < len(line)
        return doubtful and 2 * sum(map(at_edge, line)) > len(line)

    lines = [line for region in regions for line in region.lines]
    cut = {draft.glyph for line in lines if any(map(at_edge, line[:3])) and is_cut(line) for draft in line}
    rest = [draft for line in lines for draft in line if draft.glyph not in cut] if cut else []
    return cut if len(rest) > _FEW and not any(map(at_edge, rest)) else set()


def find_buttons(regions: Sequence[DraftRegion], size: tuple[int, int], is_stated: bool) -> set[int]:
    """The doubtful lines at the foot of a slide. Where a PDF states the page, any that no text vouches for."""
    width, height = size

    def are_buttons(line: list[Draft]) -> bool:
        if not all(draft.box.top > _FOOT * height for draft in line):
            return False
        if is_stated:
            return not any(draft.link for draft in line) and not all(draft.is_clear for draft in line)
        is_slide = _SLIDE_ASPECTS[0] < width / height < _SLIDE_ASPECTS[1] and len(lines) > _FEW
        at_right = all(draft.box.left > 0.6 * width for draft in line)
        return is_slide and at_right and 2 * sum(draft.is_clear for draft in line) < len(line) > _FEW

    lines = [line for region in regions for line in region.lines]
    return {draft.glyph for line in filter(are_buttons, lines) for draft in line}
