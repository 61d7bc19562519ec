"""The drawings' speed targets: `python -m tests.benchmarks.outlines`.

--cpu counts this process's time, for a machine that is busy with other work.
"""

import sys
from time import perf_counter, process_time
from timeit import repeat

from gearxl.drawings import dxf, svg
from tests.benchmarks.targets import Targets
from tests.drawings.samples import drawn


def measure(report, clock=perf_counter):
    """Tell `report(work, figure, limit, detail)` of each target."""

    def seconds(writer, teeth):
        def work():
            writer.as_bytes(drawn({"z2": teeth}))

        return min(repeat(work, timer=clock, number=1, repeat=5))

    large = seconds(dxf, 2000)
    for other, time, limit in (
        ("one of 200", seconds(dxf, 200), 12),
        ("its SVG", seconds(svg, 2000), 10),
    ):
        detail = f"{large:.3g} s / {time:.3g} s"
        report(f"a DXF of 2,000 teeth / {other}", large / time, limit, detail)


if __name__ == "__main__":
    targets = Targets()
    measure(targets.report, process_time if "--cpu" in sys.argv else perf_counter)
    sys.exit(targets.exit_status())
