"""A report as JSON. Scripts read its figures; we read back only its counts, from which those follow."""

import json
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from inftysvm.errors import InputError
from inftysvm.report.counts.figures import Figures
from inftysvm.report.counts.outcomes import OUTCOMES
from inftysvm.report.counts.tally import PARTS, Case, DocumentCounts, Tally
from inftysvm.report.labels import Label

REPORT_KIND = "inftysvm-report"
REPORT_SCHEMA = 1


def stored_form(tally: Tally, figures: Figures) -> Figures:
    cases = [
        [part, list(truth), base and list(base), list(refined), outcome, count]
        for (part, truth, base, refined, outcome), count in sorted(tally.cases.items(), key=str)
    ]
    return {"kind": REPORT_KIND, "schema": REPORT_SCHEMA, **figures, "cases": cases}


def write_json(stored: Figures) -> str:
    return json.dumps(stored, ensure_ascii=False, allow_nan=False) + "\n"


@contextmanager
def opened(text: str, name: str, kind: str, schema: int) -> Iterator[Figures]:
    """The data of one of our own JSON files. What goes wrong while it is taken apart is reported as damage."""
    try:
        data = json.loads(text)
        if data["kind"] != kind:
            raise InputError(f"{name}: its kind is not {kind}")
        if not isinstance(data["schema"], int):
            raise ValueError("its schema is not a whole number")
        if data["schema"] > schema:
            raise InputError(
                f"{name}: has schema {data['schema']}, and this version reads up to {schema}; upgrade inftysvm"
            )
        yield data
    except InputError:
        raise
    except KeyError as error:
        raise InputError(f"{name}: damaged: {error} is missing") from error
    except (AttributeError, OverflowError, RecursionError, TypeError, ValueError) as error:
        raise InputError(f"{name}: damaged: {error}") from error


def parse_report(text: str, name: str) -> Tally:
    with opened(text, name, REPORT_KIND, REPORT_SCHEMA) as data:
        return _tally(data)


def _tally(data: Figures) -> Tally:
    cases: Counter[Case] = Counter()
    for part, truth, base, refined, outcome, count in data["cases"]:
        if part not in PARTS or outcome not in (None, *OUTCOMES) or not _count(count):
            raise ValueError("a case with an unknown part or outcome, or no glyphs")
        cases[Case(part, _label(truth), None if base is None else _label(base), _label(refined), outcome)] += count
    tally = Tally(cases, [_document(row) for row in data["documents"]])
    rates = {f"{reading}_precision": data["precision"][reading] for reading in ("base", "refined")}
    for name, rate in {**rates, "scripts": data["scripts"], "expressions": data.get("expressions")}.items():
        if rate:
            tally.count(name, _count(rate["count"]), _count(rate["total"]))
    return tally


def _document(row: Figures) -> DocumentCounts:
    base, refined = row["base"], row["refined"]
    counts = _count(refined["total"]), _count(base["count"]) if base else None, _count(refined["count"])
    return DocumentCounts(_text(row["name"]), _text(row["part"]), *counts)


def _label(fields: list[Any]) -> Label:
    char, style, bold = fields
    return Label(_text(char), _text(style), bool(bold))


def _text(value: str) -> str:
    """Fails on whatever is not a string that can be written again."""
    return value.encode().decode()


def _count(value: object) -> int:
    if not isinstance(value, int) or not 0 <= value < 2**53:
        raise ValueError(f"{str(value)[:20]} is not a count")
    return value
