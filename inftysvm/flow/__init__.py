"""In: a page's lines and formulas, and the parts that they lie in. Out: typed blocks, and from many pages, passages.

`blocks` works on one page, while it is read. `passages` joins the pages of a document, while it is written.
"""
