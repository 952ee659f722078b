"""Cancelling each tool under Windows' rule, by which an open file cannot be removed or renamed."""

import os
import shutil
import tempfile
from contextlib import suppress
from itertools import count
from pathlib import Path

import processing
import pytest
from calls import Files, list_calls, name_outputs
from datasets import DATA, rome
from files import write_polygons
from qgis.core import QgsProcessingFeedback

from unclouded import jobs
from unclouded.algorithms.support.provider import list_algorithms
from unclouded.rasters.writing.hidden import HIDDEN_PREFIX

# How far into a tool's looks at the Cancel button it is pressed.
MOMENTS = 0.15, 0.45, 0.7, 0.97


def list_open_files():
    paths = set()
    for link in Path("/proc/self/fd").iterdir():
        with suppress(OSError):
            paths.add(os.readlink(link))
    return paths


@pytest.fixture
def refusals(monkeypatch, tmp_path):
    """The open files that something tried to remove, rename or write over."""
    refused = []

    def follow_the_rule(function):
        def call(*paths, **options):
            folder = options.get("dir_fd")
            home = os.readlink(f"/proc/self/fd/{folder}") if folder else ""
            # A nameless temporary file is opened and then removed, which Windows does its own way.
            held = {os.path.join(home, path) for path in paths} & list_open_files()
            if held := {path for path in held if not Path(path).name.startswith("tmp")}:
                refused.extend(held)
                raise PermissionError(13, "The file is being used by another process")
            return function(*paths, **options)

        return call

    for name in ("remove", "unlink", "rename", "replace"):
        monkeypatch.setattr(os, name, follow_the_rule(getattr(os, name)))
    (tmp_path / "temporary").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "temporary"))
    return refused


class Impatient(QgsProcessingFeedback):
    def __init__(self, patience):
        super().__init__()
        self.patience, self.looks = patience, 0

    def isCanceled(self):
        self.looks += 1
        return self.looks > self.patience


@pytest.fixture(scope="module")
def files(data, tmp_path_factory):
    folder = tmp_path_factory.mktemp("inputs")
    (folder / "dates").mkdir()
    cloudy, clear = (shutil.copy(rome(day), folder / "dates") for day in ("07-05", "07-20"))
    jobs.detect_clouds(cloudy, folder / "mask.tif")
    (folder / "products").mkdir()
    product = next(DATA.glob("products/LC08_L1TP*"))
    archive = shutil.make_archive(folder / "products" / product.name, "tar", product)
    return folder, cloudy, clear, archive


@pytest.fixture
def calls(files, rome):
    folder, cloudy, clear, archive = files
    zones = write_polygons(folder / "zones.geojson", [(*rome.bounds, "all")], 4326)
    paths = cloudy, clear, folder / "mask.tif", folder / "dates", archive, zones
    return list_calls(Files(*map(str, paths), rome.url, rome.bounds))


@pytest.mark.parametrize("name", [algorithm.ID for algorithm in list_algorithms()])
def test_nothing_is_left_behind(provider, calls, refusals, tmp_path, name):
    algorithm, numbers = provider.algorithm(name), count()

    def run(patience):
        feedback = Impatient(patience)
        outputs = name_outputs(algorithm, f"{tmp_path}/{next(numbers)}_")
        results = processing.run(algorithm.id(), {**calls[name], **outputs}, feedback=feedback)
        assert refusals == []
        assert list(tmp_path.rglob(f"{HIDDEN_PREFIX}*")) == []
        assert list(tmp_path.glob("temporary/unclouded-*/*")) == []
        return results, feedback.looks

    results, looks = run(float("inf"))
    assert results
    for moment in MOMENTS:
        # A download looks less often if it waits less, so a run can end before its moment comes.
        while True:
            patience = int(moment * looks)
            results, seen = run(patience)
            if seen > patience:
                break
            looks = seen
        assert results == {}
