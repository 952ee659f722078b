"""VIIRS Level-1B, on files that are written here."""

from pathlib import Path

import numpy as np
import pytest
from files import info, names, pixel_lonlat, read, read_roles
from qgis.core import QgsProcessingException
from scipy import ndimage
from viirs_granule import (
    KELVIN,
    SCALE,
    find_deleted,
    scan_ground,
    write_geolocation,
    write_level1b,
)

from unclouded.core.sensors.geolocation import to_xyz

LON, LAT = scan_ground(122, 38, 3)
BOHAI = "400000,420000,4200000,4210000 [EPSG:32651]"


def test_bands_codes_and_low_sun(run, tmp_path):
    def counts(name):
        values = np.full(LON.shape, 1000 * int(name[1:]))
        values[5, 1600:1604] = [65527, 65532, 65534, 65535]
        values[8::16] = 65534
        return values

    write_geolocation(tmp_path, "MOD", LON, LAT, zenith=np.where(np.arange(3200) < 3000, 60, 86))
    result = run("import", INPUT=write_level1b(tmp_path, "MOD", 3, counts), SWATH=True)
    bands = read_roles(result["OUTPUT"])
    assert "validated on MODIS only" in result["log"]
    assert names(result["OUTPUT"])[0] == "coastal (VIIRS M1)"
    for role, number in {"coastal": 1, "red": 5, "cirrus": 9, "swir16": 10}.items():
        np.testing.assert_allclose(bands[role][:, :1600], 2 * SCALE * 1000 * number, rtol=1e-5)
    assert (bands["lwir11"][:, :1600] == KELVIN[15000]).all()
    np.testing.assert_allclose(bands["red"][5, 1600:1604], [2 * SCALE * 65527, *[np.nan] * 3], 1e-5)
    assert np.isnan(bands["red"][:, 3000:]).all()
    for method in ("multiband", "hsv"):
        assert "validated on MODIS only" in run(method, INPUT=result["OUTPUT"])["log"]


@pytest.mark.parametrize(("kind", "size"), [("MOD", 750), ("IMG", 375)])
def test_the_map_has_no_stripes_and_uses_no_deleted_pixel(run, tmp_path, kind, size):
    lon, lat = scan_ground(122, 38, 3, kind)
    deleted = find_deleted(kind, 3)
    # Each deleted pixel would show as a place that is over a pixel away.
    counts = dict(zip(("M05", "M07", "I01", "I02"), [*np.indices(lon.shape)] * 2))
    write_geolocation(tmp_path, kind, np.where(deleted, -999.9, lon), lat, craft="VJ1")
    file = write_level1b(tmp_path, kind, 3, counts.get, craft="VJ1")
    output = run("import", INPUT=file, SUN_CORRECTION=False)["OUTPUT"]
    assert info(output)["geoTransform"][1] == size
    picked = np.rint(read(output) / SCALE)
    seen = np.isfinite(picked[0])
    assert np.array_equal(ndimage.binary_fill_holes(seen), seen)
    rows, columns = picked[:, seen].astype(int)
    error = np.linalg.norm(
        to_xyz(lon, lat)[rows, columns] - to_xyz(*pixel_lonlat(output, seen)), axis=1
    )
    is_inner = (rows > len(lon) / 6) & (rows < len(lon) * 5 / 6)
    # Half the diagonal of a pixel at the swath's edge is 1.55 times its size at nadir.
    assert error[is_inner].max() < 1.7 * size / 1000


def test_imagery_bands_take_the_others_from_beside(run, tmp_path):
    write_geolocation(tmp_path, "MOD", LON, LAT, zenith=0)
    write_level1b(tmp_path, "MOD", 3, lambda name: 1000)
    file = write_level1b(tmp_path, "IMG", 3, lambda name: 2000)
    output = run("import", INPUT=file, EXTENT=BOHAI)["OUTPUT"]
    assert {"red (VIIRS I1)", "cirrus (VIIRS M9)", "lwir11 (VIIRS I5)"} <= set(names(output))
    assert read_roles(output)["swir16"].mean() == pytest.approx(2000 * SCALE, rel=1e-4)


def test_a_cut_geolocation_file_gives_way_to_the_other(run, tmp_path):
    file = write_level1b(tmp_path, "MOD", 3, {"M05": 1000}.get)
    cut = Path(write_geolocation(tmp_path, "MOD", LON, LAT))
    cut.write_bytes(cut.read_bytes()[:-1000])
    write_geolocation(tmp_path, "IMG", *(np.kron(each, np.ones((2, 2))) for each in (LON, LAT)))
    assert "passed over" in run("import", INPUT=file)["log"]


def test_what_is_missing_is_named(run, tmp_path):
    file = write_level1b(tmp_path, "MOD", 3, {"M05": 1000}.get)
    later = write_geolocation(tmp_path, "MOD", LON, LAT, time="05:06")
    other = write_geolocation(tmp_path, "MOD", LON, LAT, craft="VJ1")
    for given, message in (
        ({"INPUT": file, "GEOLOCATION": other}, "same satellite"),
        ({"INPUT": file, "GEOLOCATION": __file__}, "not the geolocation"),
        ({"INPUT": file}, "03MOD or 03IMG file beside it"),
        ({"INPUT": file, "GEOLOCATION": later}, "not the geolocation of this granule"),
        ({"INPUT": later}, "holds no VIIRS bands"),
    ):
        with pytest.raises(QgsProcessingException, match=message):
            run("import", **given)
    write_geolocation(tmp_path, "MOD", LON, LAT, zenith=120)
    with pytest.raises(QgsProcessingException, match="night"):
        run("import", INPUT=file)
    (tmp_path / "cut.nc").write_bytes(Path(file).read_bytes()[:-1000])
    with pytest.raises(QgsProcessingException, match="damaged"):
        run("import", INPUT=tmp_path / "cut.nc")


def test_the_names_of_other_distributors(run, tmp_path):
    for kind, path in (
        ("VGEOM", write_geolocation(tmp_path, "MOD", LON, LAT)),
        ("VL1BM", write_level1b(tmp_path, "MOD", 3, {"M05": 1000}.get)),
    ):
        file = Path(path).rename(tmp_path / f"{kind}_snpp_d20230101_t050000_c20230101101010.nc")
    assert names(run("import", INPUT=file, EXTENT=BOHAI)["OUTPUT"]) == ["red (VIIRS M5)"]
