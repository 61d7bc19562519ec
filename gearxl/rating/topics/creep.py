"""Polymer teeth that stand, or hardly turn, under a lasting load."""

import numpy as np

from gearxl.core import estimates
from gearxl.core.arrays import Floats, Mask, least_of
from gearxl.rating.engine.checks import Findings, Rating, all_of, for_materials, quantity
from gearxl.rating.engine.findings import Amounts, where
from gearxl.rating.engine.notes import ESTIMATE, THREAT
from gearxl.rating.engine.topic import Criterion, Outlook, Topic
from gearxl.rating.pair import loading, service
from gearxl.rating.topics import scatter, strength

# The strength falls with this power of the time: for solid crystalline polymers, and the rest.
_EXPONENTS = 0.06, 0.09


@quantity
def _exponent(r: Rating) -> Floats:
    firm = r.designs.material_is("structure", "semi-crystalline") & ~service.printed(r)
    return np.where(firm, *_EXPONENTS) * estimates.lingering(np.fmin(*service.speeds(r)))


def _applies(r: Rating) -> Mask:
    """Without hours, a standing load is brief."""
    lasting = service.running(r) | ~np.isnan(r.designs["hours"])
    return service.polymer(r) & lasting & estimates.lingers(np.fmin(*service.speeds(r)))


def _when_new(r: Rating) -> Floats:
    return strength.root_torques(r) / loading.design_torque(r)


@quantity
def _margins(r: Rating) -> Floats:
    margins = _when_new(r) * estimates.creep_share(_exponent(r), r.designs["hours"])
    return np.where(service.polymer(r), margins, np.nan)


def _outlook(r: Rating) -> Outlook:
    margins = strength.breaking_stress(r) / strength.running_stress(r)
    return scatter.outlook(r, estimates.creep_hours(_exponent(r), margins), scatter.GUESSED)


def _why(r: Rating, failing: Mask) -> Findings:
    for gear, stress in enumerate(strength.root_stress(r)):
        yield from where(
            failing & (least_of(_margins(r)) == gear),
            THREAT,
            "the {gear} creeps under this lasting load: its root has {stress}, and may have "
            "{allowed} for that long",
            gear,
            stress=Amounts(stress, "MPa"),
            allowed=Amounts(stress * _margins(r)[gear], "MPa"),
        )


def _estimates(r: Rating) -> Findings:
    return for_materials(r, service.polymer(r), ESTIMATE, "long-term strength")


_CREEP = tuple(all_of(static, service.HOURS) for static in strength.STATIC)

# fmt: off
TOPIC = Topic("Creep", [], [
    Criterion("creep", _CREEP, _applies, _margins, _estimates,
              lambda r: estimates.creep_hours(_exponent(r), _when_new(r)), _why, _outlook,
              of_strength=True, when_standing=True),
])
# fmt: on
