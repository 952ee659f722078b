"""A cloud-free mosaic of many dates, from file to file."""

from __future__ import annotations

import datetime
import os
import tempfile
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from typing import Callable, NamedTuple

import numpy as np

from ...core.arrays.band import Array, Pixels, cast_values
from ...core.arrays.windows import Window
from ...core.base.errors import UncloudedError
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr
from ...core.haze.lifting import Haze
from ...core.masks.codes import NO_DATA, LegendEntry, pick_colour
from ...core.sensors.dates import parse_day
from ...core.series.mosaic import Layer, Mosaic
from ...core.series.settings import CompositeSettings, Compositing
from ...rasters.files import PathLike, writing
from ...rasters.reading.pairing import Stack, in_like_units, match_bands
from ...rasters.sources.image import ImageLike
from ...rasters.sources.naming import name_raster_bands
from ...rasters.sources.tags import DATE_KEY, record_method
from ...rasters.writing.blocks import Layers, write_blocks
from ...rasters.writing.output import Output, OutputBand, class_output, output_like
from ...rasters.writing.staging import HIDDEN_PREFIX, Stage
from ..filling.dates import list_rasters
from ..filling.haze import find_haze
from .members import Inputs, Member, prepare_members
from .opening import Series, open_series


class CompositeResult(NamedTuple):
    date: str  # the target
    dates: list[str]  # in the order that `source` counts them
    veiled: int  # pixels that no date shows clear, taken through a veil or in shadow
    unseen: int


def read_like(
    model: Stack, other: Stack, haze: Haze | None = None
) -> Callable[[Window], tuple[Array, Array]]:
    """A reader of the twins of `model`'s bands in its stored units, and of where all are valid."""
    pairs, numbers = match_bands(model.raster, other.raster), list(other.raster.bands)
    if other.raster is model.raster:
        pairs = {number: number for number in numbers}
    twins = [other.channels[numbers.index(pairs[channel.number])] for channel in model.channels]
    stack = in_like_units(model, Stack(other.raster, twins))

    roles = {number: role for role, number in name_raster_bands(other.raster).roles.items()}

    def read(window: Window) -> tuple[Array, Array]:
        bands = stack.read(window)
        if haze:
            veil = haze.read(window)
            bands = [
                haze.lift(band, roles.get(c.number, ""), veil) for band, c in zip(bands, twins)
            ]
        valid = ~np.any([band.gaps() for band in bands], axis=0)
        values = np.where(valid, np.array([band.raw for band in bands], np.float32), 0)
        for plane, band, channel in zip(values, bands, model.channels):
            scale, offset = channel.units[:2]
            if (band.scale, band.offset) != (scale, offset):
                plane *= band.scale / scale
                plane += (band.offset - offset) / scale
        return values, valid

    return read


def _choose_bands(series: Series, model: int, feedback: Feedback) -> Stack:
    """Those of one date that all the others have too."""
    ours = series.files[model].stack
    wanted = shared = set(ours.raster.imagery) - ours.raster.empty_bands
    for other in (files.stack.raster for files in series.files if files.stack is not ours):
        pairs = match_bands(ours.raster, other)
        shared = shared & {
            number for number, twin in pairs.items() if twin not in other.empty_bands
        }
        if not shared:
            text = tr(
                "“{name}” has no band in common with the other dates: leave it out, or name its "
                "bands."
            )
            raise UncloudedError(text.format(name=other.name))
    if wanted - shared:
        names = (ours.raster.bands[n].description or str(n) for n in sorted(wanted - shared))
        text = tr("Not every date has these bands, so they are left out: {names}.")
        feedback.warn(text.format(names=", ".join(names)))
    return Stack(ours.raster, [channel for channel in ours.channels if channel.number in shared])


def _find_veils(series: Series, feedback: Feedback) -> Sequence[Haze | None]:
    """Of the dates that cover ground which none shows clear."""
    never = ~np.any([screened.clear for screened in series.screened], axis=0)
    return [
        find_haze(files._replace(site=series.site), (), feedback.step(index, len(series.files)))
        if (never & screened.seen).any()
        else None
        for index, (files, screened) in enumerate(zip(series.files, series.screened))
    ]


def write_last_resort(
    members: Sequence[Member], series: Series, path: str, feedback: Feedback
) -> None:
    """The default mosaic, which also shows ground that is only ever seen through a veil."""
    target, hazes = _choose_target(members, series), _find_veils(series, feedback.part(0, 0.4))
    paths = {"image": path, "source": "", "count": ""}
    _write(
        members, series, target, CompositeSettings(), paths, hazes, feedback.part(0.4, 1).silent()
    )


def _choose_target(members: Sequence[Member], series: Series) -> datetime.date:
    """The middle of the clear looks."""
    order = sorted(range(len(members)), key=lambda index: members[index].day)
    looks = np.cumsum([np.count_nonzero(series.screened[index].clear) + 1 for index in order])
    return members[order[int(np.searchsorted(looks, looks[-1] / 2))]].day


def composite_images(
    inputs: Inputs,
    output: PathLike,
    settings: CompositeSettings | None = None,
    *,
    masks: Sequence[ImageLike] = (),
    date: str = "",
    source: PathLike | None = None,
    count: PathLike | None = None,
    executor: Executor | None = None,
    feedback: Feedback = LOGGED,
) -> CompositeResult:
    """Make one cloud-free image from a list of images and products, or from a folder of them.

    `date` is the day to aim for. `source` takes each pixel's date, counted from 1 in the order
    given, and `count` its clear looks. An `executor` imports the dates and finds their cloud.
    """
    settings, target = settings or CompositeSettings(), parse_day(date) if date else None
    # Beside the output, where an executor's workers can see it.
    home = os.path.dirname(os.path.abspath(output))
    with writing(os.fspath(output)):
        os.makedirs(home, exist_ok=True)
        scratch = tempfile.TemporaryDirectory(prefix=HIDDEN_PREFIX, dir=home)
    with scratch:
        members = prepare_members(inputs, masks, scratch.name, executor, feedback.part(0, 0.3))
        series = open_series(members, feedback.part(0.3, 0.5), is_exact=bool(masks))
        hazes = [None] * len(members) if masks else _find_veils(series, feedback.part(0.5, 0.6))
        paths = {"image": output, "source": source or "", "count": count or ""}
        target = target or _choose_target(members, series)
        try:
            return _write(members, series, target, settings, paths, hazes, feedback.part(0.6, 1))
        finally:
            for raster in list_rasters(*series.files):
                raster.close()


def _write(
    members: Sequence[Member],
    series: Series,
    target: datetime.date,
    settings: CompositeSettings,
    paths: Mapping[str, PathLike],
    hazes: Sequence[Haze | None],
    feedback: Feedback,
) -> CompositeResult:
    offsets = [(member.day - target).days for member in members]
    # An 8-bit date would round the others.
    depths = [
        -files.stack.raster.bands[files.stack.channels[0].number].dtype.itemsize
        for files in series.files
    ]
    model = min(
        range(len(members)), key=lambda index: (max(depths[index], -2), abs(offsets[index]))
    )
    bands = _choose_bands(series, model, feedback)
    places = [list(bands.raster.bands).index(channel.number) for channel in bands.channels]
    lifts = settings.method is Compositing.BEST
    layers = [
        Layer(read_like(bands, files.stack, haze if lifts else None), screened, days, haze)
        for files, screened, days, haze in zip(series.files, series.screened, offsets, hazes)
    ]
    facts = [series.files[model].date.bands[place] for place in places]
    mosaic = Mosaic(series.site, layers, facts, settings, feedback.part(0, 0.4))
    labels = [m.name if m.day.isoformat() in m.name else f"{m.day} ({m.name})" for m in members]
    legend = {n: LegendEntry(f"{n}: {label}", pick_colour(n)) for n, label in enumerate(labels, 1)}
    metadata = {**record_method("composite", settings), DATE_KEY: target.isoformat()}
    image = output_like(paths["image"], bands.raster, metadata)
    tags = {key: value for key, value in image.metadata.items() if not key.startswith("SUN_")}
    outputs = {
        "image": replace(image, bands=[image.bands[place] for place in places], metadata=tags),
        "source": class_output(paths["source"], metadata, legend, "source"),
        "count": Output(paths["count"], np.uint8, [OutputBand("clear looks")], NO_DATA, metadata),
    }

    def work(window: Window) -> Layers:
        values, sources, counts = mosaic.read(window)
        missing = np.broadcast_to(sources == NO_DATA, values.shape)
        return {
            "image": Pixels(cast_values(values, image.dtype), missing),
            "source": sources,
            "count": counts,
        }

    def tally(layers: Mapping[str, Pixels]) -> Array:
        sources, counts = layers["source"].values, layers["count"].values
        veiled = np.count_nonzero((counts == 0) & (sources != NO_DATA))
        return np.append(np.bincount(sources.ravel(), minlength=256), veiled)

    rasters = list_rasters(*series.files)
    with Stage(
        [*(f for raster in rasters for f in raster.files), *(f for m in members for f in m.files)]
    ) as stage:
        wanted = {key: output for key, output in outputs.items() if output.path}
        counts = write_blocks(
            series.grid,
            wanted,
            work,
            feedback.part(0.4, 1),
            tally=tally,
            stage=stage,
            size=mosaic.block_size,
        ).tolist()
    feedback.info(tr("The mosaic is for {date}.", date=target.isoformat()))
    for code, entry in legend.items():
        feedback.info(tr("{source}: {count:,} pixels.", source=entry.name, count=counts[code]))
    if counts[-1]:
        text = tr(
            "{count:,} pixels are never quite clear, and are seen through thin cloud or in shadow."
        )
        feedback.warn(text.format(count=counts[-1]))
    if counts[NO_DATA]:
        text = tr(
            "{count:,} pixels ({share:.1%}) were never seen, and are no data: add more dates."
        )
        feedback.warn(text.format(count=counts[NO_DATA], share=counts[NO_DATA] / sum(counts[:256])))
    return CompositeResult(
        target.isoformat(), [m.day.isoformat() for m in members], counts[-1], counts[NO_DATA]
    )
