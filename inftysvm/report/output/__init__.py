"""Figures and pages in, and a report's forms out: terminal tables, CSV, JSON, HTML and the page view."""
