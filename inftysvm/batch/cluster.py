"""Refining pages on the workers of a Dask scheduler."""

import logging
from collections import deque
from collections.abc import Generator, Iterable
from itertools import islice
from typing import TYPE_CHECKING

from threadpoolctl import threadpool_limits

from inftysvm.batch.tasks import Outcome, Task, refine_task
from inftysvm.batch.workers import PAGES_IN_HAND_PER_WORKER
from inftysvm.errors import EngineError, InftysvmError

if TYPE_CHECKING:
    from distributed import Client, Future

_SECONDS_TO_CONNECT = 10


def refine_on_cluster(tasks: Iterable[Task], address: str) -> Generator[Outcome, None, None]:
    """Each task's outcome, in order. Dask gives the pages of a worker that dies to the others."""
    waiting = iter(tasks)
    in_hand: deque[tuple[Task, Future]] = deque()
    with _connect(address) as client:
        try:
            while True:
                room = max(sum(client.nthreads().values()), 1) * PAGES_IN_HAND_PER_WORKER - len(in_hand)
                for task in islice(waiting, max(room, 0)):
                    in_hand.append((task, client.submit(_work, task.absolute(), pure=False)))
                if not in_hand:
                    return
                yield _outcome(*in_hand.popleft())
        except InftysvmError:
            raise
        except Exception as error:
            raise EngineError(f"{address}: the cluster failed ({error!r}); --resume will do the rest") from error


def _connect(address: str) -> "Client":
    try:
        from distributed import Client
    except ImportError as error:
        raise EngineError("--scheduler needs Dask; install inftysvm with the extra [dask]") from error
    # It logs a lost scheduler with a traceback, and we report that ourselves.
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    try:
        return Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise EngineError(f"{address}: can't reach a Dask scheduler there: {error}") from error


def _outcome(task: Task, future: "Future") -> Outcome:
    from distributed import KilledWorker

    try:
        return future.result()
    except KilledWorker:
        return InftysvmError(f"{task.name}: every worker that read it died, perhaps for lack of memory")


def _work(task: Task) -> Outcome:
    threadpool_limits(1)
    return refine_task(task)
