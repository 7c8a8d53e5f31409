"""Small fitted models for the choices that are not between two symbols: join or cut, bold, space, link.

They ship apart from the glyph model, so they serve users' own models too. `training/fit` has the recipe of each.
"""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import cv2
import numpy as np

FOLDER = Path(__file__).parent


def rectified(values: np.ndarray) -> np.ndarray:
    """With zeros for what is negative; in place, if it is contiguous. numpy's maximum is several times slower."""
    if not values.size:
        return values
    rows = np.ascontiguousarray(values).reshape(-1, values.shape[-1])
    return cv2.threshold(rows, 0, 0, cv2.THRESH_TOZERO, dst=rows)[1].reshape(values.shape)


@dataclass(frozen=True)
class Judge:
    """Rectified layers; with a single layer, a linear SVM."""

    weights: tuple[np.ndarray, ...]
    biases: tuple[np.ndarray, ...]

    def __call__(self, features: np.ndarray) -> np.ndarray:
        """For (..., features): the log-odds of yes, or with more than two answers a last axis of their scores."""
        values = np.asarray(features, np.float32)
        for weight, bias in zip(self.weights[:-1], self.biases[:-1], strict=True):
            values = values @ weight
            values += bias
            values = rectified(values)
        values = values @ self.weights[-1] + self.biases[-1]
        return values[..., 0] if values.shape[-1] == 1 else values

    def save(self, name: str) -> None:
        layers = {"weights": self.weights, "biases": self.biases}
        save_table(name, **{f"{kind}_{depth}": a for kind, own in layers.items() for depth, a in enumerate(own)})


def likeliest_path(scores: np.ndarray) -> list[bool]:
    """Which of a sequence are in stretches. Each has four scores: none goes on, one starts, has ended, or goes on."""
    outside, inside, choices = 0.0, 0.0, []
    for stays, starts, ends, goes_on in scores.tolist():
        choices.append((inside + ends > outside + stays, inside + goes_on > outside + starts))
        outside, inside = max(outside + stays, inside + ends), max(outside + starts, inside + goes_on)
    path = [inside > outside]
    for choice in reversed(choices[1:]):
        path.append(choice[path[-1]])
    return path[::-1]


def _path(name: str) -> Path:
    """The files lie in a folder for each subject. A new one is saved beside those folders, to be moved into its own."""
    return next(FOLDER.glob(f"*/{name}.npz"), FOLDER / f"{name}.npz")


@cache
def table(name: str) -> dict[str, np.ndarray]:
    """The arrays of a shipped file."""
    with np.load(_path(name), allow_pickle=False) as arrays:
        return dict(arrays)


@cache
def judge(name: str) -> Judge:
    arrays = table(name)
    return Judge(*(tuple(arrays[f"{kind}_{n}"] for n in range(len(arrays) // 2)) for kind in ("weights", "biases")))


def save_table(name: str, **arrays: np.ndarray) -> None:
    np.savez_compressed(_path(name), allow_pickle=False, **arrays)
    table.cache_clear()
    judge.cache_clear()
