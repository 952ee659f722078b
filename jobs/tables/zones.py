"""A table of cover and of indices, by zone and date."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from typing import NamedTuple

from ...core.base.errors import UncloudedError
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.settings import Settings
from ...core.base.text import list_names, tr
from ...core.clouds.settings import DetectSettings
from ...core.dates.overpasses import Acquisition
from ...core.detectors.methods import method_of
from ...core.sensors.band_names import role_of_name
from ...core.sensors.dates import guess_date, parse_day, read_moment
from ...core.sensors.indices import INDICES, find_index_name
from ...core.unet.packages import require_packages
from ...core.zones.measuring import UNSEEN
from ...rasters.files import PathLike
from ...rasters.grids.area import Shapes
from ...rasters.grids.land import subtract_land
from ...rasters.grids.zones import Zones
from ...rasters.intake.date_input import Choices, PassedOver, Use
from ...rasters.intake.dates import describe_dates
from ...rasters.intake.places import group_by_place
from ...rasters.intake.shapes import read_region, read_shapes, read_zones
from ...rasters.sources.image import Images, list_images
from ...rasters.sources.products.product import NIGHT
from ...rasters.sources.spec import SceneSpec
from ...rasters.writing.staging import Stage
from ..batch import run_batch
from ..guard import guard_outputs
from ..pages import require_csv, write_table
from ..series.screening import Screener, scratch_beside
from .columns import Pass, make_table
from .estimates import MOST_NAMED, choose_own_masks
from .one_date import Coverages, ZoneTask, can_measure, make_unseen
from .report import doubt_lack_of_ice, make_report
from .screening import screen_in_zones

_SCREENING = 0.8  # of the time


class ZoneTable(NamedTuple):
    """The table's `columns` by name, and how many `zones` and `dates` it has."""

    columns: list[str]
    zones: int
    dates: int


@guard_outputs(others=["output", "report"], mark="zone,date,time,")
def tabulate_zones(
    inputs: Images,
    zones: Zones | PathLike,
    output: PathLike,
    *,
    name_field: str = "",
    radius: float = 0,
    values: str | Iterable[str] = "ndvi",
    land: Shapes | None = None,
    report: PathLike | None = None,
    masks: Images = (),
    detection: Settings | None = None,
    executor: Executor | None = None,
    bands: Mapping[str, int] | None = None,
    scale: float | None = None,
    offset: float | None = None,
    sensor: str = "",
    use_quality: bool = False,
    extent: Shapes | None = None,
    clip: Shapes | None = None,
    feedback: Feedback = LOGGED,
) -> ZoneTable:
    """Write one row for each zone and date, with its cover and the statistics of its clear pixels.

    Parameters
    ----------
    inputs : folder, or list of paths or Images
        Rasters or products, a filled series, or files of one index together with `masks`.
    zones : path or Zones
        Polygons, which may overlap, or points. A CSV needs columns of longitude and latitude.
    output : path
        Where to write the CSV table.
    name_field : str, optional
        The field of a `zones` file that names them. Without it, they are numbered.
    radius : float, optional
        In metres, of the circle that each point stands for. By default, it is the point's pixel.
    values : list of str, optional
        Any of "ndvi", "evi", "ndre", "ndmi", "ndwi", "ndsi" and "nbr", and roles such as "red".
    land : path or Polygons, optional
        It is left out of the zones, and the table gains the ice's area and share.
    report : path, optional
        Where to write a page of charts.
    masks : list of paths or Images, optional
        One for each date, paired by name or day, or else by order. By default, cloud is detected.
        That of a filled picture or a mosaic is its source layer.
    detection : settings, optional
        Those of any detection method. By default it is the automatic one, whose masks the dates
        then check against each other.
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
    extent, clip : Polygons, optional
        The study area. What lies outside it is unseen.
    feedback : Feedback, optional

    Returns
    -------
    ZoneTable
        The names of the columns, and the numbers of zones and dates.
    """
    require_csv(output)
    names, detection = _read_names(values), detection or DetectSettings()
    require_packages(detection)
    zones = read_zones(zones, name_field, radius, feedback)
    if land is not None:
        zones = subtract_land(zones, read_shapes(land, feedback))
    region = read_region(extent, clip, feedback)
    choices = Choices(bands or {}, scale, offset, sensor, use_quality, region, list_images(masks))
    # An index of raw counts would be wrong.
    needs = method_of(detection).list_needs(detection)._replace(takes_pictures=False)
    dates = describe_dates(inputs, feedback, choices, Use(needs))
    specs = choose_own_masks(dates.require(), feedback)
    if all(spec.holds_one_value for spec in specs):
        names = [find_index_name(specs[0].bands[0].description, specs[0].name) or "value"]
    _warn_of_absent(specs, names, feedback)
    coverages = Coverages(zones)
    with scratch_beside(output) as folder:
        if isinstance(detection, DetectSettings) and not all(spec.has_mask for spec in specs):
            screener = Screener(folder, executor, detection)
            specs = screen_in_zones(specs, coverages, screener, feedback.part(0, _SCREENING))
            feedback = feedback.part(_SCREENING, 1)
        tasks = [ZoneTask(spec, coverages, names, detection, land is not None) for spec in specs]
        results, _ = run_batch(tasks, executor, feedback)
    if not any(figures.areas[:UNSEEN].any() for figures in results):
        feedback.warn(tr("No date has data in any zone: check the zones' place and CRS."))
    passes = [
        Pass.of(specs[index].acquisition, specs[index].name, results[index], place)
        for place, group in enumerate(group_by_place([spec.grid for spec in specs]))
        for index in group
    ]
    passes += _list_nights(dates.passed_over, zones)
    passes.sort(key=lambda each: each[:3])
    table = make_table(zones.names, passes, names, is_sea=land is not None)
    if doubt := doubt_lack_of_ice(table):
        feedback.warn(doubt)
    with Stage(file for spec in specs for file in spec.files) as stage:
        write_table(stage, output, table.types, table.list_rows())
        if report:
            stage.write_text(report, make_report(table))
    return ZoneTable(list(table.types), len(zones.names), len(passes))


def _read_names(values: str | Iterable[str]) -> list[str]:
    names = []
    for word in list_names(values):
        name = word.lower() if word.lower() in INDICES else role_of_name(word)
        if not name:
            text = tr("“{name}” is no index or band: use {indices}, or a band's role such as red.")
            raise UncloudedError(text.format(name=word[:40], indices=", ".join(INDICES)), "values")
        names.append(name)
    return list(dict.fromkeys(names))


def _list_nights(passed_over: Sequence[PassedOver], zones: Zones) -> Iterator[Pass]:
    """The passes that were all dark, in which every zone is unseen."""
    for each, fault in passed_over:
        if fault and fault.field == NIGHT and (text := guess_date(each.label)):
            day = parse_day(text)
            acquisition = Acquisition(day, read_moment({}, each.label, day))
            yield Pass.of(acquisition, each.label, make_unseen(zones))


def _warn_of_absent(specs: Sequence[SceneSpec], names: Sequence[str], feedback: Feedback) -> None:
    for name in names:
        if lacking := [spec.name for spec in specs if not can_measure(spec, name)]:
            text = tr("{count} dates lack the bands for {name}, so those cells are empty: {names}.")
            listed = ", ".join(lacking[:MOST_NAMED])
            feedback.warn(text.format(count=len(lacking), name=name, names=listed))
