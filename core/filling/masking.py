"""From the dates of a fill to what is replaced, and what is learnt from."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Callable

import numpy as np

from ..arrays.band import Array, Band
from ..arrays.cells import average_cells
from ..arrays.coarse import CoarseGrid
from ..arrays.windows import ReadMask, Window
from ..base.errors import UncloudedError
from ..base.feedback import LOGGED, Feedback
from ..base.text import tr
from ..clouds.fitting import has_reflectance, view_reflectance, warn_of_bands
from ..clouds.settings import DetectSettings
from ..dates.first_pass import FirstPass
from ..dates.footprint import find_footprint
from ..dates.judging import Screening
from ..dates.overview import lay_overview_cells
from ..dates.screening import FirstMask, MaskPolicy, Screened, screen
from ..dates.veil import find_usable_veil, map_veil
from ..haze.veil import dehaze
from ..masks.codes import NO_DATA, Classes, keep_seen
from ..registration.coregistration import coregister
from ..scenes.pairing import list_unmatched
from ..scenes.scene import BandFacts, Scene, Site
from .filler import Filler
from .inputs import Reference, Target, Veil
from .settings import FillSettings
from .thin_cloud import lift_thin_cloud

# Landsat 7's stripes are up to 420 m wide. Test patterns have them at any pixel size.
_STRIPE_METRES, _STRIPE_PIXELS = 500, 16
# A mask is too tight if it misses this share of the image, and of what it holds.
_MISSED_OF_IMAGE, _MISSED_OF_MASK = 0.002, 0.05
# With less clear ground than this share of the veiled, a reference is learnt from through its veil.
_ENOUGH_CLEAR = 0.25
_SCREENING, _FIRST_SCREENING = 0.6, 0.67  # shares of the time, and of that


def start_from(read_mask: ReadMask, settings: FillSettings) -> FirstMask:
    return FirstMask(MaskPolicy.AT_LEAST if settings.widen else MaskPolicy.EXACT, read_mask)


def prepare_fill(
    image: Scene,
    first: FirstMask,
    references: Sequence[Scene],
    detection: DetectSettings,
    settings: FillSettings,
    feedback: Feedback,
    edit: Callable[[ReadMask], ReadMask] = lambda read_mask: read_mask,
) -> Filler:
    """Screen the dates, and learn how each reference relates to the image.

    `edit` has the last word on the image's mask.
    """
    references = coregister(image, references, feedback.part(0, 0), moves=settings.register)
    screening = feedback.part(0, _SCREENING)
    dates = screen_for_fill(image, first, references, detection, settings, screening, edit)
    return Filler(*dates, settings, feedback.part(_SCREENING, 1))


def screen_for_fill(
    image: Scene,
    first: FirstMask,
    references: Sequence[Scene],
    detection: DetectSettings,
    settings: FillSettings,
    feedback: Feedback,
    edit: Callable[[ReadMask], ReadMask],
) -> tuple[Target, list[Reference]]:
    """The image with what is to be replaced, and lined-up references with their clear ground."""
    if settings.second_opinion:
        detection = replace(detection, second_opinion=True)
    others = list(map(_start_reference, references))
    if first.read is None:
        warn_of_bands(image, feedback)
    if settings.screen_references:
        _check_references(references, others, feedback, strict=first.read is None)
    else:
        others = [mask._replace(policy=MaskPolicy.TRUSTED) for mask in others]
    # With no ground to learn from, each band could only come from its match.
    needs_ground = any(list_unmatched(image, reference) for reference in references)

    def screen_with(scene: Scene, own: DetectSettings, progress: Feedback) -> list[Screened]:
        scenes, masks = [scene, *references], [first, *others]
        return screen(
            scenes, masks, detection, progress, keep_clear_ground=needs_ground, image_detection=own
        )

    dates = screen_with(image, detection, feedback.part(0, _FIRST_SCREENING))
    read_mask, read_corrected = edit(dates[0].read_mask), None
    # With an exact mask, no other pixel may change.
    if settings.correct_haze and first.policy is not MaskPolicy.EXACT:
        progress = feedback.part(_FIRST_SCREENING, 1)
        if lifted := lift_thin_cloud(dates, read_mask, screen_with, detection, progress):
            dates, read_corrected = lifted.dates, lifted.haze.read_corrected
            read_mask = keep_seen(edit(dates[0].read_mask), read_mask)
    target = _make_target(dates[0], feedback)
    target = target._replace(read_mask=read_mask, read_corrected=read_corrected)
    return target, list(map(_make_reference, dates[1:]))


def _start_reference(scene: Scene) -> FirstMask:
    """A reference's first mask: the detector's, unless it has its own or has unknown bands."""
    is_judged = scene.read_mask is None and has_reflectance(scene)
    return FirstMask(MaskPolicy.OWN if is_judged else MaskPolicy.TRUSTED, scene.read_mask)


def widen(
    image: Scene,
    read_mask: ReadMask,
    references: Sequence[Scene],
    detection: DetectSettings,
    feedback: Feedback,
    *,
    register: bool = True,
) -> ReadMask:
    """The image's mask, widened to the cloud and shadow that the references show it missed.

    Breaks in the cloud stay clear, since α is computed from them.
    """
    references = coregister(image, references, feedback.part(0, 0), moves=register)
    masks = [FirstMask(MaskPolicy.AT_LEAST, read_mask), *map(_start_reference, references)]
    dates = screen([image, *references], masks, detection, feedback, keep_clear_ground=True)
    return dates[0].read_mask


def _check_references(
    scenes: Sequence[Scene], masks: Sequence[FirstMask], feedback: Feedback, *, strict: bool
) -> None:
    """Say which references can be searched for cloud. With `strict`, all must be."""
    for scene, mask in zip(scenes, masks):
        if mask.policy is MaskPolicy.OWN:
            text = tr("Cloud and shadow in “{name}” are found and left out.")
            feedback.info(text.format(name=scene.name))
        elif mask.read is None and strict:
            message = tr(
                "The bands or units of “{name}” are not known, so its cloud cannot be found: "
                "import it as a product, list the layers of each date one after another or, if it "
                "is clear, switch off “Find cloud in the references”.",
                name=scene.name,
            )
            raise UncloudedError(message, "reference")
        elif mask.read is None:
            text = tr(
                "The bands or units of “{name}” are not known, so it is taken as wholly clear."
            )
            feedback.warn(text.format(name=scene.name))


def _make_target(date: Screened, feedback: Feedback) -> Target:
    screening, cells = date.screening, date.cells
    footprint = _trace_footprint(date.first_pass.valid, cells, date.scene.site)
    target = Target(date.scene, date.read_mask, footprint)
    if screening is None:
        return target
    if date.first.policy is MaskPolicy.EXACT:
        _warn_if_tight(screening, date.first_pass, feedback)
        return target._replace(read_missed_cloud=cells.read_flags(Classes.BOTH.select(date.codes)))
    if screening.has_hazy_breaks:
        feedback.warn(
            tr(
                "Even the breaks in the cloud are hazy, shaded or all of one kind of ground, so "
                "all of the image is replaced."
            )
        )
    return target._replace(
        read_translucent=cells.read_flags(~screening.opaque),
        read_changed=cells.read_flags(date.doubtful),
        read_new_ground=cells.read_flags(screening.new_ground),
    )


def _warn_if_tight(screening: Screening, first_pass: FirstPass, feedback: Feedback) -> None:
    missed = Classes.BOTH.select(screening.found).sum()
    count = max(np.count_nonzero(first_pass.valid), 1)
    masked = 0 if first_pass.given is None else Classes.BOTH.select(first_pass.given).sum()
    if missed > max(_MISSED_OF_IMAGE * count, _MISSED_OF_MASK * masked):
        text = tr(
            "The mask looks too tight: about {share:.0%} of the image is cloud, haze or shadow "
            "outside it, and stays. Switch on “Widen the mask to what it missed” (WIDEN)."
        )
        feedback.warn(text.format(share=max(missed / count, 0.01)))


def _trace_footprint(valid: Array, cells: CoarseGrid, site: Site) -> ReadMask:
    stripe = math.ceil(max(_STRIPE_METRES / site.pixel_size, _STRIPE_PIXELS) / cells.step)
    return cells.read_flags(find_footprint(valid, stripe), smooth=False)


def read_footprint(site: Site, read_mask: ReadMask, feedback: Feedback) -> ReadMask:
    """A reader of an image's footprint, from a mask whose no data is the same as the image's."""
    cells = lay_overview_cells(site, 1)

    def read(piece: Window) -> list[Array]:
        return [average_cells(Band(read_mask(piece._replace(step=1)) != NO_DATA), cells.step)]

    return _trace_footprint(cells.gather(read, feedback)[0], cells, site)


def _make_reference(date: Screened) -> Reference:
    screening, cells = date.screening, date.cells
    if screening is None:
        return Reference.from_mask(date.scene, date.read_mask if date.first.read else None)
    reference = Reference(date.scene, cells.read_flags(~Classes.BOTH.select(date.codes)))
    veiled = find_usable_veil(date.codes, screening.opaque)
    overview = date.first_pass.overview
    if overview.levels is None or not veiled.any():
        return reference
    is_surface = overview.levels.is_surface
    maps = map_veil(overview, screening.found, veiled, is_surface=is_surface)
    # For 8-bit numbers, these are a guess.
    units = {band.address: band.units for band in view_reflectance(date.scene, LOGGED).bands}

    def lift(
        facts: Sequence[BandFacts], bands: list[Band], window: Window, where: Array
    ) -> list[Band]:
        haze, depth = cells.enlarge(maps, window) * where.astype(np.float32)
        for place, fact in enumerate(facts):
            if fact.is_reflectance:
                band = Band(bands[place].raw, *units[fact.address][:2], bands[place].missing)
                bands[place] = dehaze(band, fact.role, haze, depth, is_surface=is_surface)
        return bands

    is_everywhere = np.count_nonzero(date.clear) < _ENOUGH_CLEAR * veiled.sum()
    return reference._replace(veil=Veil(cells.read_flags(veiled | date.clear), lift, is_everywhere))
