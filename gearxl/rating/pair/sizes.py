"""Each gear's own sizes, for its drawing and its inspection. They need no sound mesh."""

from collections.abc import Callable
from functools import partial

import numpy as np

from gearxl.core import inspection
from gearxl.core.arrays import Floats, given_or
from gearxl.core.geometry import tip_thickness
from gearxl.rating.engine.checks import (
    Check,
    Findings,
    Rating,
    all_of,
    blank,
    for_each_gear,
    quantity,
)
from gearxl.rating.engine.findings import mm, rounded_up, where
from gearxl.rating.engine.notes import WARNING
from gearxl.rating.engine.topic import Output, Topic, of_gears
from gearxl.rating.pair import mesh
from gearxl.rating.pair.kinds import listing as kinds
from gearxl.rating.pair.kinds.gearing import Gearing, OwnOutput, module, no_module
from gearxl.rating.pair.mesh import geometry
from gearxl.rating.pair.service import READABLE, SPEED, slides
from gearxl.rating.pair.soundness import pointed
from gearxl.reading.cells import NA, NUM
from gearxl.reading.units import INCH


def _counted(gear: int, r: Rating) -> Findings:
    """On parallel shafts, gear 1 has its sizes whatever its mate is."""
    angled = kinds.among(r, lambda kind: not kind.parallel)
    yield from blank(r, "z1")
    yield from (found.without(~angled & (gear == 0)) for found in blank(r, "z2"))
    yield from no_module(r)
    yield from (found.without(~angled) for found in kinds.found(Gearing.unfit, r) if angled.any())


def _toothed(gear: int, r: Rating) -> Findings:
    g = geometry(r)
    for found in (*mesh.no_flank(g, gear), *pointed(g, tip_thickness(g)[gear], gear)):
        yield found.without(slides(r))


def _on_each(
    find: Callable[[int, Rating], Findings], needs: tuple[Check, Check]
) -> tuple[Check, Check]:
    return Check(partial(find, 0), needs[:1]), Check(partial(find, 1), needs[1:])


_PITCHED = Check(no_module, (READABLE,))
_COUNTED = for_each_gear(_counted, READABLE)
TOOTHED = _on_each(_toothed, _COUNTED)


@quantity
def span_teeth(r: Rating) -> Floats:
    return given_or(r.designs.pair("span_teeth"), inspection.good_span_teeth(geometry(r)))


@quantity
def pins(r: Rating) -> Floats:
    return given_or(r.designs.pair("pin_diameter"), inspection.good_pin(geometry(r)))


def _span(gear: int, r: Rating) -> Findings:
    g = geometry(r)
    count, good = span_teeth(r), inspection.good_span_teeth(g)
    misses, hopeless = (
        ~inspection.on_flank(g, inspection.span_contact(g, n))[gear] for n in (count, good)
    )
    yield from where(
        misses & ~hopeless,
        NUM,
        "a span over {count:g} teeth misses the {gear}'s involute; set {span_teeth#} to {good:g}, "
        "or leave it blank",
        gear,
        count=count[gear],
        good=good[gear],
    )
    template = f"no span lies on the {{gear}}'s involute; use over_pins{gear + 1}"
    yield from where(misses & hopeless, NUM, template, gear)
    needed = inspection.span_width(g, count)[gear]
    yield from where(
        needed > g.layout.face_width,
        WARNING,
        f"the {{gear}}'s span needs a face of {{needed}}; measure over_pins{gear + 1} with balls "
        "instead",
        gear,
        needed=mm(rounded_up(needed, 1), 1),
    )


def _pins(gear: int, r: Rating) -> Findings:
    g = geometry(r)
    (rests, proud), good = inspection.pin_fits(g, pins(r)), inspection.good_pin(g)[gear]
    yield from where(
        ~rests[gear] & (good > 0),
        NUM,
        "a pin of {pin} does not rest on the {gear}'s involute; set {pin_diameter#} to {good}, or "
        "leave it blank",
        gear,
        pin=mm(pins(r)[gear]),
        good=mm(good),
    )
    template = f"no usual pin fits the {{gear}}; use span{gear + 1}"
    yield from where(~rests[gear] & ~(good > 0), NUM, template, gear)
    template = (
        "the pins do not stand proud of the {gear}'s tips, so flat anvils will not reach them"
    )
    yield from where(~proud[gear], WARNING, template, gear)


def _form(gear: int, r: Rating) -> Findings:
    unknown = np.isnan(geometry(r).form_curvature[gear])
    return where(unknown, NUM, "no cutter shapes this ring; give cutter_teeth and cutter_shift")


_SPAN, _PINS, _FORM = (_on_each(find, TOOTHED) for find in (_span, _pins, _form))


def _diameters(radius: Callable[[Rating], Floats]) -> Callable[[Rating], Floats]:
    return lambda r: 2 * np.abs(radius(r))


def _own(kind: Gearing, own: OwnOutput) -> Output:
    def of_another_kind(r: Rating) -> Findings:
        others = kinds.among(r, lambda each: each is not kind)
        return where(others, NA, f"this output is only for {kind.name}")

    check = all_of(Check(of_another_kind, (READABLE,)), _COUNTED[1], *[SPEED] * own.running)
    return Output(own.name, own.label, own.unit, check, lambda r: own.value(r, geometry(r)))


# fmt: off
TOPIC = Topic("Sizes of each gear", [
    Output("normal_module", "Normal module", "mm", _PITCHED, module),
    Output("normal_diametral_pitch", "Normal diametral pitch", "1/in", _PITCHED,
           lambda r: INCH / module(r)),
    *of_gears("reference_diameter", "Reference diameter", "mm", _COUNTED,
              _diameters(lambda r: geometry(r).radius)),
    *of_gears("base_diameter", "Base diameter", "mm", _COUNTED,
              _diameters(lambda r: geometry(r).base_radius)),
    *of_gears("tip_diameter", "Tip diameter", "mm", _COUNTED,
              _diameters(lambda r: geometry(r).tip_radius)),
    *of_gears("root_diameter", "Root diameter", "mm", _COUNTED,
              _diameters(lambda r: geometry(r).root_circle_radius)),
    *of_gears("form_diameter", "Root form diameter", "mm", _FORM,
              _diameters(lambda r: np.hypot(geometry(r).base_radius, geometry(r).form_curvature))),
    *of_gears("tip_thickness", "Tip thickness", "mm", TOOTHED,
              lambda r: tip_thickness(geometry(r))),
    *of_gears("tooth_thickness", "Normal tooth thickness", "mm", _COUNTED,
              lambda r: inspection.tooth_thickness(geometry(r))),
    *of_gears("chordal_thickness", "Chordal thickness", "mm", TOOTHED,
              lambda r: inspection.chord(geometry(r))[0]),
    *of_gears("chordal_height", "Chordal height", "mm", TOOTHED,
              lambda r: inspection.chord(geometry(r))[1]),
    *of_gears("span_teeth", "Teeth in the span", "", _SPAN, span_teeth),
    *of_gears("span", "Span", "mm", _SPAN, lambda r: inspection.span(geometry(r), span_teeth(r))),
    *of_gears("pin_diameter", "Pin or ball diameter", "mm", _PINS, pins),
    *of_gears("over_pins", "Size over pins or balls", "mm", _PINS,
              lambda r: inspection.over_pins(geometry(r), pins(r))),
    *(_own(kind, own) for kind in kinds.GEARINGS for own in kind.outputs),
])
# fmt: on
