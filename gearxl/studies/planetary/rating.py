"""The outputs of a planetary stage, from those of its meshes."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from gearxl.rating.answers.outputs import OUTPUTS
from gearxl.rating.engine.notes import WARNING, note
from gearxl.rating.inputs.designs import Designs
from gearxl.rating.pair import service
from gearxl.reading.cells import NA, Cell, GearError
from gearxl.studies.drive import Drive, DriveOutput, at_the_input, cause, least
from gearxl.studies.meshes import Mesh
from gearxl.studies.planetary.plan import Plan
from gearxl.studies.planetary.stage import build_stage

_MESHES = {"sun": "sun and planet", "ring": "planet and ring", "ring2": "planet and second ring"}


class StageRating(Drive):
    called = "a stage"
    headlines = ("verdict", "life", "allowable_torque")

    @np.errstate(all="ignore")
    def __init__(self, design: Designs, plan: Plan) -> None:
        self.stage = stage = build_stage(design, plan)
        self.flow, self.outputs = stage.flow, STAGE_OUTPUTS
        gain = abs(stage.flow.ratio) * stage.flow.efficiency
        super().__init__(at_the_input(design, stage.meshes, gain), stage.meshes, stage.notes)

    def mesh(self, member: str) -> Mesh:
        if member == "ring2" and len(self.stage.plan.rings) == 1:
            raise GearError("this stage has no second ring; give z_ring2 for one", NA)
        return self.meshes.each[list(_MESHES).index(member)]

    def of_mesh(self, member: str, name: str) -> Cell:
        return self.mesh(member).cell(name)

    def of_second_row(self, name: str) -> Cell:
        self.phase()
        return self.meshes.each[-1].cell(name)

    def speed(self, member: str) -> float:
        speed = self.source.designs["speed"].item()
        return self.given(service.SPEED, self.flow.speeds[member] * speed)

    def torque_on(self, member: str) -> float:
        return abs(self.flow.torques[member]) * self.torque()

    def with_losses(self, value: float) -> float:
        self.meshes.require("efficiency")
        return float(value)

    def output_torque(self) -> float:
        ideal = self.torque_on(self.flow.output)
        try:
            return self.with_losses(ideal * self.flow.efficiency)
        except GearError as error:
            if self.flow.output == "ring2":  # its losses are most of the answer
                raise
            template = "the output_torque is without losses: {why}"
            self.notes.append(note(WARNING, template, why=str(error)))
            return ideal

    def self_locking(self) -> str:
        self.meshes.require("efficiency")
        return self.flow.self_locking

    def gap(self) -> float:
        if self.stage.plan.planets == 1:
            raise GearError("one planet has no neighbour", NA)
        return self.stage.gap

    def phase(self) -> float:
        if self.stage.plan.second_row is None:
            raise GearError("these planets have one row of teeth; give z_planet2 for a second", NA)
        return self.stage.phase


def _of_members() -> Iterator[tuple[str, DriveOutput]]:
    for member in ("sun", "ring", "carrier"):
        value = partial(StageRating.speed, member=member)
        yield f"{member}_speed", DriveOutput(f"Speed of the {member}", "rpm", value)
    for member in ("sun", "ring", "carrier"):
        label = f"Torque on the {member}, without losses"
        value = partial(StageRating.torque_on, member=member)
        yield f"{member}_torque", DriveOutput(label, "N·m", value)


def _of_mesh(member: str) -> Iterator[tuple[str, DriveOutput]]:
    for name in ("margin", "governing", "life", "pmax", "contact_ratio"):
        label = f"{OUTPUTS[name].label}, {_MESHES[member]}"
        value = partial(StageRating.of_mesh, member=member, name=name)
        yield f"{member}_mesh_{name}", DriveOutput(label, OUTPUTS[name].unit, value)


def _of_gear(prefix: str, called: str, member: str, gear: int) -> Iterator[tuple[str, DriveOutput]]:
    """`member` names its mesh."""
    for stem in ("root_stress", "root_safety", "tip_diameter"):
        output = OUTPUTS[f"{stem}{gear}"]
        label = output.label.replace(f"gear {gear}", f"the {called}")
        value = partial(StageRating.of_mesh, member=member, name=output.name)
        if prefix == "planet2":
            value = partial(StageRating.of_second_row, name=output.name)
        yield f"{prefix}_{stem}", DriveOutput(label, output.unit, value)


# fmt: off
STAGE_OUTPUTS = {
    "ratio": DriveOutput("Ratio", "", lambda s: s.flow.ratio),
    "output_speed": DriveOutput("Output speed", "rpm", lambda s: s.speed(s.flow.output)),
    "output_torque": DriveOutput("Output torque", "N·m", StageRating.output_torque),
    "planet_speed": DriveOutput("Speed of a planet on its pin", "rpm", lambda s: s.given(
        service.SPEED, s.mesh("ring").designs["speed"].item())),
    "efficiency": DriveOutput("Efficiency", "", lambda s: s.with_losses(s.flow.efficiency)),
    "verdict": DriveOutput("Verdict", "", lambda s: s.meshes.verdict()),
    "margin": DriveOutput("Least margin", "", lambda s: s.meshes.margin()),
    **{name: least(name) for name in (
        "allowable_torque", "allowable_peak_torque", "life", "life_low", "service_life")},
    "failure_mode": cause("service_life", "failure_mode"),
    "output_member": DriveOutput("Output member", "", lambda s: s.flow.output),
    "center_distance": DriveOutput(
        "Centre distance", "mm", lambda s: s.of_mesh("sun", "center_distance")),
    "x_ring": DriveOutput(
        "Profile shift of the ring", "module", lambda s: s.mesh("ring").designs["x2"].item()),
    "planet_gap": DriveOutput("Gap between neighbouring planets", "mm", StageRating.gap),
    "mesh_load_factor": DriveOutput("Mesh load factor", "", lambda s: s.stage.plan.load_factor),
    **dict(_of_members()),
    **dict(_of_mesh("sun")),
    **dict(_of_mesh("ring")),
    **dict(_of_gear("sun", "sun", "sun", 1)),
    **dict(_of_gear("planet", "planet", "sun", 2)),
    **dict(_of_gear("ring", "ring", "ring", 2)),
    **{name: least(name) for name in ("expected_life", "expected_life_low", "expected_life_high")},
    "expected_failure": cause("expected_life", "expected_failure"),
    "expected_torque": least("expected_torque"),
    "torque": DriveOutput("Torque of the driving member", "N·m", StageRating.torque),
    "back_efficiency": DriveOutput(
        "Efficiency while the output drives", "", lambda s: s.with_losses(s.flow.back_efficiency)),
    "self_locking": DriveOutput("Self-locking", "", StageRating.self_locking),
    "angular_backlash": DriveOutput(
        "Backlash as a turn of the output", "°", lambda s: s.meshes.angular_backlash()),
    "planet_phase": DriveOutput("Phase of the rows, from planet to planet", "°", StageRating.phase),
    **dict(_of_gear("planet2", "second row", "", 1)),
    "x_ring2": DriveOutput("Profile shift of the second ring", "module",
                           lambda s: s.mesh("ring2").designs["x2"].item()),
    **dict(_of_mesh("ring2")),
    **dict(_of_gear("ring2", "second ring", "ring2", 2)),
}
# fmt: on
