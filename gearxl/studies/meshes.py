"""Meshes that one input drives, each rated as a pair, and one verdict for them all."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from gearxl.rating.answers import expected, margins, verdict
from gearxl.rating.answers.outputs import OUTPUTS
from gearxl.rating.engine.checks import Rating
from gearxl.rating.engine.evaluation import results_of
from gearxl.rating.engine.notes import HEADLINE, PAIR, THREAT, Names, Note, note
from gearxl.rating.engine.topic import Outlook
from gearxl.rating.engine.wording import error_lines, lines
from gearxl.rating.inputs.designs import GEARS, Designs
from gearxl.rating.pair import loading, losses
from gearxl.rating.topics import backlash
from gearxl.reading.cells import Cell, CellError, GearError

_WORDS = ("FAILS", "Incomplete", "OK")
_NO_ANGLE = 1e-8  # °: what rounding leaves of a mesh without backlash


@dataclass(frozen=True, eq=False)
class Mesh:
    """A pair at its own speed. It gathers the notes of the outputs that it is asked for.

    `load` is its gear 1's torque over the input's, and `lever` the turn of the output that a turn
    of its gear 2 allows. `stage` is the place of its gears, where `names` has that of the mesh.
    """

    designs: Designs
    names: Names = PAIR
    load: float = 1.0
    lever: float = 1.0
    stage: str = ""
    notes: dict[Note, None] = field(default_factory=dict, init=False)
    _cells: dict[str, Cell] = field(default_factory=dict, init=False)
    _errors: dict[str, list[Note]] = field(default_factory=dict, init=False)

    @cached_property
    def rating(self) -> Rating:
        return Rating(self.designs)

    @property
    def efficiency(self) -> float:
        """NaN if it is unknown. It does not depend on the load."""
        unknown = self.rating.failed(losses.EFFICIENCY)[0]
        return np.nan if unknown else losses.efficiency(self.rating).item()

    def varied(self, **values: float | str) -> "Mesh":
        return replace(self, designs=self.designs.varied(None, **values))

    def driven_by(self, source: Rating) -> "Mesh":
        under = self.designs.under(loading.torque(source) * self.load)
        peak = source.designs["peak_torque"] * self.load
        return replace(self, designs=under.varied(peak_torque=peak))

    def bent_both_ways(self, gear: int) -> "Mesh":
        both = any(self.designs.chose("reversing", each)[0] for each in ("yes", GEARS[1 - gear]))
        return self.varied(reversing="yes" if both else GEARS[gear])

    def cell(self, name: str) -> Cell:
        if name not in self._cells:
            results = results_of(self.rating, [OUTPUTS[name]])
            (cell,) = results.cells(name)
            if isinstance(cell, CellError):
                self._errors[name] = [each for each in results.notes() if each.kind.is_error]
                named = (each._replace(names=self.names) for each in self._errors[name])
                cell = CellError(cell.code, "\n".join(error_lines(named)))
            else:
                self.notes.update(dict.fromkeys(results.notes()))
            self._cells[name] = cell
        return self._cells[name]

    def errors(self, name: str) -> list[Note]:
        self.cell(name)
        return self._errors.get(name, [])

    def number(self, name: str) -> float:
        cell = self.cell(name)
        if isinstance(cell, CellError):
            raise GearError(cell.message, cell.code)
        assert isinstance(cell, float)
        return cell

    @property
    def least_margin(self) -> float:
        return margins.least_margin(self.rating).item()

    @property
    def word(self) -> str:
        """The first of its verdict."""
        return verdict.words(self.rating)[0]


class Meshes:
    """Use it under `np.errstate(all="ignore")`."""

    def __init__(self, meshes: Iterable[Mesh]) -> None:
        self.each = tuple(meshes)

    @property
    def notes(self) -> list[Note]:
        return self._placed([list(mesh.notes) for mesh in self.each])

    def _placed(self, of_each: Sequence[Sequence[Note]]) -> list[Note]:
        """A place is named only where that tells something."""
        placed = []
        for mesh, notes in zip(self.each, of_each, strict=True):
            for each in notes:
                place = mesh.names.place if each.gear is None else mesh.stage
                if "material" in dict(each.details) or all(each in other for other in of_each):
                    place = ""
                placed.append(each._replace(names=mesh.names._replace(place=place)))
        return placed

    def require(self, name: str) -> None:
        if errors := self._placed([mesh.errors(name) for mesh in self.each]):
            raise GearError("\n".join(error_lines(errors)), errors[0].kind.code)

    def least(self, name: str) -> float:
        self.require(name)
        return min(mesh.number(name) for mesh in self.each)

    def least_torque(self, name: str) -> float:
        """At the input."""
        self.require(name)
        return min(mesh.number(name) / mesh.load for mesh in self.each)

    def cause(self, life: str, name: str) -> Cell:
        self.require(life)
        return min(self.each, key=lambda mesh: mesh.number(life)).cell(name)

    def angular_backlash(self) -> float:
        self.require("angular_backlash")
        angle = sum(mesh.number("angular_backlash") * mesh.lever for mesh in self.each)
        return angle if abs(angle) > _NO_ANGLE else 0.0

    @cached_property
    def worst(self) -> Mesh:
        """One that cannot be judged comes after one that fails."""

        def rank(mesh: Mesh) -> tuple[float, float]:
            unjudged = mesh.rating.failed(verdict.VERDICT)[0]
            return 0.5 if unjudged else _WORDS.index(mesh.word), mesh.least_margin

        return min(self.each, key=rank)

    def margin(self) -> float:
        if not self.worst.errors("verdict") and self.worst.word == "FAILS":
            return self.worst.least_margin
        return self.least("margin")

    def weakest(self) -> Mesh:
        self.margin()
        return min(self.each, key=lambda mesh: np.fmin(mesh.least_margin, np.inf))

    def require_verdict(self) -> None:
        errors = [mesh.errors("verdict") for mesh in self.each]  # which gathers all their notes
        if errors[self.each.index(self.worst)]:
            self.require("verdict")

    def verdict(self) -> str:
        self.require_verdict()
        return "\n".join(lines(self.statement))

    @cached_property
    def statement(self) -> list[Note]:
        """The worst mesh's verdict, with the reservations and estimates of all."""
        stated = [verdict.statement(mesh.rating).each()[0] for mesh in self.each]
        if len(stated) == 1:
            return [each._replace(names=self.worst.names) for each in stated[0]]
        grave, own = (HEADLINE, THREAT), stated[self.each.index(self.worst)]
        unplaced = self.worst.names._replace(place="")
        notes = [
            each._replace(names=self.worst.names if each.kind.code == HEADLINE else unplaced)
            for each in own
            if each.kind.code in grave and each.kind.told_by != "expected_life"
        ]
        notes += self._other_failures()
        if any(each.kind.told_by == "expected_life" for each in own):
            notes += self._outlook()
        needs = backlash.of_several(stated, [mesh.names.place for mesh in self.each])
        rest = [
            [n for n in each if n.kind.code not in grave and n.kind.told_by != "needed_backlash"]
            for each in stated
        ]
        return [*notes, *needs, *_shortest_only(self._placed(rest))]

    def _other_failures(self) -> Iterator[Note]:
        for mesh in self.each:
            if mesh is not self.worst and mesh.least_margin < 1:
                names = margins.in_words(margins.margins(mesh.rating) < 1).each()[0]
                template = "it also fails {where}, by {names}"
                yield note(THREAT, template, where=mesh.names.place, names=names)

    def _outlook(self) -> list[Note]:
        ratings = [mesh.rating for mesh in self.each]
        least = Outlook(*np.fmin.reduce([expected.outlook(r) for r in ratings], axis=0))
        first = min((expected.ending(r) for r in ratings), key=lambda ending: ending[0][0])[1]
        return [
            found.notes().names[0] for found in expected.findings(np.ones(1, bool), least, first)
        ]


def _shortest_only(notes: Sequence[Note]) -> list[Note]:
    """Of those that say how short a wear life may be."""
    lows = [each for each in notes if each.kind.told_by == "life_low"]
    longer = sorted(lows, key=lambda each: each.details)[1:]
    return [each for each in notes if not any(each is other for other in longer)]


def heat_shares(meshes: Sequence[Mesh], speeds: Sequence[float]) -> list[float]:
    """What all these meshes lose, over what each does. `speeds` need only be in proportion."""
    lost = np.array([m.load * n * (1 - m.efficiency) for m, n in zip(meshes, speeds, strict=True)])
    return (lost.sum() / lost).tolist() if lost.min() > 0 else [float(len(meshes))] * len(meshes)
