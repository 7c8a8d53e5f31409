"""Fixed samples against the floors in training/accuracy/floors.json, and proof that those catch real damage."""

import numpy as np
import pytest

from inftysvm.classify.cascade import Cascade
from inftysvm.formula.parse.scripts import Search
from training.accuracy import records
from training.accuracy.measuring import Run, measure
from training.accuracy.sets import SETS

FLOORS = records.read(records.FLOORS)


def sample(name, *rest):
    return pytest.param(name, *rest, marks=[pytest.mark.real_data] if SETS[name].path else [])


@pytest.fixture
def shortfalls(needs, tmp_path):
    def run(name, engine="tesseract"):
        needs(name, engine)
        figures = measure(name, Run(tmp_path, engine, samples=True))
        return "\n".join(records.shortfalls(name, FLOORS[engine][name], figures))

    return run


def test_every_sample_has_floors():
    assert list(FLOORS["tesseract"]) == [name for name in SETS if SETS[name].sample]
    assert [name for name in SETS if SETS[name].path and not SETS[name].sample] == []


@pytest.mark.parametrize(("name", "engine"), [sample(name, engine) for engine in FLOORS for name in FLOORS[engine]])
def test_the_sample_is_over_its_floors(shortfalls, name, engine):
    assert shortfalls(name, engine) == ""


@pytest.mark.parametrize("name", [sample("worn"), sample("pages")])
def test_it_fails_when_no_challenger_can_win(shortfalls, monkeypatch, name):
    run = Cascade.run

    def rigged(*arguments, **options):
        duels = run(*arguments, **options)
        return duels._replace(scores=np.minimum(duels.scores, -1))

    monkeypatch.setattr(Cascade, "run", rigged)
    assert f"{name}: math is" in shortfalls(name)


@pytest.mark.parametrize(("name", "figure"), [sample("worn", "whole"), sample("typeset", "math")])
def test_it_fails_when_the_parser_swaps_scripts(shortfalls, monkeypatch, name, figure):
    attach = Search.row

    def swapped(*arguments, **options):
        row = attach(*arguments, **options)
        for node in row:
            node.sub, node.sup = node.sup, node.sub
        return row

    monkeypatch.setattr(Search, "row", swapped)
    assert f"{name}: {figure} is" in shortfalls(name)
