"""One design against time, by the loaded mesh whatever its method."""

import numpy as np

from gearxl.core.arrays import Floats
from gearxl.rating.answers.outputs import OUTPUTS
from gearxl.rating.engine.checks import Rating
from gearxl.rating.engine.evaluation import results_of
from gearxl.rating.engine.notes import WARNING, note
from gearxl.rating.engine.wording import lines
from gearxl.rating.inputs.designs import Designs
from gearxl.rating.pair.kinds import listing as kinds
from gearxl.rating.topics import backlash, strength
from gearxl.rating.topics.loaded import unworn as loaded
from gearxl.rating.topics.loaded import wearing as loaded_wear
from gearxl.rating.topics.loaded.outputs import MICRONS
from gearxl.reading.cells import CellError
from gearxl.reading.fields import Field

TIMES = Field(
    "points", "Points", low=2, high=1000, whole=True, default=21, help="Rows of the table."
)


def wear_history(design: Designs, points: int) -> tuple[dict[str, Floats], list[str]]:
    """Columns by their headers, and warnings. It ends at `hours`, or else with the life."""
    r = Rating(design.varied(method="loaded"))
    kinds.refuse_angled(r, "a history of wear")
    results = results_of(r, [OUTPUTS["life"], OUTPUTS["root_stress1"]])
    life, notes = results.require("life"), results.distinct_notes()
    results.require("root_stress1")
    at_hours = results_of(r, [OUTPUTS["worn_pmax"]])
    (outcome,) = at_hours.cells("worn_pmax")
    with np.errstate(all="ignore"):
        if isinstance(outcome, CellError):
            last, end = loaded_wear.worn_out(r)[0], life
            why = next(each for each in at_hours.notes() if each.kind.is_error)
            notes.append(
                note(WARNING, "the history ends with the wear life: {why}", why.inch, why=why)
            )
        else:
            last, end = loaded_wear.worn(r)[0], np.nan_to_num(design["hours"][0], nan=life)
            notes = results_of(r, [OUTPUTS["life"], OUTPUTS["worn_pmax"]]).distinct_notes()
        new, gear = loaded.unworn(r)[0], loaded_wear.worn_out(r)[0].deepest_gear
        states = [last.history.at(hours) for hours in np.linspace(0, last.hours, points)]
        depth = np.transpose([state.depth for state in states])
        columns = {
            "hours [h]": np.linspace(0, end, points),
            OUTPUTS["wear1"].header: depth[0],
            OUTPUTS["wear2"].header: depth[1],
            OUTPUTS["pmax"].header: np.array([state.peak_pressure(new) for state in states]),
            OUTPUTS["transmission_error"].header: MICRONS
            * np.array([state.transmission_error(new) for state in states]),
            OUTPUTS["backlash"].header: backlash.cold(r)
            + [state.added_backlash for state in states],
            OUTPUTS[f"root_stress{gear + 1}"].header: strength.root_stress(r)[gear]
            * [state.thinning[gear] for state in states],
        }
    return columns, lines(notes)
