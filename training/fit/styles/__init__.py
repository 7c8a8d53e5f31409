"""Fits the judges that name a letter's weight and alphabet, and makes the pages and glyphs that they learn from."""
