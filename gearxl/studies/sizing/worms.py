"""The worms and crossed helicals that sizing considers."""

from collections.abc import Mapping

import numpy as np

from gearxl.core.arrays import Floats
from gearxl.rating.inputs.designs import Designs

STARTS = (1, 2, 3, 4)
WHEEL_TEETH = (18, 120)  # the most only where the ratio leaves a choice
DIAMETERS = (8, 10, 12, 16)  # modules
LEAST_RATIO = 4.5  # below it, a crossed pair is two helical gears


def wanted(base: Designs, lists: Mapping[str, Floats], ratio: float) -> bool:
    """Whether gear 1 is a worm, and so goes by its diameter."""
    helical = lists["helix_angle"].any() or (
        ratio < LEAST_RATIO and not lists["worm_diameter"].size
    )
    return bool(
        base.chose("gearing", "worm")[0] or (base.chose("gearing", "crossed")[0] and not helical)
    )


def teeth(lists: Mapping[str, Floats], ratio: float) -> dict[str, Floats]:
    most = max(WHEEL_TEETH[1], 1.3 * ratio * lists["z1"].max(initial=1))
    usual = {"z1": np.array(STARTS, float), "z2": np.arange(WHEEL_TEETH[0], most + 1.0)}
    return {name: lists[name] if lists[name].size else usual[name] for name in usual}
