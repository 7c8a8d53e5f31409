"""What a bar holds, by boxes alone."""

import numpy as np
import pytest

from inftysvm.bars.roles import find_stacks
from inftysvm.bars.scene import Scene, kinds_of
from inftysvm.formula.parse.candidates import symbol_of


@pytest.mark.parametrize("overlap", [0.03, 0.08])
def test_a_numerator_keeps_an_exponent_that_a_deep_subscript_has_pushed_up(overlap):
    bar, base, subscript = [0, 0, 1.6, 0.1], [0.1, -1.82, 0.75, -1.1], [0.85, -1.25, 1.5, -0.15]
    exponent, denominator = [0.85, overlap - 2.77, 1.45, overlap - 1.82], [0.4, 0.5, 1.2, 1.5]
    scene = Scene(np.array([bar, base, subscript, exponent, denominator]), kinds_of(map(symbol_of, "−aβ2n")))
    assert sorted(find_stacks(scene)[0].above) == [1, 2, 3]
