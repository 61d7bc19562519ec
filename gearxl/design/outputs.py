"""Every output, declared once: its name, unit, check and formula."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gearxl.core import geometry, load, vdi2736
from gearxl.design import verdict
from gearxl.design.cells import GearError, quoted, refuse_error
from gearxl.design.checks import plastics, service, wear
from gearxl.design.checks.audit import Audit, Check, all_of
from gearxl.design.checks.mesh import MESH
from gearxl.design.names import key, suggestion
from gearxl.design.units import unit_header

Values = NDArray[Any]


@dataclass(frozen=True)
class Output:
    name: str
    label: str
    unit: str
    check: Check
    value: Callable[[Audit], Values]
    text: bool = False

    @property
    def header(self) -> str:
        return unit_header(self.name, self.unit)


def _of_gear(value: Callable[[Audit], Values], gear: int, a: Audit) -> Values:
    return value(a)[gear]


def _both(
    stem: str,
    label: str,
    unit: str,
    check: Check | tuple[Check, ...],
    value: Callable[[Audit], Values],
) -> Iterator[Output]:
    for gear in (0, 1):
        own = check[gear] if isinstance(check, tuple) else check
        name, title = f"{stem}{gear + 1}", f"{label} of gear {gear + 1}"
        yield Output(name, title, unit, own, partial(_of_gear, value, gear))


def _criteria() -> Iterator[Output]:
    for each in verdict.CRITERIA:
        name, title = each.name, each.name.capitalize()
        yield Output(f"{name}_check", f"{title} check", "", verdict.VERDICT, each.outcome, True)
        known = Check(each.without_margin, (verdict.VERDICT,))
        yield Output(f"{name}_margin", f"{title} margin", "", known, each.margin)


_DRIVE = all_of(service.TORQUE, service.SPEED)

# fmt: off
GROUPS: dict[str, list[Output]] = {
    "Contact": [
        Output("pmax", "Peak contact pressure", "MPa", wear.CONTACT, lambda a: a.pmax),
        Output("pmax_angle", "Gear 1's turn from entry to the peak", "°", wear.CONTACT,
               lambda a: a.geometry.turn_angle(a.peak_pressure.position)),
        Output("p_entry", "Pressure at entry", "MPa", wear.CONTACT,
               lambda a: a.pressure_at(a.geometry.start)),
        Output("p_pitch", "Pressure at the pitch point", "MPa", wear.PITCH_POINT,
               lambda a: a.pressure_at(a.geometry.pitch_point)),
        Output("torque", "Torque at gear 1", "N·m", service.TORQUE, lambda a: a.torque),
        Output("power", "Power at gear 1", "kW", _DRIVE, lambda a: a.watts / 1000),
    ],
    "Wear": [
        Output("life", "Wear life", "h", wear.LIFE, lambda a: a.life),
        Output("life_gear", "Gear that wears out first", "", wear.LIFE, lambda a: a.life_gear),
        Output("life_angle", "Gear 1's turn from entry to the worn-out point", "°", wear.LIFE_POINT,
               lambda a: a.geometry.turn_angle(a.life_position)),
        Output("wear_limit", "Wear limit", "mm", MESH, lambda a: a.wear_limit),
        Output("wear_friction", "Friction used for wear", "", service.FRICTION,
               lambda a: a.friction),
        Output("wear", "Deepest wear on either gear", "mm", wear.WEAR_DEPTH,
               lambda a: a.wear_depth.max(axis=0)),
        *_both("wear", "Deepest wear", "mm", wear.WEAR_DEPTH, lambda a: a.wear_depth),
    ],
    "Verdict": [
        Output("verdict", "Verdict", "", verdict.VERDICT, verdict.verdict, text=True),
        Output("governing", "Governing criterion", "", verdict.GOVERNED,
               lambda a: verdict.NAMES[verdict.margins(a).argmin(axis=0)], text=True),
        Output("margin", "Least margin", "", verdict.GOVERNED,
               lambda a: verdict.margins(a).min(axis=0)),
        Output("not_checked", "Criteria that lack data", "", verdict.VERDICT, verdict.not_checked,
               text=True),
        *_criteria(),
    ],
    "Geometry": [
        Output("ratio", "Gear ratio", "", MESH, lambda a: a.designs["z2"] / a.designs["z1"]),
        Output("center_distance", "Centre distance", "mm", MESH,
               lambda a: a.geometry.center_distance),
        Output("working_pressure_angle", "Working pressure angle", "°", MESH,
               lambda a: np.degrees(np.arctan(a.geometry.tan_working))),
        Output("contact_ratio", "Contact ratio after tip rounding", "", MESH,
               lambda a: a.geometry.contact_ratio),
        Output("sharp_contact_ratio", "Contact ratio with sharp tips", "", MESH,
               lambda a: geometry.sharp_contact_ratio(a.geometry)),
        Output("overlap_ratio", "Overlap ratio", "", MESH, lambda a: a.geometry.overlap_ratio),
        Output("total_contact_ratio", "Total contact ratio", "", MESH,
               lambda a: a.geometry.total_contact_ratio),
        Output("min_contact_length", "Least length of the contact lines", "mm", MESH,
               lambda a: load.least_pairs_by_lines(a.geometry) * a.designs["face_width"]
               / a.geometry.cos_base_helix),
        Output("tip_shortening", "Tip shortening", "module", MESH,
               lambda a: a.geometry.tip_shortening),
        *_both("reference_diameter", "Reference diameter", "mm", MESH,
               lambda a: 2 * a.geometry.radius),
        *_both("working_diameter", "Working pitch diameter", "mm", MESH,
               lambda a: 2 * a.geometry.base_radius * np.hypot(1, a.geometry.tan_working)),
        *_both("base_diameter", "Base diameter", "mm", MESH, lambda a: 2 * a.geometry.base_radius),
        *_both("tip_diameter", "Tip diameter", "mm", MESH, lambda a: 2 * a.geometry.tip_radius),
        *_both("root_diameter", "Root diameter", "mm", MESH,
               lambda a: 2 * a.geometry.root_circle_radius),
        *_both("tip_thickness", "Tip thickness", "mm", MESH,
               lambda a: geometry.tip_thickness(a.geometry)),
    ],
    "Abrasion": [
        *_both("abrasion_root", "Abrasion at the root end", "mm", wear.ABRASION,
               lambda a: a.hourly_abrasion[:, 0] * a.designs["hours"]),
        *_both("abrasion_tip", "Abrasion at the tip", "mm", wear.ABRASION,
               lambda a: a.hourly_abrasion[:, 1] * a.designs["hours"]),
        Output("abrasion", "Deepest abrasion", "mm", wear.ABRASION,
               lambda a: a.hourly_abrasion.max(axis=(0, 1)) * a.designs["hours"]),
        Output("abrasion_life", "Abrasive wear life", "h", wear.ABRASION_RATE,
               lambda a: a.wear_limit / a.hourly_abrasion.max(axis=(0, 1))),
    ],
    "Plastics": [
        Output("loss_factor", "Loss factor", "", plastics.LOSS, lambda a: a.loss_factor),
        Output("loss_friction", "Friction used for losses", "", plastics.LOSS_FRICTION,
               lambda a: a.loss_friction),
        Output("efficiency", "Efficiency", "", plastics.EFFICIENCY,
               lambda a: 1 - a.loss_friction * a.loss_factor),
        Output("deflection", "Tooth deflection", "mm", plastics.STRESS, lambda a: a.deflection),
        Output("flank_stress", "Flank stress", "MPa", plastics.STRESS, lambda a: a.flank_stress),
        *_both("flank_temperature", "Flank temperature", "°C", plastics.TEMPERATURE,
               lambda a: a.flank_temperature),
        *_both("root_temperature", "Root temperature", "°C", plastics.TEMPERATURE,
               lambda a: a.root_temperature),
        *_both("form_factor", "Form factor", "", MESH,
               lambda a: vdi2736.form_factors(a.geometry)[0]),
        *_both("notch_factor", "Stress correction factor", "", MESH,
               lambda a: vdi2736.form_factors(a.geometry)[1]),
        *_both("root_stress", "Root stress", "MPa", plastics.ROOT_STRESS, lambda a: a.root_stress),
        *_both("root_safety", "Root safety", "", plastics.ROOT_SAFETY, lambda a: a.root_safety),
        *_both("flank_safety", "Flank safety", "", plastics.FLANK_SAFETY, lambda a: a.flank_safety),
        *_both("mean_wear", "Mean wear", "mm", plastics.MEAN_WEAR,
               lambda a: a.hourly_mean_wear * a.designs["hours"]),
    ],
}
# fmt: on

OUTPUTS = {output.name: output for group in GROUPS.values() for output in group}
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
