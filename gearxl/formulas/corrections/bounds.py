"""The arguments for which the engine agrees with Excel. With others, a formula is listed."""

import math
from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np

from gearxl.formulas import effort, engine
from gearxl.formulas.arrays import Array
from gearxl.formulas.coercion import text_of
from gearxl.formulas.serial_dates import date_of

_CLOSE = 1e-12  # the engine takes numbers that are closer than this for equal
_COLLINEAR = 2e-10  # just above the share of a variable at which it drops that one
_LARGEST_RESULT = 1_000_000  # out of memory, the engine aborts


def _are_days(*serials: float) -> bool:
    return all(61 <= serial < 2_900_000 and serial % 1 < 0.99999 for serial in serials)


def _are_whole(*numbers: float) -> bool:
    return not any(number % 1 for number in numbers)


def _are_apart(numbers: list[float], number: float, *digits: int) -> bool:
    return all(high - low > _CLOSE for low, high in pairwise(sorted({*numbers, number})))


def _is_plain_numeral(text: str, places: int | None = None) -> bool:
    return text != "" and text not in ("TRUE", "FALSE") and (len(text) < 10 or places is None)


def _can_count_on(start: float, days: float, weekend: object, free: list[float]) -> bool:
    ends = (start, start + 7 * days) if isinstance(weekend, str) else (start, start + 2 * days)
    return (
        weekend is not None and _can_step_through(*ends, *free) and (days > 0 or _are_whole(days))
    )


def _are_numbers(*arrays: Array) -> bool:
    return all(type(cell) is float for array in arrays for cell in array.every())


def _are_written_alike(cells: list[object]) -> bool:
    return all(text_of(c) == repr(c).removesuffix(".0") for c in cells if type(c) is float)


def _can_split(text: str, across: Array | None = None, down: Array | None = None, *_: Any) -> bool:
    marks = [list(map(text_of, array.every())) for array in (across, down) if array]
    size = math.prod(1 + sum(map(text.count, texts)) for texts in marks)
    return all(map(all, marks)) and size < _LARGEST_RESULT


def _can_step_through(*serials: float) -> bool:
    """The engine goes day by day."""
    if usable := _are_days(*serials):
        effort.spend(int(abs(serials[1] - serials[0])) // 50)
    return usable


def _has_a_tail(t: float, freedom: int) -> bool:
    """The engine takes one tail as 1 less the rest, which leaves a small one no digits."""
    both = engine.ask("T.DIST.2T", t, freedom)
    return not isinstance(both, float) or both > 1e-8


def _accrues_evenly(issue: int, first: int, settled: int, *more: float) -> bool:
    """In months of 30 days, from the issue on, and with no date near a month's end."""
    days = (issue, first, settled)
    usual = more[3:] in ((), (0,), (4,), (0, True), (4, True))
    return usual and _are_days(*days) and all(date_of(day)[2] < 28 for day in days)


def _are_dated(payments: list[float], days: list[float]) -> bool:
    return _are_days(*days) and days[:1] == sorted(days)[:1]


def counts_alike(text: str, *_: Any) -> bool:
    """An emoji is two characters, except in a workbook set to the newest compatibility version."""
    return text.isascii() or max(text) <= "\uffff"


def are_independent(ys: Array, xs: Array, with_constant: bool) -> bool:
    """Of variables that are not, Excel and the engine each drop one, but not the same."""
    across = ys.rows == 1 and xs.columns == ys.size
    if xs.size == ys.size or not (across or xs.rows == ys.size) or not _are_numbers(xs):
        return True
    columns = np.array(xs.every()).reshape(xs.shape)
    columns = columns.T if across else columns
    columns = columns[:, np.any(columns != columns[0] * with_constant, axis=0)]
    columns = columns / abs(columns).max(axis=0)
    columns = columns - columns.mean(axis=0) * with_constant
    left = abs(np.diag(np.linalg.qr(columns / np.linalg.norm(columns, axis=0))[1]))
    return len(left) == columns.shape[1] and all(left > _COLLINEAR)


_BOUNDS: dict[str, Callable[..., object]] = {
    "BESSELI": lambda x, order: abs(x) <= (40 if order > 1 else 1e4) and order < 1000,
    "BESSELJ BESSELK BESSELY": lambda x, order: abs(x) < 1e4 and order < 1000,
    "BIN2HEX BIN2OCT HEX2BIN HEX2OCT OCT2BIN OCT2HEX": _is_plain_numeral,
    "DEC2BIN DEC2OCT DEC2HEX": lambda number, places=None: number >= 0 or places is None,
    "BITLSHIFT BITRSHIFT": lambda number, shift: abs(shift) <= 53,
    "CHAR": lambda code: code not in (129, 141, 143, 144, 157),
    "CODE": lambda text: not text or text[0].encode("cp1252", "ignore"),
    "LEN LENB LEFT LEFTB RIGHT RIGHTB MID MIDB": counts_alike,
    "FIND FINDB": lambda wanted, text, start=1: counts_alike(text) and (wanted or start == 1),
    "FIXED": lambda number, places=2, *_: places is not None,
    "ROMAN": lambda number, form=0.0: form == 0 and form is not False,
    "SUBSTITUTE": lambda text, old, new, *_: text.count(old) * len(new) < _LARGEST_RESULT,
    "TEXTSPLIT": _can_split,
    "VALUETOTEXT": lambda cell=None, *_: (
        isinstance(cell, float | str | bool) and _are_written_alike([cell])
    ),
    "ARRAYTOTEXT": lambda array, *_: _are_written_alike(array.every()),
    "SERIESSUM": lambda x, first, *_: x or first,
    "COMBINA": lambda n, k: n > 0,
    "PERCENTRANK PERCENTRANK.INC PERCENTRANK.EXC": _are_apart,
    "BETAINV BETA.INV": lambda p, *_: p not in (0, 1),
    "BINOMDIST BINOM.DIST": lambda k, n, p, _: p not in (0, 1) and n < 1e4,
    "BINOM.DIST.RANGE": lambda n, p, *_: 0 < p < 1 and n < 1e4,
    "BINOM.INV CRITBINOM": lambda n, p, alpha: 0 < p < 1 and 0 < alpha < 1 and n < 1e4,
    "POISSON POISSON.DIST": lambda k, mean, _: 0 < mean < 1e3 and 0 <= k < 1e4,
    "GAMMADIST GAMMA.DIST GAMMAINV GAMMA.INV": lambda x, shape, *_: shape <= 500,
    "CHIDIST CHIINV CHISQ.DIST CHISQ.DIST.RT CHISQ.INV CHISQ.INV.RT": lambda x, freedom, *_: (
        freedom <= 1000 and not 0 < x < 1e-9
    ),
    "FINV F.INV F.INV.RT": lambda p, one, other: not 0 < p * (1 - p) < 1e-3 ** min(other, 3),
    "T.DIST": lambda t, freedom, cumulative: not cumulative or _has_a_tail(-t, freedom),
    "T.DIST.RT": _has_a_tail,
    "CONFIDENCE.T": lambda alpha, deviation, count: alpha < 0.999 and count > 1,
    "FISHERINV": lambda x: abs(x) < 300,
    "TINV T.INV.2T": lambda p, _: not (0 < p < 1e-9 or 0.99 < p < 1),
    "T.INV": lambda p, _: not (0 < p * (1 - p) < 1e-9 or 0 < abs(p - 0.5) < 0.005),
    "TTEST T.TEST": lambda one, other, tails, kind: kind != 1 or _are_numbers(one, other),
    "DATEDIF": lambda start, end, unit: _are_days(start, end) and unit.upper() != "YD",
    "DAYS360": lambda start, end, *_: _are_days(start, end),
    "ISOWEEKNUM": _are_days,
    "NETWORKDAYS": lambda start, end, free=(): _can_step_through(start, end, *free),
    "NETWORKDAYS.INTL": lambda start, end, weekend=1, free=(): (
        _can_step_through(start, end, *free) and weekend not in (None, "1111111")
    ),
    "WORKDAY": lambda start, days, free=(): _can_count_on(start, days, 1, free),
    "WORKDAY.INTL": lambda start, days, weekend=1, free=(): _can_count_on(
        start, days, weekend, free
    ),
    "PV FV PMT NPER": lambda rate, *_: rate > -1,
    "IPMT PPMT": lambda rate, n, count, pv, fv=0, early=False: n <= count and not early,
    "CUMIPMT CUMPRINC": lambda rate, n, pv, *more: n < 1e4 and _are_whole(n, *more),
    "DB DDB": lambda cost, rest, life, period, last=2: (
        cost > 0 and period <= life < 1e4 and _are_whole(life, period, last)
    ),
    "MIRR": lambda payments, *_: max(payments, default=0) > 0,
    "XNPV": lambda rate, payments, days: rate > 0 and _are_dated(payments, days),
    "XIRR": lambda payments, days, *_: _are_dated(payments, days),
    "ACCRINT": _accrues_evenly,
    "ACCRINTM": lambda start, end, rate, par, basis=0: basis != 1,
    "PRICE YIELD": lambda *given: given[6:] in ((), (0,), (1,), (4,)),
    "TBILLEQ TBILLPRICE": lambda start, end, rate: end - start < 365 and rate < 0.9,
    "TBILLYIELD": lambda start, end, price: end - start < 365,
}
TRUSTED = {name: test for names, test in _BOUNDS.items() for name in names.split()}
