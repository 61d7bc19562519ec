"""Every output, found by its name."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from gearxl.rating.answers import allowable, lives, verdict
from gearxl.rating.engine.checks import Check, all_of
from gearxl.rating.engine.topic import Output
from gearxl.rating.pair.kinds import listing as kinds
from gearxl.rating.pair.service import READABLE
from gearxl.rating.topics.listing import TOPICS
from gearxl.reading.cells import GearError, quoted, refuse_error
from gearxl.reading.names import key, suggestion

# Users' formulas count the rows of a report, so released outputs keep their order.
_RELEASED = """pmax pmax_angle p_entry p_pitch torque power life life_gear life_angle wear_limit
wear_friction wear verdict governing margin not_checked wear_check wear_margin temperature_check
temperature_margin root_check root_margin flank_check flank_margin deflection_check
deflection_margin ratio center_distance working_pressure_angle contact_ratio sharp_contact_ratio
overlap_ratio total_contact_ratio min_contact_length tip_shortening reference_diameter
working_diameter base_diameter tip_diameter root_diameter tip_thickness abrasion_root abrasion_tip
abrasion abrasion_life loss_factor loss_friction efficiency deflection flank_stress
flank_temperature root_temperature form_factor notch_factor root_stress root_safety flank_safety
mean_wear estimated static_check static_margin backlash_check backlash_margin allowable_torque
life_low service_life failure_mode fatigue_life force active_root_diameter travel normal_module
normal_diametral_pitch form_diameter tooth_thickness chordal_thickness chordal_height span_teeth
span pin_diameter over_pins cutter_teeth cutter_shift wear_law allowable_peak_torque backlash
running_backlash transmission_error loaded_contact_ratio face_load_factor worn_pmax
worn_transmission_error worn_area"""
_RANKS = {stem: rank for rank, stem in enumerate(_RELEASED.split())}


def _where_offered(output: Output) -> Output:
    """A kind of gearing that lacks it says so, before any other error."""
    if any(output.name.rstrip("12") in kind.restated for kind in kinds.GEARINGS):
        output = replace(output, value=partial(kinds.restated, output.name, output.value))
    if not any(output.name in lack.names for kind in kinds.GEARINGS for lack in kind.lacks):
        return output
    offered = Check(partial(kinds.not_offered, output.name), (READABLE,))
    return replace(output, check=all_of(offered, output.check), offered=offered)


GROUPS = {verdict.TOPIC.title: list(verdict.TOPIC.outputs)} | {
    topic.title: [_where_offered(output) for output in topic.outputs]
    for topic in (allowable.TOPIC, lives.TOPIC, *TOPICS)
}
OUTPUTS = {
    output.name: output
    for output in sorted(
        (output for group in GROUPS.values() for output in group),
        key=lambda output: _RANKS.get(output.name.rstrip("12"), len(_RANKS)),
    )
}
DEFAULT_OUTPUTS = ("pmax", "life")
_BY_KEY = {
    key(spelling): output
    for output in OUTPUTS.values()
    for spelling in (output.label, output.header, output.name)
}
_BY_KEY |= {
    key(alias): OUTPUTS[name]
    for name, aliases in {
        "pmax": "peak_pressure",
        "contact_ratio": "epsilon_alpha transverse_contact_ratio",
        "overlap_ratio": "epsilon_beta",
        "reference_diameter1": "d1 pitch_diameter1",
        "reference_diameter2": "d2 pitch_diameter2",
    }.items()
    for alias in aliases.split()
}


def output_named(cell: object) -> Output | None:
    return _BY_KEY.get(key(cell)) if isinstance(cell, str) else None


def find_output(cell: object) -> Output:
    refuse_error(cell, "output")
    output = output_named(cell)
    if output is None:
        known = {spelling: output.name for spelling, output in _BY_KEY.items()}
        mend = suggestion(
            key(str(cell)), known, "GEAR_REPORT shows the names, such as pmax or life"
        )
        raise GearError(f"unknown output {quoted(cell or '')}; {mend}")
    return output


def find_outputs(names: Iterable[str] | str) -> list[Output]:
    """Each of the names once. One string may list several, with commas."""
    names = [name for name in names.split(",") if name.strip()] if isinstance(names, str) else names
    outputs = list({output.name: output for output in map(find_output, names)}.values())
    if not outputs:
        raise GearError("no output is named; give at least one, such as pmax or life")
    return outputs
