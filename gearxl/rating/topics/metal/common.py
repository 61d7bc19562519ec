"""What ISO's and AGMA's routes share."""

from typing import NamedTuple

import numpy as np

from gearxl.core import agma2001, iso1328
from gearxl.core.arrays import Floats, Mask, given_or
from gearxl.rating.engine.checks import Findings, Rating, check, quantity
from gearxl.rating.engine.findings import of_kind, where
from gearxl.rating.engine.notes import THREAT, Kind
from gearxl.rating.pair import loading, service
from gearxl.rating.pair.kinds import listing as kinds
from gearxl.rating.pair.mesh import MESH
from gearxl.rating.topics.contact import ELASTIC
from gearxl.rating.topics.loaded import unworn as loaded
from gearxl.reading.cells import NA

_USUAL_CLASS = 8.0
_CLASS_AND_QUALITY = 17  # their sum, by a rule of thumb


class Factor(NamedTuple):
    """One line of a report. `values` are of the pair, or of each gear."""

    label: str
    symbol: str
    values: Floats | float
    unit: str = ""


@quantity
def accuracy_class(r: Rating) -> Floats:
    by_quality = np.clip(_CLASS_AND_QUALITY - r.designs["agma_quality"], *iso1328.CLASSES)
    return given_or(r.designs["accuracy_class"], given_or(by_quality, _USUAL_CLASS))


@quantity
def quality(r: Rating) -> Floats:
    return given_or(r.designs["agma_quality"], agma2001.quality_of_class(accuracy_class(r)))


@quantity
def by_a_standard(r: Rating) -> Mask:
    """For spur and helical gears."""
    return service.metal_pair(r) & ~service.slides(r)


@quantity
def by_agma(r: Rating) -> Mask:
    asked = r.designs.chose("rating_standard", "AGMA")
    return service.metal_pair(r) & asked & kinds.among(r, lambda kind: kind.parallel)


@quantity
def by_iso(r: Rating) -> Mask:
    return by_a_standard(r) & ~by_agma(r)


@quantity
def hardened(r: Rating) -> Mask:
    """At the surface."""
    return r.designs.material("treatment") > 0


@quantity
def brittle(r: Rating) -> Mask:
    return r.designs.material_is("toughness", "brittle") & service.metal(r)


@quantity
def torque(r: Rating) -> Floats:
    """On the pair to rate, before any load factor."""
    return loading.torque(r) * service.leverage(r)


@quantity
def bearing_torque(r: Rating) -> Floats:
    """Raised by the crowning and misalignment of the loaded mesh."""
    return torque(r) * np.fmax(loaded.face_load_factor(r), 1) if loaded.used(r) else torque(r)


@quantity
def stated_factor(r: Rating) -> Floats:
    """What replaces a route's derived load factors, with K_A; NaN where nothing does."""
    return r.designs.as_typed("dynamic_factor") * r.designs["application_factor"]


def understated(r: Rating, derived: Floats, standard: str) -> Findings:
    return of_kind(
        service.metal_pair(r) & (stated_factor(r) < derived * 0.99),
        Kind(
            THREAT,
            f"the dynamic_factor replaces {standard}'s load factors, which are higher, at "
            "{product:.3g}; clear it to use them",
            under_load=True,
        ),
        product=(derived / r.designs["application_factor"]).round(2),
    )


@check(MESH, service.KINDS, ELASTIC)
def TWO_METALS(r: Rating) -> Findings:
    return where(~service.metal_pair(r), NA, "this output is for two metal gears")
