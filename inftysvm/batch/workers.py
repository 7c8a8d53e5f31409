"""Refining pages in several processes, in order, with only a few in hand at any time."""

import multiprocessing
import os
import signal
import sys
import threading
import time
import warnings
from collections import deque
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from itertools import islice
from pathlib import Path

from inftysvm.batch.tasks import Outcome, Task, refine_task
from inftysvm.errors import InftysvmError

# Enough that a slow page leaves no worker idle, and few enough that waiting results take little memory.
PAGES_IN_HAND_PER_WORKER = 4
_SECONDS_TO_LEAVE = 2


def refine_in_processes(tasks: Iterable[Task], jobs: int) -> Generator[Outcome, None, None]:
    """Each task's outcome. A page that kills its process fails alone."""
    waiting = iter(tasks)
    in_hand: deque[Task] = deque()
    while True:
        try:
            yield from _until_a_crash(waiting, in_hand, jobs)
            return
        except BrokenProcessPool:
            # Any of the pages in hand may have done it. Try the first by itself, then go on with the others.
            suspect = in_hand.popleft()
        try:
            yield from _until_a_crash(iter([suspect]), deque(), 1)
        except BrokenProcessPool:
            yield InftysvmError(f"{suspect.name}: the process that read it died, perhaps for lack of memory")


def _until_a_crash(waiting: Iterator[Task], in_hand: deque[Task], jobs: int) -> Iterator[Outcome]:
    with _pool(jobs) as pool:
        futures: deque[Future[Outcome]] = deque()
        while True:
            in_hand.extend(islice(waiting, jobs * PAGES_IN_HAND_PER_WORKER - len(in_hand)))
            if not in_hand:
                return
            with _interrupts_held():
                futures.extend(pool.submit(_work, task) for task in list(in_hand)[len(futures) :])
            outcome = futures.popleft().result()
            in_hand.popleft()
            yield outcome


@contextmanager
def _pool(jobs: int) -> Iterator[ProcessPoolExecutor]:
    """A pool that, on leaving, stops its workers where they are."""
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context(_start_method()), initializer=_start_worker)
    try:
        yield pool
    finally:
        workers = set(multiprocessing.active_children()) - others
        for worker in workers:
            worker.terminate()
        for worker in workers:
            worker.join(_SECONDS_TO_LEAVE)
            worker.kill()
        pool.shutdown(cancel_futures=True)


def _start_method() -> str:
    """Forking spares each worker its imports, but is safe only where no other thread may hold a lock."""
    return "fork" if sys.platform == "linux" and len(list(Path("/proc/self/task").glob("*"))) == 1 else "spawn"


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Workers start on submission and inherit the mask, so Ctrl-C can't catch one halfway through its imports."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start_worker() -> None:
    warnings.filterwarnings("ignore", module="PIL")
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, _unwind)
    threading.Thread(target=_follow_parent, daemon=True).start()


def _unwind(*_: object) -> None:
    """Leave by an exception, which stops Tesseract and removes its files. A second signal must not cut that short."""
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    sys.exit()


def _follow_parent() -> None:
    """Without this, the workers of a run that was killed outright would wait for ever."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os.kill(os.getpid(), signal.SIGTERM)
        time.sleep(_SECONDS_TO_LEAVE)
        os._exit(1)


def _work(task: Task) -> Outcome:
    try:
        return refine_task(task)
    except SystemExit:  # The pool would send it back as the result, and wait for more work.
        os._exit(1)
