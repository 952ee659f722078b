"""What a fill tells its user."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.filling.blend import CHANGED, CORRECTED, INTERPOLATED, KEPT, ORIGINAL, VEILED
from ...core.filling.filler import Filler
from ...core.masks.codes import NO_DATA, LegendEntry, pick_colour
from ...core.sensors.bands import is_thermal

_MOST_INTERPOLATED = 0.25  # of what is replaced


def is_mostly_smeared(filled: int, interpolated: int) -> bool:
    """Whether too much is interpolated for an error, which is measured on references, to hold."""
    return interpolated > _MOST_INTERPOLATED * (filled + interpolated)


def warn_of_smears(share: float, feedback: Feedback) -> None:
    text = tr(
        "{share:.0%} of what was replaced is interpolated, and shows no real ground, so there is "
        "no expected error: add a reference that is clear there."
    )
    feedback.warn(text.format(share=share))


def report_errors(filler: Filler, feedback: Feedback) -> float | None:
    if not filler.has_holes:
        return None
    errors, bands = filler.estimate_errors(feedback), filler.target.scene.bands
    if errors is None:
        feedback.info(tr("There is too little clear ground to estimate the fill's error."))
        return None
    reflective = [e for e, band in zip(errors, bands) if band.role and not is_thermal(band.role)]
    overall = float(
        np.sqrt(np.mean(np.square(reflective or errors[filler.target.scene.places_with_data])))
    )
    text = tr("Expected error (RMSE), from hiding clear ground: {overall:.3g}. By band: {bands}")
    feedback.info(text.format(overall=overall, bands=", ".join(f"{error:.3g}" for error in errors)))
    return overall


def make_legend(names: Sequence[str]) -> dict[int, LegendEntry]:
    """The legend of the source layer, for references of these names."""
    legend = {ORIGINAL: LegendEntry(tr("The image itself"), (0, 0, 0, 0))}
    for number, name in enumerate(names, 1):
        legend[number] = LegendEntry(f"{number}: {name}", pick_colour(number))
    for number, name in enumerate(names, 1):
        label = tr("{number}: {name}, through a veil or in shadow", number=number, name=name)
        legend[VEILED + number] = LegendEntry(label, pick_colour(number, is_pale=True))
    legend[CHANGED] = LegendEntry(
        tr("The image itself, where the ground seems to have changed"), (230, 30, 120, 255)
    )
    legend[CORRECTED] = LegendEntry(
        tr("The image itself, with its haze taken out"), (200, 220, 255, 255)
    )
    legend[KEPT] = LegendEntry(tr("The image itself, though doubtful"), (70, 70, 70, 255))
    return {**legend, INTERPOLATED: LegendEntry(tr("Interpolated"), (150, 150, 150, 255))}


def report_gaps(count: int, border: int, feedback: Feedback, *, filled: bool) -> None:
    if border and filled:
        text = tr(
            "{count:,} pixels of no data at the edge are taken for the image's border, and stay "
            "empty. If they are cloud that was cut out, give the mask that cut them."
        )
        # Most whole scenes have a border, so it is in doubt only beside other gaps.
        (feedback.warn if count else feedback.info)(text.format(count=border))
    if count and filled:
        feedback.info(tr("The image has {count:,} pixels of gaps of its own.", count=count))
    elif count:
        text = tr(
            "The image has {count:,} pixels of gaps inside its footprint, which stay empty: switch "
            "on “Fill the image's own gaps” (FILL_GAPS) to fill them."
        )
        feedback.warn(text.format(count=count))


def report_sources(
    counts: Sequence[int],
    legend: Mapping[int, LegendEntry],
    pixels: int,
    feedback: Feedback,
    *,
    interpolates: bool,
) -> None:
    """Log how many pixels came from each source, and warn of those that were not filled.

    `counts` are by source code, and `pixels` those of the whole image.
    """
    for code, entry in legend.items():
        if code != ORIGINAL and (counts[code] or code < VEILED):
            feedback.info(tr("{source}: {count:,} pixels.", source=entry.name, count=counts[code]))
    if counts[CHANGED]:
        text = tr(
            "{count:,} pixels have the colour of cloud or shadow, but the edges or texture of "
            "changed ground, and are kept. The source layer shows them as 251: if any is cloud, "
            "mark it as a correction."
        )
        feedback.info(text.format(count=counts[CHANGED]))
    if counts[KEPT]:
        text = tr(
            "{count:,} pixels may be under thin cloud or shadow, and are kept because no reference "
            "shows them: add another date to replace them."
        )
        feedback.warn(text.format(count=counts[KEPT]))
    if counts[NO_DATA]:
        text = tr(
            "{count:,} pixels ({share:.1%} of the image) are no data, as no reference shows them: "
            "add another date, or switch on “Interpolate where no reference is clear”."
        )
        if interpolates:
            text = tr(
                "{count:,} pixels ({share:.1%} of the image) are no data, as no reference shows "
                "them and there is no clear ground to interpolate from: add another date."
            )
        feedback.warn(text.format(count=counts[NO_DATA], share=counts[NO_DATA] / max(pixels, 1)))
