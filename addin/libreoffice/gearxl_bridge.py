"""Runs in LibreOffice's own Python, and relays calls to one long-lived process of gearxl's."""

import json
import os
import struct
import subprocess
from urllib.parse import urlparse
from urllib.request import url2pathname

# Calc carries an error as a NaN whose payload is the error's number.
_ERROR_NUMBERS = {"#NUM!": 503, "#N/A": 32767, "#DIV/0!": 532, "#NAME?": 525, "#REF!": 524}
_VALUE_ERROR = 519
_worker = None


def _start() -> subprocess.Popen:
    here = url2pathname(urlparse(__file__).path) if __file__.startswith("file:") else __file__
    with open(os.path.join(os.path.dirname(here), "gearxl.json"), encoding="utf-8") as file:
        python = json.load(file)["python"]
    # LibreOffice points these at its own Python.
    foreign = ("PYTHONPATH", "PYTHONHOME", "LD_LIBRARY_PATH")
    return subprocess.Popen(
        [python, "-E", "-P", "-m", "gearxl.hosts.calc_worker"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env={name: value for name, value in os.environ.items() if name not in foreign},
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def _ask(request: bytes) -> object:
    global _worker
    for _ in range(2):  # a worker that has died is replaced, and asked again
        try:
            _worker = _worker or _start()
            _worker.stdin.write(request)
            _worker.stdin.flush()
            return json.loads(_worker.stdout.readline())
        except (OSError, ValueError):
            if _worker:
                _worker.kill()
                _worker.wait()
            _worker = None
    return {"error": "#VALUE!"}


def _for_calc(value: object) -> object:
    if isinstance(value, list):
        return tuple(_for_calc(item) for item in value)
    if isinstance(value, dict):
        number = _ERROR_NUMBERS.get(value["error"], _VALUE_ERROR)
        return struct.unpack("<d", struct.pack("<Q", 0x7FF8000000000000 | number))[0]
    return value


def call(name: str, values: tuple) -> object:
    return _for_calc(_ask(json.dumps([name, values], default=str).encode() + b"\n"))


g_exportedScripts = (call,)
