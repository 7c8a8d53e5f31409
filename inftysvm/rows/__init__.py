"""In: regions of glyphs. Out: their lines, and how each glyph stands to its baseline and to its neighbours."""
