"""Bands with no product metadata: folders, unnamed stacks, and files of several dates."""

import shutil

import numpy as np
import pytest
from driving import settle
from files import info, names, read, read_roles, write
from osgeo import gdal
from qgis.core import QgsProcessingException
from waiting import wait_for

from unclouded import jobs

CODES = ["B01", "B02", "B03", "B04", "B05", "B06", "B07", "B08", "B8A", "B09", "B10", "B11", "B12"]
NAMES = ["blue", "green", "red", "nir"]
RED, NIR = 3, 7


@pytest.fixture(scope="module")
def counts(data):
    return read(data / "rome/2018-07-05.tif")


@pytest.fixture(scope="module")
def later(data):
    return read(data / "rome/2018-07-20.tif")


def write_bands(folder, pattern, bands, **tags):
    folder.mkdir(exist_ok=True)
    return [write(folder / pattern.format(code), band, **tags) for code, band in bands]


@pytest.mark.parametrize(
    "pattern",
    [
        "{}.tif",
        "T33TTG_20180705T100031_{}_10m.tif",
        "HLS.S30.T33TTG.2018186T100031.v2.0.{}.tif",
        "2018-07-05-00_00_2018-07-05-23_59_Sentinel-2_L1C_{}_(Raw).tiff",
        "download.{}.tif",
    ],
)
@pytest.mark.parametrize("given", ["file", "folder", "zip"])
def test_a_folder_of_bands(run, counts, tmp_path, pattern, given):
    folder = tmp_path / "bands"
    files = write_bands(folder, pattern, zip(CODES, counts))
    source = {"file": files[4], "folder": folder}.get(given)
    output = run("import", INPUT=source or shutil.make_archive(folder, "zip", folder))["OUTPUT"]
    assert np.allclose(read_roles(output)["nir"], counts[NIR] / 1e4)
    assert len(names(output)) == 13
    assert info(output)["metadata"][""].get("ACQUISITION_DATE", "") == "2018-07-05" * (
        "2018" in pattern
    )


def test_band_5_of_hls_landsat_is_its_near_infrared(run, counts, tmp_path):
    bands = dict(
        zip(["B02", "B03", "B04", "B05", "B06"], counts[[1, 2, 3, 7, 11]].astype(np.int16))
    )
    pattern = "HLS.L30.T33TTG.2018186T100031.v2.0.{}.tif"
    files = write_bands(tmp_path, pattern, bands.items(), scale=1e-4)
    write(tmp_path / pattern.format("B10"), np.full(counts[0].shape, 2500, np.int16), scale=0.01)
    flags = np.resize(np.array([64, 66, 68, 72, 80, 255], np.uint8), counts[0].shape)
    write(tmp_path / pattern.format("Fmask"), flags)
    roles = read_roles(run("import", INPUT=files[0])["OUTPUT"])
    assert np.allclose(roles["nir"], counts[NIR] / 1e4)
    assert np.allclose(roles["lwir11"], 298.15)
    assert read(run("decodeqa", INPUT=files[0])["OUTPUT"])[0, :6].tolist() == [0, 1, 0, 2, 3, 255]


def test_earth_engine_s_download(run, data):
    folder = next((data / "earth-engine").iterdir())
    output = run("import", INPUT=next(folder.glob("*.B3.tif")))["OUTPUT"]
    for role, code in (("nir", 4), ("lwir11", 6)):
        assert np.allclose(read_roles(output)[role], read(next(folder.glob(f"*.B{code}.tif"))))
    assert float(info(output)["metadata"][""]["SUN_ELEVATION"]) == pytest.approx(46.85, abs=0.05)
    assert run("decodeqa", INPUT=folder)["CLOUD_PERCENT"] < 5


def test_band_numbers_that_fit_two_sensors_are_asked(run, counts, tmp_path):
    files = write_bands(tmp_path, "B{}.tif", enumerate(counts[[0, 1, 2, 3, 7]], 1))
    with pytest.raises(QgsProcessingException, match="set “Sensor”"):
        run("import", INPUT=files[0])
    assert np.allclose(
        read_roles(run("import", INPUT=files[0], SENSOR=2)["OUTPUT"])["red"], counts[RED] / 1e4
    )


@pytest.mark.parametrize(
    "order",
    [range(13), [*range(8), 9, 10, 11, 12, 8], [*range(10), 11, 12], [*range(1, 9), 11, 12]],
    ids=["13", "sorted by name", "12", "10"],
)
def test_an_unnamed_stack_is_told_by_its_spectra(run, counts, tmp_path, order):
    order = list(order)
    named = write(tmp_path / "a.tif", counts[order], [CODES[i] for i in order])
    result = run("detect", INPUT=write(tmp_path / "b.tif", counts[order]))
    assert np.array_equal(read(result["OUTPUT"]), read(run("detect", INPUT=named)["OUTPUT"]))
    assert "By their spectra" in result["log"]


def test_numbers_by_position_are_not_a_sensor_s(run, counts, tmp_path):
    order = [*range(10), 11, 12]
    numbered = write(tmp_path / "a.tif", counts[order], [f"B{n}" for n in range(1, 13)])
    assert "SWIR 1.6 µm: band 11" in run("detect", INPUT=numbered)["log"]
    shifted = write(
        tmp_path / "LC08.tif", counts[[1, 2, 3, 7, 11, 12]], [f"b{n}" for n in range(1, 7)]
    )
    with pytest.raises(QgsProcessingException, match="choose that band"):
        run("detect", INPUT=shifted)


def test_bands_named_by_wavelength(run, counts, tmp_path):
    path = write(tmp_path / "a.tif", counts[[7, 3, 1]], ["rhos_833", "rhos_665", "492 nm"])
    assert "red: band 2" in run("detect", INPUT=path)["log"]


def test_converted_bands_beside_their_old_metadata(run, data, tmp_path):
    product = next(data.glob("products-more/*017036*"))
    shutil.copy(next(product.glob("*MTL.txt")), tmp_path)
    for band in product.glob("*SR_B*"):
        write(tmp_path / band.name, read(band) * 2.75e-5 - 0.2)
    with pytest.raises(QgsProcessingException, match="converted already"):
        run("import", INPUT=tmp_path)


@pytest.mark.parametrize("order", [[1, 2, 3, 7] * 3, [*range(12, -1, -1)], [1, 2, 3, 7]])
def test_an_unnamed_stack_in_doubt_is_asked(run, counts, tmp_path, order):
    with pytest.raises(QgsProcessingException, match="choose that band"):
        run("detect", INPUT=write(tmp_path / "a.tif", counts[order]))


@pytest.mark.parametrize("algorithm", ["fill", "restore"])
def test_a_quality_band_in_a_stack_is_never_filled(run, counts, later, tmp_path, algorithm):
    flags = np.where(counts[1] > 2000, 1024, 0).astype(np.uint16)
    image = write(tmp_path / "a.tif", [*counts, flags], [*CODES, "QA60"])
    other = write(tmp_path / "b.tif", [*later, 0 * flags], [*CODES, "QA60"])
    given = {"REFERENCES": [other]} if algorithm == "fill" else {"REFERENCE": other, "ALPHA": 1.1}
    result = read(run(algorithm, INPUT=image, MASK=image, **given)["OUTPUT"])
    assert np.array_equal(result[-1], flags)
    assert np.array_equal(result[1] != counts[1], flags > 0)


@pytest.mark.parametrize(
    ("forms", "date"),
    [(("{}", "{}"), "2"), (("{}", "{}_1"), "2"), (("20180705_{}", "20180720_{}"), "2018-07-20")],
)
@pytest.mark.parametrize("bands", [NAMES, ["B2", "B3", "B4", "B8"]], ids=["roles", "codes"])
def test_two_dates_in_one_stack(run, counts, later, tmp_path, forms, date, bands):
    values = np.vstack([counts[[1, 2, 3, 7]], later[[1, 2, 3, 7]]])
    path = write(tmp_path / "a.tif", values, [form.format(b) for form in forms for b in bands])
    with pytest.raises(QgsProcessingException, match="holds 2 dates"):
        run("detect", INPUT=path)
    assert np.allclose(read(run("import", INPUT=path, DATE=date)["OUTPUT"]), values[4:] / 1e4)
    assert run("detect", INPUT=path, RED_BAND=7)["CLOUD_PERCENT"] < 1


def write_cube(path, values, *, one_variable):
    """(dates, bands, rows, columns), in either layout that xarray writes."""
    dataset = gdal.GetDriverByName("netCDF").CreateMultiDimensional(str(path))
    root, number = dataset.GetRootGroup(), gdal.ExtendedDataType.Create
    text = gdal.ExtendedDataType.CreateString()
    axes = {
        "time": np.array([0.0, 15 * 24]),
        "y": 4e6 - 10.0 * np.arange(values.shape[2]),
        "x": 5e5 + 10.0 * np.arange(values.shape[3]),
    }
    dimensions = [root.CreateDimension(name, None, None, len(axes[name])) for name in axes]
    for dimension, (name, steps) in zip(dimensions, axes.items()):
        axis = root.CreateMDArray(name, [dimension], number(gdal.GDT_Float64))
        axis.Write(steps)
        axis.SetUnit("hours since 2018-07-05 10:00:00" if name == "time" else "m")
    if one_variable:
        dimensions.insert(1, root.CreateDimension("band", None, None, len(NAMES)))
        root.CreateMDArray("band", dimensions[1:2], text).Write(NAMES)
    layers = {"stack": values} if one_variable else dict(zip(NAMES, values.swapaxes(0, 1)))
    for name, layer in layers.items():
        root.CreateMDArray(name, dimensions, number(gdal.GDT_UInt16)).Write(layer.copy())
    return str(path)


@pytest.fixture(params=[False, True], ids=["a variable for each band", "an axis of bands"])
def cube(counts, later, tmp_path, request):
    (tmp_path / "in").mkdir()
    values = np.array([counts[[1, 2, 3, 7]], later[[1, 2, 3, 7]]])
    return write_cube(tmp_path / "in/cube.nc", values, one_variable=request.param)


def test_a_cube(run, cube, later, tmp_path):
    for name in ("detect", "import"):
        with pytest.raises(QgsProcessingException, match="one of 2018-07-05, 2018-07-20"):
            run(name, INPUT=cube)
    output = run("import", INPUT=cube, DATE="2018-07-20")["OUTPUT"]
    assert np.allclose(read_roles(output)["red"], later[RED] / 1e4)
    assert info(output)["geoTransform"] == [499_995, 10, 0, 4_000_005, 0, -10]


def test_the_dialog_asks_for_a_cube_s_date(dialog, cube):
    dialog.open_file(cube)
    wait_for(lambda: dialog.import_answers.buttons)
    dialog.import_answers.buttons[1].click()
    wait_for(dialog.image.layer)
    settle(dialog)
    assert info(dialog.image.layer().source())["metadata"][""]["ACQUISITION_DATE"] == "2018-07-20"


def test_a_folder_of_all_kinds_is_processed(cube, counts, tmp_path):
    write_bands(tmp_path / "in", "rome_20180706_{}.tif", zip(CODES, counts))
    results = jobs.process_scenes(tmp_path / "in", tmp_path / "out").results
    assert [(r.date, r.cloud > 5) for r in results] == [
        ("2018-07-05", True),
        ("2018-07-20", False),
        ("2018-07-06", True),
    ]


def test_a_plain_picture_is_pointed_to_what_works(run, counts, tmp_path):
    picture = write(
        tmp_path / "a.png", np.minimum(counts[3:0:-1] // 12, 255).astype(np.uint8), driver="PNG"
    )
    with pytest.raises(QgsProcessingException, match=r"plain colour picture.*automatically"):
        run("multiband", INPUT=picture)
    assert run("detect", INPUT=picture)["CLOUD_PERCENT"] > 3
    assert run("threshold", INPUT=picture, NIR_BAND=3)["CLOUD_PERCENT"] > 3
