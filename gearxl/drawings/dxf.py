"""The pair for CAD or a cutter: a closed polyline on each gear's layer, and a point on its axis."""

from io import StringIO

import numpy as np
from ezdxf import units, zoom
from ezdxf.filemanagement import new

from gearxl.drawings.pair import Pair

_COLORS = (5, 30)  # blue and orange
_CENTRES, _GREY = "CENTRES", 8
_CROSS = 2  # how CAD shows a point; a cutter would follow a cross of lines


def as_bytes(pair: Pair) -> bytes:
    document = new("R2010", units=units.MM)
    space = document.modelspace()
    for gear in pair.gears:
        layer = document.layers.add(f"GEAR{gear.number}", color=_COLORS[gear.number - 1])
        polyline = space.add_lwpolyline([], close=True, dxfattribs={"layer": layer.dxf.name})
        # All at once: given as points, each would copy those before it.
        vertices = np.zeros((gear.outline.size, polyline.lwpoints.VERTEX_SIZE))
        vertices[:, 0], vertices[:, 1] = gear.outline.real, gear.outline.imag
        polyline.lwpoints.extend(vertices)

    document.layers.add(_CENTRES, color=_GREY)
    document.header["$PDMODE"], document.header["$PDSIZE"] = _CROSS, pair.module
    for centre in pair.centres:
        space.add_point((centre.real, centre.imag), dxfattribs={"layer": _CENTRES})

    points = np.concatenate([gear.outline for gear in pair.gears])
    low = np.array([points.real.min(), points.imag.min(), 0])
    high = np.array([points.real.max(), points.imag.max(), 0])
    space.reset_extents(low.tolist(), high.tolist())
    document.header["$EXTMIN"], document.header["$EXTMAX"] = low.tolist(), high.tolist()
    zoom.center(space, ((low + high) / 2).tolist(), (1.1 * (high - low)).tolist())
    text = StringIO()
    document.write(text)
    return document.encode(text.getvalue())
