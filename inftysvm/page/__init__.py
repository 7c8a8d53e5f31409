"""From the ink of a page, and an engine's reading of it, to lines of refined glyphs."""
