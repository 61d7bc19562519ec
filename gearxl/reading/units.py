"""The units that a value or a header may carry."""

import math
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import product

INCH = 25.4
POUND_FORCE = 4.4482216152605
KILOGRAM_FORCE = 9.80665
PSI = POUND_FORCE / INCH**2
HORSEPOWER = 0.7456998715822702

_POUNDS, _OUNCES = "lbf lb lbs pound pounds", "ozf oz ounce ounces"
_KILOGRAMS, _INCHES = "kgf kg kp", "in inch inches"


def _products(forces: str, lengths: str) -> str:
    """A torque is written with either of its parts first."""
    pairs = product(forces.split(), lengths.split())
    return " ".join(f"{force}·{length} {length}·{force}" for force, length in pairs)


# Our unit: {spellings, the usual one first: its size in our unit}.
_SIZES: dict[str, dict[str, float]] = {
    "": {"1": 1},
    "teeth": {"teeth tooth": 1, "1": 1},
    "share": {"1": 1, "% percent": 0.01},
    "time share": {"1": 1, "% percent": 0.01, "h hours": 1, "min": 1 / 60, "s": 1 / 3600},
    "module": {"module modules m mn ×m xm ×module 1": 1},
    "mm": {
        "mm millimetre millimeter millimetres millimeters мм": 1,
        "cm": 10,
        "m": 1000,
        "µm um micron microns": 1e-3,
        'in inch inches " ″ ” ′′ ' + "''": INCH,
        "thou": INCH / 1000,
        "ft foot feet": 12 * INCH,
        "km": 1e6,
    },
    "1/in": {"1/in /in in-1 1/inch teeth/in dp": 1},
    "N·m": {
        "N·m Н·м newton·metre newton·metres newton·meter newton·meters": 1,
        "N·mm": 1e-3,
        "N·cm cN·m": 1e-2,
        "kN·m": 1e3,
        "daN·m": 10,
        _products(_POUNDS, _INCHES): POUND_FORCE * INCH / 1e3,
        _products(_POUNDS, "ft foot feet"): POUND_FORCE * INCH * 12 / 1e3,
        _products(_OUNCES, _INCHES): POUND_FORCE * INCH / 16e3,
        _products(_KILOGRAMS, "m"): KILOGRAM_FORCE,
        _products(_KILOGRAMS, "cm"): KILOGRAM_FORCE / 100,
        _products(_KILOGRAMS, "mm"): KILOGRAM_FORCE / 1e3,
        _products("gf g", "cm"): KILOGRAM_FORCE / 1e5,
    },
    "N": {
        "N newton newtons Н": 1,
        "daN": 10,
        "kN": 1e3,
        _POUNDS: POUND_FORCE,
        _OUNCES: POUND_FORCE / 16,
        _KILOGRAMS: KILOGRAM_FORCE,
        "gf": KILOGRAM_FORCE / 1e3,
    },
    "kW": {"kW кВт": 1, "W watt watts": 1e-3, "hp horsepower": HORSEPOWER, "PS": 0.73549875},
    "rpm": {
        "rpm 1/min /min min-1 r/min rev/min U/min об/мин об/хв": 1,
        "rad/s": 30 / math.pi,
        "rev/s r/s rps": 60,
    },
    "°": {"° deg degree degrees": 1, "rad": 180 / math.pi},
    "h": {
        "h hr hrs hour hours": 1,
        "min": 1 / 60,
        "s": 1 / 3600,
        "d day days": 24,
        "year years yr": 8766,
    },
    "MPa": {
        "MPa N/mm²": 1,
        "GPa": 1e3,
        "kPa": 1e-3,
        "Pa": 1e-6,
        "psi": PSI,
        "ksi kpsi": 1e3 * PSI,
        "kgf/mm² kg/mm²": KILOGRAM_FORCE,
        "kgf/cm² kg/cm²": KILOGRAM_FORCE / 100,
        "bar": 0.1,
    },
    "1/K": {
        "1/K /K K-1 1/°C /°C": 1,
        "1e-6/K 10^-6/K ppm/K ppm/°C µm/m/K µm/(m·K) µm/(m·°C)": 1e-6,
        "1e-5/K 10^-5/K": 1e-5,
        "1/°F /°F in/in/°F": 1.8,
    },
    "m/s": {"m/s": 1, "m/min": 1 / 60, "mm/s": 1e-3, "ft/min fpm": 12 * INCH / 60_000},
    "µm": {"µm um micron microns": 1, "mm": 1000, "µin uin microinch": INCH / 1000},
    "mm²/s": {"mm²/s cSt": 1},
    "cycles": {"cycles 1": 1},
    "m²": {"m²": 1, "cm²": 1e-4, "mm²": 1e-6, "in²": INCH**2 / 1e6, "ft²": 144 * INCH**2 / 1e6},
    "°C": {"°C C degC": 1, "°F F degF": 5 / 9, "K": 1},
    "HB": {"HB HBW BHN": 1},
    "mm³/(N·m)": {"mm³/(N·m) mm³/N/m": 1, "1e-6mm³/(N·m) 10^-6mm³/(N·m)": 1e-6},
}
INCH_UNITS = {"mm": "in", "N·m": "lbf·in", "MPa": "psi", "°C": "°F", "N": "lbf", "kW": "hp"}
INCH_UNITS |= {"m²": "in²", "m/s": "ft/min"}
_ZEROS = {"°F F degF": -160 / 9, "K": -273.15}
_NO_UNIT = {"", "-", "none"}
_SEPARATORS = re.compile(r"[\s·⋅∙•*._^()\[\]]+|(?<=[a-zA-Z])-(?=[a-zA-Z])")


@dataclass(frozen=True)
class Unit:
    scale: float = 1.0
    offset: float = 0.0

    def from_ours(self, value: float) -> float:
        return (value - self.offset) / self.scale


OURS = Unit()


def _spelling(text: str) -> str:
    text = re.sub("[º˚]", "°", text)
    text = re.sub("[\u2010-\u2015\u2212]", "-", unicodedata.normalize("NFKC", text))
    return _SEPARATORS.sub("", text)


_UNITS = {
    ours: {
        _spelling(spelling).casefold(): Unit(size, _ZEROS.get(spellings, 0.0))
        for spellings, size in sizes.items()
        for spelling in spellings.split()
    }
    for ours, sizes in _SIZES.items()
}
_ALL = {spelling for units in _UNITS.values() for spelling in units} - {"1"} | {"-", "mnm"}


def find_unit(text: str, ours: str) -> Unit | None:
    """How to turn `text` into our unit; None if it measures something else, or is unknown."""
    spelling = _spelling(text)
    if spelling in _NO_UNIT:
        return OURS
    if (spelling, ours) == ("mNm", "N·m"):  # only in this case: MN·m is 1e9 times larger
        return Unit(1e-3)
    return _UNITS[ours].get(spelling.casefold())


def converter(ours: str, wanted: str) -> Callable[[float], float] | None:
    """From our unit to another of the same kind; None if `wanted` is no such unit."""
    kind = ours or "share"
    for units in _UNITS if kind not in _UNITS else (kind,):
        one, other = find_unit(ours, units), find_unit(wanted, units)
        if one and other:
            return partial(_converted, one, other if wanted.strip() else one)
    return None


def _converted(one: Unit, other: Unit, value: float) -> float:
    return other.from_ours(value * one.scale + one.offset)


def names_no_unit(cell: object) -> bool:
    return isinstance(cell, str) and _spelling(cell) in _NO_UNIT


def is_unit(cell: object) -> bool:
    return isinstance(cell, str) and _spelling(cell).casefold() in _ALL


def unit_header(name: str, unit: str) -> str:
    return f"{name} [{unit}]" if unit else name


def usual_spellings(ours: str) -> list[str]:
    return [spellings.split()[0] for spellings in _SIZES.get(ours, ()) if spellings != "1"]
