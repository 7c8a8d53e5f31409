"""Text from patterns, in which `<name>` stands for one of that name's alternatives."""

import re
from functools import cache
from pathlib import Path
from random import Random
from string import ascii_letters, ascii_lowercase, ascii_uppercase

from inftysvm.symbols import all_symbols

_SLOT = re.compile(r"<([a-z_]+)>")
_KINDS = ("ordinary", "binary", "relation", "large", "accent")


@cache
def _alternatives() -> dict[str, list[str]]:
    """In the files, `name:` starts a list. Its lines hold alternatives between ` ¦ `, and one may be there twice."""
    table = {"lower": list(ascii_lowercase), "upper": list(ascii_uppercase), "letter": list(ascii_letters)}
    for symbol in all_symbols():
        greek = symbol.kind == "letter" and not symbol.char.isascii() and re.fullmatch(r"\\[a-zA-Z]+", symbol.latex)
        if greek or (symbol.kind in _KINDS and len(symbol.char) == 1 and "text" not in symbol.latex):
            table.setdefault("any_greek" if greek else f"any_{symbol.kind}", []).append(symbol.latex + " ")
        elif symbol.kind == "letter" and not symbol.char.isascii() and symbol.char < "ǅ" and symbol.style == "roman":
            table.setdefault("accented", []).append(symbol.char)
    for name in ("formulas.txt", "prose.txt", "miscellany.txt", "article.txt"):
        for line in Path(__file__).with_name(name).read_text(encoding="utf-8").splitlines():
            if re.fullmatch(r"[a-z_]+:", line):
                current = table[line[:-1]] = []
            elif line:
                current += line.split(" ¦ ")
    return table


def expand(name: str, rng: Random) -> str:
    return _SLOT.sub(lambda slot: expand(slot[1], rng), rng.choice(_alternatives()[name]))
