"""Find a page's formulas and parse them."""

from inftysvm.formula.find import find_formulas

__all__ = ["find_formulas"]
