"""python -m training.fit.blocks rebuilds the shipped files, and prints how the judges do on other pages."""

import numpy as np

from inftysvm.flow.features import KINDS, Norms, Run, kind_features, start_features
from inftysvm.flow.hyphens import word_code
from inftysvm.judges import save_table
from inftysvm.learn.judges import fit_judge
from training.fit.blocks.pages import made_up_page
from training.random_text import word_list

_PAGES, _HELD_OUT = 4000, 300

Examples = tuple[np.ndarray, np.ndarray]


def examples(seeds: range) -> tuple[Examples, Examples]:
    starts, started, features, kinds = [], [], [], []
    for seed in seeds:
        plan, labels = made_up_page(seed)
        norms, runs = Norms(plan), []
        for stretch, own in zip(plan.stretches, labels, strict=True):
            edges = [at for at, kind in enumerate(own) if kind]
            runs += [Run(stretch, start, end) for start, end in zip(edges, [*edges[1:], len(own)], strict=True)]
            kinds += [KINDS.index(kind) for kind in own if kind]
            if len(own) > 1 and seed % 3 == 0:
                starts.append(start_features(norms, stretch))
                started += [bool(kind) for kind in own[1:]]
        features.append(kind_features(norms, runs))
    return (np.vstack(starts), np.array(started)), (np.vstack(features), np.array(kinds))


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
    names, layers = ("block-starts", "block-kinds"), ((32,), (64, 32))
    for name, hidden, fitted, (features, answers) in zip(names, layers, training, held_out, strict=True):
        model = fit_judge(*_blurred(*fitted), hidden, epochs=10, decay=0.1)
        model.save(name)
        scores = model(features)
        right = (scores > 0 if scores.ndim == 1 else scores.argmax(axis=1)) == answers
        print(f"{name}: {right.mean():.2%} of {len(right):,} right, after {len(fitted[1]):,} examples")


if __name__ == "__main__":
    main()
