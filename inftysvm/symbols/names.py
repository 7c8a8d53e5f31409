"""The names of functions and operators, the labels of a theorem's parts, and the marks that end a proof."""

import re

UNDERLINED_NAMES = frozenset("lim dim Hom Ext Aut Isom Spec Proj Tor".split())
"""These are other operators with a line than without."""
END_MARKS = "□■∎◻▪"
PART = "(?:[ivx]{1,4}|[a-h])"
"""A pattern for what stands in the brackets of (ii) or (b)."""
COMPOUNDS = {"argmax": r"arg\,max", "argmin": r"arg\,min", "esssup": r"ess\,sup", "essinf": r"ess\,inf"}
TAKE_LIMITS = frozenset(["det", "gcd", "inf", "lim", "liminf", "limsup", "max", "min", "Pr", "sup", *COMPOUNDS])
LIMIT_NAME = re.compile("(?i)(?:arg)?m(?:ax|in)|[l1I]im|sup|inf")
"""The commonest of those, as they are spelt before the cascade has told l from 1."""
LATEX_NAMES = TAKE_LIMITS.difference(COMPOUNDS) | frozenset(
    "arccos arcsin arctan arg cos cosh cot coth csc deg dim exp hom ker lg ln log sec sin sinh tan tanh".split()
)
"""Those that LaTeX has a command for."""
NAMES = (
    LATEX_NAMES
    | TAKE_LIMITS
    | frozenset(
        "Aff Ann arccosh arccot arccsc arcosh arcsec arcsinh arctanh arctg arsinh artanh Aut codim coker const conv "
        "cosec Cov csch ctg curl diag diam Diff div Dom End erf erfc Ext Gal grad Hom Im Ker lcm logit mod ord Pic "
        "rank Re Res sech sgn sign sinc softmax span Spec supp Sym tg Tor Tr tr Var vec vers Vol vol".split()
    )
)


def are_names(text: str) -> bool:
    """The thin space in "dim ker" is easily missed."""
    return text in NAMES or (text[:3] in NAMES and text[3:] in NAMES)
