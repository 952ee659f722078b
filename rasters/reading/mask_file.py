"""Reading a mask that was made by us or by anyone else."""

from __future__ import annotations

from typing import Callable

import numpy as np

from ...core.arrays.band import Array, Band
from ...core.arrays.windows import Window, sample_windows
from ...core.base.errors import UncloudedError
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr
from ...core.masks import schemes
from ...core.masks.codes import CLEAR, NO_DATA, SNOW
from ...core.masks.coding import Codes, MaskCodes
from ...core.masks.recognition import Light, recognise_codes
from ...core.scenes.scene import BandFacts, Scene
from ...core.sensors.bands import COLOURS
from ..formats.raster import Raster
from ..grids.align import align
from ..grids.grid import Grid
from ..sources.image import ImageLike, locate_source
from ..sources.quality import find_quality_band, keep_unflagged
from ..sources.source import Source
from .source_layer import is_source_layer, read_as_mask

_SAMPLE_PIXELS = 150_000


class MaskFile:
    """A mask file, read in our codes on `grid` or on its own grid.

    Another tool's mask is checked against `image`, which is on that grid.
    """

    def __init__(
        self,
        source: ImageLike | Source,
        grid: Grid | None = None,
        image: Scene | None = None,
        feedback: Feedback = LOGGED,
        *,
        may_miss: bool = False,
    ) -> None:
        if not isinstance(source, Source):
            source = locate_source(source, as_mask=True)
        self.raster = source.open(feedback)
        self.grid = grid or self.raster.grid
        self._view = align(
            self.raster, self.grid, self.raster.name, smooth=False, may_miss=may_miss
        )
        self._bands = list(self.raster.bands)
        self.raster.code_bands = self._bands
        coding = source.codes or MaskCodes()
        self._decode = self._choose_decoder(coding, image, feedback)

    def _choose_decoder(
        self, coding: MaskCodes, image: Scene | None, feedback: Feedback
    ) -> Callable[[Array], Array]:
        if is_source_layer(self.raster):
            read_sources = read_as_mask(self.raster)
            return lambda layers: read_sources(layers[0])
        choice, found = coding.choice, find_quality_band(self.raster)
        if is_our_mask(self.raster):
            choice = Codes.UNCLOUDED
        scheme = choice.scheme
        if found and (choice is Codes.AUTOMATIC or found[1] == scheme):
            self._bands, scheme = found
        elif scheme and 1 < scheme.layers <= len(self._bands):
            self._bands = self._bands[: scheme.layers]
        if len(self._bands) != (scheme.layers if scheme else 1):
            raise self._refuse(tr("has {count} bands", count=len(self._bands)))
        if scheme is None and choice is Codes.AUTOMATIC:
            self._untag_clear(feedback)
            is_classes = self.raster.bands[self._bands[0]].description in ("mask", "class")
            sample = self._sample(image, feedback)
            choice, warning = recognise_codes(self.raster.name, *sample, is_classes=is_classes)
            scheme = choice.scheme
            if warning:
                feedback.warn(warning)
        if scheme is schemes.OURS:
            return lambda layers: self._require_our_codes(layers[0])
        label = scheme.name if scheme else choice.label
        feedback.info(tr("“{name}” is read as: {codes}.", name=self.raster.name, codes=label))
        if scheme:
            keep_unflagged(self.raster, self._bands, scheme)
            return scheme.read
        if choice is Codes.LISTED:
            decode = coding.read_lists()
        else:
            values = self.raster.sample_values(self._bands[0])
            decode = coding.read_probability(values, of_clear=choice is Codes.CLEAR_SCORE)
        return lambda layers: decode(layers[0])

    def _untag_clear(self, feedback: Feedback) -> None:
        """Read 0 as clear in a mask of 0 and 1 that tags it as no data.

        Such a mask would otherwise have no clear pixel at all.
        """
        number = self._bands[0]
        if self.raster.bands[number].nodata == 0 and (self.raster.sample_values(number) == 1).all():
            keep_unflagged(self.raster, self._bands, schemes.NONZERO_CLOUD)
            text = tr("0 is tagged as no data in “{name}”, and is taken as clear.")
            feedback.warn(text.format(name=self.raster.name))

    def _sample(self, image: Scene | None, feedback: Feedback) -> tuple[Array, Light | None]:
        windows, parts = sample_windows(self.grid.whole, patches=8, size=96), []
        stride = sum(window.width * window.height for window in windows) // _SAMPLE_PIXELS | 1
        light = _choose_light(image) if image else []
        for window in windows:
            feedback.check_cancelled()
            pixels = self._view.read(self._bands, window)
            layers = [pixels.values[0].astype(np.float32)]
            for band in image.read_bands(light, window) if image else ():
                layers.append(Band(band.raw, missing=band.missing).values())
            parts.append(np.array(layers)[:, ~pixels.gaps()[0]][:, ::stride])
        values, *seen = np.hstack(parts)
        return values, Light(seen[0], seen[-1], light[0].role in COLOURS) if seen else None

    def read(self, window: Window) -> Array:
        pixels = self._view.read(self._bands, window)
        if pixels.missing is None:
            return self._decode(pixels.values)
        gaps = pixels.missing[0]
        values = np.where(gaps, pixels.values.dtype.type(0), pixels.values)
        return np.where(gaps, np.uint8(NO_DATA), self._decode(values))

    def _require_our_codes(self, codes: Array) -> Array:
        if codes.dtype == np.uint8:
            # Adding 1 wraps no data round to 0.
            wrong = codes + np.uint8(1) > SNOW + 1
        else:
            wrong = ~np.isin(codes, [*range(CLEAR, SNOW + 1), NO_DATA])
        if wrong.any():
            raise self._refuse(tr("holds the value {value:g}", value=codes[wrong][0]))
        return codes.astype(np.uint8, copy=False)

    def _refuse(self, cause: str) -> UncloudedError:
        message = tr(
            "“{name}” {cause}, so it is not a mask: use one band of 0 clear, 1 cloud, 2 shadow, "
            "3 snow and 255 no data, or set “Mask codes” (MASK_CODES) to the tool that made it.",
            name=self.raster.name,
            cause=cause,
        )
        return UncloudedError(message, "mask")


def is_our_mask(raster: Raster) -> bool:
    names = [band.description for band in raster.bands.values()]
    return names == ["mask"] and "UNCLOUDED_METHOD" in raster.metadata


def _choose_light(image: Scene) -> list[BandFacts]:
    """A band that cloud brightens and one that shadow darkens."""
    visible = [role for role in ("blue", "green", "red") if role in image.roles][:1]
    named = [image.roles[role] for role in (*visible, "nir") if role in image.roles]
    return named or [band for band in image.bands if not band.is_quality][:1]
