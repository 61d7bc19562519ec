"""The installed package as a wheel that needs only NumPy, built with no tool and no network."""

import base64
import hashlib
import zipfile
from io import BytesIO
from pathlib import Path

from gearxl import __version__

FILE = f"gearxl-{__version__}-py3-none-any.whl"
_PACKAGE = Path(__file__).parents[2]
_KINDS = (".py", ".csv")  # the wheel is put on the web, so no stray file goes along
_INFO = f"gearxl-{__version__}.dist-info"
_GENERATOR = "Generator: gearxl install --lite"
_METADATA = f"""Metadata-Version: 2.1
Name: gearxl
Version: {__version__}
Summary: gearxl's worksheet functions, for xlwings Lite
Requires-Python: >=3.11
Requires-Dist: numpy>=2
"""
_WHEEL = f"Wheel-Version: 1.0\n{_GENERATOR}\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def build() -> bytes:
    files = {
        f"gearxl/{name.as_posix()}": path.read_bytes()
        for path in sorted(_PACKAGE.rglob("*"))
        for name in [path.relative_to(_PACKAGE)]
        if path.suffix in _KINDS and name.parts[0] != "addin"
    }
    files |= {f"{_INFO}/METADATA": _METADATA.encode(), f"{_INFO}/WHEEL": _WHEEL.encode()}
    record = [f"{name},sha256={_digest(data)},{len(data)}\n" for name, data in files.items()]
    files[f"{_INFO}/RECORD"] = "".join([*record, f"{_INFO}/RECORD,,\n"]).encode()
    wheel = BytesIO()
    with zipfile.ZipFile(wheel, "w") as archive:
        for member, data in files.items():
            entry = zipfile.ZipInfo(member)  # without a date, so equal files give equal wheels
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return wheel.getvalue()


def is_ours(data: bytes) -> bool:
    """pip gives the whole package's wheel the same name."""
    try:
        with zipfile.ZipFile(BytesIO(data)) as archive:
            about = (name for name in archive.namelist() if name.endswith(".dist-info/WHEEL"))
            return any(_GENERATOR.encode() in archive.read(name) for name in about)
    except zipfile.BadZipFile:
        return False


def _digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
