"""The judges of `inftysvm.flow`, fitted to made-up layouts that have lines but no pixels, and its list of words."""
