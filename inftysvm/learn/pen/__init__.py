"""Labelled InkML to a pen model: `training` makes one, and `adapting` teaches one a writer's hand."""
