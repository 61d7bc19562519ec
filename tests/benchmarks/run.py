"""The speed targets, each as a ratio within this run: `python -m tests.benchmarks.run`.

--scale also runs the bulk work at ten times the size. --floor FILE times against the
`floor_seconds` of another yardstick as well.
"""

import argparse
import platform
import runpy
import subprocess
import sys
import tempfile
import tracemalloc
from pathlib import Path
from time import perf_counter
from timeit import repeat

import numpy as np
import openpyxl
import pandas as pd

import gearxl
from gearxl.functions.calling import call
from tests.benchmarks import batch, loaded, outlines, trains
from tests.benchmarks.targets import Targets
from tests.benchmarks.yardstick import floor_seconds
from tests.designs import ARGUMENTS, as_cells, design_range, positional
from tests.template.edits import caused


def best(work, number=1, rounds=3):
    return min(repeat(work, number=number, repeat=rounds)) / number


def timed(work, number=1):
    return lambda: best(work, number, rounds=2)


def designs(count, overloaded=False):
    """Half are helical, and draw a warning. If `overloaded`, many also fail by fatigue or heat."""
    rng = np.random.default_rng(0)
    teeth, module = rng.integers(18, 40, count), rng.uniform(1, 5, count)
    torque = module**3 * rng.uniform(0.03, 2 if overloaded else 0.3, count)
    columns = {"z1": teeth, "z2": teeth * rng.integers(2, 5, count), "module": module}
    columns |= {"face_width": module * rng.uniform(6, 14, count), "torque": torque}
    columns |= {"speed": rng.uniform(100, 2000, count), "x1": rng.uniform(0, 0.3, count)}
    columns |= {"helix_angle": rng.choice([0, 0, 10, 20], count)}
    wheels = np.array(["PA6", "PA66", "PA6+30CF", "UPA-6130"], dtype=object)
    return pd.DataFrame(columns | {"pinion": "Steel 45", "wheel": rng.choice(wheels, count)})


def bulk(count, outputs=("pmax", "life"), overloaded=False, **changes):
    """The work as a function, and its peak MiB with the table itself."""
    tracemalloc.start()
    table = designs(count, overloaded).assign(**changes)
    assert gearxl.evaluate(table, outputs)[outputs[-1]].notna().mean() > 0.9
    peak = tracemalloc.get_traced_memory()[1] / 2**20
    tracemalloc.stop()
    return lambda: gearxl.evaluate(table, outputs), peak


def edit(method, wheel):
    """The time in the worksheet functions when the template's design changes, and their count."""
    calls = caused(f"method={method}", f"wheel={wheel}", "helix_angle=10", "torque=5")
    return best(lambda: [call(*each) for each in calls]), len(calls)


def process(*arguments):
    return best(
        lambda: subprocess.run([sys.executable, *arguments], check=True, capture_output=True)
    )


def workbook_of(rows, folder):
    workbook = openpyxl.Workbook(write_only=True)
    sheet = workbook.create_sheet()
    for row, design in enumerate(designs(rows).itertuples(index=False), 1):
        cells = ",".join(f"{letter}{row}" for letter in "ABCDEFIJ")
        cells += f',"x1",G{row},"helix_angle",H{row}'
        sheet.append([*design, f"=GEAR_PMAX({cells})", f"=GEAR_LIFE({cells})"])
    workbook.save(path := Path(folder, f"{rows}.xlsx"))
    return path


def recalculation(path):
    """Seconds and peak MiB of the whole process. Only Linux tells the latter."""
    script = "import atexit, pathlib, gearxl.commands.main as c; "
    script += "status = pathlib.Path('/proc/self/status'); "
    script += "status.exists() and atexit.register(lambda: print(status.read_text())); c.main()"
    command = [sys.executable, "-c", script, "recalc", path, "-o", path.with_stem("copy")]
    start = perf_counter()
    printed = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    return perf_counter() - start, float(
        (printed.partition("VmHWM:")[2] or "nan").split()[0]
    ) / 1024


def life(**changes):
    values = as_cells(positional(**changes))
    return lambda: call("GEAR_LIFE", values).value


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", action="store_true")
    parser.add_argument("--floor", action="append", default=[])
    options = parser.parse_args()
    floors = {"own": floor_seconds} | {f: runpy.run_path(f)["floor_seconds"] for f in options.floor}
    targets = Targets()
    report = targets.report

    def against_floors(title, work, count, limit):
        """They take turns, so that a machine whose speed drifts gives both a quick one."""
        for name, floor in floors.items():
            seconds, unit = np.min([(work(), floor(count)) for _ in range(5)], axis=0)
            detail = f"{seconds:.3g} s / {unit:.3g} s"
            report(f"{title} / {name} floor", seconds / unit, limit, detail)

    print(platform.platform(), "Python", platform.python_version(), "NumPy", np.__version__)
    million, blocks = bulk(10**6), bulk(10**4, method="block")
    against_floors("1,000,000 designs", timed(million[0]), 10**6, 7)
    report("their peak MiB", million[1], 1024)
    against_floors("the same, overloaded", timed(bulk(10**6, overloaded=True)[0]), 10**6, 7)
    against_floors("their margin", timed(bulk(10**6, ["margin"], hours=2000)[0]), 10**6, 10)
    expected = timed(bulk(10**6, ["expected_life"], hours=2000)[0])
    against_floors("their expected life", expected, 10**6, 20)
    torque, margin = (best(bulk(10**5, [n], hours=2000)[0]) for n in ("allowable_torque", "margin"))
    report("100,000 allowable torques / margins", torque / margin, 15, f"{torque:.3g} s")
    against_floors("one GEAR_LIFE", timed(life(), number=300), 1, 10)
    for name, values in (
        ("GEAR_CHECK", [design_range(hours=5000)]),
        ("GEAR_TORQUE", as_cells([*positional()[:4], *positional()[5:8], 5000, *positional()[8:]])),
    ):
        seconds = best(lambda: call(name, values).value, number=30)  # noqa: B023
        report(
            f"one {name} / GEAR_LIFE", seconds / best(life(), number=300), 10, f"{seconds:.3g} s"
        )
    against_floors("10,000 exact block lives", timed(blocks[0]), 10**6, 15)
    glass = {"pinion": "PA6-L-SV30-1", "wheel": "Steel 45", "speed": 1000, "method": "block"}
    exact, hourly = life(**glass), life(**glass, block_hours=1)
    report("one-hour blocks / exact", best(hourly) / best(exact, number=50), 100, at_least=True)
    report("their difference in %", 100 * abs(hourly() / exact() - 1), 0.1, f"life {exact():.0f} h")
    loaded.measure(report)
    trains.measure(report)
    outlines.measure(report)
    for method, wheel in (("auto", "PA6"), ("block", "PA6"), ("vdi", "POM")):
        seconds, calls = edit(method, wheel)
        report(f"an edit of the template by {method}, in s", seconds, 1, f"{calls} calls")
    ours, pandas = batch.batch_costs()
    detail = f"{ours.seconds:.3g} s, {ours.mebibytes:.0f} MiB"
    report("batch / pandas", ours.seconds / pandas.seconds, 1.2, detail)
    start = process("-m", "gearxl", "eval", f"GEAR_LIFE({ARGUMENTS})")
    report("eval / importing", start / process("-c", "import numpy, pandas"), 1.5, f"{start:.3g} s")
    with tempfile.TemporaryDirectory() as folder:
        path = workbook_of(10**4, folder)
        rows = min(recalculation(path) for _ in range(3))
        plain = best(lambda: openpyxl.load_workbook(path).save(path.with_stem("copy")))
        report("recalc / openpyxl", rows[0] / plain, 3, f"{rows[0]:.3g} s / {plain:.3g} s")
        need = [["torque", 4.0], ["speed", 700.0]]
        print(
            f"sizing, every polymer: {best(lambda: call('GEAR_SIZE', [need, 3.0, 5000.0])):.2g} s"
        )
        if options.scale:
            # One large run against ten small ones, so that a busy machine slows both alike.
            for work, small, large in (
                ("designs", million, bulk(10**7)),
                ("block lives", blocks, bulk(10**5, method="block")),
            ):
                time = best(large[0], rounds=2) / best(small[0], number=10, rounds=2)
                print(f"ten times the {work}: time x{time:.1f}, memory x{large[1] / small[1]:.1f}")
            mean = np.mean([recalculation(path) for _ in range(10)], axis=0)
            time, memory = recalculation(workbook_of(10**5, folder)) / mean
            print(f"ten times the recalc: time x{time:.1f}, memory x{memory:.1f}")
            time, _, memory = np.divide(batch.batch_costs(10 * batch.ROWS, rounds=1)[0], ours)
            print(f"ten times the batch: time x{time:.1f}, memory x{memory:.1f}")
    return targets.exit_status()


if __name__ == "__main__":
    sys.exit(main())
