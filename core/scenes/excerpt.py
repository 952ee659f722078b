"""A part of a scene, perhaps thinned out, as a small scene of its own."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..arrays.band import Array, Band, Pixels
from ..arrays.windows import ReadMask, Window, cut_window, read_past_edge
from ..masks.codes import NO_DATA
from .scene import BandFacts, Scene, Site


def make_excerpt(scene: Scene, window: Window, bands: Sequence[Band]) -> Scene:
    """A scene of one window, held in memory. `bands` are all of the scene's, as read there."""
    site = _cut_site(scene.site, window)
    held = {facts.address: band for facts, band in zip(scene.bands, bands)}

    def read_bands(wanted: Sequence[BandFacts], part: Window) -> list[Band]:
        found = []
        for facts in wanted:
            band = held[facts.address]
            raw, missing = _cut(Pixels(band.raw, band.missing), part)
            found.append(Band(raw, *facts.units[:2], missing))
        return found

    return replace(
        scene,
        site=site,
        read_bands=read_bands,
        extent=site.pixels,
        sun=scene.find_sun(window),
        is_striped=False,
        read_mask=hold_mask(scene.read_mask(window)) if scene.read_mask else None,
        resample_at=None,
        read_nearest=None,
    )


def hold_mask(codes: Array) -> ReadMask:
    """A reader of an excerpt's mask."""

    def read(part: Window) -> Array:
        found = _cut(Pixels(codes), part)
        return np.where(found.gaps(), np.uint8(NO_DATA), found.values)

    return read


def _cut(pixels: Pixels, part: Window) -> Pixels:
    def read(inside: Window) -> Pixels:
        missing = None if pixels.missing is None else cut_window(pixels.missing, inside)
        return Pixels(cut_window(pixels.values, inside), missing)

    return read_past_edge(read, part, Window(0, 0, *pixels.values.shape[::-1]))


def _cut_site(site: Site, window: Window) -> Site:
    step = window.step

    def place(part: Window) -> Window:
        x, y, width, height = (number * step for number in part[:4])
        return Window(window.x + x, window.y + y, width, height)

    def measure_steps(part: Window) -> Array | None:
        steps = site.measure_steps(place(part))
        return None if steps is None else steps * step

    whole = (site.whole or site.pixels)._replace(step=step)
    return Site(
        Window(0, 0, *window.shape[::-1]),
        site.pixel_size * step,
        lambda part: site.locate(place(part)),
        measure_steps,
        Window(0, 0, *whole.shape[::-1]),
    )
