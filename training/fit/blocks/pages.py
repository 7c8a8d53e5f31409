"""Makes up pages from galleys, adds their furniture, and misreads them a little, as the reader would."""

import re
from random import Random

import numpy as np

from inftysvm.flow.lines import Measured, Plan, Stretch
from training.fit.blocks.galley import FLOAT, Galley, Look, Slug

_PIXELS = 20
"""To an x-height."""

Labels = list[list[str]]
"""For each line of each stretch, the kind of block that it starts, or nothing."""


def _moved(line: Measured, across: float, down: float, scale: float = 1) -> Measured:
    xs = {name: (getattr(line, name) + across) * scale for name in ("left", "right", "first_right", "second_left")}
    ys = {name: (getattr(line, name) + down) * scale for name in ("top", "bottom", "baseline")}
    return line._replace(**xs, **ys, size=line.size * scale, widest_gap=line.widest_gap * scale)


class _Forme:
    """A page in the making. Its text starts at (0, 0)."""

    def __init__(self, rng: Random) -> None:
        self.rng = rng
        self.stretches: list[tuple[int, list[tuple[Measured, str]]]] = []
        self.floats: list[tuple[float, ...]] = []
        self.rules: list[tuple[float, ...]] = []

    def place(self, slugs: list[Slug], left: float, top: float, column: int, *, afresh: bool = True) -> float:
        """Returns the height at which they end."""
        y = top
        for at, slug in enumerate(slugs):
            y += slug.step if at else -slug.line.top
            line = _moved(slug.line, left, y)
            if slug.kind == FLOAT:
                self.floats.append(line.edges)
            elif afresh:
                rest = slug.kind in ("item", "theorem", "proof") and not slug.first
                self.stretches.append((column, [(line, "paragraph" if rest else slug.kind)]))
            else:
                self.stretches[-1][1].append((line, slug.kind * slug.first))
            afresh = slug.kind == FLOAT
        return y + 0.5

    def title(self, width: float, column: int) -> float:
        rng, galley = self.rng, Galley(self.rng, width)
        centred, capitals = rng.random() < 0.6, rng.random() < 0.2
        look = Look(rng.uniform(1.25 - 0.15 * capitals, 2.6), rng.random() < 0.65, 0, capitals, centred)
        galley.set("title", galley.words.title(14), look)
        for _ in range(rng.randint(0, 4)):
            galley.skip(rng.uniform(0.5, 5))
            text = galley.words.filled(
                rng.choice(["A. {W}, B. {W} and C. {W}", "{T}, {T}, {W}", "{W} {n}, {y}", "{W} {W}"])
            )
            galley.set(
                "paragraph", text, Look(rng.uniform(0.85, 1.2), rng.random() < 0.15, rng.random() < 0.3, False, centred)
            )
        return self.place(galley.slugs, 0, rng.choice([0, 1]) * rng.uniform(0, 12), column) + rng.uniform(2, 8)

    def banner(self, width: float, column: int) -> float:
        """A few large words over a leaflet or a form, as near its edge as a running head would be."""
        rng, galley = self.rng, Galley(self.rng, width)
        capitals = rng.random() < 0.5
        look = Look(rng.uniform(1.4 - 0.2 * capitals, 2.6), rng.random() < 0.65, 0, capitals, rng.random() < 0.4)
        galley.set("title", galley.words.title(rng.choice([1, 2, 5])), look)
        end = self.place(galley.slugs, 0, 0, column)
        if rng.random() < 0.5:
            self.rules.append((0, end + 0.5, width, end + 0.5))
        return end + rng.uniform(1.5, 7)

    def notice(self, width: float) -> list[Slug]:
        """The small print under a letter or a data sheet: a disclaimer, or an address."""
        rng = self.rng
        galley = Galley(rng, width * rng.choice([1, 1, 0.85, 0.35]))
        look = Look(rng.uniform(0.55, 0.85), centred=rng.random() < 0.2)
        if rng.random() < 0.3:
            galley.set("foot", galley.words.title(3), look._replace(bold=1))
        galley.set("foot", galley.words.paragraph(3), look)
        return galley.slugs[:5]

    def furniture(self, kind: str, width: float, *, numbered: bool) -> list[Slug]:
        """The lines of a running head or foot, of which each may have a part at the left, the middle and the right."""
        rng, galley = self.rng, Galley(self.rng, 3 * width)
        size = rng.choice([rng.uniform(0.62, 0.95), rng.uniform(0.75, 1.05), rng.uniform(0.9, 1.2)])
        look = Look(size, rng.random() < 0.2, rng.random() < 0.3, rng.random() < 0.25)
        count = rng.choices(
            [0, 1, 2, 3, 5], [(kind == "foot") * 9 * numbered + numbered, 10, 2.5, 1, 0.4 * (kind == "foot")]
        )[0]
        rows = [[galley.words.imprint() for _ in range(rng.choice([1, 1, 1, 2, 2, 3]))] for _ in range(count)]
        bookish = kind == "head" and numbered and rng.random() < 0.35
        if bookish:  # A book's head may be as large as a heading, and only its page number tells it from one.
            size = rng.uniform(0.8, 1.5)
            look, rows = look._replace(size=size, capitals=rng.random() < 0.7), [[galley.words.title(4)]]
        if bookish or (numbered and rows and rng.random() < 0.75):
            rng.choice(rows).insert(rng.choice([0, 9]), galley.words.page_number())
        elif numbered:
            rows.insert(rng.choice([0, 9]), [galley.words.page_number()])
        slugs: list[Slug] = []
        place = rng.choice([0, 0.5, 1])
        for at, row in enumerate(rows):
            own = look if rng.random() < 0.8 else look._replace(size=rng.uniform(0.6, 1.5), bold=rng.random() < 0.5)
            galley.set(kind, " ".join(row), own)
            line, lone = galley.slugs[-1].line, len(row) == 1 and len(row[0]) < 12 and any(map(str.isdigit, row[0]))
            length = min(line.right, width)
            spread = len(row) > 1 and (rng.random() < 0.8)
            span = (
                max(length, width * rng.choice([1, 1, 0.5]) + length / 3 * (rng.random() < 0.3)) if spread else length
            )
            span = max(span, min(width, length + 6)) if spread else span
            left = (width - min(span, width)) * (rng.choice([0, 0.5, 0.5, 1]) if lone else place)
            line = _moved(line, left, 0)._replace(
                right=left + min(span, width), widest_gap=0.8 + (span - length) / max(1, len(row) - 1)
            )
            if len(row) > 1 and " " not in row[0]:
                line = line._replace(second_left=line.first_right + max(line.widest_gap, rng.uniform(0.8, 5)))
            if lone and rng.random() < 0.12:
                line = line._replace(display=10_000 + at + 10 * (kind == "foot"), math=1)
            if bookish and rng.random() < 0.12:
                line = line._replace(text=re.sub(r"\d", "I", line.text))
            step = size * rng.choice([2.6, 2.6, 2.9, rng.uniform(3, 7)])
            starts = not at or lone or slugs[-1].kind != kind or step > 3.5 * size
            slugs.append(Slug(line, "page_number" if lone and line.text[0] != "©" else kind, starts, step))
        return slugs

    def finished(self, left: float, top: float, width: float, height: float) -> tuple[Plan, Labels]:
        rng = self.rng
        engine, sees_bold, sees_italic, paragraph = rng.random() < 0.7, rng.random() < 0.85, rng.random() < 0.9, 0
        jitter, stretches = rng.choice([0.03, 0.08, 0.2]), []
        # A PDF's own text has no paragraphs, and is parted wherever there is a gap.
        least_gap, bottom = rng.uniform(1.8, 2.8) if rng.random() < 0.45 else 0, 0.0
        for column, own in self.stretches:
            lines = []
            for line, kind in own:
                is_apart, bottom = line.top - bottom > least_gap * line.size, line.bottom
                paragraph += is_apart if least_gap else rng.random() < (0.8 if kind else 0.04)
                text = line.text
                if rng.random() < 0.03:
                    text = (
                        rng.choice([text[:-1] or text, text + ".", text + "1", rng.choice("l‘1I(") + text[1:]]).strip()
                        or text
                    )
                line = _moved(line, left + rng.gauss(0, jitter), top + rng.gauss(0, jitter / 2), _PIXELS)
                lines.append(
                    line._replace(
                        text=text,
                        size=line.size * rng.lognormvariate(0, 0.1 if len(text) < 8 or text.isupper() else 0.03),
                        bold=line.bold * sees_bold * rng.choice([1] * 6 + [0.8, 0.5, 0])
                        or rng.choice([0] * 30 + [0.1, 0.4]),
                        italic=line.italic * sees_italic * rng.choice([1, 1, 0.8]),
                        math=line.math or rng.choice([0] * 15 + [0.05, 0.2]),
                        marked=line.marked != (rng.random() < 0.06),
                        paragraph=paragraph if engine else -1,
                    )
                )
            stretches.append(Stretch(lines, column))
        floats, rules = (
            (np.array(own).reshape(-1, 4) + [left, top] * 2) * _PIXELS for own in (self.floats, self.rules)
        )
        labels = [[kind for _, kind in own] for _, own in self.stretches]
        return Plan(width * _PIXELS, height * _PIXELS, stretches, floats, rules), labels


def _taken(slugs: list[Slug], height: float) -> list[Slug]:
    """As many as fit, taken off the galley. No column ends with a heading."""
    count = max(1, int(np.searchsorted(np.cumsum([slug.step for slug in slugs]), height)))
    while count > 1 and slugs[count - 1].kind == "heading":
        count -= 1
    taken, slugs[:count] = slugs[:count], []
    return taken


def made_up_page(seed: int) -> tuple[Plan, Labels]:
    rng = Random(seed)
    sort = rng.choices(["page", "small", "crop", "slide"], [72, 8, 15, 5])[0]
    forme = _Forme(rng)
    sizes = {
        "page": (rng.uniform(62, 135), rng.uniform(1.3, 1.6)),
        "small": (rng.uniform(45, 80), rng.uniform(0.25, 1)),
    }
    width, aspect = sizes.get(sort, (rng.uniform(30, 90), rng.uniform(0.08, 0.6) if sort == "crop" else 0.6))
    height, count = width * aspect, rng.choice([1, 2, 2, 2, 3]) if width > 95 else 1
    top = 0.0
    if sort != "small" and rng.random() < (0.8 if sort == "slide" else 0.24):
        top = rng.choice([forme.title, forme.banner])(width, count * (count > 1))
    end = _body(forme, sort, width, top, max(height, top + 8), count)
    if not forme.stretches:
        return made_up_page(seed + 1_000_000)
    height = end if sort == "crop" else max(height, end)
    over, under = _furnish(forme, width, height, count) if sort != "crop" else (0, 0)
    margin = rng.uniform(0.5, 5) if sort == "crop" or rng.random() < 0.15 else rng.uniform(0.04, 0.3) * width
    head, foot = (max(own + rng.uniform(0.25, 1) * margin, margin * rng.uniform(0.7, 1.4)) for own in (over, under))
    return forme.finished(margin * rng.uniform(0.8, 1.2), head, width + 2 * margin, head + height + foot)


def _body(forme: _Forme, sort: str, width: float, top: float, height: float, count: int) -> float:
    rng, gutter = forme.rng, forme.rng.uniform(2, 6)
    galley = Galley(rng, (width - gutter * (count - 1)) / count)
    if sort == "slide":
        galley.items()
    elif rng.random() < 0.06:
        galley.scattered()
    elif sort == "crop" or top:
        rng.choice([galley.heading, galley.paragraph, galley.passage, galley.items, galley.theorem, galley.display])()
    else:
        galley.fill(50)
        del galley.slugs[: rng.randrange(len(galley.slugs))]
        if rng.random() < 0.15:  # What is most easily taken for a running head.
            galley.slugs.clear()
            rng.choice([galley.heading, galley.heading, galley.short_lines, galley.figure])()
    room = (height - top) * count
    galley.fill(room * (rng.uniform(0.05, 1) if rng.random() < 0.25 or sort == "slide" else 1.1))
    end = top
    for column in range(count):
        left, notes = column * (galley.width + gutter), Galley(rng, galley.width)
        if sort == "page" and rng.random() < 0.2:
            notes.footnotes()
        reserved, gap = sum(slug.step for slug in notes.slugs), rng.uniform(1.5, 5)
        if not galley.slugs:
            break
        slugs = _taken(galley.slugs, height - top - (reserved + gap) * bool(reserved))
        joins = count == 1 and bool(forme.stretches) and slugs[0].kind != FLOAT and slugs[0].first
        bottom = forme.place(slugs, left, top, column, afresh=not joins)
        if notes.slugs:
            start = max(bottom + gap, height - reserved)
            if rng.random() < 0.7:
                forme.rules.append((left, start - 1, left + galley.width * rng.choice([0.2, 0.4, 1]), start - 1))
            apart = count > 1 and rng.random() < 0.3  # The reader may part it from its column.
            bottom = forme.place(notes.slugs, left, start, column + 10 * apart, afresh=apart or slugs[-1].kind == FLOAT)
        end = max(end, bottom)
    return end


def _furnish(forme: _Forme, width: float, height: float, count: int) -> tuple[float, float]:
    """How far a running head reaches over the text, and a foot under it."""
    rng, reaches = forme.rng, []
    numbered = rng.choice(["head", "foot", "foot", ""])
    for kind in ("head", "foot"):
        if kind != numbered and rng.random() < 0.55:
            reaches.append(0.0)
            continue
        slugs, own = forme.furniture(kind, width, numbered=kind == numbered), _Forme(rng)
        gap = rng.choice([rng.uniform(1.2, 3.5), rng.uniform(2.5, 7), rng.uniform(4, 12)])
        # Only its distance from the text tells a notice from the rest of a footnote.
        if kind == "foot" and rng.random() < 0.1:
            rows = [slug._replace(step=rng.uniform(2.5, 5)) for slug in slugs[: rng.randint(0, 1)]]
            slugs, gap = forme.notice(width) + rows, rng.uniform(9, 25)
        depth = sum(slug.step for slug in slugs[1:]) + 2 * slugs[0].line.size
        own.place(slugs, 0, -gap - depth if kind == "head" else height + gap, 0 if count == 1 else 5 + len(reaches))
        if rng.random() < 0.25:
            y = -gap + 0.6 if kind == "head" else height + gap - 0.8
            forme.rules.append((0, y, width, y))
        lines = own.stretches[0][1]
        if count > 1:
            forme.stretches.insert(0 if kind == "head" else len(forme.stretches), own.stretches[0])
        elif kind == "head":
            _attach(forme, lines, 0)
        else:
            _attach(forme, lines, -1)
        reaches.append(gap + depth)
    return reaches[0], reaches[1]


def _attach(forme: _Forme, lines: list[tuple[Measured, str]], side: int) -> None:
    """On a page of one column, the reader hands the furniture on with the text, unless a figure parts them."""
    text = forme.stretches[side][1]
    ys = sorted([text[side][0].top, lines[0][0].top])
    if any(ys[0] < box[1] < ys[1] for box in forme.floats):
        forme.stretches.insert(len(forme.stretches) if side else 0, (0, lines))
    else:
        text[:] = text + lines if side else lines + text
