"""The cascade's verdicts as one record a glyph."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from inftysvm.classify.verdicts import Verdicts
from inftysvm.decide.decision import Evidence
from inftysvm.decide.styles.code import steps_of, suspect_lines
from inftysvm.decide.styles.typed import with_code
from inftysvm.decide.styles.weight import judge_strokes, strokes_of
from inftysvm.document import Box, Script
from inftysvm.document.tuples import many
from inftysvm.drafts import Draft, Place
from inftysvm.fusion.evidence import engine_readings
from inftysvm.imaging.prepare import Prepared
from inftysvm.rows.levels import best_levels
from inftysvm.segment.shapes import Shapes


def drafts_of(
    evidence: Evidence, verdicts: Verdicts, prepared: Prepared, shapes: Shapes, has_engine: bool, stated: int
) -> list[Draft]:
    """A PDF states the styles of the first `stated` glyphs."""
    glyphs, layout, winners = evidence.glyphs, evidence.layout, verdicts.winners
    symbols, levels, fits = best_levels(layout, winners, shapes)
    # Strokes and dots are often scraps of something else, which says nothing against those that boxing has kept.
    junk = np.where(shapes.simple[winners], glyphs.junk**8, glyphs.junk)
    # A symbol that is never printed in this size and place is probably the nearest thing to one that we lack.
    misplaced = np.clip((-fits - 7) / 6, 0, 0.5) * ~(shapes.simple | shapes.stretchy)[winners]
    confidences, junks = (verdicts.confidence * (1 - junk) ** 0.6 * (1 - misplaced)).tolist(), junk.tolist()
    own = (shapes.symbols[index].text for index in glyphs.classes.tolist())
    bases = engine_readings(evidence.links, len(glyphs)) if has_engine else own
    links, hosts = evidence.heard.links, layout.hosts.tolist()
    boxes = prepared.ink_to_input(glyphs.blobs, glyphs.ink)
    places = _places(evidence, levels, prepared.slope)
    alternatives, duels, spaced = verdicts.alternatives(), verdicts.duels(), evidence.spaced.tolist()
    strokes = strokes_of(glyphs, winners, layout, evidence.spaced, shapes, stated)
    bold, finishes, sans = judge_strokes(strokes, len(glyphs))
    upright = (shapes.latin & ~shapes.italic)[winners].tolist()
    columns: dict[str, Iterable[Any]] = {
        "glyph": range(len(glyphs)),
        "box": many(Box, *boxes.T.tolist()),
        "place": places,
        "symbol": symbols,
        "confidence": confidences,
        "junk": junks,
        "base": bases,
        "alternatives": alternatives,
        "duels": duels,
        "spaced": spaced,
        "link": [links[row if host < 0 else host] for row, host in enumerate(hosts)],
        "boldness": bold,
        "finish": [finish if is_upright else "" for finish, is_upright in zip(finishes, upright, strict=True)],
        "math": [None] * len(glyphs),
        "sansness": sans,
    }
    drafts = list(map(Draft, *(columns[name] for name in Draft.__struct_fields__)))
    lines = suspect_lines(glyphs, shapes.latin[winners], layout, stated)
    return with_code(drafts, steps_of(glyphs, winners, layout, shapes, lines)) if lines else drafts


def _places(evidence: Evidence, levels: list[Script], slope: float) -> list[Place]:
    layout, boxes = evidence.layout, evidence.glyphs.boxes
    sizes, middles = boxes[:, 2:] - boxes[:, :2], (boxes[:, 2:] + boxes[:, :2]) / 2
    middles += slope * middles[:, ::-1] * [1, -1]
    baselines = middles[:, 1] + sizes[:, 1] / 2 + layout.bottoms * layout.sizes
    # Skew makes a long bar's box taller, and a tall bracket's wider. Round letters hardly change.
    sizes = np.maximum(sizes - np.rint(abs(slope) * sizes[:, ::-1]) * (sizes[:, ::-1] > 3 * sizes), 1)
    corners = np.rint(middles - sizes / 2)
    level_boxes = many(Box, *np.hstack([corners, corners + sizes]).astype(int).T.tolist())
    stacked, floating = (layout.owners >= 0).tolist(), (layout.hosts >= 0).tolist()
    return list(map(Place, level_boxes, baselines.tolist(), layout.sizes.tolist(), levels, stacked, floating))
