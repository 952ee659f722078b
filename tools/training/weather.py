"""Changing a real scene as air, sun, sensor and cloud would. Bands are reflectance by role."""

import numpy as np
from scipy import ndimage

from unclouded.core.arrays.band import Array

Bands = dict[str, Array]
# What clear air adds, what it lets through, and how much of its light a full shadow takes.
_PATH = {"blue": 0.066, "green": 0.038, "red": 0.022, "nir": 0.009, "swir16": 0.001}
_THROUGH = {"blue": 0.78, "green": 0.84, "red": 0.89, "nir": 0.9, "swir16": 0.95}
_DIRECT = {"blue": 0.6, "green": 0.72, "red": 0.8, "nir": 0.86, "swir16": 0.93}
_SIDE = 768


class Weather:
    def __init__(self, random: np.random.Generator) -> None:
        self.random = random
        self._fields = [self._make_field() for _ in range(24)]

    def _make_field(self) -> Array:
        """Fractal noise, from cumulus to streaks of cirrus."""
        y, x = np.fft.fftfreq(_SIDE)[:, None], np.fft.rfftfreq(_SIDE)
        turn, stretch = self.random.uniform(0, np.pi), self.random.choice([1, 1, 1.5, 3])
        along, across = x * np.cos(turn) + y * np.sin(turn), y * np.cos(turn) - x * np.sin(turn)
        width = np.exp(self.random.uniform(np.log(40), np.log(400)))
        power = (np.hypot(along * stretch, across) ** 2 + width**-2) ** -self.random.uniform(
            0.85, 1.3
        )
        field = np.fft.irfft2(np.fft.rfft2(self.random.normal(size=(_SIDE, _SIDE))) * power)
        return ((field - field.mean()) / field.std()).astype(np.float32)

    def _draw_field(self, side: int) -> Array:
        field = self._fields[self.random.integers(len(self._fields))]
        top, left = self.random.integers(_SIDE - side, size=2)
        return np.rot90(field[top : top + side, left : left + side], self.random.integers(4))

    def change_level(self, bands: Bands, *, is_surface: bool) -> Bands:
        """Put the atmosphere in, or take it out."""
        if is_surface:
            air = self.random.uniform(0.8, 1.5)
            return {r: v * _THROUGH.get(r, 1) + air * _PATH.get(r, 0) for r, v in bands.items()}
        air = self.random.uniform(0.9, 1.3)
        darkest = {role: np.nanmin(values[::4, ::4]) + 0.003 for role, values in bands.items()}
        return {
            role: (values - min(air * _PATH[role], darkest[role])) / _THROUGH[role]
            for role, values in bands.items()
            if role in _PATH
        }

    def change_light(self, bands: Bands, *, is_surface: bool) -> Bands:
        """Another sensor, another sun, and a little more or less dust."""
        gain, air = (
            self.random.uniform(0.85, 1.18),
            self.random.uniform(-0.1, 0.1 if is_surface else 0.3),
        )
        return {
            role: (values - (0 if is_surface else _PATH[role]))
            * gain
            * self.random.normal(1, 0.025)
            + (air + (not is_surface)) * _PATH[role]
            if role in _PATH
            else values
            for role, values in bands.items()
        }

    def add_bright_ground(self, bands: Bands, pixel_size: float) -> Bands:
        """Roofs with straight edges, or the ragged shapes of quarries, beaches and salt."""
        side = len(bands["red"])
        bands = {role: values.copy() for role, values in bands.items()}
        detail = bands["nir"] / max(np.nanmean(bands["nir"]), 0.02) - 1
        is_roof = self.random.random() < 0.6
        for _ in range(self.random.integers(3, 25) if is_roof else 1):
            if is_roof:
                height, width = np.maximum(self.random.uniform(20, 260, 2) / pixel_size, 1).astype(
                    int
                )
                top, left = self.random.integers(side, size=2)
                where = np.s_[top : top + height, left : left + width]
                tint = self.random.uniform(-0.12, 0.2)
            else:
                field = self._draw_field(side)
                where = field > np.percentile(field[::4, ::4], self.random.uniform(70, 98))
                tint = self.random.uniform(0.1, 0.3)
            level = self.random.uniform(0.18, 0.65)
            slopes = {
                "blue": -1,
                "green": -0.4,
                "red": 0,
                "nir": 0.5,
                "swir16": self.random.uniform(-0.5, 2),
            }
            grain = 1 + self.random.uniform(0.1, 0.4) * np.clip(detail[where], -1, 1)
            for role in set(slopes) & set(bands):
                bands[role][where] = level * (1 + tint * slopes[role]) * grain
        return bands

    def _draw_region(self, side: int) -> Array:
        """All of the square, ragged shapes, or straight-edged ones."""
        kind, field = self.random.random(), self._draw_field(side)
        if kind < 0.45:
            return np.ones((side, side), bool)
        if kind < 0.7:
            return field > np.percentile(field[::4, ::4], self.random.uniform(20, 85))
        width = int(side * self.random.uniform(0.12, 0.6)) + 1
        rows, columns = ((np.arange(side) + self.random.integers(width)) // width for _ in "yx")
        return (self.random.random((rows[-1] + 1, columns[-1] + 1)) < 0.4)[rows[:, None], columns]

    def add_patchwork(self, bands: Bands) -> Bands:
        """Woods and bare fields, with sharp edges and a grain of their own."""
        side, random = len(bands["red"]), self.random
        for _ in range(random.integers(1, 4)):
            where = self._draw_region(side) & self._draw_region(side)
            if where.mean() > 0.6:
                continue
            shift, visible = random.integers(side, size=2), np.exp(random.uniform(-0.9, 0.6))
            gains = {"nir": visible**0.6 * random.uniform(0.8, 1.2), "cirrus": 1, "lwir11": 1}
            moved = {role: np.roll(values, shift, (0, 1)) for role, values in bands.items()}
            bands = {
                role: np.where(
                    where,
                    (air := 0.8 * np.nanmin(v)) + (moved[role] - air) * gains.get(role, visible),
                    v,
                )
                for role, v in bands.items()
            }
        return bands

    def add_water(self, bands: Bands, *, is_surface: bool) -> Bands:
        """From open ocean to a muddy lake, with some light off its waves."""
        side, random = len(bands["red"]), self.random
        plumes = random.uniform(0.1, 1.3) * ndimage.uniform_filter(self._draw_field(side), 5)
        silt = np.exp(random.uniform(np.log(0.2), np.log(random.choice([3, 700]))) + plumes)
        waves = ndimage.uniform_filter(random.normal(size=(side, side)).astype(np.float32), 2)
        roughness = random.uniform(0, 0.5)
        sheen = random.uniform(0.002, 0.014 + 0.02 * roughness) * (1 + roughness * waves)
        # Each band saturates at its own load of silt. Sand gives more blue.
        tops = random.uniform(0.7, 1.3) * np.array([random.uniform(0.06, 0.14), 0.13, 0.17, 0.2])
        loads = np.array([25, 20, random.uniform(50, 200), 600])
        blue, green, red, nir = (top * silt / (silt + load) for top, load in zip(tops, loads))
        spectrum = {
            "blue": random.uniform(0, 0.025) + blue + 1.15 * sheen,
            "green": random.uniform(0, 0.008) + green + 1.08 * sheen,
            "red": red + sheen,
            "nir": nir + 0.95 * sheen,
            "swir16": random.uniform(0.3, 0.95) * sheen + random.uniform(0, 0.15) * nir,
            "cirrus": 0.001 + 0 * sheen,
        }
        where = self._draw_region(side)
        return {
            role: np.where(where, spectrum[role] + (not is_surface) * _PATH.get(role, 0), values)
            for role, values in bands.items()
            if role in spectrum
        }

    def add_snow(self, bands: Bands) -> Bands:
        side, random = len(bands["red"]), self.random
        level = random.uniform(0.45, 1) * (1 + random.uniform(0.01, 0.15) * self._draw_field(side))
        showing = np.clip(bands["nir"] / max(np.nanmean(bands["nir"]), 0.02), 0, 2) / 2
        cover = self._draw_region(side) * (1 - random.uniform(0, 0.7) ** 2 * 2 * showing)
        spectrum = {
            "blue": random.uniform(1, 1.08),
            "green": random.uniform(0.95, 1.02),
            "red": 1,
            "nir": random.uniform(0.8, 1),
            "swir16": random.uniform(0.02, 0.16),
            "cirrus": random.uniform(0, 0.025),
        }
        return {r: v + (level * spectrum[r] - v) * cover for r, v in bands.items() if r in spectrum}

    def add_cloud(self, bands: Bands, *, is_surface: bool) -> tuple[Bands, Array, Array]:
        """The bands under a layer of cloud, the light that it adds, and its shade's depth."""
        side, random = len(bands["red"]), self.random
        reach = side // 3
        field = self._draw_field(side + 2 * reach)
        is_veil = random.random() < 0.45
        if is_veil:
            opacity = np.exp(random.uniform(np.log(0.04), np.log(0.5))) * np.maximum(
                random.uniform(-0.3, 1.6) + field * random.uniform(0.3, 0.8), 0
            )
        else:
            opacity = np.maximum(field - random.uniform(-1.5, 1.8), 0) * np.exp(
                random.uniform(-0.7, 1.7)
            )
        opacity = 1 - np.exp(-opacity)
        down, across = reach + random.integers(-reach, reach + 1, 2)
        cast = ndimage.uniform_filter(opacity[down : down + side, across : across + side], 3)
        if is_veil and random.random() < 0.3:
            # The cloud that casts it lies outside the square.
            cast, opacity = np.clip(self._draw_field(side) - 0.3, 0, 1), 0 * opacity
            cast = ndimage.uniform_filter(cast, 7)
        depth = np.minimum(cast * random.uniform(1, 2.2), random.uniform(0.6, 1))
        opacity = opacity[reach : reach + side, reach : reach + side]
        is_ice = random.random() < 0.35
        top = random.uniform(0.4, 0.95) * (1 + random.uniform(0.02, 0.15) * self._draw_field(side))
        tilt = random.uniform(-0.03, 0.2 if is_veil else 0.05)
        spectrum = {
            "blue": 1 + tilt,
            "green": 0.98 + tilt / 2,
            "red": 1,
            "nir": random.uniform(1, 1.12) - tilt / 2,
            "swir16": random.uniform(0.3, 0.6) if is_ice else random.uniform(0.6, 1) - tilt,
            "cirrus": random.uniform(0.08, 0.5) if is_ice else random.uniform(0, 0.02),
        }
        # Much of what water shows is light from the air above it, which a shadow leaves.
        lost = depth * np.where(bands["nir"] < 0.05, random.uniform(0.2, 0.55), 1)
        clouded = {}
        for role, values in bands.items():
            if role in spectrum:
                path = 0 if is_surface else _PATH.get(role, 0)
                ground = values - np.maximum(values - path, 0) * lost * _DIRECT.get(role, 0)
                # Light that the ground sends back up keeps it from being hidden in proportion.
                seen = ground * (1 - opacity) ** (1.5 - 0.5 * np.clip(1 - ground, 0, 1))
                clouded[role] = (seen + top * spectrum[role] * opacity).astype(np.float32)
        return clouded, top * opacity, depth
