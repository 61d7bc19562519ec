"""Calculating every formula of a workbook, and knowing which ones could not be."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from gearxl.formulas import effort, engine
from gearxl.formulas.arrays import Array
from gearxl.formulas.cell_store import SheetCells, Unknown
from gearxl.formulas.corrections.number_formats import as_shown
from gearxl.formulas.evaluation import Evaluation, Surroundings
from gearxl.formulas.filled_down import parsed
from gearxl.formulas.library.catalogue import EXCEL_FUNCTIONS
from gearxl.formulas.noise import Shake
from gearxl.formulas.outside import Outside
from gearxl.formulas.schedule import Schedule
from gearxl.formulas.serial_dates import FROM_1904
from gearxl.formulas.sites import Site, State
from gearxl.formulas.syntax import Incalculable
from gearxl.reading.cells import Cell, CellError, GearError
from gearxl.reading.grids import flat, shape_of
from gearxl.xlsx.addresses import COLUMNS, ROWS, Area, Position
from gearxl.xlsx.book import Book, refuse_too_many
from gearxl.xlsx.names import plain_area

_SPILL_ROUNDS = 12


@dataclass
class Outcome:
    """`values` are by sheet, and None where a spill has drawn back. Lists hold (address, words)."""

    values: defaultdict[str, dict[Position, Cell]] = field(
        default_factory=lambda: defaultdict(dict)
    )
    extents: defaultdict[str, dict[Position, Area]] = field(
        default_factory=lambda: defaultdict(dict)
    )
    errors: list[tuple[str, str]] = field(default_factory=list)
    stuck: list[tuple[str, str]] = field(default_factory=list)
    warnings: list[tuple[str, str]] = field(default_factory=list)
    volatile: bool = False
    steps: int = 0


@dataclass(frozen=True)
class Manner:
    """`inputs_changed` since the values were stored. `as_stored` holds NOW and the like still.

    `effort` multiplies the limit on steps. The range named `muted` draws no warnings.
    """

    inputs_changed: bool = False
    as_stored: bool = False
    shake: Shake | None = None
    effort: int = 1
    muted: str = ""


class Calculator:
    """It changes nothing in the book."""

    def __init__(self, book: Book, calls: Outside, manner: Manner | None = None):
        self.book, self.manner, self.calls = book, manner or Manner(), calls
        self._spills: dict[tuple[str, Position], tuple[Area, bool]] = {}

    def run(self) -> Outcome:
        effort.allow(self.manner.effort * effort.MAX_STEPS)
        for _ in range(_SPILL_ROUNDS):
            self.calculate()
            if not self._resize_spills():
                return self._outcome()
        raise GearError("the spilled arrays keep changing size; calculate this in Excel")

    def calculate(self) -> None:
        FROM_1904.set(self.book.date1904)
        engine.forget()
        try:
            self._load()
        except Incalculable as why:
            raise GearError(f"the workbook has too many formulas: {why}") from None
        self.schedule.calculate(self.sites)
        if self.book.iteration:
            self.schedule.iterate(*self.book.iteration, not self.manner.inputs_changed)
        for site in self.sites:
            if site.state is State.CIRCULAR:
                site.stuck = "it is part of a circular reference, or depends on one"

    def _load(self) -> None:
        extents = {place: extent for place, (extent, _) in self._spills.items()}
        book = self.book.with_extents(extents)
        formulas = [formula for sheet in book.sheets for formula in sheet.formulas.values()]
        results = sum(formula.extent.size - 1 for formula in formulas if formula.extent)
        effort.spend(effort.STEPS_A_FORMULA * len(formulas) + effort.STEPS_A_RESULT * results)
        self.around = Surroundings(book, EXCEL_FUNCTIONS, self.calls.forms(), self.manner.shake)
        self.sites = [
            Site(home, position, formula)
            for sheet in book.sheets
            for home in [self.around.sheet(book, sheet.name)]
            for position, formula in sheet.formulas.items()
        ]
        for site in self.sites if self._spills else ():
            site.blocked = self._spills.get((site.home.sheet.name, site.position), (0, False))[1]
        self.schedule = Schedule(self.sites, self._work, self.calls)

    def _work(self, site: Site) -> Any:
        if site.formula.data_table:
            return self._what_if(site)
        book = self.around.book
        result = Evaluation(self.around, site, book, site.formula.offset).result()
        if site.volatile and self.manner.as_stored and None not in site.stored().cells:
            return site.stored()
        if book.rounds_as_shown:
            site.result, sheet = result, site.home.sheet
            if site.formula.spills:
                raise Incalculable('it spills, in a workbook with "precision as displayed" set')
            shown = [as_shown(cell, book.format_at(sheet, place)) for place, cell in site.cells()]
            return Array(*site.area.shape, shown)
        if isinstance(result, Array) and result.size > site.area.size:
            if not site.formula.spills:  # what does not show must not stay in memory
                return result.part(0, 0, *map(min, result.shape, site.area.shape))
            effort.spend(10 * len(result.cells))
        return result

    def _what_if(self, site: Site) -> Array:
        """A data table: each cell is a formula's value with one or two inputs replaced."""
        assert site.formula.data_table
        across, down = site.formula.data_table.across, site.formula.data_table.down
        if not (across or down) or self.book.iteration or min(site.position) < 2:
            raise Incalculable("its what-if data table lacks an input cell, or is iterated")
        trial = Calculator(self.book, self.calls, self.manner)
        trial._spills = self._spills
        effort.spend(sum(len(sheet.values) for sheet in self.book.sheets))
        trial._load()
        for other in trial.sites:
            if other.formula.data_table:
                other.state, other.stuck = State.STUCK, "one data table reads another"
        home = trial.around.sheet(trial.around.book, site.home.sheet.name)
        top, left = site.position[0] - 1, site.position[1] - 1
        cases = []
        for row, column in site.area.positions():
            given = {across: (top, column), down: (row, left)}
            inputs = {cell: site.home.value(head) for cell, head in given.items() if cell}
            cases.append((inputs, (top if down else row, left if across else column)))
        batching, self.calls.batching = self.calls.batching, False
        try:
            return Array(*site.area.shape, [trial._value_with(home, *case) for case in cases])
        finally:
            self.calls.batching = batching

    def _value_with(self, home: SheetCells, inputs: dict[Position, Cell], wanted: Position) -> Cell:
        effort.spend(100 * len(self.schedule.finished))
        self.schedule.reopen(self.schedule.finished)
        self.schedule.finished.clear()
        for position, value in inputs.items():
            home.put(position, value)
        if wanted in home.unknown:
            (formula,) = self.schedule.owner(Unknown(home, [wanted]))
            self.schedule.demand(formula)
            if formula.state is not State.DONE:
                raise Incalculable(f"it depends on {formula.address}")
        return home.value(wanted)

    def _resize_spills(self) -> bool:
        resized = False
        taken: dict[SheetCells, set[Position]] = {}
        for site in self.sites:
            if site.formula.spills and not site.stuck:
                top, left = site.position
                rows, columns = site.result.shape if isinstance(site.result, Array) else (1, 1)
                wanted = Area(top, left, top + rows - 1, left + columns - 1)
                if wanted == site.area and not site.blocked:
                    continue
                outside = wanted.bottom > ROWS or wanted.right > COLUMNS
                refuse_too_many(0 if outside else wanted.size, site.address)
                sheet = site.home.sheet
                if site.home not in taken:
                    constants = (p for p, value in sheet.values.items() if value is not None)
                    taken[site.home] = {*sheet.calculated(), *constants}
                taken[site.home] -= set(site.area.positions())
                blocked = outside or not taken[site.home].isdisjoint(wanted.positions())
                extent = Area(top, left, top, left) if blocked else wanted
                taken[site.home] |= set(extent.positions())
                refuse_too_many(len(taken[site.home]), site.address)
                resized |= (extent, blocked) != (site.area, site.blocked)
                self._spills[sheet.name, site.position] = extent, blocked
        return resized

    def _outcome(self) -> Outcome:
        outcome = Outcome(steps=effort.spent())
        for sheet in self.book.sheets:
            for (name, position), (extent, _) in self._spills.items():
                if (
                    name == sheet.name
                    and extent != (old := sheet.formulas[position].extent)
                    and old
                ):
                    outcome.extents[name][position] = extent
                    outcome.values[name] |= dict.fromkeys(set(old.positions()) - {position})
        muted = plain_area(self.around.book, self.manner.muted)
        for site in self.sites:
            if site.stuck:
                outcome.stuck.append((site.address, site.stuck))
                continue
            sheet, cells = site.home.sheet, dict(site.cells())
            outcome.values[sheet.name] |= cells
            outcome.volatile |= bool(site.volatile)
            errors = [cell for cell in cells.values() if isinstance(cell, CellError)]
            if errors:
                outcome.errors.append((site.address, explained(site, errors[0])))
            if not (muted and muted[0] is sheet and muted[1].holds(site.position)):
                outcome.warnings += [(site.address, text) for text in self.warnings_of(site)]
        return outcome

    def warnings_of(self, site: Site) -> list[str]:
        texts = [*site.warnings, *(text for answer in site.answers for text in answer.warnings)]
        if site.volatile:
            texts.append(f"{site.volatile} changes by itself, so --check takes this cell as stored")
        if site.answers and not site.formula.spills:
            rows, columns = shape_of(site.answers[-1].value)
            cropped = rows > site.area.shape[0] or columns > site.area.shape[1]
            if cropped and parsed(site.formula.text)[0].text in self.around.outside:
                texts.append(
                    f"only part of the result shows; enter it as an array formula of {rows} rows "
                    f"and {columns} columns"
                )
        return list(dict.fromkeys(texts))


def explained(site: Site, error: CellError) -> str:
    """Only the cell's own calls give their words, so that each cause is told once."""
    cells = (cell for answer in site.answers for cell in flat(answer.value))
    words = error.message if site.answers or site.formula.extent else ""
    words = words or next((c.message for c in cells if isinstance(c, CellError) and c == error), "")
    return f"{error.code} {words}".strip()
