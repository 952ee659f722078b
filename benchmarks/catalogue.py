"""Prints what `fetch` and `cloudfree` download, and how they compare with the usual ways.

The server adds 50 ms to each round trip. A date is a real one of Iberia, mirrored out to a larger
tile, and its provider's mask is the series' own. With a file name, the pictures are drawn in it.
"""

from __future__ import annotations

import logging
import multiprocessing
import os
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from chain import draw_sheet
from datasets import DATA, read
from local_catalogue import OFFSET, serve_items, write_item
from local_web import LocalWeb, write_certificate
from osgeo import gdal

from unclouded import jobs
from unclouded.core.arrays.band import Array
from unclouded.core.arrays.windows import Window
from unclouded.rasters.grids.grid import Grid
from unclouded.rasters.web import client

PEERS = Path(__file__).resolve().parents[1] / "build/stac_peer"
_LATENCY = 0.05  # seconds
_TILE = Grid(1024, 1024, (500_000, 20, 0, 4_400_000, 0, -20), "EPSG:32629")
_SQUARE = Window(400, 450, 500, 500)  # 10 km
_BLOCK, _ROLES = 256, ("blue", "green", "red", "nir")
_SCL_CLEAR, _SCL_CLOUD = 4, 9
_TIMED_DATES, _REPEATS = 12, 5


class Date(NamedTuple):
    day: str
    values: Array  # stored, with no offset
    bad: Array


def read_season(site: Path) -> list[Date]:
    return [
        Date(path.stem, read(path)[:4], read(path.with_name(f"{path.stem}_bad.tif")) > 0)
        for path in sorted(site.glob("*[0-9].tif"))
    ]


def mirror(values: Array) -> Array:
    padding = [(0, 0)] * (values.ndim - 2) + [(0, _TILE.width - values.shape[-1])] * 2
    return np.pad(values, padding, "symmetric")


def cut_square(values: Array) -> Array:
    return mirror(values)[_SQUARE.within(_TILE.whole)]


def find_bounds() -> tuple[float, ...]:
    x, y = _TILE.crop(_SQUARE).outline(2)
    return x.min(), y.min(), x.max(), y.max()


def write_items(
    dates: Sequence[Date], web: LocalWeb, prefix: str = ""
) -> dict[str, dict[str, Any]]:
    """By day."""
    items = {}
    for day, values, bad in dates:
        planes = dict(zip(_ROLES, mirror(values).astype(np.uint16) + np.uint16(OFFSET)))
        planes["scl"] = np.where(mirror(bad), _SCL_CLOUD, _SCL_CLEAR).astype(np.uint8)
        item = write_item(
            web.folder, web.url, prefix + day, f"{day}T11:00:00Z", _TILE, planes, _BLOCK
        )
        # odc-stac needs the grid in the item.
        west, across, _, north, _, down = _TILE.transform
        item["stac_extensions"] = [
            "https://stac-extensions.github.io/projection/v1.1.0/schema.json",
            "https://stac-extensions.github.io/raster/v1.1.0/schema.json",
        ]
        item["properties"].update({"proj:epsg": 32629, "proj:shape": _TILE.whole.shape})
        item["properties"]["proj:transform"] = across, 0, west, 0, down, north
        items[day] = item
    return items


@contextmanager
def serve(items: Sequence[dict[str, Any]], web: LocalWeb) -> Iterator[dict[str, Any]]:
    """Gives the keywords of a job."""
    with serve_items(items, web.folder) as url:
        yield {"url": url, "extent": jobs.Polygons.from_bounds(find_bounds(), _TILE.crs)}


def measure_blocks(folder: Path, days: Sequence[str]) -> int:
    """The bytes of the blocks that the square touches, as GDAL tells them."""
    x, y, width, height, _ = _SQUARE
    total = 0
    for path in (path for day in days for path in (folder / day).glob("*.tif")):
        dataset = gdal.Open(str(path))
        for row in range(y // _BLOCK, (y + height - 1) // _BLOCK + 1):
            for column in range(x // _BLOCK, (x + width - 1) // _BLOCK + 1):
                key = f"BLOCK_SIZE_{column}_{row}"
                total += int(dataset.GetRasterBand(1).GetMetadataItem(key, "TIFF"))
    return total


def load_by_odc(url: str, days: Sequence[str], run: int) -> Array:
    """(dates, bands, rows, columns) of reflectance."""
    import odc.stac
    from pystac_client import Client

    odc.stac.configure_rio(cloud_defaults=True)
    items = Client.open(url).search(datetime=f"{days[0]}/{days[-1]}").item_collection()
    west, south, east, north = find_bounds()
    cube = odc.stac.load(
        items,
        bands=[*_ROLES, "scl"],
        x=(west, east),
        y=(south, north),
        crs=_TILE.crs,
        resolution=20,
        pool=32,
        # A new address for each run, or GDAL would read from its cache.
        patch_url=lambda href: f"{href}?run={run}",
    )
    return np.stack([cube[role].values for role in _ROLES], axis=1) * 1e-4 - 0.1


def score_bytes(dates: Sequence[Date], web: LocalWeb) -> None:
    items = write_items(dates, web)
    days = list(items)
    with serve(list(items.values()), web) as options:
        jobs.fetch_dates(web.folder / "counted", start=days[0], end=days[-1], **options)
    waste = web.count_bytes() / measure_blocks(web.folder, days)
    print(f"Bytes read over those of the blocks   {waste:.3f}  at most 1.05")


@contextmanager
def serve_apart(folder: Path) -> Iterator[LocalWeb]:
    """HTTPS from a process of its own, so that it does not hold up the Python that is timed."""
    certificate = write_certificate(folder)
    for name in ("SSL_CERT_FILE", "CURL_CA_BUNDLE", "GDAL_CURL_CA_BUNDLE"):
        os.environ[name] = str(certificate)
    web = LocalWeb(folder, _LATENCY, certificate)
    process = multiprocessing.get_context("fork").Process(target=web.serve_forever)
    process.start()
    try:
        yield web
    finally:
        process.kill()
        web.server_close()


def score_speed(dates: Sequence[Date], web: LocalWeb) -> None:
    items = write_items(dates, web)
    days, ours, theirs = list(items), [], []
    with serve(list(items.values()), web) as options:
        for run in range(_REPEATS + 1):
            # Each run starts with no connection open, as the peer's does.
            client._share_connections.cache_clear()
            folder, start = web.folder / f"run{run}", time.perf_counter()
            fetched = jobs.fetch_dates(folder, start=days[0], end=days[-1], **options)
            middle = time.perf_counter()
            expected = load_by_odc(options["url"], days, run)
            ours.append(middle - start)
            theirs.append(time.perf_counter() - middle)
    difference = np.abs(np.array([read(date.path) for date in fetched]) - expected).max()
    # The first run of each imports its modules.
    our_time, their_time = np.median(ours[1:]), np.median(theirs[1:])
    print(f"Seconds for twelve dates              {our_time:.2f}, and odc-stac {their_time:.2f}")
    print(f"Our time over odc-stac's              {our_time / their_time:.2f}  at most 0.67")
    print(f"Greatest difference from odc-stac     {difference:.1e}")


def list_withheld(dates: Sequence[Date]) -> list[int]:
    """Two clear dates, away from the ends of the season."""
    clear = [i for i in range(2, len(dates) - 2) if dates[i].bad.mean() < 0.001]
    return clear[:: max(len(clear) // 2, 1)][:2]


def cover(truth: Date, cloudy: Date) -> Date:
    """With the real cloud and shadow of another date."""
    return Date(truth.day, np.where(cloudy.bad, cloudy.values, truth.values), cloudy.bad)


def draw_strip(*images: Array) -> Array:
    corners = [np.nan_to_num(image[2::-1, :256, :256]) for image in images]
    return (255 * np.clip(np.concatenate(corners, axis=2) / 0.35, 0, 1) ** 0.7).astype(np.uint8)


class Score(NamedTuple):
    share_of_bytes: float
    error: float
    error_of_median: float
    strip: Array


def score_cloud_free(truth: Date, season: Sequence[Date], items: list[Any], web: LocalWeb) -> Score:
    """The `season` and its `items` lack the `truth`, or have it under cloud."""
    with serve(items, web) as options:
        web.forget()
        made = jobs.make_cloud_free(truth.day, web.folder / "clean.tif", **options)
    share = web.count_bytes() / measure_blocks(web.folder, [item["id"] for item in items])
    median = np.nanmedian([np.where(date.bad, np.nan, date.values) for date in season], axis=0)
    shown = next(date.values for date in season if date.day == str(made.day))
    shown, expected, usual = (cut_square(each / 1e4) for each in (shown, truth.values, median))
    ours = read(web.folder / "clean.tif")
    errors = [np.sqrt(np.mean((each - expected) ** 2)) for each in (ours, usual)]
    print(
        f"  {truth.day}, from {made.day} and {len(made.references)} more: bytes {share:.2f}, "
        f"RMSE {errors[0]:.4f} and the median's {errors[1]:.4f}",
        flush=True,
    )
    return Score(share, *errors, draw_strip(shown, ours, usual, expected))


def score_season(
    dates: Sequence[Date], cloudy: Date, web: LocalWeb
) -> Iterator[tuple[Score, Score]]:
    """Each withheld date is first left out of the catalogue, and then put in under cloud."""
    items = write_items(dates, web)
    for truth in (dates[place] for place in list_withheld(dates)):
        others, covered = [date for date in dates if date is not truth], cover(truth, cloudy)
        listed = [items[date.day] for date in others]
        with_cloud = [*listed, *write_items([covered], web, "covered_").values()]
        yield (
            score_cloud_free(truth, others, listed, web),
            score_cloud_free(truth, [*others, covered], with_cloud, web),
        )


def print_scores(title: str, scores: Sequence[Score]) -> None:
    shares, ours, theirs, _ = zip(*scores)
    print(title)
    print(f"  Bytes of cloudfree over a median's  {np.mean(shares):.2f}  at most 0.33")
    print(f"  The same, at worst                  {max(shares):.2f}")
    print(f"  RMSE of cloudfree over a median's   {np.mean(ours) / np.mean(theirs):.2f}  under 1")
    print(f"  Cases in which it is nearer         {np.sum(np.less(ours, theirs))} of {len(scores)}")


def main(sheet: Path | None = None) -> None:
    logging.disable(logging.WARNING)
    sys.path.insert(0, str(PEERS))
    seasons = [read_season(site) for site in sorted((DATA / "series").glob("site*"))]
    every_date = (date for dates in seasons for date in dates)
    broken = sorted(every_date, key=lambda date: abs(date.bad.mean() - 0.5))
    with tempfile.TemporaryDirectory() as name, serve_apart(Path(name)) as web:
        score_speed(seasons[0][:_TIMED_DATES], web)
    with tempfile.TemporaryDirectory() as name, LocalWeb(Path(name), _LATENCY) as web:
        score_bytes(seasons[0][:_TIMED_DATES], web)
        scored = (score_season(dates, cloudy, web) for dates, cloudy in zip(seasons, broken))
        absent, covered = zip(*(pair for pairs in scored for pair in pairs))
    print_scores("The day has no pass", absent)
    print_scores("The day is under cloud", covered)
    if sheet:
        draw_sheet([score.strip for score in covered], sheet)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
