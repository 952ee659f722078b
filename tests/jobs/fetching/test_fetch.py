import os
from itertools import groupby

import numpy as np
import pytest
from check_catalogues import Trial, check
from files import info, read, read_roles, write_polygons
from local_catalogue import ROME_BANDS, serve_items
from local_web import Answer
from pystac_client import Client
from qgis.core import QgsProcessingException
from replay import AREA, GRID, answer_with, make_item

from unclouded import jobs
from unclouded.core.arrays.windows import Window
from unclouded.jobs.fetching import download
from unclouded.rasters.grids.grid import Grid
from unclouded.rasters.sources.catalogue import search

SUMMER = {"start": "2018-05-31", "end": "2018-07-20"}
JANUARY = {"start": "2020-01-01", "end": "2020-01-31"}


def fetch(rome, folder, **options):
    return jobs.fetch_dates(folder, url=rome.url, **{"extent": rome.bounds, **SUMMER, **options})


def list_days(dates):
    return [str(date.day)[5:] for date in dates]


def test_it_finds_what_pystac_client_finds_over_many_pages(rome, tmp_path, monkeypatch):
    monkeypatch.setattr(search, "_PAGE_SIZE", 3)
    found = Client.open(rome.url).search(bbox=rome.bounds, datetime="2018-03-07/2018-09-18")
    expected = sorted(item["id"][4:] for item in found.items_as_dicts())
    dates = fetch(rome, tmp_path, start="2018-03-07", end="2018-09-18", bands="red")
    assert [str(date.day) for date in dates] == expected
    assert len(expected) == 7


def test_the_files_hold_the_reflectance_of_the_area(rome, data, tmp_path):
    date = fetch(rome, tmp_path)[2]
    original, found = read(data / "rome/2018-07-05.tif") / 1e4, read_roles(date.path)
    assert list(found) == list(ROME_BANDS)
    assert found["red"] == pytest.approx(original[3], abs=1e-6)
    assert found["swir16"][1::2, 1::2] == pytest.approx(original[11, ::2, ::2], abs=1e-6)
    tags = info(date.path)["metadata"][""]
    assert tags["ACQUISITION_TIME"] == "2018-07-05T10:00:00Z"
    assert float(tags["SUN_ELEVATION"]) == pytest.approx(65, abs=1)
    assert tags["CREDIT"] == "Contains modified Copernicus Sentinel data (2018)"
    assert sorted(os.listdir(tmp_path))[-3:] == ["Sentinel-2A_2018-07-20.tif", "quality", "records"]


def test_other_tools_read_the_folder_as_it_is(run, rome, tmp_path):
    extent = "{0},{2},{1},{3} [EPSG:4326]".format(*rome.bounds)
    folder = tmp_path / "dates"
    result = run(
        "fetch", URL=rome.url, EXTENT=extent, START="2018-05-31", END="2018-07-20", OUTPUT=folder
    )
    assert result["COUNT"] == result["NEW_COUNT"] == len(result["OUTPUT_LAYERS"]) == 4
    log = run("composite", FOLDER=folder, USE_QUALITY=True)["log"]
    assert "“Sentinel-2A_2018-07-05” is masked by “Sentinel-2A_2018-07-05_SCL.tif”" in log
    assert len(jobs.fill_series(folder, tmp_path / "filled").dates) == 4
    sweep = jobs.process_scenes(folder, tmp_path / "swept")
    assert [result.problem for result in sweep.results] == [""] * 4


def test_the_dates_of_a_large_area_are_downloaded_one_by_one(rome, tmp_path, monkeypatch):
    monkeypatch.setattr(download, "_MOST_PIXELS_AT_ONCE", 100_000)
    assert len(fetch(rome, tmp_path)) == 4
    turns = [date for date, _ in groupby(each.path.split("/")[1] for each in rome.files.sent)]
    # The first request may be for the grid, which any date can give.
    assert len(turns[1:]) == len(set(turns[1:])) >= 3


def test_a_second_run_fetches_only_what_is_new(rome, tmp_path):
    first = fetch(rome, tmp_path, end="2018-07-05", max_cloud=10)
    os.remove(first[0].path)
    rome.files.forget()
    again = fetch(rome, tmp_path, max_cloud=10)
    assert [(day, date.is_new) for day, date in zip(list_days(again), again)] == [
        ("05-31", True),
        ("06-10", False),
        ("07-20", True),
    ]
    assert {each.path[10:15] for each in rome.files.sent} == {"05-31", "07-20"}
    assert list_days(fetch(rome, tmp_path)) == ["05-31", "06-10", "07-05", "07-20"]


def test_cloud_is_judged_over_the_area_and_not_the_tile(web, tmp_path):
    wide = Grid(1024, 1024, GRID.transform, GRID.crs)
    corner = np.zeros(wide.whole.shape, bool)
    corner[:512, :512] = True
    items = [
        make_item(
            web,
            "a",
            "2020-01-01T03:00:00Z",
            grid=wide,
            scl=np.where(corner, 9, 4),
            **{"eo:cloud_cover": 25},
        ),
        make_item(
            web,
            "b",
            "2020-01-02T03:00:00Z",
            grid=wide,
            scl=np.where(corner, 4, 9),
            **{"eo:cloud_cover": 75},
        ),
    ]
    area = jobs.Polygons.from_bounds((500_000, 4_394_880, 505_120, 4_400_000), GRID.crs)
    options = {**answer_with(web, items), **JANUARY, "extent": area}
    assert list_days(jobs.fetch_dates(tmp_path / "o", max_cloud=20, **options)) == ["01-02"]
    assert {each.path for each in web.sent if "/a/" in each.path} <= {"/a/scl.tif", "/a/red.tif"}


def test_tiles_halves_and_copies_become_one_date(web, tmp_path):
    time, half = "2020-01-01T03:00:0{}Z".format, np.arange(64)[:, None] < 32
    west, east = GRID.crop(Window(-24, 0, 64, 64)), GRID.crop(Window(30, 0, 64, 64))

    def tile(code, made="2020"):
        return {
            "grid:code": code,
            "s2:generation_time": f"{made}-02-01T00:00:00Z",
        }

    items = [
        make_item(web, "old", time(0), 9000, west, **tile("W")),
        make_item(web, "new", time(0), 2000, west, **tile("W", "2023")),
        make_item(web, "north", time(1), 3000 * half, east, **tile("E")),
        make_item(web, "south", time(8), 4000 * ~half, east, **tile("E")),
    ]
    answer_with(web, [])
    with serve_items(items, tmp_path) as url:
        (date,) = jobs.fetch_dates(tmp_path / "o", url=url, extent=AREA, **JANUARY)
    red = read_roles(date.path)["red"]
    assert red[[0, 0, -1], [0, -1, -1]] == pytest.approx([0.1, 0.2, 0.3])
    assert np.isfinite(red).all()
    assert (read(date.quality) == 4).all()
    assert web.count_bytes("/old/") == 0


def test_a_date_of_another_zone_joins_the_one_grid(web, tmp_path):
    other = Grid(200, 200, (-15_000, 10, 0, 4_418_000, 0, -10), "EPSG:32652")
    items = [
        make_item(web, n, f"2020-01-0{d}T03:00:00Z", grid=g)
        for n, d, g in (("a", 1, GRID), ("b", 2, other))
    ]
    first, second = jobs.fetch_dates(tmp_path / "o", **answer_with(web, items), **JANUARY)
    assert (
        info(first.path)["geoTransform"]
        == info(second.path)["geoTransform"]
        == list(GRID.transform)
    )
    assert read(second.path) == pytest.approx(0.05, abs=1e-6)


def test_polygons_clip_and_a_coarser_resolution_reads_overviews(web, tmp_path):
    wide = Grid(1024, 1024, GRID.transform, GRID.crs)
    noise = np.random.default_rng(0).integers(1500, 2500, wide.whole.shape)
    options = answer_with(web, [make_item(web, "a", "2020-01-01T03:00:00Z", noise, wide)])
    boxes = [
        (500_000, 4_394_880, 505_120, 4_400_000, 1),
        (505_120, 4_389_760, 510_240, 4_394_880, 1),
    ]
    options.update(extent=None, clip=write_polygons(tmp_path / "p.json", boxes), bands="B04")
    (date,) = jobs.fetch_dates(tmp_path / "o", resolution=80, **options, **JANUARY)
    assert read(date.path).shape == (128, 128)
    assert np.isnan(read(date.path)).mean() == 0.5
    assert web.count_bytes("red") < (web.folder / "a/red.tif").stat().st_size / 30


@pytest.mark.parametrize("fault", [Answer(404), Answer(500), Answer(body=b"II*\0" + b"\7" * 5000)])
def test_one_bad_date_is_passed_over_and_tried_in_the_next_run(rome, tmp_path, web, fault):
    rome.files.intercept = lambda asked: fault if "05-31/red" in asked.path else None
    warnings = []
    dates = fetch(rome, tmp_path / "o", feedback=jobs.Feedback(warn=warnings.append))
    assert list_days(dates) == ["06-10", "07-05", "07-20"]
    assert len(warnings) == 1
    assert not list((tmp_path / "o").rglob("*05-31*"))
    rome.files.intercept = lambda asked: None
    assert [date.is_new for date in fetch(rome, tmp_path / "o")] == [True, False, False, False]


def test_a_date_with_no_data_in_the_area_gets_no_file(web, tmp_path):
    items = [
        make_item(web, n, f"2020-01-0{d}T03:00:00Z", v) for n, d, v in (("a", 1, 0), ("b", 2, 1500))
    ]
    assert list_days(jobs.fetch_dates(tmp_path / "o", **answer_with(web, items), **JANUARY)) == [
        "01-02"
    ]
    assert not list((tmp_path / "o").rglob("*01-01*.tif"))


def test_cancelling_a_stalled_download_leaves_no_half_date(rome, tmp_path, web):
    stalled = []
    rome.files.intercept = lambda a: (
        (stalled.append(a) or web.stall(a)) if "nir" in a.path else None
    )
    with pytest.raises(jobs.Cancelled):
        fetch(rome, tmp_path / "o", feedback=jobs.Feedback(is_cancelled=lambda: bool(stalled)))
    assert [p.name[:4] for p in (tmp_path / "o").rglob("*") if p.is_file()] == ["grid"]


def test_too_large_an_area_is_refused_before_anything_is_sent(web, tmp_path):
    with pytest.raises(jobs.UncloudedError, match=r"788 × 1,112 km.*8,7\d\d million pixels"):
        jobs.fetch_dates(tmp_path, url=web.url, extent=(0, 39.9, 10, 49.9))
    assert web.asked == []


def test_too_long_a_period_is_refused_before_the_download(web, tmp_path):
    item = make_item(web, "a", "")
    facts = (f"2020-01-{day:02}T03:00:00Z" for day in range(1, 32))
    items = [{**item, "id": time, "properties": {"datetime": time}} for time in facts]
    area = jobs.Polygons.from_bounds((500_000, 4_290_000, 610_000, 4_400_000), GRID.crs)
    with pytest.raises(jobs.UncloudedError, match=r"31 dates of this area are about 22\.5 GB"):
        jobs.fetch_dates(tmp_path / "o", **{**answer_with(web, items), "extent": area}, **JANUARY)
    assert len(web.sent) == 1


def test_nothing_in_the_folder_is_lost(rome, web, tmp_path):
    folder = tmp_path / "o"
    fetch(rome, folder, dates="2018-07-05")
    (folder / "Sentinel-2A_2018-07-20.tif").write_text("mine")
    with pytest.raises(jobs.UncloudedError, match="not written by this tool"):
        fetch(rome, folder)
    elsewhere = answer_with(web, [make_item(web, "a", "2018-07-05T03:00:00Z")])
    with pytest.raises(jobs.UncloudedError, match="another area"):
        jobs.fetch_dates(folder, **elsewhere, **SUMMER)


@pytest.mark.parametrize(
    ("parameters", "said"),
    [
        ({"EXTENT": None}, "There is no study area"),
        ({"EXTENT": "500000,501000,4000000,4001000"}, "no place on the Earth"),
        ({"START": "2018-08-01"}, "swap them"),
        ({"END": "soon"}, "is not a day"),
        ({"BANDS": "red, lwir11"}, "no band “lwir11”: choose among blue"),
        ({"URL": "ftp://127.0.0.1/"}, "not a catalogue's address"),
        ({"COLLECTION": "Landsat"}, "no collection “landsat-c2-l2”"),
        ({"RESOLUTION": 0}, "above 0"),
        ({"RESOLUTION": 100_000}, "from 10 m, the collection's own, to 2,5"),
    ],
)
def test_bad_input_gets_its_cause_and_cure(run, rome, tmp_path, parameters, said):
    extent = "{0},{2},{1},{3} [EPSG:4326]".format(*rome.bounds)
    usual = {"URL": rome.url, "EXTENT": extent, "START": "2018-07-01", "END": "2018-07-31"}
    with pytest.raises(QgsProcessingException, match=said):
        run("fetch", **{**usual, **parameters}, OUTPUT=tmp_path / "o")


def test_the_check_of_live_catalogues_tells_good_from_bad(rome, web):
    good = Trial(rome.url, "Sentinel-2", "2018-07-18", "2018-07-22")
    assert check(good, rome.bounds).startswith("ok")
    # This one's offset seems to have been left in.
    raised = make_item(web, "a", "2018-07-20T03:00:00Z", 2900)
    url = answer_with(web, [raised])["url"]
    assert check(good._replace(url=url), raised["bbox"]).startswith("FAILED")


def test_a_folder_keeps_its_bands_and_its_one_grid(rome, tmp_path):
    fetch(rome, tmp_path, bands="red nir")
    (date,) = fetch(rome, tmp_path, bands="blue red", dates="2018-07-05")
    assert list(read_roles(date.path)) == ["blue", "red", "nir"]
    assert not any(date.is_new for date in fetch(rome, tmp_path, bands="red"))
    west, south, east, north = rome.bounds
    half = west, south, (west + east) / 2, north
    with pytest.raises(jobs.UncloudedError, match="another area"):
        fetch(rome, tmp_path, extent=half, start="2018-7-1")
    assert [read(date.path).shape[-1] for date in fetch(rome, tmp_path, extent=half)] == [128] * 4
