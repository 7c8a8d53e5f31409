"""What each seed stands for, and the cache of what TeX made of it."""

import gzip
import json
import os
from collections.abc import Iterable
from itertools import groupby
from pathlib import Path
from random import Random

from training.generator.article import Article, LinearAlgebra
from training.generator.corpus import corpus
from training.generator.draft import Draft
from training.generator.labels import Forme, forme_of
from training.generator.miscellany import TYPEFACE_NAMES, Miscellany
from training.generator.printing import print_page
from training.generator.records import LabelledPage
from training.generator.tex import Setting, typeset
from training.generator.typefaces import TYPEFACES, Typeface
from training.trial import sized

TRAINING = range(sized(900, 8))
VALIDATION = range(1000, sized(1080, 1003))
CROPS = range(2000, sized(2600, 2008))
"""More training seeds, which are all single formulas."""
MISCELLANY = range(4000, sized(4360, 4004))
"""More training seeds: pages with few formulas or none, and with what is easily taken for one."""
ARTICLES = range(5000, sized(5300, 5002))
"""More training seeds: modern pages with many formulas in their lines."""
MATRICES = range(6000, sized(6120, 6002))
"""More training seeds: modern pages whose displays have fractions in several rows."""
ALL_SEEDS = (*TRAINING, *VALIDATION, *CROPS, *MISCELLANY, *ARTICLES, *MATRICES)

_EDITION = 3
"""Raise it whenever a seed's text or typesetting changes, so that no cache is stale."""
_ON_TRIAL = [typeface for typeface in TYPEFACES if typeface.name in ("Latin Modern", "Termes", "Monotype Modern")]
_OLD_WEARS = {"metal": 80, "scan": 10, "clean": 5, "photo": 5}
_MODERN_WEARS = {"metal": 4, "scan": 30, "clean": 33, "screen": 23, "photo": 10}
_CROP_WEARS = {"scan": 10, "clean": 35, "screen": 40, "photo": 15}


def is_crop(seed: int) -> bool:
    return (seed % 10 == 9 and seed < CROPS.start) or seed in CROPS


def typeface_of(seed: int) -> Typeface:
    return sized(_drawn_typeface(seed), _ON_TRIAL[seed % len(_ON_TRIAL)])


def _drawn_typeface(seed: int) -> Typeface:
    rng = Random(f"typeface {seed}")
    if seed in MISCELLANY:
        return rng.choice([typeface for typeface in TYPEFACES if typeface.name in TYPEFACE_NAMES])
    if seed in ARTICLES or seed in MATRICES:
        modern = [typeface for typeface in TYPEFACES if not typeface.has("old")]
        return rng.choices(modern, [typeface.weight**0.5 for typeface in modern])[0]
    if seed in VALIDATION and rng.random() < 0.25:
        return rng.choice([typeface for typeface in TYPEFACES if not typeface.weight])
    weights = [typeface.weight / (4 if is_crop(seed) and typeface.has("old") else 1) for typeface in TYPEFACES]
    return rng.choices(TYPEFACES, weights)[0]


def wear_of(seed: int) -> str:
    wears = _OLD_WEARS if typeface_of(seed).has("old") else _CROP_WEARS if is_crop(seed) else _MODERN_WEARS
    return Random(f"kind {seed}").choices(list(wears), list(wears.values()))[0]


def page(seed: int, wear: str | None = None, copy: int = 0) -> LabelledPage:
    """The same arguments give the same page. Another `wear` or `copy` is the same text, worn otherwise."""
    rng = Random(f"wear {seed} {copy}")
    return print_page(_setting(seed), typeface_of(seed), wear or wear_of(seed), rng, is_crop(seed))


def forme(seed: int) -> Forme:
    """The page's type before it is inked, which is all that a model of geometry or of language needs."""
    return forme_of(_setting(seed), typeface_of(seed))


def _setting(seed: int) -> Setting:
    if not _path(seed).exists():
        fill_cache(other for other in {seed, *ALL_SEEDS} if typeface_of(other) == typeface_of(seed))
    return json.loads(gzip.decompress(_path(seed).read_bytes()))


def fill_cache(seeds: Iterable[int] = ALL_SEEDS) -> None:
    """Typesets those that the cache lacks, in one run of TeX for each typeface."""
    missing = sorted((typeface_of(seed), seed) for seed in seeds if not _path(seed).exists())
    for typeface, pairs in groupby(missing, key=lambda pair: pair[0]):
        batch = [seed for _, seed in pairs]
        for seed, setting in zip(batch, typeset(typeface, [_drafted(seed) for seed in batch]), strict=True):
            path = _path(seed)
            path.parent.mkdir(parents=True, exist_ok=True)
            # Another process may be reading the cache, and must not see half a file.
            partial = path.with_suffix(f".{os.getpid()}")
            partial.write_bytes(gzip.compress(json.dumps(setting, separators=(",", ":")).encode(), 5))
            partial.replace(path)


def _drafted(seed: int) -> tuple[Draft, str]:
    if seed in MISCELLANY:
        varied = Miscellany(Random(f"text {seed}"), typeface_of(seed), corpus(False))
        return varied, varied.varied_page(typeface_of(seed).name)
    if seed in ARTICLES or seed in MATRICES:
        article = (Article if seed in ARTICLES else LinearAlgebra)(
            Random(f"text {seed}"), typeface_of(seed), corpus(False)
        )
        return article, article.page()
    draft = Draft(Random(f"text {seed}"), typeface_of(seed), corpus(seed in VALIDATION))
    rare_symbols = seed % 15 == 7 and not typeface_of(seed).has("old")
    return draft, draft.crop() if is_crop(seed) else draft.page(rare_symbols)


def _path(seed: int) -> Path:
    folder = Path(os.environ.get("INFTYSVM_CACHE") or Path.home() / ".cache" / "inftysvm")
    return folder / f"pages-{_EDITION}" / f"{seed}.json.gz"
