"""What a run will read and write, settled before any page is refined."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from inftysvm.batch import FORMATS
from inftysvm.batch.checkpoint import checkpoint_folder, options_of
from inftysvm.batch.inputs import Input, comparable, find_inputs, match_ocr, result_stems, status_of
from inftysvm.batch.stamps import stamp_of
from inftysvm.batch.tasks import Document, Settings
from inftysvm.errors import InputError, OutputError, UsageError
from inftysvm.formats import ONE_PAGE_FORMATS
from inftysvm.imaging.load import count_pages
from inftysvm.pen import is_inkml
from inftysvm.pipeline import find_ocr

PageRanges = Sequence[tuple[int, int | None]]
"""First and last pages, counted from 1; None stands for the end."""


@dataclass
class Plan:
    format: str
    to_stdout: bool
    resume: bool
    running_heads: bool
    documents: list[Document] = field(default_factory=list)
    failures: list[InputError] = field(default_factory=list)
    """Inputs that can't even be opened."""
    finished: int = 0
    """How many results an earlier run has left."""

    @property
    def output(self) -> str:
        """The format, with the choices that change only how it is written."""
        return self.format + " with running heads" * self.running_heads


def plan_batch(
    paths: Sequence[Path],
    output: str | None,
    format_: str | None,
    settings: Settings,
    *,
    ocr: Path | None = None,
    page_ranges: PageRanges = (),
    resume: bool = False,
    running_heads: bool = False,
) -> Plan:
    """Pair each input with its pages, OCR file and result, and refuse a run that would overwrite what it needs."""
    try:
        several = len(paths) > 1 or paths[0].is_dir()
        ocr_folder = ocr is not None and ocr.is_dir()
        target = None if output is None or output == "-" else Path(output)
        into_folder = target is not None and (several or target.is_dir() or str(output).endswith(("/", os.sep)))
    except OSError as error:
        raise UsageError(f"{error.filename}: {error.strerror}") from error
    if several and ocr and not ocr_folder:
        raise UsageError(f"{ocr}: with several inputs, --ocr must be a folder of OCR files")
    if resume and target is None:
        raise UsageError("--resume needs -o, to see what is done")
    plan = Plan(format_ or _format_of(None if into_folder else target), target is None, resume, running_heads)
    inputs, plan.failures = find_inputs(paths)
    for file, stem in zip(inputs, result_stems(inputs), strict=True):
        result = target / f"{stem}{FORMATS[plan.format]}" if target and into_folder else target
        try:
            reading = match_ocr(file, stem, ocr) if ocr and ocr_folder else ocr
            document = _open(file.path, reading, result, page_ranges)
            if ocr and not reading:
                document = replace(document, ocr_by_page=_ocr_by_page(file, stem, ocr, document))
            plan.documents += map(_with_own_ocr, _one_for_each_result(document, plan.format))
        except InputError as error:
            plan.failures.append(error)
    readings = (path for document in plan.documents for path in document.ocr_files)
    _check_results(plan, [settings.model, *(file.path for file in inputs), *readings])
    if resume:
        left = [document for document in plan.documents if not _is_finished(document, plan.output, settings)]
        plan.documents, plan.finished = left, len(plan.documents) - len(left)
    _prepare_folders({document.result.parent for document in plan.documents if document.result}, into_folder)
    return plan


def _format_of(file: Path | None) -> str:
    """The format that has this suffix, or text. MathML shares .html with the page view, which comes later and wins."""
    fitting = [name for name, suffix in FORMATS.items() if file and file.name.lower().endswith(suffix)]
    if file and file.suffix.lower() == ".xml" and len(fitting) != 1:
        raise UsageError(f"{file}: say which XML it is to be, with --format alto or --format page")
    return fitting[-1] if fitting else "text"


def _open(image: Path, ocr: Path | None, result: Path | None, ranges: PageRanges) -> Document:
    # A pipe can be read only once, so it is taken to hold one page.
    count = 1 if (status_of(image) and image.is_fifo()) or is_inkml(image) else count_pages(image)
    pages: set[int] = set()
    for first, last in ranges or [(1, None)]:
        if (last or first) > count:
            raise InputError(f"{image}: has no page {last or first}, only {count}")
        pages.update(range(first, (last or count) + 1))
    document = Document(image, count, tuple(sorted(pages)), ocr, result)
    return replace(document, ocr_pages=_pair_pages(document)) if ocr else document


def _ocr_by_page(file: Input, stem: Path, folder: Path, document: Document) -> tuple[Path, ...]:
    found = []
    for number in document.pages:
        if not (path := match_ocr(file, stem, folder, number)):
            also = f" or {file.path.stem}-{number:04}.hocr" if document.page_count > 1 else ""
            raise InputError(f"{file.path}: {folder} has no OCR file for it, such as {file.path.stem}.hocr{also}")
        if (held := len(find_ocr(path).pages)) != 1:
            raise InputError(f"{path}: has {held} pages, but is named after page {number} of {file.path}")
        found.append(path)
    return tuple(found)


def _with_own_ocr(document: Document) -> Document:
    """A result of one page can be that page's OCR file, updated."""
    if len(document.ocr_by_page) != 1:
        return document
    return replace(document, ocr=document.ocr_by_page[0], ocr_pages=(0,), ocr_by_page=())


def _one_for_each_result(document: Document, format_: str) -> list[Document]:
    if format_ not in ONE_PAGE_FORMATS or len(document.pages) == 1 or document.result is None:
        return [document]
    name = document.result.name
    suffix = FORMATS[format_] if name.endswith(FORMATS[format_]) else document.result.suffix
    return [
        replace(
            document,
            pages=(number,),
            ocr_pages=document.ocr_pages[position : position + 1],
            ocr_by_page=document.ocr_by_page[position : position + 1],
            result=document.result.with_name(f"{name.removesuffix(suffix)}-{number:04}{suffix}"),
        )
        for position, number in enumerate(document.pages)
    ]


def _pair_pages(document: Document) -> tuple[int, ...]:
    """For each chosen page, its index in an OCR file that holds either all pages or just those."""
    if document.page_count == 1 or document.ocr is None:
        return (0,)  # Checked when the page is refined, to spare reading every OCR file of a large run twice.
    held = len(find_ocr(document.ocr).pages)
    if held == document.page_count:
        return tuple(number - 1 for number in document.pages)
    if held != len(document.pages):
        raise InputError(f"{document.ocr}: has {held} pages for the {len(document.pages)} of {document.image}")
    return tuple(range(held))


def _check_results(plan: Plan, needed: Iterable[Path | None]) -> None:
    if plan.to_stdout and plan.format in ONE_PAGE_FORMATS and sum(len(each.pages) for each in plan.documents) > 1:
        raise UsageError(f"--format {plan.format} holds one page a file; name a folder with -o")
    protected = {_identity(path) for path in needed if path} - {None}
    written: dict[str, Path] = {}
    for document in plan.documents:
        if document.result is None:
            continue
        if _identity(document.result) in protected:
            raise UsageError(f"{document.result}: is an input, and won't be overwritten; choose another -o")
        other = written.setdefault(comparable(document.result), document.image)
        if other != document.image:
            raise UsageError(f"{other} and {document.image} would both give {document.result}; rename one")


def _identity(path: Path) -> tuple[int, int] | None:
    """The same for all names and links of one file."""
    status = status_of(path)
    return status and (status.st_dev, status.st_ino)


def _is_finished(document: Document, format_: str, settings: Settings) -> bool:
    """Whether the result is there, is no older than its inputs, had these options, and lacks no page."""
    if document.result is None or stamp_of(document.result) not in (None, options_of(document, format_, settings)):
        return False
    try:
        newest = max(path.stat().st_mtime for path in (document.image, *document.ocr_files))
        is_current = document.result.is_file() and document.result.stat().st_mtime >= newest
        return is_current and not checkpoint_folder(document.result).exists()
    except OSError:
        return False


def _prepare_folders(folders: Iterable[Path], create: bool) -> None:
    for folder in folders:
        try:
            if create:
                folder.mkdir(parents=True, exist_ok=True)
            elif not folder.is_dir():
                raise OutputError(f"{folder}: the output folder does not exist")
        except OSError as error:
            raise OutputError(f"{folder}: can't be made a folder for the results: {error.strerror}") from error
