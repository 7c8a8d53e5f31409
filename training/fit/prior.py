"""Counts which symbol follows which in the corpus's formulas, as TeX set them: `python -m training.fit.prior`."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from inftysvm.formula.parse.candidates import symbol_of
from inftysvm.formula.prior import EDGE, FRACTION, LINKS, token_of
from inftysvm.judges import save_table
from training.generator import CROPS, TRAINING
from training.generator.records import Sort
from training.generator.seeds import forme

_MARKS = ("accent", "overline", "underline", "frame")
_SCRIPTS = {"right_sub": "sub", "right_sup": "super"}


def _pairs(sorts: Sequence[Sort]) -> Iterator[tuple[int, str, str, str]]:
    """Each formula's number with a link, a token and the token that follows it so."""
    children = {(sort.parent, sort.link): index for index, sort in enumerate(sorts) if sort.parent >= 0}

    def token(index: int) -> str:
        sort, body = sorts[index], children.get((index, "lower"), children.get((index, "upper")))
        if sort.role in _MARKS and body is not None:
            return token(body)
        return FRACTION if sort.role == "fraction" else token_of(symbol_of(sort.symbol.char, sort.symbol.style))

    rows: dict[int, str] = {}
    for index, sort in enumerate(sorts):
        if sort.formula < 0:
            continue
        rows[index] = rows.get(sort.parent, "base") if sort.link == "horizontal" else _SCRIPTS.get(sort.link, "base")
        if sort.link not in ("horizontal", *_SCRIPTS):
            yield sort.formula, "base", EDGE, token(index)
        for link in ("horizontal", *_SCRIPTS):
            child = children.get((index, link))
            name = rows[index] if link == "horizontal" else link
            yield sort.formula, name, token(index), EDGE if child is None else token(child)


def main() -> None:
    counts: Counter[tuple[str, ...]] = Counter()
    counted: set[str] = set()
    for own in map(forme, (*TRAINING, *CROPS)):
        new = [formula.latex not in counted for formula in own.formulas]
        counted.update(formula.latex for formula in own.formulas)
        counts.update(tuple(pair) for formula, *pair in _pairs(own.sorts) if new[formula])
    # A pair that was seen once says little more than the kinds of its symbols do.
    kept = sorted(pair for pair, count in counts.items() if count > 1)
    tokens = sorted({token for _, *pair in kept for token in pair})
    rows = [(LINKS.index(link), *map(tokens.index, pair), counts[(link, *pair)]) for link, *pair in kept]
    save_table("formula-prior", tokens=np.array(tokens), pairs=np.array(rows, np.int32))
    print(f"{len(counted):,} formulas, {len(tokens)} tokens, {len(rows):,} pairs")


if __name__ == "__main__":
    main()
