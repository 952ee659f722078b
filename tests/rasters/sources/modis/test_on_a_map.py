"""MODIS products that come on a map: tiles, and what the order system reprojects."""

import shutil
from pathlib import Path

import numpy as np
import pytest
from files import info, names, pixel_lonlat, read, read_roles
from modis_granule import SCALE, write_hdf, write_inventory
from pyhdf.SD import SD
from qgis.core import QgsProcessingException

pytestmark = pytest.mark.usefixtures("without_hdf4")

UTM = "Projection=GCTP_UTM\nZoneCode=51\nSphereCode=-1"
CORNERS = "UpperLeftPointMtrs=(400000,4300000)\nLowerRightMtrs=(440000,4270000)"
GRANULE = "MOD021KM.A2023001.0300.061"


@pytest.fixture
def find(data):
    return lambda pattern: next(
        p for f in ("modis-other", "modis-more") for p in (data / f).glob(pattern)
    )


def write_on_map(path, arrays, projection=UTM, corners=CORNERS):
    rows, columns = next(iter(arrays.values()))[0].shape[-2:]
    fields = "\n".join(f'DataFieldName="{name}"' for name in arrays)
    text = f'GridName="g"\nXDim={columns}\nYDim={rows}\n{corners}\n{projection}\n{fields}'
    return write_hdf(path, arrays, StructMetadata=text, CoreMetadata=write_inventory("MOD021KM"))


def write_band(path, code, counts=1000, shape=(30, 40), **place):
    tags = {"band_names": code, "reflectance_scales": SCALE, "reflectance_offsets": 0.0}
    tags.update(radiance_scales=1e-3, radiance_offsets=0.0)
    return write_on_map(path, {"EV_1KM_RefSB": (np.full(shape, counts, np.uint16), tags)}, **place)


def test_mod09ga(run, find):
    output = run("import", INPUT=find("MOD09GA*"))["OUTPUT"]
    counts = SD(str(find("MOD09GA*"))).select("sur_refl_b01_1")[:]
    expected = np.where(counts == -28672, np.nan, counts / 1e4)
    np.testing.assert_allclose(read_roles(output)["red"], expected, atol=1e-6)
    assert info(output)["geoTransform"][:2] == pytest.approx([-4447802.079, 463.3127])


def test_mod13_has_its_bands_and_its_reliability(run, tmp_path):
    stored = {
        "red reflectance": 500,
        "NIR reflectance": 3000,
        "blue reflectance": -1000,
        "NDVI": 7143,
    }
    arrays = {name: np.full((30, 40), value, np.int16) for name, value in stored.items()}
    arrays["pixel reliability"] = np.tile(np.int8([-1, 0, 1, 2, 3]), (30, 8))
    tile = write_on_map(
        tmp_path / "a.hdf", {f"250m 16 days {n}": (v, {}) for n, v in arrays.items()}
    )
    bands = read_roles(run("import", INPUT=tile)["OUTPUT"])
    assert [bands[role][0, 0] for role in ("red", "nir")] == pytest.approx([0.05, 0.3])
    assert np.isnan(bands["blue"]).all()
    assert read(run("decodeqa", INPUT=tile)["OUTPUT"])[0, :5].tolist() == [255, 0, 0, 3, 1]


def test_a_band_from_the_order_system(run, find, tmp_path):
    band = Path(shutil.copyfile(find("MOD021KM*"), tmp_path / find("MOD021KM*").name))
    counts = SD(str(band)).select(0)[:]
    plain = run("import", INPUT=band, SUN_CORRECTION=False)["OUTPUT"]
    expected = np.where(counts > 32767, np.nan, counts * 5.718302782e-05)
    np.testing.assert_allclose(read(plain), expected, rtol=1e-6)
    assert 'ID["EPSG",4326]' in info(plain)["coordinateSystem"]["wkt"]
    height = np.degrees(np.arcsin(read(plain) / read(run("import", INPUT=band)["OUTPUT"])))
    latitude = 84.8527 - 0.018009 * (np.arange(len(height)) + 0.5)[:, None]
    # At noon on 1 January the sun is 66.96° less the latitude high. The swath comes close to noon.
    assert 66.8 < np.nanmax(height + latitude) <= 66.96
    assert np.nanmin(height) >= 4.99


def test_a_real_order_into_utm(run, find):
    output = run("import", INPUT=find("MOD021KM*4560*"), CRS="EPSG:32660", RESOLUTION=4000)[
        "OUTPUT"
    ]
    _, lat = pixel_lonlat(output)
    assert 60 < lat[np.isfinite(read(output))].min() < 61


@pytest.mark.parametrize(
    ("projection", "centre"),
    [
        (UTM, (122.08, 38.71)),
        (UTM.replace("51", "-51"), (121.85, -51.58)),
        ("Projection=GCTP_SNSOID\nProjParams=(6371007.181,0,0,0,0,0,0,0,0,0,0,0,0)", (4.83, 38.54)),
        (
            "Projection=GCTP_PS\nProjParams=(0,0,0,0,-45000000,70000000,0,0,0,0,0,0,0)",
            (129.4, 51.6),
        ),
    ],
)
def test_the_projections_of_an_order(run, tmp_path, projection, centre):
    band = write_band(tmp_path / "a.hdf", "1", projection=projection)
    output = run("import", INPUT=band, SUN_CORRECTION=False)["OUTPUT"]
    assert [axis.mean() for axis in pixel_lonlat(output)] == pytest.approx(centre, abs=0.1)


def test_a_projection_that_is_not_known_is_named(run, tmp_path):
    with pytest.raises(QgsProcessingException, match="GCTP_ISINUS"):
        run(
            "import", INPUT=write_band(tmp_path / "a.hdf", "1", projection="Projection=GCTP_ISINUS")
        )


def test_the_bands_of_an_order_are_gathered(run, tmp_path):
    red = write_band(tmp_path / f"{GRANULE}.psrpcs_01.EV_250_Aggr1km_RefSB_1.hdf", "1")
    write_band(tmp_path / f"{GRANULE}.psrpcs_01.EV_500_Aggr1km_RefSB_4.hdf", "6", 2000)
    write_band(tmp_path / f"{GRANULE}.psrpcs_00.EV_500_Aggr1km_RefSB_4.hdf", "6", 9000)
    write_band(tmp_path / f"{GRANULE}.psrpcs_02.EV_1KM_RefSB_15.hdf", "26", 3000, (15, 20))
    elsewhere = CORNERS.replace("(4", "(6")
    write_band(tmp_path / f"{GRANULE}.psrpcs_03.EV_1KM_RefSB_1.hdf", "8", corners=elsewhere)
    write_band(tmp_path / "MOD021KM.A2023002.0300.061.psrpcs_01.EV_250_Aggr1km_RefSB_2.hdf", "2")
    bands = read_roles(run("import", INPUT=red, SUN_CORRECTION=False)["OUTPUT"])
    found = {role: round(band.mean() / SCALE) for role, band in bands.items()}
    assert found == {"red": 1000, "swir16": 2000, "cirrus": 3000}
    # At 11:10 by the sun on 1 January, at 38.7° north, the sun is 27° high.
    assert read(run("import", INPUT=red)["OUTPUT"])[0].mean() == pytest.approx(0.11, abs=0.002)


def test_a_reprojected_cloud_mask(run, find, tmp_path):
    source = find("MOD35*Cloud_Mask_1.hdf")
    third = shutil.copyfile(source, tmp_path / source.name.replace("Mask_1", "Mask_3"))
    with pytest.raises(QgsProcessingException, match="ends in Cloud_Mask_1"):
        run("decodeqa", INPUT=third)
    shutil.copyfile(source, tmp_path / source.name)
    mask, byte = read(run("decodeqa", INPUT=third)["OUTPUT"]), SD(str(source)).select(0)[:]
    assert np.array_equal(mask == 255, byte & 1 == 0)
    assert np.array_equal(mask == 1, byte & 5 == 1)


def test_mod09a1(run, find):
    tile = find("MOD09A1*")
    image, file = run("import", INPUT=tile)["OUTPUT"], SD(str(tile))
    np.testing.assert_allclose(read_roles(image)["nir"], file.select(1)[:] / 1e4, atol=1e-6)
    assert info(image)["metadata"][""]["ACQUISITION_DATE"] == "2017-07-12"
    assert [axis.mean() for axis in pixel_lonlat(image)] == pytest.approx((9.95, 46.0), abs=0.02)
    mask, state = read(run("decodeqa", INPUT=tile)["OUTPUT"]), file.select("sur_refl_state_500m")[:]
    is_cirrus, is_flagged = (state >> 8) & 3 >= 2, (state >> 10) & 1 == 1
    assert np.array_equal(mask == 1, np.isin(state & 3, (1, 2)) | is_cirrus | is_flagged)
    assert np.count_nonzero(mask == 1) == 173
    assert np.array_equal(mask == 2, (state & 4 > 0) & (mask != 1))


def test_mod09q1(run, tmp_path):
    stored = np.array([[1000, 2000, 3000], [4000, 5000, -28672]], np.int16)
    state = np.array([[8, 1, 4], [4096, 3, 65535]], np.uint16)
    arrays = {"sur_refl_b01": stored, "sur_refl_b02": stored, "sur_refl_state_250m": state}
    tile = write_on_map(tmp_path / "a.hdf", {name: (v, {}) for name, v in arrays.items()})
    image = run("import", INPUT=tile)["OUTPUT"]
    assert names(image) == ["red (MODIS 1)", "nir (MODIS 2)"]
    np.testing.assert_allclose(read(image)[0], [[0.1, 0.2, 0.3], [0.4, 0.5, np.nan]], rtol=1e-6)
    assert read(run("decodeqa", INPUT=tile)["OUTPUT"]).tolist() == [[0, 1, 2], [3, 0, 255]]
