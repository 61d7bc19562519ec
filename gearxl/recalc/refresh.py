"""Recalculating a workbook: its own bytes back, with fresh cached values."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

from gearxl.formulas import effort as limit
from gearxl.formulas.calculator import Calculator, Manner, Outcome
from gearxl.formulas.noise import Shake
from gearxl.formulas.staleness import TOLERANCE, agrees, differs_plainly, is_stored_otherwise
from gearxl.reading.cells import Cell
from gearxl.recalc.chart_gaps import without_gaps
from gearxl.recalc.gear_calls import GearCalls
from gearxl.recalc.overrides import Setting, named_outputs, resolve
from gearxl.xlsx import patch
from gearxl.xlsx.addresses import Position, full_name
from gearxl.xlsx.book import Sheet, read_book
from gearxl.xlsx.links import relink
from gearxl.xlsx.package import Changes, Package, serialised

Place = tuple[str, Position]

_LAST_DIGITS = 1e-14  # no reason to rewrite a cell
_WORTH_WRITING = 1e-11  # nor the file, for less: another processor would always change it
_SHAKES = 4
_GLANCE = 10
_WHAT_IF = "what_if"  # its warnings are about other designs than the workbook's own
_ON_AN_EDGE = "rounding decides this result, so programs may differ on it; ROUND what it reads"


@dataclass(frozen=True)
class Stale:
    address: str
    cached: Cell
    fresh: Cell


class Recalculation:
    """`book` holds the fresh values.

    `effort` multiplies the limit on steps. A command that cannot raise it gives none, and then the
    work inside the GEAR_ functions is not counted. `as_stored` holds NOW and the like still.
    """

    def __init__(
        self,
        package: Package,
        settings: Sequence[Setting] = (),
        styles: bool = False,
        tolerance: float = TOLERANCE,
        effort: int | None = None,
        as_stored: bool = False,
    ) -> None:
        self.package, self.tolerance = package, tolerance
        self._calls = GearCalls(counted=effort is not None)
        self._given = read_book(package, styles)
        self._typed = resolve(self._given, settings)
        self._changed: dict[str, dict[Position, Cell]] = {}
        for sheet in self._given.sheets:
            typed = self._typed[sheet.name].items()
            changed = {p: v for p, v in typed if not agrees(sheet.values.get(p), v, 0)}
            self._changed[sheet.name] = changed
            sheet.values |= changed
        self._manner = Manner(
            any(self._changed.values()), as_stored, effort=effort or 1, muted=_WHAT_IF
        )
        self.outcome = self._calculated(self._manner)
        self.outcome.errors = without_gaps(self.outcome.errors, package, self._given)
        if settings and not any(sheet.formulas for sheet in self._given.sheets):
            no_formulas = "it has no formulas, so its results do not follow the new values"
            self.outcome.warnings.append((package.name, no_formulas))
        self._moved = self._differences(self.outcome, _LAST_DIGITS)
        for (name, position), (_, fresh) in self._moved.items():
            self._changed[name][position] = fresh
        sheets = [replace(s, values=s.values | self._changed[s.name]) for s in self._given.sheets]
        self.book = replace(self._given, sheets=sheets)

    def _calculated(self, manner: Manner) -> Outcome:
        return Calculator(self._given, self._calls, manner).run()

    def _differences(self, outcome: Outcome, tolerance: float) -> dict[Place, tuple[Cell, Cell]]:
        """The stored and the fresh values."""
        return {
            (sheet.name, position): (cached, fresh)
            for sheet in self._given.sheets
            for position, value in outcome.values[sheet.name].items()
            for cached, fresh in [(sheet.values.get(position), patch.as_stored(value))]
            if not agrees(cached, fresh, tolerance) or position in outcome.extents[sheet.name]
        }

    @cached_property
    def stale(self) -> list[Stale]:
        return self._stale_beyond(self.tolerance, strength=min(self.tolerance / TOLERANCE, 1))

    def _stale_beyond(self, tolerance: float, strength: float) -> list[Stale]:
        """Processors and programs differ in the last digits. That alone makes nothing stale."""
        manner = replace(self._manner, as_stored=True)
        again = self.outcome.volatile and not self._manner.as_stored
        outcome = self._calculated(manner) if again else self.outcome
        suspects = {
            place: cells
            for place, cells in self._differences(outcome, tolerance).items()
            if not is_stored_otherwise(*cells, tolerance)
        }
        shaken: dict[Place, list[Cell]] = {
            (name, position): []
            for (name, position), (cached, _) in suspects.items()
            if cached is not None and position not in outcome.extents[name]
        }
        on_an_edge: dict[Place, None] = {}
        affordable = manner.effort * limit.MAX_STEPS // max(outcome.steps, 1) - 1
        for number in range(min(_SHAKES, affordable) if strength else 0):
            if not shaken:
                break
            values = self._calculated(replace(manner, shake=Shake(number, strength))).values
            for place, others in list(shaken.items()):
                others.append(patch.as_stored(values[place[0]].get(place[1])))
                cached, fresh = suspects[place]
                is_noise = agrees(cached, fresh, tolerance, others)
                plain = differs_plainly(cached, fresh)
                # The other side of a step may be an old "OK", so it passes only if it is close.
                is_other_side = agrees(cached, others[-1], tolerance)
                if plain and (is_noise or is_other_side):
                    on_an_edge[place] = None
                if is_noise or (is_other_side and not plain):
                    del suspects[place], shaken[place]
        self.outcome.warnings += [(full_name(*place), _ON_AN_EDGE) for place in on_an_edge]
        if shaken and strength and affordable < _SHAKES:
            needed = -(-(_SHAKES + 1) * outcome.steps // limit.MAX_STEPS)
            words = f"some stale cells may be only rounding; to tell, give --effort {needed}"
            self.outcome.warnings.append((self.package.name, words))
        return [Stale(full_name(*place), *cells) for place, cells in suspects.items()]

    def _needs_writing(self) -> bool:
        # Shaking takes time. Where a change is plain to see, writing it can do no harm.
        plain = any(differs_plainly(*cells) for cells in self._moved.values())
        if plain or self._manner.inputs_changed or self.outcome.volatile:
            return True
        return bool(self._stale_beyond(_WORTH_WRITING, strength=1))

    @cached_property
    def _glance(self) -> dict[str, tuple[Sheet, Position]]:
        """The outputs that the workbook names, or else its few GEAR_ cells."""
        if named := named_outputs(self.book):
            return named
        calls = (
            (full_name(sheet.name, position), (sheet, position))
            for sheet in self.book.sheets
            for position, formula in sheet.formulas.items()
            if formula.extent is None and "GEAR_" in formula.text.upper()
        )
        first = dict(islice(calls, _GLANCE + 1))
        return first if len(first) <= _GLANCE else {}

    def gear_results(self) -> list[tuple[str, Cell]]:
        return [(name, sheet.values.get(at)) for name, (sheet, at) in self._glance.items()]

    def warnings_beside_results(self) -> list[tuple[str, str]]:
        """The outcome's, less what a verdict among `gear_results` says in other words."""
        warnings = self.outcome.warnings
        for sheet, position in self._glance.values():
            address = full_name(sheet.name, position)
            if any(place == address for place, _ in warnings):
                own, rest = self._calls.beside_verdict(address)
                kept = [(at, text) for at, text in warnings if at != address or text not in own]
                warnings = [*((address, text) for text in rest), *kept]
        return warnings

    def workbook(self, values_only: bool = False) -> bytes:
        if not (values_only or self._needs_writing()):
            return self.package.data
        changes: Changes = {}
        with self.package.reading():
            for sheet in self.book.sheets:
                changed, strip = self._changed[sheet.name], values_only and sheet.formulas
                if changed or strip:
                    root = self.package.xml(sheet.part)
                    extents = self.outcome.extents[sheet.name]
                    patch.patch_sheet(root, changed, self._typed[sheet.name], extents)
                    if strip:
                        patch.strip_formulas(root)
                    changes[sheet.part] = serialised(root)
            if changes:
                patch.refresh_charts(self.package, self.book, self._changed, changes)
                patch.refresh_tables(self.package, self.book, self._typed, changes)
            if values_only:
                patch.strip_formula_parts(self.package, self.book, changes)
            elif changes and self.outcome.stuck:
                patch.ask_for_calculation(self.package, self.book, changes)
        data = self.package.changed(changes)
        if values_only and self.book.links:
            return relink(Package(data, self.package.name), "gearxl", "GEAR_")[0]
        return data
