"""The topics on which a design is rated. Their criteria enter the verdict in this order."""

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
    strength,
    wear,
)
from gearxl.rating.topics.loaded import outputs as loaded_outputs
from gearxl.rating.topics.metal import agma, iso, limits

_MODULES = (
    loading, mesh, sizes, contact, friction, losses, wear, abrasion, heat, strength, root, flank,
    deflection, backlash, creep, loaded_outputs, iso, agma, limits, mould,
)  # fmt: skip
TOPICS = [module.TOPIC for module in _MODULES]
CRITERIA = [criterion for topic in TOPICS for criterion in topic.criteria]
