"""Where no formula can start or end, because what stands on the two sides belongs together."""

import numpy as np

from inftysvm.formula.locate.runs import LETTERS, Runs, shifted
from inftysvm.symbols.groups import in_groups

_THIN_SPACE = 0.55  # In x-heights, from ink to ink.


def bonds(runs: Runs) -> np.ndarray:
    """For each run, how firmly it is bound to the one before it: from 0 to 3."""
    glued = runs.words == shifted(runs.words, -1)
    scripts = runs.scripted & glued & ~in_groups(runs.groups, ".", ",", ";")
    factors = _are_variables(runs) & shifted(_are_variables(runs), -1) & (runs.gaps < _THIN_SPACE)
    digits, greek = in_groups(runs.groups, "digit"), in_groups(runs.groups, "greek")
    factors |= glued & ((greek & shifted(digits, -1)) | (digits & shifted(greek, -1)))
    named = runs.italic | in_groups(runs.groups, ")") | (in_groups(runs.groups, "capital") & (runs.lengths == 1))
    applied = in_groups(runs.groups, "(") & glued & shifted(named, -1)
    fences = in_groups(runs.groups, "|") & glued & shifted(in_groups(runs.groups, *")]}|"), -1)
    # An exclamation would end its sentence.
    factorials = in_groups(runs.groups, "!?") & glued & ~shifted(in_groups(runs.groups, "capital", '‘“”„"'), 1)
    factorials[factorials] = [runs.texts[at] == "!" for at in np.flatnonzero(factorials).tolist()]
    bound = scripts | factors | fences | factorials | _ellipses(runs, glued) | _operands(runs, glued)
    is_firm = applied | _names(runs, glued) | _thousands(runs, glued)
    # A line may end on an operator or a relation, and the next one then begins with its operand.
    is_open = shifted(in_groups(runs.groups, "+", "=", "binary", "relation") & ~runs.scripted & ~glued, -1)
    goes_on = is_open & (in_groups(runs.groups, "digit") | _are_variables(runs))
    return np.where(runs.lines == shifted(runs.lines, -1), bound + 2 * is_firm, 2 * goes_on)


def _ellipses(runs: Runs, glued: np.ndarray) -> np.ndarray:
    """The dots of one, and in a list the bracket that closes after them. A comma and a dot may be read as one „."""
    dots = in_groups(runs.groups, ".", "⋅")
    later = dots & shifted(dots | [text == "„" for text in runs.texts], -1)
    return later | (in_groups(runs.groups, *")]}") & glued & shifted(later, -1))


def _thousands(runs: Runs, glued: np.ndarray) -> np.ndarray:
    """The comma within a number, the three digits after it, and a sign after those. The judges see a list."""
    digits = in_groups(runs.groups, "digit") & ~runs.scripted
    groups = digits & glued & (runs.lengths == 3) & shifted(in_groups(runs.groups, ",") & glued, -1)
    groups &= shifted(digits, -2)
    return groups | shifted(groups, 1) | (shifted(groups, -1) & in_groups(runs.groups, "+", "=", "relation"))


def _are_variables(runs: Runs) -> np.ndarray:
    short = in_groups(runs.groups, *LETTERS) & (runs.lengths < 3)
    return in_groups(runs.groups, "greek", "styled") | (short & (runs.italic | runs.bold))


def _operands(runs: Runs, glued: np.ndarray) -> np.ndarray:
    """A sign needs its operands. A dash or a slash is one only between two."""
    plain = in_groups(runs.groups, "digit") | _are_variables(runs)
    left = shifted(plain | runs.scripted | in_groups(runs.groups, *")]}"), -1)
    right = shifted(plain | runs.stacked | in_groups(runs.groups, *"([{"), 1)
    signs = in_groups(runs.groups, "+", "=", "binary", "⋅") | (in_groups(runs.groups, "/", "−-–—") & left & right)
    # The label or script of a relation comes between it and its operand.
    raised = runs.stacked | runs.scripted
    labels = raised & in_groups(runs.groups[np.maximum.accumulate(np.arange(len(plain)) * ~raised)], "relation", "=")
    return (signs & left) | shifted((signs | labels) & right, -1)


def _names(runs: Runs, glued: np.ndarray) -> np.ndarray:
    """A formula doesn't end on a spaced plus, so the word after that is a name, however much it looks like prose."""
    return shifted(in_groups(runs.groups, "+", "−-–—") & ~glued, -1) & ~glued & (runs.lengths > 4)
