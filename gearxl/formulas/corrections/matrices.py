"""The matrix functions, which the engine lacks or refuses."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gearxl.formulas import effort
from gearxl.formulas.arrays import Array
from gearxl.formulas.coercion import Failure, require, storable
from gearxl.formulas.library.signatures import numbers_among
from gearxl.reading.cells import NUM, VALUE


def _matrix(array: Array) -> NDArray[np.float64]:
    require(not array.unlisted or array.rest is not None, VALUE)
    cells = array.every()
    require(len(numbers_among(cells)) == array.size, VALUE)
    return np.array(cells).reshape(array.shape)


def _as_array(matrix: Any) -> Array:
    return Array.of([list(map(storable, row)) for row in np.atleast_2d(matrix).tolist()])


def of_square(operation: Callable[[NDArray[np.float64]], Any], array: Array) -> Array:
    """MINVERSE and MDETERM."""
    require(array.rows == array.columns, VALUE)
    effort.spend(array.rows**3 // 500)
    try:
        return _as_array(operation(_matrix(array)))
    except np.linalg.LinAlgError:
        raise Failure(NUM) from None


def product(left: Array, right: Array) -> Array:
    one, other = _matrix(left), _matrix(right)
    require(left.columns == right.rows, VALUE)
    effort.refuse_too_large(left.rows * right.columns)
    effort.spend(left.size * right.columns // 500)
    return _as_array(one @ other)
