"""A user's corrections in, and labelled glyphs for `adapt` out."""

from inftysvm.report.corrections.reading import read_corrections, symbol_for

__all__ = ["read_corrections", "symbol_for"]
