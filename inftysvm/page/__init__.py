"""From the ink of a page, and an engine's reading of it, to lines of refined glyphs."""

from inftysvm.page.reader import read_page

__all__ = ["read_page"]
