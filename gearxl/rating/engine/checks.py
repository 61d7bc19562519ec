"""Quantities and checks, each worked out once. A check sees only designs that passed its needs."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial, wraps
from typing import Any, TypeVar

import numpy as np

from gearxl.core import meter
from gearxl.core.arrays import Floats, Mask, either
from gearxl.materials.columns import PROPERTIES
from gearxl.rating.engine.findings import Amounts, Finding, where
from gearxl.rating.engine.notes import PAIR, WARNING, Amount, Names
from gearxl.rating.engine.wording import clause
from gearxl.rating.inputs.designs import Designs
from gearxl.rating.inputs.fields import ALTERNATIVES, INPUTS
from gearxl.rating.inputs.labels import Texts
from gearxl.reading.cells import NA, VALUE, GearError

Findings = Iterator[Finding]
Quantity = TypeVar("Quantity")


@dataclass(frozen=True, eq=False)
class Check:
    """Errors of the checks in `needs` are this one's too. Of `consults`, only the warnings are."""

    find: Callable[["Rating"], Iterable[Finding]]
    needs: tuple["Check", ...] = ()
    consults: tuple["Check", ...] = ()

    def errors_from(self) -> list["Check"]:
        chain = [check for need in self.needs for check in need.errors_from()]
        return [*dict.fromkeys(chain), self]

    def warnings_from(self) -> list["Check"]:
        chain = [check for other in self.needs + self.consults for check in other.warnings_from()]
        return [*dict.fromkeys(chain), self]


def check(
    *needs: Check, consults: tuple[Check, ...] = ()
) -> Callable[[Callable[["Rating"], Iterable[Finding]]], Check]:
    return lambda find: Check(find, needs, consults)


def advice(*needs: Check) -> Callable[[Callable[["Rating"], Iterable[Finding]]], Check]:
    """A check that adds only warnings, and so is not run where only the value is wanted."""
    return lambda find: Check(lambda _: (), needs, (Check(find, needs),))


def all_of(*needs: Check) -> Check:
    return Check(lambda _: (), needs)


@dataclass(frozen=True)
class Duty:
    """Time shares, with torques and speeds as fractions of the design's.

    A torque that is `reversed` bears on the other flanks.
    """

    share: Floats
    torque: Floats
    speed: Floats
    reversed: Mask

    def by_flank(self) -> list["Duty"]:
        """What each of the loaded flanks has of it."""
        sides = (side for side in (self.reversed, ~self.reversed) if side.any())
        return [replace(self, share=self.share * side) for side in sides]

    def turns_by_torque(self) -> dict[float, float]:
        """The turns made under each torque, as a share of those at the design's speed."""
        turns = self.share * self.speed
        wearing = turns * self.torque > 0
        torques, which = np.unique(self.torque[wearing], return_inverse=True)
        return dict(zip(torques.tolist(), np.bincount(which, turns[wearing]).tolist(), strict=True))


class Rating:
    """Designs, and what has been worked out about them so far. It knows no topic.

    A design that fails a check flows through as NaN: use it under `np.errstate(all="ignore")`.
    """

    def __init__(self, designs: Designs, duty: Duty | None = None) -> None:
        self.designs, self.duty = designs, duty
        self.known: dict[object, Any] = {}
        self._none: Mask = np.zeros(designs.count, dtype=bool)
        self._outcomes: dict[Check, tuple[Mask, list[Finding]]] = {}

    def failed(self, check: Check) -> Mask:
        return self._outcome(check)[0]

    def findings(self, check: Check) -> list[Finding]:
        return self._outcome(check)[1]

    def require(self, check: Check, names: Names = PAIR) -> None:
        """Raise its first error, if any design has one."""
        for link in check.errors_from():
            for finding in self.findings(link):
                if finding.is_error:
                    first = self.first_errors(check)[finding.rows[0]]._replace(names=names)
                    raise GearError(clause(first), first.kind.code)

    def first_errors(self, check: Check) -> Texts:
        """The note of why each design fails the check; None where it passes."""
        notes = np.full(self.designs.count, None, dtype=object)
        for link in reversed(check.errors_from()):
            for finding in reversed(self.findings(link)):
                if finding.is_error:
                    notes[finding.rows] = finding.notes(self.designs.inch).each()
        return notes

    def warnings(self, check: Check) -> Findings:
        """All that it finds or consults, but for errors."""
        for link in check.warnings_from():
            yield from (finding for finding in self.findings(link) if not finding.is_error)

    def _outcome(self, check: Check) -> tuple[Mask, list[Finding]]:
        outcome = self._outcomes.get(check)
        if outcome is None:
            meter.count(16, self.designs.count)
            failed = self._none
            for need in check.needs:
                theirs = self._outcome(need)[0]
                if theirs is not self._none:
                    failed = failed | theirs
            found = list(check.find(self)) if failed is self._none or not failed.all() else []
            outcome = self._outcomes[check] = _sifted(found, failed) if found else (failed, [])
        return outcome


def quantity(work: Callable[[Rating], Quantity]) -> Callable[[Rating], Quantity]:
    """Worked out only when it is asked for, and once for each rating."""

    @wraps(work)
    def once(r: Rating) -> Quantity:
        value = r.known.get(once)
        if value is None:
            meter.count(20, 2 * r.designs.count)
            value = r.known[once] = work(r)
        return value

    return once


def for_each_gear(find: Callable[[int, Rating], Findings], *needs: Check) -> tuple[Check, Check]:
    return Check(partial(find, 0), needs), Check(partial(find, 1), needs)


def only(gear: int) -> Mask:
    return (np.arange(2) == gear)[:, None]


def _sifted(found: list[Finding], failed: Mask) -> tuple[Mask, list[Finding]]:
    """A design that has already failed needs no more errors, and one that fails no warnings."""
    errors = [finding.without(failed) for finding in found if finding.is_error]
    for error in errors:
        failed = failed.copy()
        failed[error.rows] = True
    warnings = [finding.without(failed) for finding in found if not finding.is_error]
    return failed, [finding for finding in errors + warnings if finding.rows.size]


def blank(r: Rating, name: str) -> Findings:
    """A required input that was left out."""
    field = INPUTS[name]
    missing = r.designs[name] < 0 if field.text else np.isnan(r.designs[name])
    if np.count_nonzero(missing):
        mend = f"give the {field.in_words}"
        mend += f" in {field.shown_unit}" if field.shown_unit else ""
        if other := ALTERNATIVES.get(name):
            missing &= np.isnan(r.designs[other])
            mend += f", or {other}"
        mend += ", or 0 for a standing load" * (name == "speed")
        yield from where(missing, VALUE, f"{name} is blank; {mend}")


def for_materials(
    r: Rating, gears: Mask, code: str, template: str, **details: Floats | Amounts
) -> Findings:
    """A finding for each of the `gears`, whose template may name its {material}."""
    if np.count_nonzero(gears):
        for gear in (0, 1):
            own = {name: of_gear(values, gear) for name, values in details.items()}
            name = r.designs.material_name(gear)
            yield from where(gears[gear], code, template, gear, material=name, **own)


def of_gear(values: Floats | Amounts, gear: int) -> Floats | Amounts:
    if isinstance(values, Amounts):
        assert isinstance(values.values, np.ndarray)
        return replace(values, values=values.values[gear])
    return values[gear]


def lacking(r: Rating, name: str, among: Mask | bool = True) -> Findings:
    """A material property that is needed and blank. `among` may differ by gear."""
    missing = np.isnan(r.designs.material(name)) & among
    if np.count_nonzero(missing):
        template = (
            f"{{material}} has no {PROPERTIES[name].in_words}; give it one in a material table"
        )
        template += ", or there name the material that it resembles as its base" * (name == "kind")
        yield from for_materials(r, missing, NA, template)


def outside(
    values: Floats, span: tuple[float, float], what: str, unit: str = "", level: str = WARNING
) -> Findings:
    """`what` ends with the name of the quantity."""
    low, high = (Amount(end, unit) for end in span)
    rows = (values < span[0] - 1e-9) | (values > span[1] + 1e-9)
    rows = either(rows) if rows.ndim > 1 else rows
    return where(
        rows, level, f"{what} of {{low}} to {{high}}, and this pair is outside", low=low, high=high
    )


def errors_among(r: Rating, needed: Check, among: Mask) -> Findings:
    """The errors of a check that only some of the designs need."""
    if np.count_nonzero(among) and np.count_nonzero(r.failed(needed) & among):
        for link in needed.errors_from():
            yield from (found.without(~among) for found in r.findings(link) if found.is_error)
