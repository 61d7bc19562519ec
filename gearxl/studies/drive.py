"""What a planetary stage and a train share: a load at either end, and outputs by name."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from gearxl.rating.answers.outputs import OUTPUTS
from gearxl.rating.answers.pages import Said, beside
from gearxl.rating.engine.checks import Check, Rating
from gearxl.rating.engine.notes import Note
from gearxl.rating.inputs.designs import Designs
from gearxl.rating.pair import loading
from gearxl.reading.cells import Cell, CellError, GearError
from gearxl.studies.meshes import Mesh, Meshes


@dataclass(frozen=True)
class DriveOutput:
    label: str
    unit: str
    value: Callable[..., Cell]


def least(name: str) -> DriveOutput:
    """That output of a pair, for the mesh in which it is least. A torque is at the input."""
    output = OUTPUTS[name]
    take = Meshes.least_torque if output.unit == "N·m" else Meshes.least
    return DriveOutput(output.label, output.unit, lambda drive: take(drive.meshes, name))


def cause(life: str, name: str) -> DriveOutput:
    return DriveOutput(OUTPUTS[name].label, "", lambda drive: drive.meshes.cause(life, name))


def at_the_input(design: Designs, meshes: Sequence[Mesh], gain: float) -> Rating:
    """The design, with the input's torque in place of an output_torque of `gain` times it."""
    if loading.at_the_output(Rating(design))[0]:
        Meshes(meshes).require("efficiency")
        design = design.under(design["output_torque"] / gain)
    return Rating(design)


class Drive:
    """`source` has the input's load and speed. It gathers the notes of the outputs asked for."""

    called: str
    outputs: Mapping[str, DriveOutput]
    headlines: Sequence[str]

    def __init__(self, source: Rating, meshes: Sequence[Mesh], notes: Sequence[Note]) -> None:
        self.source, self.meshes = source, Meshes(mesh.driven_by(source) for mesh in meshes)
        ignored = (found for found in source.findings(loading.TORQUE) if not found.is_error)
        self.notes = [*notes, *(found.notes().names[0] for found in ignored)]

    @np.errstate(all="ignore")
    def cell(self, name: str) -> Cell:
        try:
            return self.outputs[name].value(self)
        except GearError as error:
            return error.cell

    def given(self, check: Check, value: float) -> float:
        self.source.require(check)
        return value + 0.0

    def torque(self) -> float:
        return self.given(loading.TORQUE, loading.torque(self.source).item())

    def valued(self, names: Collection[str]) -> dict[str, Cell]:
        cells = {name: self.cell(name) for name in names}
        return {name: cell for name, cell in cells.items() if not isinstance(cell, CellError)}

    @np.errstate(all="ignore")
    def said(self, shown: Collection[str]) -> Said:
        stated = self.meshes.statement if "verdict" in shown else ()
        return beside(stated, [*self.meshes.notes, *self.notes], shown)
