"""The trains' speed, and sizing's accuracy: `python -m tests.benchmarks.trains`."""

import random
import sys
from itertools import chain
from timeit import repeat

import numpy as np

from tests.benchmarks.targets import Targets
from tests.designs import labelled, sheet
from tests.studies.exhaustive import least_volume

DRIVE = {"torque": 0.02, "speed": 3000, "hours": 1000, "lubrication": "grease"}
GEARS = DRIVE | {"pinion": "steel", "wheel": "POM", "module": 1, "face_width": 10}
CONDITIONS = {"torque": [0.02, 0.05, 0.2, 0.5], "speed": [100, 1000, 3000], "hours": [100, 2000]}
CONDITIONS |= {"pinion": ["POM", "steel"], "wheel": ["POM", "PA66", "PA6"]}
CONDITIONS |= {"lubrication": ["dry", "grease"]}
STAGES = [["z1", "z2", "module"], [18, 54, 0.5], [18, 54, 0.8], [18, 60, 1], [18, 60, 1.5]]


def seconds(*call):
    assert isinstance(sheet(*call), list)
    return min(repeat(lambda: sheet(*call), number=1, repeat=5))


def measure(report):
    """Tell `report(work, figure, limit, detail)` of each target."""
    train = seconds("GEAR_TRAIN", labelled(GEARS), STAGES)
    stage = seconds("GEAR_PLANETARY", labelled(GEARS | {"z1": 18, "z2": 27}), 72, 3)
    report("four stages / GEAR_PLANETARY", train / stage, 3, f"{train:.3g} s / {stage:.3g} s")
    for title, materials in (("POM", {"pinion": "POM", "wheel": "POM"}), ("any polymer", {})):
        design = labelled(DRIVE | materials)
        train = seconds("GEAR_SIZE_TRAIN", design, 100, 1000)
        pair = seconds("GEAR_SIZE", design, 3, 1000)
        detail = f"{train:.3g} s / {pair:.3g} s"
        report(f"sizing 100:1 in {title} / GEAR_SIZE", train / pair, 10, detail)


def search_misses(count=300):
    """The offered volume over an exhaustive search's, in random small spaces that have one."""
    choice = random.Random(2).choice
    for _ in range(count):
        design = {name: choice(values) for name, values in CONDITIONS.items()}
        stages, tolerance = choice([2, 2, 3]), choice([0.02, 0.02, 0.005, 0])
        ratio = choice([6, 9, 12, 16] if stages == 2 else [15, 24, 30])
        space = {
            "z1": [18, 20, 24],
            "z2": list(range(30, 101, choice([1, 6]) if stages == 2 else 6)),
        }
        space["module"] = choice([[0.5, 0.8, 1, 1.5, 2], [0.6, 0.8, 1, 1.25, 1.5, 2, 2.5]])
        space["face_width"] = choice([[4, 8, 12], [5, 10], [10]])
        options = {"stages": stages, "x1": 0, "ratio_tolerance": tolerance}
        pairs = [*options.items(), *((name, [values]) for name, values in space.items())]
        found = sheet("GEAR_SIZE_TRAIN", labelled(design), ratio, None, *chain(*pairs))
        if (least := least_volume(design, ratio, stages, *space.values(), tolerance)) < np.inf:
            assert isinstance(found, list), (design, ratio, pairs)
            yield sum(row[found[0].index("volume")] for row in found[1:]) / least


if __name__ == "__main__":
    targets = Targets()
    measure(targets.report)
    misses = 100 * (np.array(list(search_misses())) - 1)
    detail = f"{misses.mean():.2f} on average, in {misses.size} spaces"
    targets.report("volume above an exhaustive search's, in %", misses.max(), 5, detail)
    sys.exit(targets.exit_status())
