"""How workshops and catalogues write teeth, pitches and ratios."""

import math
import re

from gearxl.reading.cells import NUM, GearError, quoted
from gearxl.reading.numbers import Mark, split_number
from gearxl.reading.units import INCH

_NUMBER = r"[-\u2212]?[0-9.,]*[0-9]"
_METRES_BELOW = 0.1  # nobody writes a module of 100 mm in metres, so "0.5M" is module 0.5


def _marked(before: str, after: str) -> re.Pattern[str]:
    return re.compile(
        rf"\s*(?:(?:{before})[\s.=:]*?({_NUMBER})|({_NUMBER})[\s-]*(?:{after})\.?)\s*", re.I
    )


_TEETH = _marked("z|t|n", "t|z|tooth")
_PITCH = _marked(r"d\.?p|p|pitch", r"d\.?p|p|pitch|diametral pitch")
_CIRCULAR = _marked("cp", "cp")
_MODULE = _marked("m|mod|modul|module", "m|mod|modul|module")
_RATIO = re.compile(rf"\s*({_NUMBER})\s*(?::|to)\s*({_NUMBER})\s*", re.I)


def _number(pattern: re.Pattern[str], text: str, name: str, mark: Mark) -> float | None:
    found = pattern.fullmatch(text)
    return split_number(found[1] or found[2], name, mark)[0] if found else None


def _inverse(size: float, text: str) -> float:
    if size <= 0:
        raise GearError(f"{quoted(text)} is no module or diametral_pitch; give one above zero", NUM)
    return INCH / size


def teeth(text: str, mark: Mark) -> float | None:
    """19T, or Z19."""
    return _number(_TEETH, text, "a number of teeth (z1, z2)", mark)


def module(text: str, mark: Mark) -> float | None:
    """48P, 48 DP, M1.5, 0.5 mod, or CP5 for a circular pitch of 5 mm."""
    if (pitch := _number(_PITCH, text, "module", mark)) is not None:
        return _inverse(pitch, text)
    if (circular := _number(_CIRCULAR, text, "module", mark)) is not None:
        return circular / math.pi
    size = _number(_MODULE, text, "module", mark)
    in_metres = size is not None and size < _METRES_BELOW and text.rstrip().endswith("m")
    return None if in_metres else size


def diametral_pitch(text: str, mark: Mark) -> float | None:
    if (pitch := _number(_PITCH, text, "diametral_pitch", mark)) is not None:
        return pitch
    size = _number(_MODULE, text, "diametral_pitch", mark)
    return None if size is None else _inverse(size, text)


def ratio(text: str, mark: Mark) -> float | None:
    """4:1."""
    found = _RATIO.fullmatch(text)
    if not found:
        return None
    one, other = (split_number(part, "ratio", mark)[0] for part in found.groups())
    return one / other if other else float("inf")
