"""gearxl draw"""

from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

import click

from gearxl.commands.design_flags import call_from
from gearxl.commands.options import PATH, SET
from gearxl.commands.terminal import DONE, FLAWED, note, say, say_lines
from gearxl.drawings.pair import drawn_pair
from gearxl.functions.catalogue import FUNCTIONS
from gearxl.materials.library import built_in
from gearxl.rating.inputs.fields import FLANK_CHANGES
from gearxl.reading.cells import GearError
from gearxl.xlsx.atomic_files import write_bytes


@click.command()
@click.option("-o", "--output", type=PATH, required=True, help="The drawing: .svg or .dxf.")
@SET
def draw(output: Path, flags: Sequence[str]) -> int:
    """Draw a gear pair: .svg to look at, .dxf for CAD or a cutter.

    It needs z1, z2, and module or diametral_pitch. The .dxf has each gear as a closed outline in
    mm, on the layers GEAR1 and GEAR2, with shift, allowance and undercut.

    \b
    gearxl draw -o pair.dxf --set z1=12 --set z2=40 --set module=2 --set x1=0.4
      --set thickness_allowance1=-0.1 --set thickness_allowance2=-0.1
    """
    kind = output.suffix.lower()
    if kind not in (".svg", ".dxf"):
        raise GearError(f"{output} must end in .svg or .dxf; rename it")
    call = call_from(FUNCTIONS["GEAR_OUTLINE"], flags, built_in())
    try:
        pair = drawn_pair(call.design())
    except GearError as error:
        say(f"error: {error}")
        return FLAWED
    # Imported only now, because ezdxf is slow to load.
    write_bytes(output, import_module(f"gearxl.drawings{kind}").as_bytes(pair))
    print(f"wrote {output}: {pair.caption}")
    note(pair.notes + [f"{name} is not drawn" for name in FLANK_CHANGES if name in call.given])
    say_lines("warning", pair.warnings)
    return DONE
