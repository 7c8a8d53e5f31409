"""The sieves spare the network most joins and cuts, and keep those that boxing would choose."""

import numpy as np
import pytest

from inftysvm.segment.boxing.sieves import shipped_sieve
from training.fit.sieves import lessons_in
from training.random_text import Author


@pytest.mark.parametrize(("name", "ink", "tracking"), [("joins", 0.72, 0), ("slices", 0.2, -0.04)])
def test_a_sieve_keeps_what_is_chosen_and_little_else(typeset, name, ink, tracking):
    features, chosen = lessons_in(typeset(" ".join(Author(1).prose(90)), ink=ink, tracking=tracking).gray)[name]
    kept = np.isin(np.arange(len(chosen)), shipped_sieve(name, 10_000)(features))
    assert chosen.sum() > 50
    assert kept[chosen].mean() > 0.97
    assert kept[~chosen].mean() < 0.5
