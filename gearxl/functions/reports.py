"""The functions that give a table for one design."""

import math
from collections.abc import Mapping

import numpy as np

from gearxl.functions.arguments import Answer, Call, is_true
from gearxl.rating.answers.outputs import OUTPUTS
from gearxl.rating.answers.pages import Said, said_beside_verdict
from gearxl.rating.engine.checks import Rating
from gearxl.rating.engine.evaluation import evaluate_designs, results_of
from gearxl.rating.engine.wording import error_lines
from gearxl.rating.inputs.designs import Designs
from gearxl.rating.pair.kinds import listing as kinds
from gearxl.rating.pair.service import slides
from gearxl.rating.topics import spread
from gearxl.rating.topics.metal import agma, iso, worm
from gearxl.rating.topics.metal.common import by_agma
from gearxl.rating.topics.root import metals_limit
from gearxl.reading.cells import Cell, CellError, GearError, Grid, is_blank, refuse_error
from gearxl.reading.fields import Field
from gearxl.reading.grids import as_grid, flat
from gearxl.reading.units import unit_header
from gearxl.studies.calibrate import calibrated_scale
from gearxl.studies.fatigue_fit import GEAR, fit_fatigue
from gearxl.studies.fit import fit_wear
from gearxl.studies.history import TIMES, wear_history
from gearxl.studies.optimise import GOAL, VARY, optimise
from gearxl.studies.profile import POINTS, UNITS, mesh_profile
from gearxl.studies.relief import best_relief
from gearxl.studies.sizing import space
from gearxl.studies.sizing.search import COLUMNS, size_gears

PAD = Field(
    "pad",
    "Pad",
    text=True,
    blank="FALSE",
    help="TRUE always returns count rows, for a fixed-size array formula. A failure is then "
    "put in words in the first row.",
)


def report(call: Call) -> Answer:
    design = call.design()
    rating = Rating(design)
    results_of(rating, [OUTPUTS["contact_ratio"]]).require("contact_ratio")
    results = results_of(rating, list(OUTPUTS.values()))
    cells = {name: results.cells(name)[0] for name in OUTPUTS}
    shown = [OUTPUTS[name] for name, cell in cells.items() if not isinstance(cell, CellError)]
    idle = _idle(rating)
    shown = [output for output in shown if output.name not in idle]
    rows: Grid = [[f"{each.label} ({each.name})", cells[each.name], each.unit] for each in shown]
    by_load_model = design["helix_angle"][0] != 0 and not design.chose("method", "loaded")[0]
    by_load_model &= not slides(rating)[0]
    if by_load_model and not isinstance(cells["pmax"], CellError):
        rows[:0] = _both_models(design)
    # The headline results are never left out silently.
    headline = ["pmax", *["life"] * bool(design["speed"][0])]
    gaps = error_lines(results_of(rating, [OUTPUTS[name] for name in headline]).notes())
    said = said_beside_verdict(rating, shown)
    rows += _factor_rows(rating, cells)
    rows += [["Not calculated", gap, ""] for gap in gaps]
    return Answer(rows + closing_rows(said))


def _idle(r: Rating) -> set[str]:
    """Outputs that would tell nothing of this design."""
    d = r.designs
    idle = set() if slides(r)[0] else {"start_efficiency", "back_efficiency", "self_locking"}
    if not d.pair("thickness_allowance").any() and np.isnan(d["center_distance"][0]):
        # Nobody cuts teeth without any backlash: it is just not given.
        idle |= {"backlash", "running_backlash", "angular_backlash"}
    if not d.given("center_distance")[0]:
        idle |= {"fitting_shift"}
    if not (spread.stated(r)[0] or any(d.given(f"{end}_temperature")[0] for end in ("min", "max"))):
        idle |= {name for name in OUTPUTS if name.startswith(("tight_", "loose_"))}
    return idle


@np.errstate(all="ignore")
def _factor_rows(r: Rating, cells: Mapping[str, Cell]) -> Grid:
    """Of a metal pair's standard, so that a checker can follow it line by line."""
    standard, needed, factors = "ISO", "iso_root_stress1", iso.factors(r, metals_limit(r))
    if by_agma(r)[0]:
        standard, needed, factors = "AGMA", "agma_root_stress1", agma.factors(r)
    if worm.rated(r)[0]:
        standard, needed, factors = "AGMA", "output_torque", worm.factors(r)
    if isinstance(cells[needed], CellError):
        return []
    rows: Grid = []
    for each in factors:
        values = np.ravel(each.values).tolist()
        for gear, value in enumerate(values, 1):
            whose = f", gear {gear}" * (len(values) > 1)
            rows += [
                [f"{standard}: {each.label}{whose} ({each.symbol})", value, each.unit]
            ] * math.isfinite(value)
    return rows


def closing_rows(said: Said) -> Grid:
    rows: Grid = [["Warning", line, ""] for line in said.warnings + said.estimates]
    return rows + [["Remark", line, ""] for line in said.remarks]


def _both_models(design: Designs) -> Grid:
    models = ("pairs", "lines")
    both = design.varied(2, load_model=np.arange(2.0))
    results = evaluate_designs(both, [OUTPUTS["pmax"], OUTPUTS["life"]])
    rows: Grid = [
        [f"{OUTPUTS[name].label}, load model {model}", cell, OUTPUTS[name].unit]
        for name in ("pmax", "life")
        for model, cell in zip(models, results.cells(name), strict=True)
        if not isinstance(cell, CellError)
    ]
    return [*rows, ["Cautious load model", models[results.values["pmax"].argmax()], ""]]


def profile(call: Call) -> Answer:
    count = int(call.number(POINTS))
    table = mesh_profile(call.design(), count)
    columns = [
        [c] * count if isinstance(c, CellError) else c.tolist() for c in table.columns.values()
    ]
    header: list[Cell] = [unit_header(name, unit) for name, unit in UNITS.items()]
    return Answer([header, *map(list, zip(*columns, strict=True))], table.warnings)


def history(call: Call) -> Answer:
    columns, warnings = wear_history(call.design(), int(call.number(TIMES)))
    return Answer([[*columns], *np.transpose([*columns.values()]).tolist()], warnings)


def optimize(call: Call) -> Answer:
    design, vary, goal = call.design(), call.choice(VARY), call.choice(GOAL)
    kinds.refuse_angled(Rating(design), "GEAR_OPTIMIZE")
    best = best_relief(design, goal) if vary == "tip_relief" else optimise(design, vary, goal)
    return Answer([[best.first, best.second, best.value]], best.warnings)


def size(call: Call) -> Answer:
    limits = {option.name: call.number(option) for option in space.LIMITS}
    pad = is_true(call.single(PAD.name).cells[0], PAD.name)
    rows: Grid
    try:
        ratio = call.number(space.RATIO)
        rows, warnings = size_gears(call.columns, call.library, ratio, limits)
        if 0 < abs(ratio) < 1 and ":" in call.text(space.RATIO):
            doubt = f"A ratio is z2 : z1, so this one speeds up: was {1 / ratio:g}:1 meant?"
            warnings.insert(0, doubt)
    except GearError as error:
        if not pad:
            raise
        rows, warnings = [[str(error), *[""] * (len(COLUMNS) - 1)]], [str(error)]
    empty: list[Cell] = [""] * len(COLUMNS)
    return Answer(
        [[*COLUMNS], *rows, *[empty] * (int(limits["count"]) - len(rows)) * pad], warnings
    )


def calibrate(call: Call) -> Answer:
    call.given.pop("hours", None)
    readings = {name: flat(call.positional[name]) for name in ("hours", "wear")}
    return Answer(*calibrated_scale(call.design(), readings))


def fatigue_fit(call: Call) -> Answer:
    tests = call.positional["tests"]
    refuse_error(tests, "tests")
    if is_blank(tests):
        raise GearError("tests is blank; give a range with the columns torque and cycles")
    return Answer(*fit_fatigue(call.design(), as_grid(tests), int(call.number(GEAR)) - 1))


def wear_fit(call: Call) -> Answer:
    return Answer([[*fit_wear({name: flat(value) for name, value in call.positional.items()})]])
