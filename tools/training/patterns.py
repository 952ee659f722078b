"""Random patterns for simulated ground and cloud."""

import numpy as np
from scipy import ndimage

from unclouded.core.arrays.band import Array

_SIDE, _FIELDS = 768, 32


class Patterns:
    def __init__(self, random: np.random.Generator) -> None:
        self.random = random
        self._fields = [self._make_field() for _ in range(_FIELDS)]

    def draw_between(self, low: float, high: float) -> float:
        """Evenly on a scale of logarithms."""
        return float(np.exp(self.random.uniform(np.log(low), np.log(high))))

    def _make_field(self) -> Array:
        y, x = np.fft.fftfreq(_SIDE)[:, None], np.fft.rfftfreq(_SIDE)
        turn, stretch = self.random.uniform(0, np.pi), self.random.choice([1, 1, 1.5, 3])
        along, across = x * np.cos(turn) + y * np.sin(turn), y * np.cos(turn) - x * np.sin(turn)
        frequency = np.hypot(np.hypot(along * stretch, across), 1 / self.draw_between(20, 400))
        amplitude = frequency ** -self.random.uniform(1.6, 2.6)
        field = np.fft.irfft2(np.fft.rfft2(self.random.normal(size=(_SIDE, _SIDE))) * amplitude)
        return ((field - field.mean()) / field.std()).astype(np.float32)

    def draw_field(self, side: int) -> Array:
        """Fractal noise of unit variance, from cumulus to streaks of cirrus."""
        field = self._fields[self.random.integers(len(self._fields))]
        top, left = self.random.integers(_SIDE - side, size=2)
        return np.rot90(field[top : top + side, left : left + side], self.random.integers(4))

    def draw_grain(self, side: int) -> Array:
        """Ripples of unit variance, a few pixels long, at times on a swell."""
        sizes = self.random.integers(1, 4, 2)
        grain = ndimage.uniform_filter(self.random.standard_normal((side, side), np.float32), sizes)
        grain /= grain.std()
        if self.random.random() < 0.4:
            down, across = self.random.uniform(-0.7, 0.7, 2)
            steps = np.arange(side, dtype=np.float32)
            swell = np.sin(down * steps[:, None] + across * steps + 4 * self.draw_field(side))
            return 0.7 * grain + swell
        return grain

    def draw_region(self, side: int) -> Array:
        """All of the square, ragged shapes, or straight-edged ones."""
        kind = self.random.random()
        if kind < 0.35:
            return np.ones((side, side), bool)
        if kind < 0.8:
            field = self.draw_field(side)
            return field > np.percentile(field[::4, ::4], self.random.uniform(15, 85))
        width = int(side * self.random.uniform(0.12, 0.6)) + 1
        rows, columns = ((np.arange(side) + self.random.integers(width)) // width for _ in "yx")
        return (self.random.random((rows[-1] + 1, columns[-1] + 1)) < 0.4)[rows[:, None], columns]

    def draw_places(self, shape: tuple[int, ...], side: int, middle: Array) -> Array:
        """Flat indices of a square at any angle. Past its edge, the plane is mirrored."""
        turn = self.random.uniform(0, 2 * np.pi) if self.random.random() < 0.6 else 0
        steps = np.arange(side, dtype=np.float32) - side // 2
        down, across = steps[:, None], steps[None]
        rows = np.rint(middle[0] + down * np.cos(turn) + across * np.sin(turn)).astype(int)
        columns = np.rint(middle[1] + across * np.cos(turn) - down * np.sin(turn)).astype(int)
        return _mirror(rows, shape[0]) * shape[1] + _mirror(columns, shape[1])


def _mirror(places: Array, size: int) -> Array:
    places = places % (2 * size)
    return np.minimum(places, 2 * size - 1 - places)
