"""Our torques beside makers' ratings (catalogues.csv)."""

from pathlib import Path

import pandas as pd

import gearxl
from gearxl.functions.reference import markdown_table


def ratings() -> pd.DataFrame:
    return pd.read_csv(Path(__file__).with_name("catalogues.csv"))


def plastic_spurs() -> pd.DataFrame:
    """Over the rating: `root` is the torque at a root margin of 1, beside the `allowable` one."""
    rows = ratings().query("gear == 'spur' and mate == 'steel'")
    sizes = rows[["z1", "z2", "module", "face_width", "speed", "ambient_temperature"]]
    designs = sizes.assign(
        pinion="steel",
        wheel=rows.material.str.split(",").str[0],
        hours=rows.cycles / 60 / rows.speed,
    )
    torque = rows.rating
    for _ in range(8):  # the margin depends a little on the torque, through the heat
        torque = torque * gearxl.evaluate(designs.assign(torque=torque), "root_margin").root_margin
    allowable = gearxl.evaluate(designs, "allowable_torque").allowable_torque
    return rows.assign(root=torque / rows.rating, allowable=allowable / rows.rating)


def span(values: "pd.Series[float]") -> str:
    return " to ".join(dict.fromkeys(f"{value:.2f}" for value in (values.min(), values.max())))


def plastics() -> str:
    groups = plastic_spurs().groupby(["maker", "material", "rated_for"], sort=False)
    rows = ((*names, len(own), span(own.root), span(own.allowable)) for names, own in groups)
    header = ("Maker", "Material", "Rated for", "Gears", "At a root margin of 1", "Allowable")
    return markdown_table(header, rows)
