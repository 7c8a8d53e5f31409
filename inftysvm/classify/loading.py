"""Finds a model, and loads the shipped one once."""

import os
import threading
from functools import cache
from pathlib import Path

from inftysvm.classify.model import Model
from inftysvm.classify.storage import read_model

SHIPPED_MODEL = Path(__file__).with_name("shipped.model")
_LOCK = threading.Lock()


def load_model(path: str | os.PathLike[str] | None = None) -> Model:
    """The model in a file, or the shipped one. Raises InftysvmError if it is missing, damaged or too new."""
    if path is not None:
        return Model(read_model(path))
    with _LOCK:
        return _shipped()


@cache
def _shipped() -> Model:
    return Model(read_model(SHIPPED_MODEL))
