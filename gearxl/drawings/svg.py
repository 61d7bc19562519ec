"""The pair at full size: in mesh as a picture, and else as bare lines for a cutter."""

import numpy as np
from lxml import etree

from gearxl.drawings.pair import Gear, Pair

_NAMESPACE = "http://www.w3.org/2000/svg"
_COLORS = (("#1F4E79", "#DCE8F4"), ("#C55A11", "#FBE7D8"))
_GREY = "#595959"
_FAINT = {"fill": "none", "stroke": _GREY, "stroke_opacity": 0.5}


def _add(parent: etree._Element, tag: str, **attributes: object) -> etree._Element:
    texts = {
        name.replace("_", "-"): f"{value:.7g}" if isinstance(value, float) else str(value)
        for name, value in attributes.items()
    }
    return etree.SubElement(parent, f"{{{_NAMESPACE}}}{tag}", texts)


def as_bytes(pair: Pair) -> bytes:
    """SVG's y runs downwards."""
    corners = np.array([1 + 1j, -1 - 1j])
    rims = [(g.centre or 0) + g.rim_radius * corners for g in pair.gears if g.is_ring]
    points = np.concatenate([*(gear.outline for gear in pair.gears), *rims]).conj()
    across, down = np.ptp(points.real), np.ptp(points.imag)
    letter = float(max(across, down) / 45)
    width, height = float(across + 2 * letter), float(down + 2 * letter)
    if pair.in_mesh:  # with room for the caption
        width, height = max(width, 40 * letter), height + 2 * letter
    left = float((points.real.min() + points.real.max() - width) / 2)
    top = float(points.imag.min() - letter)

    svg = etree.Element(f"{{{_NAMESPACE}}}svg", nsmap={None: _NAMESPACE})  # type: ignore[dict-item]
    svg.set("width", f"{width:.7g}mm")
    svg.set("height", f"{height:.7g}mm")
    svg.set("viewBox", f"{left:.7g} {top:.7g} {width:.7g} {height:.7g}")
    _add(svg, "title").text = pair.caption
    if pair.in_mesh:
        _add(svg, "rect", x=left, y=top, width=width, height=height, fill="white")
        place = {"x": left + width / 2, "y": top + height - letter, "text_anchor": "middle"}
        caption = _add(svg, "text", **place, font_size=letter, font_family="sans-serif", fill=_GREY)
        caption.text = pair.caption
    line = min(pair.module / 12, letter / 14)
    for gear in pair.gears:
        _draw(_add(svg, "g", id=f"gear{gear.number}", stroke_width=line), pair, gear, letter)
    centres = _add(svg, "g", id="centres", stroke_width=line, **_FAINT)
    for x in (centre.real for centre in pair.centres):
        arm = letter / 2
        _add(centres, "path", d=f"M{x - arm:.9g},0h{letter:.7g}M{x:.9g},{-arm:.7g}v{letter:.7g}")
    return etree.tostring(svg, xml_declaration=True, encoding="utf-8", pretty_print=True)


def _draw(group: etree._Element, pair: Pair, gear: Gear, letter: float) -> None:
    color, fill = _COLORS[gear.number - 1]
    # By the module, since the outline of a large gear must be as true as that of a small one.
    form = f".{5 - int(np.floor(np.log10(pair.module)))}f"
    path = "M" + " ".join(f"{p.real:{form}},{-p.imag:{form}}" for p in gear.outline.tolist()) + "Z"
    if not pair.in_mesh:
        _add(group, "path", d=path, fill="none", stroke=color)
        return
    x = (gear.centre or 0j).real
    if gear.is_ring:
        r = -gear.rim_radius
        path += f"M{x - r:.7g},0" + "".join(
            f"a{r:.7g},{r:.7g} 0 0 0 {way * r:.7g},0" for way in (2, -2)
        )
    _add(group, "path", d=path, fill=fill, stroke=color, fill_rule="evenodd")
    if gear.centre is not None:
        dashes = " ".join(f"{share * letter:.4g}" for share in (1, 0.2, 0.1, 0.2))
        _add(group, "circle", cx=x, r=abs(gear.pitch_radius), stroke_dasharray=dashes, **_FAINT)
