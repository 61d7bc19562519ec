"""The Help sheet."""

from typing import Any

from gearxl.template.materials_sheet import MATERIAL_ROWS
from gearxl.template.page import Page
from gearxl.xlsx import style

_HELP = {
    "First steps": (
        "Type your pair into the yellow cells of the Design sheet. Every sheet but Planetary, "
        "Batch and Tests follows it. Sizing, History and the search for a train wait until you "
        "set their cell to on.",
        "Rarer inputs, such as tolerances and shrinkage, are in the groups under More inputs. Open "
        "one with its + in the left margin. A closed group lists what is set in it.",
        "For a worm, set the gearing, and give its starts as the teeth of gear 1 and its diameter. "
        "The picture, Mesh and History are for parallel gears only.",
        "The numbers update once the add-in is installed: run gearxl install --excel, or "
        "gearxl install --libreoffice. Without it, save the file and run gearxl recalc on it.",
        "If cells show #NAME? after installing, use Mend links on the gearxl ribbon in Excel, or "
        "press Ctrl+Shift+F9 in Calc. gearxl doctor tests the installation.",
        "To add a material, type a row beneath the table on the Materials sheet. The first "
        f"{MATERIAL_ROWS} rows are read. Fatigue data go on the Curves sheet, and the Tests sheet "
        "makes them from your own gear tests.",
        "The calls stand on a hidden sheet, Workings. In a formula of your own, add "
        '"explain", TRUE to see why it fails.',
    ),
    "Reading the results": (
        "OK means that every criterion that applies was met. Incomplete means that none failed, "
        "but one lacks data. FAILS names the criterion that governs.",
        "A margin is what the design can take over what is asked of it, with its safety factor "
        "already in: 1 or more passes. The allowable torque makes the least margin 1, and leaves "
        "out what is not checked.",
        "The service life and the allowable torques may be signed. The expected life is what will "
        "probably happen: a median with a wide range, and with no safety factor.",
        "The wear life is a range, since wear constants scatter widely. The verdict uses its "
        "likely end. The service life also ends by fatigue, heat or breakage.",
        "For helical gears the default load model, pairs, is optimistic. The Design sheet also "
        "shows the force balance, lines.",
    ),
    "Units": (
        "To enter another unit, change the unit cell beside the value, or type it with the value: "
        "35 lbf·in, 3/8 in. An unknown unit is an error.",
        "The cell at the top of the Design sheet puts results and messages in metric or inch "
        "units. It leaves what you typed as it is.",
    ),
    "Limits": (
        "Use lives to rank designs, and test before you promise hours. Measured acetal gears wore "
        "up to four times as fast as calculated. GEAR_CALIBRATE turns your own reading into a wear "
        "scale.",
        "Most polymers have no published fatigue curve. Their strength, all creep and the gain "
        "from a lubricant are estimates, and the verdict says so. Heat and moisture do not enter "
        "the wear life.",
        "Polymers are checked after VDI 2736, and metals after ISO 6336 or AGMA 2001, in part, "
        "with no claim of conformity. Scuffing, rims, shafts and hubs are not judged.",
    ),
}


def help_sheet(workbook: Any) -> None:
    page = Page(workbook, "Help", "Help", "The full manual is in the docs folder of gearxl.", [92])
    row = 2
    for title, paragraphs in _HELP.items():
        row += 2
        page.header(row, 1, [title])
        for text in paragraphs:
            row += 1
            page.put(row, 1, text).alignment = style.WRAPPED
            page.sheet.row_dimensions[row].height = 6 + 13 * (1 + len(text) // 105)
