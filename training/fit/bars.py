"""Fits the judges of bars: `python -m training.fit.bars`."""

from collections.abc import Iterator, Sequence

import numpy as np

from inftysvm.bars.breaks import break_features, breaks_in
from inftysvm.bars.parts import pairs_of
from inftysvm.bars.roles import ROLES, candidate_bars, role_features
from inftysvm.judges import judge
from inftysvm.learn.judges import fit_panel
from training.fit.scenes import Setting, setting, with_breaks
from training.generator import ARTICLES, CROPS, MATRICES, TRAINING, VALIDATION

Examples = tuple[np.ndarray, np.ndarray]
_COPIES, _ARTICLE_COPIES = 4, 10
_BREAKINGS = 2


def _settings(seeds: Sequence[int], copies: int) -> Iterator[Setting]:
    """Whole pages, as `segment` sees them; and their formulas with nothing around, as the parser does."""
    for seed in seeds:
        for copy in range(copies):
            rng = np.random.default_rng([seed, copy])
            own = setting(seed, rng)
            yield _apart(own) if rng.random() < 0.3 else own


def _apart(own: Setting) -> Setting:
    items = [item for item in own.items if item.sort >= 0 and own.sorts[item.sort].formula >= 0]
    moved = [i._replace(box=i.box + np.tile([0, 50 * own.sorts[i.sort].formula], 2)) for i in items]
    return own._replace(items=moved or own.items)


def _parts(own: Setting) -> Examples | None:
    """Only from the sides that hold something, since the judge of roles asks what a bar would hold."""
    scene = own.scene
    bars = candidate_bars(scene)
    if not len(bars):
        return None
    pairs = pairs_of(scene, bars)
    sides = [
        set(own.held.get((item.sort, link), ())) if item.role in (role, "fraction") else set()
        for item in (own.items[bar] for bar in bars)
        for link, role in (("upper", "underline"), ("lower", "overline"))
    ]
    answers = np.array([own.items[g].sort in sides[s] for s, g in zip(pairs.sides, pairs.glyphs, strict=True)], bool)
    wanted = np.array([bool(side) for side in sides])[pairs.sides]
    # A speck may go either way, and must not teach that a dot is never held.
    wanted &= np.array([item.sort >= 0 or item.symbol.char == "−" for item in own.items])[pairs.glyphs]
    return pairs.features[wanted], answers[wanted]


def _roles(own: Setting) -> Examples | None:
    scene = own.scene
    bars = candidate_bars(scene)
    if not len(bars):
        return None
    pairs = pairs_of(scene, bars)
    features = role_features(scene, bars, pairs, judge("bar-parts")(pairs.features))
    return features, np.array([ROLES.index(own.items[bar].role) for bar in bars])


def _breaks(own: Setting) -> Examples | None:
    rng = np.random.default_rng(len(own.items))
    found = [examples for _ in range(_BREAKINGS) if (examples := _among_pieces(with_breaks(own, rng)))]
    return (np.vstack([features for features, _ in found]), np.hstack([a for _, a in found])) if found else None


def _among_pieces(own: Setting) -> Examples | None:
    scene, sorts = own.scene, np.array([item.sort for item in own.items])
    first, second = breaks_in(scene)
    if not len(first):
        return None
    return break_features(scene, first, second), (sorts[first] == sorts[second]) & (sorts[first] >= 0)


def main() -> None:
    training = list(_settings([*TRAINING, *CROPS, *MATRICES], _COPIES)) + list(_settings(ARTICLES, _ARTICLE_COPIES))
    validation = list(_settings(VALIDATION, _COPIES))
    for name, examples_of, epochs, members in (
        ("bar-parts", _parts, 16, 6),
        ("bar-roles", _roles, 30, 6),
        ("bar-breaks", _breaks, 40, 3),
    ):
        (features, answers), (unseen, truth) = (
            map(np.concatenate, zip(*filter(None, map(examples_of, own)), strict=True))
            for own in (training, validation)
        )
        fitted = fit_panel(members, features, answers, (64, 32), epochs, decay=0.03)
        fitted.save(name)
        scores = fitted(unseen)
        said = scores > 0 if scores.ndim == 1 else scores.argmax(axis=1)
        print(f"{name}: {np.bincount(answers)} examples; {(said == truth).mean():.2%} of {len(truth):,} unseen ones")


if __name__ == "__main__":
    main()
