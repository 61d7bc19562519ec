"""The smallest train of a small search space, by rating every one through the public API."""

from itertools import product

import numpy as np
import pandas as pd

import gearxl


def least_volume(design, ratio, count, z1, z2, modules, widths, tolerance=0.02):
    """For unshifted reduction stages, a load at the input, and no housing."""
    pairs = pd.DataFrame(product(z1, z2), columns=["z1", "z2"]).query("z2 >= z1")
    plain = design | {"module": 1, "face_width": 8} | dict(pairs.items())
    kept = gearxl.evaluate(plain, "efficiency").efficiency.to_numpy()
    small, large = pairs.to_numpy(float).T
    trains = np.array(list(product(range(len(pairs)), repeat=count)))
    trains = trains[abs((large / small)[trains].prod(axis=1) / ratio - 1) <= tolerance + 1e-12]
    if not trains.size:
        return np.inf
    sizes = np.array(list(product(modules, widths)), float)
    torque, speed, volumes = design["torque"], design["speed"], []
    for pair in trains.T:
        stage = {"z1": small[pair], "z2": large[pair], "torque": torque, "speed": speed}
        cells = pd.DataFrame(stage).merge(
            pd.DataFrame(sizes, columns=["module", "face_width"]), "cross"
        )
        margin = gearxl.evaluate(design | dict(cells.items()), "margin").margin
        volume = np.pi / 4 * cells.face_width * cells.module**2 * (cells.z1**2 + cells.z2**2)
        volumes.append(volume.where(margin >= 1, np.inf).to_numpy().reshape(len(trains), -1))
        torque = torque * (large / small * kept)[pair]
        speed = speed / (large / small)[pair]
    least = np.inf
    for chosen in product(range(len(sizes)), repeat=count):
        module = sizes[list(chosen), 0]
        if (np.diff(module) >= 0).all():
            tip = module * (large[trains] / 2 + 1)
            room = module * ((small + large)[trains] / 2 - 1.5)
            clear = (tip[:, :-1] <= room[:, 1:]).all(axis=1)
            total = sum(volume[:, size] for volume, size in zip(volumes, chosen, strict=True))
            least = min(least, total[clear].min(initial=np.inf))
    return least
