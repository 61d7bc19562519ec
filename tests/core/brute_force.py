"""The method once more, slowly and without gearxl's code: dense grids and counted contact lines."""

import numpy as np


def _bisect(function, low, high):
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (low, middle) if function(middle) > 0 else (middle, high)
    return low


class Mesh:
    """`materials` are two dicts of properties."""

    def __init__(self, d, materials, friction, points=4001):
        self.d, self.materials, self.friction = d, materials, friction
        m, beta, alpha = d["module"], np.radians(d["helix_angle"]), np.radians(d["pressure_angle"])
        z, x = np.array([d["z1"], d["z2"]]), np.array([d["x1"], d["x2"]])
        alpha_t = np.arctan(np.tan(alpha) / np.cos(beta))
        self.beta_b = np.arcsin(np.sin(beta) * np.cos(alpha))
        r = m * z / 2 / np.cos(beta)
        rb = r * np.cos(alpha_t)
        target = np.tan(alpha_t) - alpha_t + 2 * np.tan(alpha) * x.sum() / z.sum()
        alpha_w = _bisect(lambda a: np.tan(a) - a - target, 0, 1.4)
        a = rb.sum() / np.cos(alpha_w)
        tips = r + (1 + x - max(0, x.sum() - (a - r.sum()) / m) - d["tip_rounding"]) * m
        self.line = a * np.sin(alpha_w)
        self.start, self.end = (
            self.line - np.sqrt(tips[1] ** 2 - rb[1] ** 2),
            np.sqrt(tips[0] ** 2 - rb[0] ** 2),
        )
        self.pitch = np.pi * m * np.cos(alpha_t) / np.cos(beta)
        self.s = np.linspace(self.start, self.end, points)
        self.z, self.travel = z, r[0] * np.sin(alpha_t)
        self.theta = sum((1 - k["poisson"] ** 2) / k["modulus"] for k in materials)
        self.q = 1000 * d["torque"] / rb[0] / self._loaded_width()

    def _loaded_width(self):
        b, s, pitch = self.d["face_width"], self.s, self.pitch
        span = b * np.tan(self.beta_b)
        shifts = np.arange(-12, 13)[:, None] * pitch
        if span == 0:
            return b * ((s + shifts >= self.start) & (s + shifts <= self.end)).sum(axis=0)
        if self.d.get("load_model") != "lines":
            total = (self.end - self.start + span) / pitch
            n = np.floor(total)
            return b * np.where(
                np.abs(s - (self.start + self.end) / 2) <= (n + 1 - total) * pitch / 2, n, n + 1
            )
        step = s[1] - s[0]

        def length(lead):
            ends = np.clip([lead + shifts - span, lead + shifts], self.start, self.end)
            return (ends[1] - ends[0]).sum(axis=0) / np.tan(self.beta_b)

        # The length is linear between the moments when a line's end crosses an end of the path.
        moments = (
            np.array([self.start, self.end, self.start + span, self.end + span]) + shifts
        ).ravel()
        moments = moments[(moments >= self.start - step) & (moments <= self.end + span + step)]
        inside = (moments[:, None] >= s) & (moments[:, None] <= s + span)
        between = np.where(inside, length(moments)[:, None], np.inf).min(axis=0)
        return np.minimum(between, np.minimum(length(s), length(s + span)))

    def pressure(self, radii=None):
        one, two = (self.s, self.line - self.s) if radii is None else radii
        rho = one * two / (one + two) / np.cos(self.beta_b)
        return np.sqrt(self.q / np.pi / self.theta / rho), 4 * np.sqrt(
            self.theta * self.q * rho / np.pi
        )

    def hourly(self, radii=None):
        p, band = self.pressure(radii)
        slip = np.abs(self.s - (self.line - self.s) * self.z[0] / self.z[1]) / self.travel
        return np.array([
            60 * self.d["speed"] * self.z[0] / z * slip * band
            * (self.friction * p / k["shear_strength"]) ** k["wear_m"] / k["wear_c"]
            for z, k in zip(self.z, self.materials, strict=True)
        ])  # fmt: skip

    def block_life(self, steps=1500):
        """Midpoint steps in time, short at first."""
        limit, new = self.d["module"] / 8, np.array([self.s, self.line - self.s])
        chord = 2 * new * np.sin(np.radians(4) * self.z.min() / self.z)[:, None]
        growth = 0.4 * self.d["module"] ** 2 * 8 / chord**2
        depth, hours = np.zeros_like(new), 0.0
        step = limit / self.hourly().max() * 1e-6
        while True:
            half = depth + step / 2 * self.hourly(new + growth * depth)
            rate = self.hourly(new + growth * half)
            if (depth + step * rate).max() >= limit:
                return hours + ((limit - depth) / np.maximum(rate, 1e-300)).min()
            depth, hours = depth + step * rate, hours + step
            step = min(step * 1.2, limit / rate.max() / steps * 10)
