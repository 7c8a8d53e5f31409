"""Accuracy reports, and the page view in which a user reviews and corrects a result."""

from inftysvm.report.evaluation import evaluate
from inftysvm.report.output.view import write_page_view
from inftysvm.report.report import Report

__all__ = ["Report", "evaluate", "write_page_view"]
