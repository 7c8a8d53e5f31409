"""Parallel work with a progress bar."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from joblib import Parallel, parallel_config
from rich.console import Console
from rich.progress import track

T = TypeVar("T")


@dataclass(frozen=True)
class Workers:
    jobs: int = 1
    """-1 for one a core."""
    quiet: bool = True

    def track(self, title: str, items: Iterable[T], total: int) -> Iterable[T]:
        return track(items, title, total, console=Console(stderr=True), disable=self.quiet)

    def run(self, title: str, calls: Sequence[Any]) -> list[Any]:
        """The results of joblib's delayed calls, in order."""
        with parallel_config(backend="loky", inner_max_num_threads=1):
            results = Parallel(self.jobs if len(calls) > 1 else 1, return_as="generator")(calls)
            return list(self.track(title, results, len(calls)))
