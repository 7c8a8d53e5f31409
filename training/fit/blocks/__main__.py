"""python -m training.fit.blocks rebuilds the shipped files, and prints how the judges do on other pages."""

import numpy as np

from inftysvm.flow.features import KINDS, kind_features, near_edge
from inftysvm.flow.norms import Norms, Run
from inftysvm.flow.starts import start_features
from inftysvm.fusion.lexicon import word_code
from inftysvm.judges import save_table
from inftysvm.learn.judges import fit_panel
from training.fit.blocks.pages import made_up_page
from training.random_text import word_list
from training.trial import sized

_PAGES, _HELD_OUT = sized(5000, 400), sized(300, 8)
_HIDDEN = {"block-starts": (32,), "block-kinds": (32, 16), "furniture": (32,)}

Examples = tuple[np.ndarray, np.ndarray]


def examples(seeds: range) -> dict[str, Examples]:
    """For each judge. Furniture is rare, so it is taken from every page, and the rest from some."""
    found: dict[str, list[Examples]] = {name: [] for name in _HIDDEN}
    for seed in seeds:
        plan, labels = made_up_page(seed)
        norms, runs = Norms(plan), []
        for stretch, own in zip(plan.stretches, labels, strict=True):
            edges = [at for at, kind in enumerate(own) if kind]
            runs += [Run(stretch, start, end) for start, end in zip(edges, [*edges[1:], len(own)], strict=True)]
            if len(own) > 1 and seed % 2:
                found["block-starts"].append((start_features(norms, stretch), np.array(own[1:]) != ""))
        kinds = np.array([KINDS.index(kind) if kind in KINDS else -1 for own in labels for kind in own if kind])
        features, edge = kind_features(norms, runs), near_edge(norms, runs)
        found["furniture"].append((features[edge], kinds[edge] < 0))
        if seed % 2 == 0:
            found["block-kinds"].append((features[kinds >= 0], kinds[kinds >= 0]))
    return {name: (np.vstack([f for f, _ in own]), np.concatenate([a for _, a in own])) for name, own in found.items()}


def _blurred(features: np.ndarray, answers: np.ndarray) -> Examples:
    """With copies in which some features are another example's, as real pages are odder than any that we make up."""
    rng = np.random.default_rng(0)
    copies = [
        np.where(rng.random(features.shape) < share, rng.permutation(features), features) for share in (0, 0.1, 0.2)
    ]
    return np.vstack(copies), np.tile(answers, len(copies))


def main() -> None:
    words = {word for word in word_list("american-english") if word.isalpha() and word.islower()}
    save_table("english-words", codes=np.unique(np.array([word_code(word) for word in words], np.uint32)))
    training, held_out = examples(range(_PAGES)), examples(range(_PAGES, _PAGES + _HELD_OUT))
    for name, hidden in _HIDDEN.items():
        fitted, (features, answers) = training[name], held_out[name]
        # One fit's verdicts on rare layouts are partly chance.
        model = fit_panel(3, *_blurred(*fitted), hidden, epochs=10, decay=0.3 if name == "furniture" else 0.1)
        model.save(name)
        scores = model(features)
        right = (scores > 0 if scores.ndim == 1 else scores.argmax(axis=1)) == answers
        print(f"{name}: {right.mean():.2%} of {len(right):,} right, after {len(fitted[1]):,} examples")


if __name__ == "__main__":
    main()
