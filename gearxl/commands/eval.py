"""gearxl eval"""

import click

from gearxl.commands.terminal import DONE, FLAWED, say_lines, show
from gearxl.recalc.typed_formula import evaluate_formula


@click.command("eval", context_settings={"ignore_unknown_options": True})
@click.argument("formula")
def eval_(formula: str) -> int:
    """Print the value of one formula.

    \b
    gearxl eval "=GEAR_LIFE(20,60,4,50,4,700,'Steel 45','PA6')"
    """

    grid, errors, warnings = evaluate_formula(formula)
    show(grid)
    say_lines("error", errors)
    say_lines("warning", warnings)
    return FLAWED if errors else DONE
