"""Running checks: each once, and only on the designs that passed those it builds on."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from gearxl.core.arrays import Mask
from gearxl.design.calculation import Calculation, Duty
from gearxl.design.cells import NA, VALUE
from gearxl.design.designs import Designs
from gearxl.design.findings import WARNING, Finding, Texts, where
from gearxl.design.inputs import ALTERNATIVES, INPUTS

Findings = Iterator[Finding]


@dataclass(frozen=True, eq=False)
class Check:
    """Errors of the checks in `needs` are this one's too. Of `consults`, only the warnings are."""

    find: Callable[["Audit"], Iterable[Finding]]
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
) -> Callable[[Callable[["Audit"], Iterable[Finding]]], Check]:
    return lambda find: Check(find, needs, consults)


def all_of(*needs: Check) -> Check:
    return Check(lambda _: (), needs)


class Audit(Calculation):
    """A calculation that also knows which designs fail which checks."""

    def __init__(self, designs: Designs, duty: Duty | None = None) -> None:
        super().__init__(designs, duty)
        self._none: Mask = np.zeros(designs.count, dtype=bool)
        self._outcomes: dict[Check, tuple[Mask, list[Finding]]] = {}

    def failed(self, check: Check) -> Mask:
        return self._outcome(check)[0]

    def findings(self, check: Check) -> list[Finding]:
        return self._outcome(check)[1]

    def first_errors(self, check: Check) -> Texts:
        """Why each design fails the check; empty where it passes."""
        texts = np.full(self.designs.count, "", dtype=object)
        for link in reversed(check.errors_from()):
            for finding in reversed(self.findings(link)):
                if finding.code != WARNING:
                    texts[finding.rows] = finding.words()
        return texts

    def _outcome(self, check: Check) -> tuple[Mask, list[Finding]]:
        outcome = self._outcomes.get(check)
        if outcome is None:
            failed = self._none
            for need in check.needs:
                theirs = self._outcome(need)[0]
                if theirs is not self._none:
                    failed = failed | theirs
            found = list(check.find(self)) if failed is self._none or not failed.all() else []
            outcome = self._outcomes[check] = _sifted(found, failed) if found else (failed, [])
        return outcome


def _sifted(found: list[Finding], failed: Mask) -> tuple[Mask, list[Finding]]:
    """A design that has already failed needs no more errors, and one that fails no warnings."""
    errors = [finding.without(failed) for finding in found if finding.code != WARNING]
    for error in errors:
        failed = failed.copy()
        failed[error.rows] = True
    warnings = [finding.without(failed) for finding in found if finding.code == WARNING]
    return failed, [finding for finding in errors + warnings if finding.rows.size]


def blank(a: Calculation, name: str) -> Findings:
    """A required input that was left out."""
    field = INPUTS[name]
    missing = a.designs[name] < 0 if field.text else np.isnan(a.designs[name])
    if np.count_nonzero(missing):
        mend = f"give the {field.label[0].lower()}{field.label[1:]}"
        mend += f" in {field.shown_unit}" if field.shown_unit else ""
        if other := ALTERNATIVES.get(name):
            missing &= np.isnan(a.designs[other])
            mend += f", or {other}"
        yield from where(missing, VALUE, f"{name} is blank; {mend}")


def lacking(a: Calculation, name: str, among: Mask | bool = True) -> Findings:
    """A material property that is needed and blank. `among` may differ by gear."""
    missing = np.isnan(a.designs.material(name)) & among
    if np.count_nonzero(missing):
        missing[1] &= ~missing[0] | (a.designs.materials[0] != a.designs.materials[1])
        for gear in (0, 1):
            template = f"{{material}} has no {name}; give it one in a material table"
            yield from where(missing[gear], NA, template, material=a.designs.material_name(gear))
