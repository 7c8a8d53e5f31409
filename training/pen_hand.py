"""A generated hand, for tests. `python -m training.pen_hand` rewrites `fixtures/formula.inkml`."""

from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import NamedTuple
from xml.sax.saxutils import escape

import numpy as np
from scipy.interpolate import CubicSpline

FIXTURE = ["x", ("sup", "2"), "+", ("frac", ["1"], ["y"]), "=", ("sqrt", ["a", ("sub", "i")])]

# Points that each stroke passes through, in tenths of an x-height up from the baseline. A slash marks a corner.
_STROKES = {
    "1": ["0,12 4,17 / 4,17 4,0"],
    "2": ["0,13 4,17 8,13 5,6 0,0 / 0,0 10,0"],
    "3": ["0,15 4,17 8,13 3,9 / 3,9 9,5 5,0 0,2"],
    "a": ["8,9 4,10 0,4 3,0 8,9 / 8,9 8,3 11,0"],
    "i": ["1,10 1,2 2,0 4,1", "1,15 1.3,15.3"],
    "x": ["0,10 4,9 5,5 3,1 0,0", "11,10 7,9 5,5 7,1 11,0"],
    "y": ["0,10 1,2 4,1 8,10 / 8,10 7,-5 3,-9 1,-6 10,1"],
    "+": ["0,6 10,6", "5,11 5,1"],
    "-": ["0,6 10,6"],
    "=": ["0,8 10,8", "0,3 10,3"],
    "(": ["4,19 0,7 4,-4"],
    ")": ["0,19 4,7 0,-4"],
    "♡": ["7,0 0,11 3,15 7,11 / 7,11 11,15 14,11 7,0"],
}


class Written(NamedTuple):
    symbols: list[tuple[str, list[np.ndarray]]]
    """Each one's label and strokes, with y running down."""
    mathml: str

    @property
    def strokes(self) -> list[np.ndarray]:
        return [stroke for _, strokes in self.symbols for stroke in strokes]

    def inkml(self) -> str:
        """Labelled as CROHME's files are."""
        lines = ['<ink xmlns="http://www.w3.org/2003/InkML">']
        lines += [f'<annotationXML type="truth"><math>{self.mathml}</math></annotationXML>']
        for number, stroke in enumerate(self.strokes):
            lines.append(f'<trace id="{number}">{", ".join(f"{x:.0f} {y:.0f}" for x, y in stroke)}</trace>')
        numbers = count()
        for place, (label, strokes) in enumerate(self.symbols):
            views = "".join(f'<traceView traceDataRef="{next(numbers)}"/>' for _ in strokes)
            truth = f'<annotation type="truth">{escape(label)}</annotation>'
            lines.append(f'<traceGroup>{truth}{views}<annotationXML href="{place}_1"/></traceGroup>')
        return "\n".join([*lines, "</ink>\n"])


def write(row: list, seed: int = 0) -> Written:
    """`row` has characters, ("frac", row, row), ("sqrt", row), and ("sup", row) or ("sub", row) after their base."""
    rng, symbols = np.random.default_rng(seed), list[tuple[str, list[np.ndarray]]]()

    def put(label: str, strokes: list[str], x: float, y: float, size: float) -> str:
        drawn = [np.vstack(list(_curves(stroke))) * size + rng.normal(0, 0.15, 2) + (x, y) for stroke in strokes]
        symbols.append((label, [np.rint(stroke * (8, -8) + 400) for stroke in drawn]))
        return f'xml:id="{len(symbols) - 1}_1"'

    def lay(row: list, x: float, y: float, size: float) -> str:
        parts: list[str] = []
        for item in row:
            first = len(symbols)
            match item:
                case ("sup" | "sub" as link, script):
                    own = lay(script, x - 3 * size, y + (13 if link == "sup" else -7) * size, 0.55 * size)
                    parts[-1] = f"<m{link}>{parts[-1]}{own}</m{link}>"
                case ("frac", above, below):
                    upper = lay(above, x + 4, y + 11 * size, size)
                    name = put("-", [f"0,6 {15 * max(len(above), len(below)) + 4},6"], x, y, size)
                    parts.append(f"<mfrac {name}>{upper}{lay(below, x + 4, y - 13 * size, size)}</mfrac>")
                case ("sqrt", body):
                    name = put(r"\sqrt", [f"0,8 4,-6 / 4,-6 8,22 / 8,22 {12 + 14 * len(body)},22"], x, y, size)
                    parts.append(f"<msqrt {name}>{lay(body, x + 12 * size, y, size)}</msqrt>")
                case _:
                    parts.append(f"<mi {put(item, _STROKES[item], x, y, size)}>{item}</mi>")
            x = (max(stroke[:, 0].max() for _, own in symbols[first:] for stroke in own) - 400) / 8 + 5 * size
        return f"<mrow>{''.join(parts)}</mrow>"

    return Written(symbols, lay(row, 0, 0, 1))


def _curves(stroke: str) -> Iterator[np.ndarray]:
    for piece in stroke.split("/"):
        points = np.array([point.split(",") for point in piece.split()], float)
        along = np.append(0, np.hypot(*np.diff(points, axis=0).T).cumsum())
        yield CubicSpline(along, points)(np.linspace(0, along[-1], 3 * len(points)))


if __name__ == "__main__":
    (Path(__file__).parent.parent / "fixtures" / "formula.inkml").write_text(write(FIXTURE).inkml(), "utf-8")
