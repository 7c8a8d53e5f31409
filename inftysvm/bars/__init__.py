"""In: the boxes and kinds of glyphs. Out: which pieces are one bar, what each bar is, and what stands on it.

Fitted judges decide from geometry alone, so they serve a whole page (`segment`) and one formula (`formula`) alike.
"""
