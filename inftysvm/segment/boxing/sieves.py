"""Most joins and cuts that the rules propose are hopeless at a glance, and need not be shown to the network."""

from collections.abc import Callable

import numpy as np

from inftysvm.judges import judge

Sieve = Callable[[np.ndarray], np.ndarray]
"""From the features of some proposals to the rows that are worth a look, in order."""

_HOPELESS = {"joins": -6.0, "slices": -7.0}
"""In log-odds of being chosen."""
_FEW_PIECES = 150
_SPARE, _FOR_A_PIECE = 500, 0.5
"""How many pass at the most. This bounds the time on noise, and on a script that we can't read."""


def shipped_sieve(name: str, pieces: int) -> Sieve | None:
    """A lone formula is read quickly in any case, so there all is tried."""

    def sieve(features: np.ndarray) -> np.ndarray:
        odds = judge(f"{name}-sieve")(features)
        best = np.argsort(-odds, kind="stable")[: _SPARE + int(_FOR_A_PIECE * pieces)]
        return np.sort(best[odds[best] > _HOPELESS[name]])

    return sieve if pieces > _FEW_PIECES else None
