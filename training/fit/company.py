"""Counts which symbol follows which on generated pages: `python -m training.fit.company`."""

from collections.abc import Iterator
from itertools import groupby

import numpy as np

from inftysvm.classify.company import EDGE, LEVELS, sort_of
from inftysvm.judges import save_table
from inftysvm.symbols import all_symbols, find_symbol, shape_of
from training.generator import CROPS, TRAINING, Sort
from training.generator.seeds import forme

SEEDS = (*TRAINING[:400], *CROPS)


def _as_boxed(sorts: list[Sort]) -> Iterator[Sort]:
    """Two primes are mostly taken for one glyph, with the shape of a closing quote."""
    for char, members in groupby(sorts, lambda sort: sort.symbol.char):
        run = list(members)
        yield from [run[0]._replace(symbol=find_symbol("”") or run[0].symbol)] if char * len(run) == "′′" else run


def main() -> None:
    shapes = list(dict.fromkeys(map(shape_of, all_symbols())))
    rows = {shape: row for row, shape in enumerate(shapes)}
    sorts = np.array([*map(sort_of, shapes), 0])
    steps, pairs = np.zeros((EDGE + 1, 2, EDGE + 1)), np.zeros((len(sorts), len(sorts)))
    for seed in SEEDS:
        known = [sort for sort in _as_boxed(forme(seed).sorts) if shape_of(sort.symbol) in rows]
        for _, members in groupby(known, lambda sort: sort.line):
            line = list(members)
            classes = np.array([rows[shape_of(sort.symbol)] for sort in line])
            states = sorts[classes] * len(LEVELS) + [LEVELS.index(sort.script) for sort in line]
            np.add.at(steps, ([EDGE, *states], [1, *(int(sort.spaced) for sort in line[1:]), 1], [*states, EDGE]), 1)
            np.add.at(pairs, (classes[:-1], classes[1:]), 1)
    counts = pairs.sum(axis=1) + 3
    counts[-1] = np.median(counts)
    of_sort = np.eye(sorts.max() + 1)[sorts]
    shares = counts / (of_sort.T @ counts)[sorts]
    by_sorts = (of_sort.T @ pairs @ of_sort)[np.ix_(sorts, sorts)] * np.outer(shares, shares)
    by_chance = steps.sum(axis=2, keepdims=True) * steps.sum(axis=0) / steps.sum(axis=(0, 2))[:, None]
    save_table(
        "company",
        symbols=np.array([f"{shape.char}\t{shape.style}" for shape in shapes]),
        priors=np.log(counts / counts.sum()).astype(np.float32),
        steps=np.log((steps + 1) / (by_chance + 1)).astype(np.float32),
        pairs=np.log((pairs + 3) / (by_sorts + 3)).round(1).astype(np.float16),
    )


if __name__ == "__main__":
    main()
