"""The floor: the least NumPy arithmetic that gives a pressure and a wear rate.

It has no checks, no tables and made-up constants, so its results mean nothing.
"""

from timeit import repeat

import numpy as np

BLOCK = 8192
SHARING = np.array([2.0, 1.0, 1.0, 2.0])[:, None]


def bare_mesh(pinion, wheel, module, shift, helix):
    secant = 1 / np.cos(helix)
    slope = 0.364 * secant
    base = module * secant / (2 * np.sqrt(1 + slope * slope))
    wanted = slope - np.arctan(slope) + 0.728 * shift / (pinion + wheel)
    working = np.cbrt(3 * wanted)
    for _ in range(4):
        tangent = np.tan(working)
        working -= (tangent - working - wanted) / (tangent * tangent)
    length = base * (pinion + wheel) * np.tan(working)
    reach = [
        np.sqrt((module * (teeth * secant / 2 + tip)) ** 2 - (base * teeth) ** 2)
        for teeth, tip in ((pinion, 0.8 + shift), (wheel, 0.8))
    ]
    entry, step = length - reach[1], 2 * np.pi * base
    points = np.stack([entry, reach[0] - step, entry + step, reach[0]])
    rest = length - points
    curvature = points * rest / length
    pressure = np.sqrt(8e4 / (base * pinion) / SHARING / curvature)
    rubbed = np.abs(points - rest * pinion / wheel) * pressure * curvature
    first, second = (
        (rubbed * (pressure / 200) ** np.full_like(module, power)).max(axis=0)
        for power in (2, 1.15)
    )
    return pressure.max(axis=0), np.maximum(first, second)


def floor_seconds(count):
    rng = np.random.default_rng(1)
    teeth = rng.integers(18, 40, count).astype(float)
    inputs = [teeth, 3 * teeth, rng.uniform(1, 5, count), *rng.uniform(0, 0.3, (2, count))]

    def sweep():
        for start in range(0, count, BLOCK):
            bare_mesh(*[values[start : start + BLOCK] for values in inputs])

    calls = 1000 if count == 1 else 1
    return min(repeat(sweep, number=calls, repeat=5)) / calls
