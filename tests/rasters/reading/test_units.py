"""Whatever the tags say, the numbers give the right mask or a question that names the cause."""

import numpy as np
import pytest
from driving import settle, work_on
from files import names, read, write
from qgis.core import QgsProcessingException

from unclouded import jobs
from unclouded.core.scenes.needs import Needs
from unclouded.core.sensors.bands import ROLES
from unclouded.rasters.intake.dates import describe_dates, describe_references
from unclouded.rasters.reading.scene import open_scene
from unclouded.rasters.sources.describe import describe_scene

NAMES = ["blue", "green", "red", "nir", "swir16", "swir22", "cirrus"]
LANDSAT = [f"SR_B{number}" for number in range(2, 8)]
SUNLIGHT = np.reshape([500, 460, 385, 265, 62, 22, 93], (-1, 1, 1))


@pytest.fixture(scope="module")
def counts(data):
    return read(data / "rome/2018-07-05.tif")[[1, 2, 3, 7, 11, 12, 10]]


@pytest.fixture(scope="module")
def surface(data):
    return read(data / "tropics/chip1.tif")


def as_landsat(counts):
    return np.rint((counts[:6] / 1e4 + 0.2) / 2.75e-5).astype(np.uint16)


def reflectance(path, **units):
    warnings = []
    feedback = jobs.Feedback(warn=warnings.append)
    spec = describe_scene(jobs.Image(path, **units), feedback, Needs(["red"]))
    return open_scene(spec, spec.grid).read(spec.grid.whole)["red"].values(), warnings


MENDED = {
    "+1000": lambda p, c: write(p, c + 1000, NAMES),
    "+1000, tagged with no offset": lambda p, c: write(p, c + 1000, NAMES, scale=1e-4),
    "+1000, over 10000": lambda p, c: write(p, c / 1e4 + 0.1, NAMES),
    "offset twice": lambda p, c: write(p, c, NAMES, scale=1e-4, offset=-0.1),
    "offset in counts": lambda p, c: write(p, c + 1000, NAMES, scale=1e-4, offset=-1000),
    "stale scale": lambda p, c: write(p, c / 1e4, NAMES, scale=1e-4),
    "stale Landsat tags": lambda p, c: write(p, c / 1e4, NAMES, scale=2.75e-5, offset=-0.2),
    "Landsat counts": lambda p, c: write(p, as_landsat(c), LANDSAT),
    "Landsat over 10000": lambda p, c: write(p, as_landsat(c) / 1e4, LANDSAT),
    "Landsat tagged 0.0001": lambda p, c: write(p, as_landsat(c), LANDSAT, scale=1e-4),
}


@pytest.mark.parametrize("form", MENDED)
def test_the_one_plausible_reading_is_used_and_told(counts, tmp_path, form):
    red, warnings = reflectance(MENDED[form](tmp_path / "a.tif", counts))
    assert np.allclose(red, counts[2] / 1e4, atol=2e-5)
    assert len(warnings) == 1
    assert "read with scale" in warnings[0]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda c: as_landsat(c) / 1e4, "Landsat Level-2 counts that were divided by 10000"),
        (as_landsat, "perhaps of Landsat Level-2"),
        (lambda c: c / 100, "percent"),
        (lambda c: c / 1e4 - 0.1, "taken off twice"),
        (lambda c: np.rint(c[:6] / 10).astype(np.uint16), "× 1000"),
        (lambda c: c / 1e8, "scaled twice"),
    ],
)
def test_a_question_gives_the_values_to_enter(counts, tmp_path, change, cause):
    values = change(counts)
    path = write(tmp_path / "a.tif", values, NAMES[: len(values)])
    with pytest.raises(jobs.UncloudedError, match=cause) as asked:
        reflectance(path)
    given = {key.lower(): value for key, value in asked.value.answers[0].parameters.items()}
    assert f"to {given['scale']:g} and the offset (OFFSET) to {given['offset']:g}" in str(
        asked.value
    )
    assert np.allclose(
        reflectance(path, **given)[0], counts[2] / 1e4, atol=6e-4 if "×" in cause else 2e-5
    )


@pytest.mark.parametrize("bands", [7, 4])
@pytest.mark.parametrize("factor", [1, 100])
def test_radiance_is_named(run, counts, tmp_path, bands, factor):
    path = write(tmp_path / "a.tif", (counts / 1e4 * SUNLIGHT * factor)[:bands], NAMES)
    with pytest.raises(QgsProcessingException, match="radiance"):
        run("detect", INPUT=path)


def test_the_dialog_offers_the_offset_as_a_button(dialog, canvas, surface, tmp_path):
    work_on(dialog, canvas, write(tmp_path / "a.tif", surface + 1000, ["B02", "B03", "B04", "B08"]))
    assert "offset of 1000" in dialog.problem.text()
    dialog.answers.buttons[0].click()
    settle(dialog)
    assert dialog.image.parameters([])["OFFSET"] == -0.1
    assert dialog.bar.run_button.isEnabled()
    assert not dialog.answers.buttons


def test_what_the_user_sets_is_obeyed(counts, tmp_path):
    path = write(tmp_path / "a.tif", counts + 1000, NAMES)
    for units in ({"offset": 0}, {"scale": 1e-4}):
        red, warnings = reflectance(path, **units)
        assert np.allclose(red, counts[2] / 1e4 + 0.1)
        assert not warnings


def test_a_reference_in_doubt_is_still_screened(run, data, tmp_path):
    image, other = (data / f"series/site0/2017-{day}.tif" for day in ("10-07", "10-02"))
    raised = write(tmp_path / "a.tif", read(other) + 1000, NAMES, transform=None)
    result = run("removeclouds", INPUT=image, REFERENCES=[raised])
    assert "offset -0.1" in result["log"]
    assert abs(read(result["OUTPUT"])[0].mean() - read(other)[0].mean()) < 100


def test_our_own_import_is_believed_under_a_low_sun(run, strip, tmp_path):
    from osgeo import gdal

    path = run("import", INPUT=strip("0110"), SWATH=True)["OUTPUT"]
    dataset = gdal.Open(path, gdal.GA_Update)
    dataset.WriteArray(dataset.ReadAsArray() * np.float32(4))
    del dataset
    assert run("detect", INPUT=path)["CLOUD_PERCENT"] > 0


def test_no_ordinary_file_is_questioned_or_rescaled(data):
    skipped = ("truth", "_bad", "SCL", "products", "earth-engine", "modis", "etm-pair")
    files = [
        path
        for path in data.rglob("*.tif")
        if not any(word in str(path.relative_to(data)) for word in skipped)
        and ("as-saved" not in path.parts or path.name.startswith("clean"))
    ]
    assert len(files) > 200
    for path in files:
        spec = describe_scene(path, needs=Needs(["red"], ROLES))
        band, red = spec.tags[0], spec.roles["red"].units
        expected = (band.scale, band.offset) if band.has_units else (red.scale, 0)
        assert red[:2] == expected, path
        assert (
            -0.05
            < np.median(spec.sources[0].open().sample_values(spec.roles["red"].address[1]))
            * red.scale
            + red.offset
            < 1.5
        ), path


@pytest.mark.parametrize("dtype", [np.uint16, np.int16, np.float32])
def test_counts_that_saturate_at_255_are_read_as_their_8_bit_twin(data, tmp_path, dtype):
    source = data / "etm-pair/july_dn.tif"
    wide = write(tmp_path / "wide.tif", read(source).astype(dtype), names(source))
    twin = write(tmp_path / "twin.tif", read(source), names(source))
    for path in (wide, twin):
        jobs.detect_clouds(path, path + ".mask.tif")
    np.testing.assert_array_equal(read(wide + ".mask.tif"), read(twin + ".mask.tif"))


def test_everest_in_16_bits_is_not_read_as_black(data):
    assert np.nanmedian(reflectance(data / "hard-ground/everest-counts.tif")[0]) > 0.5


@pytest.mark.parametrize("scene", ["beaches/narra/2022-01-10.tif", "etm-pair/nov_dn.tif"])
def test_small_counts_that_do_not_saturate_are_named(data, tmp_path, scene):
    values = read(data / scene)[:4].astype(float)
    values = np.ceil(values * min(240 / values.max(), 1)).astype(np.uint16)
    with pytest.raises(jobs.UncloudedError, match="raw sensor counts"):
        reflectance(write(tmp_path / "a.tif", values, NAMES))


def test_open_water_as_dark_as_counts_is_still_reflectance(data, tmp_path):
    values = np.minimum(read(data / "sea/3-11-16_16PDC_34.tif")[:4], 250)  # but for some litter
    red, warnings = reflectance(write(tmp_path / "a.tif", values, NAMES))
    assert np.allclose(red, values[2] / 1e4)
    assert not warnings


def test_a_pair_of_wide_counts_is_filled_as_its_8_bit_twin(data, tmp_path):
    for dtype in ("uint8", "uint16"):
        july, november = (
            write(tmp_path / f"{dtype}_{path.name}", read(path).astype(dtype), names(path))
            for path in sorted(data.glob("etm-pair/*.tif"))
        )
        jobs.remove_clouds(july, [november], tmp_path / f"{dtype}.tif")
    difference = read(tmp_path / "uint16.tif").astype(int) - read(tmp_path / "uint8.tif")
    assert np.abs(difference).mean() < 0.1


@pytest.mark.parametrize("chip", ["3-11-16_16PDC_43", "14-9-18_16PCC_9", "30-8-18_16PCC_30"])
def test_landsat_counts_over_water_are_not_called_overcast(data, tmp_path, chip):
    sea = read(data / f"sea/{chip}.tif")[:4]
    path = write(tmp_path / "a.tif", as_landsat(sea), NAMES)
    with pytest.raises(jobs.UncloudedError, match="Landsat Level-2") as asked:
        jobs.detect_clouds(path, tmp_path / "mask.tif")
    yes, no = ({k.lower(): v for k, v in a.parameters.items()} for a in asked.value.answers)
    assert np.allclose(reflectance(path, **yes)[0], sea[2] / 1e4, atol=2e-5)
    assert reflectance(path, offset=no["offset"])[0].min() > 0.7


def test_a_date_with_dark_ground_shows_that_a_bright_one_is_overcast(data, tmp_path):
    sea = read(data / "sea/3-11-16_16PDC_43.tif")[:4]
    bright = [write(tmp_path / f"2020-01-0{day}.tif", as_landsat(sea), NAMES) for day in (1, 2)]
    with pytest.raises(jobs.UncloudedError, match="Landsat Level-2"):
        describe_dates(bright, jobs.Feedback()).require()
    dark = write(tmp_path / "2020-01-03.tif", sea, NAMES)
    specs = describe_dates([*bright, dark], jobs.Feedback()).require()
    specs += describe_references(bright, (), describe_scene(dark), jobs.Feedback())
    assert {spec.roles["red"].units[:2] for spec in specs} == {(1e-4, 0)}


def as_radiance(values, sun_height):
    return np.rint(values[:4] / 100 * SUNLIGHT[:4] * sun_height).astype(np.uint16)


@pytest.mark.parametrize(
    ("scene", "bands", "sun_height"),
    [
        ("rome/2018-02-10.tif", [1, 2, 3, 7], 0.55),
        ("hls/missouri-L30/2023-07-20.tif", [0, 1, 2, 3], 1),
        ("tropics/chip1.tif", [0, 1, 2, 3], 1),
    ],
    ids=["air", "plants", "cloud"],
)
def test_radiance_as_large_as_reflectance_is_named(data, tmp_path, scene, bands, sun_height):
    path = write(tmp_path / "a.tif", as_radiance(read(data / scene)[bands], sun_height), NAMES)
    with pytest.raises(jobs.UncloudedError, match="radiance"):
        reflectance(path)


def test_planets_names_tell_radiance_from_reflectance(data, tmp_path):
    values = as_radiance(read(data / "series/site2/2017-11-11.tif"), 0.5)
    start = "20171111_093012_47_2474_3B_AnalyticMS"
    with pytest.raises(jobs.UncloudedError, match="radiance"):
        reflectance(write(tmp_path / f"{start}_clip.tif", values, NAMES))
    for end in ("SR_clip", "toar_clip"):
        assert not reflectance(write(tmp_path / f"{start}_{end}.tif", values, NAMES))[1]


@pytest.fixture(scope="module")
def overcast_export(data, tmp_path_factory):
    """Four bands of a real product with the offset, as GDAL exports them. Nothing in it is dark."""
    from osgeo import gdal

    product = next(data.glob("products/S2B_MSIL1C_*_N0510_*/MTD_MSIL1C.xml"))
    name = gdal.Open(str(product)).GetSubDatasets()[0][0]
    files = [next(product.parent.rglob(f"IMG_DATA/*_B0{n}.jp2")) for n in (2, 3, 4, 8)]
    values = np.array(
        [gdal.Open(str(path)).ReadAsArray(buf_xsize=99, buf_ysize=99) for path in files]
    )
    source = gdal.Open(name)
    metadata = {**source.GetMetadata(), **source.GetRasterBand(1).GetMetadata()}
    kept = {key: value for key, value in metadata.items() if "BASELINE" in key or "OFFSET" in key}
    return product.parent.stem, values, kept


def test_an_offset_in_the_exported_metadata_is_taken_off(overcast_export, counts, tmp_path):
    _, values, metadata = overcast_export
    red = reflectance(write(tmp_path / "a.tif", values, NAMES, metadata=metadata))[0]
    assert np.nanmedian(values[2] / 1e4 - red) == pytest.approx(0.1, abs=1e-6)
    # The metadata outlives the offset, if someone takes that off.
    red = reflectance(write(tmp_path / "b.tif", counts[:4], NAMES, metadata=metadata))[0]
    assert np.allclose(red, counts[2] / 1e4)


def test_a_name_with_a_late_baseline_is_asked_about(overcast_export, counts, tmp_path):
    name, values, _ = overcast_export
    with pytest.raises(jobs.UncloudedError, match="offset of 1000"):
        reflectance(write(tmp_path / f"subset_of_{name}.tif", values, NAMES))
    assert not reflectance(write(tmp_path / f"{name}_lowered.tif", counts[:4], NAMES))[1]


@pytest.mark.parametrize(
    "store",
    [lambda v: v.clip(0), lambda v: v.clip(1), lambda v: v % 65536],
    ids=["cut off at 0", "cut off at 1", "wrapped"],
)
def test_an_offset_taken_twice_off_unsigned_numbers_is_refused(data, tmp_path, store):
    values = store(read(data / "series/site2/2017-09-12.tif").astype(int) - 1000).astype(np.uint16)
    path = write(tmp_path / "a.tif", values, NAMES)
    with pytest.raises(jobs.UncloudedError, match="taken off twice"):
        jobs.detect_clouds(path, tmp_path / "mask.tif")
    assert not reflectance(path, scale=1e-4)[1]


def test_an_offset_taken_twice_off_open_water_is_named(data, tmp_path):
    sea = read(data / "sea/3-11-16_16PDC_43.tif")
    path = write(tmp_path / "a.tif", sea.astype(np.int16) - 1000, NAMES)
    with pytest.raises(jobs.UncloudedError, match="taken off twice") as asked:
        jobs.detect_clouds(path, tmp_path / "mask.tif")
    assert asked.value.answers[0].parameters == {"SCALE": 1e-4, "OFFSET": 0.1}


@pytest.mark.parametrize("scene", ["series/site2/2017-09-12.tif", "sea/3-11-16_16PDC_34.tif"])
@pytest.mark.parametrize("form", ["tagged", "floating"])
def test_a_clear_day_with_the_offset_is_asked_about_whatever_its_form(data, tmp_path, scene, form):
    raised = read(data / scene)[:4] + 1000
    values, tags = (raised, {"scale": 1e-4}) if form == "tagged" else (raised / 1e4, {})
    path = write(tmp_path / "a.tif", values, NAMES, **tags)
    with pytest.raises(jobs.UncloudedError, match="offset of 1000"):
        jobs.detect_clouds(path, tmp_path / "mask.tif")
    assert np.allclose(reflectance(path, offset=-0.1)[0], raised[2] / 1e4 - 0.1, atol=1e-6)


def test_bright_shrubland_on_four_bands_is_not_asked_about(data, tmp_path):
    values = read(data / "biome/Shrubland_01_0508.tif")[:4]
    path = write(tmp_path / "a.tif", values, NAMES, scale=1e-4)
    assert np.allclose(reflectance(path)[0], values[2] / 1e4, atol=1e-6)
