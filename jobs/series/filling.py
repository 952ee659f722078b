"""Every date of a series without its clouds, from file to file."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import NamedTuple

from ...core.base.errors import UncloudedError
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr, tr_later
from ...core.series.settings import CompositeSettings
from ...core.unet.packages import require_packages
from ...rasters.files import PathLike, stamp_files
from ...rasters.formats.open_files import remove_folder
from ...rasters.grids.area import Shapes
from ...rasters.grids.union import refuse_far
from ...rasters.intake.date_input import Choices, Use
from ...rasters.intake.dates import describe_dates
from ...rasters.intake.places import group_by_place
from ...rasters.intake.shapes import read_region
from ...rasters.sources.image import Images, list_images
from ...rasters.sources.spec import SceneSpec
from ...rasters.writing.hidden import remove_leftovers
from ...rasters.writing.staging import Stage, require_apart
from ..batch import Record, run_batch
from ..guard import guard_outputs, list_sources
from ..ownership import require_own_rasters, require_own_text
from ..pages import make_csv
from .one_date import (
    COPIED,
    CORRECTED,
    INTERPOLATED,
    DateResult,
    locate_mask,
    locate_record,
    locate_sources,
)
from .planning import WORK, Plan, Store, list_overcast_tasks, list_tasks, make_plan

_COLUMNS = "scene,date,filled_percent,unfilled_percent,expected_error,file,method"
_TABLE_SIGN = _COLUMNS.partition(",unfilled")[0]

_WARNINGS = {
    CORRECTED: tr_later("These dates are veiled all over, and their haze is taken out: {names}."),
    INTERPOLATED: tr_later("These dates are overcast, so they are interpolated in time: {names}."),
    COPIED: tr_later(
        "These dates are overcast and have a neighbour on one side only, so they are copied from "
        "it and show no change of their own: {names}."
    ),
}


class SeriesResult(NamedTuple):
    """Each filled date, and the path of the table."""

    dates: list[DateResult]  # in order of time
    summary: str


@guard_outputs(others=["output", "summary"], mark=_TABLE_SIGN)
def fill_series(
    inputs: Images,
    output: PathLike,
    *,
    masks: Images = (),
    summary: PathLike | None = None,
    executor: Executor | None = None,
    bands: Mapping[str, int] | None = None,
    scale: float | None = None,
    offset: float | None = None,
    sensor: str = "",
    use_quality: bool = False,
    register: bool = True,
    second_opinion: bool = False,
    extent: Shapes | None = None,
    clip: Shapes | None = None,
    feedback: Feedback = LOGGED,
) -> SeriesResult:
    """Write each date of a series without its clouds. A stopped run goes on where it was.

    Parameters
    ----------
    inputs : folder, or list of paths or Images
        Rasters or products of one place, each with a date in its metadata or name.
    output : path
        The folder for the filled dates.
    masks : list of paths or Images, optional
        One for each date, paired by name or day, or else by order. By default, cloud is detected.
    summary : path, optional
        Where to write the CSV table, if not in `output`.
    executor : concurrent.futures.Executor, optional
        Shares out the scenes. Its workers must see the inputs and outputs under the same paths.
    bands : mapping, optional
        Band numbers by role, for rasters that do not name their bands.
    scale, offset : float, optional
        Reflectance is stored × scale + offset. By default, they are told date by date.
    sensor : str, optional
        Such as "Sentinel-2", for band files whose numbers could be of several.
    use_quality : bool, optional
        Take each date's cloud from its provider's quality layer, if it has one.
    register : bool, optional
        Line each date's references up with it. Its own pixels stay where they are.
    second_opinion : bool, optional
        Average the automatic detector with ukis-csmask's U-Net, which must be installed.
    extent, clip : Polygons, optional
        The study area. The results cover the bounds of both, and have no data outside `clip`.
    feedback : Feedback, optional

    Returns
    -------
    SeriesResult
        Each date's file and figures, and the path of the table.
    """
    settings = CompositeSettings(register=register, second_opinion=second_opinion)
    require_packages(settings.detection)
    output = os.path.realpath(output)
    table = os.fspath(summary or os.path.join(output, "summary.csv"))
    region = read_region(extent, clip, feedback)
    choices = Choices(bands or {}, scale, offset, sensor, use_quality, region, list_images(masks))
    specs = describe_dates(inputs, feedback, choices, Use(skip=output)).require()
    specs.sort(key=lambda spec: (spec.day, spec.name))
    if len(specs) < 2:
        raise UncloudedError(tr("One date cannot fill itself: give two or more."))
    paths = [os.path.join(output, f"{spec.name}.tif") for spec in specs]
    screened = [locate_mask(output, spec.name) for spec in specs]
    sources = [locate_sources(output, spec.name) for spec in specs]
    require_apart(
        list_sources([inputs, masks, [spec.files for spec in specs]]),
        [*paths, *screened, *sources, table],
    )
    for spec, *outputs in zip(specs, paths, screened, sources):
        require_own_rasters(outputs, ["fillseries"], locate_record(output, spec.name))
    if not summary:
        require_own_text(table, _TABLE_SIGN)
    places = [[specs[i] for i in place] for place in group_by_place([spec.grid for spec in specs])]
    if lone := [place[0] for place in places if len(place) == 1]:
        raise refuse_far(lone[0].name)
    results: list[DateResult] = []
    for number, place in enumerate(places):
        progress = feedback.step(number, len(places))
        results += _fill_place(place, Store(output, number), settings, executor, progress)
    results.sort(key=lambda result: result.date)
    with Stage() as stage:
        stage.write_text(table, _format_table(results))
    _report(results, feedback)
    _warn_of_earlier_dates(output, results, feedback)
    remove_folder(os.path.join(output, WORK))
    remove_leftovers(output, ("masks", "records", "sources"))
    return SeriesResult(results, table)


def _fill_place(
    specs: Sequence[SceneSpec],
    store: Store,
    settings: CompositeSettings,
    executor: Executor | None,
    feedback: Feedback,
) -> list[DateResult]:
    """Fill the dates of one place from each other."""
    stamp = stamp_files((), settings, [(spec.name, spec.stamp) for spec in specs])
    record = Record(store.plan, stamp)
    if kept := record.recall("plan", store.list_screened(specs)):
        plan = Plan(*kept)
    else:
        record.forget()
        plan = make_plan(specs, store, settings, executor, feedback.part(0, 0.35))
        record.keep("plan", plan, store.list_screened(specs))
    tasks = list_tasks(specs, plan, store, stamp, settings.detection)
    fillable = [task for task in tasks if not task.is_overcast]
    if not fillable:
        raise UncloudedError(tr("Every date is overcast: add a date that shows some ground."))
    results, _ = run_batch(fillable, executor, feedback.part(0.35, 0.92))
    overcast = list_overcast_tasks(tasks, plan)
    if overcast:
        results += run_batch(overcast, executor, feedback.part(0.92, 1))[0]
    return results


def _format_table(results: Sequence[DateResult]) -> str:
    rows = []
    for result in results:
        error = "" if result.expected_error is None else f"{result.expected_error:.4g}"
        shares = f"{result.filled:.2f}", f"{result.unfilled:.2f}"
        file = os.path.basename(result.path)
        rows.append([result.name, result.date, *shares, error, file, result.method])
    return make_csv(_COLUMNS, rows)


def _report(results: Sequence[DateResult], feedback: Feedback) -> None:
    for method, text in _WARNINGS.items():
        if names := [result.name for result in results if result.method == method]:
            feedback.warn(tr(text, names=", ".join(names)))
    if holed := [result.name for result in results if result.unfilled]:
        text = tr("These dates keep holes, where no other date shows the ground: {names}.")
        feedback.warn(text.format(names=", ".join(holed)))


def _warn_of_earlier_dates(folder: str, results: Sequence[DateResult], feedback: Feedback) -> None:
    recorded = {path.stem for path in Path(folder, "records").glob("*.json")}
    others = sorted(recorded - {result.name for result in results})
    if names := [name for name in others if Path(folder, f"{name}.tif").exists()]:
        text = tr("The folder also holds these dates from an earlier run: {names}.")
        feedback.warn(text.format(names=", ".join(names)))
