"""A product goes wherever a raster does."""

import gc
import os
import shutil
import tempfile

import numpy as np
import pytest
from driving import press_run, settle
from files import read

pytestmark = pytest.mark.usefixtures("without_hdf4")


@pytest.mark.parametrize("algorithm", ["detect", "multiband", "hsv"])
def test_a_granule_as_the_image(run, data, algorithm):
    name = "modis-more/MOD09A1*" if algorithm == "detect" else "modis-strips/MAC021*0130*"
    file = next(data.glob(name))
    imported = run("import", INPUT=file)["OUTPUT"]
    direct, expected = (read(run(algorithm, INPUT=each)["OUTPUT"]) for each in (file, imported))
    assert np.array_equal(direct, expected)


def test_a_tile_as_the_mask_and_the_reference(run, data):
    tile = next(data.glob("modis-more/MOD09A1*"))
    image, mask = (run(name, INPUT=tile)["OUTPUT"] for name in ("import", "decodeqa"))
    direct = run("restore", INPUT=tile, MASK=tile, REFERENCE=tile, ALPHA=0.5)["OUTPUT"]
    expected = run("restore", INPUT=image, MASK=mask, REFERENCE=image, ALPHA=0.5)["OUTPUT"]
    assert np.array_equal(read(direct), read(expected))
    assert not np.array_equal(read(direct), read(image))


@pytest.mark.parametrize("name", ["S2A*zip", "S2A*SAFE", "LC08_L1TP*/*MTL.txt"])
def test_other_products(run, data, tmp_path, monkeypatch, name):
    product = next(data.glob(f"products/{name}"))
    expected = read(run("threshold", INPUT=run("import", INPUT=product)["OUTPUT"])["OUTPUT"])
    monkeypatch.setattr(tempfile, "tempdir", tempfile.mkdtemp(dir=tmp_path))
    assert np.array_equal(read(run("threshold", INPUT=product)["OUTPUT"]), expected)
    gc.collect()
    assert os.listdir(tempfile.tempdir) == []


def test_the_dialog_opens_a_granule_and_its_mask(dialog, strip, tmp_path):
    (tmp_path / "渤海 été").mkdir()
    image, mask = (
        shutil.copy(strip("0130", kind), tmp_path / "渤海 été") for kind in ("021", "35")
    )
    dialog.open_file(image)
    settle(dialog)
    dialog.detect.methods.setCurrentIndex(dialog.detect.methods.count() - 1)
    dialog.inputs.open_mask(mask)
    (result,) = press_run(dialog).values()
    codes = read(result.source())
    assert np.mean(codes[codes < 255] == 1) == pytest.approx(0.56, abs=0.01)
