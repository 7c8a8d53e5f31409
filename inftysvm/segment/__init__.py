"""In: a page's components. Out: its glyphs, each with the base recognizer's opinion, and the ink that is no text."""
