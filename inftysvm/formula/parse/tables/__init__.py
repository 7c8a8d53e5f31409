"""Several rows in one formula: matrices, cases, aligned lines and stacked limits."""
