"""The outputs of a train, from those of its stages."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property, partial

import numpy as np

from gearxl.rating.answers import margins, verdict
from gearxl.rating.answers.outputs import OUTPUTS
from gearxl.rating.engine.checks import Rating
from gearxl.rating.engine.notes import REMARK, THREAT, WARNING, Amount, Note, note
from gearxl.rating.inputs.designs import Designs
from gearxl.rating.pair import loading, service
from gearxl.rating.pair.losses import LOCKING
from gearxl.reading.blocks import Column
from gearxl.reading.cells import NA, Cell, GearError, Grid
from gearxl.studies.drive import Drive, DriveOutput, at_the_input, cause, least
from gearxl.studies.meshes import Mesh, Meshes
from gearxl.studies.trains.chain import Chain
from gearxl.studies.trains.inputs import stage_inputs
from gearxl.studies.trains.table import StageTable

NO_VALUE = "n/a"
_SAME_DISTANCE = 0.006  # mm: rounding to hundredths


class TrainRating(Drive):
    called = "a train"
    headlines = ("verdict", "allowable_torque", "efficiency")

    @np.errstate(all="ignore")
    def __init__(self, design: Mapping[str, Column], table: StageTable) -> None:
        stages, notes = stage_inputs(design, table)
        self.chain = chain = Chain(stages)
        self.outputs = TRAIN_OUTPUTS | dict(_of_stages(len(stages)))
        self.without_bearings = all(np.isnan(stage.bearings) for stage in stages)
        meshes = [mesh for link in chain.links for mesh in link.meshes]
        notes += [*table.notes, *(each for link in chain.links for each in link.notes)]
        super().__init__(self._source(stages[0].design, meshes), meshes, notes)
        self.notes += [*self._unknown_losses(), *self._other_distances(table.shaft_distances)]

    def _source(self, design: Designs, meshes: list[Mesh]) -> Rating:
        """A force is that at a last rack."""
        last = self.chain.links[-1]
        if loading.as_a_force(Rating(design))[0]:
            if not (last.is_rack or len(meshes) == 1):
                raise GearError(
                    "force is for a train that ends in a rack; give torque, power or output_torque"
                )
            Meshes(meshes[:-1]).require("efficiency")
            at_the_rack = Rating(last.design.varied(torque=None, force=design["force"]))
            at_the_rack.require(loading.TORQUE, meshes[-1].names)
            return Rating(design.under(loading.torque(at_the_rack) / self.chain.torques[-2]))
        if last.is_rack and loading.at_the_output(Rating(design))[0]:
            raise GearError("a rack has no output_torque; give its force, or the input's torque")
        return at_the_input(design, meshes, self.chain.torques[-1])

    def _unknown_losses(self) -> Iterator[Note]:
        template = (
            "the efficiency of stage {number} is unknown, so the later stages are rated as if it "
            "lost nothing"
        )
        for number, link in enumerate(self.chain.links[:-1], 1):
            if np.isnan(link.efficiency) and not link.meshes[0].rating.failed(service.KINDS)[0]:
                yield note(WARNING, template, number=number)

    def _other_distances(self, listed: Sequence[float]) -> Iterator[Note]:
        template = (
            "stage {number} is rated at a centre distance of {rated}, not at its shaft_distance of "
            "{listed}, which is only a result; to set it, head the column center_distance"
        )
        for number, (link, distance) in enumerate(zip(self.chain.links, listed, strict=True), 1):
            rated = link.meshes[0].cell("center_distance") if distance > 0 else None
            if isinstance(rated, float) and abs(rated - distance) > _SAME_DISTANCE:
                lengths = {"rated": Amount(rated, "mm"), "listed": Amount(distance, "mm")}
                yield note(THREAT, template, link.design.first_in_inch, number=number, **lengths)

    @cached_property
    def stages(self) -> list[Meshes]:
        loaded = iter(self.meshes.each)
        return [Meshes([next(loaded) for _ in link.meshes]) for link in self.chain.links]

    def turning(self, number: int = -1) -> None:
        if self.chain.links[number].is_rack:
            raise GearError("a rack does not turn; see force, pitch_speed and travel", NA)

    def ratio(self) -> float:
        """Up to the pinion of a rack."""
        if len(self.stages) == 1:
            self.turning()
        return float(np.prod([link.ratio for link in self.chain.links]))

    def direction(self) -> str:
        self.turning()
        return ("turned", "same", "opposite")[np.prod([link.sense for link in self.chain.links])]

    def speed(self, shaft: int) -> float:
        speed = self.source.designs["speed"].item()
        return self.given(service.SPEED, speed * self.chain.speeds[shaft])

    def efficiency(self) -> float:
        self.meshes.require("efficiency")
        if self.without_bearings:
            left_out = "the losses of bearings and seals are left out; give bearing_efficiency"
            self.notes.append(note(REMARK, left_out))
        return self.chain.torques[-1] * self.chain.speeds[-1]

    def output_speed(self) -> float:
        self.turning()
        return self.speed(-1)

    def at_the_output(self, name: str) -> float:
        """That torque of the input, after all losses."""
        self.turning()
        torque = self.outputs[name].value(self)
        assert isinstance(torque, float)
        return torque * self.ratio() * self.efficiency()

    def weakest_stage(self) -> float:
        weakest = self.meshes.weakest()
        return next(n for n, stage in enumerate(self.stages, 1) if weakest in stage.each) + 0.0

    def angular_backlash(self) -> float:
        self.turning()
        return self._play(self.meshes.angular_backlash())

    def _play(self, backlash: float) -> float:
        none = "the backlash is 0, as the teeth are drawn tight; give their thickness allowances"
        self.notes += [note(REMARK, none)] * (abs(backlash) < 1e-9)
        return backlash

    def self_locking(self) -> str:
        self.meshes.require("efficiency")
        each = (
            link.planetary.flow.self_locking
            if link.planetary
            else str(stage.each[0].cell("self_locking"))
            for link, stage in zip(self.chain.links, self.stages, strict=True)
        )
        return max(each, key=LOCKING.index)

    def of_rack(self, name: str) -> float:
        if not self.chain.links[-1].is_rack:
            raise GearError(f"{name} is for a train that ends in a rack", NA)
        return self.meshes.each[-1].number(name)

    def travel(self) -> float:
        return self.of_rack("travel") * self.chain.speeds[-1]

    def allowable_force(self) -> float:
        radius = self.of_rack("travel") / (2000 * np.pi)
        return self.meshes.least_torque("allowable_torque") * self.chain.torques[-2] / radius

    def backlash(self) -> float:
        turns = Meshes(self.meshes.each[:-1]).angular_backlash() / 360
        return self._play(self.of_rack("backlash") + self.of_rack("travel") * turns)

    @np.errstate(all="ignore")
    def table(self) -> Grid:
        """A row for each stage. What a stage has no value for, the verdict explains."""
        rows: Grid = [["stage", *STAGE_OUTPUTS]]
        for number in range(len(self.stages)):
            cells = [
                number + 1.0,
                *(_or_none(o.value, self, number) for o in STAGE_OUTPUTS.values()),
            ]
            rows.append(cells)
        return rows


def _or_none(value: Callable[..., Cell], train: TrainRating, number: int) -> Cell:
    try:
        return value(train, number)
    except GearError:
        return NO_VALUE


def _stage_ratio(t: TrainRating, number: int) -> float:
    t.turning(number)
    return t.chain.links[number].ratio


def _stage_efficiency(t: TrainRating, number: int) -> float:
    t.stages[number].require("efficiency")
    return t.chain.links[number].efficiency * t.chain.links[number].bearings


def _stage_word(t: TrainRating, number: int) -> str:
    t.stages[number].require_verdict()
    return t.stages[number].worst.word


def _stage_governing(t: TrainRating, number: int) -> str:
    return str(margins.NAMES[verdict.governing(t.stages[number].weakest().rating)[0]])


def _stage_margin(name: str, t: TrainRating, number: int) -> Cell:
    """The least among its meshes, or the word for why there is none."""
    stage = t.stages[number]
    stage.require_verdict()
    found = [cell for mesh in stage.each if isinstance(cell := mesh.cell(f"{name}_margin"), float)]
    words = [mesh.cell(f"{name}_check") for mesh in stage.each]
    if "not checked" in words and "failed" not in words:
        return "not checked"
    return min(found) if found else words[0]


def _own_life(name: str) -> DriveOutput:
    return DriveOutput(OUTPUTS[name].label, "h", lambda t, number: t.stages[number].least(name))


def _of_stages(count: int) -> Iterator[tuple[str, DriveOutput]]:
    for number in range(count):
        for name in ("speed", "torque", "verdict", "margin", "governing"):
            own = STAGE_OUTPUTS[name]
            label, value = f"{own.label}, stage {number + 1}", partial(own.value, number=number)
            yield f"stage{number + 1}_{name}", DriveOutput(label, own.unit, value)


def _after_losses(name: str, label: str) -> DriveOutput:
    return DriveOutput(label, "N·m", partial(TrainRating.at_the_output, name=name))


def _of_rack(name: str, label: str) -> DriveOutput:
    return DriveOutput(label, OUTPUTS[name].unit, partial(TrainRating.of_rack, name=name))


# fmt: off
# Their values take the stage's number as well.
STAGE_OUTPUTS = {
    "ratio": DriveOutput("Ratio", "", _stage_ratio),
    "speed": DriveOutput("Input speed", "rpm", lambda t, number: t.speed(number)),
    "torque": DriveOutput(
        "Input torque", "N·m", lambda t, number: t.torque() * t.chain.torques[number]),
    "efficiency": DriveOutput("Efficiency", "", _stage_efficiency),
    "verdict": DriveOutput("Verdict", "", _stage_word),
    "margin": DriveOutput("Least margin", "", lambda t, number: t.stages[number].margin()),
    "governing": DriveOutput("Governing criterion", "", _stage_governing),
    "allowable_torque": DriveOutput(
        "Allowable torque", "N·m", lambda t, number:
        t.stages[number].least_torque("allowable_torque") * t.chain.torques[number]),
    **{name: _own_life(name) for name in ("service_life", "expected_life")},
    **{f"{name}_margin": DriveOutput(OUTPUTS[f"{name}_margin"].label, "",
                                     partial(_stage_margin, name)) for name in margins.NAMES},
}
TRAIN_OUTPUTS = {
    "ratio": DriveOutput("Ratio", "", TrainRating.ratio),
    "direction": DriveOutput("Direction of the output", "", TrainRating.direction),
    "torque": DriveOutput("Input torque", "N·m", TrainRating.torque),
    "output_speed": DriveOutput("Output speed", "rpm", TrainRating.output_speed),
    "output_torque": _after_losses("torque", "Output torque"),
    "force": _of_rack("force", "Tangential force at the rack"),
    "pitch_speed": _of_rack("pitch_speed", "Speed of the rack"),
    "travel": DriveOutput("Travel for each turn of the input", "mm", TrainRating.travel),
    "efficiency": DriveOutput("Efficiency", "", TrainRating.efficiency),
    "verdict": DriveOutput("Verdict", "", lambda t: t.meshes.verdict()),
    "margin": DriveOutput("Least margin", "", lambda t: t.meshes.margin()),
    "weakest_stage": DriveOutput("Weakest stage", "", TrainRating.weakest_stage),
    "allowable_torque": least("allowable_torque"),
    "allowable_output_torque": _after_losses("allowable_torque", "Allowable output torque"),
    "allowable_force": DriveOutput("Allowable force at the rack", "N", TrainRating.allowable_force),
    "allowable_peak_torque": least("allowable_peak_torque"),
    "allowable_peak_output_torque": _after_losses(
        "allowable_peak_torque", "Allowable peak output torque"),
    "service_life": least("service_life"),
    "failure_mode": cause("service_life", "failure_mode"),
    **{name: least(name) for name in ("expected_life", "expected_life_low", "expected_life_high")},
    "expected_failure": cause("expected_life", "expected_failure"),
    "angular_backlash": DriveOutput(
        "Backlash as a turn of the output", "°", TrainRating.angular_backlash),
    "backlash": DriveOutput("Backlash as a travel of the rack", "mm", TrainRating.backlash),
    "self_locking": DriveOutput("Self-locking", "", TrainRating.self_locking),
}
# fmt: on
