"""In: lines of glyphs, and the engine's items. Out: the links between them, and whose reading of each word stands."""
