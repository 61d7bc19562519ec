"""The folder of files that a user takes into xlwings Lite."""

import re
from pathlib import Path

from gearxl.hosts.installation import contents, remove
from gearxl.hosts.lite import wheel
from gearxl.hosts.sources import source
from gearxl.reading.cells import GearError
from gearxl.xlsx.atomic_files import file_problem, write_bytes

NAME = "xlwings Lite"
SCRIPT, REQUIREMENTS = "gearxl_lite.py", "gearxl_requirements.txt"
_ADDRESS = "https://YOUR-SITE"
STEPS = f"""\
1. Put {wheel.FILE} on a web site, under that name. The site must serve it
   over https and to other origins (CORS), as GitHub Pages does.
2. In Excel, get xlwings Lite from the add-in store, and open its pane.
3. Add the lines of {REQUIREMENTS} to Lite's requirements.txt, with the wheel's
   real address in place of {_ADDRESS}.
4. Paste {SCRIPT} into Lite's main.py, and restart Lite.
5. Type =GEAR_VERSION() in a cell.
The functions are tested in Pyodide, which is Lite's Python. Lite itself has not been run."""


def install(folder: Path) -> list[Path]:
    files = {
        folder / wheel.FILE: wheel.build(),
        folder / REQUIREMENTS: f"numpy\n{_ADDRESS}/{wheel.FILE}\n".encode(),
        folder / SCRIPT: source("xlwings_lite.py").encode(),
    }
    for path in files:
        if path.exists() and not _is_ours(path):
            raise GearError(f"{path} exists and is not from gearxl install; move it away first")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise file_problem("make the folder", folder, error) from None
    for path, data in files.items():
        write_bytes(path, data)
    return list(files)


def uninstall(folder: Path) -> list[Path]:
    """The wheels of earlier versions too, which `install` leaves for workbooks that name them."""
    paths = [*sorted(folder.glob("gearxl-*.whl")), folder / REQUIREMENTS, folder / SCRIPT]
    ours = list(filter(_is_ours, paths))
    for path in ours:
        remove(path)
    return ours


def _is_ours(path: Path) -> bool:
    data = contents(path)
    if path.name == SCRIPT:
        return data.startswith(b'"""gearxl\'s functions for xlwings Lite')
    if path.name == REQUIREMENTS:
        return bool(re.fullmatch(rb"numpy\s+\S+/gearxl-\S+\.whl\s*", data))
    return wheel.is_ours(data)
