"""Many pages at once: `plan` says what goes where, and `run` does it on `workers`."""

from inftysvm.formats import OUTPUT_FORMATS

FORMATS = OUTPUT_FORMATS | {"html": ".html"}
"""The suffix for each format, the page view included."""
THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
