"""Life under a duty cycle that repeats many times within it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gearxl.core import meter
from gearxl.core.arrays import Floats
from gearxl.rating.engine.checks import Duty
from gearxl.rating.engine.evaluation import evaluate_designs
from gearxl.rating.engine.results import Results
from gearxl.rating.engine.topic import Output
from gearxl.rating.inputs.designs import Designs
from gearxl.rating.inputs.fields import INPUTS
from gearxl.rating.pair.service import AGREEMENT, torque_of
from gearxl.rating.topics.loaded.unworn import refuse_too_many
from gearxl.reading.blocks import read_table
from gearxl.reading.cells import NUM, GearError, Rows
from gearxl.reading.fields import Field
from gearxl.reading.headers import Vocabulary
from gearxl.reading.names import key
from gearxl.reading.numbers import split_number

_SHARE = Field(
    "share", "Time share", "time share", aliases="time hours fraction duration percent dt"
)
_MAY_BE_A_CLOCK = ("time", "hours")
_CLOCK_ROWS, _SURE_CLOCK_ROWS = 10, 100
_COLUMNS = Vocabulary(
    [_SHARE]
    + [replace(INPUTS[name], positive=False, signed=True) for name in ("torque", "speed", "power")],
    "duty column",
)


DUTY_OUTPUT = Field(
    "output",
    "Output",
    choices=(
        *("life", "life_low", "service_life", "failure_mode", "fatigue_life"),
        *("expected_life", "expected_life_low", "expected_life_high", "expected_failure"),
    ),
    default="life",
    help="Or a range of them.",
)


def duty_life(designs: Designs, table: Rows, outputs: Sequence[Output]) -> Results:
    """The table's torques and speeds replace the designs' own. A torque's sign tells the flank."""
    try:
        share, torque, speed = _read(table)
    except GearError as error:
        raise GearError(f"in the duty table, {error}", error.code) from None
    back, torque, speed = torque < 0, np.abs(torque), np.abs(speed)
    if not (share * torque * speed).any():
        raise GearError("the duty never runs under load, so nothing wears; add a loaded row", NUM)
    # The peak torque stands for the design, so that it is the one checked for strength.
    peak_torque, peak_speed = torque[share > 0].max(), speed.max()
    duty = Duty(share / share.sum(), torque / peak_torque, speed / peak_speed, back)
    mend = "round the duty's torques to fewer values, each of which counts as a design"
    refuse_too_many(designs, sum(len(own.turns_by_torque()) for own in duty.by_flank()), mend)
    peak = designs.under(peak_torque).varied(speed=peak_speed)
    if len(set(back[share * torque > 0])) > 1:
        peak = peak.varied(reversing="yes")
    return evaluate_designs(peak, outputs, duty)


def _read(table: Rows) -> tuple[Floats, Floats, Floats]:
    meter.count_each(len(table), 10)
    if not _COLUMNS.header_row(table)[1]:
        if len(table[0]) != 3:
            raise GearError("without headers it needs three columns: time share, torque and speed")
        table = [["time", "torque", "speed"], *table]
    read = read_table(table, _COLUMNS)
    for index, cell in enumerate(read.header):
        if index not in read.headings and (heading := INPUTS.find(cell)):
            raise GearError(f"{heading.field.name} cannot vary by row; give it with the design")
    if "share" not in read.columns:
        raise GearError('no column gives the time of each row; head one "share" or "duration"')
    shares = read.columns["share"].cells
    units = {split_number(s, "share", ".")[1] for s in shares if isinstance(s, str) and s.strip()}
    if "%" in units and units - {"%", ""}:
        raise GearError("the time shares mix percentages with times; use one or the other")
    blank = np.full(len(read.rows), np.nan)
    share, torque, speed, power = (
        read.columns[name].numbers(field, name_row=True) if name in read.columns else blank
        for name, field in _COLUMNS.fields.items()
    )
    with np.errstate(all="ignore"):
        implied = torque_of(power, speed)
        if (np.abs(torque / implied - 1) > AGREEMENT).any():
            raise GearError("torque and power disagree; keep one of the two columns")
    torque = np.where(np.isnan(torque), np.where(speed == 0, 0, implied), torque)
    for name, values in (("time share", share), ("speed", speed), ("torque", torque)):
        if np.isnan(values).any():
            row = np.isnan(values).argmax() + 1
            raise GearError(f"row {row} has no {name}; give one, or 0 for standstill")
    (title,) = (read.header[i] for i, each in read.headings.items() if each.field is _SHARE)
    if key(title).startswith(_MAY_BE_A_CLOCK) and "share" not in key(title) and _ticks(share):
        raise GearError(
            "the times rise row by row, like a logger's clock; give how long each row lasts, "
            'under the header "duration"'
        )
    return share, torque, speed


def _ticks(times: Floats) -> bool:
    """A load spectrum's times may rise too, as its torques fall, but not evenly or for long."""
    steps = np.diff(times)
    if times.size < _CLOCK_ROWS or steps.min() < 0 or np.mean(steps > 0) < 0.5:
        return False
    usual = np.median(steps)
    return times.size >= _SURE_CLOCK_ROWS or bool(np.mean(abs(steps - usual) < usual / 4) >= 0.8)
