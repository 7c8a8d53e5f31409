"""The papers' methods, compared on InftyCDB-3. See docs/experiments.md."""
