"""The counts from which every figure of a report follows. They pool by adding."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from inftysvm.report.labels import Label

PARTS = ("glyphs", "math", "prose")


class Case(NamedTuple):
    """What became of a true glyph. A reading that is right equals `truth`."""

    part: str
    truth: Label
    base: Label | None
    """None where a result is scored as it stands."""
    refined: Label
    outcome: str | None


class DocumentCounts(NamedTuple):
    """One part of one page or glyph set."""

    name: str
    part: str
    total: int
    base: int | None
    refined: int


@dataclass
class Tally:
    cases: Counter[Case] = field(default_factory=Counter)
    documents: list[DocumentCounts] = field(default_factory=list)
    hits: Counter[str] = field(default_factory=Counter)
    """For the rates that don't go by true glyphs: base_precision, refined_precision, scripts and expressions."""
    tries: Counter[str] = field(default_factory=Counter)

    @classmethod
    def of_document(cls, name: str, cases: list[Case]) -> "Tally":
        tally = cls(Counter(cases))
        for part in PARTS:
            if own := [case for case in cases if case.part == part]:
                base = None if own[0].base is None else sum(case.base == case.truth for case in own)
                refined = sum(case.refined == case.truth for case in own)
                tally.documents.append(DocumentCounts(name, part, len(own), base, refined))
        return tally

    def count(self, rate: str, hits: int, tries: int) -> None:
        self.hits[rate] += hits
        self.tries[rate] += tries

    def add(self, other: "Tally") -> None:
        self.cases.update(other.cases)
        self.documents += other.documents
        self.hits.update(other.hits)
        self.tries.update(other.tries)
