"""Every tool describes, opens and protects a scene in the same way."""

import os
import pickle
import shutil
from pathlib import Path

import numpy as np
import pytest
from datasets import rome
from files import names, read, write
from osgeo import gdal

from unclouded import jobs
from unclouded.rasters import files
from unclouded.rasters.reading.scene import open_scene
from unclouded.rasters.sources.describe import describe_scene

LANDSAT = "LC08_L2SP_098084_20210503_20210508_02_T1"
TOOLS = {
    "detect": jobs.detect_clouds,
    "haze": jobs.remove_haze,
    "composite": lambda image, output, **options: jobs.composite_images([image], output, **options),
    "fill": lambda image, output, **options: jobs.remove_clouds(image, image, output, **options),
}
each_tool = pytest.mark.parametrize("tool", TOOLS.values(), ids=TOOLS)


@pytest.fixture
def product(data, tmp_path):
    copy = shutil.copytree(
        data / "products" / LANDSAT, tmp_path / LANDSAT, copy_function=shutil.copyfile
    )
    copy.chmod(0o755)
    return copy


@each_tool
def test_doubtful_units_are_warned_of(data, tmp_path, tool):
    source = rome("07-05")
    image = write(tmp_path / source.name, read(source), names(source), scale=1e-4, offset=-0.2)
    warnings = []
    tool(image, tmp_path / "out.tif", feedback=jobs.Feedback(warn=warnings.append))
    assert any("cannot be reflectance by its own scale" in warning for warning in warnings)


@each_tool
def test_a_band_of_a_product_is_never_overwritten(product, tool):
    band = next(product.glob("*_B4.TIF"))
    before = band.read_bytes()
    with pytest.raises(jobs.UncloudedError, match="input"):
        tool(product, band)
    assert band.read_bytes() == before


@each_tool
def test_bands_that_are_chosen_by_number_are_obeyed(data, tmp_path, tool):
    roles = ["nir", "blue", "swir16", "red", "green"]
    values = read(rome("07-05"))[[7, 1, 11, 3, 2]]
    named = write(tmp_path / "named_2018-07-05.tif", values, roles)
    unnamed = write(tmp_path / "unnamed_2018-07-05.tif", values)
    tool(named, tmp_path / "named.tif")
    numbers = {role: number for number, role in enumerate(roles, 1)}
    tool(jobs.Image(unnamed, numbers), tmp_path / "chosen.tif")
    assert np.array_equal(read(tmp_path / "chosen.tif"), read(tmp_path / "named.tif"))


def test_one_reference_needs_no_list(sample, tmp_path):
    jobs.fill_image(sample.cloudy, sample.truth, [sample.clear], tmp_path / "listed.tif")
    for kind in (str, Path, jobs.Image):
        alone = tmp_path / f"{kind.__name__}.tif"
        jobs.fill_image(sample.cloudy, sample.truth, kind(sample.clear), alone)
        assert np.array_equal(read(alone), read(tmp_path / "listed.tif")), kind


def test_a_description_can_be_sent_to_another_process(product):
    spec = describe_scene(product)
    sent = pickle.loads(pickle.dumps(spec))
    assert sent.stamp == spec.stamp
    ours, theirs = (open_scene(s, s.grid).read(s.grid.whole)["red"].raw for s in (spec, sent))
    np.testing.assert_equal(ours, theirs)


def test_a_stamp_covers_every_file_that_is_read(product, tmp_path):
    band = next(product.glob("*_B4.TIF"))
    gdal.BuildVRT(str(tmp_path / "stack.vrt"), [str(band)]).FlushCache()
    images = product, tmp_path / "stack.vrt"
    before = [describe_scene(image).stamp for image in images]
    assert before == [describe_scene(image).stamp for image in images]
    os.utime(band, (1, 1))
    assert not set(before) & {describe_scene(image).stamp for image in images}


@pytest.mark.parametrize(("name", "value"), [("VERSION", "9.0"), ("_hash_weights", lambda: "new")])
def test_an_upgrade_reuses_no_old_mask(sample, tmp_path, monkeypatch, name, value):
    (folder := tmp_path / "scenes").mkdir()
    shutil.copy(sample.cloudy, folder)
    assert [jobs.process_scenes(folder, tmp_path / "out").processed for _ in "12"] == [1, 0]
    monkeypatch.setattr(files, name, value)
    assert jobs.process_scenes(folder, tmp_path / "out").processed == 1
