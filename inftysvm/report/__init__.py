"""Accuracy reports, and the page view in which a user reviews and corrects a result."""

from inftysvm.report.evaluation import evaluate
from inftysvm.report.report import Report
from inftysvm.report.view import write_page_view

__all__ = ["Report", "evaluate", "write_page_view"]
