"""In: lines of glyphs, and the engine's items. Out: the links between them, and the words that stand."""
