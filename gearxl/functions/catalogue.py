"""Every worksheet function, declared once. The hosts and the reference page are built from this."""

from functools import partial

from gearxl.functions import check, drives, identify, lookup, outline, reports, results
from gearxl.functions.arguments import UNIT, Argument, Function
from gearxl.rating.inputs.fields import INPUTS
from gearxl.reading.fields import Field
from gearxl.studies.duty import DUTY_OUTPUT
from gearxl.studies.fatigue_fit import GEAR
from gearxl.studies.fit import MEASURED
from gearxl.studies.history import TIMES
from gearxl.studies.planetary import plan
from gearxl.studies.profile import POINTS
from gearxl.studies.sizing import space
from gearxl.studies.train_sizing import task
from gearxl.studies.trains import table

PAIRS_HELP = (
    'Further inputs as "name", value pairs, such as "helix_angle", 10. '
    '"materials", range adds a material table. "unit", "psi" converts a result. '
    '"explain", TRUE shows an error in words.'
)

# The examples' A1:B9.
EXAMPLE_DESIGN: list[list[float | str]] = [
    ["z1", 20.0],
    ["z2", 60.0],
    ["module", 4.0],
    ["face_width", 50.0],
    ["torque", 4.0],
    ["speed", 700.0],
    ["pinion", "Steel 45"],
    ["wheel", "PA6"],
    ["dynamic_factor", 1.2],
]


def _argument(field: Field) -> Argument:
    unit = f", in {field.shown_unit}" if field.shown_unit else ""
    return Argument(field.name, f"{field.label}{unit}. {field.help}".strip())


_PAIR = tuple(_argument(INPUTS[str(name)]) for name, _ in EXAMPLE_DESIGN[:8])
_PAIR_EXAMPLE = '20,60,4,50,4,700,"Steel 45","PA6"'
_DESIGN = Argument(
    "design",
    "A range of labels beside values, or a header row above one design a row. "
    "Units are mm, N·m, rpm, h and degrees, unless a label or a unit column says otherwise.",
)

# fmt: off
_FUNCTIONS = (
    Function(
        "GEAR_PMAX", "Peak contact pressure of a gear pair, in MPa.", _PAIR,
        partial(results.one_output, "pmax"), f'=GEAR_PMAX({_PAIR_EXAMPLE},"dynamic_factor",1.2)',
        per_design=True, choices=(UNIT,)),
    Function(
        "GEAR_LIFE", "Wear life of a gear pair, in hours.", _PAIR,
        partial(results.one_output, "life"), f'=GEAR_LIFE({_PAIR_EXAMPLE},"dynamic_factor",1.2)',
        per_design=True, choices=(UNIT,)),
    Function(
        "GEAR_WEAR", "Deepest wear on either gear after so many hours, in mm.",
        (*_PAIR, Argument("hours", "Running time, in h.")),
        partial(results.one_output, "wear"),
        f'=GEAR_WEAR({_PAIR_EXAMPLE},5000,"dynamic_factor",1.2)', per_design=True, choices=(UNIT,)),
    Function(
        "GEAR_TORQUE", "Allowable torque at gear 1 for so many hours, in N·m.",
        (*_PAIR[:4], *_PAIR[5:], Argument("hours", "Required life, in h. Not needed at speed 0.")),
        partial(results.one_output, "allowable_torque"),
        '=GEAR_TORQUE(30,30,1,10,100,"S45C","MC901",1667,"ambient",40)', per_design=True,
        choices=(UNIT,),
        notes="The largest torque that meets every criterion, with the safety factors in. The "
        "output expected_torque is the one that half of the gears would survive."),
    Function(
        "GEAR_RESULT", "Any output of a design, by name, in the unit that GEAR_REPORT shows.",
        (_DESIGN, Argument("output", 'An output, such as "life" (h) or "pmax" (MPa). '
                           "A row of names gives a column for each.")),
        results.result, '=GEAR_RESULT(A1:B9,{"pmax","life"},"helix_angle",10,"load_model","lines")',
        per_design=True, choices=(UNIT,)),
    Function(
        "GEAR_REPORT", "Label, value and unit of every output that applies to a design.",
        (_DESIGN,), reports.report, "=INDEX(GEAR_REPORT(A1:B9),1,0)",
        notes="For a helical pair it starts with both load models and names the cautious one. "
        "A metal pair's lists every factor of its standard. Warnings and remarks come last."),
    Function(
        "GEAR_PROFILE",
        "A table along the mesh: angle (°), pairs, radius of curvature (mm), sliding speed (m/s), "
        "new and worn pressure (MPa), and each gear's wear (mm).",
        (_DESIGN,), reports.profile, '=INDEX(GEAR_PROFILE(A1:B9,"hours",5000),2,0)',
        options=(POINTS,),
        notes="A header comes first, and both sides of each zone edge are among the rows. Wear is "
        "that after `hours`, or without them at the end of the life. Only methods block and "
        "loaded let wear change the pressure. With loaded, the rows cover all that bears or wears, "
        "also outside the path of contact, and hold the peaks."),
    Function(
        "GEAR_HISTORY",
        "A table against time: hours, each gear's wear (mm), peak pressure (MPa), transmission "
        "error (µm), backlash (mm) and root stress (MPa).",
        (_DESIGN,), reports.history, '=INDEX(GEAR_HISTORY(A1:B9,"hours",5000),2,0)',
        options=(TIMES,),
        notes="It uses the loaded mesh, whatever `method` says. A header comes first. The table "
        "ends at `hours`, or with the wear life if they are blank or half a tooth is gone by then. "
        "The root stress is that of the thinned tooth, on the gear that wears out first."),
    Function(
        "GEAR_OUTLINE",
        "x and y (mm) of the teeth in mesh, for a scatter chart: gears 1 and 2, then both worn.",
        (_DESIGN,), outline.outline, "=INDEX(GEAR_OUTLINE(A1:B9),2,0)",
        notes="A header comes first, and the number of rows never changes. Five teeth of each gear "
        "are shown in the transverse plane, with the pitch point at 0, and gear 1 below it, "
        "turning clockwise. Wear is that after `hours`, or without them at the end of the life."),
    Function(
        "GEAR_CHECK",
        '"OK", or the errors and warnings of a design in words. Given hours, it adds the verdict.',
        (_DESIGN,), check.check, '=GEAR_CHECK(A1:B9,"hours",5000)', per_design=True,
        notes="The text starts with OK, Warning, Error, Incomplete or FAILS. Without hours, OK "
        "means only that nothing was found against the design."),
    Function(
        "GEAR_OPTIMIZE",
        "The best profile shifts x1 and x2 (in modules) or tip reliefs (mm), and the goal's value.",
        (_DESIGN,
         Argument("vary", '"height" (x1 = -x2), "split" (the same sum), "both" or "tip_relief".'),
         Argument("goal", '"life" (h), "pmax" (MPa), "abrasion" (mm after hours), '
                  '"abrasion_life" (h) or, for tip relief, "transmission_error" (µm).')),
        reports.optimize,
        '=GEAR_OPTIMIZE(A1:B9,"height","life","speed",1000,"pinion","PA6-L-SV30-1","wheel",'
        '"steel")',
        notes="Only gears whose geometry draws no error or warning count. The optimum often lies "
        "on such a limit, so put the rounded shifts through GEAR_CHECK. Shifts at which a strength "
        "check fails are passed over. Tip relief is the same on both gears, and is found by the "
        "loaded mesh, whatever `method` says."),
    Function(
        "GEAR_ABRASION",
        "Abrasive wear after the design's hours, in mm: root end and tip of gear 1, then of "
        "gear 2.",
        (_DESIGN,), results.abrasion,
        '=GEAR_ABRASION(A1:B9,"face_width",48.5,"helix_angle",15,"torque",300,"speed",1000,'
        '"pinion","38KhMYuA","wheel","40Kh","hours",1000,"abrasion_coefficient",1E-9)',
        choices=(UNIT,)),
    Function(
        "GEAR_DUTY", "Wear life under a duty cycle, in hours, standstill included.",
        (_DESIGN, Argument("duty", "Rows of time share, torque (N·m) and speed (rpm), with or "
                           "without a header row.")),
        results.duty, "=GEAR_DUTY(A1:B9,{0.5,4,700;0.5,0,0})", per_design=True,
        choices=(DUTY_OUTPUT, UNIT),
        notes="Shares are scaled to add up to 1, so percentages and hours serve too. Under a "
        "header, power may replace torque. A negative torque bears on the other flanks, so both "
        "signs make the load a reversing one. service_life and expected_life add fatigue by "
        "Miner's rule, and check each row's static strength and temperature."),
    Function(
        "GEAR_SIZE", "The smallest gear pairs that pass every check, with their margins (mm, h).",
        (_DESIGN, _argument(space.RATIO), Argument("hours", "Required life, in h.")),
        reports.size,
        '=INDEX(GEAR_SIZE({"torque",4;"speed",700;"wheel","PA6"},3,5000,"helix_angle",0),2,0)',
        options=(*space.LIMITS, reports.PAD),
        notes="What the design gives is kept, and what it leaves blank is searched. Teeth, module, "
        "face width, helix angle, shifts and materials may each be a range of values to try. "
        "The result has a header, and is itself a design range."),
    Function(
        "GEAR_PLANETARY", "Label, value and unit of a planetary stage's results (N·m, rpm, h).",
        (_DESIGN, _argument(plan.Z_RING), _argument(plan.PLANETS)), drives.planetary,
        '=GEAR_PLANETARY(A1:B9,80,4,"z2",30,"hours",500,"output",{"ratio","output_speed"})',
        options=plan.OPTIONS, choices=(drives.OUTPUT, UNIT),
        notes="z1 and pinion are the sun, and z2 and wheel the planet. Torque and speed are the "
        "driving member's. A negative ratio or speed is against the driver; torques are sizes. "
        "z_planet2 makes the planets stepped, and z_ring2 splits the ring."),
    Function(
        "GEAR_IDENTIFY", "The standard modules and diametral pitches nearest to a measured gear.",
        (_argument(identify.TEETH), _argument(identify.TIP)), identify.identify,
        '=INDEX(GEAR_IDENTIFY(10,"0.5 in"),2,0)', options=identify.OPTIONS, takes_inputs=False,
        notes="A header comes first, then the nearest. Each row has the tip diameter of that "
        "pitch, the misfit, and the profile shift that would explain it."),
    Function(
        "GEAR_WEAR_FIT", "The wear constants C and m (no units), and R², from sliding tests.",
        tuple(map(_argument, MEASURED.fields.values())), reports.wear_fit,
        "=GEAR_WEAR_FIT({5;10;20},5000000,{0.063;0.14;0.31},0.23,40)", takes_inputs=False),
    Function(
        "GEAR_CALIBRATE", "The wear_scale that reproduces your own readings of wear.",
        (_DESIGN, Argument("hours", "Running time until each reading, in h."),
         Argument("wear", "The deepest wear measured then, in mm. Ranges of readings are fitted.")),
        reports.calibrate, "=GEAR_CALIBRATE(A1:B9,{500;1000},{0.05;0.11})",
        notes="The fit is by least squares. Give the result to other calls as wear_scale."),
    Function(
        "GEAR_MATERIAL", "One property of a material. With no arguments, the whole library.",
        (Argument("material", 'A name, such as "PA6".', optional=True),
         Argument("field", 'A column, such as "modulus" (MPa).', optional=True)),
        lookup.material, '=GEAR_MATERIAL("PA6","modulus")', takes_inputs=False,
        choices=(UNIT,)),
    Function(
        "GEAR_VERSION", "The version of gearxl.", (), lookup.version, "=LEN(GEAR_VERSION())>0",
        takes_inputs=False),
    Function(
        "GEAR_FATIGUE_FIT", 'Root fatigue curves from your gear tests, as a table for "curves".',
        (_DESIGN, Argument("tests", "A header above one gear a row: torque (N·m at gear 1) and "
                           "cycles, and perhaps speed, temperature (°C) and survived.")),
        reports.fatigue_fit,
        '=INDEX(GEAR_FATIGUE_FIT(A1:B9,{"torque","cycles";90,9E5;120,2E5;150,8E4},"n",50),2,0)',
        choices=(GEAR,),
        notes="The design is the tested pair. The fit is of log life to log stress, by maximum "
        "likelihood, so gears that survived count too. It needs three failures and two loads. The "
        "median rows give the expected life. The design rows, which nine gears in ten outlive, "
        "give the verdict. Both hold for the tests' lubrication and better ones."),
    Function(
        "GEAR_TRAIN", "Label, value and unit of the results of a train of stages (N·m, rpm, h).",
        (Argument("design", "Labels beside values: what the stages share, the input's speed, and "
                  "torque, power or output_torque."),
         Argument("stages", "A header above one stage a row, from the motor to the load. Any input "
                  "may be a column, and a blank takes the design's.")),
        drives.train,
        '=GEAR_TRAIN(A1:B9,{"z1","z2";20,60;18,72},"output",{"ratio","direction"})',
        options=table.OPTIONS, choices=(drives.OUTPUT, UNIT),
        notes='"output", "stages" gives a row for each stage. A row with z_ring and planets is a '
        'planetary stage, and the last may be a rack. A row with idler set to "yes" has the gear 2 '
        "of the row before as its gear 1."),
    Function(
        "GEAR_SIZE_TRAIN", "The smallest train that passes, as a table of stages for GEAR_TRAIN.",
        (Argument("design", "Labels beside values: the input's speed, torque, power or "
                  "output_torque, and what the stages share, such as materials."),
         _argument(task.RATIO), Argument("hours", "Required life, in h.")),
        drives.sized_train,
        '=INDEX(GEAR_SIZE_TRAIN({"torque",0.02;"speed",3000;"wheel","POM"},10,100,"stages",2),2,0)',
        options=task.OPTIONS,
        notes="Smallest is the least volume of gears (mm³). The stages are spur pairs, unless "
        "helix_angle is given. Teeth, module, face width, shifts and materials may each be a range "
        "of values to try. Give GEAR_TRAIN the same design and hours."),
)
# fmt: on

FUNCTIONS = {function.name: function for function in _FUNCTIONS}
