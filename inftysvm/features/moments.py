"""The geometric moments of Shamsuddin, Sulaiman and Darus."""

from collections.abc import Sequence

import numpy as np

_HIGHEST = 4
_P, _Q = np.array([(order - q, q) for order in range(2, _HIGHEST + 1) for q in range(order + 1)]).T


def moment_features(bitmaps: Sequence[np.ndarray]) -> np.ndarray:
    """The 12 scale-free central moments η20, η11, η02, η30 … η04; the first index is x's power, and y runs down.

    Each goes through asinh, which leaves those of letters almost as they are and tames those of long bars.
    """
    features = np.empty((len(bitmaps), len(_P)), np.float32)
    for row, bitmap in zip(features, bitmaps, strict=True):
        ink = bitmap.astype(float)
        central = _powers(ink.sum(axis=0)).T @ ink.T @ _powers(ink.sum(axis=1))
        row[:] = np.arcsinh(central[_P, _Q] / central[0, 0] ** (1 + (_P + _Q) / 2))
    return features


def _powers(profile: np.ndarray) -> np.ndarray:
    """Each position's distance from the centre of mass, to the powers 0 to 4."""
    positions = np.arange(len(profile))
    return np.vander(positions - positions @ profile / profile.sum(), _HIGHEST + 1, increasing=True)
