"""In: the glyphs of one formula, in a heap. Out: its tree, and what is doubtful in it."""
