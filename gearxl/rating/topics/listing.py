"""The topics on which a design is rated. Their criteria enter the verdict in this order,
after the released ones.
"""

from gearxl.rating.pair import friction, loading, losses, mesh, sizes
from gearxl.rating.topics import (
    abrasion,
    backlash,
    contact,
    creep,
    deflection,
    flank,
    heat,
    mould,
    root,
    spread,
    strength,
    wear,
    worst_mesh,
)
from gearxl.rating.topics.loaded import outputs as loaded_outputs
from gearxl.rating.topics.metal import agma, iso, limits

_MODULES = (
    loading, mesh, sizes, contact, friction, losses, wear, abrasion, heat, strength, root, flank,
    deflection, backlash, creep, loaded_outputs, iso, agma, limits, spread, worst_mesh, mould,
)  # fmt: skip
TOPICS = [module.TOPIC for module in _MODULES]
_RELEASED = ("wear", "temperature", "static", "root", "flank", "deflection", "backlash")
CRITERIA = sorted(
    (criterion for topic in TOPICS for criterion in topic.criteria),
    key=lambda each: _RELEASED.index(each.name) if each.name in _RELEASED else len(_RELEASED),
)
