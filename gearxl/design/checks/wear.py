"""What pressure, fatigue wear and abrasion need, and where they are not to be trusted."""

import numpy as np

from gearxl.core.arrays import Floats
from gearxl.design.calculation import MAX_BLOCKS
from gearxl.design.cells import NA, NUM, VALUE
from gearxl.design.checks.audit import Audit, Findings, check, lacking
from gearxl.design.checks.mesh import MESH, READABLE
from gearxl.design.checks.plastics import loss_factor_range
from gearxl.design.checks.service import ELASTIC, HOURS, MATERIALS, SPEED, TORQUE, no_friction
from gearxl.design.findings import WARNING, where

YIELD_PRESSURE = 3.3  # shear strengths, at which a line contact starts to yield
HELICAL_WARNING = (
    'helical gears: load_model "pairs", as published, is optimistic; compare load_model "lines"'
)


def bearable_pressure(a: Audit) -> Floats:
    """NaN for a metal, or where the shear strength is unknown."""
    return np.where(a.polymer, YIELD_PRESSURE * a.designs.material("shear_strength"), np.nan)


@check(MESH, TORQUE, ELASTIC)
def CONTACT(a: Audit) -> Findings:
    d = a.designs
    yield from where(
        (a.geometry.overlap_ratio > 0) & d.chose("load_model", "pairs"), WARNING, HELICAL_WARNING
    )
    bearable = bearable_pressure(a)
    crushed = a.pmax > bearable
    if np.count_nonzero(crushed):
        crushed[1] &= d.materials[0] != d.materials[1]
        for gear in (0, 1):
            yield from where(
                crushed[gear],
                WARNING,
                "the pressure of {pressure:.0f} MPa is beyond the strength of {material} "
                f"({{bearable:.0f}} MPa, {YIELD_PRESSURE} times its shear strength); "
                "check that torque is in N·m and not N·mm, or use larger gears",
                pressure=np.ceil(a.pmax),
                material=d.material_name(gear),
                bearable=bearable[gear],
            )


@check(CONTACT)
def PITCH_POINT(a: Audit) -> Findings:
    g = a.geometry
    yield from where(
        (g.pitch_point < g.start) | (g.pitch_point > g.end),
        NUM,
        "the teeth never touch at the pitch point, so it has no pressure; use pmax",
    )


@check(READABLE, MATERIALS)
def WEAR_DATA(a: Audit) -> Findings:
    d = a.designs
    fatigue = ~a.by_vdi
    constants = d.material("wear_c") + d.material("wear_m") + d.material("shear_strength")
    if np.count_nonzero(np.isnan(constants)):
        mean_only = d.library.mean_wear_only[d.materials]
        for gear in (0, 1):
            yield from where(
                mean_only[gear] & fatigue,
                NA,
                '{material} has no wear_c and wear_m for this method; set method to "vdi"',
                material=d.material_name(gear),
            )
        for name in ("wear_c", "wear_m", "shear_strength"):
            yield from lacking(a, name, fatigue & ~mean_only)
    yield from no_friction(a, a.friction, fatigue)
    yield from where(
        a.polymer[0] & a.polymer[1],
        WARNING,
        "the polymers' wear data were measured against steel, so for a polymer pair the wear is "
        "a guess; test the pair",
    )
    if "ambient_temperature" in d:
        limit = np.fmin(*d.material("temperature_limit"))
        yield from where(
            d["ambient_temperature"] > limit,
            WARNING,
            "the ambient temperature is above the material's limit of {limit:g} °C, where its "
            "wear data do not hold",
            limit=limit,
        )
    if "lubrication" in d:
        yield from where(
            ~d.chose("lubrication", "dry") & np.isnan(d["friction"]) & fatigue,
            WARNING,
            "wear is worked out with the dry friction, as its constants were measured dry; "
            "give friction to credit the lubricant",
        )
    if np.count_nonzero(a.by_vdi):
        yield from lacking(a, "kind", a.by_vdi)
        yield from where(
            a.by_vdi & (d.material("kind") == 0).all(axis=0),
            NA,
            'method "vdi" needs a polymer gear; use "simplified" or "block" for a metal pair',
        )
        for gear in (0, 1):
            yield from where(
                a.by_vdi & a.polymer[gear] & np.isnan(d.material("wear_factor")[gear]),
                NA,
                '{material} has no wear_factor for method "vdi"; use "simplified" or "block", '
                "or give it one in a material table",
                material=d.material_name(gear),
            )


@check(CONTACT, SPEED, WEAR_DATA)
def WEAR_RATE(a: Audit) -> Findings:
    if np.count_nonzero(a.by_vdi):
        yield from loss_factor_range(a, a.by_vdi)


def _too_many_blocks(a: Audit, blocks: Floats) -> Findings:
    yield from where(
        a.by_block & (blocks > MAX_BLOCKS),
        NUM,
        f"block_hours = {{length:g}} h needs more than the limit of {MAX_BLOCKS:,} blocks; "
        "use longer blocks, or leave it blank for their exact limit",
        length=a.designs["block_hours"],
    )


@check(WEAR_RATE)
def LIFE(a: Audit) -> Findings:
    if "block_hours" in a.designs:
        yield from _too_many_blocks(a, a.blocks_to_life)


@check(LIFE)
def LIFE_POINT(a: Audit) -> Findings:
    yield from where(a.by_vdi, NA, 'method "vdi" gives mean wear, which has no position')


@check(WEAR_RATE, HOURS)
def WEAR_DEPTH(a: Audit) -> Findings:
    yield from _too_many_blocks(a, a.blocks_to_hours)
    yield from _past_limit(a, a.wear_depth.max(axis=0))


def _past_limit(a: Audit, depth: Floats) -> Findings:
    yield from where(
        depth > a.wear_limit * (1 + 1e-4),
        WARNING,
        "after {hours:g} h the wear of {depth:.3g} mm is past the wear limit of {limit:g} mm, "
        "where the method no longer holds",
        hours=a.designs["hours"],
        depth=depth,
        limit=a.wear_limit,
    )


@check(MESH, TORQUE, SPEED, MATERIALS)
def ABRASION_RATE(a: Audit) -> Findings:
    yield from where(
        np.isnan(a.designs["abrasion_coefficient"]),
        VALUE,
        "abrasion_coefficient is blank; no value is published, so give one from your own tests",
    )
    yield from lacking(a, "hardness")
    overlap = a.geometry.overlap_ratio
    yield from where(
        np.abs(overlap - np.maximum(np.rint(overlap), 1)) > 0.1,
        WARNING,
        "the abrasion formula assumes an overlap ratio near a whole number of 1 or more, and here "
        "it is {overlap:g}; change face_width or helix_angle",
        overlap=overlap.round(2),
    )


@check(ABRASION_RATE, HOURS)
def ABRASION(a: Audit) -> Findings:
    yield from _past_limit(a, a.hourly_abrasion.max(axis=(0, 1)) * a.designs["hours"])
