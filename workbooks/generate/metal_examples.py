"""Our ISO 6336, AGMA and ISO 1328 figures beside those of standards, programs and textbooks.

A model transcribed the table, and its column `read` says what came at second hand. A row without
inputs has those of the row above. They are in the literature's symbols, with a/b for two gears.
"""

import csv
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gearxl.core import agma908, agma2001, iso1328, nominal
from gearxl.core.arrays import Floats
from gearxl.core.contact import compliance
from gearxl.core.geometry import Geometry, Layout, mesh_geometry
from gearxl.core.iso6336 import flank, root
from gearxl.core.iso6336.load_factors import load_factors
from gearxl.core.iso6336.mesh import Deviations, class_deviations, elastic_mesh
from gearxl.functions.reference import markdown_table

_PRESSURE_ANGLE = np.radians([20.0])
_PER_OUR_UNIT = {"psi": 145.0377, "lbf": 0.2248089}
_SHARE = {"ISO 6336": 0.005, "AGMA 2001": 0.005, "AGMA 908": 0.02, "ISO 1328": 0.0}
# Values read off a chart, for a tool that the book does not state.
_SHARE_OF_CASE = {"Shigley 14-4 J from geometry": 0.055}

Figures = dict[str, Floats]


class Comparison(NamedTuple):
    """`published`, `ours` and `tolerance` are in the source's unit."""

    case: str
    source: str
    quantity: str
    published: float
    ours: float
    tolerance: float


class Inputs:
    """Each as an array of one design."""

    def __init__(self, text: str) -> None:
        pairs = (pair.split("=") for pair in text.split())
        self.given = {name: np.array(value.split("/"), float) for name, value in pairs}

    def one(self, name: str, otherwise: float = np.nan) -> Floats:
        return self.given.get(name, np.array([otherwise]))

    def two(self, name: str, otherwise: float = np.nan) -> Floats:
        """From `name1` and `name2`, or from `name`."""
        if f"{name}1" in self.given:
            return np.array([self.one(f"{name}1"), self.one(f"{name}2")])
        return self.one(name, otherwise)[:, None] * np.ones((2, 1))


def _geometry(d: Inputs, teeth: Floats, root_radius: Floats, thinning: Floats) -> Geometry:
    module = d.one("m", 1)
    layout = Layout(
        teeth=teeth,
        module=module,
        face_width=d.one("b", 10),
        helix_angle=np.radians(d.one("beta", 0)),
        pressure_angle=_PRESSURE_ANGLE,
        shift=d.two("x", 0),
        center_distance=d.one("a"),
        tip_diameter=d.two("da"),
        addendum=np.ones(1),
        dedendum=d.one("hf", 1.25),
        root_radius=root_radius,
        tip_rounding=np.zeros(1),
        tip_shortening=np.full(1, np.nan),
        allowance=-thinning * module,
        cutter_teeth=d.one("z0"),
    )
    return mesh_geometry(layout)


def _iso6336(d: Inputs) -> Figures:
    thinning = np.nan_to_num(2 * np.tan(_PRESSURE_ANGLE) * (d.two("x") - d.two("xE")))
    g = _geometry(d, d.two("z"), d.one("rf", 0.38), thinning)
    torque, speed, flank_limit = d.one("T"), d.one("n"), d.two("sH")
    modulus, hardened, brittle = d.two("E", 206_000), d.two("hardened", 1) > 0, np.zeros(1, bool)
    errors = Deviations(d.one("fpb"), d.one("ffa", 0), d.one("fma"))
    if "A" in d.given:
        errors = class_deviations(g, d.one("A"))
    mesh = elastic_mesh(
        g, errors, modulus, flank_limit, hardened,
        tip_relief=d.one("Ca", 0), bore=d.two("di", 0), web=d.one("CR", 1),
    )  # fmt: skip
    k = load_factors(mesh, torque, speed, d.one("KA"), dynamic=d.one("Kv"), flank_face=d.one("KHb"))
    turns = 60 * d.one("hours") * speed * g.layout.teeth[0] / g.layout.teeth
    cycles = d.two("NL") if "NL" in d.given else turns

    z = flank.flank_factors(g, compliance(modulus, d.two("poisson", 0.3)))
    film = flank.film_factors(g, speed, flank_limit, d.one("nu"), d.two("Rz"))
    pressure = z.stress(torque, k.flank)
    flank_strength = flank.flank_strength(flank_limit, film, cycles, brittle)

    y = root.root_factors(g)
    edition = np.where(d.one("ed", 2019) < 2019, 1 / y.helical, 1)
    relative = root.relative_factors(y.notch_parameter, g.layout.module, hardened, d.one("RzF"))
    bending = y.stress(torque, k.root) * edition
    root_strength = root.root_strength(d.two("sF"), relative, cycles, brittle)
    c = mesh.stiffness
    return {
        "cth": c.theoretical, "c": c.single, "cg": c.mesh, "cgb": c.face,
        "mr": mesh.reduced_mass, "nE": mesh.resonance_speed, "N": k.resonance_ratio,
        "Kv": k.dynamic, "KHb": k.flank_face, "KFb": k.root_face,
        "KHa": k.flank_transverse, "KFa": k.root_transverse,
        "ZH": z.zone, "Zeps": z.contact_ratio, "ZB": z.single_pair,
        "ZL": film.lubricant, "Zv": film.velocity, "ZR": film.roughness,
        "sH0": z.nominal_stress(torque), "sH": pressure,
        "HG": flank_strength, "SH": flank_strength / pressure,
        "YF": y.form, "YS": y.notch,
        "Yd": relative.sensitivity, "YR": relative.surface, "YX": relative.size,
        "sF0": y.nominal_stress(torque) * edition, "sF": bending,
        "FG": root_strength, "SF": root_strength / bending,
    }  # fmt: skip


def _agma2001(d: Inputs) -> Figures:
    """With the book's J, Y and Z_E, which is in √psi."""
    g = _geometry(d, d.two("z"), d.one("rf", 0.38), np.zeros((2, 1)))
    speed, hardness, carburised = d.one("n1"), d.two("HB"), np.zeros((2, 1), bool)
    torque = d.one("P_W") / (np.pi / 30 * speed)
    cycles = d.one("N1") * g.layout.teeth[0] / g.layout.teeth
    k, pitting = agma2001.load_factors(g, speed, d.one("Qv"), d.two("Y")), agma908.pitting_factor(g)
    theta = _PER_OUR_UNIT["psi"] / (np.pi * d.one("ZE") ** 2)
    bending = agma2001.root_stress(g, torque, k.product, d.two("J"))
    pressure = agma2001.flank_stress(g, torque, k.product, pitting, theta)
    root_limit = agma2001.root_limit(hardness, carburised)
    flank_limit = agma2001.flank_limit(hardness, carburised)
    flank_limit *= agma2001.hardness_ratio_factor(g, hardness, carburised)
    return {
        "Ft": nominal.line_load(g, torque) * g.layout.face_width,
        "Kv": k.dynamic, "Km": k.distribution, "Ks": k.size, "I": pitting,
        "sF": bending, "SF": agma2001.root_strength(root_limit, cycles, d.one("R")) / bending,
        "sH": pressure, "SH": agma2001.flank_strength(flank_limit, cycles, d.one("R")) / pressure,
    }  # fmt: skip


def _agma908(d: Inputs) -> Figures:
    g = _geometry(d, d.two("z"), d.one("rf"), d.two("thinning"))
    return {"J": agma908.bending_factor(g)}


def _iso1328(d: Inputs) -> Figures:
    sizes = d.two("d"), d.one("m"), d.one("b")
    allowed, of_class_5 = (iso1328.tolerances(a, *sizes) for a in (d.one("A"), np.full(1, 5.0)))
    return {
        "fp": allowed.single_pitch,
        "ffa": allowed.profile_form,
        "fHb": allowed.helix_slope,
        "fHb2_class5": of_class_5.helix_slope[1],
    }


_METHODS: dict[str, Callable[[Inputs], Figures]] = {
    "ISO 6336": _iso6336,
    "AGMA 2001": _agma2001,
    "AGMA 908": _agma908,
    "ISO 1328": _iso1328,
}


def _figure(figures: Figures, quantity: str) -> float:
    """A last digit picks the gear. Without one it is the pair's figure, or gear 1's."""
    if quantity in figures:
        return float(figures[quantity].flat[0])
    return float(figures[quantity[:-1]].flat[int(quantity[-1]) - 1])


@cache
def comparisons() -> list[Comparison]:
    """Every row of the table. Its tolerance is its method's share, or its printed digits."""
    with Path(__file__).with_suffix(".csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    found, source, figures = [], "", Figures()
    for row in rows:
        if row["inputs"]:
            with np.errstate(all="ignore"):
                source, figures = row["source"], _METHODS[row["method"]](Inputs(row["inputs"]))
        case, quantity, published = row["case"], row["quantity"], float(row["published"])
        ours = _figure(figures, quantity) * _PER_OUR_UNIT.get(row["unit"], 1)
        digits = 0.5 * 10.0 ** -len(row["published"].partition(".")[2])
        share = _SHARE_OF_CASE.get(case, _SHARE[row["method"]])
        found.append(
            Comparison(case, source, quantity, published, ours, max(share * published, digits))
        )
    return found


def section() -> str:
    cases: dict[tuple[str, str], list[Comparison]] = {}
    for each in comparisons():
        cases.setdefault((each.case, each.source), []).append(each)
    rows = []
    for names, own in cases.items():
        worst = max(own, key=lambda each: abs(each.ours / each.published - 1))
        off = f"{worst.quantity}: {worst.ours:.4g} for {worst.published:g}"
        rows.append(
            (*names, len(own), f"{off}, {100 * (worst.ours / worst.published - 1) + 1e-9:+.1f} %")
        )
    return markdown_table(("Case", "Source", "Figures", "Furthest off"), rows)
