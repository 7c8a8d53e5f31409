"""In: laid-out glyphs, their links to the engine, and a typeface. Out: drafts, whose symbols the cascade has chosen."""
