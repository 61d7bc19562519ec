"""One verdict, life and allowable torque for a planetary stage, from those of its two meshes."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from gearxl.rating.answers import expected, margins, verdict
from gearxl.rating.answers.outputs import OUTPUTS
from gearxl.rating.engine.checks import Check
from gearxl.rating.engine.evaluation import results_of
from gearxl.rating.engine.notes import ESTIMATE, HEADLINE, WARNING, Note, note
from gearxl.rating.engine.topic import Outlook
from gearxl.rating.engine.wording import error_lines, lines
from gearxl.rating.pair import loading, mesh, service
from gearxl.rating.pair.losses import EFFICIENCY
from gearxl.reading.cells import NA, Cell, CellError, GearError
from gearxl.studies.planetary.stage import MESH_NAMES, MESHES, Stage

_WORDS = ("FAILS", "Incomplete", "OK")


class StageRating:
    """Outputs by name. It gathers the warnings of those that were asked for."""

    def __init__(self, stage: Stage) -> None:
        self.stage, self._own = stage, list(stage.notes)
        self._of_meshes: tuple[dict[Note, None], ...] = ({}, {})

    def cell(self, name: str) -> Cell:
        try:
            with np.errstate(all="ignore"):
                return STAGE_OUTPUTS[name].value(self)
        except GearError as error:
            return error.cell

    def of_mesh(self, index: int, name: str) -> Cell:
        results = results_of(self.stage.meshes[index], [OUTPUTS[name]])
        (cell,) = results.cells(name)
        if isinstance(cell, CellError):
            named = (each._replace(names=MESH_NAMES[index]) for each in results.notes())
            return CellError(cell.code, "\n".join(error_lines(named)))
        self._of_meshes[index].update(dict.fromkeys(results.notes()))
        return cell

    @property
    def notes(self) -> list[Note]:
        """The mesh is named only where that tells something."""
        notes = []
        for own, other, names in zip(
            self._of_meshes, self._of_meshes[::-1], MESH_NAMES, strict=True
        ):
            for each in own:
                plain = each.gear is not None or each in other or "material" in dict(each.details)
                notes.append(each._replace(names=names._replace(place="") if plain else names))
        return notes + self._own

    def least(self, name: str, per_load: bool = False) -> tuple[float, int]:
        """The lower of the meshes' values, and its mesh. Torques become the driver's."""
        values = []
        for index, load in enumerate(self.stage.loads):
            cell = self.of_mesh(index, name)
            if isinstance(cell, CellError):
                raise GearError(cell.message, cell.code)
            values.append(float(str(cell)) / (load if per_load else 1))
        return min(values), int(np.argmin(values))

    def given(self, check: Check, value: float) -> float:
        self.stage.driven.require(check)
        return value + 0.0

    def speed(self, member: str) -> float:
        return self.given(
            service.SPEED, self.stage.speeds[member] * self.stage.driven.designs["speed"].item()
        )

    def torque(self, member: str) -> float:
        torque = loading.torque(self.stage.driven).item()
        return self.given(loading.TORQUE, abs(self.stage.torques[member]) * torque)

    def efficiency(self) -> float:
        for each in self.stage.meshes:
            each.require(EFFICIENCY)
        return self.stage.efficiency

    def output_torque(self) -> float:
        ideal = self.torque(self.stage.output)
        try:
            return ideal * self.efficiency()
        except GearError as error:
            template = "the output_torque is without losses: {why}"
            self._own.append(note(WARNING, template, why=str(error)))
            return ideal

    def _worse_mesh(self) -> int:
        """A mesh that cannot be judged comes after one that fails."""
        ranks = [
            (
                0.5 if r.failed(verdict.VERDICT)[0] else _WORDS.index(verdict.words(r)[0]),
                margins.least_margin(r)[0],
            )
            for r in self.stage.meshes
        ]
        return ranks.index(min(ranks))

    @np.errstate(all="ignore")
    def statement(self) -> list[Note]:
        """The worse mesh's verdict, with the estimates of both."""
        worse, notes = self._worse_mesh(), []
        for index, (r, names) in enumerate(zip(self.stage.meshes, MESH_NAMES, strict=True)):
            for each in verdict.statement(r).each()[0]:
                if each.kind.told_by == "expected_life":
                    notes += self._outlook() if index == worse else []
                elif index == worse or each.kind.code == ESTIMATE:
                    placed = each.kind.code == HEADLINE
                    notes.append(each._replace(names=names if placed else names._replace(place="")))
        return notes

    def _outlook(self) -> list[Note]:
        meshes = self.stage.meshes
        least = Outlook(*np.min([expected.outlook(r) for r in meshes], axis=0))
        first = min((expected.ending(r) for r in meshes), key=lambda ending: ending[0][0])[1]
        return [
            found.notes().names[0] for found in expected.findings(np.ones(1, bool), least, first)
        ]

    def verdict(self) -> Cell:
        cell = [self.of_mesh(index, "verdict") for index in (0, 1)][self._worse_mesh()]
        return cell if isinstance(cell, CellError) else "\n".join(lines(self.statement()))

    def margin(self) -> float:
        worse = self.stage.meshes[self._worse_mesh()]
        if isinstance(self.verdict(), str) and verdict.words(worse)[0] == "FAILS":
            return float(margins.least_margin(worse)[0])
        return self.least("margin")[0]

    def cause(self, life: str, name: str) -> Cell:
        return self.of_mesh(self.least(life)[1], name)

    def gap(self) -> float:
        if self.stage.plan.planets == 1:
            raise GearError("one planet has no neighbour", NA)
        return self.stage.gap


@dataclass(frozen=True)
class StageOutput:
    label: str
    unit: str
    value: Callable[[StageRating], Cell]


def _least(name: str, per_load: bool = False) -> StageOutput:
    return StageOutput(
        OUTPUTS[name].label, OUTPUTS[name].unit, lambda s: s.least(name, per_load)[0]
    )


def _cause(life: str, name: str) -> StageOutput:
    return StageOutput(OUTPUTS[name].label, "", lambda s: s.cause(life, name))


def _of_members() -> Iterator[tuple[str, StageOutput]]:
    for member in ("sun", "ring", "carrier"):
        yield (
            f"{member}_speed",
            StageOutput(f"Speed of the {member}", "rpm", partial(StageRating.speed, member=member)),
        )
    for member in ("sun", "ring", "carrier"):
        label = f"Torque on the {member}, without losses"
        yield (
            f"{member}_torque",
            StageOutput(label, "N·m", partial(StageRating.torque, member=member)),
        )


def _of_meshes() -> Iterator[tuple[str, StageOutput]]:
    for index, prefix in enumerate(("sun_mesh", "ring_mesh")):
        for name in ("margin", "governing", "life", "pmax", "contact_ratio"):
            label, value = (
                f"{OUTPUTS[name].label}, {MESHES[index]}",
                partial(StageRating.of_mesh, index=index, name=name),
            )
            yield f"{prefix}_{name}", StageOutput(label, OUTPUTS[name].unit, value)
    for member, index, gear in (("sun", 0, 1), ("planet", 0, 2), ("ring", 1, 2)):
        for stem in ("root_stress", "root_safety", "tip_diameter"):
            output = OUTPUTS[f"{stem}{gear}"]
            label = output.label.replace(f"gear {gear}", f"the {member}")
            yield (
                f"{member}_{stem}",
                StageOutput(
                    label, output.unit, partial(StageRating.of_mesh, index=index, name=output.name)
                ),
            )


# fmt: off
STAGE_OUTPUTS = {
    "ratio": StageOutput("Ratio", "", lambda s: 1 / s.stage.speeds[s.stage.output]),
    "output_speed": StageOutput("Output speed", "rpm", lambda s: s.speed(s.stage.output)),
    "output_torque": StageOutput("Output torque", "N·m", StageRating.output_torque),
    "planet_speed": StageOutput("Speed of a planet on its pin", "rpm", lambda s: s.given(
        service.SPEED, s.stage.meshes[1].designs["speed"].item())),
    "efficiency": StageOutput("Efficiency", "", StageRating.efficiency),
    "verdict": StageOutput("Verdict", "", StageRating.verdict),
    "margin": StageOutput("Least margin", "", StageRating.margin),
    "allowable_torque": _least("allowable_torque", per_load=True),
    "allowable_peak_torque": _least("allowable_peak_torque", per_load=True),
    **{name: _least(name) for name in ("life", "life_low", "service_life")},
    "failure_mode": _cause("service_life", "failure_mode"),
    "output_member": StageOutput("Output member", "", lambda s: s.stage.output),
    "center_distance": StageOutput(
        "Centre distance", "mm", lambda s: mesh.geometry(s.stage.driven).distance.item()),
    "x_ring": StageOutput(
        "Profile shift of the ring", "module", lambda s: s.stage.meshes[1].designs["x2"].item()),
    "planet_gap": StageOutput("Gap between neighbouring planets", "mm", StageRating.gap),
    "mesh_load_factor": StageOutput("Mesh load factor", "", lambda s: s.stage.plan.load_factor),
    **dict(_of_members()),
    **dict(_of_meshes()),
    **{name: _least(name) for name in ("expected_life", "expected_life_low", "expected_life_high")},
    "expected_failure": _cause("expected_life", "expected_failure"),
    "expected_torque": _least("expected_torque", per_load=True),
}
# fmt: on
