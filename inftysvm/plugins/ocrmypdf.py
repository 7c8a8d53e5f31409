"""The OCRmyPDF plugin. OCRmyPDF loads it on every run, so without --inftysvm it does and imports nothing."""

import logging
from argparse import ArgumentParser
from typing import Any

from ocrmypdf import OcrEngine, hookimpl
from ocrmypdf.exceptions import BadArgsError, MissingDependencyError

from inftysvm.errors import InftysvmError

logger = logging.getLogger(__name__)


@hookimpl
def add_options(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("inftysvm", "Correct the mathematics that Tesseract reads")
    group.add_argument("--inftysvm", action="store_true", help="Refine each page with inftysvm.")
    group.add_argument("--inftysvm-model", metavar="PATH", help="A model to use in place of the shipped one.")
    group.add_argument(
        "--inftysvm-plain", action="store_true", help="Write plain letters for italic, Fraktur and other styled ones."
    )


@hookimpl
def check_options(options: Any) -> None:
    model, plain = getattr(options, "inftysvm_model", None), getattr(options, "inftysvm_plain", False)
    if not getattr(options, "inftysvm", False):
        if model or plain:
            raise BadArgsError("--inftysvm-model and --inftysvm-plain need --inftysvm")
        return
    if options.ocr_engine not in ("auto", "tesseract"):
        raise BadArgsError(f"--inftysvm refines Tesseract's reading, so it can't use --ocr-engine {options.ocr_engine}")
    if options.pdf_renderer == "sandwich":
        raise BadArgsError("--pdf-renderer sandwich takes its text straight from Tesseract, past --inftysvm")
    from inftysvm.pipeline import find_model

    try:
        find_model(model)
    except InftysvmError as error:
        raise BadArgsError(str(error)) from error


@hookimpl(tryfirst=True)
def get_ocr_engine(options: Any) -> OcrEngine | None:
    if not getattr(options, "inftysvm", False):
        return None
    from inftysvm.plugins.ocrmypdf_engine import RefiningEngine

    return RefiningEngine()


@hookimpl
def validate(options: Any) -> None:
    """Protect the styled letters beyond Unicode's basic plane, which a missing font drops and Ghostscript garbles.

    Not in `check_options`, since only after that does OCRmyPDF settle whether it will use Ghostscript.
    """
    if not getattr(options, "inftysvm", False) or getattr(options, "inftysvm_plain", False):
        return
    from inftysvm.plugins.ocrmypdf_layer import math_font

    if math_font() is None:
        raise MissingDependencyError(
            "--inftysvm needs the font Noto Sans Math (Debian: fonts-noto-core), or styled letters would be lost. "
            "Install it, or add --inftysvm-plain."
        )
    if options.output_type != "auto" and not options.output_type.startswith("pdfa"):
        return
    if options.pdfa_backend == "ghostscript":
        raise BadArgsError(
            "These options have Ghostscript make the PDF/A, which garbles the styled letters of --inftysvm. "
            "Drop the Ghostscript options, or add --output-type pdf or --inftysvm-plain."
        )
    logger.debug("inftysvm: using --pdfa-backend internal, since Ghostscript garbles styled letters")
    options.pdfa_backend = "internal"
