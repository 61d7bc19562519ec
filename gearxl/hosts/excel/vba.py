"""The add-in's VBA: the modules of addin/excel, and a wrapper for each worksheet function."""

from gearxl.functions.arguments import Function
from gearxl.functions.catalogue import FUNCTIONS
from gearxl.hosts.parameters import parameters
from gearxl.hosts.sources import source

CATEGORY = 20  # the first after Excel's own 19


def standard_modules() -> dict[str, str]:
    wrappers = "".join(map(_wrapper, FUNCTIONS.values()))
    return {
        "GearxlFunctions": source("excel/Functions.bas") + wrappers,
        "GearxlRibbon": source("excel/Ribbon.bas"),
    }


def class_modules(xlwings_version: str) -> dict[str, str]:
    return {
        "GearxlPython": source("excel/Python.cls").replace("{xlwings}", xlwings_version),
        "GearxlLinks": source("excel/Links.cls").replace("{functions}", " ".join(FUNCTIONS)),
    }


def _wrapper(function: Function) -> str:
    name = function.name
    *fixed, rest = parameters(function)
    summary = function.summary.replace('"', '""')
    return (
        f"\nPublic Function {name}({', '.join([*fixed, f'ParamArray {rest}()'])})\n"
        f'Attribute {name}.VB_Description = "{summary}"\n'
        f'Attribute {name}.VB_ProcData.VB_Invoke_Func = " \\n{CATEGORY}"\n'
        # A ParamArray cannot be passed on by reference.
        f"    Dim rest As Variant\n    rest = {rest}\n"
        f'    {name} = GearCall("{name}", Array({", ".join(fixed)}), rest)\n'
        "End Function\n"
    )
