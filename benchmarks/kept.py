"""Prints the two sides of each tool: the changed ground that it keeps, and the haze that it leaves.

`design` as an argument runs the scenes that guided the design, in place of the others.
"""

from __future__ import annotations

import datetime
import logging
import shutil
import sys
import tempfile
import zlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from itertools import permutations, product
from pathlib import Path
from typing import Callable, NamedTuple

import numpy as np
from datasets import CLEAR_ROME_DATES, DATA, read, rome, write_like
from display import STRETCHES, save_picture
from events import EVENTS, ROLES, SENTINEL_BANDS, draw_outline, lay_event
from osgeo import gdal
from scipy import ndimage

from unclouded import jobs
from unclouded.core.arrays.band import Array
from unclouded.core.masks.codes import Classes

_FAR = 300  # metres from cloud or shadow
_WIDTHS = (100, 200, 500), (1000,), (2000,)  # metres across, of the events in each trial
_DAY = datetime.date(2018, 7, 15)  # that every image is given. Its references lie a month apart.
_HAZY_BLUE = 0.02  # reflectance above the reference's, beyond the median on clear ground
_PICTURE = 3  # bands
_BANDS = _PICTURE, 4, 6
_LARGEST = 384  # pixels across, of the lower left part of a scene


class Host(NamedTuple):
    """A real date to lay events into, and its references."""

    image: Path
    references: Sequence[Path]
    pixel_size: float  # metres
    has_air: bool
    is_cloudy: bool


def _rome(day: str, *others: str, is_cloudy: bool = False) -> Host:
    return Host(rome(day), list(map(rome, others)), 10, True, is_cloudy)


def _pair(name: str, *, is_cloudy: bool = False) -> Host:
    image, clear = (DATA / f"pairs/{name}_{kind}.tif" for kind in ("cloudy", "clear"))
    return Host(image, [clear], 10, True, is_cloudy)


def _season(folder: str, days: str, pixel_size: float, *, is_cloudy: bool = False) -> Host:
    image, *others = (next(DATA.glob(f"{folder}/*-{day}.tif")) for day in days.split())
    return Host(image, others, pixel_size, folder.startswith("beaches"), is_cloudy)


DESIGN_HOSTS = (
    _rome("06-10", "05-31", "07-20"),
    _rome("09-28", "07-20"),
    _pair("summer_102_p840"),
    _season("series/site1", "09-07 09-02 09-12", 20),
    _rome("07-05", "06-10", "07-20", is_cloudy=True),
    _pair("summer_101_p840", is_cloudy=True),
    _season("series/site3", "10-17 10-12 10-22", 20, is_cloudy=True),
    _season("alberta", "06-15 07-20", 30, is_cloudy=True),
)
OTHER_HOSTS = (
    _rome("07-20", "06-10", "08-24"),
    _rome("02-10", "05-31"),
    _pair("summer_101_p505"),
    _season("series/site4", "09-12 09-07 09-22", 20),
    _season("series/site0", "10-22 10-17", 20),
    _rome("01-21", "02-10", is_cloudy=True),
    _pair("summer_102_p100", is_cloudy=True),
    _season("series/site2", "08-23 08-18 09-02", 20, is_cloudy=True),
    _season("alberta", "07-20 06-15", 30, is_cloudy=True),
)


class Trial(NamedTuple):
    """The files that a tool is given."""

    image: Path
    references: list[Path]
    mask: Path  # of the cloud and shadow that the image had before any event

    @property
    def output(self) -> Path:
        return self.image.with_name("out") / self.image.name


def _remove_clouds(trial: Trial) -> object:
    return jobs.remove_clouds(trial.image, trial.references, trial.output)


def _fill_widened(trial: Trial) -> object:
    settings = jobs.FillSettings(widen=True)
    return jobs.fill_image(trial.image, trial.mask, trial.references, trial.output, settings)


def _remove_haze(trial: Trial) -> object:
    return jobs.remove_haze(trial.image, trial.output)


def _remove_haze_with_references(trial: Trial) -> object:
    return jobs.remove_haze(trial.image, trial.output, references=trial.references)


def _fill_series(trial: Trial) -> object:
    return jobs.fill_series([trial.image, *trial.references], trial.output.parent)


def _composite(trial: Trial) -> object:
    return jobs.composite_images([trial.image, *trial.references], trial.output, date=str(_DAY))


def _mosaic_periods(trial: Trial) -> object:
    mosaics = jobs.mosaic_periods([trial.image, *trial.references], trial.output.parent)
    return next(Path(m.path) for m in mosaics if m.start <= _DAY <= m.end).rename(trial.output)


TOOLS: dict[str, Callable[[Trial], object]] = {
    "removeclouds": _remove_clouds,
    "fill, widened": _fill_widened,
    "removehaze": _remove_haze,
    "removehaze, references": _remove_haze_with_references,
    "fillseries": _fill_series,
    "composite": _composite,
    "periodmosaics": _mosaic_periods,
}


def run_tool(name: str, trial: Trial) -> Array:
    shutil.rmtree(trial.output.parent, ignore_errors=True)
    trial.output.parent.mkdir()
    TOOLS[name](trial)
    return read(trial.output)


def prepare_trial(host: Host, bands: int, folder: Path) -> Trial | None:
    """The host's dates with their first so many of `ROLES`, or None if they are of no use."""
    paths = []
    for months, source in zip((0, -1, 1), (host.image, *host.references)):
        dataset = gdal.Open(str(source))
        places = SENTINEL_BANDS if dataset.RasterCount == 13 else range(dataset.RasterCount)
        if len(places) < bands:
            return None
        paths.append(folder / f"{_DAY.replace(month=_DAY.month + months)}.tif")
        width, height = min(dataset.RasterXSize, _LARGEST), min(dataset.RasterYSize, _LARGEST)
        copy = gdal.Translate(
            str(paths[-1]),
            dataset,
            bandList=[place + 1 for place in places[:bands]],
            srcWin=[0, dataset.RasterYSize - height, width, height],
        )
        for number, role in enumerate(ROLES[:bands], 1):
            copy.GetRasterBand(number).SetDescription(role)
        copy.FlushCache()
    trial = Trial(paths[0], paths[1:], folder / "mask.tif")
    jobs.remove_clouds(trial.image, trial.references, folder / "plain.tif", mask=trial.mask)
    return None if Classes.BOTH.select(read(trial.mask)).all() else trial


def place_events(clearance: Array, widths: Sequence[float], random: np.random.Generator) -> Array:
    """Outlines on clear ground, by turns far from cloud and beside it. All is in pixels."""
    outlines = np.zeros(clearance.shape, bool)
    for width in widths:
        reach = min(clearance.max(), max(clearance.shape))
        for places in (clearance >= 0.7 * reach, (clearance > 0) & (clearance < width / 2)):
            if places.any() and not (outlines.any() and width > min(clearance.shape) / 4):
                middle = np.unravel_index(random.choice(np.flatnonzero(places)), places.shape)
                outlines |= draw_outline(clearance.shape, middle, width, random)
    return outlines & (clearance > 0)


class Case(NamedTuple):
    kind: str
    stored: Array
    event: Array
    far: Array  # from cloud and shadow


def lay_cases(host: Host, trial: Trial) -> Iterator[Case]:
    """Each is written in place of the trial's image."""
    plain, hidden = read(trial.image), Classes.BOTH.select(read(trial.mask)) & host.is_cloudy
    clearance = np.full(hidden.shape, np.inf)
    if hidden.any():
        clearance = ndimage.distance_transform_edt(~hidden)
    for kind, event in EVENTS.items():
        random = np.random.default_rng(zlib.crc32(f"{host.image.name} {kind}".encode()))
        for widths in _WIDTHS:
            outline = place_events(clearance, [w / host.pixel_size for w in widths], random)
            stored = lay_event(plain, event, outline, random, has_air=host.has_air)
            gdal.Open(str(trial.image), gdal.GA_Update).WriteArray(stored)
            yield Case(kind, stored, outline, clearance * host.pixel_size >= _FAR)


def find_haze(blue: Array, trial: Trial) -> Array:
    """Flags for the hidden pixels that are dark in the reference: whether each is left hazy."""
    theirs, hidden = read(trial.references[0])[0] / 1e4, Classes.BOTH.select(read(trial.mask))
    excess = blue - theirs
    hazy = ndimage.uniform_filter(excess - np.median(excess[~hidden]), 5) > _HAZY_BLUE
    return hazy[hidden & (theirs <= np.median(theirs))]


def draw_as_pictures(trial: Trial) -> Trial:
    """The same dates as plain colour pictures with no place, each with a stretch of its own."""
    (folder := trial.image.with_name("pictures")).mkdir(exist_ok=True)
    image, *references = (
        save_picture(read(path)[2::-1] / 1e4, stretch, folder / path.name)
        for path, stretch in zip((trial.image, *trial.references), STRETCHES)
    )
    mask = write_like(None, read(trial.mask)[None], folder / "mask.tif")
    # It stays our own mask. A stranger's would be asked about if an event outshone its cloud.
    dataset = gdal.Open(str(mask), gdal.GA_Update)
    dataset.SetMetadata(gdal.Open(str(trial.mask)).GetMetadata())
    dataset.GetRasterBand(1).SetDescription("mask")
    dataset.FlushCache()
    return Trial(image, references, mask)


def score_host(host: Host, bands: int) -> list[tuple[tuple[int, str, str], float]]:
    """Shares of pixels, each under its number of bands, its tool and its column."""
    logging.disable(logging.WARNING)
    scores = []
    with tempfile.TemporaryDirectory() as folder:
        trial = prepare_trial(host, max(bands, 4), Path(folder))
        for case in lay_cases(host, trial) if trial else ():
            given = draw_as_pictures(trial) if bands == _PICTURE else trial
            for tool in TOOLS:
                result = run_tool(tool, given)
                kept = (result == read(given.image)).all(axis=0)
                flags = {case.kind: kept[case.event & case.far]}
                if host.is_cloudy:
                    blue = STRETCHES[0].undo(result)[2] if bands == _PICTURE else result[0] / 1e4
                    flags.update(beside=kept[case.event & ~case.far], hazy=find_haze(blue, trial))
                else:
                    flags.update(others=~kept[~case.event])
                scores += [((bands, tool, key), f.mean()) for key, f in flags.items() if f.size]
    return scores


def score_seasons() -> float:
    """The greatest share of a clear Rome date that another date, of any season, changes."""
    shares = []
    with tempfile.TemporaryDirectory() as name:
        for days in permutations(CLEAR_ROME_DATES, 2):
            image, other = (
                write_like(rome(day), read(rome(day)), Path(name, f"{_DAY.replace(month=m)}.tif"))
                for day, m in zip(days, (_DAY.month, _DAY.month - 1))
            )
            for tool in ("removeclouds", "fillseries", "composite"):
                result = run_tool(tool, Trial(image, [other], Path()))
                shares.append((result != read(image)).any(axis=0).mean())
    return max(shares)


def main(hosts: Sequence[Host]) -> None:
    logging.disable(logging.WARNING)
    shares = defaultdict(list)
    with ProcessPoolExecutor() as pool:
        for scores in pool.map(score_host, *zip(*product(hosts, _BANDS))):
            for key, share in scores:
                shares[key].append(share)
    print(f"Percent of each event that is kept, {_FAR} m or more from cloud, and of all beside it;")
    print("of the other pixels of a cloudless image that change; and of cloud that is left hazy.")
    columns = [*EVENTS, "beside", "others", "hazy"]
    for bands in _BANDS:
        print(f"{f'{bands} bands':23}" + "".join(f"{name:>12}" for name in columns))
        for tool in TOOLS:
            means = (100 * np.mean(shares[bands, tool, name]) for name in columns)
            print(f"{tool:23}" + "".join(f"{mean:12.2f}" for mean in means))
    print(f"A change of season alone: at most {score_seasons():.2%} of a clear Rome date changes")


if __name__ == "__main__":
    main(DESIGN_HOSTS if sys.argv[1:] == ["design"] else OTHER_HOSTS)
