"""GeoPackages and other files of many layers, as outputs."""

import numpy as np
import pytest
from files import read, read_valid, write, write_mask, write_polygons
from osgeo import gdal

from unclouded import jobs

CLEAR = np.zeros((40, 40), np.uint8)


def add_fields(path, driver="GPKG", **options):
    fields = write_polygons(path.with_name("fields.geojson"), [(0, 0, 9, 9, "wheat")])
    gdal.VectorTranslate(str(path), fields, format=driver, **options)


def assert_refused(job, path, words):
    """Before any progress, and with the file left as it was."""
    before, steps = path.exists() and path.read_bytes(), []
    with pytest.raises(jobs.UncloudedError, match=words):
        job(feedback=jobs.Feedback(progress=steps.append))
    assert not steps
    assert before == (path.exists() and path.read_bytes())


@pytest.mark.parametrize("kind", ["polygons", "raster", "result and polygons", "two rasters"])
def test_a_geopackage_keeps_its_layers(sample, tmp_path, kind):
    path = tmp_path / "project.gpkg"
    if kind == "polygons":
        add_fields(path)
    elif kind == "raster":
        write(path, CLEAR, driver="GPKG")
    else:
        image = write(tmp_path / "image.tif", np.full(CLEAR.shape, 300, np.int16), nodata=0)
        jobs.apply_mask(image, write_mask(tmp_path / "mask.tif", CLEAR), path)
    if kind == "result and polygons":
        add_fields(path, accessMode="update")
    elif kind == "two rasters":
        write(path, CLEAR, driver="GPKG", options=["APPEND_SUBDATASET=YES", "RASTER_TABLE=dem"])
    assert_refused(
        lambda **more: jobs.detect_threshold(sample.cloudy, path, **more), path, "holds layers"
    )


def test_a_netcdf_file_keeps_its_variables(sample, tmp_path):
    write(path := tmp_path / "cube.nc", [CLEAR, CLEAR], driver="netCDF")
    assert_refused(
        lambda **more: jobs.detect_threshold(sample.cloudy, path, **more), path, "holds layers"
    )


def test_text_is_not_written_over_a_geopackage(tmp_path):
    add_fields(path := tmp_path / "project.gpkg")
    assert_refused(lambda **_: jobs.save_preset(jobs.HsvSettings(), path), path, "holds layers")


@pytest.mark.parametrize(
    ("name", "dtype", "count"),
    [*(("a.gpkg", dtype, 1) for dtype in ("uint8", "int16", "float32")), ("a.nc", "uint16", 3)],
)
def test_a_result_in_a_file_of_its_own_is_exact_and_can_be_made_again(tmp_path, name, dtype, count):
    values = np.random.default_rng(1).uniform(1, 200, (count, 256, 256)).astype(dtype)
    image = write(tmp_path / "image.tif", values)
    mask = write_mask(tmp_path / "mask.tif", np.zeros((256, 256)))
    if dtype == "uint8" and int(gdal.VersionInfo()) < 3_06_00_00:
        with pytest.raises(jobs.UncloudedError, match="cannot hold Byte"):
            jobs.apply_mask(image, mask, tmp_path / name)
        return
    for _ in range(2):
        jobs.apply_mask(image, mask, tmp_path / name)
    layer = tmp_path / name if count == 1 else f'NETCDF:"{tmp_path / name}":Band1'
    assert np.array_equal(read(layer), values[0])
    assert read_valid(layer).all()


@pytest.mark.parametrize("tool", ["detect", "fill", "remove", "haze", "restore", "mosaic"])
def test_bands_that_a_geopackage_cannot_hold_are_refused_at_once(sample, data, tmp_path, tool):
    path = tmp_path / "new.gpkg"
    job, *given = {
        "detect": (jobs.detect_clouds, sample.cloudy, tmp_path / "mask.tif"),
        "fill": (jobs.fill_image, sample.cloudy, sample.truth, sample.clear, path),
        "remove": (jobs.remove_clouds, sample.cloudy, sample.clear, path),
        "haze": (jobs.remove_haze, sample.cloudy, path),
        "restore": (jobs.restore_image, sample.cloudy, sample.truth, sample.clear, path),
        "mosaic": (jobs.composite_images, sorted(data.glob("rome/2018-07*")), path),
    }[tool]
    options = {"masked": path} if tool == "detect" else {}
    assert_refused(
        lambda **more: job(*given, **options, **more),
        path,
        r"GeoPackage format cannot hold the result's \d+ bands",
    )
