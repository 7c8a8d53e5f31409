"""Every figure of a report, as the plain data that its JSON holds and that its other forms show."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from inftysvm.report.counts.outcomes import OUTCOMES
from inftysvm.report.counts.tally import PARTS, Case, Tally
from inftysvm.report.labels import NOTHING, Label

Figures = dict[str, Any]
Confusions = Counter[tuple[Label, Label]]
"""How often each true label got each reading, the right one included."""
_Key = TypeVar("_Key", bound=Hashable)

READINGS = ("base", "refined")
_Z_95 = 1.959964


def figures_of(tally: Tally) -> Figures:
    has_base = all(case.base is not None for case in tally.cases)
    parts = {part: Counter({c: n for c, n in tally.cases.items() if c.part == part}) for part in PARTS}
    rates = {name: rate(tally.hits[name], tries) for name, tries in tally.tries.items() if tries}
    return {
        "parts": {part: _part(cases, has_base) for part, cases in parts.items() if cases},
        "precision": {
            "base": rates.get("base_precision") if has_base else None,
            "refined": rates.get("refined_precision"),
        },
        "scripts": rates.get("scripts"),
        **({"expressions": rates["expressions"]} if "expressions" in rates else {}),
        "documents": [
            {
                "name": name,
                "part": part,
                "base": None if base is None else rate(base, total),
                "refined": rate(refined, total),
            }
            for name, part, total, base, refined in tally.documents
        ],
    }


def rate(count: int, total: int) -> Figures:
    """A rate in percent, with its counts."""
    return {"count": count, "total": total, "percent": round(100 * count / total, 2) if total else None}


def wilson_interval(count: int, total: int) -> list[float]:
    """The 95% interval in percent. Unlike the normal one, it stays honest near 100%."""
    middle = count + _Z_95**2 / 2
    reach = _Z_95 * math.sqrt(count * (total - count) / total + _Z_95**2 / 4)
    return [round(100 * max(0, middle + side * reach) / (total + _Z_95**2), 2) for side in (-1, 1)]


def _part(cases: Counter[Case], has_base: bool) -> Figures:
    readings: dict[str, Confusions] = {name: Counter() for name in READINGS if has_base or name != "base"}
    outcomes: Counter[str | None] = Counter()
    for case, count in sorted(cases.items(), key=str):
        outcomes[case.outcome] += count
        for name, confusions in readings.items():
            confusions[case.truth, getattr(case, name)] += count
    errors = {name: _errors(confusions).total() for name, confusions in readings.items()}
    by_style = _recalls(readings, lambda label: label.style_name)
    by_class = _recalls(readings, lambda label: label)
    return {
        **_for_each(readings, _summary),
        "error_reduction": rate(errors["base"] - errors["refined"], errors["base"]) if has_base else None,
        "outcomes": {name: rate(outcomes[name], cases.total()) for name in OUTCOMES} if has_base else None,
        "styles": [{"style": style, **recalls} for style, recalls in by_style],
        "classes": [{"truth": _label(truth), **recalls} for truth, recalls in by_class],
        "confusions": _confusions(readings),
        "pairs": _pairs(readings),
    }


def _for_each(readings: dict[str, Any], measure: Callable[[Any], Any]) -> Figures:
    return {name: measure(readings[name]) if name in readings else None for name in READINGS}


def _label(label: Label) -> Figures:
    return {"text": label.text, **label._asdict()}


def _errors(confusions: Confusions) -> Confusions:
    return Counter({(truth, read): count for (truth, read), count in confusions.items() if read != truth})


def _summary(confusions: Confusions) -> Figures:
    errors, total = _errors(confusions), confusions.total()
    right = total - errors.total()
    style_errors = sum(count for (truth, read), count in errors.items() if read.char == truth.char)
    return {
        "accuracy": rate(right, total) | {"interval": wilson_interval(right, total)},
        "any_style": rate(right + style_errors, total),
        "style_errors": rate(style_errors, total),
    }


def _recalls(readings: dict[str, Confusions], key: Callable[[Label], _Key]) -> list[tuple[_Key, Figures]]:
    """Recall for each group of true labels, those with the most errors left first."""
    totals: Counter[_Key] = Counter()
    right: dict[_Key, Counter[str]] = defaultdict(Counter)
    for name, confusions in readings.items():
        for (truth, read), count in confusions.items():
            totals[key(truth)] += count * (name == "refined")
            right[key(truth)][name] += count * (read == truth)
    order = sorted(totals, key=lambda group: (right[group]["refined"] - totals[group], -totals[group]))
    return [
        (group, {name: rate(right[group][name], totals[group]) if name in readings else None for name in READINGS})
        for group in order
    ]


def _confusions(readings: dict[str, Confusions]) -> list[Figures]:
    totals: Counter[Label] = Counter()
    for (truth, _), count in readings["refined"].items():
        totals[truth] += count
    pairs = {pair for confusions in readings.values() for pair in _errors(confusions)}
    order = sorted(pairs, key=lambda pair: ([-confusions[pair] for confusions in reversed(readings.values())], pair))
    return [
        {"truth": _label(truth), "read": _label(read)}
        | {name: rate(readings[name][truth, read], totals[truth]) if name in readings else None for name in READINGS}
        for truth, read in order
    ]


def _pairs(readings: dict[str, Confusions]) -> list[Figures]:
    """Min-recall for each pair that either reading confused, the hardest first."""
    confused = {tuple(sorted(pair)) for confusions in readings.values() for pair in _errors(confusions)}
    rows = [
        {"first": _label(first), "second": _label(second)}
        | {name: _min_recall(readings[name], first, second) if name in readings else None for name in READINGS}
        for first, second in sorted(confused)
        if first != NOTHING
    ]
    return sorted(rows, key=lambda row: _hardness(row["refined"]))


def _hardness(recall: Figures) -> tuple[bool, bool, float, int]:
    """As in the paper, a recall needs ten glyphs to mean much."""
    return _share(recall) >= 1, recall["total"] < 10, _share(recall), -recall["total"]


def _min_recall(confusions: Confusions, first: Label, second: Label) -> Figures:
    """The smaller of the two recalls, among the glyphs that were read as one of the two."""
    recalls = [
        rate(confusions[truth, truth], confusions[truth, truth] + confusions[truth, other])
        for truth, other in ((first, second), (second, first))
    ]
    return min(recalls, key=_share)


def _share(recall: Figures) -> float:
    return recall["count"] / recall["total"] if recall["total"] else math.inf
