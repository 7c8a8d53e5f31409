"""What the judge `block-starts` is told of a line, to say whether it starts a block."""

from itertools import pairwise
from math import log, tanh

import numpy as np

from inftysvm.flow import cues
from inftysvm.flow.lines import Measured, Stretch
from inftysvm.flow.norms import Norms, capitals, opening, scaled


def start_features(norms: Norms, stretch: Stretch) -> np.ndarray:
    """For each line but the first."""
    lines, (left, right) = stretch.lines, norms.margins[stretch.column]
    sizes = [norms.size_of(line) for line in lines]
    steps = [(b.baseline - a.baseline) / min(s, t) for (a, s), (b, t) in pairwise(zip(lines, sizes, strict=True))]
    steps = [log(max(step, 1) / norms.pitch) for step in steps]
    looks = [
        (line.bold, line.italic, capitals(line.text), log(size / norms.size))
        for line, size in zip(lines, sizes, strict=True)
    ]
    openings, rows = [opening(line) for line in lines], []
    for at, (before, line) in enumerate(pairwise(lines), 1):
        size, step = sizes[at], steps[at - 1]
        earlier, later = lines[max(at - 2, 0)], lines[min(at + 1, len(lines) - 1)]
        near = lines[max(at - 4, 0) : at + 3]
        margin = max(other.right for other in near if abs(other.left - before.left) < 8 * size or other is line)
        room, word = (margin - before.right) / size, (line.first_right - line.left) / size
        lengths = [
            *(line.left - left, before.left - left, line.left - before.left, later.left - line.left),
            *(before.left - earlier.left, right - before.right, right - line.right),
            *(abs(line.left - before.second_left), abs(later.left - line.second_left)),
            *(abs(line.left + line.right - before.left - before.right), line.second_left - line.first_right),
        ]
        known = min(line.paragraph, before.paragraph) >= 0
        rows.append(
            [
                *(tanh(5 * step), tanh(step), tanh((line.top - before.bottom) / size / 4)),
                *(tanh(5 * (step - steps[other])) for other in (max(at - 2, 0), min(at, len(steps) - 1))),
                *(value for length in lengths for value in scaled(length / size)),
                *scaled(room),
                *scaled(room - word - 1),
                *looks[at],
                *looks[at - 1],
                *(abs(own - other) for own, other in zip(looks[at], looks[at - 1], strict=True)),
                *openings[at],
                *openings[at - 1][:9],
                *_closing(before),
                *(line.math, before.math, tanh(len(line.text) / 20), tanh(len(before.text) / 20)),
                *(norms.justified, norms.indents, at == 1, at == len(lines) - 1, tanh(len(norms.lines) / 20)),
                norms.has_rule(before.bottom, line.top, line),
                known * (1 if line.paragraph != before.paragraph else -1),
            ]
        )
    return np.array(rows, np.float32)


def _closing(line: Measured) -> list[float]:
    last = line.text[-1]
    return [cues.ends_sentence(line.text), last == ":", last in ",;", last == "-", last.isalpha()]
