"""A worksheet function's parameters, as Excel's add-in and xlwings Lite declare them."""

from gearxl.functions.arguments import Function
from gearxl.functions.catalogue import PAIRS_HELP


def parameters(function: Function) -> dict[str, str]:
    """Each with its help. The last takes any number, and no optional one may stand before that."""
    fixed = {a.name: a.help for a in function.arguments if not a.optional}
    optional = [f"{a.name}: {a.help}" for a in function.arguments if a.optional]
    if optional:
        return fixed | {"options": " ".join(optional) + ' Then perhaps "materials", range.'}
    return fixed | {
        "pairs": PAIRS_HELP if function.takes_inputs else '"explain", TRUE shows an error in words.'
    }
