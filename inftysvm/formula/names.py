"""The names of functions and operators."""

TAKE_LIMITS = frozenset(["det", "gcd", "inf", "lim", "liminf", "limsup", "max", "min", "Pr", "sup"])
LATEX_NAMES = TAKE_LIMITS | frozenset(
    "arccos arcsin arctan arg cos cosh cot coth csc deg dim exp hom ker lg ln log sec sin sinh tan tanh".split()
)
"""Those that LaTeX has a command for."""
NAMES = LATEX_NAMES | frozenset(
    "Aut coker codim const curl diag div End erf Ext Gal grad Hom Im Ker lcm mod ord rank Re Res sech sgn sign Spec "
    "supp Tor Tr tr vol".split()
)


def are_names(text: str) -> bool:
    """The thin space in "dim ker" is easily missed."""
    return text in NAMES or (text[:3] in NAMES and text[3:] in NAMES)
