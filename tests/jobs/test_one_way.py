"""Every tool describes, opens and protects a scene, and a folder of dates, in the same way."""

import csv
import os
import pickle
import shutil
from pathlib import Path

import numpy as np
import pytest
from datasets import DATA, rome
from files import info, names, read, write, write_polygons
from osgeo import gdal

from unclouded import jobs
from unclouded.core.sensors.dates import guess_date
from unclouded.rasters import files
from unclouded.rasters.intake.dates import describe_dates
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


def test_one_reference_needs_no_list(data, tmp_path):
    cloudy, clear = (data / f"rome/2018-{day}.tif" for day in ("07-05", "07-20"))
    jobs.detect_clouds(cloudy, mask := tmp_path / "mask.tif")
    jobs.fill_image(cloudy, mask, [clear], tmp_path / "listed.tif")
    for kind in (str, Path, jobs.Image):
        alone = tmp_path / f"{kind.__name__}.tif"
        jobs.fill_image(cloudy, mask, kind(clear), alone)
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


REPORTS = DATA.parent / "reports"
FOLDERS = [
    home for home in sorted([*DATA.glob("as-saved/seasons/*"), *REPORTS.glob("*")]) if home.is_dir()
]
# These are catalogue items.
NO_DATES = ("asset-with-no-crs", "pass-before-utc-midnight")
# These hold an index, and a lone Zarr store.
OF_OTHER_SHAPES = ("mod13-reliability", "eopf-zarr")
# A provider's cut leaves more of a date than our mask does, and counts are not reflectance.
UNLIKE_THEIR_TWINS = ("clouds-already-cut", "gaofen-counts")


def read_reflectance(path):
    spec = describe_scene(path)
    bands = open_scene(spec, spec.grid).read(spec.grid.whole)
    return np.array([bands[role].values() for role in ("blue", "red", "nir")])


def make_mosaic(folder, out):
    days = jobs.composite_images(folder, out / "mosaic.tif").dates
    return days, read_reflectance(out / "mosaic.tif")


def make_periods(folder, out):
    (year,) = jobs.mosaic_periods(folder, out, jobs.PeriodSettings("year"))
    labels = info(out / "sources" / Path(year.path).name)["bands"][0]["categories"]
    return list(map(guess_date, labels[1 : year.dates + 1])), read_reflectance(year.path)


def make_series(folder, out):
    dates = jobs.fill_series(folder, out).dates
    return [date.date for date in dates], np.array([read_reflectance(d.path) for d in dates])


def make_table(folder, out):
    zones = write_polygons(out / "world.geojson", [(-170, -80, 179, 80, "")], 4326)
    jobs.tabulate_zones(folder, zones, out / "table.csv", values="red, nir")
    rows = list(csv.DictReader((out / "table.csv").read_text("utf-8-sig").splitlines()))
    means = [[float(row[key] or "nan") for key in ("red_mean", "nir_mean")] for row in rows]
    return [row["date"] for row in rows], np.array(means)


def make_archive(folder, out):
    results = jobs.process_scenes(folder, out).results
    if problems := [result.problem for result in results if result.problem]:
        raise jobs.UncloudedError(problems[0])
    days = sorted({result.date for result in results})
    # The tiles of one overpass have a row each.
    shares = [np.mean([r.cloud for r in results if r.date == day]) / 100 for day in days]
    return days, np.array(shares)


# With the mean difference from the twin's values that is allowed.
MANY_DATES = {
    make_mosaic: 1e-3,
    make_periods: 1e-3,
    make_series: 4e-3,
    make_table: 2e-3,
    make_archive: 0.01,
}


@pytest.mark.parametrize(
    "home", [h for h in FOLDERS if h.name not in OF_OTHER_SHAPES], ids=lambda home: home.name
)
def test_every_tool_reads_a_folder_alike(data, tmp_path, home):
    folder, twin = home / "in", home / "twin"
    if not folder.is_dir():
        (folder := tmp_path / "in").mkdir()
        for path in home.glob("*.tif"):
            shutil.copyfile(path, folder / path.name)
    try:
        days = sorted(str(spec.day) for spec in describe_dates(folder, jobs.Feedback()).require())
    except jobs.UncloudedError:
        days = []
    assert bool(days) == (home.name not in NO_DATES)
    for tool, tolerance in MANY_DATES.items():
        (ours := tmp_path / tool.__name__).mkdir()
        has_no_reflectance = tool is make_table and home.name == "gaofen-counts"
        if len(days) < 1 + (tool is make_series) or has_no_reflectance:
            if tool is not make_archive:
                with pytest.raises(jobs.UncloudedError):
                    tool(folder, ours)
            continue
        found, values = tool(folder, ours)
        assert sorted(found) == days, tool
        if twin.is_dir() and home.name not in UNLIKE_THEIR_TWINS:
            (theirs := tmp_path / f"twin_{tool.__name__}").mkdir()
            expected = tool(twin, theirs)[1]
            assert np.abs(np.isnan(values).mean() - np.isnan(expected).mean()) < 0.001, tool
            assert np.nanmean(np.abs(values - expected)) < tolerance, tool
