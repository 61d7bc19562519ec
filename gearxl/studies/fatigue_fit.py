"""Root fatigue curves from the user's own gear tests, those that survived included."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from gearxl.core import estimates, meter
from gearxl.core.arrays import Floats, Mask, given_or
from gearxl.core.censored import censored_fit
from gearxl.materials.curves import POINT_COLUMNS
from gearxl.rating.answers import expected
from gearxl.rating.answers.margins import NAMES
from gearxl.rating.answers.outputs import OUTPUTS
from gearxl.rating.engine.checks import Rating
from gearxl.rating.engine.evaluation import results_of
from gearxl.rating.engine.notes import WARNING, Note, note
from gearxl.rating.engine.wording import lines
from gearxl.rating.inputs.designs import Designs
from gearxl.rating.inputs.fields import INPUTS
from gearxl.rating.pair import service
from gearxl.rating.topics import heat, root, strength
from gearxl.rating.topics.contact import ELASTIC
from gearxl.reading.blocks import read_table
from gearxl.reading.cells import NUM, GearError, Grid, Rows
from gearxl.reading.fields import Field
from gearxl.reading.headers import Vocabulary

# fmt: off
TESTS = Vocabulary([
    replace(INPUTS["torque"], blank="required", aliases=INPUTS["torque"].aliases + " load"),
    replace(POINT_COLUMNS["cycles"], aliases="life cycles_to_failure",
            help="Of the tested gear, until it broke or the test was stopped."),
    replace(INPUTS["speed"], positive=True, blank="the design's", help=""),
    replace(POINT_COLUMNS["temperature"], blank="as expected of the design",
            help="Of the tested gear's teeth."),
    Field("survived", "Survived", choices=("no", "yes"), blank="no",
          aliases="runout run_out censored suspended",
          synonyms=(*((word, "yes") for word in ("true", "1", "y", "x", "runout", "survived")),
                    *((word, "no") for word in ("false", "0", "n", "failed", "broke", "broken")))),
], "test column")
GEAR = Field("gear", "Tested gear", low=1, high=2, whole=True, default=2,
             words=(("pinion", 1), ("wheel", 2)))
# fmt: on
HEADER = (
    "material",
    "curve",
    "temperature [°C]",
    "cycles",
    "strength [MPa]",
    "lubrication",
    "basis",
)

_FEWEST_FAILURES = 3
_SAME_LOAD = 1.02
_SAME_HEAT = 15.0  # kelvin: measured temperatures this close make one curve
_NINETY_PERCENT = 1.282  # standard deviations
_LEAST_SCATTER = 0.3  # of the life's logarithm: a few tests may agree by chance
_USUAL_EXPONENTS = 2, 20


@dataclass(frozen=True)
class _Tests:
    torque: Floats
    cycles: Floats
    speed: Floats
    temperature: Floats
    survived: Mask


def _read(table: Rows) -> _Tests:
    meter.count_each(len(table), 20)
    columns = read_table(table, TESTS).columns
    for name in ("torque", "cycles"):
        if name not in columns:
            raise GearError(f'there is no column "{name}"; add one')
    count = len(columns["torque"].cells)
    numbers = {
        name: columns[name].numbers(field, name_row=True)
        if name in columns
        else np.full(count, np.nan)
        for name, field in TESTS.fields.items()
        if field.numeric
    }
    for name in ("torque", "cycles"):
        if (blank := np.isnan(numbers[name])).any():
            raise GearError(
                f"row {blank.argmax() + 1} has no {name}; fill it in, or remove the row"
            )
    survived = np.zeros(count, dtype=bool)
    for row, cell in enumerate(columns["survived"].cells if "survived" in columns else ()):
        try:
            survived[row] = TESTS["survived"].choice(cell) == "yes"
        except GearError as error:
            raise GearError(f"row {row + 1}: {error}", error.code) from None
    return _Tests(**numbers, survived=survived)


def _levels(temperature: Floats, measured: bool) -> Floats:
    """Each test's curve is that of the hottest in its group."""
    rising = np.unique(temperature)
    tops = rising[np.append(np.diff(rising) > (_SAME_HEAT if measured else np.inf), True)]
    return tops[np.searchsorted(tops, temperature)]


def _refuse_too_few(tests: _Tests, levels: Floats) -> None:
    failed = ~tests.survived
    if failed.sum() < _FEWEST_FAILURES:
        raise GearError(
            f"a curve needs at least {_FEWEST_FAILURES} gears that failed, and there are "
            f"{failed.sum()}; test more, at higher loads if need be",
            NUM,
        )
    loads = [tests.torque[failed & (levels == level)] for level in np.unique(levels)]
    for level, own in zip(np.unique(levels), loads, strict=True):
        if not own.size:
            raise GearError(f"no gear failed at about {level:.0f} °C; remove those rows", NUM)
    if all(own.max() < _SAME_LOAD * own.min() for own in loads):
        raise GearError(
            "the gears failed at a single load, which gives no slope; test at another too", NUM
        )


def _rated(design: Designs, tests: _Tests, gear: int) -> Rating:
    speed = given_or(tests.speed, design["speed"][0])
    r = Rating(design.under(tests.torque, tests.torque.size).varied(speed=speed, peak_torque=None))
    for needed in (strength.ROOT_STRESS, service.KINDS, ELASTIC):
        r.require(needed)
    if service.polymer(r)[gear, 0] and np.isnan(tests.temperature).any():
        r.require(heat.HEAT)
    return r


@np.errstate(all="ignore")
def fit_fatigue(design: Designs, table: Rows, gear: int) -> tuple[Grid, list[str]]:
    """Log life against log stress. The design curve is what nine in ten outlive, as σ_FlimN."""
    try:
        tests = _read(table)
        _refuse_too_few(tests, np.zeros_like(tests.torque))
    except GearError as error:
        raise GearError(f"in the test table, {error}", error.code) from None
    r, polymer = _rated(design, tests, gear), bool(design.material_is("kind", "polymer")[gear, 0])
    warm = given_or(tests.temperature, heat.expected_temperature(r)[gear])
    levels = _levels(warm, measured=not np.isnan(tests.temperature).any())
    _refuse_too_few(tests, levels)
    shares = [estimates.fatigue_share(heat.softening(r)[gear], each) for each in (levels, warm)]
    scale = np.where(polymer & (shares[0] > 0), np.nan_to_num(shares[0] / shares[1], nan=1), 1)
    stress, distinct = root.tested_stress(r)[gear] * scale, np.unique(levels)
    x = np.column_stack([-np.log(stress), levels[:, None] == distinct])
    (exponent, *heights), scatter = censored_fit(x, np.log(tests.cycles), tests.survived)
    if exponent < 0.5:
        raise GearError(
            "in these tests the life does not fall as the load rises; check the columns, or test "
            "over a wider range of torque",
            NUM,
        )
    failures = np.count_nonzero(~tests.survived)
    early = _NINETY_PERCENT * max(scatter, _LEAST_SCATTER) * np.sqrt(1 + 1 / failures)
    decades = np.log10(tests.cycles)
    counts = 10 ** np.arange(np.floor(decades.min()), np.floor(decades.max()) + 2)
    name = design.library.names[design.materials[gear, 0]]
    lubrication = INPUTS["lubrication"].choices[int(design["lubrication"][0])]
    rows: Grid = [
        [name, "root", round(float(level), 1), cycles, float(f"{borne:.5g}"), lubrication, basis]
        for basis, less, share in (("design", early, 0.5), ("median", 0.0, 1.0))
        for level, height in zip(distinct, heights, strict=True)
        for cycles in counts[counts <= POINT_COLUMNS["cycles"].high].tolist()
        for borne in [share * np.exp((height - less - np.log(cycles)) / exponent)]
    ]
    return [[*HEADER], *rows], lines(_doubts(r, tests, gear, exponent))


def _doubts(r: Rating, tests: _Tests, gear: int, exponent: float) -> Iterator[Note]:
    yield from results_of(r, [OUTPUTS["root_stress1"]]).distinct_notes()
    if not _USUAL_EXPONENTS[0] <= exponent <= _USUAL_EXPONENTS[1]:
        template = (
            "the life falls with the power {exponent:.3g} of the stress, where about 5 is usual"
        )
        yield note(WARNING, template + "; test over a wider range of torque", exponent=exponent)
    hours = tests.cycles / (60 * service.speeds(r)[gear])
    for number, (median, _, _) in expected.each(r).items():
        if NAMES[number] != "root" and (median < hours / 2).any():
            mend = "; GEAR_CALIBRATE fits the wear to yours" * (NAMES[number] == "wear")
            template = "by the {name} check these gears are expected to fail sooner than they did"
            yield note(WARNING, template + mend, name=NAMES[number])
