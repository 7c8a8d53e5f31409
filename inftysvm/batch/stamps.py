"""Which options a finished result was made with, so that `--resume` doesn't keep one that was made with others."""

import os
from contextlib import suppress
from pathlib import Path

from inftysvm.batch.checkpoint import checkpoint_folder

_ATTRIBUTE = "user.inftysvm.options"


def stamp(result: Path, options: str) -> None:
    """In an extended attribute, or where there are none, in a hidden file."""
    try:
        os.setxattr(result, _ATTRIBUTE, options.encode())
    except (OSError, AttributeError):
        with suppress(OSError):
            if result.is_file():
                _beside(result).write_text(options, "ascii")


def stamp_of(result: Path) -> str | None:
    """None for a result that an earlier release made, or that was edited or copied since."""
    with suppress(OSError, AttributeError):
        return os.getxattr(result, _ATTRIBUTE).decode("ascii", "replace")
    with suppress(OSError):
        return _beside(result).read_text("ascii", "replace")
    return None


def _beside(result: Path) -> Path:
    return checkpoint_folder(result).with_suffix(".options")
