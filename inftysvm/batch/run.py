"""Carrying out a plan: pages stream from the workers, in order, into their results."""

import sys
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Protocol

from inftysvm.batch.checkpoint import Checkpoint, mark_finished, options_of
from inftysvm.batch.plan import Plan
from inftysvm.batch.render import Slot, render
from inftysvm.batch.stamps import stamp
from inftysvm.batch.tasks import Document, Outcome, Settings, Task, refine_task
from inftysvm.document import Page
from inftysvm.engines import choose_engine
from inftysvm.errors import InftysvmError, InputError
from inftysvm.files import write_atomically

# Updating an OCR file needs to know which of its words each glyph came from, and a saved page does not say.
_UPDATED_FORMATS = ("hocr", "alto", "box")


class Listener(Protocol):
    def refined(self, name: str, page: Page) -> None: ...
    def reused(self, name: str, page: Page) -> None: ...
    def failed(self, error: InftysvmError) -> None: ...


@dataclass
class _Job:
    document: Document
    settings: Settings
    options: str
    checkpoint: Checkpoint | None = None
    saved: set[int] = field(default_factory=set)
    complete: bool = True

    def tasks(self) -> Iterator[Task]:
        for position, number in enumerate(self.document.pages):
            if number not in self.saved:
                yield Task.of(self.document, position, self.settings)


def run_batch(
    plan: Plan, settings: Settings, listener: Listener, *, jobs: int = 1, scheduler: str | None = None
) -> None:
    """Write every result. Bad pages go to `listener`; what would spoil all pages alike is raised."""
    for failure in plan.failures:
        listener.failed(failure)
    if not plan.documents:
        return
    asked = settings
    # A cluster's workers need the engine and this machine does not, but they must all agree on what "auto" is.
    if not all(document.ocr_files for document in plan.documents) and (not scheduler or settings.engine == "auto"):
        settings = replace(settings, engine=choose_engine(settings.engine, settings.lang, settings.timeout))
    work = [_job(document, settings, plan, options_of(document, plan.output, asked)) for document in plan.documents]
    left = sum(len(job.document.pages) - len(job.saved) for job in work)
    tasks = (task for job in work for task in job.tasks())
    with closing(_outcomes(tasks, min(jobs, left), scheduler)) as outcomes:
        for group in [work] if plan.to_stdout else ([job] for job in work):
            slots = (slot for job in group for slot in _slots(job, outcomes, listener))
            try:
                _write(group, slots, plan)
            except InputError as error:
                listener.failed(error)
                for _ in slots:  # The next result must start at its own first page.
                    pass


def _job(document: Document, settings: Settings, plan: Plan, options: str) -> _Job:
    result = document.result
    if result is None or len(document.pages) == 1 or (result.exists() and not result.is_file()):
        return _Job(document, settings, options)
    checkpoint = Checkpoint(document, result, settings)
    reusable = plan.resume and not (document.ocr and plan.format in _UPDATED_FORMATS)
    saved = checkpoint.saved_pages() & set(document.pages) if reusable else set()
    return _Job(document, settings, options, checkpoint, saved)


def _outcomes(tasks: Iterable[Task], jobs: int, scheduler: str | None) -> Generator[Outcome, None, None]:
    if scheduler:
        from inftysvm.batch.cluster import refine_on_cluster

        return refine_on_cluster(tasks, scheduler)
    if jobs > 1:
        from inftysvm.batch.workers import refine_in_processes

        return refine_in_processes(tasks, jobs)
    return (refine_task(task) for task in tasks)


def _slots(job: _Job, outcomes: Iterator[Outcome], listener: Listener) -> Iterator[Slot]:
    """A document's pages. A bad one keeps its place as an empty page, unless none is good."""
    held: list[Slot] = []
    any_good = False
    for position, number in enumerate(job.document.pages):
        task = Task.of(job.document, position, job.settings)
        page = _saved_page(job, task, listener) if number in job.saved else _new_page(job, task, outcomes, listener)
        job.complete &= page is not None
        any_good |= page is not None
        held.append(Slot(task, page))
        if any_good:
            yield from held
            held.clear()


def _saved_page(job: _Job, task: Task, listener: Listener) -> Page | None:
    assert job.checkpoint and task.page
    try:
        page = job.checkpoint.load(task.page)
    except InputError as error:
        listener.failed(InputError(f"{error}; run again without --resume"))
        return None
    listener.reused(task.name, page)
    return page


def _new_page(job: _Job, task: Task, outcomes: Iterator[Outcome], listener: Listener) -> Page | None:
    outcome = next(outcomes)
    if isinstance(outcome, InftysvmError):
        listener.failed(outcome)
        return None
    if job.checkpoint and task.page:
        job.checkpoint.save(task.page, outcome)
    listener.refined(task.name, outcome)
    return outcome


def _write(group: Sequence[_Job], slots: Iterator[Slot], plan: Plan) -> None:
    """One result: that of one document, or on standard output that of them all."""
    first = next(slots, None)
    if first is None:
        return
    job = group[0]
    chunks = render(chain([first], slots), plan.format, job.document if len(group) == 1 else None, plan.running_heads)
    if job.document.result is None:
        for chunk in chunks:
            sys.stdout.buffer.write(chunk)
            sys.stdout.buffer.flush()
        return
    write_atomically(job.document.result, job.checkpoint.staged(chunks) if job.checkpoint else chunks)
    stamp(job.document.result, job.options)
    if job.complete:
        mark_finished(job.document.result)
