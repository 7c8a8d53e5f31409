"""Feature vectors of glyph bitmaps: 2-D bool arrays, True is ink."""

from collections.abc import Callable, Sequence

import numpy as np

from inftysvm.features.angular import angular_features
from inftysvm.features.density import density_features
from inftysvm.features.directional import directional_features
from inftysvm.features.gradient import gradient_features
from inftysvm.features.hotspot import hotspot_features
from inftysvm.features.moments import moment_features
from inftysvm.features.tiles import block_features, grey_features
from inftysvm.features.trim import trim

__all__ = ["FEATURE_SETS", "density_features", "directional_features", "extract", "gradient_features", "trim"]

# Model files name these, so a changed definition needs a new name.
FEATURE_SETS: dict[str, Callable[[Sequence[np.ndarray]], np.ndarray]] = {
    "directional": directional_features,
    "density": density_features,
    "gradient": gradient_features,
    "angular": angular_features,
    "hotspot": hotspot_features,
    "grey": grey_features,
    "blocks": block_features,
    "moments": moment_features,
}


def extract(names: Sequence[str], bitmaps: Sequence[np.ndarray]) -> np.ndarray:
    """The named sets side by side, one float32 row a bitmap. Bitmaps must be trimmed, and not blank."""
    sets = [FEATURE_SETS[name](bitmaps) for name in names]
    return sets[0] if len(sets) == 1 else np.hstack(sets)
