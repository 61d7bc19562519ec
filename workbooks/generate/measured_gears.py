"""Our figures beside plastic gears on test rigs (gear_tests.csv), and what was fitted to them."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import gearxl
from gearxl.functions.reference import markdown_table
from gearxl.materials.library import built_in

_DATASHEET = (
    "kind",
    "modulus",
    "poisson",
    "tensile_strength",
    "softening_temperature",
    "structure",
    "form",
)
_OUTPUTS = "expected_torque,allowable_torque,expected_failure,"
_OUTPUTS += "expected_life,expected_life_low,expected_life_high"
FITTED = ("PA46-GF30", "POM-H", "PA6", "Onyx")
MOULDED = FITTED[:3]


@cache
def _all_rows() -> pd.DataFrame:
    tests = pd.read_csv(Path(__file__).with_name("gear_tests.csv"))
    second = tests.tested_gear == 2
    return tests.assign(
        material=tests.wheel.where(second, tests.pinion),
        turns=60 * tests.speed * np.where(second, tests.z1 / tests.z2, 1),
    )


def _rated(tests: pd.DataFrame, outputs: str, materials: Any = None) -> pd.DataFrame:
    inputs = list(tests.columns[1 : list(tests.columns).index("held_temperature")])
    return gearxl.evaluate(
        tests[inputs].assign(hours=tests.cycles / tests.turns), outputs, materials
    )


def gears() -> pd.DataFrame:
    """Each gear that failed, with `allowable_torque` for its life."""
    tests = _all_rows().query("quantity == 'cycles_to_failure'")
    return tests.join(_rated(tests, "allowable_torque"))


def _as_new(tests: pd.DataFrame, scale: "pd.Series[float] | float" = 1.0) -> "pd.Series[float]":
    """The expected torque of a material that is known by its datasheet alone."""
    library, rows = built_in(), []
    for (row, name), factor in zip(
        tests.material.items(), np.broadcast_to(scale, len(tests)), strict=True
    ):
        own = library[library.number(name)].properties
        rows.append({column: own[column] for column in _DATASHEET} | {"name": f"new {row}"})
        rows[-1]["tensile_strength"] = float(own["tensile_strength"]) * factor
    names, second = [row["name"] for row in rows], tests.tested_gear == 2
    renamed = tests.assign(
        wheel=np.where(second, names, tests.wheel), pinion=np.where(second, tests.pinion, names)
    )
    return _rated(renamed, "expected_torque", rows).expected_torque


@cache
def series() -> pd.DataFrame:
    """A row for each load, with its repeats' geometric mean. Ratios are of torques.

    For `left_out`, the strength of a moulded material is scaled so that the other two moulded
    series, rated as new materials, come out at 1 on average.
    """
    tests = _all_rows().query("quantity in ('cycles_to_failure', 'survived_cycles')")
    same = tests.groupby(["study", "material", "torque"], sort=False).cycles
    loads = tests.assign(
        cycles=same.transform(lambda each: np.exp(np.log(each).mean())),
        gears=same.transform("size"),
    )
    loads = loads.drop_duplicates(["study", "material", "torque"])
    loads = loads.join(_rated(loads, _OUTPUTS)).assign(hours=loads.cycles / loads.turns)
    loads["ratio"] = loads.expected_torque / loads.torque
    loads["as_new"] = _as_new(loads) / loads.torque
    moulded = loads[loads.material.isin(MOULDED)]
    bias = moulded.as_new.map(np.log).groupby(moulded.material).mean()
    others = moulded.material.map((bias.sum() - bias) / (len(bias) - 1))
    loads["left_out"] = _as_new(moulded, others.map(lambda mean: np.exp(-mean))) / moulded.torque
    return loads


def _digits(value: float, digits: int = 2) -> str:
    return "" if np.isnan(value) else f"{float(f'{value:.{digits}g}'):,g}"


def _span(values: "pd.Series[float]") -> str:
    ends = dict.fromkeys(f"{value:.2f}" for value in (values.min(), values.max()))
    return "" if values.isna().all() else " to ".join(ends)


def summary() -> str:
    rows: list[Sequence[object]] = [
        (
            f"{material}, {own.lubrication.iloc[0]}",
            study,
            own.gears.sum(),
            _span(own.ratio) + " (fitted)" * (material in FITTED),
            _span(own.as_new),
            _span(own.left_out),
            _span(own.allowable_torque / own.torque),
        )
        for (study, material), own in series()
        .query("quantity == 'cycles_to_failure'")
        .groupby(["study", "material"], sort=False)
    ]
    header = ("Series", "Study", "Rows", "Expected", "From its datasheet", "Left out", "Allowable")
    return markdown_table(header, rows)


def lives() -> str:
    rows = (
        (
            row["material"],
            row["torque"],
            _digits(row["hours"], 3),
            row["failure_mode"] if row["quantity"] == "cycles_to_failure" else "survived",
            _digits(row["expected_life"], 3),
            f"{_digits(row['expected_life_low'])} to {_digits(row['expected_life_high'])}",
            row["expected_failure"],
        )
        for row in series().to_dict("records")
    )
    header = ("Material", "Torque, N·m", "Tested, h", "Failed by", "Expected, h", "Range, h", "By")
    return markdown_table(header, rows)


def heat_and_wear() -> str:
    tests = _all_rows()
    tests = tests[tests.quantity.str.contains("temperature|wear")]
    found = _rated(tests, "root_temperature2,flank_temperature2,wear2")
    rows = []
    for test, ours in zip(tests.to_dict("records"), found.to_dict("records"), strict=True):
        worn = test["quantity"] == "wear_depth_mm"
        formulas = "{root_temperature2:.0f} at the root, {flank_temperature2:.0f} on the flank"
        what = "Wear, mm" if worn else f"{test['quantity'].replace('_', ' ').capitalize()}, °C"
        case = f"{test['material']}, {test['torque']} N·m, {test['speed']} rpm"
        rows.append(
            (
                case,
                what,
                test["value"],
                _digits(ours["wear2"]) if worn else formulas.format_map(ours),
            )
        )
    return markdown_table(("Case", "Quantity", "Measured", "Ours"), rows)
