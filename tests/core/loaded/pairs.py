"""Designs for the loaded mesh, straight from numbers."""

import numpy as np

from gearxl.core.arrays import take
from gearxl.core.geometry import RACK, Layout, mesh_geometry, sharp_contact_ratio, tip_thickness
from gearxl.core.loaded.pair import Pair, WearLaw
from gearxl.rating.pair.soundness import soundness

NAN = np.nan
# Modulus, Poisson's ratio, friction, wear_c, wear_m, shear strength, wear_factor.
MATERIALS = {
    "Steel 45": (210000, 0.3, NAN, 1e9, 2, 210, NAN),
    "soft steel": (210000, 0.3, NAN, 0.17e6, 2.5, 345, NAN),
    "hard steel": (210000, 0.3, NAN, 3.9e6, 2, 365, NAN),
    "unworn steel": (210000, 0.3, NAN, NAN, NAN, NAN, NAN),
    "PA6": (2000, 0.4, 0.23, 1.34e6, 1.15, 40, NAN),
    "glass PA6": (3900, 0.42, 0.3, 1.2e6, 1.9, 52, NAN),
    "carbon PA6": (5200, 0.42, 0.3, 4.7e6, 2.3, 48, NAN),
    "linear POM": (3200, 0.35, 0.2, NAN, NAN, NAN, 1e-6),
}
USUAL = {
    "z1": 20, "z2": 60, "module": 4, "face_width": 50, "torque": 20, "speed": 700,
    "helix_angle": 0, "pressure_angle": 20, "x1": 0, "x2": 0, "tip_rounding": 0.2,
    "relief1": 0, "relief2": 0, "relief_length": NAN, "crowning": 0, "misalignment": 0,
}  # fmt: skip


def _geometry(d):
    def one(*values):
        return np.array(values, dtype=float)[:, None].squeeze(0 if len(values) == 1 else ())

    layout = Layout(
        one(d["z1"], d["z2"]), one(d["module"]), one(d["face_width"]),
        np.radians(one(d["helix_angle"])), np.radians(one(d["pressure_angle"])),
        one(d["x1"], d["x2"]), one(NAN), one(NAN, NAN), one(1), one(1.25), one(0.38),
        one(d["tip_rounding"]), one(NAN),
    )  # fmt: skip
    with np.errstate(all="ignore"):
        return mesh_geometry(layout)


def design(pinion="Steel 45", wheel="PA6", **changes):
    """The pair and its wear law."""
    d = {name: np.float64(value) for name, value in (USUAL | changes).items()}
    assert d.keys() == USUAL.keys()

    def both(name):
        return np.array([d[f"{name}1"], d[f"{name}2"]])

    g = take(_geometry(d), 0)
    modulus, poisson, friction, c, m, shear, factor = np.transpose(
        [MATERIALS[pinion], MATERIALS[wheel]]
    )
    shared = max(g.contact_ratio - 1, 0.2) * g.base_pitch
    length = np.full(2, np.nan_to_num(d["relief_length"], nan=shared))
    pair = Pair(
        g, modulus, poisson, d["torque"], both("relief"), length, d["crowning"], d["misalignment"]
    )
    friction = np.nan_to_num(friction, nan=0.05).max()
    coefficient = np.where(c > 0, (friction / shear) ** m / c, np.nan_to_num(factor / 1000))
    engagements = 60 * d["speed"] * d["z1"] / np.abs(both("z"))
    return pair, WearLaw(coefficient, np.nan_to_num(m, nan=1), engagements)


def random_inputs(seed, plane=False):
    """A sound design, from a ten-thousandth of what its teeth can carry to all of it."""
    rng = np.random.default_rng(seed)

    def spread(low, high):
        return float(np.exp(rng.uniform(np.log(low), np.log(high))))

    def sometimes(chance, value):
        return value * (rng.random() < chance)

    while True:
        module, z1, z2 = spread(0.3, 10), round(spread(10, 150)), round(spread(10, 150))
        z2 = rng.choice([z2, -z1 - z2, RACK], p=[0.7, 0.2, 0.1])
        pinion, wheel = map(str, rng.choice(list(MATERIALS), 2))
        width = module * spread(3, 25)
        stress = 300 if "teel" in pinion and "teel" in wheel else 40
        torque = stress * spread(1e-4, 1) / 3 * width * module * (z1 * module / 2000)
        inputs = {
            "pinion": pinion, "wheel": wheel, "z1": z1, "z2": z2, "module": module,
            "face_width": width, "torque": torque, "speed": spread(10, 10000),
            "pressure_angle": rng.choice([14.5, 20, 20, 20, 25]),
            "x1": sometimes(0.5, rng.uniform(-0.3, 0.6)),
            "x2": sometimes(0.5 * (z2 < RACK), rng.uniform(-0.3, 0.6)),
            "tip_rounding": rng.choice([0, 0.05, 0.2]),
            "relief1": sometimes(0.3, module * spread(0.001, 0.05)),
            "relief2": sometimes(0.3, module * spread(0.001, 0.05)),
            "relief_length": module * spread(0.3, 2),
        }  # fmt: skip
        if not plane:
            inputs["helix_angle"] = sometimes(0.7, rng.uniform(1, 45))
            inputs["crowning"] = sometimes(0.4, module * spread(0.001, 0.03))
            inputs["misalignment"] = sometimes(0.4, module * spread(0.001, 0.05))
        g = _geometry(USUAL | inputs)
        with np.errstate(all="ignore"):
            usable = (sharp_contact_ratio(g) > 1.05) & (tip_thickness(g).min() > 0.2 * module)
            # Undercut pinions are common, so they count too.
            sound = (soundness(g) > 0) | (usable & (g.spare_shift[0] < 0) & (z2 > 0))
        if sound[0] and design(**inputs)[1].coefficient.any():
            return inputs
