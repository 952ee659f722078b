"""The bulletin, on a drawn sea whose right figures are known. It says nothing of accuracy."""

import csv
import os
import shutil
from pathlib import Path

import modis_granule
import numpy as np
import pytest
from files import names, read, write, write_mask, write_polygons
from osgeo import ogr
from qgis.core import QgsProcessingException

from unclouded import jobs

WEST, NORTH, SIDE, COAST = 450_000, 4_500_000, 100, 10
ROLES = "blue", "green", "red", "nir", "swir16"
WATER, ICE = (0.09, 0.06, 0.04, 0.02, 0.005), (0.62, 0.6, 0.58, 0.5, 0.03)
SOIL, CLOUD = (0.12, 0.12, 0.14, 0.25, 0.3), (0.7, 0.7, 0.7, 0.7, 0.5)
DIM_ICE, MUD = (0.17, 0.15, 0.13, 0.1, 0.008), (0.12, 0.13, 0.13, 0.05, 0.006)


def box(left, top, right, bottom, name):
    return WEST + 1e3 * left, NORTH - 1e3 * bottom, WEST + 1e3 * right, NORTH - 1e3 * top, name


class Sea:
    """Land in the west, then ice, then water, in pixels of 1 km."""

    def __init__(self, folder):
        self.folder, self.output, self.masks = folder / "in", folder / "out", []
        self.folder.mkdir()
        self.land = write_polygons(folder / "land.json", [box(-50, -50, COAST, 150, "land")])
        halves = [box(0, 0, SIDE, 50, "north"), box(0, 50, SIDE, SIDE, "=<south>")]
        self.zones = write_polygons(folder / "zones.json", halves)

    def add(self, name, edge, cloud=np.s_[:0], ice=ICE, water=WATER):
        values = np.tile(water, (SIDE, SIDE, 1))
        values[:, :edge], values[:, :COAST], values[cloud] = ice, SOIL, CLOUD
        mask = np.zeros((SIDE, SIDE))
        mask[cloud] = 1
        place = {"transform": (WEST, 1000, 0, NORTH, 0, -1000)}
        self.masks.append(write_mask(self.folder.parent / f"{name}_mask.tif", mask, **place))
        return write(self.folder / f"{name}.tif", values.transpose(2, 0, 1), ROLES, **place)

    def run(self, **options):
        given = {"zones": self.zones, "name_field": "kind", "land": self.land, **options}
        self.bulletin = jobs.make_bulletin(self.folder, self.output, **given)
        with open(self.bulletin.table, encoding="utf-8-sig", newline="") as file:
            return {(row["zone"], row["date"][-2:]): row for row in csv.DictReader(file)}


@pytest.fixture
def sea(tmp_path):
    return Sea(tmp_path)


def figures(row, *columns):
    return pytest.approx([float(row[column]) for column in columns], rel=0.01, abs=0.3)


def test_a_day_is_joined_from_clear_views_and_never_averaged(sea):
    sea.add("terra_20230105T023000", 40, np.s_[:30])
    sea.add("aqua_20230105T051000", 50, np.s_[60:])
    rows = sea.run(masks=sea.masks)
    percent = read(sea.output / "2023-01-05.tif")
    assert names(sea.output / "2023-01-05.tif") == ["concentration"]
    assert set(np.unique(percent)) == {0, 100, 255}
    assert (percent[:, :COAST] == 255).all()
    assert (percent[:30, COAST:50] == 100).all()
    assert (percent[60:, 40:] == 0).all()
    assert [row["observed_percent"] for row in rows.values()] == ["100.0"] * 2
    assert set(np.unique(read(sea.output / "sources/2023-01-05.tif"))) == {1, 2, 251}


def test_cloud_is_no_open_water_and_no_change(sea):
    sea.add("2023-01-05", 40)
    sea.add("2023-01-06", 45, np.s_[:])
    sea.add("2023-01-07", 50, np.s_[:25])
    rows = sea.run(masks=sea.masks)
    first, overcast, last = (rows["north", day] for day in ("05", "06", "07"))
    columns = "observed_percent", "extent_km2", "area_km2", "concentration_percent", "edge_nmi"
    assert figures(first, *columns) == [100, 1500, 1500, 100, 30 / 1.852]
    assert [overcast[column] for column in columns] == ["0.0", "", "", "", ""]
    assert figures(last, *columns, "change_km2") == [50, 1000, 1000, 100, 40 / 1.852, 250]
    assert (first["change_km2"], last["change_since"]) == ("", "2023-01-05")


def test_an_edge_under_cloud_is_told_from_a_true_one(sea):
    sea.add("2023-01-05", 60, np.s_[:50, 40:])
    rows = sea.run(masks=sea.masks)
    assert rows["north", "05"]["edge_nmi"] == ""
    assert figures(rows["north", "05"], "hidden_edge_nmi") == [30 / 1.852]
    file = ogr.Open(sea.bulletin.shapes)
    lengths = {f["kind"]: f.GetGeometryRef().Length() / 1e3 for f in file.GetLayer("edge")}
    # The image's border hides it too, while the coast is no edge.
    assert lengths == pytest.approx({"seen": 50, "hidden": 50 + 20 + 30 + 50}, abs=2)
    assert sum(f.GetGeometryRef().Area() for f in file.GetLayer("ice")) == pytest.approx(4e9)


def test_dim_ice_is_told_from_mud_that_is_as_bright(sea):
    sea.add("2023-01-05", 40, ice=DIM_ICE, water=MUD)
    row = sea.run()["north", "05"]
    assert figures(row, "observed_percent", "extent_km2", "area_km2") == [100, 1500, 1500]


def test_a_veil_that_the_mask_misses_is_no_open_water(sea):
    sea.add("2023-01-05", 40, water=(0.27, 0.25, 0.24, 0.22, 0.14))
    assert figures(sea.run(masks=sea.masks)["north", "05"], "observed_percent") == [100 / 3]


def test_a_grown_folder_costs_only_its_new_days_and_a_bad_file_is_listed(sea):
    sea.add("2023-01-05", 40)
    before = sea.run()["north", "05"]
    written = os.stat(sea.output / "2023-01-05.tif").st_mtime_ns
    sea.add("2023-01-06", 35)
    (sea.folder / "MOD021KM.A2023006.0300.061.hdf").write_bytes(b"\x0e\x03\x13\x01 cut short")
    rows = sea.run()
    assert (sea.bulletin.processed, sea.bulletin.failed) == (1, 1)
    assert os.stat(sea.output / "2023-01-05.tif").st_mtime_ns == written
    assert rows["north", "05"] == before
    assert figures(rows["north", "06"], "change_km2") == [-250]
    assert "MOD021KM" in Path(sea.bulletin.page).read_text()
    assert sea.run() == rows
    assert sea.bulletin.processed == 0


def test_growth_under_one_days_cloud_shows_on_the_next(sea):
    sea.add("2023-01-05", 40)
    sea.add("2023-01-06", 45, np.s_[:, 38:75])
    sea.add("2023-01-07", 50)
    row = sea.run(masks=sea.masks)["north", "07"]
    assert (figures(row, "change_km2"), row["change_since"]) == ([500], "2023-01-05")


def test_a_day_stays_in_the_season_when_its_granules_are_cleared_away(sea):
    first = sea.add("2023-01-05", 40)
    sea.run()
    os.remove(first)
    sea.add("2023-01-06", 45)
    rows = sea.run()
    assert figures(rows["north", "05"], "extent_km2") == [1500]
    assert figures(rows["north", "06"], "change_km2") == [250]


def test_cold_cloud_in_summer_is_no_ice(data, tmp_path):
    (path,) = jobs.make_bulletin([data / "viirs/A2023242.0918.tif"], tmp_path).maps.values()
    assert np.count_nonzero((read(path) >= 15) & (read(path) <= 100)) < 50


def test_with_no_land_or_zones_it_says_what_it_assumes(sea):
    sea.add("2023-01-05", 40)
    (row,) = sea.run(zones=None, land=None).values()
    assert figures(row, "observed_percent", "extent_km2") == [100, 3000]
    assert row["edge_nmi"] == ""
    assert "told by its spectrum" in Path(sea.bulletin.page).read_text()


def test_nothing_of_the_users_is_replaced(sea):
    sea.add("2023-01-05", 40)
    sea.run()
    file = ogr.Open(sea.bulletin.shapes, 1)
    file.CreateLayer("ships")
    del file
    with pytest.raises(jobs.UncloudedError, match="already holds layers"):
        sea.run()
    os.remove(sea.bulletin.shapes)
    shutil.copy(sea.masks[0], sea.output / "2023-01-05.tif")
    with pytest.raises(jobs.UncloudedError, match="not written by this tool"):
        sea.run()


def test_the_page_is_in_the_chosen_language_and_names_stay_text(run, sea):
    sea.add("2023-01-05", 40)
    given = {"FOLDER": sea.folder, "ZONES": sea.zones, "NAME_FIELD": "kind", "LAND": sea.land}
    results = run("seaice", **given, LANGUAGE=2, OUTPUT=sea.output)
    page = Path(results["REPORT"]).read_text()
    assert "海冰" in page
    assert "<south>" not in page
    assert page.count("&lt;south&gt;") == 3
    assert "'=<south>" in Path(results["TABLE"]).read_text()
    assert "10 km" in page
    far = write_polygons(sea.output.parent / "far.json", [box(200, 0, 220, 20, "far")])
    with pytest.raises(QgsProcessingException, match="outside the zones"):
        run("seaice", FOLDER=sea.folder, ZONES=far, OUTPUT=sea.output)


def test_a_granule_gives_250_m_and_its_own_land(tmp_path):
    lon, lat = modis_granule.scan_ground(121, 40, 6)
    spectra = dict(zip(("3", "4", "1", "2", "6"), np.transpose([WATER, ICE])))

    def write_bands(kind, fineness):
        is_ice = np.kron(lon < 121, np.ones((fineness, fineness), int))

        def counts(code):
            return spectra[code][is_ice] / 2 / modis_granule.SCALE

        path = tmp_path / f"in/MOD{kind}.A2023001.0300.061.hdf"
        modis_granule.write_level1b(path, lon, lat, counts, bands=tuple(spectra), fineness=fineness)

    (tmp_path / "in").mkdir()
    write_bands("021KM", 1)
    write_bands("02QKM", 4)
    land = {"Land/SeaMask": (np.where(lon < 120.8, 1, 7).astype(np.uint8), {})}
    arrays = {**modis_granule.geometry_arrays(lon, lat), **land}
    modis_granule.write_hdf(tmp_path / "in/MOD03.A2023001.0300.061.hdf", arrays)
    bulletin = jobs.make_bulletin(
        tmp_path / "in", tmp_path / "out", extent=(120.5, 39.9, 121.5, 40.1)
    )
    percent = read(bulletin.maps["2023-01-01"])
    assert percent.shape[1] == pytest.approx(85 * 4, rel=0.03)
    middle = percent[len(percent) // 2]
    shares = [np.mean(middle == code) for code in (255, 100, 0)]
    assert shares == pytest.approx([0.3, 0.2, 0.5], abs=0.04)
    assert "own land mask" in Path(bulletin.page).read_text()
