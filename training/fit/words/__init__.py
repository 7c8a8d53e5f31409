"""The judges of spaces, of the engine's words against ours, of dirt, of mathematics against prose, and of displays."""
