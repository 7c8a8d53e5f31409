"""What setting by hand in metal does to a page's type."""

from collections import defaultdict
from collections.abc import Callable
from itertools import pairwise
from random import Random

from inftysvm.symbols import Symbol
from training.generator.labels import Forme, Glyph, Rule
from training.generator.records import Sort
from training.typefaces import face


def in_metal(forme: Forme, rng: Random) -> Forme:
    """A page keeps to its habits, as a printer does."""
    glyphs, rules = dict(forme.glyphs), dict(forme.rules)
    rows = _rows(forme.sorts)
    jitter, script_size = rng.uniform(0.03, 0.18), rng.choice([1, 1, 1.08, 1.15])
    integral = rng.choice([(1.0, 0.0), (1.25, 0.12), (1.45, 0.2), (1.3, 0.25), (1.0, -0.15)])
    breaking, weight = rng.choice([0, 0.3, 0.8]), rng.uniform(0.8, 1.5)
    loose_vinculum, bare_radicals, compact = (rng.random() < chance for chance in (0.6, 0.5, 0.7))
    operator_width = rng.choice([1, 1, 1.1, 1.2])
    spread = _mixed_founts(rng)
    for index, sort in enumerate(forme.sorts):
        pieces = glyphs.get(index, [])
        if sort.symbol.char == "∫":
            pieces = [piece._replace(stretch=integral[0], slant=integral[1]) for piece in pieces]
        elif sort.symbol.char in "∴∵":
            pieces = [piece._replace(size=piece.size * operator_width**2, stretch=operator_width) for piece in pieces]
        elif sort.symbol.char in "−=" and sort.role == "symbol":
            pieces = [piece._replace(stretch=operator_width) for piece in pieces]
        elif sort.script != "base" and sort.role == "symbol":
            pieces = [piece._replace(size=piece.size * script_size, stretch=script_size**-0.5) for piece in pieces]
        if pieces:
            shake = jitter * (1.5 if sort.formula >= 0 else 0.7)
            right, down = rng.gauss(0, shake), rng.gauss(0, shake)
            heavier = spread(sort)
            glyphs[index] = [piece._replace(x=piece.x + right, y=piece.y + down, spread=heavier) for piece in pieces]
    for index, sort in enumerate(forme.sorts):
        if index not in rules or sort.role == "frame":
            continue
        bar = rules[index][0]
        bar = bar._replace(height=bar.height * weight * rng.uniform(0.85, 1.15))
        upper, lower = rows[index, "upper"], rows[index, "lower"]
        if sort.role == "radical" and bare_radicals and _needs_no_vinculum([forme.sorts[part] for part in lower]):
            del rules[index]
            continue
        if sort.role == "radical" and loose_vinculum:
            gap = min(rng.uniform(0.3, 1.8), bar.width / 3)
            bar = bar._replace(x=bar.x + gap, width=bar.width - gap, y=bar.y + rng.uniform(-0.7, 0.7))
        elif sort.role == "fraction" and compact and _is_case_fraction(forme, upper, lower):
            for part in upper + lower:
                glyphs[part] = [_against(bar, glyphs[part][0], part in upper, rng.uniform(0.2, 0.7))]
        rules[index] = _broken(bar, rng) if rng.random() < breaking else [bar]
    return _condensed(forme._replace(glyphs=glyphs, rules=rules), rng.choice([1, 1, 0.93, 0.86]))


def _mixed_founts(rng: Random) -> Callable[[Sort], float]:
    """Capitals, figures, the odd letter and the odd sort may be heavier than the rest, and yet are not bold."""
    capitals, figures = (rng.choice([0, 0, 0.12, 0.22]) for _ in range(2))
    odd_share = rng.choice([0, 0.02, 0.06])
    letters: defaultdict[Symbol, bool] = defaultdict(lambda: rng.random() < odd_share)

    def spread(sort: Sort) -> float:
        if letters[sort.symbol] or rng.random() < odd_share:
            return rng.choice([0.12, 0.22])
        upright = sort.upright or sort.symbol.style == "roman"
        return figures * (sort.symbol.kind == "digit") + capitals * (upright and sort.symbol.char.isupper())

    return spread


def _condensed(forme: Forme, width: float) -> Forme:
    return forme._replace(
        glyphs={
            index: [piece._replace(x=piece.x * width, stretch=piece.stretch * width) for piece in pieces]
            for index, pieces in forme.glyphs.items()
        },
        rules={
            index: [rule._replace(x=rule.x * width, width=rule.width * width) for rule in rules]
            for index, rules in forme.rules.items()
        },
    )


def _rows(sorts: list[Sort]) -> dict[tuple[int, str], list[int]]:
    """The row that hangs from each sort by each link."""
    rows, heads = defaultdict(list), {-1: (-1, "none")}
    for index, sort in enumerate(sorts):
        heads[index] = heads[sort.parent] if sort.link == "horizontal" else (sort.parent, sort.link)
        rows[heads[index]].append(index)
    return rows


def _needs_no_vinculum(body: list[Sort]) -> bool:
    text = "".join(sort.symbol.char for sort in body)
    bracketed = text[:1] + text[-1:] in ("()", "{}", "[]") and text[0] not in text[1:]
    return bracketed or text.isdigit() or (len(text) == 1 and text.isalpha())


def _is_case_fraction(forme: Forme, upper: list[int], lower: list[int]) -> bool:
    parts = [forme.sorts[index] for index in upper + lower]
    return len(upper) == 1 and len(lower) in (1, 2) and all(p.level and p.symbol.kind == "digit" for p in parts)


def _against(bar: Rule, digit: Glyph, above: bool, clearance: float) -> Glyph:
    """A case fraction is cast as one sort, with small figures close to the bar."""
    size = min(digit.size, 5.8)
    drawing = face(digit.font).draw(digit.index_in_font, 10 * size)
    rise, depth = drawing.top / 10, (len(drawing.coverage) - drawing.top) / 10
    y = bar.y - clearance - depth if above else bar.y + bar.height + clearance + rise
    return digit._replace(size=size, y=y, stretch=min(1.15, digit.size / size), x=digit.x + (digit.size - size) / 4)


def _broken(bar: Rule, rng: Random) -> list[Rule]:
    """A long bar is several rules end to end, which neither quite meet nor line up."""
    cuts = [0.0]
    while (cut := cuts[-1] + rng.uniform(7, 40)) < bar.width - 4:
        cuts.append(cut)
    return [
        Rule(
            bar.x + start,
            bar.y + rng.gauss(0, 0.13),
            end - start - (rng.uniform(0, 1.1) if end < bar.width else 0),
            bar.height * rng.uniform(0.75, 1.25),
        )
        for start, end in pairwise([*cuts, bar.width])
    ]
