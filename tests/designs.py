"""Designs that many tests share."""

from pathlib import Path

import numpy as np
import pandas as pd

import gearxl
from gearxl.functions.arguments import Call
from gearxl.functions.calling import call
from gearxl.functions.catalogue import FUNCTIONS

ROOT = Path(__file__).parents[1]
DATA = ROOT / "tests/data"

PAIR = {
    "z1": 20, "z2": 60, "module": 4, "face_width": 50, "torque": 4, "speed": 700,
    "pinion": "Steel 45", "wheel": "PA6", "dynamic_factor": 1.2,
}  # fmt: skip
ARGUMENTS = '20,60,4,50,4,700,"Steel 45","PA6","dynamic_factor",1.2'
# From tests/data/reference.csv.
PMAX, LIFE = 15.6316, 8892.09


def one(outputs="pmax,life", materials=None, **changes):
    return gearxl.evaluate(PAIR | changes, outputs, materials).iloc[0]


def as_cells(value):
    if isinstance(value, list):
        return [as_cells(item) for item in value]
    return float(value) if type(value) is int else value


def labelled(design):
    return [[name, as_cells(value)] for name, value in design.items()]


def design_range(**changes):
    return labelled(PAIR | changes)


def as_designs(design):
    return Call.parse(FUNCTIONS["GEAR_REPORT"], [labelled(design)]).design()


def sheet(name, *values):
    """The value of a worksheet call."""
    return call(name, as_cells(list(values))).value


def positional(**changes):
    values = PAIR | changes
    names = list(values)
    return [values[n] for n in names[:8]] + [x for n in names[8:] for x in (n, values[n])]


def random_designs(count, seed, **fixed):
    """Sound or not. Half are helical."""
    rng = np.random.default_rng(seed)
    module = rng.choice([0.5, 1, 2, 4], count)
    designs = {
        "z1": rng.integers(12, 70, count),
        "z2": rng.integers(14, 110, count),
        "module": module,
        "face_width": module * rng.uniform(3, 15, count),
        "torque": module**3 * rng.uniform(0.03, 0.3, count),
        "speed": rng.uniform(100, 2000, count),
        "pinion": "Steel 45",
        "wheel": rng.choice(["PA6", "PA6-L-SV30-1", "UPA-6130"], count),
        "helix_angle": rng.choice([0, 1], count) * rng.uniform(2, 30, count),
        "pressure_angle": rng.choice([14.5, 20, 20, 25], count),
        "tip_rounding": rng.choice([0, 0.2], count),
        "x1": rng.uniform(-0.2, 0.6, count),
        "x2": rng.uniform(-0.4, 0.4, count),
    }
    return pd.DataFrame(designs | fixed)
