"""In: regions of drafts. Out: the page's lines of glyphs, and its formulas.

Mathematics or prose is decided in `locate`, and scripts, accents and fractions in `parse`. Start at `find.py`.
"""
