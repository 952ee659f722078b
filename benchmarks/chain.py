"""Prints how clean the whole chain's picture is, by each method, on real pairs of dates.

With a file name, it also draws a contact sheet of before, reference and after.
"""

from __future__ import annotations

import logging
import sys
import tempfile
from collections.abc import Iterator, Sequence
from itertools import permutations
from pathlib import Path
from typing import NamedTuple

import numpy as np
from datasets import CLEAR_ROME_DATES, DATA, read, rome, write_like
from filling import PAIRS
from osgeo import gdal
from scipy import ndimage

from unclouded import jobs
from unclouded.core.arrays.band import Array
from unclouded.core.filling.blend import CHANGED, VEILED
from unclouded.core.masks.codes import Classes

METHODS = {
    "detect": jobs.DetectSettings(),
    "multiband": jobs.MultibandSettings(),
    "hsv": jobs.HsvSettings(),
    "threshold": jobs.ThresholdSettings(),
}
# The pairs whose image shows no cloud.
CLOUDLESS = ("summer_101_p100", "summer_101_p505", "summer_102_p840", "summer_135")
# ETM+ blue in July, as reflectance for each count.
_ETM_GAIN = 0.00145
# Snow has no dark ground.
_BRIGHTEST_DARK_GROUND = 0.2


class Pair(NamedTuple):
    name: str
    image: Path
    reference: Path


class Score(NamedTuple):
    """Percentages."""

    hazy: float  # of dark ground
    holes: float
    changed: float
    veiled: float
    left: float  # that the detector alone flags, and that the dates then call ground


def list_pairs() -> Iterator[Pair]:
    for image in sorted(DATA.glob("pairs/*_cloudy.tif")):
        name = image.name.removesuffix("_cloudy.tif")
        yield Pair(name, image, image.with_name(f"{name}_clear.tif"))
    for date, other in (("03-07", "02-10"), ("07-05", "07-20"), ("09-18", "09-28")):
        yield Pair(f"rome {date}", rome(date), rome(other))
    yield Pair("etm-pair", DATA / "etm-pair/july_dn.tif", DATA / "etm-pair/nov_dn.tif")


def read_blue(path: Path) -> Array:
    values = read(path)
    return values[0] * _ETM_GAIN if values.dtype == np.uint8 else values[1] / 1e4


def find_dark_ground(pair: Pair, folder: Path) -> tuple[Array, Array]:
    """The darker half of the reference, and how bright in blue it should be on the image's day.

    That is the reference plus the median difference where the detector alone finds no cloud,
    shadow or snow, so that the measure does not depend on the mask that it judges.
    """
    ours, theirs = read_blue(pair.image), read_blue(pair.reference)
    jobs.detect_clouds(pair.image, folder / "alone.tif")
    dark = theirs <= min(np.median(theirs), _BRIGHTEST_DARK_GROUND)
    clear = dark & (read(folder / "alone.tif") == 0)
    return dark, theirs + (np.median((ours - theirs)[clear]) if clear.sum() > 100 else 0)


def score_pair(pair: Pair, method: str, folder: Path) -> Score:
    """Leaves the picture in the folder, as after.tif."""
    output, source = folder / "after.tif", folder / "source.tif"
    jobs.remove_clouds(
        pair.image, [pair.reference], output, detection=METHODS[method], source=source
    )
    return _score_picture(pair, output, source, folder)


def score_widened(pair: Pair, folder: Path) -> Score:
    """The detector and the fill as two steps, as in a model."""
    mask, output, source = (folder / f"{name}.tif" for name in ("mask", "after", "source"))
    jobs.detect_clouds(pair.image, mask)
    settings = jobs.FillSettings(widen=True)
    jobs.fill_image(pair.image, mask, [pair.reference], output, settings, source=source)
    return _score_picture(pair, output, source, folder)


def find_hazy(blue: Array, dark: Array, should_be: Array) -> Array:
    """For each pixel of the dark ground, whether it is left hazy."""
    # Over 5 × 5 pixels, or a road that lies half a pixel away on the other date would count.
    return (ndimage.uniform_filter(blue - should_be, 5) > 0.02)[dark]


def _score_picture(pair: Pair, output: Path, source: Path, folder: Path) -> Score:
    hazy, sources = find_hazy(read_blue(output), *find_dark_ground(pair, folder)), read(source)
    changed = (read(output) != read(pair.image)).any(axis=0)
    veiled = (sources > VEILED) & (sources < CHANGED)
    left = Classes.BOTH.select(read(folder / "alone.tif")) & (sources == 0)
    return Score(
        *(
            100 * flags.sum() / max(flags.size, 1)
            for flags in (hazy, sources == 255, changed, veiled, left)
        )
    )


def score_clear_dates(method: str, folder: Path) -> float:
    """The greatest percentage of a clear Rome date that changes, against any other."""
    pairs = (Pair("", rome(a), rome(b)) for a, b in permutations(CLEAR_ROME_DATES, 2))
    return max(score_pair(pair, method, folder).changed for pair in pairs)


def score_stripes(date: str, other: str, folder: Path) -> float:
    """The RMSE in blue, green and red of slanting stripes over a quarter of a clear date.

    The stripes take four positions, so that every pixel counts once. A few glinting roofs weigh
    heavily, and one position may hit or miss them all.
    """
    stored, output, squares = read(rome(date)), folder / "mended.tif", []
    rows, columns = np.indices(stored.shape[1:])
    for position in range(4):
        stripes = (rows + columns // 7) % 32 // 8 == position
        image = write_like(rome(date), stored * ~stripes, folder / "striped.tif")
        jobs.remove_clouds(image, [rome(other)], output)
        squares.append((read(output) / 1e4 - stored / 1e4)[1:4, stripes] ** 2)
    return float(np.sqrt(np.hstack(squares).mean()))


def paint(paths: Sequence[Path], like: Path) -> Array:
    """Pictures side by side, in true colour, with one stretch for each band from `like`."""
    images = [read(path)[:, :256, :256] for path in (like, *paths)]
    model, *others = (i[[2, 1, 0] if i.dtype == np.uint8 else [3, 2, 1]] for i in images)
    low = np.percentile(model, 1, axis=(1, 2), keepdims=True)
    span = max(np.percentile(model - low, 99), np.median(model)) * 1.2
    shares = np.clip((np.concatenate(others, axis=2) - low) / span + 0.08, 0, 1)
    return (255 * shares**0.75).astype(np.uint8)


def draw_sheet(strips: Sequence[Array], path: Path) -> None:
    width = max(strip.shape[2] for strip in strips)
    padded = [np.pad(s, ((0, 0), (0, 4), (0, width - s.shape[2]))) for s in strips]
    with tempfile.TemporaryDirectory() as folder:
        sheet = write_like(None, np.concatenate(padded, axis=1), Path(folder) / "sheet.tif")
        gdal.Translate(str(path), str(sheet))


def print_score(pair: Pair, method: str, score: Score) -> None:
    note = "  (cloudless)" if pair.name.startswith(CLOUDLESS) else ""
    print(f"{pair.name:18}{method:13}" + "".join(f"{share:9.1f}" for share in score) + note)


def main(sheet: Path | None) -> None:
    logging.disable(logging.WARNING)
    print(f"{'Percent':18}{'Method':13}" + "".join(f"{name.title():>9}" for name in Score._fields))
    strips = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for pair in list_pairs():
            pictures = []
            for method in METHODS:
                try:
                    score = score_pair(pair, method, folder)
                except jobs.UncloudedError as error:
                    print(f"{pair.name:18}{method:13}cannot run: no {error.field} band")
                    continue
                print_score(pair, method, score)
                pictures.append((folder / "after.tif").rename(folder / f"{method}.tif"))
            print_score(pair, "detect, fill", score_widened(pair, folder))
            strips.append(paint([pair.image, pair.reference, *pictures], pictures[0]))
        for method in METHODS:
            changed = score_clear_dates(method, folder)
            print(f"Clear Rome dates, {method}: at most {changed:.2f}% changed")
        for date, other in PAIRS:
            print(f"Stripes in {date}, from {other}: RMSE {score_stripes(date, other, folder):.4f}")
    if sheet:
        draw_sheet(strips, sheet)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else None)
