"""Which law wears each gear, and what that law needs."""

from dataclasses import dataclass

import numpy as np

from gearxl.core.arrays import Floats, Mask, both, either, given_or
from gearxl.core.estimates import LUBRICANT_CREDITS
from gearxl.materials.families import family_factors
from gearxl.materials.library import Library
from gearxl.rating.engine.checks import (
    Findings,
    Rating,
    advice,
    check,
    for_materials,
    lacking,
    quantity,
)
from gearxl.rating.engine.findings import Amounts, of_kind, where
from gearxl.rating.engine.notes import ESTIMATE, THREAT, WARNING, Kind
from gearxl.rating.inputs.labels import Labels, Texts
from gearxl.rating.pair import friction, mesh, service
from gearxl.rating.pair.kinds import listing as kinds
from gearxl.rating.pair.kinds.gearing import Gearing
from gearxl.rating.pair.service import MATERIALS, READABLE
from gearxl.rating.topics import heat
from gearxl.rating.topics.loaded import unworn as loaded
from gearxl.reading.cells import NA

USUAL_LIMIT = 1 / 8  # modules
_CONSTANTS = ("wear_c", "wear_m", "shear_strength")


@dataclass(frozen=True)
class Laws:
    """Of each gear: Chernets' fatigue wear, the guideline's linear wear, or a metal's none."""

    fatigue: Mask
    linear: Mask
    spared: Mask

    @property
    def known(self) -> Mask:
        return self.fatigue | self.linear | self.spared


@quantity
def wear_limit(r: Rating) -> Floats:
    return given_or(r.designs["wear_limit"], mesh.module(r) * USUAL_LIMIT)


@quantity
def by_block(r: Rating) -> Mask:
    return r.designs.chose("method", "block") & ~service.slides(r)


@quantity
def by_vdi(r: Rating) -> Mask:
    return r.designs.chose("method", "vdi") | service.slides(r)


def _has_constants(library: Library) -> Mask:
    return ~np.isnan(np.sum([library.values[name] for name in _CONSTANTS], axis=0))


def _has_both_laws(library: Library) -> Mask:
    polymer = library.is_("kind", "polymer")
    return polymer & _has_constants(library) & ~np.isnan(library.values["wear_factor"])


@quantity
def _pairing_factor(r: Rating) -> Floats:
    d = r.designs
    return d.library.pair_wear(d.materials, d.materials[::-1])


@quantity
def paired(r: Rating) -> Mask:
    """The gears with a wear factor against this very mate."""
    polymers = both(service.polymer(r))
    return ~np.isnan(_pairing_factor(r)) if polymers.any() else np.array([polymers, polymers])


@quantity
def by_family(r: Rating) -> Mask:
    d = r.designs
    unknown = np.isnan(d.material("wear_factor")) & (
        np.isnan(d.material("wear_c")) | service.slides(r)
    )
    return service.polymer(r) & unknown & ~paired(r)


def _of_family(r: Rating, column: str) -> Floats:
    return family_factors(r.designs.material("family"), column)


@quantity
def dry_factor(r: Rating) -> Floats:
    """For the linear law: the pairing's own, the material's, or its family's worst."""
    factor = r.designs.material("wear_factor")
    if paired(r).any():
        factor = given_or(_pairing_factor(r), factor)
    if by_family(r).any():
        on_polymer = service.polymer(r)[::-1]
        worst = np.where(on_polymer, _of_family(r, "on_polymer"), _of_family(r, "on_metal"))
        factor = np.where(by_family(r), worst, factor)
    return factor


def typical_share(r: Rating) -> Floats | float:
    """The expected wear over that for design: the family's middle over its worst."""
    if not by_family(r).any():
        return 1.0
    return np.where(by_family(r), _of_family(r, "expected") / dry_factor(r), 1)


@quantity
def linear_factor(r: Rating) -> Floats:
    """It follows a given friction, in proportion."""
    if "friction" not in r.designs:
        return dry_factor(r)
    return dry_factor(r) * given_or(r.designs["friction"] / friction.dry_friction(r), 1)


def _credit(r: Rating, which: int) -> Floats | float:
    """A friction that is given takes its place."""
    d, credit = r.designs, np.ones(1)
    if "lubrication" not in d:
        return 1.0
    for lubricant, credits in LUBRICANT_CREDITS.items():
        credit = np.where(d.chose("lubrication", lubricant), credits[which], credit)
    return np.where(np.isnan(d["friction"]) & either(service.polymer(r)), credit, 1)


@quantity
def credit(r: Rating) -> Floats | float:
    """What the lubricant multiplies the wear life by."""
    return _credit(r, 0)


def expected_credit(r: Rating) -> Floats | float:
    return _credit(r, 1)


def mean_load_share(r: Rating, exponent: Floats | float) -> Floats | float:
    """A sun or ring wears by the mean of its planets' loads, not by the highest."""
    if "mean_load1" not in r.designs:
        return 1.0
    return r.designs.pair("mean_load") ** ((1 + exponent) / 2)


@quantity
def laws(r: Rating) -> Laws:
    d, polymer = r.designs, service.polymer(r)
    free = ~(by_vdi(r) | by_block(r) | d.chose("method", "simplified"))
    fatigue = d.material_fact(_has_constants) & ~by_vdi(r) & ~(free & paired(r))
    if fatigue.all():
        return Laws(fatigue, ~fatigue, ~fatigue)
    linear = ~np.isnan(dry_factor(r)) & ((by_vdi(r) & polymer) | (free & ~fatigue))
    without = by_vdi(r) | (np.isnan(d.material("wear_c")) & ~linear)
    return Laws(fatigue, linear, service.metal(r) & polymer[::-1] & without)


def names(r: Rating) -> Texts:
    law, elastic = laws(r), loaded.chosen(r)
    cases = [law.spared, law.linear & elastic, law.linear, elastic, by_block(r) & law.fatigue]
    words = ["none", "loaded, linear", "vdi", "loaded", "block"]
    return np.select(cases, words, "simplified").astype(object)


def judged(r: Rating) -> Mask:
    """For lubricated metal pairs strength decides, unless their wear can be worked out."""
    by_strength = service.metal_pair(r) & service.lubricated(r)
    workable = both(laws(r).known) & ~np.isnan(r.designs["friction"]) & ~service.slides(r)
    return (~by_strength | workable)[None]


@quantity
def dry_metals(r: Rating) -> Mask:
    """The papers' constants for steel imply far less wear than dry steel has."""
    d, rows = r.designs, service.metal_pair(r) & ~service.lubricated(r)
    if not np.count_nonzero(rows):
        return rows
    known = d.given("wear_scale") | either(d.library.own_wear.take(d.materials))
    return rows & (~known | service.slides(r))


@check(service.KINDS)
def NOT_DRY_METALS(r: Rating) -> Findings:
    return where(
        dry_metals(r),
        NA,
        'two metals that run dry wear fast and may seize; lubricate them (lubrication "oil" or '
        '"grease"), or give wear data of your own or a wear_scale',
    )


@quantity
def assumed_constants(r: Rating) -> Mask:
    d = r.designs
    assumed = d.estimated("wear_factor") | by_family(r)
    return (laws(r).linear & assumed) | (laws(r).fatigue & d.estimated("wear_c"))


def estimates(r: Rating) -> Findings:
    """The polymers' wear data were measured against steel, and a pairing's on washers."""
    yield from kinds.found(Gearing.estimates, r, "wear")
    polymers = both(service.polymer(r))
    yield from where(polymers, ESTIMATE, "wear")
    yield from for_materials(r, assumed_constants(r) & ~polymers, ESTIMATE, "wear")
    if "lubrication" in r.designs:
        yield from where(np.greater(credit(r), 1), ESTIMATE, "lubricant credit")


def _no_law(r: Rating, unknown: Mask) -> Findings:
    d, vdi = r.designs, by_vdi(r)
    yield from lacking(r, "kind", either(unknown))
    yield from where(
        vdi & service.metal_pair(r),
        NA,
        'method "vdi" needs a polymer gear; use "simplified" or "block" for a metal pair',
    )
    has_c, has_factor = ~np.isnan(d.material("wear_c")), ~np.isnan(dry_factor(r))
    unknown = unknown & ~np.isnan(d.material("kind")) & ~(vdi & service.metal(r))
    for gears, words in (
        (has_factor & ~has_c, 'no wear constants for this method; set method to "auto" or "vdi"'),
        (
            has_c & vdi,
            'no wear factor for method "vdi"; set method to "auto", or give it one in a material '
            "table",
        ),
        (~has_c & ~has_factor, "no wear data; give it a wear factor in a material table"),
    ):
        yield from for_materials(r, unknown & gears, NA, f"{{material}} has {words}")
    for name in _CONSTANTS:
        yield from lacking(r, name, unknown & has_c & ~vdi)


@check(READABLE, MATERIALS)
def _HAS_DATA(r: Rating) -> Findings:
    polymer, fatigue = service.polymer(r), laws(r).fatigue
    if not laws(r).known.all():
        yield from _no_law(r, ~laws(r).known)
    if np.count_nonzero(friction.assumed(r)):
        # These constants hold only with the friction at which they were measured.
        yield from lacking(r, "friction", fatigue & polymer & ~polymer[::-1] & friction.assumed(r))
    yield from friction.unknown(r, friction.wear_friction(r), either(fatigue))


@advice(_HAS_DATA)
def WEAR_DATA(r: Rating) -> Findings:
    d, fatigue = r.designs, laws(r).fatigue
    yield from friction.estimates(r, friction.wear_friction(r), either(fatigue))
    yield from estimates(r)
    template = "two metals that run dry wear far faster than these constants say; lubricate them"
    yield from of_kind(dry_metals(r), Kind(THREAT, template, told_by="verdict"))
    if d.library.derived(_has_both_laws).any():
        yield from for_materials(
            r,
            d.material_fact(_has_both_laws)
            & fatigue
            & ~d.chose("method", "simplified")
            & ~by_block(r),
            WARNING,
            "the wear factor of {material} is not used, as it has the constants C and m too; set "
            'method to "vdi", or give wear_c and wear_m as blank columns of your material table',
        )
    if "ambient_temperature" in d:
        limit, stated = (
            np.fmin(*np.where(service.polymer(r), heat.limit(r), np.nan)),
            d.has_unit("ambient_temperature"),
        )
        yield from where(
            d["ambient_temperature"] > limit,
            THREAT,
            "the ambient temperature is above the material's limit of {limit}, where its wear "
            "data do not hold{question}",
            limit=Amounts(limit, "°C"),
            question=Labels(stated.view(np.int8), (": is it in °C, and not °F?", "")),
        )
