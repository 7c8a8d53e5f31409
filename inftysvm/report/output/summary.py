"""The wording that the terminal table and the HTML report share."""

from collections.abc import Iterator

from inftysvm.report.counts.figures import READINGS, Figures


def reading_headings(figures: Figures) -> dict[str, str]:
    """A heading for each of the readings that a report has."""
    has_base = all(part["base"] for part in figures["parts"].values())
    return {"base": "Base", "refined": "Refined"} if has_base else {"refined": "Result"}


def counts(rate: Figures) -> str:
    return f"{rate['count']:,}/{rate['total']:,}"


def summary_rows(figures: Figures) -> Iterator[tuple[str, Figures]]:
    """The headline figures: each one's name, and its rate or None for each reading."""
    for name, part in figures["parts"].items():
        yield name.capitalize(), measure_of(part, "accuracy")
        if name != "prose":
            yield "… in any style", measure_of(part, "any_style")
            yield "… style errors", measure_of(part, "style_errors")
        if part["error_reduction"]:
            yield "… error reduction", {"base": None, "refined": part["error_reduction"]}
    if figures["precision"]["refined"]:
        yield "Precision", figures["precision"]
    if figures["scripts"]:
        yield "Scripts", {"base": None, "refined": figures["scripts"]}
    if "expressions" in figures:
        yield "Expressions", {"base": None, "refined": figures["expressions"]}


def measure_of(part: Figures, measure: str) -> Figures:
    return {reading: part[reading] and part[reading][measure] for reading in READINGS}
