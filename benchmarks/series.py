"""Prints how well a series is filled and made into a mosaic, beside the usual ways.

With a file name, it also draws each withheld date, the median, and our two mosaics.
"""

from __future__ import annotations

import datetime
import logging
import shutil
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from chain import draw_sheet
from datasets import DATA, read
from osgeo import gdal

from unclouded import jobs
from unclouded.core.arrays.band import Array

_ROME_CLEAR = ("02-10", "05-31", "06-10", "07-20", "08-24", "09-28")


class Series(NamedTuple):
    name: str
    images: list[Path]
    bad: list[Array]  # under cloud or shadow
    clear: list[int]  # the dates that can be withheld
    bands: list[int]  # blue, green, red and near infrared

    @property
    def days(self) -> Array:
        return np.array([datetime.date.fromisoformat(p.stem).toordinal() for p in self.images])

    def read(self, path: Path) -> Array:
        return read(path)[self.bands] / 1e4


def list_series(folder: Path) -> Iterator[Series]:
    for site in sorted(path for path in (DATA / "series").iterdir() if path.is_dir()):
        images = sorted(site.glob("*[0-9].tif"))
        bad = [read(path.with_name(f"{path.stem}_bad.tif")) > 0 for path in images]
        clear = [i for i, flags in enumerate(bad) if flags.mean() < 0.001 and 1 < i < len(bad) - 2]
        yield Series(site.name, images, bad, clear[:: max(len(clear) // 2, 1)][:2], [0, 1, 2, 3])
    images, bad = sorted(DATA.glob("rome*/*.tif"), key=lambda path: path.name), []
    for image in images:
        jobs.detect_clouds(image, folder / "mask.tif")
        bad.append(np.isin(read(folder / "mask.tif"), (1, 2)))
    clear = [i for i, path in enumerate(images) if path.stem[5:] in _ROME_CLEAR[2:5:2]]
    yield Series("rome", images, bad, clear, [1, 2, 3, 7])


def list_more_seasons(folder: Path) -> Iterator[Series]:
    """For mosaics alone. In HLS, cloud is cut out already."""
    images, bad = sorted(DATA.glob("beaches/narra/*[0-9].tif")), []
    for image in images:
        jobs.detect_clouds(image, folder / "mask.tif")
        bad.append(read(folder / "mask.tif") != 0)
    labels = [image.with_name(f"{image.stem}_truth-model.tif") for image in images]
    clear = [i for i, path in enumerate(labels) if path.exists() and not (read(path) == 1).any()]
    yield Series("beaches", images, bad, clear[2::4], [0, 1, 2, 3])
    images = sorted(DATA.glob("hls/missouri-S30/*.tif"))
    bad = [(read(image) == 0).all(axis=0) for image in images]
    clear = [i for i, flags in enumerate(bad) if flags.mean() < 0.06]
    yield Series("hls", images, bad, clear[::2], [0, 1, 2, 3])


def _rmse(values: Array, truth: Array, where: Array) -> float:
    return float(np.sqrt(np.mean((values - truth)[:, where] ** 2)))


def write_mask(flags: Array, like: Path, path: Path) -> Path:
    dataset = gdal.Translate(
        str(path), str(like), bandList=[1], outputType=gdal.GDT_Byte, noData=255
    )
    band = dataset.GetRasterBand(1)
    band.WriteArray(flags.astype(np.uint8))
    band.SetDescription("mask")
    band.SetScale(1)
    return path


def interpolate(series: Series, index: int) -> Array:
    """Linearly in time, between each pixel's nearest clear looks."""
    total = weights = 0
    for side in (range(index - 1, -1, -1), range(index + 1, len(series.images))):
        open_ = np.ones(series.bad[0].shape, bool)
        for other in side:
            weight = (open_ & ~series.bad[other]) / abs(series.days[other] - series.days[index])
            total, weights = total + weight * series.read(series.images[other]), weights + weight
            open_ &= series.bad[other]
    return total / np.maximum(weights, 1e-9)


def read_holes(shape: tuple[int, ...]) -> Array:
    """The outline of real cloud and shadow, over a third of a Landsat chip."""
    step = 256 // shape[0]
    return np.isin(read(DATA / "biome/Forest_00_1008_truth.tif")[::step, ::step], (1, 2))


def score_filling(series: Series, index: int, folder: Path) -> list[float]:
    """RMSE of ours, of the plain fill from four dates, and of linear interpolation."""
    cloudy, image = int(np.argmax([flags.mean() for flags in series.bad])), series.images[index]
    holes = read_holes(series.bad[0].shape)
    covered = Path(shutil.copyfile(image, folder / image.name))
    gdal.Open(str(covered), gdal.GA_Update).WriteArray(
        np.where(holes, read(series.images[cloudy]), read(image))
    )
    # The nearest dates are enough to fill one, and the rest would only take time.
    near = sorted(np.argsort(np.abs(series.days - series.days[index]))[:9])
    images = [covered if i == index else series.images[i] for i in near]
    masks = [
        write_mask(holes if i == index else series.bad[i], image, folder / f"mask{i}.tif")
        for i in near
    ]
    jobs.fill_series(images, folder / "filled", masks=masks)
    truth, ours = series.read(image), series.read(folder / "filled" / image.name)
    usable = [n for n, i in enumerate(near) if i != index and series.bad[i].mean() < 0.5]
    four = sorted(usable, key=lambda n: abs(series.days[near[n]] - series.days[index]))[:4]
    references, theirs = [images[n] for n in four], [masks[n] for n in four]
    jobs.fill_image(
        covered,
        folder / f"mask{index}.tif",
        references,
        folder / "plain.tif",
        reference_masks=theirs,
    )
    results = ours, series.read(folder / "plain.tif"), interpolate(series, index)
    return [_rmse(result, truth, holes) for result in results]


def score_mosaics(
    series: Series, index: int, folder: Path, *, cloudy_only: bool = True
) -> tuple[list[float], list[Array]]:
    """RMSE of the usual median, our default and our median, then the share of our holes.

    They are of the twelve nearest dates that are a fifth cloud or more, or of the six nearest.
    """
    nearest = np.argsort(np.abs(series.days - series.days[index]), kind="stable")[1:]
    cloudy = (
        [i for i in nearest if series.bad[i].mean() >= 0.2][:12] if cloudy_only else nearest[:6]
    )
    stack = np.ma.array(
        [np.ma.array(series.read(series.images[i]), mask=[series.bad[i]] * 4) for i in cloudy]
    )
    median = np.ma.median(stack, axis=0)
    if median.count() < median.size / 10:
        return [np.nan] * 4, []
    pictures, seen = (
        [series.read(series.images[index]), median.filled(0)],
        ~np.ma.getmaskarray(median)[0] & ~series.bad[index],
    )
    for method in ("best", "median"):
        images, settings = [series.images[i] for i in cloudy], jobs.CompositeSettings(method)
        day, source = series.images[index].stem, folder / f"{method}_source.tif"
        jobs.composite_images(images, folder / "mosaic.tif", settings, date=day, source=source)
        pictures.append(series.read(folder / "mosaic.tif"))
    holes = seen & (read(folder / "best_source.tif") == 255)
    return [
        *(_rmse(p, pictures[0], seen & ~holes) for p in pictures[1:]),
        holes.sum() / seen.sum(),
    ], pictures


def paint(pictures: Sequence[Array]) -> Array:
    pictures = [picture[:, :256, :256] for picture in pictures]
    scale = 256 // pictures[0].shape[1]
    strip = (
        np.concatenate([picture[2::-1] for picture in pictures], axis=2)
        .repeat(scale, 1)
        .repeat(scale, 2)
    )
    low, high = np.percentile(pictures[0][:3], [0.2, 99.5])
    return (255 * np.clip((strip - low) / (1.2 * high - low), 0, 1) ** 0.8).astype(np.uint8)


def print_filling(seasons: Sequence[Series], folder: Path) -> None:
    print("RMSE                Series   Plain  Linear")
    rows = []
    for series in seasons:
        for index in series.clear:
            rows.append(score_filling(series, index, folder))
            label = f"{series.name} {series.images[index].stem}"
            print("{:18}{:8.4f}{:8.4f}{:8.4f}".format(label, *rows[-1]), flush=True)
    filled, plain, linear = np.mean(rows, axis=0)
    print(f"Filled, divided by linear: {filled / linear:.3f}; plain fill {plain / linear:.3f}")


def print_mosaics(seasons: Sequence[Series], folder: Path, *, cloudy_only: bool) -> list[Array]:
    """Returns a strip of pictures for each case."""
    print("RMSE                Median  Mosaic  Ours, median  Holes")
    by_season: dict[str, list[float]] = {}
    strips = []
    for series in seasons:
        for index in series.clear:
            scores, pictures = score_mosaics(series, index, folder, cloudy_only=cloudy_only)
            if pictures:
                label = f"{series.name} {series.images[index].stem}"
                print("{:18}{:8.4f}{:8.4f}{:14.4f}{:7.1%}".format(label, *scores), flush=True)
                season = "Iberia" if series.name.startswith("site") else series.name
                by_season.setdefault(season, []).append(scores[1] / scores[0])
                strips.append(paint(pictures))
    for season, own in by_season.items():
        print(f"{season}, divided by the median: {np.mean(own):.2f}, in {len(own)} cases")
    ratios = [ratio for own in by_season.values() for ratio in own]
    kind = "cloudy dates" if cloudy_only else "the nearest dates"
    print(
        f"Mosaic of {kind}, divided by the median: {np.mean(ratios):.3f}; "
        f"nearer in {np.count_nonzero(np.less(ratios, 1))} of {len(ratios)}"
    )
    return strips


def main(sheet: Path | None = None) -> None:
    logging.disable(logging.WARNING)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        seasons = list(list_series(folder))
        print_filling(seasons, folder)
        seasons += list_more_seasons(folder)
        strips = print_mosaics(seasons, folder, cloudy_only=True)
        print_mosaics(seasons, folder, cloudy_only=False)
    if sheet:
        draw_sheet(strips, sheet)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
