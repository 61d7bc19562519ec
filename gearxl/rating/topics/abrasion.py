"""Abrasive wear of helical gears."""

import numpy as np

from gearxl.core import abrasion
from gearxl.core.arrays import Floats
from gearxl.rating.engine.checks import Findings, Rating, check, lacking, quantity
from gearxl.rating.engine.findings import where
from gearxl.rating.engine.notes import WARNING
from gearxl.rating.engine.topic import Output, Topic, of_gears
from gearxl.rating.pair import loading, mesh, service
from gearxl.rating.pair.loading import TORQUE
from gearxl.rating.pair.mesh import MESH
from gearxl.rating.pair.service import HOURS, MATERIALS, RUNNING
from gearxl.rating.topics import wear
from gearxl.rating.topics.wear_laws import wear_limit
from gearxl.reading.cells import VALUE


@quantity
def hourly_abrasion(r: Rating) -> Floats:
    d = r.designs
    coefficient, hardness = d["abrasion_coefficient"], d.material("hardness")
    passes = np.abs(mesh.geometry(r).layout.teeth) / service.working_teeth(r)
    return passes[:, None] * abrasion.hourly_abrasion(
        mesh.geometry(r), loading.rated_torque(r), service.rated_speed(r), coefficient, hardness
    )


@check(MESH, TORQUE, RUNNING, MATERIALS)
def ABRASION_RATE(r: Rating) -> Findings:
    yield from where(
        np.isnan(r.designs["abrasion_coefficient"]),
        VALUE,
        "abrasion_coefficient is blank; no value is published, so give one from your own tests",
    )
    yield from lacking(r, "hardness")
    overlap = mesh.geometry(r).overlap_ratio
    yield from where(
        np.abs(overlap - np.maximum(np.rint(overlap), 1)) > 0.1,
        WARNING,
        "the abrasion formula assumes an overlap ratio near a whole number of 1 or more, and here "
        "it is {overlap:g}; change face_width or helix_angle",
        overlap=overlap.round(2),
    )


@check(ABRASION_RATE, HOURS)
def ABRASION(r: Rating) -> Findings:
    yield from wear.past_limit(r, hourly_abrasion(r).max(axis=(0, 1)) * r.designs["hours"])


# fmt: off
TOPIC = Topic("Abrasion", [
    *of_gears("abrasion_root", "Abrasion at the root end", "mm", ABRASION,
           lambda r: hourly_abrasion(r)[:, 0] * r.designs["hours"]),
    *of_gears("abrasion_tip", "Abrasion at the tip", "mm", ABRASION,
           lambda r: hourly_abrasion(r)[:, 1] * r.designs["hours"]),
    Output("abrasion", "Deepest abrasion", "mm", ABRASION,
           lambda r: hourly_abrasion(r).max(axis=(0, 1)) * r.designs["hours"]),
    Output("abrasion_life", "Abrasive wear life", "h", ABRASION_RATE,
           lambda r: wear_limit(r) / hourly_abrasion(r).max(axis=(0, 1))),
])
# fmt: on
