"""What usually breaks an installed add-in, and how to mend it."""

import json
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from gearxl.hosts.sources import Installed

_PROBE = (
    "import json, gearxl.functions.calling; from importlib.metadata import version; "
    "print(json.dumps([gearxl.__version__, version('xlwings')]))"
)


def problems(installed: Installed, reinstall: str) -> Iterator[str]:
    """`reinstall` is the command that installs this add-in again."""
    if not installed.whole:
        yield f"a part of the add-in is missing; run: {reinstall}"
    if not Path(installed.python).is_file():
        yield f"its Python, {installed.python}, has moved or gone; run: {reinstall}"
        return
    try:
        probe = [installed.python, "-E", "-P", "-c", _PROBE]
        gearxl, xlwings = json.loads(subprocess.run(probe, capture_output=True, timeout=60).stdout)
    except (OSError, ValueError, subprocess.TimeoutExpired):
        yield f"its Python, {installed.python}, cannot load gearxl; run: {reinstall}"
        return
    if gearxl != installed.gearxl:
        yield f"it was built for gearxl {installed.gearxl}, now {gearxl}; run: {reinstall}"
    if installed.xlwings and xlwings != installed.xlwings:
        yield f"it was built for xlwings {installed.xlwings}, now {xlwings}; run: {reinstall}"
    if installed.xlwings and sys.platform == "win32":
        near = Path(installed.python).parents
        dll = f"xlwings64-{xlwings}.dll"
        if not any((folder / dll).exists() for folder in near[:2]):
            yield f"{dll} is not beside its Python; run: pip install --force-reinstall xlwings"
    if not installed.xlwings:
        yield from _calc_without_python()


def _calc_without_python() -> Iterator[str]:
    """Linux distributions package Calc's Python support separately."""
    soffice = shutil.which("soffice")
    program = Path(soffice).resolve().parent if soffice else None
    if (
        program
        and (program / "soffice.bin").exists()
        and not (program / "pythonscript.py").exists()
    ):
        yield "LibreOffice cannot run Python; install libreoffice-script-provider-python"
