"""COUNTIF and its kin. They read only the cells that meet the criteria."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from gearxl.formulas import effort
from gearxl.formulas.arrays import Array
from gearxl.formulas.coercion import number_in, require, text_of
from gearxl.formulas.corrections.searching import has_wildcards, identity, places_by, wildcards
from gearxl.formulas.corrections.totals import statistic
from gearxl.formulas.evaluation import Form
from gearxl.formulas.library.signatures import Function, numbers_among
from gearxl.formulas.noise import ROUNDING
from gearxl.formulas.operators import TESTS, sort_key
from gearxl.formulas.references import Reference, as_array
from gearxl.formulas.serial_dates import DependsOnRegion
from gearxl.formulas.syntax import Incalculable
from gearxl.reading.cells import ERROR_CODES, NUM, VALUE, CellError


class Chosen(NamedTuple):
    """The places in a range that meet a criterion or, with `all_but`, those that do not."""

    places: set[int]
    all_but: bool = False


def _number_or_text(text: str) -> Any:
    try:
        number = number_in(text)
    except DependsOnRegion:
        number = None  # a size such as 1/2 then matches itself, as it does in any region
    return text if number is None else number


def _rounded(cell: Any) -> Any:
    """To 15 digits, which is all that a criterion such as "="&A1 keeps of a number."""
    return float(f"{cell:.15g}") if type(cell) is float else cell


def _as_stored(cell: Any) -> object:
    return identity(_rounded(cell))


def _as_read(cell: Any) -> object:
    """For "equal to", a text that spells a number is that number."""
    return _as_stored(_number_or_text(cell) if type(cell) is str else cell)


def _parsed(criterion: Any) -> tuple[str, Any]:
    if not isinstance(criterion, str):
        return "", 0.0 if criterion is None else criterion
    symbol, text = re.match(r"(<=|>=|<>|<|>|=|)(.*)", criterion, re.DOTALL).groups()  # type: ignore[union-attr]
    if text.upper() in ("TRUE", "FALSE"):
        return symbol, text.upper() == "TRUE"
    if text.upper() in ERROR_CODES:
        return symbol, CellError(text.upper())
    if symbol not in ("", "=", "<>"):
        number_in(text)  # refuses a bound such as ">1,5"
    return symbol, _number_or_text(text)


def _ranked(array: Array, kind: type) -> tuple[list[Any], list[int]]:
    if (_ranked, kind) not in array.memo:
        effort.spend(3 * len(array.cells))
        pairs = sorted(
            (sort_key(_rounded(cell)), place)
            for place, cell in array.listed()
            if type(cell) is kind
        )
        array.memo[_ranked, kind] = [key for key, _ in pairs], [place for _, place in pairs]
    return array.memo[_ranked, kind]


def _chosen(array: Array, criterion: Any) -> Chosen:
    symbol, wanted = _parsed(criterion)
    if symbol not in ("", "=", "<>"):
        keys, places = _ranked(array, type(wanted))
        key = sort_key(_rounded(wanted))
        cut = (bisect_left if symbol in ("<", ">=") else bisect_right)(keys, key)
        found = places[:cut] if TESTS[symbol](0, 1) else places[cut:]
        effort.spend(len(found) // 8)
        return Chosen(set(found if wanted != "" else ()))
    groups = places_by(array, _as_stored if symbol == "<>" or has_wildcards(wanted) else _as_read)
    if wanted == "":
        effort.spend(len(array.cells) // 2)
        filled = {p for p, cell in array.listed() if cell is not None and (symbol or cell != "")}
        return Chosen(filled, symbol != "<>")
    if has_wildcards(wanted):
        effort.spend(len(groups))
        fits = wildcards(wanted).match
        found = [
            p for key, places in groups.items() if type(key) is str and fits(key) for p in places
        ]
    else:
        found = groups.get(_as_stored(wanted), [])
    effort.spend(len(found) // 8)
    return Chosen(set(found), symbol == "<>")


def _meeting_all(pairs: Sequence[Any]) -> Chosen:
    require(len({cells.shape for cells in pairs[::2]}) == 1, VALUE)
    each = [_chosen(as_array(c), test) for c, test in zip(pairs[::2], pairs[1::2], strict=True)]
    excluded = set().union(*(chosen.places for chosen in each if chosen.all_but))
    if wanted := [chosen.places for chosen in each if not chosen.all_but]:
        return Chosen(set.intersection(*wanted) - excluded)
    return Chosen(excluded, True)


def _count(*pairs: Any) -> int:
    places, all_but = _meeting_all(pairs)
    return pairs[0].area.size - len(places) if all_but else len(places)


def _numbers(target: Reference, *pairs: Any) -> list[float]:
    require(target.shape == pairs[0].shape, VALUE)
    places, all_but = _meeting_all(pairs)
    cells, (top, left, _, _), width = *target, target.shape[1]
    if all_but:
        filled = cells.filled(target.area)
        wanted = [p for p in filled if (p[0] - top) * width + p[1] - left not in places]
    else:
        wanted = [(top + place // width, left + place % width) for place in sorted(places)]
    return numbers_among(cells.values(wanted))


def _of_one(total: Callable[..., Any], tested: Reference, test: Any, target: Any = None) -> Any:
    """SUMIF stretches its target to the size of the tested range."""
    return total(_numbers((target or tested).part(0, 0, *tested.shape), tested, test))


def _of_all(total: Callable[..., Any], *arguments: Any) -> Any:
    return total(_numbers(*arguments))


def _title(cell: Any) -> str:
    return cell.code if isinstance(cell, CellError) else text_of(cell).lower()


def _records(table: Array, field: Any, criteria: Array) -> list[Any]:
    """A database function's field, in the rows that meet any one row of the criteria."""
    require(min(table.rows, criteria.rows) > 1, VALUE)
    heads = [_title(head) for head in table.part(0, 0, 1, table.columns).every()]
    if isinstance(field, str):
        require(field.lower() in heads, VALUE)
        field = heads.index(field.lower()) + 1
    number = int(field or 0) - 1
    require(field is None or 0 <= number < table.columns, VALUE)
    columns = [table.part(1, column, table.rows - 1, 1) for column in range(table.columns)]
    effort.spend(table.rows * criteria.size // 8)
    rows: set[int] = set()
    titles, *lines = criteria.grid()
    for line in lines:
        meeting = set(range(table.rows - 1))
        for title, test in zip(titles, line, strict=True):
            if test is None:
                continue
            if _title(title) not in heads or test == "":
                raise Incalculable(
                    "a database function with a calculated criterion is not supported"
                )
            symbol, wanted = _parsed(test)
            test = f"{text_of(wanted)}*" if isinstance(wanted, str) and not symbol else test
            places, all_but = _chosen(columns[heads.index(_title(title))], test)
            meeting = meeting - places if all_but else meeting & places
        rows |= meeting
    return [1.0 if field is None else columns[number].at(row) for row in sorted(rows)]


def _of_records(total: Callable[..., Any], table: Array, field: Any, criteria: Array) -> Any:
    require(field is not None, VALUE)
    return total(numbers_among(_records(table, field, criteria)))


def _only_record(table: Array, field: Any, criteria: Array) -> Any:
    require(field is not None, VALUE)
    cells = [cell for cell in _records(table, field, criteria) if cell is not None]
    return cells[0] if len(cells) == 1 else CellError(NUM if cells else VALUE)


CRITERIA: dict[str, Form] = {
    "COUNTIF": Function("qe", _count),
    "COUNTIFS": Function("qe*qe", _count),
    "COUNTBLANK": Function("q", lambda cells: _count(cells, "")),
    **{
        f"{name}IF": Function("qe|q?", partial(_of_one, statistic(name)), ROUNDING)
        for name in ("SUM", "AVERAGE")
    },
    **{
        f"{name}IFS": Function("qqe*qe", partial(_of_all, statistic(name)), noise)
        for name, noise in (("SUM", ROUNDING), ("AVERAGE", ROUNDING), ("MAX", 0), ("MIN", 0))
    },
    **{
        f"D{name}": Function("rvr", partial(_of_records, statistic(name)))
        for name in ("SUM", "AVERAGE", "MAX", "MIN", "PRODUCT", "STDEV", "STDEVP", "VAR", "VARP")
    },
    "DCOUNT": Function("rvr", lambda *given: sum(type(c) is float for c in _records(*given))),
    "DCOUNTA": Function("rvr", lambda *given: sum(c is not None for c in _records(*given))),
    "DGET": Function("rvr", _only_record),
}
