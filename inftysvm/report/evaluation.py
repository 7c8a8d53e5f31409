"""From ground truth of any kind to a report."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from inftysvm.classify import Model
from inftysvm.datasets import read_glyph_set
from inftysvm.errors import InputError, UsageError
from inftysvm.files import decode, read_bytes
from inftysvm.pen import find_inkml
from inftysvm.pipeline import FilePath, find_model, find_pen_model
from inftysvm.report.output.stored import REPORT_KIND, parse_report
from inftysvm.report.readings import PageReader
from inftysvm.report.report import Findings, Report
from inftysvm.report.scoring import score_glyphs, score_page
from inftysvm.report.sources import Source, find_sources
from inftysvm.report.truth import is_glyph_set, is_of_kind, parse_truth


def evaluate(
    truth: FilePath | Iterable[FilePath],
    *,
    result: FilePath | None = None,
    images: FilePath | None = None,
    ocr: FilePath | None = None,
    engine: str = "auto",
    lang: str | None = None,
    model: Model | FilePath | None = None,
) -> Report:
    """Measure the base and the refined reading against ground truth.

    Args:
        truth: Files or folders: labelled glyph sets, the ground truth of pages, InkML, or reports stored as JSON.
            Their counts are pooled.
        result: A result to score as it stands, ours or any engine's, in place of refining the page.
        images: The page's image, if it does not lie beside its truth under the same name.
        ocr: The engine's reading that is the base. Like `result` and `images`, it may be a folder matched by name.
        engine: What reads the page if there is no `ocr`, as in `refine`.
        lang: The engine's language.
        model: A model or its file, in place of the shipped one.

    Raises:
        InftysvmError: With the file and the cause, in one line.
    """
    result, images, ocr = (None if place is None else Path(place) for place in (result, images, ocr))
    paths = [truth] if isinstance(truth, str | os.PathLike) else list(truth)
    if inks := find_inkml(paths):
        return report_on_ink(inks, model, (result, images, ocr))
    reader = PageReader(find_model(model), result, images, ocr, engine, lang)
    return report_on(find_sources(paths), reader, pictures=True)


def report_on_ink(paths: Iterable[Path], model: Model | FilePath | None, for_pages: Iterable[Path | None]) -> Report:
    from inftysvm.report.pen import score_ink

    if any(for_pages):
        raise UsageError("--result, --ocr and --images are for the ground truth of pages, and not for pen strokes")
    pooled, pen_model = Findings(), find_pen_model(model)
    for path in paths:
        pooled.add(score_ink(path, pen_model))
    return Report(pooled)


def report_on(sources: Iterable[Source], reader: PageReader, pictures: bool) -> Report:
    """Pictures of pages serve only the HTML, and take longer than the scoring."""
    pooled, paths = Findings(), []
    for source in sources:
        paths.append(source.path)
        for findings in _score(source, reader, pictures):
            pooled.add(findings)
    if not (pooled.tally.cases or pooled.tally.tries["expressions"]):
        raise InputError(f"{paths[0]}: holds no labelled characters" if paths else "no ground truth was given")
    return Report(pooled)


def _score(source: Source, reader: PageReader, pictures: bool) -> Iterator[Findings]:
    path = source.path
    data = None if os.path.isdir(path) else read_bytes(path)  # noqa: PTH112
    if data is None or is_glyph_set(path, data):
        if reader.result or reader.ocr or reader.images:
            raise UsageError(f"{path}: is no ground truth of pages, which --result, --ocr and --images are for")
        yield score_glyphs(str(source.name), read_glyph_set(path), reader.model)
    elif is_of_kind(data, REPORT_KIND):
        if not source.in_folder:  # One that was saved beside the truth would count it twice.
            yield Findings(parse_report(decode(data, str(path)), str(path)))
    else:
        for page in parse_truth(source, data):
            yield score_page(page.title, reader.read(page), reader.model, pictures)
