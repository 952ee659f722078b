"""Measuring the shifts of references against an image, or of a series' dates against each other."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ..base.feedback import Feedback
from ..base.text import tr
from ..scenes.scene import Scene
from .correlation import REACH, Peak, find_peak, is_same_acquisition
from .shifting import NO_SHIFT, Shift, shift_scene
from .texture import Texture, lay_patches, read_texture

_HARMFUL = 1  # pixels: a shift that is worth a warning if it stays
_MOST_TRIED = 4  # dates of a series that each is measured against


def coregister(
    image: Scene, references: Sequence[Scene], feedback: Feedback, *, moves: bool = True
) -> list[Scene]:
    """The references, co-registered to the image. Without `moves`, it only warns of a shift."""
    if not references:
        return []
    patches = lay_patches(image.site.pixels)
    ours = image.remember("texture", lambda: read_texture(image, patches, feedback.warnings_only()))
    coregistered = []
    for reference in references:

        def measure(other: Scene = reference) -> tuple[Peak, Scene, bool]:
            theirs = read_texture(other, patches, feedback.warnings_only())
            peak = find_peak(ours, theirs)
            shifted = shift_scene(other, peak.shift if peak.is_sure else NO_SHIFT)
            return peak, shifted, is_same_acquisition(ours, theirs)

        # A preview asks again at every change of a setting.
        peak, shifted, is_same = reference.remember(("lined up with", image.name), measure)
        coregistered.append(shifted if moves else reference)
        if is_same:
            text = tr("“{name}” is the same acquisition as the image: choose another date.")
            feedback.warn(text.format(name=reference.name))
        elif peak.is_elsewhere:
            _warn_of_elsewhere(reference, feedback)
        elif moves:
            _log_shift(reference, peak.shift if peak.is_sure else None, feedback)
        elif peak.is_sure and math.hypot(*peak.shift) > _HARMFUL:
            text = tr(
                "“{name}” lies {pixels:.1f} pixels off the image: switch on “Line up the dates” "
                "(REGISTER)."
            )
            feedback.warn(text.format(name=reference.name, pixels=math.hypot(*peak.shift)))
    return coregistered


def measure_shifts(scenes: Sequence[Scene], days: Sequence[int], feedback: Feedback) -> list[Shift]:
    """Each date's shift from where most dates put the ground, so that an outlier moves no other."""
    patches = lay_patches(scenes[0].site.pixels, len(scenes))
    textures = [
        read_texture(scene, patches, feedback.step(index, len(scenes)))
        for index, scene in enumerate(scenes)
    ]
    groups, strangers = _link_dates(textures, days, feedback)
    shifts: dict[int, Shift] = {}
    for group in groups:
        places = np.array(list(group.values()))
        distances = np.abs(places[:, None] - places).sum(axis=(1, 2))
        medoid = places[distances.argmin()].tolist()
        shifts.update({i: shift.less(medoid) for i, shift in group.items() if len(group) > 1})
    for index, scene in enumerate(scenes):
        if index in strangers and index not in shifts and (shifts or index == max(strangers)):
            _warn_of_elsewhere(scene, feedback)
        else:
            _log_shift(scene, shifts.get(index), feedback)
    return [shifts.get(index, NO_SHIFT) for index in range(len(scenes))]


def _link_dates(
    textures: Sequence[Texture], days: Sequence[int], feedback: Feedback
) -> tuple[list[dict[int, Shift]], set[int]]:
    """Groups of dates with their shifts against each other, and dates whose land did not match."""
    clear = [np.count_nonzero(texture.clear) for texture in textures]
    groups: dict[int, dict[int, Shift]] = {}
    strangers: set[int] = set()
    # The clearest come first, since the rest are measured against them.
    for index in sorted(range(len(textures)), key=lambda index: (-clear[index], days[index])):
        feedback.check_cancelled()
        own = textures[index]
        shared = {other: np.count_nonzero(own.clear & textures[other].clear) for other in groups}
        group = {index: NO_SHIFT}
        for other in sorted(groups, key=lambda other: -shared[other])[:_MOST_TRIED]:
            peak = find_peak(textures[other], own)
            if peak.is_sure:
                group = groups[other]
                group[index] = Shift(*np.add(peak.shift, group[other]).tolist())
                break
            if peak.is_elsewhere:
                strangers |= {index, other}
        groups[index] = group
    return list({id(group): group for group in groups.values()}.values()), strangers


def _log_shift(scene: Scene, shift: Shift | None, feedback: Feedback) -> None:
    if shift is None:
        text = tr("“{name}” shares too little clear land to be lined up, and is left as it is.")
    elif shift.is_slight:
        text = tr("“{name}” lines up already.")
    else:
        text = tr(
            "“{name}” is shifted by {across:+.2f} columns and {down:+.2f} rows, which is taken out."
        )
    feedback.info(text.format(name=scene.name, **(shift or NO_SHIFT)._asdict()))


def _warn_of_elsewhere(scene: Scene, feedback: Feedback) -> None:
    text = tr(
        "“{name}” seems to show another place, or lies over {reach} pixels off: check its "
        "georeferencing, or leave it out."
    )
    feedback.warn(text.format(name=scene.name, reach=REACH))
