"""Seeded random formulas give what Calc gives. GEARXL_SEEDS=20 tries more of them."""

import os
import shutil
import subprocess

import pytest

from gearxl.recalc.refresh import Recalculation
from gearxl.xlsx.book import read_book
from gearxl.xlsx.package import Package
from tests.books import make
from tests.formulas.random_formulas import random_cells

SOFFICE = shutil.which("soffice")
pytestmark = pytest.mark.skipif(
    not (SOFFICE or os.environ.get("GEARXL_NEEDS_CALC")), reason="LibreOffice is not installed"
)


def saved_by_calc(paths, folder):
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [SOFFICE, profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "calc"]
    subprocess.run([*command, *paths], check=True, capture_output=True, timeout=300)
    return [Package.open(folder / "calc" / path.name) for path in paths]


def alike(ours, theirs):
    """Calc has other error codes, and no logical type."""
    if isinstance(ours, float | bool) and isinstance(theirs, float | bool):
        return float(ours) == pytest.approx(float(theirs), rel=1e-8, abs=1e-12)
    return type(ours) is type(theirs) and (not isinstance(ours, str) or ours == theirs)


def test_random_formulas(tmp_path):
    paths = [tmp_path / f"{seed}.xlsx" for seed in range(int(os.environ.get("GEARXL_SEEDS", 2)))]
    for seed, path in enumerate(paths):
        path.write_bytes(make(random_cells(seed, each=8)))
    differences = []
    for path, saved in zip(paths, saved_by_calc(paths, tmp_path), strict=True):
        done, theirs = Recalculation(Package.open(path)), read_book(saved).sheets[0].values
        assert not done.outcome.stuck
        sheet = done.book.sheets[0]
        differences += [
            f"{path.stem}: {formula.text} gives {sheet.values[at]!r}, not {theirs.get(at)!r}"
            for at, formula in sheet.formulas.items()
            if not alike(sheet.values[at], theirs.get(at))
        ]
    assert not differences, "\n".join(differences)
