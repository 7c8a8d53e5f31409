"""From an image file to the ink of a page."""
