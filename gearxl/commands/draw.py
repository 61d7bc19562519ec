"""gearxl draw"""

from collections.abc import Collection, Sequence
from importlib import import_module
from pathlib import Path

import click

from gearxl.commands.design_flags import call_from, library_from
from gearxl.commands.options import CURVES, ENCODING, MATERIALS, PATH, SET
from gearxl.commands.terminal import DONE, FLAWED, note, say, say_lines
from gearxl.drawings.pair import Cut, drawn_pair
from gearxl.functions.catalogue import FUNCTIONS
from gearxl.rating.inputs.fields import FLANK_CHANGES
from gearxl.reading.cells import GearError
from gearxl.reading.fields import Field
from gearxl.xlsx.atomic_files import write_bytes

_KERF = Field("--kerf", "Kerf", "mm", high=1000, if_negative="give the width of the cut")


@click.command()
@click.option("-o", "--output", type=PATH, required=True, help="The drawing: .svg or .dxf.")
@SET
@click.option("--apart", is_flag=True, help="Side by side, with a module between the tips.")
@click.option("--gear", type=click.IntRange(1, 2), metavar="N", help="Gear 1 or 2 alone.")
@click.option("--cavity", is_flag=True, help="The mould's outline, by shrinkage1 and shrinkage2.")
@click.option(
    "--kerf",
    metavar="MM",
    help="The width of the cut. The outline moves half of it into the waste.",
)
@MATERIALS
@CURVES
@ENCODING
def draw(
    output: Path,
    flags: Sequence[str],
    apart: bool,
    gear: int | None,
    cavity: bool,
    kerf: str | None,
    materials: Path | None,
    curves: Path | None,
    encoding: str,
) -> int:
    """Draw a gear pair in mesh, or laid out for a cutter: .svg or .dxf.

    It needs z1, z2, and module or diametral_pitch. The .dxf has each gear as a closed outline in
    mm, on the layers GEAR1 and GEAR2, with shift, allowance and undercut. --cavity and --kerf lay
    the gears apart too.

    \b
    gearxl draw -o pair.dxf --set z1=12 --set z2=40 --set module=2 --set x1=0.4
      --set thickness_allowance1=-0.1 --set thickness_allowance2=-0.1 --apart --kerf 0.2
    """
    kind = output.suffix.lower()
    if kind not in (".svg", ".dxf"):
        raise GearError(f"{output} must end in .svg or .dxf; rename it")
    cut = None
    if apart or gear or cavity or kerf is not None:
        cut = Cut((gear - 1,) if gear else (0, 1), cavity, _width(kerf))
    call = call_from(FUNCTIONS["GEAR_OUTLINE"], flags, library_from(materials, curves, encoding))
    try:
        pair = drawn_pair(call.design(), cut)
    except GearError as error:
        say(f"error: {error}")
        return FLAWED
    # Imported only now, because ezdxf is slow to load.
    write_bytes(output, import_module(f"gearxl.drawings{kind}").as_bytes(pair))
    print(f"wrote {output}: {pair.caption}")
    note(pair.notes + _hints(cut, call.given))
    say_lines("warning", pair.warnings)
    return DONE


def _width(kerf: str | None) -> float:
    width = 0 if kerf is None else _KERF.number(kerf)
    if width != width:
        raise GearError("--kerf is blank; give the width of the cut in mm, such as 0.2")
    return width


def _hints(cut: Cut | None, given: Collection[str]) -> list[str]:
    hints = [f"{name} is not drawn" for name in FLANK_CHANGES if name in given]
    if any("shrinkage" in name for name in given) and not (cut and cut.cavity):
        hints.append("shrinkage is not drawn; --cavity draws the mould")
    if cut is None:
        hints.append("the gears touch, so one would be cut into the other; to cut, add --apart")
    elif cut.kerf:
        hints.append("the outline is the middle of the cut; turn the cutter's own offset off")
    return hints
