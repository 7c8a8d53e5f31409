"""In: a tree. Out: LaTeX or MathML."""
