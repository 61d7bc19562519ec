"""The topics on which a design is rated. Their criteria enter the verdict in this order."""

from gearxl.rating.pair import mesh, service, sizes
from gearxl.rating.topics import (
    abrasion,
    backlash,
    contact,
    deflection,
    fatigue,
    friction,
    heat,
    strength,
    wear,
)
from gearxl.rating.topics.loaded import outputs as loaded_outputs

_MODULES = (
    service, mesh, sizes, contact, friction, wear, abrasion, heat, strength, fatigue, deflection,
    backlash, loaded_outputs,
)  # fmt: skip
TOPICS = [module.TOPIC for module in _MODULES]
CRITERIA = [criterion for topic in TOPICS for criterion in topic.criteria]
