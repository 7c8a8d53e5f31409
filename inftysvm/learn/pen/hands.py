"""A formula as another hand might have written it."""

import numpy as np

from inftysvm.pen.ink import Ink
from inftysvm.pen.truth import Sample


def rewritten(sample: Sample, rng: np.random.Generator) -> Sample:
    """Each symbol is bent and moved, some are drawn in another order or direction, and the whole is slanted."""
    count, symbols = len(sample.ink), len(sample.groups)
    members, order = sample.ink.members(sample.groups), np.arange(count)
    boxes, owners = sample.ink.boxes_of(members)[:, None], members.argmax(axis=0)
    centres, extents = (boxes[..., :2] + boxes[..., 2:]) / 2, np.ptp(boxes.reshape(-1, 2, 2), axis=1).max(axis=1) + 1e-3
    sizes = np.minimum(extents, 1.5)[:, None, None]
    # A long bar or radical must stay with what it holds.
    bends = np.eye(2) + rng.normal(0, 0.08, (symbols, 2, 2)) * sizes / extents[:, None, None]
    waves, phases = rng.normal(0, 2.5, (symbols, 2, 2)) / sizes, rng.uniform(0, 7, (symbols, 1, 2))
    points = sample.ink.points - centres[owners] + rng.normal(0, 0.02, (count, 1, 2)) * sizes[owners]
    points += 0.04 * sizes[owners] * np.sin(points @ waves[owners] + phases[owners])
    points = points @ bends[owners] + (centres + rng.normal(0, (0.04, 0.05), (symbols, 1, 2)))[owners]
    for group in sample.groups:
        if len(group) > 1 and rng.random() < 0.1:
            order[list(group)] = rng.permutation(group)
    backwards = rng.random(count) < 0.03
    points[backwards] = points[backwards, ::-1]
    if rng.random() < 0.1:
        late = rng.choice(len(sample.groups))
        moved = np.isin(order, sample.groups[late][-1:] if rng.random() < 0.5 else sample.groups[late])
        order = order[np.argsort(np.where(moved, np.arange(count) + rng.integers(2, 12), np.arange(count)))]
    slant = [[np.exp(rng.normal(0, 0.12)), rng.normal(0, 0.025)], [rng.normal(0, 0.1), 1]]
    places = np.argsort(order).tolist()
    groups = [tuple(sorted(places[stroke] for stroke in group)) for group in sample.groups]
    return sample._replace(ink=Ink((points @ slant)[order], order.tolist()), groups=groups)
