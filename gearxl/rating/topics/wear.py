"""Fatigue wear after Chernets, mean wear after VDI 2736, and the life that they leave."""

import numpy as np

from gearxl.core import block, vdi2736
from gearxl.core.arrays import Floats, Mask, both, either, given_or
from gearxl.core.estimates import WORN_THROUGH
from gearxl.core.search import Peak, Summit
from gearxl.core.wear import Wear, duty_factor, peak_hourly_wear, slip_gradient
from gearxl.rating.engine.checks import (
    Findings,
    Rating,
    advice,
    all_of,
    check,
    errors_among,
    for_each_gear,
    lacking,
    only,
    quantity,
)
from gearxl.rating.engine.findings import Amounts, mm, of_kind, where
from gearxl.rating.engine.notes import THREAT, WARNING, Kind
from gearxl.rating.engine.topic import Criterion, Outlook, Output, Topic, of_gears
from gearxl.rating.pair import friction, loading, losses, mesh, service
from gearxl.rating.pair.kinds import listing as kinds
from gearxl.rating.pair.kinds.gearing import RADIANS, Gearing
from gearxl.rating.pair.loading import TORQUE
from gearxl.rating.pair.losses import LOSS, loss_factor_range
from gearxl.rating.pair.mesh import MESH
from gearxl.rating.pair.service import HOURS, MATERIALS, RUNNING, SPEED
from gearxl.rating.topics import contact, scatter, wear_laws
from gearxl.rating.topics.contact import CONTACT
from gearxl.rating.topics.loaded import unworn as loaded
from gearxl.rating.topics.loaded import wearing as loaded_wear
from gearxl.rating.topics.strength import UNBROKEN
from gearxl.rating.topics.wear_laws import WEAR_DATA, by_block, laws, wear_limit
from gearxl.reading.cells import NA, NUM

MAX_BLOCKS = 1_000_000


def _over_duty(r: Rating, exponent: Floats) -> Floats | float:
    duty = r.duty
    if duty is None:
        return 1.0
    each = [duty_factor(exponent, own.share, own.torque, own.speed) for own in duty.by_flank()]
    return np.max(each, axis=0)


@quantity
def wear_law(r: Rating) -> Wear:
    """A gear under another law does not wear by this one."""
    d, g, fatigue = r.designs, mesh.geometry(r), laws(r).fatigue
    exponent, shear = d.material("wear_m"), friction.wear_friction(r) / d.material("shear_strength")
    pace = 60 * d["wear_scale"] * service.speeds(r) / d.material("wear_c")
    pace *= wear_laws.mean_load_share(r, exponent) / wear_laws.credit(r)
    if not fatigue.all():
        exponent, shear = np.where(fatigue, exponent, 2), np.where(fatigue, shear, 1)
        pace = np.where(fatigue, pace, 0)
    return Wear(
        contact=contact.line_contact(r),
        pitch_point=g.pitch_point,
        slip_gradient=slip_gradient(g),
        shear=shear,
        exponent=exponent,
        pace=pace * _over_duty(r, exponent) if r.duty else pace,
    )


@quantity
def peak_wear(r: Rating) -> Peak:
    return peak_hourly_wear(wear_law(r), contact.zones(r), contact.corners(r), mesh.meshing(r))


@quantity
def hourly_wear(r: Rating) -> Floats:
    """Each gear's wear rate when new: the fastest point's, or under the linear law the mean."""
    law = laws(r)
    if law.fatigue.all():
        return peak_wear(r).value
    mean = _hourly_mean_wear(r, wear_laws.linear_factor(r)) * _over_duty(r, np.ones(1))
    mean *= wear_laws.mean_load_share(r, 1) / wear_laws.credit(r)
    fastest = peak_wear(r).value if law.fatigue.any() else 0
    return np.select([law.fatigue, law.linear, law.spared], [fastest, mean, 0], np.nan)


@quantity
def blocks(r: Rating) -> block.Block:
    d = r.designs
    step = d["step_angle"] * RADIANS
    flattening = block.flattening(mesh.geometry(r), step, d["curvature_constant"])
    return block.Block(wear_law(r), flattening, wear_limit(r), d["block_hours"])


@quantity
def block_rows(r: Rating) -> Mask:
    """The designs that ask for the block method and have all that it needs."""
    new_rate = wear_law(r).hourly(*contact.zones(r).corners()).sum(axis=(0, 1))
    known = np.isfinite(new_rate + blocks(r).flattening[0] + wear_limit(r))
    return by_block(r) & mesh.meshing(r) & known & (new_rate > 0)


@quantity
def exact_block_life(r: Rating) -> Summit:
    return block.block_life(blocks(r), contact.zones(r), block_rows(r))


@quantity
def blocks_to_life(r: Rating) -> Floats:
    return exact_block_life(r).value / r.designs["block_hours"]


@quantity
def blocks_to_hours(r: Rating) -> Floats:
    return r.designs["hours"] / r.designs["block_hours"]


@quantity
def block_life(r: Rating) -> Summit:
    exact, explicit = exact_block_life(r), blocks_to_life(r) <= MAX_BLOCKS
    stepped = block.block_life(blocks(r), contact.zones(r), explicit, explicit=True)
    return Summit(
        np.where(explicit, stepped.value, exact.value),
        np.where(explicit, stepped.position, exact.position),
        np.where(explicit, stepped.gear, exact.gear),
    )


def _rigid_life(r: Rating) -> Floats:
    in_blocks = np.count_nonzero(by_block(r))
    if in_blocks == r.designs.count:
        return block_life(r).value
    as_new = wear_limit(r) / np.fmax(*hourly_wear(r))
    return np.where(by_block(r), block_life(r).value, as_new) if in_blocks else as_new


@quantity
def life(r: Rating) -> Floats:
    rigid = _rigid_life(r)
    return np.where(loaded.chosen(r), loaded_wear.life(r), rigid) if loaded.used(r) else rigid


@quantity
def lives(r: Rating) -> Floats:
    """Of each gear, as if they wore at the same ratio to the end."""
    rates = hourly_wear(r)
    return life(r) * (np.fmax(*rates) / rates)


def dry_life(r: Rating) -> Floats:
    return life(r) / wear_laws.credit(r)


@quantity
def _expected_dry_lives(r: Rating) -> Floats:
    worn_through = given_or(r.designs["wear_limit"], WORN_THROUGH * mesh.module(r))
    gain = worn_through / wear_limit(r) / wear_laws.credit(r) / wear_laws.typical_share(r)
    return lives(r) * gain


def expected_dry_life(r: Rating) -> Floats:
    return np.fmin(*_expected_dry_lives(r))


def expected_lives(r: Rating) -> Floats:
    return _expected_dry_lives(r) * wear_laws.expected_credit(r)


@quantity
def life_gear(r: Rating) -> Floats:
    second = hourly_wear(r)[1] > hourly_wear(r)[0]
    rigid = np.where(by_block(r), block_life(r).gear, second)
    return 1.0 + loaded.in_place_of(r, rigid, loaded_wear.worn_out, lambda worn: worn.deepest_gear)


@quantity
def life_position(r: Rating) -> Floats:
    first, second = peak_wear(r).position
    new = np.where(life_gear(r) == 2, second, first)
    rigid = np.where(by_block(r), block_life(r).position, new)
    return loaded.in_place_of(
        r, rigid, loaded_wear.worn_out, lambda worn: worn.deepest_positions[worn.deepest_gear]
    )


@quantity
def wear_depth(r: Rating) -> Floats:
    hours = r.designs["hours"]
    depth = hourly_wear(r) * hours
    if np.count_nonzero(by_block(r)):
        rows = block_rows(r) & (hours >= 0) & ~(blocks_to_hours(r) > MAX_BLOCKS)
        flattened = block.block_depth(blocks(r), contact.zones(r), hours, rows)
        depth = np.where(by_block(r), flattened, depth)
    return np.where(loaded.chosen(r), loaded_wear.depth(r), depth) if loaded.used(r) else depth


def _hourly_mean_wear(r: Rating, factor: Floats) -> Floats:
    factor = factor * r.designs["wear_scale"]
    areas = kinds.offered(Gearing.rubbed_areas, r, mesh.geometry(r), service.working_teeth(r))
    return vdi2736.hourly_mean_wear(loading.watts(r) * losses.loss_factor(r), factor, areas)


@check(CONTACT, RUNNING, WEAR_DATA)
def WEAR_RATE(r: Rating) -> Findings:
    if np.count_nonzero(laws(r).linear):
        yield from loss_factor_range(r, either(laws(r).linear) & ~loaded.chosen(r))
    if loaded.used(r):
        yield from errors_among(r, loaded_wear.SOLVED, loaded.chosen(r))


@advice(WEAR_RATE, UNBROKEN)
def _WEARING(r: Rating) -> Findings:
    return wear_laws.estimates(r)


def _too_many_blocks(r: Rating, count: Floats) -> Findings:
    yield from where(
        by_block(r) & (count > MAX_BLOCKS),
        NUM,
        f"block_hours = {{length:g}} h needs more than the limit of {MAX_BLOCKS:,} blocks; "
        "use longer blocks, or leave it blank for their exact limit",
        length=r.designs["block_hours"],
    )


@check(WEAR_RATE)
def _WORN_OUT(r: Rating) -> Findings:
    if "block_hours" in r.designs:
        yield from _too_many_blocks(r, blocks_to_life(r))


LIFE = all_of(_WORN_OUT, _WEARING)


def of_life_gear(r: Rating, values: Floats | Mask) -> Floats:
    return np.where(life_gear(r) == 2, values[1], values[0])


def _scatter(r: Rating) -> Floats:
    own = given_or(r.designs.material("wear_scatter"), scatter.LISTED)
    return np.where(wear_laws.paired(r), scatter.LISTED, own)


@quantity
def life_low(r: Rating) -> Floats:
    """A family's worst is already on the cautious side."""
    return life(r) / of_life_gear(r, np.where(wear_laws.by_family(r), scatter.TESTED, _scatter(r)))


def _outlook(r: Rating) -> Outlook:
    guessed = wear_laws.by_family(r) | (both(service.polymer(r)) & ~wear_laws.paired(r))
    factor = np.where(guessed, scatter.GUESSED, np.minimum(_scatter(r), scatter.GUESSED))
    return scatter.outlook(r, expected_lives(r), factor)


def _reservations(r: Rating, passed: Mask) -> Findings:
    template = "wear scatters: the wear life may be as low as {low} (life_low)"
    low, kind = life_low(r), Kind(WARNING, template, told_by="life_low")
    return of_kind(passed & (low < r.designs["hours"]), kind, low=Amounts(low, "h"))


@check(LIFE)
def LIFE_POINT(r: Rating) -> Findings:
    by_mean = (of_life_gear(r, laws(r).linear) > 0) & ~loaded.chosen(r)
    yield from where(by_mean, NA, 'method "vdi" gives mean wear, which has no position')


@check(_WEARING, HOURS)
def WEAR_DEPTH(r: Rating) -> Findings:
    yield from _too_many_blocks(r, blocks_to_hours(r))
    yield from loaded_wear.out_of_reach(r)
    yield from past_limit(r, wear_depth(r).max(axis=0))


def past_limit(r: Rating, depth: Floats) -> Findings:
    yield from where(
        depth > wear_limit(r) * (1 + 1e-4),
        WARNING,
        "after {hours} the wear of {depth} is past the wear limit of {limit}, where the method no "
        "longer holds",
        hours=Amounts(r.designs["hours"], "h"),
        depth=mm(depth),
        limit=mm(wear_limit(r)),
    )


def _mean_wear(gear: int, r: Rating) -> Findings:
    yield from lacking(r, "wear_factor", only(gear))


def _why(r: Rating, failing: Mask) -> Findings:
    for gear in (0, 1):
        yield from where(
            failing & (life_gear(r) == gear + 1),
            THREAT,
            "the {gear} reaches its wear limit after {life}, and {hours} are required",
            gear,
            life=Amounts(life(r), "h"),
            hours=Amounts(r.designs["hours"], "h"),
        )


MEAN_WEAR = for_each_gear(_mean_wear, LOSS, TORQUE, SPEED, HOURS, MATERIALS)

# fmt: off
TOPIC = Topic("Wear", [
    Output("life_gear", "Gear that wears out first", "", LIFE, lambda r: life_gear(r)),
    Output("life_angle", "Gear 1's turn from entry to the worn-out point", "°", LIFE_POINT,
           lambda r: mesh.geometry(r).turn_angle(life_position(r))),
    Output("wear_limit", "Wear limit", "mm", MESH, lambda r: wear_limit(r)),
    Output("wear", "Deepest wear on either gear", "mm", WEAR_DEPTH,
           lambda r: wear_depth(r).max(axis=0)),
    *of_gears("wear", "Deepest wear", "mm", WEAR_DEPTH, wear_depth),
    *of_gears("mean_wear", "Mean wear", "mm", MEAN_WEAR,
           lambda r: _hourly_mean_wear(r, r.designs.material("wear_factor")) * r.designs["hours"]),
    *of_gears("wear_law", "Wear law", "", WEAR_DATA, wear_laws.names, text=True),
], [
    Criterion("wear", (all_of(wear_laws.NOT_DRY_METALS, _WORN_OUT, HOURS),), wear_laws.judged,
              lambda r: (life(r) / r.designs["hours"])[None], wear_laws.estimates,
              lambda r: life(r)[None], _why, _outlook, _reservations),
])
# fmt: on
