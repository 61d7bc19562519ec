"""How far the teeth give, after VDI 2736."""

import numpy as np

from gearxl.core import vdi2736
from gearxl.core.arrays import Floats, Mask
from gearxl.materials.library import Library
from gearxl.rating.engine.checks import Findings, Rating, quantity
from gearxl.rating.engine.findings import mm, where
from gearxl.rating.engine.notes import THREAT
from gearxl.rating.engine.topic import Criterion, Output, Topic
from gearxl.rating.pair import loading, mesh, service
from gearxl.rating.topics.contact import STRESS


def under(r: Rating, torque: Floats, modulus: Floats) -> Floats:
    return vdi2736.deflection(mesh.geometry(r), torque * service.leverage(r), modulus)


def _moist_modulus(library: Library) -> Floats:
    return np.minimum(
        library.values["modulus"], np.nan_to_num(library.values["moist_modulus"], nan=np.inf)
    )


@quantity
def deflection(r: Rating) -> Floats:
    return under(r, loading.torque(r), r.designs.material_fact(_moist_modulus))


def _allowed(r: Rating) -> Floats:
    return vdi2736.DEFLECTION_LIMIT * mesh.module(r)


def _why(r: Rating, failing: Mask) -> Findings:
    template = "the teeth bend by {bent}, and may bend by {allowed}"
    return where(failing, THREAT, template, bent=mm(deflection(r)), allowed=mm(_allowed(r)))


# fmt: off
TOPIC = Topic("Deflection", [
    Output("deflection", "Tooth deflection", "mm", STRESS, lambda r: deflection(r)),
], [
    Criterion("deflection", (STRESS,), lambda r: service.polymer(r)[:1] | service.polymer(r)[1:],
              lambda r: _allowed(r) / deflection(r)[None], why=_why),
])
# fmt: on
