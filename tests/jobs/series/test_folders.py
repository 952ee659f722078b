"""Seasons as they are delivered."""

import re
import shutil
import zipfile

import numpy as np
import pytest
from datasets import DATA, rome
from files import read
from layouts import DAYS, FOUR, LAYOUTS, flags, load, picture, put, twin
from osgeo import gdal
from qgis.core import QgsProcessingException

from unclouded import jobs
from unclouded.rasters.reading.scene import open_scene
from unclouded.rasters.sources.describe import describe_scene

pytestmark = pytest.mark.usefixtures("data")
READ_NO_IMAGE = (
    "sample",
    "import",
    "decodeqa",
    "refinemask",
    "accuracy",
    "processscenes",
    "segment",
)
SAVED = (
    *("appeears-order", "clouds-already-cut", "gf1-tiff-with-header", "mixed-offset-l1c"),
    *("mixed-offset-l2a", "openeo-one-date-cubes", "planet-order", "same-day-tiles"),
    *("sen2r-eleven-bands", "snap-dimap", "to-bands-stack"),
)


def reflectance(path):
    spec = describe_scene(path)
    bands = open_scene(spec, spec.grid).read(spec.grid.whole)
    return np.array([bands[role].values() for role in ("blue", "red", "nir")])


def make_mosaic(inputs, path, **options):
    """The result, its reflectance and the log."""
    log = []
    result = jobs.composite_images(
        inputs, path, feedback=jobs.Feedback(log.append, log.append), **options
    )
    return result, reflectance(path), " ".join(log)


@pytest.fixture(scope="module")
def plain(data, tmp_path_factory):
    """The folder of the three dates, and their mosaic."""
    folder = tmp_path_factory.mktemp("twin")
    for day in DAYS:
        twin(folder / "dates", day)
    return folder / "dates", make_mosaic(folder / "dates", folder / "mosaic.tif")[1]


@pytest.mark.parametrize("name", SAVED)
def test_a_saved_season_agrees_with_its_twin(tmp_path, name):
    home = DATA / "as-saved/seasons" / name
    inputs = home / "in" if (home / "in").exists() else next(home.glob("*.tif"))
    # What a date saw is copied, and a provider's cut leaves more of it than our mask does.
    day = {"date": "2017-08-20"} if name == "clouds-already-cut" else {}
    ours, values, _ = make_mosaic(inputs, tmp_path / "a.tif", count=tmp_path / "looks.tif", **day)
    theirs, expected, _ = make_mosaic(home / "twin", tmp_path / "b.tif", **day)
    assert ours.dates == theirs.dates
    assert np.abs(values - expected).mean() < 0.001
    assert read(tmp_path / "looks.tif").max() == 3


@pytest.mark.parametrize("name", ["clouds-already-cut", "mixed-offset-l2a", "same-day-tiles"])
def test_a_filled_season_agrees_with_its_twin(tmp_path, name):
    home = DATA / "as-saved/seasons" / name
    ours, theirs = (jobs.fill_series(home / each, tmp_path / each) for each in ("in", "twin"))
    assert len(ours.dates) == 3
    for date, expected in zip(ours.dates, theirs.dates):
        assert np.abs(reflectance(date.path) - reflectance(expected.path)).mean() < 0.004


@pytest.mark.parametrize("name", LAYOUTS)
def test_other_providers_layouts(plain, tmp_path, name):
    for day in DAYS:
        LAYOUTS[name](tmp_path / "in", day)
    result, values, _ = make_mosaic(tmp_path / "in", tmp_path / "mosaic.tif", date=DAYS[2])
    assert sorted(result.dates) == list(DAYS)
    assert (
        np.abs(values - make_mosaic(plain[0], tmp_path / "twin.tif", date=DAYS[2])[1]).mean()
        < 0.002
    )


def test_side_files_are_listed_and_a_mosaic_is_no_date(plain, tmp_path):
    folder = shutil.copytree(plain[0], tmp_path / "dates")
    put(folder / f"{DAYS[0]}_TCI.tif", picture(DAYS[0]))
    (folder / "2018-08-01.tif").write_bytes(b"II*\0")
    make_mosaic(folder, folder / "mosaic.tif")
    result, values, log = make_mosaic(folder, folder / "mosaic.tif")
    assert result.dates == list(DAYS)
    assert np.array_equal(values, plain[1])
    for words in ("_TCI.tif” is passed over", "mosaic.tif” is passed over", "2018-08-01.tif"):
        assert words in log


def test_a_folder_of_filled_dates_can_be_made_into_a_mosaic(plain, tmp_path):
    jobs.fill_series(plain[0], tmp_path / "filled")
    assert make_mosaic(tmp_path / "filled", tmp_path / "mosaic.tif")[0].dates == list(DAYS)


def test_quality_layers_are_offered_and_used(plain, tmp_path):
    folder, source = shutil.copytree(plain[0], tmp_path / "dates"), tmp_path / "source.tif"
    for day, code in zip(DAYS, (4, 9, 9)):
        put(folder / f"{day}_SCL.tif", flags(code))
    assert "(USE_QUALITY)" in make_mosaic(folder, tmp_path / "a.tif", date=DAYS[2])[2]
    make_mosaic(folder, tmp_path / "b.tif", date=DAYS[2], use_quality=True, source=source)
    assert (read(source) == 1).all()


def test_a_product_s_own_quality_band_can_be_used(tmp_path):
    product = next(DATA.glob("products/LC08_L2SP*"))
    jobs.decode_quality(product, tmp_path / "quality.tif")
    make_mosaic([product], tmp_path / "a.tif", use_quality=True, count=tmp_path / "looks.tif")
    cloud = read(tmp_path / "quality.tif") == 1
    assert cloud.any()
    assert not read(tmp_path / "looks.tif")[cloud].any()


@pytest.mark.parametrize("tool", ["composite", "fillseries", "processscenes"])
def test_bands_and_units_can_be_set(run, tmp_path, tool):
    for day in DAYS[::2]:
        put(tmp_path / "in" / f"{day}.tif", load(day)[::-1] / np.float32(100))
    bands = {f"{role}_BAND": 4 - n for n, role in enumerate(("BLUE", "GREEN", "RED", "NIR"))}
    given = {"INPUT" if tool == "processscenes" else "FOLDER": tmp_path / "in"}
    output = tmp_path / ("out.tif" if tool == "composite" else "out")
    result = run(tool, **given, **bands, SCALE=0.01, OUTPUT=output)
    assert "choose that band" not in result["log"]
    for day in DAYS[::2]:
        twin(tmp_path / "twin", day)
    run(tool, **dict.fromkeys(given, tmp_path / "twin"), OUTPUT=tmp_path / f"twin_{output.name}")
    if tool == "composite":
        assert np.allclose(reflectance(output), reflectance(tmp_path / "twin_out.tif"), atol=2e-4)
    else:
        ours, theirs = (
            sorted(tmp_path.glob(f"{each}/masks/*.tif")) for each in ("out", "twin_out")
        )
        assert len(ours) == 2
        assert np.mean(np.array(list(map(read, ours))) != list(map(read, theirs))) < 0.001


def test_a_message_names_only_fields_that_its_tool_has(provider, run, plain, tmp_path):
    values, clear = load(DAYS[1], (*FOUR, "B10", "B11")), str(plain[0] / f"{DAYS[2]}.tif")
    names = (*FOUR, "B10", "B11")
    faults = {
        "percent": (values / np.float32(100), names),
        "raised": (load(DAYS[2]) + 1000, FOUR),
        "unnamed": (values[::-1], ()),
        "two dates": (np.vstack([values] * 2), names * 2),
    }
    mask, seen = put(tmp_path / "mask.tif", flags(0)), set()
    for fault, (stored, bands) in faults.items():
        image = put(tmp_path / fault / f"{DAYS[1]}.tif", stored, bands)
        for algorithm in provider.algorithms():
            own = {parameter.name() for parameter in algorithm.parameterDefinitions()}
            offered = {"INPUT": image, "INPUTS": [image, image], "REFERENCES": [clear]}
            offered.update(REFERENCE=mask if algorithm.name() == "calibrate" else clear)
            offered.update({} if algorithm.name() == "removeclouds" else {"MASK": mask})
            if algorithm.name() in READ_NO_IMAGE or hasattr(algorithm, "childAlgorithms"):
                continue
            given = {key: value for key, value in offered.items() if key in own}
            if algorithm.name() == "fillseries":
                given["OUTPUT"] = tmp_path / "out" / fault
            try:
                text = run(algorithm.name(), **given)["log"]
            except QgsProcessingException as error:
                text = str(error)
            named = set(re.findall(r"\(([A-Z]{4,}(?:_[A-Z]+)*)\)", text)) - {"RMSE"}
            named |= {
                f"{role.upper()}_BAND" for role in re.findall(r"as “(\w+)”: choose that", text)
            }
            assert named <= own or "Import satellite product" in text, (algorithm.name(), text)
            seen |= named
    assert {"SCALE", "OFFSET", "RED_BAND", "DATE"} <= seen


def test_mixed_levels_are_warned_of_and_leave_no_patchwork(tmp_path):
    air = np.array([700, 400, 250, 100], np.uint16)[:, None, None]
    values = load(DAYS[2])
    holes = np.zeros((2, *values.shape[1:]), np.uint8)
    holes[0, :, :30] = holes[1, :, 66:] = 1
    images = [
        put(tmp_path / "S2A_L2A_2018-07-15.tif", values - np.minimum(air, values - 1), FOUR),
        put(tmp_path / "S2A_L1C_2018-07-20.tif", values, FOUR),
    ]
    masks = [put(tmp_path / f"mask{number}.tif", hole) for number, hole in enumerate(holes)]
    settings = jobs.CompositeSettings("median")
    _, mosaic, log = make_mosaic(images, tmp_path / "out.tif", settings=settings, masks=masks)
    assert "top-of-atmosphere" in log
    assert np.abs(mosaic - reflectance(images[0])).mean() < 0.003


def test_an_overcast_date_is_filled_from_its_own_tile(tmp_path):
    site = DATA / "series/site1"
    days = ("10-12", "10-17", "10-22", "10-27", "11-01", "11-06", "11-11")
    for day in days:
        # The dates on either side of the overcast one are of the next tile.
        column = 128 * (day in ("10-27", "11-06"))
        values = read(rome("01-31"))[[1, 2, 3, 7], :128, :128]
        values = values if day == "11-01" else read(site / f"2017-{day}.tif")
        put(tmp_path / "in" / f"2017-{day}.tif", values, FOUR, column=column)
    dates = jobs.fill_series(tmp_path / "in", tmp_path / "out").dates
    assert (dates[4].method, dates[4].unfilled) == ("interpolated", 0)
    assert read(dates[4].path).all()


def test_cloud_that_was_cut_out_is_filled_and_a_swath_s_edge_is_not(tmp_path):
    folder = DATA / "hls/missouri-S30"
    values = read(folder / "2023-06-17.tif")[:, 4:132, 4:132]
    beyond = np.add(*np.indices(values.shape[1:])) < 70
    images = [
        put(tmp_path / "2023-06-02.tif", read(folder / "2023-06-02.tif")[:, 4:132, 4:132], FOUR),
        put(tmp_path / "2023-06-12.tif", values * ~beyond, FOUR),
        put(tmp_path / "2023-06-17.tif", values, FOUR),
    ]
    cut, edged, _ = jobs.fill_series(images, tmp_path / "out").dates
    assert cut.filled > 40
    assert read(cut.path)[:, values.all(axis=0)].all()
    assert read(edged.path).any(axis=0)[beyond].mean() < 0.1


def test_the_ends_are_called_copied_and_a_veiled_date_is_kept(tmp_path):
    days = ("01-31", "02-10", "03-22", "05-06", "05-31")
    series = jobs.fill_series([rome(day) for day in days], tmp_path)
    methods = ["copied", "filled", "corrected", "interpolated", "filled"]
    assert [date.method for date in series.dates] == methods
    assert [line.rpartition(",")[2] for line in (tmp_path / "summary.csv").read_text().split()][
        1:
    ] == methods
    kept, veiled, clear = (
        read(p)[1].astype(float) for p in (series.dates[2].path, rome("03-22"), rome("02-10"))
    )
    assert np.corrcoef(np.diff(kept).ravel(), np.diff(veiled).ravel())[0, 1] > 0.95
    assert abs(kept.mean() - clear.mean()) < abs(veiled.mean() - clear.mean()) / 2


def test_a_mosaic_has_clean_ground_or_a_hole(tmp_path):
    dates = [rome(day) for day in ("01-06", "01-21", "01-31")]
    result, values, _ = make_mosaic(dates, tmp_path / "out.tif")
    assert result.unseen > 2000
    # The clearest date has a median blue of 0.13, and its cloud 0.3.
    assert np.nanpercentile(values[0], 99) < 0.17


def test_a_series_date_that_is_off_keeps_its_pixels_and_fills_well(tmp_path):
    holes = np.zeros((256, 256), np.uint8)
    holes[90:170, 90:170] = 1
    truth = read(rome("07-20"))[[1, 2, 3, 7]]

    def measure_error(columns):
        other = np.roll(read(rome("08-24"))[[1, 2, 3, 7]], columns, axis=2)
        images = [
            put(tmp_path / f"{d}.tif", v, FOUR)
            for d, v in (("2018-07-20", truth), ("2018-08-24", other))
        ]
        masks = [put(tmp_path / f"mask{n}.tif", mask) for n, mask in enumerate((holes, 0 * holes))]
        dates = jobs.fill_series(images, tmp_path / f"out{columns}", masks=masks).dates
        assert np.array_equal(read(dates[1].path), other)
        return np.abs(read(dates[0].path) - truth.astype(float)).mean()

    assert measure_error(6) < 1.05 * measure_error(0)


def test_an_offset_that_is_set_spares_dates_that_cannot_hold_it(plain, tmp_path):
    for day, raised in zip(DAYS, (0, 1000, 1000)):
        put(tmp_path / "in" / f"{day}.tif", load(day) + np.uint16(raised), FOUR)
    _, values, log = make_mosaic(tmp_path / "in", tmp_path / "out.tif", scale=1e-4, offset=-0.1)
    assert f"not taken off them: {DAYS[0]}.tif." in log
    assert np.abs(values - plain[1]).mean() < 0.001


def test_two_satellites_on_one_day_stay_two_dates(tmp_path):
    images = sorted(DATA.glob("hls/*/2023-09-30.tif"))
    assert len(make_mosaic(images, tmp_path / "out.tif")[0].dates) == 2


def test_bounds_are_in_one_crs_for_all_tiles(tmp_path):
    twin(tmp_path, DAYS[0])
    gdal.Warp(
        str(tmp_path / f"{DAYS[2]}.tif"),
        put(tmp_path / "x" / "a.tif", load(DAYS[2]), FOUR),
        dstSRS="EPSG:32632",
    )
    images = [tmp_path / f"{day}.tif" for day in DAYS[::2]]
    extent = (300_100, 4_599_300, 300_600, 4_599_800)
    assert len(make_mosaic(images, tmp_path / "out.tif", extent=extent)[0].dates) == 2


def test_only_sentinel_2_has_the_offset(tmp_path):
    for day, raised in zip(DAYS, (0, 1000, 1000)):
        put(tmp_path / "in" / f"{day}_AnalyticMS.tif", load(DAYS[0]) + np.uint16(raised))
    assert (
        "which is taken off" not in make_mosaic(tmp_path / "in", tmp_path / "a.tif", scale=1e-4)[2]
    )


def test_a_zip_with_a_wrong_checksum_is_refused(tmp_path):
    stored = bytearray(next(DATA.glob("products/*.zip")).read_bytes())
    with zipfile.ZipFile(next(DATA.glob("products/*.zip"))) as archive:
        band = next(each for each in archive.infolist() if each.filename.endswith("B04.jp2"))
    stored[band.header_offset + band.compress_size] ^= 1
    (tmp_path / "scene.zip").write_bytes(stored)
    with pytest.raises(jobs.UncloudedError, match="damaged or incomplete archive"):
        jobs.composite_images([tmp_path / "scene.zip"], tmp_path / "out.tif")
