"""Restoration with α on whole scenes: pairing their bands, and the first pass that finds α."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Callable

import numpy as np

from ..arrays.band import Array, Band
from ..arrays.threads import map_blocks
from ..arrays.windows import ReadMask, Window, sample_windows
from ..base.errors import UncloudedError
from ..base.feedback import Feedback
from ..base.text import tr
from ..published.restore import sum_clear_ground
from ..registration.coregistration import coregister
from ..scenes.pairing import list_unmatched, match_bands
from ..scenes.scene import BandFacts, Scene
from ..sensors.bands import name_roles

Read = Callable[[Scene, Sequence[BandFacts], Window], list[Band]]

_PATCHES = 16  # across and down, of a scene that is too large to add up whole


def _read_directly(scene: Scene, bands: Sequence[BandFacts], window: Window) -> list[Band]:
    return scene.read_bands(bands, window)


def _name_band(band: BandFacts, place: int) -> str:
    return name_roles([band.role]) if band.role else band.description or str(place + 1)


class Pair:
    """An image, and a reference that has a match for each of its bands."""

    def __init__(self, image: Scene, reference: Scene) -> None:
        self.image, self.reference = image, reference
        self.matched = match_bands(image, reference)
        if places := list_unmatched(image, reference):
            message = tr(
                "The reference “{name}” has no band to match the image's {bands}: choose that band "
                "or a layer for it among the reference's bands, or use the seamless fill.",
                name=reference.name,
                bands=", ".join(_name_band(image.bands[place], place) for place in places),
            )
            raise UncloudedError(message, "reference")

    def coregister(self, feedback: Feedback, *, moves: bool) -> Pair:
        """The pair with the reference co-registered. Without `moves`, it only warns of a shift."""
        return Pair(self.image, coregister(self.image, [self.reference], feedback, moves=moves)[0])

    def read(
        self, window: Window, places: Sequence[int] = (), read: Read | None = None
    ) -> tuple[list[Band], list[Band]]:
        """Read the image's bands at `places`, or all of them, and their matches in the reference.

        A quality band is its own match, so that it stays.
        """
        read = read or _read_directly
        places = places or range(len(self.image.bands))
        ours = read(self.image, [self.image.bands[place] for place in places], window)
        matched = {place: self.matched[place] for place in places if place in self.matched}
        theirs = dict(zip(matched, read(self.reference, list(matched.values()), window)))
        return ours, [theirs.get(place, band) for place, band in zip(places, ours)]

    def find_alphas(
        self, alpha: float | None, read_mask: ReadMask, feedback: Feedback
    ) -> list[float]:
        """Each band's α: `alpha` or, if that is None, the ratio of the dates' clear ground."""
        bands = self.image.bands
        alphas = self._compute(read_mask, feedback) if alpha is None else [alpha] * len(bands)
        return [1.0 if band.is_quality else each for each, band in zip(alphas, bands)]

    def _compute(self, read_mask: ReadMask, feedback: Feedback) -> list[float]:
        def add_up(window: Window) -> Array:
            return sum_clear_ground(*self.read(window), read_mask(window))

        site = self.image.site
        windows = sample_windows(site.pixels, patches=_PATCHES)
        sums: Array = sum(map_blocks(windows, add_up, feedback), np.zeros(2))
        usable: Array = np.asarray((sums > 0).all(axis=1))
        if not usable.any():
            message = tr(
                "No pixel is clear in the image and valid in the reference, so α cannot be "
                "computed: set α yourself, or check the mask."
            )
            raise UncloudedError(message, "alpha")
        if not usable.all():
            feedback.warn(tr("α is 1 for bands whose clear pixels have no positive mean."))
        return [float(ours / theirs) if ok else 1.0 for (ours, theirs), ok in zip(sums, usable)]
