"""Collection 7 is netCDF-4, and gives what the same arrays give in HDF4."""

import shutil

import netCDF4
import numpy as np
import pytest
from files import info, read
from modis_granule import (
    convert_to_collection_7,
    geometry_arrays,
    scan_ground,
    write_hdf,
    write_level1b,
)

from unclouded import jobs

NAME = "MOD{}.A2023001.0300.{}.2023001120000.{}"


def name_pair(folder, kind):
    paths = (
        folder / "old" / NAME.format(kind, "061", "hdf"),
        folder / "new" / NAME.format(kind, "007", "nc"),
    )
    for path in paths:
        path.parent.mkdir(exist_ok=True)
    return paths


def assert_same_import(old, new, folder, extent=None, **geolocations):
    for path, name in ((old, "old"), (new, "new")):
        places = geolocations.get(f"{name}_03")
        jobs.import_product(path, folder / f"{name}.tif", geolocation=places, extent=extent)
    assert np.isfinite(read(folder / "new.tif")).sum() > 10_000
    np.testing.assert_array_equal(read(folder / "new.tif"), read(folder / "old.tif"))
    for key in ("metadata", "geoTransform"):
        assert info(folder / "new.tif")[key] == info(folder / "old.tif")[key]


@pytest.mark.parametrize("blank", [" ", "_"])
def test_every_resolution_and_its_geolocation(tmp_path, blank):
    (lon, lat), random = scan_ground(121, 39, 2), np.random.default_rng(0)
    places = name_pair(tmp_path, "03")
    convert_to_collection_7(write_hdf(places[0], geometry_arrays(lon, lat)), places[1], blank)
    for kind, fineness in (("021KM", 1), ("02HKM", 2), ("02QKM", 4)):
        old, new = name_pair(tmp_path, kind)
        counts = random.integers(2000, 9000, np.multiply(lon.shape, fineness))
        write_level1b(old, lon, lat, lambda code, c=counts: c, fineness=fineness)
        convert_to_collection_7(old, new, blank)
        # Nearly all of a whole map of two slanting scans is empty.
        middle = jobs.Polygons.from_bounds((119, 38, 123, 40), "EPSG:4326")
        assert_same_import(old, new, tmp_path, None if fineness == 1 else middle)
        assert_same_import(old, new, tmp_path, middle, old_03=places[0], new_03=places[1])
    (result,) = jobs.process_scenes(tmp_path / "new", tmp_path / "out").results
    assert (result.date, result.problem) == ("2023-01-01", "")
    with pytest.raises(jobs.UncloudedError, match="holds no imagery"):
        jobs.detect_clouds(places[1], tmp_path / "mask.tif")


def test_a_real_strip_gives_the_same_mask(strip, tmp_path):
    new = convert_to_collection_7(
        strip("0130"), tmp_path / "MYD021KM.A2007001.0130.007.2025301204859.nc"
    )
    for path, name in ((strip("0130"), "old.tif"), (new, "new.tif")):
        jobs.detect_clouds(path, tmp_path / name)
    np.testing.assert_array_equal(read(tmp_path / "new.tif"), read(tmp_path / "old.tif"))


@pytest.mark.parametrize("job", [jobs.import_product, jobs.detect_clouds])
def test_a_cut_empty_or_oversized_file_is_refused(tmp_path, job):
    old, new = name_pair(tmp_path, "021KM")
    convert_to_collection_7(write_level1b(old, *scan_ground(121, 39, 1), lambda code: 3000), new)
    for size in (new.stat().st_size // 2, 0):
        with open(shutil.copy(new, tmp_path / f"{size}.nc"), "r+b") as file:
            file.truncate(size)
        with pytest.raises(jobs.UncloudedError, match="damaged"):
            job(tmp_path / f"{size}.nc", tmp_path / "out.tif")
    with netCDF4.Dataset(tmp_path / "vast.nc", "w") as file:
        axes = [
            file.createDimension(f"axis {n}", size) for n, size in enumerate((2, 90_000, 90_000))
        ]
        file.createVariable("HDFEOS/SWATHS/L1B/EV_250_RefSB", "u2", axes, zlib=True)
    with pytest.raises(jobs.UncloudedError, match="far larger"):
        job(tmp_path / "vast.nc", tmp_path / "out.tif")


def test_a_download_that_stopped_is_refused_before_hdf5_crashes_on_it(tmp_path):
    old, new = name_pair(tmp_path, "021KM")
    counts = np.random.default_rng(0).integers(1000, 9000, (30, 1354))
    convert_to_collection_7(write_level1b(old, *scan_ground(121, 39, 3), lambda _: counts), new)
    whole = new.read_bytes()
    new.write_bytes(whole[: len(whole) // 2].ljust(len(whole), b"\0"))
    with pytest.raises(jobs.UncloudedError, match="ends in zeros"):
        jobs.import_product(new, tmp_path / "out.tif")
