"""GEAR_PLANETARY."""

import numpy as np

from gearxl.core.planetary import MEMBERS, mesh_load_factor
from gearxl.functions.arguments import UNIT, Answer, Call
from gearxl.functions.reports import closing_rows
from gearxl.functions.results import wants_warnings
from gearxl.rating.answers.pages import Said, beside
from gearxl.rating.inputs import notation
from gearxl.reading.cells import Cell, CellError, GearError, Grid, quoted, refuse_error
from gearxl.reading.fields import Field
from gearxl.reading.grids import fold
from gearxl.reading.names import key, suggestion
from gearxl.studies.planetary.rating import STAGE_OUTPUTS, StageRating
from gearxl.studies.planetary.stage import Plan, build_stage

# fmt: off
Z_RING = Field("z_ring", "Teeth of the ring", "teeth", 10, 100_000, whole=True, signed=True,
               notation=notation.teeth, help="Its sign makes no difference.")
PLANETS = Field("planets", "Number of planets", low=1, high=20, whole=True)
RING, X_RING, RING_TIP, RING_ALLOWANCE, FIXED, DRIVER, LOAD_FACTOR = OPTIONS = (
    Field("ring", "Material of the ring", text=True, blank="the planets'", aliases="ring_material",
          newer=True),
    Field("x_ring", "Profile shift of the ring", "module", -3, 3, blank="fits the centre distance",
          help="A positive one thickens its teeth and moves them inwards."),
    Field("tip_diameter_ring", "Tip diameter of the ring", "mm", high=1e8, positive=True,
          blank="derived", newer=True),
    Field("thickness_allowance_ring", "Thickness allowance of the ring", "mm", -100, 100,
          default=0, newer=True),
    Field("fixed", "Fixed member", choices=MEMBERS, default="ring"),
    Field("driver", "Driving member", choices=MEMBERS, blank="the sun, or else the ring"),
    Field("mesh_load_factor", "Mesh load factor", low=1, high=20, blank="by the number of planets",
          help="The hardest-working planet's load over its even share."),
)
OUTPUT = Field("output", "Output", text=True, blank="the whole table",
               help="One of the names that the table shows, or a range of them.")
# fmt: on
_NAMES = {key(spelling): name for name, o in STAGE_OUTPUTS.items() for spelling in (o.label, name)}
_HEADLINES = ("verdict", "life", "allowable_torque")


def planetary(call: Call) -> Answer:
    design = call.design()
    with np.errstate(all="ignore"):
        rating = StageRating(build_stage(design, _plan(call, design["wheel"].item())))
    column, shape = call.given.get(OUTPUT.name, (None, (1, 1)))
    if column and any(cell and not wants_warnings(cell) for cell in column.cells):
        found = {c: _named(call, rating, c) for c in column.cells if not wants_warnings(c)}
        shown = [_NAMES[key(str(c))] for c, v in found.items() if not isinstance(v, CellError)]
        said = _said(rating, shown)
        warnings = said.warnings + said.estimates
        cells = [found.get(cell, "\n".join(warnings)) for cell in column.cells]
        return Answer(fold(cells, shape), warnings)
    if call.text(UNIT):
        raise GearError('"unit" converts one output; name it, as in "output", "output_torque"')
    values = {name: rating.cell(name) for name in STAGE_OUTPUTS}
    rows: Grid = [
        [f"{output.label} ({name})", values[name], output.unit]
        for name, output in STAGE_OUTPUTS.items()
        if not isinstance(values[name], CellError)
    ]
    gaps = (values[name] for name in _HEADLINES)
    reasons = dict.fromkeys(gap.message for gap in gaps if isinstance(gap, CellError))
    rows += [["Not calculated", reason, ""] for reason in reasons]
    said = _said(rating, [name for name in values if not isinstance(values[name], CellError)])
    return Answer(rows + closing_rows(said))


def _said(rating: StageRating, shown: list[str]) -> Said:
    return beside(rating.statement() if "verdict" in shown else (), rating.notes, shown)


def _plan(call: Call, planet_material: float) -> Plan:
    teeth, planets = call.required(Z_RING), int(call.required(PLANETS))
    material = call.library.number(call.single(RING.name).cells[0], RING.name)
    fixed, factor = call.choice(FIXED), call.number(LOAD_FACTOR)
    driver = DRIVER.choice(call.single(DRIVER.name).cells[0])
    return Plan(
        ring_teeth=abs(int(teeth)),
        planets=planets,
        ring_material=planet_material if material < 0 else material,
        ring_shift=call.number(X_RING),
        ring_tip=call.number(RING_TIP),
        ring_allowance=call.number(RING_ALLOWANCE),
        driver=driver or ("ring" if fixed == "sun" else "sun"),
        fixed=fixed,
        load_factor=factor if factor == factor else mesh_load_factor(planets),
    )


def _named(call: Call, rating: StageRating, cell: object) -> Cell:
    try:
        refuse_error(cell, OUTPUT.name)
        name = _NAMES.get(key(str(cell)))
        if name is None:
            mend = suggestion(key(str(cell)), _NAMES, 'without "output", the table shows the names')
            raise GearError(f"unknown output {quoted(cell or '')} of a stage; {mend}")
    except GearError as error:
        return error.cell
    return call.in_unit([rating.cell(name)], name, STAGE_OUTPUTS[name].unit)[0]
