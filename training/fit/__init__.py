"""The recipes of the fitted models in `inftysvm/judges`. Each learns from the pages of `training.generator`."""
