"""The chain from inputs to mechanics. Each link is worked out once, and only if it is asked for.

A design that fails a check flows through as NaN; the checks say why.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gearxl.core import abrasion, block, contact, geometry, load, vdi2736, wear
from gearxl.core.arrays import Floats, Mask, given_or
from gearxl.core.search import Peak, Summit
from gearxl.design.designs import Designs
from gearxl.design.inputs import INPUTS
from gearxl.design.materials import material_key
from gearxl.design.units import INCH

MAX_BLOCKS = 1_000_000
AGREEMENT = 0.01  # between a torque and a power that are both given
RADIANS = np.pi / 180
WATTS = np.pi / 30  # for each N·m and rpm


@dataclass(frozen=True)
class Duty:
    """Time shares, with torques and speeds as fractions of the design's."""

    share: Floats
    torque: Floats
    speed: Floats


class Calculation:
    """Use it under `np.errstate(all="ignore")`."""

    def __init__(self, designs: Designs, duty: Duty | None = None) -> None:
        self.designs, self.duty = designs, duty

    @cached_property
    def module(self) -> Floats:
        d = self.designs
        by_pitch = "diametral_pitch" in d
        return given_or(d["module"], INCH / d["diametral_pitch"]) if by_pitch else d["module"]

    @cached_property
    def torque_from_power(self) -> Floats:
        return 1000 / WATTS * self.designs["power"] / self.designs["speed"]

    @cached_property
    def torque(self) -> Floats:
        torque = self.designs["torque"]
        return given_or(torque, self.torque_from_power) if "power" in self.designs else torque

    @cached_property
    def design_torque(self) -> Floats:
        return self.torque * self.designs["dynamic_factor"]

    @cached_property
    def watts(self) -> Floats:
        return self.torque * self.designs["speed"] * WATTS

    @cached_property
    def speeds(self) -> Floats:
        d = self.designs
        return np.array([d["speed"], d["speed"] * d["z1"] / d["z2"]])

    @cached_property
    def geometry(self) -> geometry.Geometry:
        d = self.designs
        layout = geometry.Layout(
            teeth=d.pair("z"),
            module=self.module,
            face_width=d["face_width"],
            helix_angle=np.abs(d["helix_angle"]) * RADIANS,
            pressure_angle=d["pressure_angle"] * RADIANS,
            shift=d.pair("x"),
            center_distance=d["center_distance"],
            tip_diameter=d.pair("tip_diameter"),
            addendum=d["addendum"],
            dedendum=d["dedendum"],
            root_radius=d["root_radius"],
            tip_rounding=d["tip_rounding"],
            tip_shortening=d["tip_shortening"],
        )
        return geometry.mesh_geometry(layout)

    @cached_property
    def meshing(self) -> Mask:
        """Where there is a path of contact to search along."""
        g = self.geometry
        on_line = (g.start > 0) & (g.end < g.line)
        return on_line & (g.contact_ratio > 1e-3) & (g.total_contact_ratio >= 1)

    @cached_property
    def zones(self) -> load.Zones:
        return load.load_zones(self.geometry, self.designs.chose("load_model", "lines"))

    @cached_property
    def compliance(self) -> Floats:
        return contact.compliance(
            self.designs.material("modulus"), self.designs.material("poisson")
        )

    @cached_property
    def contact(self) -> contact.Contact:
        return contact.loaded_contact(self.geometry, self.design_torque, self.compliance)

    @cached_property
    def peak_pressure(self) -> Peak:
        return contact.peak_pressure(self.contact, self.zones, self.meshing)

    @cached_property
    def pmax(self) -> Floats:
        return self.peak_pressure.value

    def pressure_at(self, s: Floats) -> Floats:
        return self.contact.pressure(self.contact.radius(s), self.zones.pairs_at(s))

    @cached_property
    def polymer(self) -> Mask:
        return self.designs.material("kind") == 1

    @cached_property
    def friction(self) -> Floats:
        """The given friction, or the dry one of the only polymer."""
        of_gears = self.designs.material("friction")
        first, second = self.polymer
        dry = np.where(first == second, np.nan, np.where(first, of_gears[0], of_gears[1]))
        return given_or(self.designs["friction"], dry)

    @cached_property
    def wear_limit(self) -> Floats:
        return given_or(self.designs["wear_limit"], self.module / 8)

    @cached_property
    def by_block(self) -> Mask:
        return self.designs.chose("method", "block")

    @cached_property
    def by_vdi(self) -> Mask:
        return self.designs.chose("method", "vdi")

    def _over_duty(self, exponent: Floats) -> Floats | float:
        duty = self.duty
        return wear.duty_factor(exponent, duty.share, duty.torque, duty.speed) if duty else 1.0

    @cached_property
    def wear(self) -> wear.Wear:
        d, g = self.designs, self.geometry
        exponent = d.material("wear_m")
        return wear.Wear(
            contact=self.contact,
            pitch_point=g.pitch_point,
            slip_gradient=wear.slip_gradient(g),
            shear=self.friction / d.material("shear_strength"),
            exponent=exponent,
            pace=60 * self._over_duty(exponent) * self.speeds / d.material("wear_c"),
        )

    @cached_property
    def peak_wear(self) -> Peak:
        return wear.peak_hourly_wear(self.wear, self.zones, self.meshing)

    @cached_property
    def hourly_wear(self) -> Floats:
        """Each gear's wear rate when new: the fastest point's, or under `vdi` the mean."""
        hourly = self.peak_wear.value
        if np.count_nonzero(self.by_vdi):
            mean = self.hourly_mean_wear * self._over_duty(np.ones(1))
            hourly = np.where(self.by_vdi, np.where(self.polymer, mean, 0), hourly)
        return hourly

    @cached_property
    def block(self) -> block.Block:
        d = self.designs
        step = d["step_angle"] * RADIANS
        flattening = block.flattening(self.geometry, step, d["curvature_constant"])
        return block.Block(self.wear, flattening, self.wear_limit, d["block_hours"])

    @cached_property
    def block_rows(self) -> Mask:
        """The designs that ask for the block method and have all that it needs."""
        new_rate = self.wear.hourly(*self.zones.corners()).sum(axis=(0, 1))
        known = np.isfinite(new_rate + self.block.flattening[0] + self.wear_limit)
        return self.by_block & self.meshing & known

    @cached_property
    def exact_block_life(self) -> Summit:
        return block.block_life(self.block, self.zones, self.block_rows)

    @cached_property
    def blocks_to_life(self) -> Floats:
        return self.exact_block_life.value / self.designs["block_hours"]

    @cached_property
    def blocks_to_hours(self) -> Floats:
        return self.designs["hours"] / self.designs["block_hours"]

    @cached_property
    def block_life(self) -> Summit:
        exact, explicit = self.exact_block_life, self.blocks_to_life <= MAX_BLOCKS
        stepped = block.block_life(self.block, self.zones, explicit, explicit=True)
        return Summit(
            np.where(explicit, stepped.value, exact.value),
            np.where(explicit, stepped.position, exact.position),
            np.where(explicit, stepped.gear, exact.gear),
        )

    @cached_property
    def life(self) -> Floats:
        life = self.wear_limit / np.maximum(*self.hourly_wear)
        return (
            np.where(self.by_block, self.block_life.value, life)
            if np.count_nonzero(self.by_block)
            else life
        )

    @cached_property
    def life_gear(self) -> Floats:
        second = self.hourly_wear[1] > self.hourly_wear[0]
        return 1.0 + np.where(self.by_block, self.block_life.gear, second)

    @cached_property
    def life_position(self) -> Floats:
        first, second = self.peak_wear.position
        new = np.where(self.life_gear == 2, second, first)
        return np.where(self.by_block, self.block_life.position, new)

    @cached_property
    def wear_depth(self) -> Floats:
        hours = self.designs["hours"]
        depth = self.hourly_wear * hours
        if np.count_nonzero(self.by_block):
            rows = self.block_rows & (hours >= 0) & ~(self.blocks_to_hours > MAX_BLOCKS)
            flattened = block.block_depth(self.block, self.zones, hours, rows)
            depth = np.where(self.by_block, flattened, depth)
        return depth

    @cached_property
    def hourly_abrasion(self) -> Floats:
        d = self.designs
        coefficient, hardness = d["abrasion_coefficient"], d.material("hardness")
        return abrasion.hourly_abrasion(
            self.geometry, self.design_torque, d["speed"], coefficient, hardness
        )

    @cached_property
    def loss_factor(self) -> Floats:
        return vdi2736.loss_factor(self.geometry)

    @cached_property
    def loss_friction(self) -> Floats:
        friction = self.friction
        for lubricant, value in vdi2736.LUBRICATED_FRICTION.items():
            friction = np.where(self.designs.chose("lubrication", lubricant), value, friction)
        return given_or(self.designs["friction"], friction)

    @cached_property
    def hourly_mean_wear(self) -> Floats:
        factor = self.designs.material("wear_factor")
        return vdi2736.hourly_mean_wear(self.geometry, self.watts * self.loss_factor, factor)

    def _temperature(self, heat_table: tuple[float, float]) -> Floats:
        d = self.designs
        oil = d.chose("lubrication", "oil")
        heat = vdi2736.heat_coefficient(heat_table, self.polymer[0] & self.polymer[1], oil)
        housing = np.zeros(d.count)
        for kind in INPUTS["housing"].choices[1:]:
            per_area = vdi2736.HOUSING_RESISTANCE[kind] / d["housing_area"]
            housing = np.where(d.chose("housing", kind), per_area, housing)
        lost = self.watts * self.loss_friction * self.loss_factor
        return d["ambient_temperature"] + vdi2736.temperature_rise(
            self.geometry, lost, d["speed"], heat, housing, d["running_share"]
        )

    @cached_property
    def flank_temperature(self) -> Floats:
        return self._temperature(vdi2736.FLANK_HEAT)

    @cached_property
    def root_temperature(self) -> Floats:
        return self._temperature(vdi2736.ROOT_HEAT)

    @cached_property
    def root_stress(self) -> Floats:
        return vdi2736.root_stress(self.geometry, self.design_torque)

    @cached_property
    def flank_stress(self) -> Floats:
        return vdi2736.flank_stress(self.geometry, self.design_torque, self.compliance)

    @cached_property
    def deflection(self) -> Floats:
        return vdi2736.deflection(self.geometry, self.torque, self.designs.material("modulus"))

    @cached_property
    def cycles(self) -> Floats:
        return 60 * self.speeds * self.designs["hours"]

    def _made_of(self, name: str) -> Mask:
        names = self.designs.library.names
        return np.array([material_key(n) == material_key(name) for n in names])[
            self.designs.materials
        ]

    @cached_property
    def root_curves(self) -> list[tuple[Mask, vdi2736.Curve]]:
        """Each fatigue curve, with the gears that use it."""
        blank = np.isnan(self.designs.material("root_strength"))
        return [(blank & self._made_of(name), f) for name, f in vdi2736.ROOT_CURVES.items()]

    @cached_property
    def flank_curves(self) -> list[tuple[Mask, vdi2736.Curve]]:
        blank = np.isnan(self.designs.material("flank_strength"))
        return [
            (blank & self._made_of(name) & self.designs.chose("lubrication", lubricant), curve)
            for (name, lubricant), curve in vdi2736.FLANK_CURVES.items()
        ]

    def _strength(
        self, column: str, curves: list[tuple[Mask, vdi2736.Curve]], temperature: Floats
    ) -> Floats:
        strength = self.designs.material(column)
        for gears, curve in curves:
            if gears.any():
                on_curve = vdi2736.fatigue_strength(curve, temperature, self.cycles)
                strength = np.where(gears, on_curve, strength)
        return strength

    @cached_property
    def root_safety(self) -> Floats:
        strength = self._strength("root_strength", self.root_curves, self.root_temperature)
        return 2 * strength / self.root_stress

    @cached_property
    def flank_safety(self) -> Floats:
        strength = self._strength("flank_strength", self.flank_curves, self.flank_temperature)
        return strength / self.flank_stress
