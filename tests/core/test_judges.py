import numpy as np
import pytest

from inftysvm import judges
from inftysvm.learn.judges import averaged, fit_judge

POINTS = np.random.default_rng(0).normal([50, -3], [10, 1], (3000, 2))
ACROSS, UP = (POINTS > [50, -3]).T


@pytest.mark.parametrize(("hidden", "answers"), [((), ACROSS), ((16,), ACROSS ^ UP)])
def test_a_judge_learns_from_raw_features_and_survives_saving(hidden, answers, tmp_path, monkeypatch):
    monkeypatch.setattr(judges, "FOLDER", tmp_path)
    fit_judge(POINTS, answers, hidden, epochs=60).save("trial")
    assert ((judges.judge("trial")(POINTS) > 0) == answers).mean() > 0.95


def test_a_judge_may_have_several_answers():
    answers = ACROSS * (1 + UP)
    assert (fit_judge(POINTS, answers, (16,), epochs=60)(POINTS).argmax(axis=1) == answers).mean() > 0.95


def test_an_averaged_judge_gives_the_mean_of_its_members():
    members = [fit_judge(POINTS, POINTS[:, 0] > POINTS[:, 1], (6, 4), epochs=3, seed=seed) for seed in range(3)]
    scores = [member(POINTS) for member in members]
    assert not np.allclose(scores[0], scores[1], atol=0.01)
    assert np.allclose(averaged(members)(POINTS), np.mean(scores, axis=0), atol=1e-4)
