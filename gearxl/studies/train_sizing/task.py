"""What a train must do, and the sizes that it may have.

The search runs from the fast shaft to the slow one, whichever of them drives.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from gearxl.core.arrays import Floats
from gearxl.core.geometry import RACK
from gearxl.materials.library import Library
from gearxl.rating.engine.checks import Rating
from gearxl.rating.inputs import notation
from gearxl.rating.inputs.designs import Designs
from gearxl.rating.pair import loading, service
from gearxl.reading.blocks import Column
from gearxl.reading.cells import GearError
from gearxl.reading.fields import Field
from gearxl.studies.sizing import space
from gearxl.studies.sizing.judging import shared_inputs
from gearxl.studies.trains.table import BEARINGS

MOST_STAGES = 5
# fmt: off
RATIO = Field("ratio", "Ratio of the train", low=1e-5, high=1e5, notation=notation.ratio,
              if_negative="a train's ratio is a size; leave out the sign",
              help="The input's speed over the output's.")
STAGES = Field("stages", "Number of stages", low=1, high=MOST_STAGES, whole=True,
               words=(("auto", np.nan),), blank="whichever is smallest")
RANK = Field("rank", "Rank", low=1, high=20, whole=True, default=1,
             help="2 gives the second smallest train.")
# fmt: on
LIMITS = tuple(limit for limit in space.LIMITS if limit.name != "count")
OPTIONS = (STAGES, RANK, *LIMITS, BEARINGS)


@dataclass(frozen=True)
class Task:
    """`options` has NaN for a blank. `lists` are the values to try, and empty where any will do."""

    base: Designs
    lists: Mapping[str, Floats]
    ratio: float
    options: Mapping[str, float]

    def without(self, *names: str) -> "Task":
        """As if these options did not bind."""
        wider = min(max(3 * self.options["ratio_tolerance"], 0.02), 0.25)
        loose = {name: wider if name == "ratio_tolerance" else np.nan for name in names}
        return replace(self, options={**self.options, **loose})

    @property
    def speeds_up(self) -> bool:
        return self.ratio < 1

    @property
    def span(self) -> tuple[float, float]:
        """The least and the most that the fast shaft's speed may be over the slow one's."""
        tolerance = self.options["ratio_tolerance"] + 1e-12
        low, high = self.ratio * (1 - tolerance), self.ratio * (1 + tolerance)
        return (1 / high, 1 / low) if self.speeds_up else (low, high)

    @property
    def spread(self) -> float:
        return max(self.ratio, 1 / self.ratio)

    @property
    def counts(self) -> range:
        count = self.options[STAGES.name]
        return range(int(count), int(count) + 1) if count > 0 else range(1, MOST_STAGES + 1)

    @property
    def bearings(self) -> float:
        return float(np.nan_to_num(self.options[BEARINGS.name], nan=1))

    @property
    def modules(self) -> Floats:
        return self.lists["module"] if self.lists["module"].size else np.array(space.MODULES, float)

    def widths(self, modules: Floats) -> Floats:
        given, most = self.lists["face_width"], self.options["max_face_width"]
        return space.parallel_widths(modules, given, most)

    @property
    def loaded_at_the_output(self) -> bool:
        return bool(loading.at_the_output(Rating(self.base))[0])

    def input_torque(self, gain: Floats | float) -> Floats:
        """If the output's is `gain` times it."""
        if self.loaded_at_the_output:
            return self.base["output_torque"] / gain
        return loading.stated_torque(Rating(self.base)) * np.ones_like(gain)

    def stages(
        self, count: int, torque: Floats, gain: Floats, slowing: Floats, **inputs: Floats
    ) -> Designs:
        """Pairs with `gain` times the input's `torque`, at its speed over `slowing`."""
        base = self.base.under(torque * gain, count)
        speed, peak = self.base["speed"] / slowing, self.base["peak_torque"] * gain
        return base.varied(None, speed=speed, peak_torque=peak, **inputs)


def read_task(
    columns: Mapping[str, Column], library: Library, ratio: float, options: Mapping[str, float]
) -> Task:
    task = Task(shared_inputs(columns, library), space.listed_numbers(columns), ratio, options)
    base, r, teeth = task.base, Rating(task.base), task.lists["z2"]
    r.require(service.READABLE)
    if not base.chose("gearing", "parallel")[0] or ((teeth < 0) | (teeth >= RACK)).any():
        raise GearError(
            "a train is sized from external parallel pairs; size a worm, bevel, ring or rack with "
            "GEAR_SIZE, and add its row to the stages"
        )
    if base.given("center_distance")[0]:
        raise GearError("each stage has its own center_distance; give max_center_distance instead")
    if loading.as_a_force(r)[0]:
        raise GearError("a train is sized for a torque, not a force; give output_torque")
    if np.isnan(loading.stated_torque(r)[0]) and not task.loaded_at_the_output:
        r.require(loading.TORQUE)
    return task
