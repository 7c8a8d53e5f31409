"""From a glyph's bitmap to its symbol: a base recognizer, then the cascade of pair SVMs."""

from inftysvm.classify.loading import load_model
from inftysvm.classify.model import Model

__all__ = ["Model", "load_model"]
