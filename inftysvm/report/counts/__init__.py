"""Judged characters in, and the tallies and figures of a report out."""
