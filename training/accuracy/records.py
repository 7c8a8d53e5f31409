"""The recorded figures and the floors, each in one file: engine, then set, then figure."""

import json
import math
from pathlib import Path
from typing import TypeAlias

from inftysvm.files import write_atomically
from training.accuracy.sets import SETS, Figures

Record: TypeAlias = dict[str, dict[str, Figures]]

RECORDED = Path(__file__).with_name("recorded.json")
FLOORS = Path(__file__).with_name("floors.json")

# In points. A floor lies under its figure by the noise of a change that does no harm.
_LEAST_SLACK, _MOST_SLACK = 0.4, 3.0
_SLACK_OF_MEANS = 1.0


def read(path: Path) -> Record:
    return json.loads(path.read_bytes())


def update(path: Path, engine: str, figures: dict[str, Figures]) -> None:
    """Replace these sets' figures, and keep those of the other sets and engines."""
    record = read(path)
    merged = record.get(engine, {}) | figures
    record[engine] = {name: merged[name] for name in SETS if name in merged}
    write_atomically(path, (json.dumps(record, indent=2) + "\n").encode())


def raised(name: str, floors: Figures, figures: Figures) -> Figures:
    """A sample's floors after a run, with its size. None is lowered, unless the sample itself has changed."""
    measures = [measure for measure in SETS[name].measures if measure.key in figures]
    new = {measure.cases: figures[measure.cases] for measure in measures if measure.cases}
    old = floors if all(floors.get(key) == size for key, size in new.items()) else {}
    for key, _, count, _ in measures:
        slack = _slack(figures[key], figures[count]) if count else _SLACK_OF_MEANS
        new[key] = max(old.get(key, 0.0), math.floor(10 * (figures[key] - slack)) / 10)
    return new


def _slack(share: float, cases: float) -> float:
    """A standard error within bounds, but always enough for one case to turn."""
    error = math.sqrt(share * (100 - share) / cases)
    return max(min(error, _MOST_SLACK), _LEAST_SLACK, 150 / cases)


def shortfalls(name: str, floors: Figures, figures: Figures) -> list[str]:
    """Where a sample's figures are under their floors, or it is not the sample for which they were set."""
    counts = {measure.cases for measure in SETS[name].measures}
    found = []
    for key, floor in floors.items():
        figure = figures.get(key)
        if key in counts and figure != floor:
            found.append(f"{name}: the sample has {figure} {key}, but its floors were set on {floor}")
        elif figure is None or figure < floor:
            found.append(f"{name}: {key} is {figure}, under its floor of {floor}")
    return found
