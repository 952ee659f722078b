"""`unclouded.arrays` on xarray.

The arrays are laid out here as rioxarray and odc-stac lay them out, since those bring a second
GDAL into the process.
"""

import os

import numpy as np
import pytest
import xarray
from datasets import rome
from files import names, read

from unclouded import arrays, jobs

DAYS = ["07-05", "07-20", "06-10"]


@pytest.fixture(autouse=True)
def show_pyproj_its_data(monkeypatch):
    """Debian's pyproj looks under the virtual environment, where there is none."""
    monkeypatch.setenv("PROJ_DATA", os.environ.get("PROJ_DATA", "/usr/share/proj"))


def open_array(path):
    raster = jobs.Image(path).open()
    grid, band = raster.grid, raster.bands[1]
    coordinates = {
        "band": list(raster.bands),
        "x": grid.to_map(np.arange(grid.width) + 0.5, 0)[0],
        "y": grid.to_map(0, np.arange(grid.height) + 0.5)[1],
        "spatial_ref": ((), 0, {"crs_wkt": grid.crs}),
    }
    tags = {"scale_factor": band.scale, "add_offset": band.offset, "long_name": tuple(names(path))}
    tags.update({} if band.nodata is None else {"_FillValue": band.nodata}, **raster.metadata)
    return xarray.DataArray(read(path), coordinates, ("band", "y", "x"), attrs=tags)


@pytest.fixture
def cube(data):
    """As odc-stac loads it: a variable for each band, along time."""
    dates = [open_array(rome(day)) for day in DAYS]
    times = xarray.DataArray(
        [np.datetime64(f"2018-{day}T10:00", "ns") for day in DAYS], dims="time"
    )
    joined = xarray.concat(dates, times).assign_coords(band=list(dates[0].attrs["long_name"]))
    return joined.drop_attrs(deep=False).to_dataset("band").rename(x="longitude", y="latitude")


def test_a_mask_comes_back_with_its_coordinates(data, tmp_path):
    path = data / "landsat8-cirrus.tif"
    image = open_array(path)
    mask = arrays.detect_clouds(image)
    jobs.detect_clouds(path, tmp_path / "mask.tif")
    assert np.array_equal(mask, read(tmp_path / "mask.tif"))
    assert mask.dims == ("y", "x")
    assert mask.coords.identical(image.coords.to_dataset().drop_vars("band").coords)
    assert mask.attrs == {"nodata": 255}


def test_an_image_comes_back_as_it_went_in(data, tmp_path):
    image, other = (open_array(rome(day)) for day in DAYS[:2])
    jobs.remove_clouds(rome(DAYS[0]), rome(DAYS[1]), tmp_path / "out.tif")
    image = image.transpose("y", "x", "band")
    filled = arrays.remove_clouds(image, other).image
    expected = image.copy(data=read(tmp_path / "out.tif").transpose(1, 2, 0))
    xarray.testing.assert_identical(filled, expected)


def test_selected_bands_keep_their_names(data):
    image = open_array(rome("07-05"))
    whole, some = (arrays.detect_hsv(each) for each in (image, image.sel(band=[12, 4, 11])))
    xarray.testing.assert_identical(whole, some)


def test_a_cube_gives_its_dates(cube, tmp_path):
    result = jobs.composite_images([rome(day) for day in DAYS], tmp_path / "out.tif")
    for given in (cube, cube.to_array("band")):
        mosaic = arrays.composite_images(given).image
        values = mosaic.to_array() if given is cube else mosaic
        assert np.array_equal(values, read(tmp_path / "out.tif"))
        assert mosaic.time == np.datetime64(result.date)


def test_one_step_of_time_stays_and_several_are_refused(cube):
    filled = arrays.remove_clouds(cube.isel(time=[0]), cube.isel(time=[1, 2]))
    assert filled.image.sizes == cube.isel(time=[0]).sizes
    assert filled.mask.dims == ("time", "latitude", "longitude")
    with pytest.raises(jobs.UncloudedError, match=r"isel\(time=0\)"):
        arrays.detect_clouds(cube)


def test_a_reference_of_another_place_is_refused(cube):
    image = cube.isel(time=0)
    with pytest.raises(jobs.UncloudedError, match="reproject_match"):
        arrays.remove_clouds(image, image.assign_coords(longitude=image.longitude + 0.001))


def test_bands_as_variables_or_in_a_dictionary_keep_their_names_and_place(data):
    image = open_array(rome("07-05"))
    named = dict(zip(image.long_name, image))
    numbered = xarray.Dataset(
        {
            f"band_{number}": band.drop_vars("band").assign_attrs(long_name=name)
            for number, (name, band) in enumerate(named.items(), 1)
        }
    )
    for given in (named, numbered):
        xarray.testing.assert_equal(arrays.detect_clouds(given), arrays.detect_clouds(image))


def test_holes_are_tagged_as_no_data(data):
    image = open_array(rome("07-05"))
    image.attrs.pop("_FillValue", None)
    hole = image.x < image.x[20]
    mask = hole.broadcast_like(image[0])
    restored = arrays.restore_image(image, mask, image.where(~hole)).image
    assert ((restored == restored.attrs["_FillValue"]) == hole).all()
