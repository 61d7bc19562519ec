"""What a planetary stage has besides its sun and planet."""

from collections.abc import Mapping
from dataclasses import dataclass

from gearxl.core.planetary import MEMBERS, mesh_load_factor
from gearxl.rating.inputs import notation
from gearxl.rating.inputs.designs import Designs
from gearxl.reading.blocks import Column
from gearxl.reading.cells import GearError
from gearxl.reading.fields import Field

# fmt: off
Z_RING = Field("z_ring", "Teeth of the ring", "teeth", 10, 100_000, whole=True, signed=True,
               notation=notation.teeth, help="Its sign makes no difference.")
PLANETS = Field("planets", "Number of planets", low=1, high=20, whole=True)
RING, X_RING, RING_TIP, RING_ALLOWANCE, FIXED, DRIVER, LOAD_FACTOR = SIMPLE = (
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
Z_PLANET2, Z_RING2, MODULE2, WIDTH2, X_PLANET2, X_RING2 = _COMPOUND = (
    Field("z_planet2", "Teeth of the planet's second row", "teeth", 3, 100_000, whole=True,
          notation=notation.teeth, blank="z2", newer=True,
          help="It meshes with the second ring, or else with the ring."),
    Field("z_ring2", "Teeth of the second ring", "teeth", 10, 100_000, whole=True, signed=True,
          notation=notation.teeth, blank="none", newer=True,
          help="It makes a split-ring (Wolfrom) stage, and is its output."),
    Field("module2", "Module of the second row", "mm", 0.001, 1000, notation=notation.module,
          blank="module", newer=True),
    Field("face_width2", "Face width of the second row", "mm", 0.001, 100_000, blank="face_width",
          newer=True),
    Field("x_planet2", "Profile shift of the second row", "module", -3, 3, newer=True,
          blank="x2 if its teeth are the first's, or 0"),
    Field("x_ring2", "Profile shift of the second ring", "module", -3, 3, newer=True,
          blank="fits the centre distance"),
)
# fmt: on
OPTIONS = (*SIMPLE, *_COMPOUND)
FIELDS = (Z_RING, PLANETS, *OPTIONS)


@dataclass(frozen=True)
class Ring:
    """NaN is a blank. `name` ends the names of its inputs."""

    name: str
    teeth: int
    material: float
    shift: float
    tip: float
    allowance: float


@dataclass(frozen=True)
class Row:
    """A planet's second row of teeth. NaN stands for the first row's value."""

    teeth: int
    module: float
    face_width: float
    shift: float


@dataclass(frozen=True)
class Plan:
    """The second row, if there is one, meshes with the last ring."""

    rings: tuple[Ring, ...]
    second_row: Row | None
    planets: int
    driver: str
    fixed: str
    load_factor: float


def read_plan(columns: Mapping[str, Column], design: Designs) -> Plan:
    """`columns` have one cell each."""

    def column(field: Field) -> Column:
        return columns.get(field.name, Column([None]))

    given = {field: column(field).number(field) for field in FIELDS if field.numeric}
    given = {field: value for field, value in given.items() if value == value}
    for field in (Z_RING, PLANETS):
        if field not in given:
            raise GearError(f"{field.name} is blank; give the {field.in_words}")
    blank, planets = float("nan"), int(given[PLANETS])
    material = design.library.number(column(RING).cells[0], RING.name)

    def ring(name: str, teeth: Field, shift: Field, tip: float) -> Ring:
        return Ring(
            name,
            abs(int(given[teeth])),
            design["wheel"].item() if material < 0 else material,
            given.get(shift, blank),
            tip,
            given.get(RING_ALLOWANCE, 0.0),
        )

    rings = [ring("ring", Z_RING, X_RING, given.get(RING_TIP, blank))]
    if Z_RING2 in given:
        rings.append(ring("ring2", Z_RING2, X_RING2, blank))
    fixed = FIXED.choice(column(FIXED).cells[0]) or "ring"
    driver = DRIVER.choice(column(DRIVER).cells[0]) or ("ring" if fixed == "sun" else "sun")
    factor = given.get(LOAD_FACTOR, mesh_load_factor(planets))
    return Plan(tuple(rings), _second_row(given, design), planets, driver, fixed, factor)


def _second_row(given: Mapping[Field, float], design: Designs) -> Row | None:
    if X_RING2 in given and Z_RING2 not in given:
        raise GearError("x_ring2 is for a second ring; give z_ring2, or x_ring in its place")
    if not given.keys() & {Z_PLANET2, Z_RING2}:
        for field in given.keys() & _COMPOUND:
            raise GearError(f"{field.name} is for a second row; give z_planet2, or clear it")
        return None
    first = design["z2"].item()
    teeth, blank = given.get(Z_PLANET2, first), float("nan")
    shift = given.get(X_PLANET2, design["x2"].item() if teeth == first else 0.0)
    teeth = int(teeth) if teeth == teeth else 0  # the stage refuses a blank z2
    return Row(teeth, given.get(MODULE2, blank), given.get(WIDTH2, blank), shift)
