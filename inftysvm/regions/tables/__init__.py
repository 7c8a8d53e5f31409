"""Finds tables, with rules or without, and gives each its cells."""
