"""How a function takes its arguments. Excel converts them before the function sees them.

A signature has a letter for each argument. Optional ones follow "|", and a group that repeats
follows "*". A "?" after a letter says that a skipped argument is left out, not taken as a blank.

One value. Given an array, the function is called for each cell:
    n number        x number, but no TRUE       i whole number      j whole number, but no TRUE
    t text          b truth                     v any but an error  e any
    q a reference   k only its kind
Whole:
    r an array      p as it is: a reference, an array or a value    w the same, to be read in full
    l its numbers, as a list    a the same, with texts and truths   d all its filled cells
    R, P, L the same, and arithmetic on ranges within it needs no array formula
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, cycle
from typing import Any

from gearxl.formulas import effort
from gearxl.formulas.arrays import Array, aligned, for_each
from gearxl.formulas.coercion import number_of, require, text_of, truth_of, value_of, whole_of
from gearxl.formulas.engine import BLANK
from gearxl.formulas.evaluation import Evaluation, Nodes
from gearxl.formulas.noise import ROUNDING, is_exact
from gearxl.formulas.references import (
    Reference,
    ReferenceArray,
    Union,
    as_array,
    first_cell,
    reference_of,
)
from gearxl.formulas.syntax import Incalculable
from gearxl.reading.cells import NA, VALUE, CellError

WRONG_COUNT = "one of its functions has too few arguments, or more than are supported"
BLANKS_ARE_ZERO = "blanks are zero"  # in an array's memo: IF hands on an empty cell as 0
_OF_EACH_KIND = {float: 0.0, str: "a", type(None): BLANK}
_WORTH_REMEMBERING = 64  # cells


def _strictly(cell: Any) -> float:
    require(not isinstance(cell, bool), VALUE)
    return number_of(cell)


def arrays_in(operand: Any) -> list[Array] | None:
    """None for a value that was given directly."""
    if isinstance(operand, Union):
        return [as_array(part) for part in operand.parts]
    return [as_array(operand)] if isinstance(operand, Reference | Array | ReferenceArray) else None


def numbers_among(cells: list[Any]) -> list[float]:
    effort.spend(len(cells) // 8)
    kinds = set(map(type, cells))
    if CellError in kinds:
        value_of(next(cell for cell in cells if type(cell) is CellError))
    return cells if kinds == {float} else [cell for cell in cells if type(cell) is float]


def numbers_in(operands: Iterable[Any], any_value: bool = False) -> list[float]:
    """Ranges give only their numbers, unless `any_value`. A value given directly is converted."""
    numbers: list[float] = []
    for operand in operands:
        arrays = arrays_in(operand)
        if arrays is None:
            numbers.append(number_of(first_cell(operand)))
        for array in arrays or ():
            zeros = BLANKS_ARE_ZERO in array.memo
            counted = (
                zeros if array.rest is None else any_value or type(array.rest) not in (str, bool)
            )
            cells = array.every() if counted else array.cells
            if zeros:
                cells = [0.0 if cell is None else cell for cell in cells]
            if any_value:
                cells = [float(c is True) if isinstance(c, str | bool) else c for c in cells]
            numbers += numbers_among(cells)
    return numbers


def pairs_of(one: Array, other: Array) -> tuple[list[float], list[float]]:
    """The numbers at the places where both have one."""
    require(one.size == other.size, NA)
    if one.rest is not None and other.rest is not None:
        one, other = (Array(*array.shape, array.every()) for array in (one, other))
    for array in (one, other):
        numbers_among([*array.cells, array.rest if array.unlisted else None])
    _, _, columns = aligned([one, Array(*one.shape, other.cells, other.places, other.rest)])
    effort.spend(len(one.cells))
    both = [(a, b) for a, b in zip(*columns, strict=True) if type(a) is type(b) is float]
    return [a for a, _ in both], [b for _, b in both]


_SINGLE: dict[str, Callable[[Any], Any]] = {
    "n": number_of,
    "x": _strictly,
    "i": whole_of,
    "j": lambda cell: int(_strictly(cell)),
    "t": text_of,
    "b": truth_of,
    "v": value_of,
    "e": lambda cell: cell,
    "q": reference_of,
    "k": lambda cell: _OF_EACH_KIND.get(type(cell), cell),
}
_WHOLE: dict[str, Callable[[Any], Any]] = {
    "r": lambda operand: as_array(value_of(operand)),
    "p": lambda operand: operand,
    "w": lambda operand: operand,
    "d": lambda operand: [_strictly(c) for c in as_array(operand).meaningful() if c is not None],
    "l": lambda operand: numbers_in([operand]),
    "a": lambda operand: numbers_in([operand], any_value=True),
}


@dataclass(frozen=True)
class Function:
    """`noise` is the share by which its result may differ between programs.

    If it is `sensitive`, rounding inside it acts like a change in its arguments' last digits.
    `prepare` turns the converted arguments into those of `run`.
    A fit or a search is `never_exact`: where we find a round number, another program may not.
    """

    signature: str
    run: Callable[..., Any]
    noise: float = 0
    sensitive: bool = False
    prepare: Callable[..., list[Any]] | None = None
    never_exact: bool = False

    @cached_property
    def _kinds(self) -> tuple[int, list[str], list[str]]:
        """How many arguments it needs, their kinds, and the kinds that repeat."""
        fixed, _, repeated = self.signature.partition("*")
        needed, kinds, repeating = (
            re.findall(r"\w\??", part) for part in (fixed.partition("|")[0], fixed, repeated)
        )
        return len(needed), kinds, repeating

    def __call__(self, evaluation: Evaluation, nodes: Nodes, arrays: bool) -> Any:
        needed, kinds, repeating = self._kinds
        extra = len(nodes) - len(kinds)
        if len(nodes) < needed or (extra > 0 and (not repeating or extra % len(repeating))):
            raise Incalculable(WRONG_COUNT)
        converters, singles, wholes = [], [], {}
        for place, (node, kind) in enumerate(zip(nodes, chain(kinds, cycle(repeating)))):  # noqa: B905
            letter, skipped = kind[0], node.kind == "skipped"
            require(not (skipped and kind in "xj" and place < needed), NA)
            if skipped and kind[-1] == "?":
                wholes[place] = None, "p"
            elif letter not in _SINGLE:
                operand = evaluation.operand(node, arrays or letter.isupper())
                wholes[place] = operand, letter.lower()
            else:
                converters.append(_SINGLE[letter])
                singles.append(_single(evaluation, node, letter, arrays))

        def once(*cells: Any) -> Any:
            given = [convert(cell) for convert, cell in zip(converters, cells, strict=True)]
            for place, (operand, letter) in wholes.items():
                given.insert(place, _WHOLE[letter](operand))
            given = self.prepare(*given) if self.prepare else given
            if not (self.noise and evaluation.around.shake):
                return self.run(*given)
            if self.sensitive:
                if not self.never_exact and is_exact(result := self.run(*given)):
                    return result
                given = [evaluation.shaken(v, ROUNDING, not isinstance(v, float)) for v in given]
            return evaluation.shaken(self.run(*given), self.noise, self.never_exact)

        if any(isinstance(value, Array) and value.size > 1 for value in singles):
            return _flattened(for_each(once, singles, steps=5))
        if not (wholes and all(_is_read_in_full(*whole) for whole in wholes.values())):
            return for_each(once, singles)
        # A filled-down formula may ask for the mean or the fit of one range in every row.
        first, *others = (as_array(operand) for operand, _ in wholes.values())
        question = self.run, *others, *((type(value), value) for value in singles)
        if question not in first.memo:
            first.memo[question] = for_each(once, singles)
        return first.memo[question]


def _is_read_in_full(operand: Any, letter: str) -> bool:
    return letter != "p" and type(operand) is Reference and operand.area.size > _WORTH_REMEMBERING


def _single(evaluation: Evaluation, node: Any, letter: str, arrays: bool) -> Any:
    if letter != "q":
        return evaluation.value(node, arrays)
    operand = evaluation.operand(node, arrays)
    require(not isinstance(operand, Array), VALUE)
    return operand.references if isinstance(operand, ReferenceArray) else operand


def _flattened(result: Array) -> Array | ReferenceArray:
    """An array holds no arrays: each gives its first cell."""
    kinds = {*map(type, result.cells), type(result.rest)}
    if Reference in kinds:
        return ReferenceArray(result)
    if Array in kinds:
        result.cells, result.rest = list(map(first_cell, result.cells)), first_cell(result.rest)
    return result
