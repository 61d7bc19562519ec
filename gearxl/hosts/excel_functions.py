"""The module that the Excel add-in calls through xlwings.

Errors leave as text, which the VBA side turns into error values.
"""

import tempfile
import webbrowser
from collections.abc import Callable
from pathlib import Path
from typing import Any

import xlwings as xw

from gearxl.functions.calling import call, messages
from gearxl.functions.catalogue import FUNCTIONS
from gearxl.hosts.conversion import errors_as_text, from_host, is_cut_in_an_array
from gearxl.hosts.long_texts import fitted
from gearxl.hosts.missing_packages import advice
from gearxl.reading.cells import GearError
from gearxl.reading.grids import flat

_DONE = "done"
_LONGEST_IN_A_DIALOG = 1000  # MsgBox drops what comes after about 1,024
_STYLE = "body{font-family:sans-serif;margin:2em}td,th{border-top:1px solid #ccc;text-align:left}"
_drafts: list[tempfile.TemporaryDirectory[str]] = []


def _register(name: str, run: Callable[..., Any]) -> None:
    # Not annotated: xlwings takes type hints for conversions.
    def udf(*values):  # type: ignore[no-untyped-def]
        return run(*map(from_host, values))

    udf.__name__ = name
    globals()[name] = xw.func(xw.arg("*values", ndim=2, err_to_str=True)(udf))


def _worksheet_function(name: str) -> Callable[..., Any]:
    return lambda *values: errors_as_text(call(name, values).value, through_vba=True)


def _explain(name: list[list[str]], *values: Any) -> str:
    answer = call(name[0][0], values)
    cells = flat(answer.value) if isinstance(answer.value, list) else []
    texts = [*(str(cell) for cell in cells if is_cut_in_an_array(cell)), *messages(answer)]
    lines = dict.fromkeys(line for text in texts for line in text.splitlines())
    said = f"{name[0][0]}: " + ("\n".join(lines) or "no errors and no warnings")
    return fitted(said, _LONGEST_IN_A_DIALOG, "use gearxl recalc.")


def _written(path: Path) -> str:
    try:
        from gearxl.template.workbook import write_new

        write_new(path)
    except ImportError as error:
        return advice(error)
    except GearError as error:
        return str(error)
    return _DONE


def _draft_design() -> str:
    """A file for Excel to make a new workbook from."""
    _drafts.append(tempfile.TemporaryDirectory(prefix="gearxl-", ignore_cleanup_errors=True))
    path = Path(_drafts[-1].name, "design.xlsx")
    said = _written(path)
    return f"{_DONE}:{path}" if said == _DONE else said


def _discard_draft() -> str:
    while _drafts:
        _drafts.pop().cleanup()
    return _DONE


def _new_design(chosen: list[list[str]]) -> str:
    """What the button of release 0.1.0 calls, after its file dialog."""
    name = chosen[0][0]
    if "://" in name:
        return "Choose a folder on this computer, or run gearxl install --excel for a newer button."
    if Path(name).exists():
        return f"{name} already exists. Click New design again, and choose another name."
    return _written(Path(name))


def _show_help() -> str:
    from markdown_it import MarkdownIt

    from gearxl.functions.reference import reference_page

    body = MarkdownIt("commonmark").enable("table").render(reference_page())
    page = Path(tempfile.mkdtemp(prefix="gearxl-")) / "functions.html"
    page.write_text(f'<meta charset="utf-8"><style>{_STYLE}</style>{body}', encoding="utf-8")
    return _DONE if webbrowser.open(page.as_uri()) else f"The help is in {page}"


for _name in FUNCTIONS:
    _register(_name, _worksheet_function(_name))
_register("explain", _explain)
_register("draft_design", _draft_design)
_register("discard_draft", _discard_draft)
_register("new_design", _new_design)
_register("show_help", _show_help)
