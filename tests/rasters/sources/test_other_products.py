"""EOPF Zarr, MOD13, and the band files of other satellites. Each refusal's cure is tried."""

import json
import shutil

import numpy as np
import pytest
from files import info, names, read, write
from osgeo import gdal

from unclouded import jobs
from unclouded.rasters import files

needs_zarr = pytest.mark.skipif(not gdal.GetDriverByName("Zarr"), reason="GDAL has Zarr from 3.4")
BANDS = "measurements/reflectance"


@pytest.fixture
def store(data, tmp_path):
    (source,) = data.parent.glob("reports/eopf-zarr/*.zarr")
    return shutil.copytree(source, tmp_path / "in" / source.name, copy_function=shutil.copyfile)


def add_array(store, name, values, attributes):
    """As ESA has it, with the names of its axes. The consolidated metadata is dropped."""
    (store / ".zmetadata").unlink(missing_ok=True)
    (folder := store / name).mkdir(parents=True)
    for parent in list(folder.relative_to(store).parents):
        (store / parent / ".zgroup").write_text('{"zarr_format": 2}')
    layout = {
        "shape": values.shape,
        "chunks": values.shape,
        "dtype": values.dtype.str,
        "order": "C",
    }
    blanks = dict.fromkeys(("compressor", "filters", "fill_value"))
    (folder / ".zarray").write_text(json.dumps({**layout, **blanks, "zarr_format": 2}))
    axes = ["y", "x"] if values.ndim == 2 else [folder.name]
    (folder / ".zattrs").write_text(json.dumps({**attributes, "_ARRAY_DIMENSIONS": axes}))
    (folder / ".".join("0" * values.ndim)).write_bytes(values.tobytes())


@needs_zarr
def test_a_zarr_store_gives_its_twins_mask_however_it_is_handed_in(data, store, tmp_path):
    jobs.detect_clouds(data.parent / "reports/eopf-zarr/twin.tif", tmp_path / "twin.tif")
    zipped = shutil.make_archive(str(tmp_path / store.name), "zip", store.parent, store.name)
    jobs.import_product(store, tmp_path / "imported.tif")
    for path in (store, store / ".zmetadata", zipped, tmp_path / "imported.tif"):
        jobs.detect_clouds(path, tmp_path / "mask.tif")
        assert np.mean(read(tmp_path / "mask.tif") == read(tmp_path / "twin.tif")) > 0.99
        assert (
            info(tmp_path / "mask.tif")["geoTransform"]
            == info(tmp_path / "twin.tif")["geoTransform"]
        )
    (result,) = jobs.process_scenes(store.parent, tmp_path / "out").results
    assert (result.date, result.problem) == ("2018-07-05", "")


@needs_zarr
def test_its_coarser_bands_its_classes_and_its_sun(store, tmp_path):
    x, y = (
        np.fromfile(store / BANDS / f"r10m/{axis}/0").reshape(-1, 2).mean(axis=1) for axis in "xy"
    )
    classes = "conditions/mask/l2a_classification"
    for group in (BANDS, classes):
        for axis, centres in zip("xy", (x, y)):
            add_array(store, f"{group}/r20m/{axis}", centres.astype(np.int64), {})
    scaling = {"_eopf_attrs": {"scale_factor": 0.0001, "add_offset": -0.1}}
    for band in ("b11", "b04"):
        add_array(store, f"{BANDS}/r20m/{band}", np.full((48, 48), 3000, np.uint16), scaling)
    add_array(
        store, f"{classes}/r20m/scl", np.repeat(np.uint8([4, 9]), 48 * 24).reshape(48, 48), {}
    )
    sun = "mean_sun_{}_angle_in_deg_for_all_bands_all_detectors"
    facts = {
        "horizontal_CRS_code": "EPSG:32650",
        sun.format("azimuth"): 140,
        sun.format("zenith"): 25,
    }
    (store / ".zattrs").write_text(json.dumps({"other_metadata": facts}))
    jobs.import_product(store, tmp_path / "a.tif")
    assert names(tmp_path / "a.tif")[-1] == "swir16 (Sentinel-2 11)"
    np.testing.assert_allclose(read(tmp_path / "a.tif")[-1], 0.2, atol=1e-6)
    assert read(tmp_path / "a.tif")[2].std() > 0.01
    assert info(tmp_path / "a.tif")["metadata"][""]["SUN_ELEVATION"] == "65"
    assert jobs.decode_quality(store, tmp_path / "m.tif").cloud == 50


@needs_zarr
@pytest.mark.parametrize(
    ("fault", "said"), [("cut", "damaged"), ("empty", "no bands"), ("vast", "past the limit")]
)
def test_a_bad_store_is_refused_with_its_cause(store, tmp_path, fault, said):
    (store / ".zmetadata").unlink()
    if fault == "cut":
        (store / BANDS / "r10m/b04/0.0").write_bytes(b"cut")
    elif fault == "empty":
        shutil.rmtree(store / BANDS / "r10m")
    else:
        layout = store / BANDS / "r10m/b02/.zarray"
        layout.write_text(json.dumps({**json.loads(layout.read_text()), "shape": [900_000] * 2}))
    with pytest.raises(jobs.UncloudedError, match=said):
        jobs.detect_clouds(store, tmp_path / "mask.tif")


def test_a_gdal_with_no_zarr_says_so(store, tmp_path):
    if driver := gdal.GetDriverByName("Zarr"):
        driver.Deregister()
    try:
        with pytest.raises(jobs.UncloudedError, match=r"needs GDAL 3\.4"):
            jobs.detect_clouds(store, tmp_path / "mask.tif")
    finally:
        if driver:
            driver.Register()


def test_an_order_of_mod13_gives_the_table_of_its_twin_with_masks(data, tmp_path):
    home = data.parent / "reports/mod13-reliability"
    order = shutil.copytree(home / "in", tmp_path / "in", copy_function=shutil.copyfile)
    for path in list(order.glob("*_NDVI_*")):
        for layer in ("EVI", "composite_day_of_the_year", "VI_Quality"):
            shutil.copyfile(path, path.with_name(path.name.replace("NDVI", layer)))
    masks, tables = sorted(home.glob("masks/*")), []
    for folder, options in ((order, {}), (home / "twin", {"masks": masks})):
        jobs.tabulate_zones(folder, home / "zones.geojson", tmp_path / "t.csv", **options)
        rows = (tmp_path / "t.csv").read_text("utf-8-sig").splitlines()
        tables.append([[cell for cell in row.split(",") if "NDVI_" not in cell] for row in rows])
    assert tables[0] == tables[1]
    next(order.glob("*reliability*")).unlink()
    with pytest.raises(jobs.UncloudedError, match="put its quality layer beside it"):
        jobs.tabulate_zones(order, home / "zones.geojson", tmp_path / "t.csv")


def write_bands(data, folder, pattern, first, divisor=1):
    folder.mkdir()
    planes = read(data / "rome/2018-07-05.tif")[[1, 2, 3, 7]] // divisor
    return [write(folder / pattern.format(first + n), plane) for n, plane in enumerate(planes)]


@pytest.mark.parametrize(
    ("pattern", "first", "divisor"),
    [
        ("CBERS_4_MUX_20180705_057_094_L4_BAND{}.tif", 5, 1),
        ("CBERS_4A_WFI_20180705_208_132_L2_B{}.tif", 13, 10),
        ("CBERS_4A_WPM_20180705_208_132_L4_BAND{}.tif", 1, 10),
        ("field_B{}.tif", 13, 1),
    ],
)
def test_cbers_band_files_need_no_question(data, tmp_path, pattern, first, divisor):
    paths = write_bands(data, tmp_path / "in", pattern, first, divisor)
    roles = [name.split()[0] for name in jobs.import_product(paths[0], tmp_path / "a.tif")]
    assert roles == ["blue", "green", "red", "nir"]
    twin = write(tmp_path / "twin_2018-07-05.tif", np.array(list(map(read, paths))), roles)
    found, expected = (
        jobs.detect_clouds(image, tmp_path / "mask.tif").cloud
        for image in (tmp_path / "a.tif", twin)
    )
    assert found > 15
    assert found == pytest.approx(expected, abs=1)


@pytest.mark.parametrize(
    ("first", "said", "cure"),
    [
        (5, "CBERS MUX alike", {"SENSOR": 5}),
        (41, "fit no sensor", {"BAND_ROLES": "Blue = B41; 42=green, red=43 nir=44"}),
    ],
)
def test_the_user_says_which_band_is_which(run, data, tmp_path, first, said, cure):
    paths = write_bands(data, tmp_path / "in", "field_B{}.tif", first)
    with pytest.raises(jobs.UncloudedError, match=f"{said}.*BAND_ROLES"):
        jobs.import_product(paths[0], tmp_path / "a.tif")
    link = run("import", INPUT=paths[0], OUTPUT=tmp_path / "a.vrt", **cure)["OUTPUT"]
    np.testing.assert_allclose(read(link)[3], read(paths[3]) / 1e4, atol=1e-5)
    assert run("detect", INPUT=link)["CLOUD_PERCENT"] > 15
    with pytest.raises(jobs.UncloudedError, match="“rot=7” is not a band's role"):
        jobs.import_product(paths[0], tmp_path / "a.tif", sensor="rot=7")


def test_a_path_that_is_too_long_is_named_as_the_cause(sample, tmp_path, monkeypatch):
    deep = tmp_path.joinpath(*["d" * 200] * 21)
    with pytest.raises(jobs.UncloudedError, match="too long for this system"):
        jobs.detect_clouds(deep / "scene.tif", tmp_path / "mask.tif")
    with pytest.raises(jobs.UncloudedError, match="too long for this system"):
        jobs.detect_clouds(sample.cloudy, deep / "mask.tif")
    # Windows lists such a file, and then calls it missing.
    monkeypatch.setattr(files, "LONGEST_PATH", len(str(tmp_path)) + 30)
    (tmp_path / "a.SAFE").mkdir()
    (tmp_path / "a.SAFE/T33TUG_20180705T100031_B04.jp2").symlink_to("nowhere")
    with pytest.raises(jobs.UncloudedError, match="too long for this system"):
        jobs.import_product(tmp_path / "a.SAFE", tmp_path / "a.tif")


def test_a_store_that_lacks_a_bands_chunks_is_refused(store, tmp_path):
    for chunk in store.glob("measurements/reflectance/r10m/b08/[0-9]*"):
        chunk.unlink()
    with pytest.raises(jobs.UncloudedError, match="lacks some of its pixels"):
        jobs.detect_clouds(store, tmp_path / "mask.tif")
