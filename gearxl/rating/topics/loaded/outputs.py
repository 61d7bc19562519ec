"""The outputs that only method "loaded" has."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from gearxl.core.arrays import Floats
from gearxl.rating.engine.checks import Check, Findings, Rating, all_of, check
from gearxl.rating.engine.findings import where
from gearxl.rating.engine.topic import Output, Topic, of_gears
from gearxl.rating.pair.service import READABLE
from gearxl.rating.topics import wear
from gearxl.rating.topics.contact import CONTACT
from gearxl.rating.topics.loaded import unworn as loaded
from gearxl.rating.topics.loaded import wearing as loaded_wear
from gearxl.reading.cells import NA

if TYPE_CHECKING:
    from gearxl.core.loaded.history import Worn
    from gearxl.core.loaded.unworn import Unworn

MICRONS = 1000.0  # in a mm


@check(READABLE)
def _CHOSEN(r: Rating) -> Findings:
    return where(~loaded.chosen(r), NA, 'only the loaded mesh has this; set method to "loaded"')


_NEW = all_of(_CHOSEN, CONTACT)


@check(_CHOSEN, wear.LIFE)
def WORN(r: Rating) -> Findings:
    yield from loaded_wear.out_of_reach(r)
    yield from wear.past_limit(r, loaded_wear.depth(r).max(axis=0))


def _when_new(read: "Callable[[Unworn], float]") -> Callable[[Rating], Floats]:
    return lambda r: loaded.of_each(r, loaded.unworn(r), read)


def _when_worn(read: "Callable[[Worn, Unworn], float]") -> Callable[[Rating], Floats]:
    def values(r: Rating) -> Floats:
        each = {row: read(worn, loaded.unworn(r)[row]) for row, worn in loaded_wear.worn(r).items()}
        return loaded.of_each(r, each, np.float64)

    return values


# fmt: off
TOPIC = Topic("Loaded mesh", [
    Output("transmission_error", "Transmission error", "µm", _NEW,
           _when_new(lambda new: MICRONS * new.transmission_error)),
    Output("loaded_contact_ratio", "Contact ratio under load", "", _NEW,
           _when_new(lambda new: new.contact_ratio)),
    Output("face_load_factor", "Face load factor", "", Check(loaded.bearing_unknown, (_NEW,)),
           loaded.face_load_factor),
    Output("worn_pmax", "Peak contact pressure when worn", "MPa", WORN,
           _when_worn(lambda worn, new: worn.peak_pressure(new))),
    Output("worn_transmission_error", "Transmission error when worn", "µm", WORN,
           _when_worn(lambda worn, new: MICRONS * worn.transmission_error(new))),
    *of_gears("worn_area", "Worn area of a tooth", "mm²", WORN,
              lambda r: loaded.of_each(r, loaded_wear.worn(r), lambda worn: worn.area, gears=True)),
])
# fmt: on
