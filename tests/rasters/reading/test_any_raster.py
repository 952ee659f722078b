"""One real scene, saved in every form that people use, gives one mask."""

import os

import numpy as np
import pytest
from files import UTM, read, write
from osgeo import gdal
from qgis.core import QgsProcessingException, QgsRasterLayer, QgsRasterRange

from unclouded.core.sensors.band_names import name_bands

ROLES = ["blue", "green", "red", "nir", "swir16", "swir22", "cirrus"]
OLI, MSI = (2, 3, 4, 5, 6, 7, 9), (2, 3, 4, 8, 11, 12, 10)
BORDER = np.s_[..., :12]


@pytest.fixture(scope="module")
def counts(data):
    """Reflectance × 10000. Odd values lie on no threshold, so rounding cannot tip them."""
    return read(data / "biome/Forest_00_1008.tif")[:7] | 1


def edged(values, fill):
    values = np.array(values, np.result_type(values.dtype, np.min_scalar_type(fill)))
    values[BORDER] = fill
    return values


def named(names):
    return lambda path, counts: write(path, edged(counts, 0), list(names))


def as_format(driver, extension, *options):
    def save(path, counts):
        path = path.with_suffix(extension)
        return write(path, edged(counts, 0), ROLES, driver=driver, options=options, nodata=0)

    return save


def with_alpha(path, counts):
    alpha = edged(np.full((1, *counts.shape[1:]), 65535, np.uint16), 0)
    dataset = gdal.Open(write(path, np.vstack([counts, alpha]), [*ROLES, ""]), gdal.GA_Update)
    dataset.GetRasterBand(8).SetColorInterpretation(gdal.GCI_AlphaBand)
    return path


def with_mask_band(path, counts):
    dataset = gdal.Open(write(path, counts, ROLES), gdal.GA_Update)
    dataset.CreateMaskBand(gdal.GMF_PER_DATASET)
    dataset.GetRasterBand(1).GetMaskBand().WriteArray(
        edged(np.full(counts.shape[1:], 255, np.uint8), 0)
    )
    return path


def with_layer_nodata(path, counts):
    layer = QgsRasterLayer(write(path, edged(counts, 4242), ROLES), "scene")
    for number in range(1, 8):
        layer.dataProvider().setUserNoDataValue(number, [QgsRasterRange(4242, 4242)])
    return layer


def with_wavelengths(path, counts):
    image = write(path.with_suffix(".dat"), edged(counts, 0), driver="ENVI")
    with open(path.with_suffix(".hdr"), "a") as header:
        header.write(
            "wavelength units = Nanometers\nwavelength = {482, 561, 655, 865, 1609, 2201, 1373}\n"
        )
    return image


def as_netcdf(path, counts):
    source = gdal.Open(write("/vsimem/a.tif", edged(counts / 1e4, np.nan)), gdal.GA_Update)
    for number, role in enumerate(ROLES, 1):
        source.GetRasterBand(number).SetMetadataItem("NETCDF_VARNAME", role)
    gdal.GetDriverByName("netCDF").CreateCopy(str(path.with_suffix(".nc")), source).FlushCache()
    return path.with_suffix(".nc")


def stacked_vrt(path, counts):
    files = [
        write(path.with_name(f"LC08_x_B{n}.tif"), edged(band, 0)) for n, band in zip(OLI, counts)
    ]
    gdal.BuildVRT(str(path.with_suffix(".vrt")), files[::-1], separate=True).FlushCache()
    return path.with_suffix(".vrt")


def separate_files(path, counts):
    finer = edged(counts[6], 0).repeat(2, 0).repeat(2, 1)
    return {
        "INPUT": write(path.with_name("july_red.tif"), edged(counts[2], 0)),
        "CIRRUS_LAYER": write(path, finer, transform=(UTM[0], 15, 0, UTM[3], 0, -15), scale=1e-4),
    }


FORMS = {
    "0 to 1, NaN": lambda path, c: write(path, edged(c / 1e4, np.nan), ROLES),
    "0 to 1, untagged -9999": lambda path, c: write(path, edged(c / 1e4, -9999), ROLES),
    "0 to 1, untagged 0": lambda path, c: write(path, edged(c / 1e4, 0), ROLES),
    "float ×10000": lambda path, c: write(path, edged(c * 1.0, np.nan), ROLES),
    "scale tag": lambda path, c: write(path, edged(c, 65535), ROLES, scale=1e-4, nodata=65535),
    "offset tag": lambda path, c: write(path, edged(c + 1000, 0), ROLES, scale=1e-4, offset=-0.1),
    "offset given": lambda path, c: {
        "INPUT": write(path, edged(c + 1000, 0), ROLES),
        "OFFSET": -0.1,
    },
    "signed, -9999": lambda path, c: write(path, edged(c.astype(np.int16), -9999), ROLES),
    "untagged 65535": lambda path, c: write(path, edged(c, 65535), ROLES),
    "alpha": with_alpha,
    "mask band": with_mask_band,
    "layer properties": with_layer_nodata,
    "reversed": lambda path, c: write(path, edged(c[::-1], 0), ROLES[::-1]),
    "upper case": named(role.upper() for role in ROLES),
    "B04": named(f"B{n:02}" for n in MSI),
    "B4, Sentinel-2": named(f"B{n}" for n in MSI),
    "B4, Landsat 8": named(f"B{n}" for n in OLI),
    "SR_B4": named(f"SR_B{n}" for n in OLI),
    "sur_refl_b01": named(f"sur_refl_b{n:02}" for n in (3, 4, 1, 2, 6, 7, 26)),
    "ENVI wavelengths": with_wavelengths,
    "stacked VRT": stacked_vrt,
    "separate files": separate_files,
    "ENVI": as_format("ENVI", ".dat"),
    "JPEG 2000": as_format("JP2OpenJPEG", ".jp2", "REVERSIBLE=YES", "QUALITY=100"),
    "netCDF": as_netcdf,
    "rotated": lambda path, c: write(
        path, edged(c, 0), ROLES, transform=(5e5, 24, 18, 4e6, 18, -24)
    ),
    "south up": lambda path, c: write(path, edged(c, 0), ROLES, transform=(5e5, 30, 0, 4e6, 0, 30)),
    "no place": lambda path, c: write(path, edged(c, 0), ROLES, transform=None),
    "odd name": lambda path, c: write(path.with_name('l\'été "云" 1.tif'), edged(c, 0), ROLES),
}


@pytest.mark.parametrize("form", FORMS)
def test_one_mask_from_every_form(run, counts, tmp_path, form):
    (folder := tmp_path / "données 影像").mkdir()
    saved = FORMS[form](folder / "scene.tif", counts)
    before = sorted(os.listdir(folder))
    parameters = saved if isinstance(saved, dict) else {"INPUT": saved}
    mask = read(run("multiband", **parameters, TEST_4=False)["OUTPUT"])
    expected = edged(((counts[2] > 2000) | (counts[6] > 80)).astype(np.uint8), 255)
    assert np.array_equal(mask, expected)
    assert sorted(os.listdir(folder)) == before


@pytest.mark.parametrize("driver", ["PNG", "BMP"])
def test_a_picture_gives_the_mask_of_its_bands(run, counts, tmp_path, driver):
    first = run("hsv", INPUT=write(tmp_path / "a.tif", counts, ROLES), COMPOSITE=tmp_path / "c.tif")
    picture = write(
        tmp_path / f"p.{driver}", read(first["COMPOSITE"]), driver=driver, transform=None
    )
    assert np.array_equal(read(run("hsv", INPUT=picture)["OUTPUT"]), read(first["OUTPUT"]))


@pytest.mark.parametrize(
    ("change", "names", "message"),
    [
        (lambda c: c * 4 + 5000, ROLES, "raw sensor counts"),
        (lambda c: c[:6] + 1000, [f"B{n:02}" for n in MSI], "offset of 1000"),
        (lambda c: c / 100, ROLES, "of no known unit"),
        (lambda c: c, [f"Band {n}" for n in OLI], "choose that band"),
        (lambda c: c[:5], ["B1", "B2", "B3", "B4", "B5"], "fit Landsat 4-7, Landsat 8-9 alike"),
    ],
)
def test_what_is_ambiguous_is_asked(run, counts, tmp_path, change, names, message):
    with pytest.raises(QgsProcessingException, match=message):
        run("threshold", INPUT=write(tmp_path / "a.tif", change(counts), names))


@pytest.mark.parametrize("band", ["LC08_L1TP*/*B5.TIF", "S2B*/**/*4819_B08.jp2"])
def test_a_real_band_file_is_not_taken_for_reflectance(run, data, band):
    with pytest.raises(QgsProcessingException, match="set the scale"):
        run("threshold", INPUT=next(data.glob(f"products/{band}")))


def test_a_level_2_band_file_is_known_by_its_name(run, data):
    path = next(data.glob("products/LC08_L2SP*/*SR_B5.TIF"))
    mask = read(run("threshold", INPUT=path)["OUTPUT"])
    assert np.array_equal(mask == 1, read(path) * 2.75e-5 - 0.2 > 0.72)


@pytest.mark.parametrize(
    ("names", "nir"),
    [("B1 B2 B3 B4 B5 B7", "B4"), ("B2 B3 B4 B5 B6 B7", "B5"), ("B2 B3 B4 B8", "B8")],
)
def test_the_whole_set_of_names_decides(names, nir):
    assert names.split()[name_bands(names.split()).roles["nir"]] == nir


def test_a_web_map_is_refused(run, tmp_path):
    layer = QgsRasterLayer(f"type=xyz&url=file://{tmp_path}/{{z}}/{{x}}/{{y}}.png", "tiles", "wms")
    with pytest.raises(QgsProcessingException, match="web map"):
        run("threshold", INPUT=layer)
