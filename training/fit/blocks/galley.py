"""Sets made-up blocks in one long column, in a style drawn at random. Lengths are in the text's x-heights."""

from collections.abc import Callable
from random import Random
from typing import NamedTuple

from inftysvm.flow.lines import Measured
from training.fit.blocks.wording import Wording

FLOAT = "float"
_OPENINGS = [""] * 50 + ["Figure 4 shows ", "Table 2 and ", "Theorem 3 gives ", "12 of the ", "A. Smith "]


class Slug(NamedTuple):
    """A line whose baseline is at 0, or the room for a table or figure."""

    line: Measured
    kind: str
    first: bool
    step: float
    """From the baseline before."""


class Look(NamedTuple):
    size: float = 1
    bold: float = 0
    italic: float = 0
    capitals: bool = False
    centred: bool = False


_PLAIN = Look()


class Galley:
    def __init__(self, rng: Random, width: float) -> None:
        self.rng, self.words, self.width = rng, Wording(rng), width
        self.slugs: list[Slug] = []
        self.pitch = rng.uniform(2.15, 3.2) if rng.random() < 0.87 else rng.uniform(3.3, 5.4)
        self._justified, self._set = rng.random() < 0.62, rng.uniform(0.9, 1.25)
        self.indent = rng.uniform(1.8, 6.5) if rng.random() < 0.6 else 0.0
        self._skip = rng.uniform(0.6, 3.2) if rng.random() < (0.22 if self.indent else 0.93) else 0.0
        self._math = rng.choice([0, 0, 0.05, 0.2])
        self._headings = [self._heading_look(level) for level in range(3)]
        self._numbering = rng.choice(["", "", "digits", "digits", "digits.", "roman"])
        self._pending, self._displays = 0.0, 0

    def _heading_look(self, level: int) -> Look:
        rng = self.rng
        size = rng.choice([1, 1, 1.1, 1.2, 1.2, 1.44, 1.7][: 7 - 2 * level]) * rng.uniform(0.95, 1.05)
        bold = rng.random() < 0.72
        capitals = rng.random() < (0.15 if bold else 0.45)
        italic = rng.random() < 0.1 or not (bold or capitals or size > 1.13)
        return Look(size * (0.88 if capitals else 1), bold, italic, capitals, rng.random() < 0.2)

    def skip(self, length: float) -> None:
        self._pending = max(self._pending, length)

    def set(
        self,
        kind: str,
        text: str,
        look: Look = _PLAIN,
        *,
        first: float = 0,
        rest: float = 0,
        tab: float = 0,
        **marks: bool,
    ) -> None:
        """`first` and `rest` are the lines' indents, and `tab` is the gap after the first word."""
        rng, width = self.rng, self._set * look.size * (1.35 if look.capitals else 1)
        words = (text.upper() if look.capitals else text).split()
        measure, indent, starts = self.width - (rest if kind == "paragraph" and first >= rest > 0 else 0), first, True
        while words:
            own, length = [words.pop(0)], tab * starts
            length += len(own[0]) * width
            while words and indent + length + (len(words[0]) + 0.7) * width < measure:
                own.append(words.pop(0))
                length += (len(own[-1]) + 0.7) * width
            is_full = words or (len(own) > 5 and rng.random() < 0.15)  # A last line may fill the measure too.
            if is_full and self._justified and not look.centred and kind not in ("heading", "title"):
                if words and len(words[0]) > 6 and rng.random() < 0.5:
                    own.append(words[0][:3] + "-")
                    words[0] = words[0][3:]
                length = max(length, measure - indent)
            left = (self.width - length) / 2 if look.centred else indent
            gap = (tab if starts else 0) or rng.uniform(0.5, 1.1) * look.size
            first_right = left + len(own[0]) * width
            line = Measured(
                *(left, -1.5 * look.size, left + length, 0.45 * look.size * (rng.random() < 0.8), 0, look.size),
                *(" ".join(own), first_right, first_right + gap * (len(own) > 1), gap if len(own) > 1 else 0.2),
                bold=look.bold or (starts and marks.get("lead", False)) * min(0.9, 12 / max(length, 1)),
                italic=look.italic or rng.choice([0] * 12 + [0.15, 0.6]),
                math=rng.choice([0, 1, 2]) * self._math,
                marked=bool(look.bold or look.italic or look.capitals or (starts and marks.get("lead"))),
                raised=starts and marks.get("raised", False),
            )
            pitch = min(self.pitch, 2.9) if kind != "paragraph" and look.size != 1 else self.pitch
            if kind == "paragraph" and rng.random() < self._math / 2:  # A tall formula pushes its line down.
                line = line._replace(top=line.top - (excess := rng.uniform(0.4, 2.5)), math=rng.uniform(0.1, 0.5))
                self._pending += max(0, excess - 0.3)
            self.slugs.append(Slug(line, kind, starts, pitch * look.size + self._pending))
            self._pending, indent, starts = 0, rest, False

    def paragraph(self, *, flush: bool = False, most: int = 6) -> None:
        self.skip(self._skip)
        lead = self.rng.random() < 0.08
        text = (f"{self.words.title(3)}. " if lead else self.rng.choice(_OPENINGS)) + self.words.paragraph(most)
        self.set("paragraph", text, first=0 if flush else self.indent, lead=lead)

    def heading(self) -> None:
        rng, level = self.rng, self.rng.randrange(3)
        digits = ".".join(str(rng.randint(1, 9)) for _ in range(level + 1))
        number = {"": "", "digits": digits, "digits.": digits + ".", "roman": ("IV.", "B.", "")[level]}[self._numbering]
        look = self._headings[level]
        self.skip(self._skip + rng.uniform(0.8, 5.5))
        self.set("heading", f"{number} {self.words.heading()}", look, tab=bool(number) * rng.uniform(0.6, 2.8))
        self.skip(rng.choice([0, 1, 1]) * rng.uniform(0.5, 2.8))
        if rng.random() < 0.25:
            rng.choice([self.heading, self.heading, self.items, self.items, self.display, self.theorem, self.figure])()
        else:
            self.paragraph(flush=rng.random() < 0.5, most=rng.choice([1, 6]))

    def items(self, depth: int = 0, look: Look = _PLAIN) -> None:
        rng = self.rng
        label = rng.choice(["•", "•", "•", "–", "∗", "{n}.", "{n}.", "{n})", "({n})", "({a})", "{a})", "{a}.", "(iii)"])
        indent, skip = 4 * depth + rng.choice([0, 1, 1]) * rng.uniform(0, 5), rng.choice([0, 1]) * rng.uniform(0.4, 2.5)
        tab, hangs, most = rng.uniform(0.8, 3), rng.random() < 0.75, rng.choice([0, 1, 1, 3, -1])
        self.skip(skip + rng.uniform(0, 1))
        for number in range(rng.randint(1, 7)):
            own = label.format(n=number + 1, a="abcdefg"[number])
            text = self.words.paragraph(most) if most > 0 else self.words.sentence("", 6) if most == 0 else "x + y = 2"
            self.set(
                "item", f"{own} {text}", look, first=indent, rest=hangs * (indent + len(own) * self._set + tab), tab=tab
            )
            if most < 0:
                self.slugs[-1] = self.slugs[-1]._replace(line=self.slugs[-1].line._replace(math=0.8))
            if depth < 2 and rng.random() < 0.08:
                self.items(depth + 1, look)
            self.skip(skip)

    def entries(self) -> None:
        """References, or a dictionary's entries."""
        rng = self.rng
        label, look = rng.choice(["", "", "", "[{n}]", "{n}.", "{n}"]), Look(rng.choice([1, 1, 0.85]))
        hang, skip, cited = (
            rng.choice([0, 1, 1, 1]) * rng.uniform(2, 6),
            rng.choice([0, 1]) * rng.uniform(0.4, 2.8),
            rng.random() < 0.7,
        )
        for number in range(rng.randint(3, 25)):
            own = label.format(n=number + 5)
            text = self.words.reference() if cited else f"{self.words.title(1).upper()}. {self.words.paragraph(2)}"
            self.skip(skip or (0 if hang or own else 1))
            tab = max(0.8, hang - len(own) * self._set) if own else 0
            self.set("item" if own[-1:] in ("]", ".") else "paragraph", f"{own} {text}", look, rest=hang, tab=tab)

    def short_lines(self) -> None:
        """An address, an index, verse."""
        rng = self.rng
        look, indent = Look(rng.choice([1, 1, 0.85]), centred=rng.random() < 0.25), rng.choice([0, 0, 5])
        self.skip(rng.uniform(0, 3))
        for _ in range(rng.randint(1, 9)):
            text = rng.choice(
                [self.words.sentence(rng.choice(["", ",", "."]), 6), self.words.filled("{w} {w}, {N}, {N}")]
            )
            self.set("paragraph", text, look, first=indent, rest=indent + 3)
        self.skip(rng.uniform(0, 3))

    def scattered(self) -> None:
        """A cover, a form or a notice."""
        for _ in range(self.rng.randint(2, 8)):
            self.skip(self.rng.uniform(3, 20))
            self.rng.choice([self.short_lines, self.short_lines, self.heading])()

    def quotation(self) -> None:
        rng, indent = self.rng, self.rng.uniform(3, 8)
        self.skip(gap := rng.uniform(0.5, 3))
        self.set(
            "paragraph",
            self.words.paragraph(3),
            Look(rng.choice([1, 0.88]), 0, rng.random() < 0.2),
            first=indent,
            rest=indent,
        )
        self.skip(gap)

    def display(self) -> None:
        rng = self.rng
        width, height = rng.uniform(0.12, 0.9) * self.width, rng.choice([2, 2.5, 5, 6])
        text = rng.choice(["x = y + 1", "f(x) ≤ 2,", "a + b = c.", "2x − 3y", "A → B", "12 + 7 = 19", "ab"])
        left, numbered = (self.width - width) / 2, rng.random() < 0.3
        right, self._displays = self.width if numbered else left + width, self._displays + 1
        line = Measured(
            *(left, -0.65 * height, right, 0.35 * height, 0, rng.choice([1, 1, 0.75]), text + " (3)" * numbered),
            *(left + 1, left + 2, right - left - width + 1),
            math=rng.uniform(0.7, 1),
            italic=rng.choice([0, 0.7]),
            marked=rng.random() < 0.6,
            display=self._displays,
        )
        gap = rng.uniform(0.8, 4)
        self.slugs.append(Slug(line, "formula", True, gap + 0.65 * height + 0.5))
        self._pending = 0.35 * height + gap - 1

    def task(self, stop: str = "") -> None:
        """A short sentence after a bold label, set off as a heading would be. Its stop may be lost to a formula."""
        rng, label = self.rng, self.words.label()
        self.skip(self._skip + rng.uniform(0, 5))
        start, text = len(self.slugs), f"{label} {self.words.sentence(stop, rng.choice([4, 8, 12]))}"
        self.set("paragraph", text, first=rng.choice([0, 0, self.indent]), lead=True)
        line = self.slugs[start].line
        bold, math = min(0.6, len(label) / len(line.text)), rng.choice([0, 0, 0.1, 0.25])
        self.slugs[start] = self.slugs[start]._replace(line=line._replace(bold=bold, math=math))

    def passage(self) -> None:
        rng = self.rng
        stop = rng.choice(["", "", ":", ","])
        if rng.random() < 0.3:
            self.task(stop)
        else:
            self.skip(self._skip)
            self.set("paragraph", self.words.sentence(stop, rng.choice([2, 25])), first=self.indent)
        for _ in range(rng.choice([1, 1, 2, 3])):
            self.display()
            if rng.random() < 0.6:
                self.set("paragraph", self.words.sentence(rng.choice([".", ""]), rng.choice([1, 5, 25])).lower())

    def theorem(self) -> None:
        rng, gap = self.rng, self.rng.uniform(0, 2.5)
        indent = rng.choice([0, self.indent])
        self.skip(gap)
        look = Look(italic=rng.random() < 0.6)
        self.set(
            "theorem",
            f"{self.words.statement()} {self.words.paragraph(2)}",
            look,
            first=indent,
            lead=rng.random() < 0.85,
        )
        self.skip(gap)
        if rng.random() < 0.6:
            start = rng.choice(["Proof.", "Proof.", "PROOF.", "Proof:", "Proof of Theorem 2."])
            self.set(
                "proof",
                f"{start} {self.words.paragraph(3)}" + " □" * (rng.random() < 0.4),
                first=indent,
                lead=rng.random() < 0.85,
            )
            self.skip(gap)

    def code(self) -> None:
        rng = self.rng
        self.skip(3)
        self.set("caption", self.words.filled("Algorithm {n}" + rng.choice(["", ":"]) + " {T}"), lead=True)
        for number in range(1, rng.randint(4, 12)):
            text = f"{number}: {self.words.sentence('', 5).lower()}"
            self.set("code", text, Look(bold=rng.choice([0, 0.5, 1])), tab=1 + 3 * rng.randrange(3))
        self.skip(3)

    def figure(self) -> None:
        rng, over = self.rng, self.rng.random() < 0.35
        label = rng.choice(["Table {n}", "TABLE II"] if over else ["Figure {n}", "Fig. {n}", "FIG. {n}.{n}"])
        text = (
            self.words.filled(label + rng.choice([".", ":", ".", ""]))
            + " "
            + rng.choice([self.words.title(), self.words.paragraph(3)])
        )
        look = Look(
            rng.choice([1, 0.9, 0.8]),
            rng.random() < 0.1,
            rng.random() < 0.12,
            centred=len(text) < 60 and rng.random() < 0.7,
        )
        self.skip(rng.uniform(2, 6))
        for is_caption in (over, not over):
            if is_caption and rng.random() < 0.9:
                self.set("caption", text, look, lead=rng.random() < 0.6)
            elif not is_caption:
                height, side = rng.uniform(12, 45), rng.uniform(0, 0.25) * self.width
                room = Measured(side, -height, self.width - side, 0, 0, 0, "", 0, 0, 0)
                # Not every figure is found.
                if rng.random() < 0.85:
                    self.slugs.append(Slug(room, FLOAT, True, height + self._pending + 1.5))
                self._pending = rng.uniform(0.5, 3) + height * (not self.slugs or self.slugs[-1].line is not room)
        self.skip(rng.uniform(2, 6))

    def footnotes(self) -> None:
        rng = self.rng
        look, mark, indent = (
            Look(rng.uniform(0.72, 0.92)),
            rng.choice(["{n}", "{n}", "{N}", "{N}.", "*", "†", "({n})"]),
            rng.choice([0, 2.5]),
        )
        raised = mark in ("{n}", "{N}") and rng.random() < 0.7
        for _ in range(rng.choice([1, 1, 2, 3, 5])):
            text = rng.choice([self.words.paragraph(2), self.words.reference(), self.words.sentence(".", 5)])
            self.set(
                "footnote",
                self.words.filled(mark) + rng.choice(["", " "] if raised else [" "]) + text,
                look,
                first=indent,
                raised=raised,
            )

    def fill(self, length: float) -> None:
        rng = self.rng
        parts: list[Callable[[], None]] = [self.paragraph, self.heading, self.items, self.entries, self.short_lines]
        parts += [self.quotation, self.passage, self.theorem, self.code, self.figure, self.task]
        weights = [
            5,
            rng.choice([0.3, 1.5, 4]),
            rng.choice([0.2, 2]),
            rng.choice([0.02, 0.02, 2]),
            rng.choice([0.05, 1]),
        ]
        weights += [0.2, 40 * self._math, 14 * self._math, 0.08, rng.choice([0.1, 0.9]), rng.choice([0, 0, 0.7])]
        while sum(slug.step for slug in self.slugs) < length:
            rng.choices(parts, weights)[0]()
