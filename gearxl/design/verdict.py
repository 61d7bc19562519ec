"""One verdict for a design and a required life.

A margin is what the design can take over what is asked of it, so 1 or more passes.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from gearxl.core import vdi2736
from gearxl.core.arrays import Floats, Mask
from gearxl.design.cells import NA
from gearxl.design.checks import plastics
from gearxl.design.checks.audit import Audit, Check, Findings, check
from gearxl.design.checks.service import HOURS, KINDS, SPEED
from gearxl.design.checks.wear import CONTACT, LIFE
from gearxl.design.findings import WARNING, Labels, Texts, where

AMPLE = 999.0  # margins stop here: with no demand they would be infinite


@dataclass(frozen=True)
class Criterion:
    """`applies` and `margins` have a row for each of `checks`: one, or one for each gear."""

    name: str
    checks: tuple[Check, ...]
    applies: Callable[[Audit], Mask]
    margins: Callable[[Audit], Floats]

    def _failed(self, a: Audit) -> Mask:
        return np.array([a.failed(check) for check in self.checks])

    def margin(self, a: Audit) -> Floats:
        """The least margin of the gears that could be checked; infinite if there is none."""
        checked = self.applies(a) & ~self._failed(a)
        if not checked.any():
            return np.full(a.designs.count, np.inf)
        margins = np.clip(np.nan_to_num(self.margins(a), nan=0), 0, AMPLE)
        return np.where(checked, margins, np.inf).min(axis=0)

    def unchecked(self, a: Audit) -> Mask:
        return np.logical_or.reduce(self.applies(a) & self._failed(a))

    def reasons(self, a: Audit) -> Texts:
        texts = np.full(a.designs.count, "", dtype=object)
        for applies, link in zip(self.applies(a), self.checks, strict=True):
            texts = np.where(applies & (texts == ""), a.first_errors(link), texts)
        return texts

    def outcome(self, a: Audit) -> Texts:
        margin = self.margin(a)
        cases = [margin < 1, self.unchecked(a), margin == np.inf]
        return np.select(cases, ["failed", "not checked", "does not apply"], "passed").astype(
            object
        )

    def without_margin(self, a: Audit) -> Findings:
        outcome = self.outcome(a)
        reasons = Labels(np.arange(a.designs.count), list(self.reasons(a)))
        template = f"{self.name} is not checked: {{why}}"
        yield from where(outcome == "not checked", NA, template, why=reasons)
        yield from where(
            outcome == "does not apply", NA, f"the {self.name} check does not apply to this pair"
        )


def _temperature_margins(a: Audit) -> Floats:
    """The allowed rise above ambient, over the rise."""
    ambient = a.designs["ambient_temperature"]
    allowed = a.designs.material("temperature_limit") - ambient
    rise = np.maximum(a.flank_temperature, a.root_temperature) - ambient
    return np.where((rise == 0) & (allowed == 0), 1, allowed / rise)


def _stressed(a: Audit, strength: str) -> Mask:
    """Polymer gears, and metal ones that have a strength or no polymer mate to fail first."""
    return a.polymer | ~np.isnan(a.designs.material(strength)) | ~a.polymer.any(axis=0)


def _flanks(a: Audit) -> Mask:
    metal_pair = ~a.polymer.any(axis=0)
    return _stressed(a, "flank_strength") & (metal_pair | ~a.designs.chose("lubrication", "dry"))


# fmt: off
CRITERIA = (
    Criterion("wear", (LIFE,), lambda a: np.ones((1, a.designs.count), dtype=bool),
              lambda a: a.life / a.designs["hours"]),
    Criterion("temperature", plastics.TEMPERATURE_LIMIT, lambda a: a.polymer, _temperature_margins),
    Criterion("root", plastics.ROOT_SAFETY, lambda a: _stressed(a, "root_strength"),
              lambda a: a.root_safety / vdi2736.ROOT_SAFETY),
    Criterion("flank", plastics.FLANK_SAFETY, _flanks,
              lambda a: a.flank_safety / vdi2736.FLANK_SAFETY),
    Criterion("deflection", (plastics.STRESS,), lambda a: a.polymer[:1] | a.polymer[1:],
              lambda a: vdi2736.DEFLECTION_LIMIT * a.module / a.deflection),
)
# fmt: on
NAMES = np.array([criterion.name for criterion in CRITERIA], dtype=object)


def margins(a: Audit) -> Floats:
    return np.array([criterion.margin(a) for criterion in CRITERIA])


@check(CONTACT, SPEED, HOURS, KINDS, consults=tuple(c for each in CRITERIA for c in each.checks))
def VERDICT(a: Audit) -> Findings:
    yield from ()


def _incomplete(a: Audit) -> Mask:
    """Without wear, or for want of an input that the temperature needs, nothing may pass."""
    return a.failed(LIFE) | (a.failed(plastics.HEAT) & (a.polymer[0] | a.polymer[1]))


@check(VERDICT)
def GOVERNED(a: Audit) -> Findings:
    rows, gaps = np.arange(a.designs.count), not_checked(a)
    unsure = _incomplete(a) & (margins(a).min(axis=0) >= 1)
    if unsure.any():
        why = np.where(a.failed(LIFE), a.first_errors(LIFE), a.first_errors(plastics.HEAT))
        yield from where(
            unsure, NA, "the verdict is incomplete: {why}", why=Labels(rows, list(why))
        )
    template = "the margin leaves out what is not checked: {gaps}"
    yield from where(gaps != "none", WARNING, template, gaps=Labels(rows, list(gaps)))


def not_checked(a: Audit) -> Texts:
    flags = np.array([criterion.unchecked(a) for criterion in CRITERIA])
    return np.array([", ".join(NAMES[row]) or "none" for row in flags.T], dtype=object)


def verdict(a: Audit) -> Texts:
    each = margins(a)
    least = each.min(axis=0)
    least = np.where(least < 1, np.minimum(least, 0.99), least)  # a failure never reads 1.00
    governing = NAMES[each.argmin(axis=0)]
    reasons = np.array([criterion.reasons(a) for criterion in CRITERIA]).T
    optimistic = (a.geometry.overlap_ratio > 0) & a.designs.chose("load_model", "pairs") & ~a.by_vdi
    texts, incomplete = [], _incomplete(a)
    for row, why in enumerate(reasons):
        margin = least[row]
        word = "FAILS" if margin < 1 else "Incomplete" if incomplete[row] else "OK"
        model = " by the optimistic load model" if optimistic[row] and margin >= 1 else ""
        found = f"{governing[row]} governs, with a margin of {margin:.2f}{model}"
        gaps = "".join(
            f" {name.capitalize()} not checked: {reason}."
            for name, reason in zip(NAMES, why, strict=True)
            if reason
        )
        texts.append(f"{word}: {found if margin < np.inf else 'no criterion has data'}.{gaps}")
    return np.array(texts, dtype=object)
