import shutil

import numpy as np
import pytest
from files import info, names, pixel_lonlat, read, read_roles, write_polygons
from modis_granule import (
    OCEAN_OFFSET,
    SCALE,
    geometry_arrays,
    scan_ground,
    write_hdf,
    write_level1b,
)
from pyhdf.SD import SD
from qgis.core import QgsProcessingException

from unclouded import jobs
from unclouded.rasters.sources.recognise import open_product

pytestmark = pytest.mark.usefixtures("without_hdf4")

LON, LAT = scan_ground(122, 38, 6)


def test_real_strip_matches_its_own_calibration(run, strip, tmp_path):
    renamed = shutil.copy(strip("0130"), tmp_path / "download")
    plain = read_roles(run("import", INPUT=renamed, SWATH=True, SUN_CORRECTION=False)["OUTPUT"])
    divided = read_roles(run("import", INPUT=renamed, SWATH=True)["OUTPUT"])
    file = SD(strip("0130"))
    array = file.select("EV_1KM_RefSB")
    expected = (array[3].astype(float) - array.reflectance_offsets[3]) * array.reflectance_scales[3]
    expected[array[3] > 32767] = np.nan
    np.testing.assert_allclose(plain["cirrus"], expected, atol=1e-6)
    cosine = np.cos(np.radians(file.select("SolarZenith")[:] / 100))
    np.testing.assert_allclose((plain["red"] / divided["red"])[2::5, ::5], cosine, rtol=1e-4)
    assert 285 < np.percentile(plain["lwir11"], 95) < 300
    assert np.isfinite([plain[role] for role in plain if role != "cirrus"]).all()


def test_night(run, strip):
    with pytest.raises(QgsProcessingException, match="night"):
        run("import", INPUT=strip("0050"))


def test_full_granule_bands_codes_and_low_sun(run, tmp_path):
    def counts(code):
        values = np.full(LON.shape, 1000 + 100 * int(code.rstrip("lohi")))
        values[0, :7] = [65533, 65535, 65534, 65530, 65529, 65528, 32767]
        return values

    zenith = np.where(np.arange(1354) < 1000, 60.0, 86.0)
    granule = write_level1b(tmp_path / "a.hdf", LON, LAT, counts, zenith=zenith)
    output = run("import", INPUT=granule, SWATH=True)["OUTPUT"]
    bands = read_roles(output)
    assert names(output)[0] == "coastal (MODIS 8)"
    assert len(bands) == 11
    assert bands["cirrus"][5, 500] == pytest.approx(2 * SCALE * (3600 - OCEAN_OFFSET))
    assert bands["coastal"][0, 0] == pytest.approx(bands["coastal"][0, 6])
    assert np.isnan(bands["red"][0, 1:4]).all()
    for role in ("red", "nir", "blue"):
        assert bands[role][0, 4:6] == pytest.approx(2 * SCALE * 32767)
    assert np.isnan(bands["swir22"][0, 5])
    assert np.isnan(bands["red"][:, 1005:]).all()
    # 2.119 W / (m² sr µm) at 11.01 µm, by Planck's law.
    assert bands["lwir11"][5, 500] == pytest.approx(223.2, abs=0.3)


def test_dead_rows_follow_band_7(run, tmp_path):
    ground = np.random.default_rng(0).integers(2000, 9000, LON.shape)
    dead = np.isin(np.arange(60) % 10, (2, 6, 7, 9))[:, None]
    counts = {"6": np.where(dead, 65528, ground), "7": ground}
    granule = write_level1b(tmp_path / "a.hdf", LON, LAT, counts.get, bands=("6", "7"))
    bands = read_roles(run("import", INPUT=granule, SWATH=True)["OUTPUT"])
    np.testing.assert_allclose(bands["swir16"], bands["swir22"], rtol=1e-4)


@pytest.fixture
def chart(tmp_path):
    """A granule whose red and near infrared are its own longitude and latitude."""
    counts = {"1": np.rint((LON - 105) * 900), "2": np.rint((LAT - 30) * 2000)}
    return write_level1b(tmp_path / "a.hdf", LON, LAT, counts.get, zenith=0, bands=("1", "2"))


def misplacement(path):
    lon, lat = pixel_lonlat(path)
    red, nir = read(path) / SCALE
    return 111.2 * np.hypot(
        (red / 900 + 105 - lon) * np.cos(np.radians(lat)), nir / 2000 + 30 - lat
    )


@pytest.mark.parametrize(
    "options", [{}, {"CRS": "EPSG:4326"}, {"CRS": "EPSG:3857", "RESOLUTION": 3000}]
)
def test_pixels_land_where_they_were_seen(run, chart, options):
    error = misplacement(run("import", INPUT=chart, **options)["OUTPUT"])
    # Half the diagonal of a pixel at the swath's edge is 2.6 km.
    assert np.nanmax(error) < 2.8
    assert np.nanmedian(error) < 0.8


def test_geolocation_file(run, chart, tmp_path):
    mod03 = write_hdf(tmp_path / "g.hdf", geometry_arrays(LON + 0.1, LAT, 0))
    assert np.nanmedian(misplacement(run("import", INPUT=chart, GEOLOCATION=mod03)["OUTPUT"])) > 8
    other = write_hdf(tmp_path / "h.hdf", geometry_arrays(LON + 20, LAT, 0))
    with pytest.raises(QgsProcessingException, match="not the 1 km geolocation of this granule"):
        run("import", INPUT=chart, GEOLOCATION=other)


def test_extent_and_clip(run, chart, tmp_path):
    box = run("import", INPUT=chart, EXTENT="400000,420000,4200000,4210000 [EPSG:32651]")["OUTPUT"]
    assert info(box)["geoTransform"] == [400_000, 1000, 0, 4_210_000, 0, -1000]
    assert info(box)["size"] == [20, 10]
    boxes = [(121.5, 37.9, 121.8, 38.1, ""), (122.2, 37.9, 122.5, 38.1, "")]
    clipped = run("import", INPUT=chart, CLIP=write_polygons(tmp_path / "p.geojson", boxes, 4326))[
        "OUTPUT"
    ]
    lon, lat = pixel_lonlat(clipped)
    inside = (np.abs(np.abs(lon - 122) - 0.35) < 0.15) & (np.abs(lat - 38) < 0.1)
    assert np.array_equal(np.isfinite(read(clipped)[0]), inside)
    with pytest.raises(QgsProcessingException, match="does not overlap"):
        run("import", INPUT=chart, EXTENT="100,101,0,1 [EPSG:4326]")


def test_mask_and_image_share_a_grid(run, strip):
    image, mask = run("import", INPUT=strip("0140")), run("decodeqa", INPUT=strip("0140", "35"))
    assert info(image["OUTPUT"])["geoTransform"] == info(mask["OUTPUT"])["geoTransform"]
    assert np.array_equal(np.isnan(read(image["OUTPUT"])[0]), read(mask["OUTPUT"]) == 255)


def test_subsets_keep_a_straight_edge_where_their_start_frame_jumps(strip):
    with open_product(strip("0130"), jobs.Feedback()) as granule:
        xyz = granule.swath.positions()
    across = (xyz[1:, -1] - xyz[1:, 0]) / np.linalg.norm(xyz[1:, -1] - xyz[1:, 0], axis=1)[:, None]
    sideways = (np.diff(xyz[:, 0], axis=0) * across).sum(axis=1)
    assert np.abs(sideways).max() < 2
