"""The wear_scale at which a design wears as the user's own gears did."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from gearxl.core.arrays import Floats
from gearxl.rating.answers.outputs import OUTPUTS
from gearxl.rating.engine.evaluation import evaluate_designs
from gearxl.rating.engine.notes import WARNING, Note, note
from gearxl.rating.engine.wording import lines
from gearxl.rating.inputs.designs import Designs
from gearxl.rating.inputs.fields import INPUTS
from gearxl.reading.cells import NUM, CellError, GearError
from gearxl.reading.fields import Field
from gearxl.reading.headers import Vocabulary
from gearxl.studies.readings import read_tests

_READINGS = Vocabulary(
    [
        replace(INPUTS["hours"], aliases="time running_hours"),
        Field("wear", "Wear depth", "mm", high=1000, aliases="depth"),
    ],
    "reading",
)
_NUDGE = 1e-3
_POOR_FIT = 0.3


def calibrated_scale(
    design: Designs, cells: Mapping[str, Sequence[object]]
) -> tuple[float, list[str]]:
    """By least squares, with Gauss-Newton steps, since worn flanks may wear at another pace."""
    hours, wear = read_tests(cells, _READINGS)
    hours, wear = hours[hours > 0], wear[hours > 0]
    if not wear.any():
        raise GearError("no reading shows wear after running; give hours and wear above 0", NUM)
    notes: list[Note] = []

    def model(scale: float) -> Floats:
        trials = design.varied(hours.size, hours=hours, wear_scale=scale)
        results = evaluate_designs(trials, [OUTPUTS["wear"]])
        for cell in results.cells("wear"):
            if isinstance(cell, CellError):
                raise GearError(cell.message, cell.code)
        notes[:] = results.distinct_notes()
        return results.values["wear"]

    # The scale is a scale of time, so the life gives a first guess that stays within the method.
    new = design.varied(wear_scale=None, wear_limit=wear.max())
    scale = evaluate_designs(new, [OUTPUTS["life"]]).require("life") / hours[wear.argmax()]
    for _ in range(30):
        depth = model(scale)
        slope = (depth - model(scale * (1 - _NUDGE))) / _NUDGE
        step = float(np.clip(slope @ (wear - depth) / (slope @ slope), -0.8, 4))
        scale *= 1 + step
        if abs(step) < 1e-9:
            break
    limits = INPUTS["wear_scale"]
    if not (abs(step) < 1e-4 and limits.low <= scale <= limits.high):
        raise GearError("no wear_scale fits these readings; check their units and the design", NUM)
    if np.abs(wear - depth).max() > _POOR_FIT * wear.max():
        notes.append(
            note(WARNING, "the readings fit poorly; leave out those taken while running in")
        )
    if not 0.01 < scale < 100:
        doubt = "the wear is a hundredfold off the library's: is it in mm, and not µm?"
        notes.append(note(WARNING, doubt))
    return scale, lines(notes)
