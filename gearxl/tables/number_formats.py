"""How each output's numbers are shown in a sheet."""

from gearxl.rating.engine.topic import Output

_FORMATS = {"MPa": "#,##0.00", "mm": "0.000", "°": "0.00", "°C": "0.0", "kW": "0.000"}
_FORMATS |= {"h": "[<10]0.0#;[<1000000000]#,##0;0.00E+00", "rpm": "#,##0.0", "µm": "0.0"}
_FORMATS |= dict.fromkeys(("N·m", "N"), "[<1]0.000#;[<100]0.00;#,##0")


def format_for(name: str, unit: str) -> str:
    if name == "life_gear" or "teeth" in name:
        return "0"
    if name == "normal_module":
        return "0.0000"
    if name in ("service_life", "fatigue_life") or name.startswith("expected_life"):
        return '[<10]0.0#;[<1000000000]#,##0;"over 1E+9"'
    if unit == "mm" and name.startswith(("wear", "abrasion", "mean_wear", "deflection")):
        return "[=0]0;[<0.001]0.0E+00;0.000"
    return _FORMATS.get(unit, "0.00" if "margin" in name or "safety" in name else "0.000")


def format_of(output: Output) -> str:
    return format_for(output.name, output.unit)
