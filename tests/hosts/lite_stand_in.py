"""xlwings Lite's part, as its documentation tells it. This also runs inside Pyodide."""

import json
import sys
from types import SimpleNamespace


def _arg(name, **options):
    def declare(function):
        function.declared = {name: options} | getattr(function, "declared", {})
        return function

    return declare


def registered(script):
    """The script's functions, each with the options that it `declared` for its arguments."""
    functions, real = {}, sys.modules.get("xlwings")
    func = lambda function: functions.setdefault(function.__name__, function)  # noqa: E731
    sys.modules["xlwings"] = SimpleNamespace(arg=_arg, func=func)
    try:
        exec(script, {})
    finally:
        del sys.modules["xlwings"]
        if real:
            sys.modules["xlwings"] = real
    return functions


def answers(script, calls):
    """JSON in and out, as between Excel and Python. Each argument arrives as a table."""
    functions = registered(script)
    results = [
        functions[name](*(value if isinstance(value, list) else [[value]] for value in values))
        for name, values in json.loads(calls)
    ]
    return json.dumps({"platform": sys.platform, "results": results}, allow_nan=False)
