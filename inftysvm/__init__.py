"""Corrects the mathematics in OCR output with a cascade of pairwise SVMs."""

from importlib import import_module
from typing import TYPE_CHECKING

from inftysvm.errors import InftysvmError

if TYPE_CHECKING:
    from inftysvm.classify import Model, load_model
    from inftysvm.converting import read_document
    from inftysvm.document import Page, Reading
    from inftysvm.pipeline import refine
    from inftysvm.report import evaluate

__version__ = "0.1.0"
__all__ = ["InftysvmError", "Model", "Page", "Reading", "evaluate", "load_model", "read_document", "refine"]

# Loaded on first use, so that `--help` and the OCRmyPDF plugin don't pay for numpy and OpenCV.
_HOMES = {
    "Model": "classify",
    "load_model": "classify",
    "Page": "document",
    "Reading": "document",
    "refine": "pipeline",
    "read_document": "converting",
    "evaluate": "report",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'inftysvm' has no attribute {name!r}")
    return getattr(import_module(f"inftysvm.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
