"""Metal pairs as columns of plain numbers, and their ratings straight from the core."""

from types import SimpleNamespace

import numpy as np

from gearxl.core import agma908, agma2001, lewis
from gearxl.core.contact import compliance
from gearxl.core.geometry import RACK, Layout, mesh_geometry
from gearxl.core.iso6336 import flank, root
from gearxl.core.iso6336.load_factors import load_factors
from gearxl.core.iso6336.mesh import class_deviations, elastic_mesh

USUAL = {
    "z1": 20, "z2": 60, "module": 3, "face_width": 40, "helix_angle": 0, "pressure_angle": 20,
    "x1": 0, "x2": 0, "root_radius": 0.38, "torque": 200, "speed": 1000, "accuracy_class": 7,
    "hardness1": 250, "hardness2": 250, "cycles": 1e8, "viscosity": 220, "roughness": 5,
}  # fmt: skip
CARBURISED = 650  # as a hardness


def random_pairs(count, seed, **changes):
    """Spur and helical, on wheels, rings and racks, from no load to overload and past resonance."""
    rng = np.random.default_rng(seed)

    def spread(low, high):
        return np.exp(rng.uniform(np.log(low), np.log(high), count))

    z1, module = rng.integers(14, 60, count), spread(0.5, 20)
    kind = rng.choice(3, count, p=(0.7, 0.2, 0.1))
    z2 = np.choose(kind, (rng.integers(18, 150, count), -z1 - rng.integers(40, 99, count), RACK))
    diameter = z1 * module
    width = diameter * spread(0.1, 1.5)
    drawn = {
        "z1": z1, "z2": z2, "module": module, "face_width": width,
        "helix_angle": rng.choice((0, 1), count) * rng.uniform(0, 35, count),
        "x1": rng.uniform(0, 0.5, count), "x2": (kind == 0) * rng.uniform(-0.2, 0.3, count),
        "torque": module * spread(2, 200) * width * diameter / 2000,
        "speed": spread(0.1, 100) * 60_000 / (np.pi * diameter),
        "accuracy_class": rng.integers(1, 12, count),
        "hardness1": np.where(rng.random(count) < 0.3, CARBURISED, rng.uniform(135, 360, count)),
        "hardness2": np.where(rng.random(count) < 0.3, CARBURISED, rng.uniform(135, 360, count)),
        "cycles": spread(1e4, 1e11), "viscosity": spread(20, 500), "roughness": spread(1, 15),
    }  # fmt: skip
    return drawn | changes


def columns(pairs):
    given = USUAL | pairs
    assert given.keys() == USUAL.keys()
    spread = np.broadcast_arrays(*(np.atleast_1d(each) for each in given.values()))
    return SimpleNamespace(**dict(zip(given, np.array(spread, float), strict=True)))


@np.errstate(all="ignore")
def geometry(pairs):
    d = columns(pairs)
    ones = np.ones_like(d.z1)
    blank = np.nan * ones
    layout = Layout(
        np.array([d.z1, d.z2]), d.module, d.face_width, np.radians(d.helix_angle),
        np.radians(d.pressure_angle), np.array([d.x1, d.x2]), blank, np.array([blank, blank]),
        ones, 1.25 * ones, d.root_radius, 0 * ones, blank,
    )  # fmt: skip
    return mesh_geometry(layout)


def iso_limits(hardness):
    """σ_Hlim and σ_Flim, on ISO 6336-5's MQ lines of carbon, alloy and carburised steel."""
    kind = (hardness > 210).astype(int) + (hardness >= CARBURISED)
    return (
        np.choose(kind, (0.925 * hardness + 360, 1.313 * hardness + 373, 1500)),
        np.choose(kind, (0.24 * hardness + 163, 0.425 * hardness + 187, 425)),
    )


@np.errstate(all="ignore")
def iso(pairs):
    d, g = columns(pairs), geometry(pairs)
    hardness = np.array([d.hardness1, d.hardness2])
    (flank_limit, root_limit), hardened = iso_limits(hardness), hardness >= CARBURISED
    modulus, brittle = np.full_like(hardness, 206_000), np.zeros_like(hardened)
    mesh = elastic_mesh(g, class_deviations(g, d.accuracy_class), modulus, flank_limit, hardened)
    k = load_factors(mesh, d.torque, d.speed)
    z = flank.flank_factors(g, compliance(modulus, np.full_like(modulus, 0.3)))
    film = flank.film_factors(g, d.speed, flank_limit, d.viscosity, np.array([d.roughness] * 2))
    y = root.root_factors(g)
    relative = root.relative_factors(y.notch_parameter, d.module, hardened)
    bending, pressure = y.stress(d.torque, k.root), z.stress(d.torque, k.flank)
    return SimpleNamespace(
        g=g, mesh=mesh, k=k, z=z, film=film, y=y, relative=relative,
        root_stress=bending, flank_stress=pressure,
        root_safety=root.root_strength(root_limit, relative, d.cycles, brittle) / bending,
        flank_safety=flank.flank_strength(flank_limit, film, d.cycles, brittle) / pressure,
    )  # fmt: skip


@np.errstate(all="ignore")
def agma(pairs):
    d, g = columns(pairs), geometry(pairs)
    hardness = np.array([d.hardness1, d.hardness2])
    carburised, reliability = hardness >= CARBURISED, np.array(0.99)
    steel = compliance(np.full_like(hardness, 206_000), np.full_like(hardness, 0.3))
    y, i, j = lewis.form_factor(g), agma908.pitting_factor(g), agma908.bending_factor(g)
    k = agma2001.load_factors(g, d.speed, agma2001.quality_of_class(d.accuracy_class), y)
    bending = agma2001.root_stress(g, d.torque, k.product, j)
    pressure = agma2001.flank_stress(g, d.torque, k.product, i, steel)
    root_limit = agma2001.root_limit(hardness, carburised)
    gain = agma2001.hardness_ratio_factor(g, hardness, carburised)
    flank_limit = agma2001.flank_limit(hardness, carburised) * gain
    return SimpleNamespace(
        g=g, k=k, y=y, i=i, j=j, gain=gain, root_stress=bending, flank_stress=pressure,
        root_safety=agma2001.root_strength(root_limit, d.cycles, reliability) / bending,
        flank_safety=agma2001.flank_strength(flank_limit, d.cycles, reliability) / pressure,
    )  # fmt: skip
