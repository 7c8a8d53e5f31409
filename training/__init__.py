"""Recipes for the shipped model, measurements and experiments. Not installed."""
