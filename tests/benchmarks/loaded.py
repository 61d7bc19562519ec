"""The loaded mesh's speed targets: `python -m tests.benchmarks.loaded`.

--cpu counts this process's time, for a machine that is busy with other work.
"""

import argparse
import sys
import tracemalloc
from time import perf_counter, process_time
from timeit import repeat

from gearxl.core.loaded import remembered
from gearxl.functions.calling import call
from tests.benchmarks.targets import Targets
from tests.benchmarks.yardstick import floor_seconds
from tests.designs import design_range

OUTPUTS = ["life", "pmax", "wear", "worn_pmax", "worn_transmission_error", "worn_area2", "verdict"]


def cells(outputs=("life",), **changes):
    """The work of a cell for each output, from an empty cache."""
    design = design_range(method="loaded", **changes)

    def work():
        remembered.forget()
        values = [call("GEAR_RESULT", [design, name]).value for name in outputs]
        assert all(isinstance(value, float | str) for value in values)

    return work


def peak_mib(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def measure(report, floor=floor_seconds, clock=perf_counter):
    """Tell `report(work, figure, limit, detail)` of each target."""

    def best(work):
        return min(repeat(work, timer=clock, number=1, repeat=3))

    unit = floor(10**6)
    for kind, helix, limit in (("spur", 0, 5), ("helical", 15, 25)):
        seconds = {}
        for label, changes in (
            ("", {}),
            (", a thousandth of the load", {"torque": 0.004}),
            (", glass-filled", {"wheel": "PA6-L-SV30-1"}),
        ):
            seconds[label] = time = best(cells(helix_angle=helix, **changes))
            detail = f"{time:.3g} s / {unit:.3g} s"
            report(f"one loaded {kind} life{label} / floor", time / unit, limit, detail)
        shared = best(cells(OUTPUTS, helix_angle=helix, hours=5000)) / seconds[""]
        report(f"{len(OUTPUTS)} cells of that {kind} pair / its life", shared, 1.5)
    report("a helical life's peak MiB", peak_mib(cells(helix_angle=15)), 500)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cpu", action="store_true")
    targets = Targets()
    measure(targets.report, clock=process_time if parser.parse_args().cpu else perf_counter)
    return targets.exit_status()


if __name__ == "__main__":
    sys.exit(main())
