"""Prints memory, time to cancel, growth with size, and the cost of loading the plugin.

Name some of `memory`, `size`, `swaths`, `archive`, `series` and `start` to run only those.
`size` needs 45 GB of disk.
"""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import viirs_granule
from isolation import isolate, measure, start_plugin, start_qgis
from modis_granule import convert_to_collection_7, scan_ground, write_level1b
from osgeo import gdal
from scenes import CHIP_BANDS, tile_dates, tile_landsat, tile_real_cloud, tile_scene, write_tiles

SENTINEL, LANDSAT, TEN_LANDSATS = 10980, 7680, 24286
CANCEL_AT = (0.1, 0.3, 0.6)  # shares of the run


def prepare(name: str, parameters: dict, cancel_after: float | None = None) -> Callable[[], float]:
    """A run through Processing, which returns the seconds that it went on after being cancelled."""
    from qgis.core import QgsProcessingContext, QgsProcessingFeedback

    application = start_qgis()
    start_plugin()
    algorithm = application.processingRegistry().algorithmById(f"unclouded:{name}")

    def work() -> float:
        feedback, start = QgsProcessingFeedback(), time.perf_counter()
        if cancel_after:
            threading.Timer(cancel_after, feedback.cancel).start()
        if not algorithm.run(parameters, QgsProcessingContext(), feedback)[1] and not cancel_after:
            raise RuntimeError(feedback.textLog())
        return time.perf_counter() - start - (cancel_after or 0)

    return work


def time_cancel(name: str, parameters: dict, after: float) -> float:
    return prepare(name, parameters, after)()


def write_granule(path: Path, fineness: int = 1) -> str:
    counts = np.random.default_rng(0).integers(1000, 9000, (2030 * fineness, 1354 * fineness))
    return write_level1b(path, *scan_ground(122, 38, 203), lambda code: counts, fineness=fineness)


def write_viirs(folder: Path, kind: str) -> str:
    lon, lat = viirs_granule.scan_ground(122, 38, 202, kind)
    viirs_granule.write_geolocation(folder, kind, lon, lat)
    counts = np.random.default_rng(0).integers(1000, 9000, lon.shape)
    return viirs_granule.write_level1b(folder, kind, 202, lambda name: counts)


def write_one_cloud(path: Path, size: int) -> Path:
    """A single cloud over half of the scene."""
    write_tiles(path, size, size, np.zeros((1, 1, 256, 256), np.uint8), (), compress=True)
    gdal.Open(str(path), gdal.GA_Update).WriteArray(np.ones((size // 2, size), np.uint8))
    return path


def list_runs(folder: Path, size: int) -> list[tuple[str, dict]]:
    image = tile_scene(folder / "scene.tif", size, size, CHIP_BANDS)
    cloudy, holes, clear = tile_dates(folder, size)
    landsat = tile_landsat(folder / "landsat", size)
    half = write_one_cloud(folder / "half.tif", size)
    return [
        ("import", {"INPUT": landsat}),
        ("decodeqa", {"INPUT": landsat}),
        *((name, {"INPUT": image}) for name in ("detect", "hsv", "threshold", "segment")),
        ("multiband", {"INPUT": image, "MASKED": folder / "masked.tif"}),
        *((name, {"INPUT": image, "MASK": holes}) for name in ("shadows", "applymask")),
        ("calibrate", {"INPUT": image, "REFERENCE": holes}),
        ("refinemask", {"INPUT": holes, "GROW_CLOUD": 5}),
        ("accuracy", {"INPUT": holes, "REFERENCE": half}),
        ("restore", {"INPUT": cloudy, "MASK": holes, "REFERENCE": clear}),
        ("fill", {"INPUT": cloudy, "MASK": half, "REFERENCES": [str(clear)]}),
        ("removeclouds", {"INPUT": image, "REFERENCES": [str(clear)], "MASK": folder / "m.tif"}),
    ]


def complete(parameters: dict, folder: Path) -> dict:
    given = {"OUTPUT": folder / "out.tif", **parameters}
    return {key: str(value) if isinstance(value, Path) else value for key, value in given.items()}


def report_memory(folder: Path) -> None:
    print(f"On {SENTINEL}² pixels: seconds, MB above idle QGIS, seconds to cancel")
    for name, given in list_runs(folder, SENTINEL):
        parameters = complete(given, folder)
        seconds, megabytes = measure(prepare, name, parameters)
        delay = max(
            isolate(time_cancel, name, parameters, min(seconds, 30) * at) for at in CANCEL_AT
        )
        print(f"  {name:14}{seconds:8.1f}{megabytes:8.0f}{delay:8.2f}", flush=True)


def report_size(folder: Path) -> None:
    print(
        "Ten Landsat scenes' pixels beside one: time per pixel as a ratio, MB of each, GB written"
    )
    sizes = LANDSAT, TEN_LANDSATS
    images = [
        tile_scene(folder / f"{size}.tif", size, size, CHIP_BANDS, compress=True) for size in sizes
    ]
    scenes = [{"INPUT": image} for image in images]
    pairs = [
        {"INPUT": cloudy, "REFERENCES": [str(clear)]}
        for cloudy, clear in (tile_real_cloud(folder, size) for size in sizes)
    ]
    # Nothing is blanked, so that the masked image passes 4 GB.
    whole = {"MASKED": folder / "masked.tif", "CLOUD_THRESHOLD": 2, "SHADOW_THRESHOLD": 0}
    for name, inputs, more in (
        ("threshold", scenes, whole),
        ("detect", scenes, {}),
        ("removeclouds", pairs, {}),
    ):
        one, ten = (measure(prepare, name, complete({**i, **more}, folder)) for i in inputs)
        output = more.get("MASKED", folder / "out.tif")
        corner = gdal.Open(str(output)).ReadAsArray(TEN_LANDSATS - 9, TEN_LANDSATS - 9, 9, 9)
        print(
            f"  {name:14}{ten.seconds / one.seconds / 10:8.2f}{one.megabytes:8.0f}"
            f"{ten.megabytes:8.0f}{output.stat().st_size / 1e9:8.1f}",
            "" if corner is not None else "unreadable",
            flush=True,
        )


def report_swaths(folder: Path) -> None:
    print("Importing a whole granule: seconds, MB above idle QGIS")
    # Each finer file takes its other bands from those before it.
    granules = [
        write_granule(folder / f"MOD02{size}KM.A2023001.0300.061.2023001120000.hdf", fineness)
        for size, fineness in (("1", 1), ("H", 2), ("Q", 4))
    ]
    (folder / "7").mkdir()
    granules += [
        convert_to_collection_7(
            old, folder / "7" / f"{Path(old).stem.replace('.061.', '.007.')}.nc"
        )
        for old in granules
    ]
    for granule in (*granules, *(write_viirs(folder, kind) for kind in ("MOD", "IMG"))):
        seconds, megabytes = measure(prepare, "import", complete({"INPUT": granule}, folder))
        name = Path(granule).name[:8] + Path(granule).suffix
        print(f"  {name:14}{seconds:8.1f}{megabytes:8.0f}", flush=True)


def report_archive(folder: Path) -> None:
    (scenes := folder / "scenes").mkdir()
    granule = write_granule(scenes / "0.hdf")
    for number in range(1, 4):
        shutil.copy(granule, scenes / f"{number}.hdf")
    cost = measure(prepare, "processscenes", {"INPUT": str(scenes), "OUTPUT": str(folder / "out")})
    print(f"A whole granule in an archive: {cost.seconds / 4:.1f} s, {cost.megabytes:.0f} MB")


def link_dates(folder: Path, size: int, count: int) -> Path:
    """A season in which a cloudy scene and a clear one come again and again."""
    (season := folder / f"{size}_{count}").mkdir()
    cloudy, holes, clear = tile_dates(season, size)
    dataset, flags = (
        gdal.Open(str(cloudy), gdal.GA_Update),
        gdal.Open(str(holes)).ReadAsArray() == 1,
    )
    for band in map(dataset.GetRasterBand, range(1, dataset.RasterCount + 1)):
        band.WriteArray(band.ReadAsArray() + flags * np.uint16(4000))
    dataset.FlushCache()
    (dates := season / "dates").mkdir()
    for day in range(count):
        (dates / f"{date(2018, 7, 1) + timedelta(day)}.tif").symlink_to(
            clear if day % 3 == 2 else cloudy
        )
    return dates


def report_series(folder: Path) -> None:
    print("Pixels across, dates: seconds for each date, MB above idle QGIS")
    for size, count, names in (
        (SENTINEL, 24, ["composite"]),
        (2048, 100, ["composite"]),
        (1024, 6, ["composite", "fillseries"]),
        (1024, 24, ["composite", "fillseries"]),
        (1024, 100, ["composite", "fillseries"]),
    ):
        dates = link_dates(folder, size, count)
        for name in names:
            output = dates.parent / ("mosaic.tif" if name == "composite" else "filled")
            cost = measure(prepare, name, {"FOLDER": str(dates), "OUTPUT": str(output)})
            print(
                f"  {name:12}{size:6}{count:4}{cost.seconds / count:8.1f}{cost.megabytes:8.0f}",
                flush=True,
            )


def report_start(folder: Path) -> None:
    here = Path(__file__).resolve().parent
    command = ["xvfb-run", "-a", here.parent / "tools/run_qgis.sh", "--code", here / "start.py"]
    environment = {**os.environ, "UNCLOUDED_ENABLED": "false", "QT_QPA_PLATFORM": "xcb"}
    # As on a user's machine, only the first start compiles the source.
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    times = [
        float(subprocess.check_output(command, env=environment, stderr=subprocess.DEVNULL))
        for _ in range(4)
    ]
    print(f"Loading the plugin: {1000 * np.median(times[1:]):.0f} ms")


def main(chosen: list[str]) -> None:
    for name, report in (
        ("memory", report_memory),
        ("size", report_size),
        ("swaths", report_swaths),
        ("archive", report_archive),
        ("series", report_series),
        ("start", report_start),
    ):
        if not chosen or name in chosen:
            with tempfile.TemporaryDirectory() as folder:
                report(Path(folder))


if __name__ == "__main__":
    main(sys.argv[1:])
