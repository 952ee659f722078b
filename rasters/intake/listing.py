"""Listing the inputs in a folder or a list, one for each date that a file holds."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, Callable, Union, cast

from ...core.base.errors import UncloudedError
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.sensors.band_names import describe_file, name_bands, parse_code, role_of_name
from ...core.sensors.bands import find_sensor
from ..files import refuse_unreadable, short_name
from ..formats.containers import list_cube_dates
from ..sources.image import Image, Images, list_images, locate_source
from ..sources.naming import list_dates, name_raster_bands
from ..sources.products.product import Hints
from ..sources.recognise import is_packed_product, is_product, is_whole_product
from .date_input import Choices, DateInput, Kind, PassedOver, Use
from .layouts import Folder, read_layout
from .side_files import choose_fallback, classify, is_wanted

Inputs = Union[Images, Sequence[DateInput]]


def is_folder(inputs: Inputs) -> bool:
    return isinstance(inputs, (str, os.PathLike)) and os.path.isdir(inputs)


def find_dates(
    inputs: Inputs, choices: Choices, use: Use, feedback: Feedback, passed_over: list[PassedOver]
) -> Iterator[DateInput]:
    """The inputs that are dates. A plain raster is still open when it is given out.

    The others are added to `passed_over`, once all the dates have been given out.
    """
    is_listed, others, has_date = not is_folder(inputs), [], False
    if is_listed:
        given: Any = inputs
        inputs = given = [given] if isinstance(given, (Image, str, os.PathLike)) else list(given)
        if all(isinstance(each, DateInput) for each in given):
            yield from given
            return
    takes_all = is_listed and (bool(use.like) or len(choices.masks) == len(given))
    for each in _list_inputs(cast(Images, inputs), choices, use, feedback):
        if takes_all or is_wanted(each, use, is_listed=is_listed):
            has_date = True
            yield each
        else:
            others.append(replace(each, sources=()))
    dates = [] if has_date else choose_fallback(others)
    has_masks = choices.masks or any(each.kind is Kind.QUALITY for each in others)
    if dates and dates[0].kind is Kind.ONE_BAND and use.is_series and not has_masks:
        message = tr(
            "The files hold one band each, and their names do not say which: end the names like "
            "_red.tif and _nir.tif, or like _B04.tif, or stack each date's bands into one file. "
            "If they hold an index such as NDVI, give a mask for each."
        )
        raise UncloudedError(message)
    yield from dates
    for each in others:
        if not any(each is date for date in dates):
            text = tr("“{name}” is passed over: it is {kind}.")
            feedback.info(text.format(name=each.name, kind=tr(each.kind.value)))
            passed_over.append(PassedOver(each))


def _list_inputs(
    inputs: Images, choices: Choices, use: Use, feedback: Feedback
) -> Iterator[DateInput]:
    """Each input, with its kind."""
    found: Iterator[DateInput]
    if is_folder(inputs):
        folder = os.path.realpath(list_images(inputs)[0].path)
        found = (
            _open(each, is_packed_product, choices, feedback)
            for each in _walk(folder, use.skip, feedback)
        )
    else:
        found = _list_given(list_images(inputs), choices, use, feedback)
    for each in found:
        feedback.check_cancelled()
        yield from map(classify, _split_dates(each))


def list_files_of_scene(path: str) -> Sequence[str]:
    """The files beside `path` that make one scene with it, such as a product's other bands."""
    folder = os.path.dirname(path)
    with suppress(OSError):
        scenes = read_layout(Folder(folder, sorted(os.listdir(folder)), []))
        return next((scene.files for scene in scenes if path in scene.files), ())
    return ()


def _walk(top: str, skip: str, feedback: Feedback) -> Iterator[DateInput]:
    """The inputs at any depth, apart from hidden ones and those in the folder `skip`."""
    visited = {skip}

    def warn(error: OSError) -> None:
        feedback.warn(str(refuse_unreadable(error.filename, error)))

    for parent, folders, names in os.walk(top, onerror=warn, followlinks=True):
        feedback.check_cancelled()
        visited.add(os.path.realpath(parent))
        folders[:] = sorted(
            name
            for name in folders
            if not name.startswith(".")
            and os.path.realpath(os.path.join(parent, name)) not in visited
        )
        names = sorted(name for name in names if not name.startswith("."))
        for found in read_layout(Folder(parent, names, folders)):
            name = os.path.basename(top) if found.path == top else os.path.relpath(found.path, top)
            yield replace(found, name=name.replace(os.sep, "/"))


def _list_given(
    images: Sequence[Image], choices: Choices, use: Use, feedback: Feedback
) -> Iterator[DateInput]:
    given = (DateInput(image, short_name(os.fspath(image.path))) for image in images)
    found: Iterable[DateInput] = (
        _open(each, is_whole_product, choices, feedback) for each in given
    )
    # With a mask for each, the files are dates, whatever their names.
    if len(choices.masks) != len(images):
        found = _join_band_files(found, choices.sensor)
    for each in found:
        if use.like and (each.product or len(use.like.bands) == 1):
            # A reference is read just as its image is, which may be a single band.
            yield replace(each, product=None)
        else:
            yield _open(each, is_product, choices, feedback)


def _open(
    given: DateInput, is_product: Callable[[str], bool], choices: Choices, feedback: Feedback
) -> DateInput:
    """Mark it as a product if it is one by that test, and otherwise open it as a raster."""
    # A file that cannot be read is dealt with when it is described.
    with suppress(UncloudedError):
        if given.product or given.image.bands:
            return given
        source = (given.sources or [locate_source(given.image, region=choices.region)])[0]
        if source.hints:
            return replace(given, has_metadata=True)
        if os.path.exists(source.path) and is_product(source.path):
            has_metadata = is_packed_product(source.path)
            return replace(given, product=Hints(), sources=(), has_metadata=has_metadata)
        raster = source.open(feedback.cancelling_only())
        files = tuple(sorted({*given.files, *raster.files}))
        return replace(
            given, sources=[source], files=files, version=" ".join(raster.remote_versions)
        )
    return given


def _split_dates(given: DateInput) -> list[DateInput]:
    """The dates of a cube, or of a stack whose band names come again."""
    days: list[str] = []
    with suppress(UncloudedError):
        if given.sources and not given.image.bands:
            raster = given.sources[0].open()
            days = list_dates(raster, name_raster_bands(raster))
        elif not (given.image.bands or given.has_metadata):
            days = list_cube_dates(given.path)
    if len(days) < 2:
        return [given]
    stem, ending = os.path.splitext(given.name)
    return [
        replace(given, name=f"{stem} {day or n}{ending}", product=Hints(date=str(n)), sources=())
        for n, day in enumerate(days, 1)
    ]


def _join_band_files(inputs: Iterable[DateInput], sensor: str) -> Iterator[DateInput]:
    """Join each run of one-band files into one date, which ends where a band comes again."""
    run: dict[str, DateInput] = {}
    for each in inputs:
        band = _name_lone_band(each)
        if not band or band in run:
            yield from _join_run(run, sensor)
            run = {}
        if band:
            run[band] = each
        else:
            yield each
    yield from _join_run(run, sensor)


def _join_run(run: Mapping[str, DateInput], sensor: str) -> list[DateInput]:
    files = list(run.values())
    if len(files) < 2:
        return files
    # A band's number alone is ambiguous, so the run is named as a whole.
    roles = name_bands(list(run), file_name=files[0].name, sensor=find_sensor(sensor)).roles
    if len(roles) < 2:
        return files
    first = files[min(roles.values())]
    image = replace(first.image, bands={role: files[i].image for role, i in roles.items()})
    return [replace(first, image=image, sources=[each.sources[0] for each in files])]


def _name_lone_band(given: DateInput) -> str:
    """A role or a band code, or "" if the file has several bands or does not say."""
    if not given.sources or len((raster := given.sources[0].open()).bands) > 1:
        return ""
    for text in (next(iter(raster.bands.values())).description, describe_file(raster.name)):
        code = parse_code(text)
        if name := role_of_name(text) or (code and f"B{'0' * code.padded}{code.code}"):
            return name
    return ""
