"""Runs the built add-in's VBA in pyopenvba's interpreter, through CallUDF, to gearxl.

Only COM itself is stood in for. Reads pickled (add-in, cells, VBA expressions) on standard input.
"""

import pickle
import re
import sys

from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.interpreter import EMPTY, MISSING, VBAArray, VBAErrorValue, VBAObject, method

from tests.hosts import windows


def to_com(value):
    if isinstance(value, VBAArray):
        items = [to_com(item) for item in value.items]
        if len(value.bounds) == 1:
            return tuple(items)
        height = value.bounds[0][1] - value.bounds[0][0] + 1
        return tuple(tuple(items[row::height]) for row in range(height))
    if isinstance(value, VBAErrorValue):
        return windows.ERRORS + value.number
    if isinstance(value, int) and not isinstance(value, bool):
        return float(value)
    return None if value is EMPTY else windows.MISSING if value is MISSING else value


def from_com(value):
    if not isinstance(value, list | tuple):
        return value
    if not isinstance(value[0], list | tuple):
        return VBAArray([(0, len(value) - 1)], items=list(value))
    items = [cell for column in zip(*value, strict=True) for cell in column]
    return VBAArray([(0, len(value) - 1), (0, len(value[0]) - 1)], items=items)


def run(addin, cells, expressions):
    call_udf = windows.call_udf()

    class Python(VBAObject):
        @method
        def CallUDF(self, module, name, values, workbook, caller):
            return from_com(call_udf(module, name, to_com(values)))

    app = ExcelApplication()
    app.add_workbook()
    for address, value in cells.items():
        app.sheet(1).set_value(address, value)
    with ExcelFile(addin) as file:
        source = re.sub(r"(?m)^Attribute .*\n", "", file.get_module("GearxlFunctions"))
    app.add_module(source, name="GearxlFunctions")
    tests = "".join(
        f"Function Case{n}()\nCase{n} = {text}\nEnd Function\n"
        for n, text in enumerate(expressions)
    )
    app.add_module(
        f"Public XLPy As Object\nSub Connect(p)\nSet XLPy = p\nEnd Sub\n{tests}", name="Cases"
    )
    unreachable = to_com(app.interpreter.run("Case0", []))
    app.interpreter.run("Connect", [Python()])
    return unreachable, [
        to_com(app.interpreter.run(f"Case{n}", [])) for n in range(len(expressions))
    ]


if __name__ == "__main__":
    sys.stdout.buffer.write(pickle.dumps(run(*pickle.load(sys.stdin.buffer))))
