"""The mistakes of real pages that generated ones lack, since the glyph model has learned their typefaces."""

from itertools import groupby
from random import Random

from inftysvm.drafts import Draft, Link, with_lines
from inftysvm.symbols import Symbol, find_symbol, is_latin
from training.fit.words.readings import Reading

_OUR_SLIPS = dict(
    pair.split(":")
    for pair in "C:∁⊂( c:∁⊂ϵe A:ΛΔ∧ U:∪⋃ o:0∘σO O:0∘ l:1|I I:1|lı S:5s s:5S v:ν∨ x:×χ X:× T:⊤Γ n:πη u:μυ a:α e:ϵco "
    "i:ιlı r:τΓı t:τ†f w:ω y:γ B:8β E:∃ N:ℕ R:ℝ 0:o∘O° 1:Iılrx 2:z 5:S 3:ε 9:g ,:. .:,⋅".split()
)
_ENGINES_SLIPS = {"i": "1lt", "e": "oc", "c": "oe", "r": "ir", "s": "8a", "l": "1I", "I": "T1l", "n": "m", ".": ","}


def without_engine(reading: Reading) -> Reading:
    lines = ([draft._replace(link=None) for draft in line] for line in reading.lines)
    return reading._replace(regions=with_lines(reading.regions, lines), links=[])


def spoilt(reading: Reading, rng: Random) -> Reading:
    """With letters of prose misread by us and by the engine, and with words set on a wrong baseline."""
    ours, theirs, adrift = (
        rng.choice([0, 0.005, 0.02, 0.06]),
        rng.choice([0, 0, 0.005, 0.02]),
        rng.choice([0, 0, 0.015]),
    )
    ours, adrift = (ours, adrift) if reading.links else (ours / 4, adrift / 4)
    prose = {d.glyph for line in reading.lines for d in line if (sort := reading.sort_of(d)) and sort.formula < 0}
    links = _misread(reading.links, prose, theirs, rng)
    renewed = {id(old): new for old, new in zip(reading.links, links, strict=True)}
    habits = set(rng.sample(sorted(_OUR_SLIPS), 3)) if ours > 0.01 and reading.links else set()
    lines = []
    for line in reading.lines:
        own, rise = [], 0.0
        for at, draft in enumerate(line):
            if draft.spaced and (not rise or rng.random() < 0.5):
                rise = rng.choice([-0.5, 0.6, 0.9]) * (rng.random() < adrift)
            if draft.glyph in prose and not draft.place.floating:
                slips = _is_amid_others(line, at) and rng.random() < (0.5 if draft.symbol.char in habits else ours)
                draft = _adrift(_slipped(draft, rng) if slips else draft, rise)
            own.append(draft._replace(link=renewed[id(draft.link)]) if draft.link else draft)
        lines.append(own)
    return reading._replace(regions=with_lines(reading.regions, lines), links=links)


def restyled(reading: Reading, rng: Random) -> Reading:
    """With the styles that a PDF states of its prose, and those that we see in it by mistake.

    Our own reading calls a letter sans only in contrast to its page, and a PDF calls it so on any page.
    """
    all_sans = reading.sans and rng.random() < 0.6
    sans, bold = rng.choice([0, 0, 0, 0.03, 0.3]), rng.choice([0, 0, 0.03, 0.1])
    stays, lines = rng.choice([0, 0.7, 0.95]), []
    is_sans = is_bold = False
    for line in reading.lines:
        own = []
        for draft in line:
            if draft.spaced and rng.random() > stays:
                is_sans, is_bold = rng.random() < sans, rng.random() < bold
            in_prose = (sort := reading.sort_of(draft)) is not None and sort.formula < 0
            if is_latin(draft.symbol) and draft.symbol.style == "roman" and (all_sans or (is_sans and in_prose)):
                draft = draft._replace(finish="sans")
            own.append(draft._replace(boldness=9.0) if is_bold and in_prose and draft.char.isalnum() else draft)
        lines.append(own)
    return reading._replace(regions=with_lines(reading.regions, lines))


def _is_amid_others(line: list[Draft], at: int) -> bool:
    """A clear α that stands alone is no misread a."""
    around = [draft for draft in line[at + 1 : at + 2] if not draft.spaced] + line[at - 1 : at] * (not line[at].spaced)
    return any(draft.symbol.char.isalnum() for draft in around)


def _slipped(draft: Draft, rng: Random) -> Draft:
    symbol: Symbol | None = find_symbol(draft.symbol.char, rng.choice(["roman", "italic", "fraktur"]))
    if draft.symbol.char in _OUR_SLIPS and rng.random() < 0.8:
        symbol = find_symbol(rng.choice(_OUR_SLIPS[draft.symbol.char]), draft.symbol.style)
    return draft._replace(symbol=symbol or draft.symbol, confidence=1 - 0.7 * rng.random() ** 3, alternatives=())


def _adrift(draft: Draft, rise: float) -> Draft:
    place = draft.place
    moved = place._replace(baseline=place.baseline + rise * place.size, level="super" if rise > 0 else "sub")
    return draft._replace(place=moved) if rise else draft


def _misread(links: list[Link], prose: set[int], share: float, rng: Random) -> list[Link]:
    result = []
    for token, group in groupby(links, lambda link: link.token):
        word = list(group)
        texts = [
            rng.choice(_ENGINES_SLIPS[link.text])
            if link.text in _ENGINES_SLIPS
            and prose.issuperset(link.glyphs)
            and token.confidence < 1
            and rng.random() < share
            else link.text
            for link in word
        ]
        if texts != [link.text for link in word]:
            slipped = token._replace(text="".join(texts), confidence=min(token.confidence, rng.uniform(0.45, 0.94)))
            word = [link._replace(text=text, token=slipped) for link, text in zip(word, texts, strict=True)]
        result += word
    return result


def excerpts(reading: Reading, rng: Random) -> list[Reading]:
    """A line or a few, as a user may cut them from a page."""
    lines = [(region, at) for region in reading.regions for at in range(len(region.lines))]
    chosen = rng.sample(lines, min(3, len(lines) - 1))
    return [
        reading._replace(regions=[region._replace(lines=region.lines[at : at + rng.choice([1, 1, 2])])])
        for region, at in chosen
    ]
