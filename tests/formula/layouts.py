"""A tiny typesetter, so that the parser can be tested on known glyphs without a model or TeX.

A piece is a function from (left, baseline, x-height) to its glyphs. Pieces follow each other; a string is its
characters. As on a refined page, italic letters are variables and ASCII letters are prose.
"""

from dataclasses import replace
from statistics import median

from inftysvm import load_model
from inftysvm.document import UNKNOWN, Box, Glyph, Line, Page, Word
from inftysvm.drafts import Draft, DraftRegion, Place
from inftysvm.formula import find
from inftysvm.symbols import find_symbol, new_symbol, unstyled

SIZE = 40
AXIS = 0.56
WIDTHS = {**dict.fromkeys("−=+→∈<>≤×∼", 1.5), **dict.fromkeys("()[]{}1iltf⟨⟩", 0.55), **dict.fromkeys(".,:;|′⋅", 0.26)}


def glyph(text, box, **fields):
    char, style, bold = unstyled(text)
    symbol = find_symbol(char, style)
    math = text != char or "α" <= char <= "ω"
    box = Box(*map(round, box))
    fields = {"style": symbol.style if symbol else style, "confidence": 0.99, "math": math, **fields}
    return Glyph(char=char, bold=bold, text=text, base=char, box=box, **fields)


def sign(text, **fields):
    def place(left, baseline, size):
        char, style, _ = unstyled(text)
        symbol = find_symbol(char, style) or find_symbol("x")
        top, bottom = {"′": (1.3, 0.1)}.get(char, (1.68, -0.56) if char in "()[]{}|⟨⟩" else (symbol.top, symbol.bottom))
        box = left, baseline - top * size, left + WIDTHS.get(char, 1.05) * size, baseline - bottom * size
        return [glyph(text, box, **fields)]

    return place


def extent(glyphs):
    return Box.around(g.box for g in glyphs)


def moved(glyphs, dx, dy=0):
    dx, dy = round(dx), round(dy)
    return [replace(g, box=Box(g.box.left + dx, g.box.top + dy, g.box.right + dx, g.box.bottom + dy)) for g in glyphs]


def row(*pieces):
    def place(left, baseline, size):
        glyphs, spaces = [], 0
        for piece in (item for own in pieces for item in (own if isinstance(own, str) else [own])):
            if piece == " ":
                spaces += 1
                continue
            start = (extent(glyphs).right + 0.12 * size if glyphs else left) + 0.6 * size * spaces
            glyphs, spaces = glyphs + (sign(piece) if isinstance(piece, str) else piece)(start, baseline, size), 0
        return glyphs

    return place


def scripts(base, sub="", sup=""):
    def place(left, baseline, size):
        glyphs = row(base)(left, baseline, size)
        box = extent(glyphs)
        tall = box.height > 2.4 * size
        low, high = (
            (box.bottom + 0.1 * size, box.top + 0.6 * size) if tall else (baseline + 0.5 * size, baseline - 0.9 * size)
        )
        return glyphs + row(sub)(box.right + 2, low, 0.7 * size) + row(sup)(box.right + 3, high, 0.7 * size)

    return place


def centred(piece, middle, size, *, top=None, bottom=None):
    glyphs = row(piece)(0, 0, size)
    box = extent(glyphs) if glyphs else Box(0, 0, 0, 0)
    return moved(glyphs, middle - box.width / 2, top - box.top if bottom is None else bottom - box.bottom)


def fraction(above, below, scale=1.0, line="−"):
    def place(left, baseline, size):
        width = max(extent(row(part)(0, 0, scale * size)).width for part in (above, below)) + 0.2 * size
        y, middle = baseline - AXIS * size, left + 0.2 * size + width / 2
        return [
            *centred(above, middle, scale * size, bottom=y - 0.95 * scale**2 * size),
            glyph(line, (middle - width / 2, y - 2, middle + width / 2, y + 2)),
            *centred(below, middle, scale * size, top=y + 0.6 * scale * size),
        ]

    return place


def radical(body, index=""):
    def place(left, baseline, size):
        inside = row(body)(left + 2 * size, baseline, size)
        box = extent(inside)
        top, bottom = box.top - 0.45 * size, box.bottom + 0.35 * size
        small = row(index)(left + 0.45 * size, top + 0.4 * (bottom - top), 0.5 * size)
        return [glyph("√", (left, top, box.right + 0.1 * size, bottom)), *small, *inside]

    return place


def accent(mark, body, wide=False):
    def place(left, baseline, size):
        inside = row(body)(left, baseline, size)
        box = extent(inside)
        width = box.width if wide else {".": 0.25}.get(mark, 0.7) * size
        height = {"−": 0.09, ".": 0.25}.get(mark, 0.3) * size
        x, bottom = (box.left + box.right - width) / 2, box.top - 0.25 * size
        return [glyph(mark, (x, bottom - height, x + width, bottom)), *inside]

    return place


def tall(char, height, width=0.8):
    def place(left, baseline, size):
        y = baseline - AXIS * size
        return [glyph(char, (left, y - height * size / 2, left + width * size, y + height * size / 2))]

    return place


def limits(operator, below="", above=""):
    def place(left, baseline, size):
        core = row(operator)(left, baseline, size)
        box = extent(core)
        middle = (box.left + box.right) / 2
        glyphs = core + centred(below, middle, 0.7 * size, top=box.bottom + 0.45 * size)
        glyphs += centred(above, middle, 0.7 * size, bottom=box.top - 0.45 * size)
        return moved(glyphs, left - extent(glyphs).left)

    return place


def table(*rows, pitch=2.7):
    """Cells flush left in columns of one width."""

    def place(left, baseline, size):
        step = max(extent(row(cell)(0, 0, size)).width for cells in rows for cell in cells) + 2.4 * size
        return [
            g
            for number, cells in enumerate(rows)
            for column, cell in enumerate(cells)
            for g in row(cell)(left + column * step, baseline + (number - (len(rows) - 1) / 2) * pitch * size, size)
        ]

    return place


SUM = tall("∑", 3.1, 3.0)


def line(*pieces, left=100, baseline=400, size=SIZE):
    words, right = [], None
    for g in sorted(row(*pieces)(left, baseline, size), key=lambda g: g.box.left):
        if right is None or g.box.left - right > 0.5 * size:
            words.append([])
        words[-1].append(g)
        right = max(right or 0, g.box.right)
    return Line(tuple(Word(tuple(word)) for word in words))


def page(*lines, **fields):
    return Page(width=4000, height=4000, lines=lines, **fields)


def find_formulas(unparsed, styled=True, size=SIZE):
    """The page with its formulas, from its glyphs as the stages before would hand them on."""
    region = DraftRegion([drafted(own, size) for own in unparsed.lines], size)
    found = find.find_formulas([region], load_model()._recognizer.trigrams, styled=styled)
    return replace(unparsed, lines=found.lines, formulas=found.formulas)


def with_area(box):
    return box._replace(right=max(box.right, box.left + 1), bottom=max(box.bottom, box.top + 1))


def drafted(own, size):
    all_math = all(g.math for g in own.glyphs)
    baseline = median(g.box.bottom for g in own.glyphs)
    return [
        Draft(
            glyph=0,
            box=g.box,
            place=Place(with_area(g.box), baseline, size, g.script, stacked=all_math),
            symbol=find_symbol(g.char, g.style) or new_symbol(g.char, g.style),
            confidence=0.001 if g.char == UNKNOWN else g.confidence,
            alternatives=g.alternatives,
            spaced=g is word.glyphs[0],
            boldness=5 if g.bold else -9,
        )
        for word in own.words
        for g in word.glyphs
    ]


def text(*lines):
    """A page with each of `lines` under the one before. A line is a piece or a tuple of them."""
    pieces = [own if isinstance(own, tuple) else (own,) for own in lines]
    return find_formulas(page(*(line(*own, baseline=400 + 110 * number) for number, own in enumerate(pieces))))


def crop(*pieces, size=SIZE):
    (formula,) = find_formulas(page(line(*pieces, size=size)), size=size).formulas
    return formula
