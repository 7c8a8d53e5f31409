"""The package's accuracy on every set, and the floors under samples of them: `python -m training.accuracy`."""
