"""Prints every algorithm's time from Python, Processing and the dialog, and at ten times the size.

The scenes are tiled from the real pairs, which no other timing uses. Name algorithms to run only
those.
"""

import json
import logging
import math
import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np
from calls import Files, list_calls, name_outputs
from datasets import DATA, read
from isolation import measure, start_plugin, start_qgis
from local_catalogue import OFFSET, ROME_BANDS, SCL_OF_CODES, outline, serve_items, write_item
from local_web import LocalWeb
from osgeo import gdal
from preview import open_dialog
from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingFeedback
from qgis.PyQt.QtCore import QEventLoop
from scale import prepare
from scenes import tile_landsat, write_tiles

from unclouded import jobs
from unclouded.algorithms.support.figures.base import Drawing
from unclouded.rasters.grids.grid import read_grid
from unclouded.ui.steps import Step
from unclouded.ui.work.results import add_results

SMALL, LARGE, TEN_TIMES = 512, 1536, 4857
_BANDS = {**ROME_BANDS, "cirrus": 10}
_DAYS = {"cloudy": "2018-07-05", "clear": "2018-07-20"}
_TEN_METRES = 300_000, 10, 0, 4_500_000, 0, -10  # as the pairs are, and a catalogue's dates


@contextmanager
def lay_out_files(size: int) -> Iterator[Files]:
    """Two compressed dates of seven bands, a product, and a catalogue that has the dates."""
    with tempfile.TemporaryDirectory() as name, ExitStack() as servers:
        folder, items = Path(name), []
        for part in ("dates", "products", "web"):
            (folder / part).mkdir()
        web = servers.enter_context(LocalWeb(folder / "web"))
        for kind, day in _DAYS.items():
            chips = [
                read(p)[list(_BANDS.values())] for p in sorted(DATA.glob(f"pairs/*_{kind}.tif"))
            ]
            path, mask = folder / f"dates/{day}.tif", folder / f"{kind}_mask.tif"
            write_tiles(path, size, size, np.array(chips), list(_BANDS), compress=True)
            gdal.Open(str(path), gdal.GA_Update).SetGeoTransform(_TEN_METRES)
            jobs.detect_clouds(path, mask)
            grid = read_grid(gdal.Open(str(path)))
            planes = dict(zip(ROME_BANDS, read(path) + np.uint16(OFFSET)))
            planes["scl"] = SCL_OF_CODES[read(mask)]
            moment = f"{day}T02:00:00Z"
            items.append(write_item(web.folder, web.url, f"S2A_{day}", moment, grid, planes, 512))
        (folder / "zones.geojson").write_text(json.dumps(outline(grid)["geometry"]))
        product = tile_landsat(folder / "products/landsat", size)
        paths = [folder / f"dates/{day}.tif" for day in _DAYS.values()]
        paths += [folder / "cloudy_mask.tif", folder / "dates", product, folder / "zones.geojson"]
        catalogue = servers.enter_context(serve_items(items, folder))
        yield Files(*map(str, paths), catalogue, tuple(items[0]["bbox"]))


def run_processing(algorithm: Any, parameters: dict) -> None:
    feedback = QgsProcessingFeedback()
    if not algorithm.run(parameters, QgsProcessingContext(), feedback)[1]:
        raise RuntimeError(feedback.textLog())


def record_calls(algorithm: Any, parameters: dict) -> list[Callable[[], object]]:
    """The Python calls that an algorithm makes, ready to be made again without it."""
    calls = []

    def note(function: Callable[..., object], *arguments: object, **options: object) -> object:
        plain = {name: value for name, value in options.items() if name != "feedback"}
        arguments_alone = (each for each in arguments if not isinstance(each, jobs.Feedback))
        calls.append(partial(function, *arguments_alone, **plain))
        return function(*arguments, **options)

    functions = {name: getattr(jobs, name) for name in jobs.__all__ if name.islower()}
    with patch.multiple(jobs, **{name: partial(note, f) for name, f in functions.items()}):
        run_processing(algorithm, parameters)
    return calls


def run_dialog(dialog: Any, name: str, parameters: dict) -> None:
    """As the dialog's button does it: in a task, and with the results put on the map."""
    loop, errors = QEventLoop(), []

    def finish(outcome: Any) -> None:
        errors.append(outcome.error)
        rasters = {path: title for path, title in outcome.layers.items() if path.endswith(".tif")}
        add_results(rasters, "scene", None, 1)
        loop.quit()

    dialog.bar.start([Step(name, parameters)], finish)
    loop.exec()
    if errors[0]:
        raise errors[0]


def time_run(work: Callable[[], object], folder: Path) -> float:
    """The seconds of a run into an empty folder, in which it has nothing to resume."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def find_algorithm(name: str, files: Files, folder: Path) -> tuple[Any, dict]:
    algorithm = QgsApplication.processingRegistry().algorithmById(f"unclouded:{name}")
    outputs = name_outputs(algorithm, f"{folder}/", are_all=False)
    return algorithm, {**list_calls(files)[name], **outputs}


def time_interfaces(name: str, files: Files, folder: Path) -> tuple[float, float, float]:
    """Seconds from Python, Processing and the dialog, or NaN where it is not offered so."""
    algorithm, parameters = find_algorithm(name, files, folder)
    calls: list[Callable[[], object]] = []
    processing = time_run(lambda: calls.extend(record_calls(algorithm, parameters)), folder)
    if isinstance(algorithm, Drawing):
        return math.nan, processing, math.nan
    python = time_run(lambda: [call() for call in calls], folder)
    with open_dialog(Path(files.cloudy)) as (dialog, _, _):
        return python, processing, time_run(partial(run_dialog, dialog, name, parameters), folder)


def report_interfaces(size: int, chosen: Sequence[str], folder: Path) -> dict[str, float]:
    print(f"{size}² pixels: seconds from Python, Processing and the dialog")
    seconds = {}
    with lay_out_files(size) as files:
        for name in chosen or sorted(list_calls(files)):
            times = time_interfaces(name, files, folder)
            seconds[name] = times[1]
            print(f"  {name:16}", *(f"{each:8.2f}" for each in times), flush=True)
    return seconds


def report_growth(seconds: dict[str, float], folder: Path) -> None:
    print(f"{TEN_TIMES}² pixels: seconds, times those of {LARGE}², and MB above idle QGIS")
    with lay_out_files(TEN_TIMES) as files:
        for name, before in seconds.items():
            shutil.rmtree(folder)
            folder.mkdir()
            after, megabytes = measure(prepare, name, find_algorithm(name, files, folder)[1])
            print(f"  {name:16}{after:8.1f}{after / before:8.1f}{megabytes:8.0f}", flush=True)


def main(chosen: list[str]) -> None:
    logging.disable(logging.WARNING)
    application = start_qgis()
    start_plugin()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name, "results")
        report_interfaces(SMALL, chosen, folder)
        report_growth(report_interfaces(LARGE, chosen, folder), folder)
    application.exitQgis()


if __name__ == "__main__":
    main(sys.argv[1:])
