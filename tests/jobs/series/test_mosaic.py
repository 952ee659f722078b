"""A mosaic keeps what its day saw, mixes no unlike surfaces, and marks its estimates."""

import datetime
import shutil

import numpy as np
import processing
import pytest
from datasets import rome, write_like
from files import info, names, read, write, write_mask
from hypothesis import given, settings
from hypothesis import strategies as st
from osgeo import gdal

from unclouded import arrays, jobs

ROLES = ["blue", "green", "red", "nir"]


@pytest.fixture
def reports(data):
    return data.parent / "reports"


def compose(inputs, folder, **options):
    paths = folder / "mosaic.tif", folder / "source.tif"
    jobs.composite_images(inputs, paths[0], source=paths[1], **options)
    return tuple(map(read, paths))


def test_a_cloudless_target_date_is_its_own_mosaic(reports, tmp_path):
    folder = reports / "flood-on-the-target-date/in"
    mosaic, source = compose(folder, tmp_path, date="2017-08-18")
    assert np.array_equal(mosaic, read(folder / "2017-08-18.tif"))
    assert (source == 2).all()
    august, _ = jobs.mosaic_periods(folder, tmp_path / "months")
    assert np.array_equal(read(august.path), mosaic)


def test_snow_and_ground_make_no_third_surface(reports, tmp_path):
    snowy, thawed = sorted((reports / "mosaic-across-snowmelt/in").iterdir())
    mosaic, source = compose([snowy, thawed], tmp_path, date="2018-05-20")
    assert 0.05 < np.mean(source == 2) < 0.8
    assert np.array_equal(mosaic[:, source == 2], read(thawed)[:, source == 2])
    is_snow = source % 100 == 1
    assert np.abs(mosaic / np.maximum(read(snowy), 1) - 1)[:4, is_snow].max() < 0.05


def test_a_flood_is_not_averaged_with_dry_ground_between_two_passes(reports, tmp_path):
    dry, wet, _ = sorted((reports / "flood-on-the-target-date/in").iterdir())
    mosaic, _ = compose([dry, wet], tmp_path, date="2017-08-15")
    dry, wet = read(dry)[3], read(wet)[3]
    between = (mosaic[3] > wet + 0.25 * (dry - wet)) & (mosaic[3] < wet + 0.75 * (dry - wet))
    assert between[wet < 0.25 * dry].mean() < 0.01


@pytest.mark.parametrize("date", ["2018-07-05", ""])
def test_the_target_stays_in_place_among_shifted_dates(data, tmp_path, date):
    others = [
        write_like(rome(day), np.roll(read(rome(day)), (3, -4), (1, 2)), tmp_path / rome(day).name)
        for day in ("06-10", "07-20")
    ]
    mosaic, source = compose([others[0], rome("07-05"), others[1]], tmp_path, date=date)
    assert 0.4 < np.mean(source == 2) < 0.7
    assert np.array_equal(mosaic[:, source == 2], read(rome("07-05"))[:, source == 2])
    assert set(np.unique(source)) <= {2, 101, 102, 103, 255}
    filled = source > 100
    assert np.corrcoef(mosaic[7, filled], read(rome("07-20"))[7, filled])[0, 1] > 0.8


def test_the_target_keeps_its_own_pixels_beside_another_grid(data, tmp_path):
    dates = [data / f"series/site1/2017-{day}.tif" for day in ("08-18", "08-23")]
    moved = gdal.Translate(str(tmp_path / dates[0].name), str(dates[0]))
    x, size, _, y, *_ = moved.GetGeoTransform()
    moved.SetGeoTransform((x + size / 2, size, 0, y, 0, -size))
    moved.FlushCache()
    mosaic, _ = compose([tmp_path / dates[0].name, dates[1]], tmp_path, date="2017-08-23")
    assert np.array_equal(mosaic[:, :, :128], read(dates[1]))
    assert info(tmp_path / "mosaic.tif")["geoTransform"] == info(dates[1])["geoTransform"]


@pytest.mark.parametrize("name", ["SCL", "crops"])
def test_classes_are_copied_from_one_date(data, tmp_path, name):
    paths, rows = [], np.indices((128, 128))[0]
    for number, day in enumerate(("08-18", "08-23", "09-02"), 1):
        stored = read(data / f"series/site1/2017-{day}.tif")
        classes = np.where(rows < 64, 4 * number, 0).astype(stored.dtype)
        paths.append(
            write(tmp_path / f"2017-{day}.tif", np.array([*stored, classes]), [*ROLES, name])
        )
    mosaic, source = compose(paths, tmp_path, date="2017-08-21")
    assert names(tmp_path / "mosaic.tif") == [*ROLES, name]
    assert (source > 100).mean() > 0.9
    assert np.array_equal(mosaic[4], np.where(rows < 64, 4 * (source % 100), 0))


def test_a_quality_band_that_one_date_lacks_is_named(data, tmp_path, caplog):
    first, second = (data / f"series/site1/2017-{day}.tif" for day in ("08-18", "08-23"))
    stored = read(second)
    stacked = write(tmp_path / second.name, np.array([*stored, stored[0] * 0 + 4]), [*ROLES, "SCL"])
    plain = write(tmp_path / first.name, read(first), ROLES)
    compose([plain, stacked], tmp_path, date="2017-08-18")
    assert "left out: SCL" in caplog.text


@settings(max_examples=15, derandomize=True, deadline=None)
@given(
    st.integers(0, 1000),
    st.sampled_from([np.uint16, np.float32, np.float64]),
    st.sampled_from(["best", "median"]),
    st.integers(1, 12),
)
def test_what_is_not_marked_as_an_estimate_is_as_it_was_seen(seed, dtype, method, day):
    random = np.random.default_rng(seed)
    stack = random.uniform(0.02, 0.4, (4, 40, 40)) * random.uniform(0.7, 1.3, (3, 4, 1, 1))
    stack = (stack * (1e4 if dtype is np.uint16 else 1)).astype(dtype)
    masks = np.kron(random.random((3, 4, 4)) < 0.4, np.ones((10, 10), np.uint8))
    days = [datetime.date(2020, 5, number) for number in (1, 6, 11)]
    scale = 1e-4 if dtype is np.uint16 else 1
    image, source, _ = arrays.composite_images(
        [arrays.Image(planes, bands=ROLES, scale=scale) for planes in stack],
        jobs.CompositeSettings(method, register=False),
        dates=days,
        masks=masks,
        date=datetime.date(2020, 5, day),
    )
    for number, (planes, mask, own) in enumerate(zip(stack, masks, days), 1):
        assert np.array_equal(np.asarray(image)[:, source == number], planes[:, source == number])
        if own.day == day and method == "best":
            assert np.array_equal(source == number, mask == 0)


def test_estimates_of_over_a_hundred_dates_have_a_thousand_added():
    planes = np.random.default_rng(0).uniform(0.05, 0.3, (4, 12, 12)).astype(np.float32)
    images = [arrays.Image(planes * (1 + n / 1000), bands=ROLES) for n in range(101)]
    days = [datetime.date(2020, 1, 1) + datetime.timedelta(2 * n) for n in range(101)]
    masks = np.zeros((101, 12, 12), np.uint8)
    masks[100, :6] = 1
    source = arrays.composite_images(images, dates=days, masks=masks, date=days[100]).source
    assert (source[6:] == 101).all()
    assert (source[:6] == 1100).all()


def test_layers_say_when_they_have_nothing_of_their_own_time(provider, project, data, tmp_path):
    dates = [str(shutil.copy(rome(day), tmp_path)) for day in ("07-20", "09-28")]
    processing.runAndLoadResults(
        "unclouded:periodmosaics", {"INPUTS": dates, "OUTPUT": str(tmp_path / "months")}
    )
    overcast = str(write_mask(tmp_path / "all.tif", np.ones((256, 256), bool), transform=None))
    clear = str(write_mask(tmp_path / "none.tif", np.zeros((256, 256), bool), transform=None))
    given = {"INPUTS": dates, "MASKS": [overcast, clear], "DATE": "2018-07-20"}
    processing.runAndLoadResults("unclouded:composite", {**given, "OUTPUT": "TEMPORARY_OUTPUT"})
    assert sorted(layer.name() for layer in project.mapLayers().values()) == [
        "2018-07",
        "2018-07-20 mosaic (all from other dates)",
        "2018-08 (all borrowed)",
        "2018-09",
    ]


@pytest.mark.parametrize(
    ("veiled", "overcast", "shows_ground"),
    [
        ("rome-more/2018-01-06", "rome-more/2018-01-31", False),
        ("beaches/narra/2022-06-19", "beaches/narra/2022-02-23", False),
        ("rome-more/2018-03-22", "rome-more/2018-01-31", True),
    ],
)
def test_a_dim_overcast_leaves_no_smudge(data, tmp_path, veiled, overcast, shows_ground):
    """Under the two of winter, a quarter of the ground's contrast is left."""
    _, source = compose([data / f"{veiled}.tif", data / f"{overcast}.tif"], tmp_path)
    used = np.mean(source != 255)
    assert used > 0.95 if shows_ground else used < 0.02
