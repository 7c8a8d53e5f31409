"""Most joins and cuts that the rules propose are hopeless at a glance, and need not be shown to the network."""

from collections.abc import Callable

import numpy as np

from inftysvm.judges import judge

Sieve = Callable[[np.ndarray], np.ndarray]
"""From the features of some proposals to the rows that are worth a look, in order."""

_HOPELESS = {"joins": -8.0, "slices": -7.0}
"""In log-odds of being chosen."""
_FEW_PIECES = 150
_SPARE, _FOR_A_PIECE, _LIKELY = 1000, 0.5, -3.0
"""Beyond so many, only the likely ones pass. This bounds the time on noise, and on a script that we can't read."""


def shipped_sieve(name: str, pieces: int) -> Sieve | None:
    """A lone formula is read quickly in any case, so there all is tried."""

    def sieve(features: np.ndarray) -> np.ndarray:
        odds = judge(f"{name}-sieve")(features)
        passing = odds > _LIKELY
        passing[np.argsort(-odds, kind="stable")[: _SPARE + int(_FOR_A_PIECE * pieces)]] = True
        return np.flatnonzero(passing & (odds > _HOPELESS[name]))

    return sieve if pieces > _FEW_PIECES else None
