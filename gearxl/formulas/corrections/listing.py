"""Where we overrule the engine. tests/formulas/test_corrections.py has a case of each."""

import math
import operator
from bisect import bisect_left
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from gearxl.formulas.arrays import Array
from gearxl.formulas.coercion import DIV, number_of, require
from gearxl.formulas.corrections import (
    complex_numbers,
    convert,
    dates,
    matrices,
    number_formats,
    ranking,
    rounding,
)
from gearxl.formulas.corrections.criteria import CRITERIA
from gearxl.formulas.corrections.lookups import LOOKUPS
from gearxl.formulas.corrections.shaping import SHAPING
from gearxl.formulas.corrections.texts import TEXTS
from gearxl.formulas.corrections.totals import TOTALS
from gearxl.formulas.evaluation import Form
from gearxl.formulas.library.signatures import Function
from gearxl.formulas.noise import MANY_ROUNDINGS, ROUNDING
from gearxl.formulas.operators import power, sort_key
from gearxl.formulas.references import as_array
from gearxl.reading.cells import NA, VALUE, CellError


def _logarithm(number: float, base: float = 10) -> float:
    require(min(number, base) > 0)
    return math.log10(number) if base == 10 else math.log(number) / math.log(base)


def _area_cotangent(number: float) -> float:
    require(abs(number) > 1)
    return math.atanh(1 / number)


def _gamma(number: float) -> float:
    require(number > 0 or number % 1)
    return math.gamma(number)


def _weibull(x: float, shape: float, scale: float, cumulative: bool) -> float:
    require(x >= 0 and min(shape, scale) > 0)
    if cumulative:
        return -math.expm1(-((x / scale) ** shape))
    return x and shape / x * (x / scale) ** shape * math.exp(-((x / scale) ** shape))


def _exponential(x: float, rate: float, cumulative: bool) -> float:
    require(x >= 0 and rate > 0)
    return -math.expm1(-rate * x) if cumulative else rate * math.exp(-rate * x)


def _decimal_price(price: float, denominator: int) -> float:
    require(denominator >= 0)
    require(denominator, DIV)
    part, whole = math.modf(price)
    return whole + part * 10 ** math.ceil(math.log10(denominator)) / denominator


def _log_gamma(number: float) -> float:
    require(number > 0)
    return math.lgamma(number)


def _error_number(cell: Any) -> Any:
    return sort_key(cell)[1] if isinstance(cell, CellError) else CellError(NA)


def _of_whole_numbers(operation: Callable[..., int], *operands: Any) -> float:
    require(operands[0] is not None, NA)
    arrays = list(map(as_array, operands))
    numbers = [_value(cell) for array in arrays for cell in array.meaningful() if cell is not None]
    # A blank counts as 0 within a range, and not at all by itself.
    numbers += [0.0 for a in arrays if a.size > 1 and None in a.cells + [a.rest] * bool(a.unlisted)]
    require(numbers, VALUE)
    require(all(0 <= number <= 2**53 for number in numbers))
    result = 0 if operation is math.gcd else 1
    for number in numbers:
        result = operation(result, int(number))
        require(result <= 2**53)
    return result


def _value(cell: Any) -> float:
    require(not isinstance(cell, bool), VALUE)
    return number_of(cell)


def _frequency(numbers: list[float], bounds: list[float]) -> Array:
    bounds = bounds or [0.0]
    order = [*sorted(range(len(bounds)), key=bounds.__getitem__), len(bounds)]
    counts, ascending = [0.0] * len(order), sorted(bounds)
    for number in numbers:
        counts[order[bisect_left(ascending, number)]] += 1
    return Array(len(counts), 1, counts)


def _quietly(run: Callable[..., Array], signature: str, never_exact: bool = True) -> Function:
    quiet = np.errstate(all="ignore")(run)
    return Function(signature, quiet, ROUNDING, sensitive=True, never_exact=never_exact)


CORRECTIONS: dict[str, Form] = {
    **LOOKUPS,
    **CRITERIA,
    **TOTALS,
    **SHAPING,
    **TEXTS,
    "LARGE": Function("pn", partial(ranking.kth, True)),
    "SMALL": Function("pn", partial(ranking.kth, False)),
    **dict.fromkeys(("RANK", "RANK.EQ"), Function("np|b", partial(ranking.rank, False))),
    "RANK.AVG": Function("np|b", partial(ranking.rank, True)),
    "HYPERLINK": Function("t|v", lambda *given: given[-1]),
    "ERROR.TYPE": Function("e", _error_number),
    "SEC": Function("n", lambda x: 1 / math.cos(x), ROUNDING, sensitive=True),
    "CSC": Function("n", lambda x: 1 / math.sin(x), ROUNDING, sensitive=True),
    "COT": Function("n", lambda x: 1 / math.tan(x), ROUNDING, sensitive=True),
    "CSCH": Function("n", lambda x: 1 / math.sinh(x) if abs(x) < 710 else 0, ROUNDING),
    "COTH": Function("n", lambda x: 1 / math.tanh(x), ROUNDING),
    "ACOTH": Function("n", _area_cotangent, ROUNDING),
    **dict.fromkeys(("GAMMALN", "GAMMALN.PRECISE"), Function("n", _log_gamma, MANY_ROUNDINGS)),
    **dict.fromkeys(("WEIBULL", "WEIBULL.DIST"), Function("nnnb", _weibull, MANY_ROUNDINGS)),
    **dict.fromkeys(("EXPONDIST", "EXPON.DIST"), Function("nnb", _exponential, MANY_ROUNDINGS)),
    "DOLLARDE": Function("xj", _decimal_price, ROUNDING),
    "TEXT": Function("vt", number_formats.text),
    "VALUE": Function("v", _value),
    "CONVERT": Function("xtt", convert.convert, ROUNDING),
    "INT": Function("n", rounding.whole),
    "FLOOR": Function("nn", partial(rounding.older, math.floor)),
    "CEILING": Function("nn", partial(rounding.older, math.ceil)),
    "FLOOR.MATH": Function("n|n?n", partial(rounding.newer, math.floor)),
    "CEILING.MATH": Function("n|n?n", partial(rounding.newer, math.ceil)),
    "FLOOR.PRECISE": Function("n|n?", partial(rounding.newer, math.floor)),
    "CEILING.PRECISE": Function("n|n?", partial(rounding.newer, math.ceil)),
    "ISO.CEILING": Function("n|n?", partial(rounding.newer, math.ceil)),
    "POWER": Function("nn", power, ROUNDING),
    "LOG": Function("n|n", _logarithm, ROUNDING),
    "GAMMA": Function("n", _gamma, ROUNDING),
    "DELTA": Function("x|x", lambda one, other=0: int(one == other)),
    "GCD": Function("p*p", partial(_of_whole_numbers, math.gcd)),
    "LCM": Function("p*p", partial(_of_whole_numbers, math.lcm)),
    "FREQUENCY": Function("LL", _frequency),
    "DATE": Function("nnn", dates.date),
    "TIME": Function("iii", dates.time),
    "DAYS": Function("nn", dates.days),
    "EDATE": Function("xj", partial(dates.months_on, False)),
    "EOMONTH": Function("xj", partial(dates.months_on, True)),
    "DATEVALUE": Function("v", partial(dates.from_text, True)),
    "TIMEVALUE": Function("v", partial(dates.from_text, False)),
    "MINVERSE": _quietly(partial(matrices.of_square, np.linalg.inv), "R"),
    "MDETERM": _quietly(partial(matrices.of_square, np.linalg.det), "R"),
    "MMULT": _quietly(matrices.product, "RR", never_exact=False),
    "COMPLEX": Function("xx|t", complex_numbers.written),
    "IMSUM": Function("p*p", partial(complex_numbers.gathered, sum)),
    "IMPRODUCT": Function("p*p", partial(complex_numbers.gathered, math.prod)),
    "IMSUB": Function("vv", partial(complex_numbers.calculated, operator.sub)),
    "IMDIV": Function("vv", partial(complex_numbers.calculated, complex_numbers.quotient)),
    "IMPOWER": Function("vx", complex_numbers.power),
    **{
        name: Function("v", partial(complex_numbers.calculated, operation), ROUNDING)
        for name, operation in complex_numbers.OF_ONE.items()
    },
}
