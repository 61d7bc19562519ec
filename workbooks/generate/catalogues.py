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
    return _over_the_rating(rows, designs)


def _over_the_rating(rows: pd.DataFrame, designs: pd.DataFrame) -> pd.DataFrame:
    torque = rows.rating
    for _ in range(8):  # the margin depends a little on the torque, through the heat
        torque = torque * gearxl.evaluate(designs.assign(torque=torque), "root_margin").root_margin
    allowable = gearxl.evaluate(designs, "allowable_torque").allowable_torque
    return rows.assign(root=torque / rows.rating, allowable=allowable / rows.rating)


def span(values: "pd.Series[float]") -> str:
    return " to ".join(dict.fromkeys(f"{value:.2f}" for value in (values.min(), values.max())))


def plastics() -> str:
    return _root_and_allowable(plastic_spurs())


def _root_and_allowable(gears: pd.DataFrame) -> str:
    groups = gears.groupby(["maker", "material", "rated_for"], sort=False)
    rows = ((*names, len(own), span(own.root), span(own.allowable)) for names, own in groups)
    header = ("Maker", "Material", "Rated for", "Gears", "At a root margin of 1", "Allowable")
    return markdown_table(header, rows)


_STEELS = {
    "S45C, under 194 HB": "steel",
    "S45C, 200-270 HB": "steel 235 HB",
    "SCM415 carburised": "16MnCr5 case-hardened",
}


def steel_spurs() -> pd.DataFrame:
    """`ours` is the torque at a root or flank margin of 1 over the rating, with our defaults."""
    rows = ratings().query("maker == 'KHK' and material in @_STEELS and gear.str.endswith('spur')")
    names = ["z1", "z2", "module", "face_width", "speed", "lubrication", "accuracy_class"]
    steel, bending = rows.material.map(_STEELS), rows.rated_for == "bending"
    designs = rows[names].assign(pinion=steel, wheel=steel, hours=rows.cycles / 60 / rows.speed)
    designs["reversing"] = (bending & (rows.z2 > 0)).map({True: "yes", False: "no"})
    rated = rows.rating * (rows.z1 / rows.z2.abs()).where(rows.torque_on == "gear 2", 1)
    torque = rated
    for _ in range(12):
        found = gearxl.evaluate(designs.assign(torque=torque), "root_margin,flank_margin")
        torque = torque * found.root_margin.where(bending, found.flank_margin**2)
    return rows.assign(ours=torque / rated)


def steels() -> str:
    groups = steel_spurs().groupby(["series", "material", "rated_for"], sort=False)
    rows = ((*names, len(own), span(own.ours)) for names, own in groups)
    return markdown_table(("Series", "Steel", "Rated for", "Gears", "Ours / rating"), rows)


_OF_BEVELS = {"POM, moulded": "POM", "POM": "POM", "S45C": "steel", "ZnAl4Cu1": "Zamak 5"}


def bevel_pairs() -> pd.DataFrame:
    """As `plastic_spurs`, on a mate of the same material."""
    rows = ratings().query("gear in ('mitre', 'straight bevel') and material in @_OF_BEVELS")
    material = rows.material.map(_OF_BEVELS)
    designs = rows[["z1", "z2", "module", "face_width"]].assign(
        gearing="bevel",
        pinion=material,
        wheel=material,
        speed=100,
        hours=1e7 / 60 / 100,
        lubrication=(material == "POM").map({True: "dry", False: "oil"}),
    )
    return _over_the_rating(rows, designs)


def bevels() -> str:
    return _root_and_allowable(bevel_pairs())
