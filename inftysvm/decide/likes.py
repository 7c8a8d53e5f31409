"""A page teaches itself its typeface: each class is tried against the glyphs that the page has of it elsewhere."""

import numpy as np

from inftysvm.classify.bases import in_chunks
from inftysvm.decide.shortlist import Shortlist
from inftysvm.ranks import median_of
from inftysvm.segment.candidates import Candidates
from inftysvm.segment.shapes import Shapes

_UNITS = 160
"""Of the network's embedding. More would only take longer."""
_USUAL_DISTANCE = -3.0


def of_the_likes(glyphs: Candidates, shortlist: Shortlist, chances: np.ndarray, shapes: Shapes) -> np.ndarray:
    """For each entry, how far its glyph is in shape and size from the other glyphs that are read as its class so far.

    A glyph that passes for a p on its own is less likely to be one if the page's other p's look different.
    """
    rows, classes, best = shortlist.glyphs, shortlist.classes, shortlist.best(chances)
    votes = np.zeros(len(rows), np.float32)
    votes[best] = np.exp(3 * chances[best])
    others = (np.bincount(classes, votes)[classes] - votes).clip(0)
    opinion, own = glyphs.shared
    likeness, known = _likeness(opinion.embedding[own, :_UNITS], shortlist, best, votes), others.clip(max=1)
    distances, settled = np.log(1.003 - likeness.clip(max=1)), (votes > 0.7) & (others > 1)
    usual = median_of(distances[settled]) if settled.sum() > 3 else _USUAL_DISTANCE
    excess = (distances - usual).clip(-2, 4)
    shape = [excess, excess.clip(0), excess.clip(1.5), np.full(len(rows), usual), 5 * (likeness - 0.85)]
    sizes = _odd_sizes(glyphs, shortlist, votes) * shapes.anchor[classes, None]
    return np.column_stack([known[:, None] * np.column_stack(shape), known, others.clip(max=4) / 4 * shape[1], sizes])


def _likeness(embedding: np.ndarray, shortlist: Shortlist, best: np.ndarray, votes: np.ndarray) -> np.ndarray:
    """The cosine between each entry's glyph and the weighted sum of the others of its class."""
    rows, classes = shortlist.glyphs, shortlist.classes
    lengths = np.sqrt(np.einsum("ij,ij->i", embedding, embedding)) + np.float32(1e-6)
    order = np.argsort(classes[best], kind="stable")
    present, starts = np.unique(classes[best][order], return_index=True)
    sums, weights = np.zeros((classes.max() + 1, embedding.shape[1]), np.float32), votes[best] / lengths
    for index, members in zip(present.tolist(), np.split(order, starts[1:]), strict=True):
        sums[index] = weights[members] @ embedding[members]
    products = np.empty(len(rows))
    for some in in_chunks(len(rows), 512):
        products[some] = np.einsum("ij,ij->i", sums[classes[some]], embedding[rows[some]]) / lengths[rows[some]]
    squares = np.einsum("ij,ij->i", sums, sums)[classes] - 2 * votes * products + votes**2
    return (products - votes) / np.sqrt(squares.clip(1e-4))


def _odd_sizes(glyphs: Candidates, shortlist: Shortlist, votes: np.ndarray) -> np.ndarray:
    """How far its width and height are from those of the others of its class, on the line or in scripts as it is."""
    kinds = 2 * shortlist.classes + (shortlist.levels > 0)
    others = (np.bincount(kinds, votes)[kinds] - votes).clip(1e-6)
    sides = np.log(glyphs.boxes[:, 2:] - glyphs.boxes[:, :2])[shortlist.glyphs].T
    misses = [np.abs(side - (np.bincount(kinds, votes * side)[kinds] - votes * side) / others) for side in sides]
    return 3 * np.column_stack(misses).clip(max=0.4) * others.clip(max=1)[:, None]
