"""Whether this is a trial run of the recipes, on so little data that it shows only that they work."""

import os
from typing import TypeVar

T = TypeVar("T")
VARIABLE = "INFTYSVM_TRIAL"


def sized(full: T, trial: T) -> T:
    return trial if os.environ.get(VARIABLE) else full
