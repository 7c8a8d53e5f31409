"""Base engines, which give the first reading of a page."""
