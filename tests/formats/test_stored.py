"""A result that was written in schema 1, which every later version must open. Never write the fixture again."""

import json

from inftysvm.formats import read_json, read_ocr
from tests.formats.samples import written


def holds(new, stored):
    """Whether `new` has all that is in `stored`. It may have more keys."""
    if isinstance(stored, dict):
        return all(key in new and holds(new[key], value) for key, value in stored.items())
    if isinstance(stored, list):
        return len(new) == len(stored) and all(map(holds, new, stored))
    return new == stored


def test_the_stored_result_opens_whole(fixtures):
    (page,) = read_json(fixtures / "result.json")
    stored = json.loads((fixtures / "result.json").read_bytes())
    assert holds(json.loads(written([page], "json"))["pages"], stored["pages"])
    assert page.text.startswith("Let 𝐺 be a group with Lie algebra 𝔤,")
    assert page.figures
    assert page.unplaced
    assert any(formula.doubts for formula in page.formulas)
    assert any(glyph.alternatives for glyph in page.glyphs)
    assert any(glyph.duels for glyph in page.glyphs)


def test_the_stored_result_serves_as_an_engines_reading(fixtures):
    assert [item.text for item in read_ocr(fixtures / "result.json").pages[0].items()[:3]] == ["Let", "𝐺", "be"]
