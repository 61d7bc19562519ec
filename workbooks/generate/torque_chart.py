"""The validation page's chart: our expected torque against the tested one."""

from math import log10

from workbooks.generate.measured_gears import FITTED, series

_LOW, _HIGH = 0.2, 30.0  # N·m
_LEFT, _TOP, _SIZE = 60, 20, 400
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#8c564b")

_QUIET = ' fill="#666" font-style="italic"'


def _place(tested: float, expected: float) -> tuple[float, float]:
    x, y = (_SIZE * log10(value / _LOW) / log10(_HIGH / _LOW) for value in (tested, expected))
    return round(_LEFT + x, 1), round(_TOP + _SIZE - y, 1)


def _line(start: tuple[float, float], end: tuple[float, float], look: str) -> str:
    (x1, y1), (x2, y2) = _place(*start), _place(*end)
    return f'<line x1="{x1}" y1="{y1}" x2="{x2}" y2="{y2}" {look}/>'


def _dot(x: float, y: float, colour: str, filled: bool = True, radius: float = 4) -> str:
    look = f'fill="{colour if filled else "white"}" stroke="{colour}" stroke-width="1.5"'
    return f'<circle cx="{x}" cy="{y}" r="{radius}" {look}/>'


def _text(x: float, y: float, words: str, anchor: str = "middle", more: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"{more}>{words}</text>'


def chart() -> str:
    parts, legend = ['<rect width="790" height="470" fill="white"/>'], _LEFT + _SIZE + 30
    for tick in (0.2, 0.5, 1, 2, 5, 10, 20):
        x, y = _place(tick, tick)
        parts += [
            _line(start, end, 'stroke="#ddd"')
            for start, end in (((tick, _LOW), (tick, _HIGH)), ((_LOW, tick), (_HIGH, tick)))
        ]
        parts += [
            _text(x, _TOP + _SIZE + 16, f"{tick:g}"),
            _text(_LEFT - 6, y + 4, f"{tick:g}", "end"),
        ]
    dashed = 'stroke="#888" stroke-dasharray="5 4"'
    parts.append(_line((_LOW, _LOW), (_HIGH, _HIGH), 'stroke="#444"'))
    parts.append(_line((_LOW, 2 * _LOW), (_HIGH / 2, _HIGH), dashed))
    parts.append(_line((2 * _LOW, _LOW), (_HIGH, _HIGH / 2), dashed))
    failed = (
        series().query("quantity == 'cycles_to_failure'").groupby(["material", "study"], sort=False)
    )
    dots = []
    for number, ((material, study), own) in enumerate(failed):
        colour, y = _COLOURS[number], _TOP + 10 + 22 * number
        radius = 4 if number else 6  # the second series lies on the first
        for row in own.to_dict("records"):
            expected = row["torque"], row["expected_torque"]
            if material in FITTED:
                as_new = row["torque"], row["as_new"] * row["torque"]
                parts.append(_line(expected, as_new, f'stroke="{colour}" stroke-opacity="0.4"'))
                parts.append(_dot(*_place(*as_new), colour, False))
            dots.append(_dot(*_place(*expected), colour, radius=radius))
        label = f"{material}, {study}" + " (fitted)" * (material in FITTED)
        parts += [_dot(legend, y, colour), _text(legend + 12, y + 4, label, "start")]
    parts += [
        *dots,
        _text(*_place(0.9, 13), "We expect more than it bore", "middle", _QUIET),
        _text(*_place(8, 0.3), "We expect less than it bore", "middle", _QUIET),
        _dot(legend, 230, "#444", False),
        _text(legend + 12, 234, "A fitted series, from its datasheet alone", "start"),
    ]
    parts.append(_text(legend - 5, 256, "Dashed: half and twice the tested torque", "start"))
    middle = _TOP + _SIZE / 2
    parts.append(_text(_LEFT + _SIZE / 2, _TOP + _SIZE + 38, "Tested torque, N·m"))
    parts.append(
        _text(
            18,
            middle,
            "Expected torque for the tested life, N·m",
            more=f' transform="rotate(-90 18 {middle})"',
        )
    )
    svg = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 790 470" width="790"'
    return "\n".join([f'{svg} font-family="sans-serif" font-size="13">', *parts, "</svg>", ""])
