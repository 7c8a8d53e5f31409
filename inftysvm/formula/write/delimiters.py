"""The commands that give enlarged brackets the size at which they were printed."""

from inftysvm.formula.brackets import pair_brackets
from inftysvm.formula.nodes import Node, Row, extent, walk
from inftysvm.formula.parse.candidates import EM

_STEP = 0.6  # TeX's brackets are 1.2 em high, then 1.8, 2.4 and so on.
_FIXED_SIZES = {2: r"\big", 3: r"\Big", 4: r"\bigg", 5: r"\Bigg"}


def delimiter_commands(row: Row) -> dict[int, str]:
    """For the position of each enlarged bracket, a template to format with the bracket's own LaTeX."""
    enlarged = [position for position, node in enumerate(row) if _is_enlarged(node)]
    if not enlarged:
        return {}
    commands = {position: _fixed(row[position]) for position in enlarged}
    for first, last in pair_brackets(row).items():
        if first in commands and last in commands and _grows_to_fit(row[first], row[first + 1 : last], row[last]):
            commands[first], commands[last] = r"\left{}", r"\right{}"
    return commands


def parts_a_pair(row: Row, commands: dict[int, str], taken: range) -> bool:
    r"""Whether writing these nodes as one environment would leave a \left without its \right, or the reverse."""
    pairs = pair_brackets(row).items()
    return any(commands.get(first) == r"\left{}" and (first in taken) != (last in taken) for first, last in pairs)


def _is_enlarged(node: Node) -> bool:
    return node.stretched and "extensible" in node.symbol.traits and not (node.above or node.below)


def steps_of(node: Node) -> int:
    return max(2, round(node.ink.height / (EM * node.size * _STEP)))


def _fixed(node: Node) -> str:
    steps = steps_of(node)
    if steps in _FIXED_SIZES:
        return _FIXED_SIZES[steps] + {"open": "l", "close": "r"}.get(node.role, "") + "{}"
    # No command is this large, so an invisible rule stands in for the contents.
    strut = rf"\rule{{{{0pt}}}}{{{{{min(steps, 99) * _STEP / 2 + 0.3:.1f}em}}}}"
    return rf"\left.{strut}\right{{}}"


def _grows_to_fit(opener: Node, inside: Row, closer: Node) -> bool:
    r"""Whether \left and \right are what the author wrote: they would give brackets of just this size."""
    if not inside or opener.scripted or steps_of(opener) != steps_of(closer):
        return False
    if steps_of(opener) not in _FIXED_SIZES or any(node.kind == "table" for node in inside):
        return True
    if not any(node.role in ("fraction", "large", "radical") for node in walk(inside)):
        return False
    box = extent(inside)
    height = 2 * max(opener.y - box.top, box.bottom - opener.y) / (EM * opener.size)
    needed = max(0.901 * height, height - 0.5) / _STEP
    return steps_of(opener) - 0.85 < needed < steps_of(opener) - 0.1
