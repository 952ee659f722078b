"""The block size changes nothing."""

import numpy as np
import pytest
from files import read, write, write_mask, write_polygons
from osgeo import gdal

from unclouded import jobs
from unclouded.rasters.sources.describe import describe_scene
from unclouded.rasters.writing.blocks import write_blocks

ROLES = ["red", "cirrus", "swir16", "coastal", "nir"]


@pytest.mark.parametrize("seed", range(6))
def test_published_methods(tmp_path, block_size, seed):
    random = np.random.default_rng(seed)
    shape = tuple(random.integers(30, 90, 2))
    values = random.random((5, *shape)) * np.reshape([0.4, 0.02, 0.4, 0.4, 0.9], (5, 1, 1))
    values[random.random(values.shape) < 0.03] = np.nan
    image = write(tmp_path / "a.tif", values, ROLES)
    mask = write_mask(tmp_path / "m.tif", random.choice([0, 1, 2, 255], shape))
    reference = str(tmp_path / "b.tif")
    crs, scale = [("EPSG:4326", 1), ("EPSG:32651", 3.3), ("EPSG:32650", 0.4)][seed % 3]
    gdal.Warp(reference, image, dstSRS=crs, width=int(shape[1] * scale))
    methods = [
        lambda out: jobs.detect_hsv(image, out, jobs.HsvSettings("percentile")),
        lambda out: jobs.detect_multiband(image, out, jobs.MultibandSettings(exclude_snow=True)),
        lambda out: jobs.detect_threshold(image, out, jobs.ThresholdSettings(0.5, 0.4, 7, True)),
        lambda out: jobs.segment_band(image, out, [0.1, 0.2]),
        lambda out: jobs.apply_mask(image, mask, out),
        lambda out: jobs.restore_image(image, mask, reference, out),
    ]
    for method in methods:
        block_size(1024)
        whole = method(tmp_path / "whole.tif")
        block_size(int(random.integers(9, 29)))
        assert method(tmp_path / "tiled.tif") == whole
        np.testing.assert_array_equal(read(tmp_path / "tiled.tif"), read(tmp_path / "whole.tif"))


def test_gridding_and_clipping(tmp_path, block_size, strip):
    clip = jobs.Polygons.from_file(
        write_polygons(tmp_path / "p.geojson", [(170, 2, 185, 6, "")], 4326)
    )
    jobs.import_product(strip("0140"), tmp_path / "whole.tif", clip=clip)
    block_size(97)
    jobs.import_product(strip("0140"), tmp_path / "tiled.tif", clip=clip)
    np.testing.assert_array_equal(read(tmp_path / "tiled.tif"), read(tmp_path / "whole.tif"))


def test_a_swath_is_worked_on_in_its_own_smaller_blocks(strip):
    """In the usual ones, gridding a whole granule and detecting its cloud take over 600 MB."""
    spec, sides = describe_scene(strip("0140")), []

    def work(window):
        sides.extend(window.shape)
        return {}

    write_blocks(spec.grid, {}, work, jobs.Feedback(), inputs=[spec])
    assert max(sides) == 512
