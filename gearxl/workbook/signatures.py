"""How Excel's functions treat their arguments, where the engine needs telling."""

from enum import Enum


class Wants(Enum):
    """What a place in an ordinary (not array) formula does with a range."""

    VALUE = "takes the cell in the formula's own row or column"
    RANGE = "takes a range whole, but not arithmetic on one"
    ARRAY = "takes everything whole"


def _positions(spec: str) -> dict[str, set[int]]:
    entries = (entry.split(":") for entry in spec.split())
    return {name: {int(digit) for digit in digits} for name, digits in entries}


ALL_VALUES = frozenset(
    ["ABS", "ACOS", "ACOSH", "ACOT", "ADDRESS", "ASIN", "ASINH", "ATAN", "ATAN2", "ATANH", "CEILING", "CEILING.MATH", "CHAR", "CLEAN", "CODE", "COMBIN", "CONCATENATE", "CONVERT", "COS", "COSH", "COT", "CSC", "DATE", "DATEDIF", "DATEVALUE", "DAY", "DAYS", "DEGREES", "DOLLAR", "EVEN", "EXACT", "EXP", "FACT", "FIND", "FIXED", "FLOOR", "FLOOR.MATH", "FV", "HOUR", "HYPERLINK", "INDIRECT", "INT", "ISBLANK", "ISERR", "ISERROR", "ISEVEN", "ISLOGICAL", "ISNA", "ISNONTEXT", "ISNUMBER", "ISODD", "ISTEXT", "LEFT", "LEN", "LN", "LOG", "LOG10", "LOWER", "MID", "MINUTE", "MOD", "MONTH", "MROUND", "NORM.DIST", "NORM.INV", "NORM.S.DIST", "NORM.S.INV", "NORMDIST", "NORMINV", "NORMSDIST", "NORMSINV", "NOT", "NPER", "NUMBERVALUE", "ODD", "PMT", "POWER", "PROPER", "PV", "QUOTIENT", "RADIANS", "RATE", "REPLACE", "REPT", "RIGHT", "ROUND", "ROUNDDOWN", "ROUNDUP", "SEARCH", "SEC", "SECOND", "SIGN", "SIN", "SINH", "SQRT", "SUBSTITUTE", "TAN", "TANH", "TEXT", "TIME", "TRIM", "TRUNC", "UPPER", "VALUE", "WEEKDAY", "YEAR"]
)
SOME_VALUES = _positions(
    """IF:0 CHOOSE:0 IFERROR:0 IFNA:0 SWITCH:0 IFS:02468 VLOOKUP:023 HLOOKUP:023 MATCH:02 LOOKUP:0
    XLOOKUP:0 XMATCH:0 INDEX:123 OFFSET:1234 COUNTIF:1 SUMIF:1 AVERAGEIF:1 COUNTIFS:13579
    SUMIFS:2468 AVERAGEIFS:2468 MAXIFS:2468 MINIFS:2468 LARGE:1 SMALL:1 RANK:02 RANK.EQ:02
    PERCENTILE:1 QUARTILE:1 FORECAST:0 SUBTOTAL:0"""
)
# These hand on a branch as it is.
BRANCHING = frozenset(["IF", "CHOOSE", "IFERROR", "IFNA", "SWITCH", "IFS"])
ARRAY_TAKING = frozenset(
    ["AGGREGATE", "CORREL", "COVAR", "FILTER", "FORECAST", "FREQUENCY", "GROWTH", "INDEX", "INTERCEPT", "LINEST", "LOGEST", "LOOKUP", "MDETERM", "MINVERSE", "MMULT", "PEARSON", "RSQ", "SLOPE", "SORT", "SORTBY", "STEYX", "SUMPRODUCT", "SUMX2MY2", "SUMX2PY2", "SUMXMY2", "TREND", "UNIQUE", "XLOOKUP", "XMATCH"]
)
# These can give a range where no range is written.
REFERRING = frozenset(["INDEX", "OFFSET", "INDIRECT", "XLOOKUP"])

_EVERY = set(range(255))
TEXT_TAKING = _positions(
    """LEFT:0 RIGHT:0 MID:0 LEN:0 TRIM:0 UPPER:0 LOWER:0 PROPER:0 CLEAN:0 REPT:0 SUBSTITUTE:012
    REPLACE:03 FIND:01 SEARCH:01 EXACT:01 TEXTBEFORE:01 TEXTAFTER:01 TEXTSPLIT:0"""
) | {"CONCAT": _EVERY, "CONCATENATE": _EVERY, "TEXTJOIN": _EVERY - {1}}

# They ask about the running program, the file or the formulas as typed.
NEED_EXCEL = frozenset(
    ["CELL", "INFO", "FORMULATEXT", "ISFORMULA", "GETPIVOTDATA", "SHEET", "SHEETS"]
)


def wanted(function: str, position: int, outer: Wants) -> Wants:
    if outer is Wants.ARRAY:
        return outer
    if function in ALL_VALUES or position in SOME_VALUES.get(function, ()):
        return Wants.VALUE
    if function in BRANCHING:
        return outer
    return Wants.ARRAY if function in ARRAY_TAKING else Wants.RANGE
