"""Measures of formula parsing."""
