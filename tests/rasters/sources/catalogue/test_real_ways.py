"""What real catalogues and their servers do, each played by a local one."""

import base64
import datetime
import json
import shutil
import threading
import time

import numpy as np
import pytest
from files import read, write
from local_catalogue import outline, write_cog
from local_web import Answer, LocalWeb
from osgeo import gdal
from replay import AREA, GRID, answer_with, make_item

from unclouded import jobs
from unclouded.core.arrays.windows import Window
from unclouded.jobs.fetching import listing, order
from unclouded.rasters.formats.remote import open_raster
from unclouded.rasters.grids.grid import Grid
from unclouded.rasters.reading.mask_file import MaskFile

DAY, TIME = "2018-07-05", "2018-07-05T03:00:00Z"
WIDE = Grid(1024, 1024, GRID.transform, GRID.crs)
WIDE_AREA = jobs.Polygons.from_bounds((500_000, 4_389_760, 510_240, 4_400_000), GRID.crs)


def fetch(folder, options, **more):
    """The dates, and the warnings."""
    warnings = []
    feedback = jobs.Feedback(warn=warnings.append)
    options = {"start": DAY, "end": "2018-07-31", **options, **more}
    return jobs.fetch_dates(folder, feedback=feedback, **options), warnings


def list_dates(options, area=AREA):
    warnings = []
    supplier = order.Supplier(options["url"], "sentinel-2-l2a")
    found = listing.list_period(
        supplier, area, DAY, "2018-07-31", jobs.Feedback(warn=warnings.append)
    )
    return found.listed, warnings


def speckle():
    """Scene classes with 4% of cloud, amid classes whose mean is that of cloud or shadow."""
    random = np.random.default_rng(0)
    return random.choice([2, 4, 7, 11, 9], WIDE.whole.shape, p=[0.2, 0.2, 0.2, 0.36, 0.04]).astype(
        np.uint8
    )


def as_jpeg_2000(item, web):
    for asset in item["assets"].values():
        path = web.folder / asset["href"].removeprefix(web.url + "/")
        options = ["REVERSIBLE=YES", "QUALITY=100", "BLOCKXSIZE=256", "BLOCKYSIZE=256"]
        gdal.Translate(str(path.with_suffix(".jp2")), str(path), creationOptions=options)
        asset.update(href=asset["href"].replace(".tif", ".jp2"), type="image/jp2")
        west, across, _, north, _, down = WIDE.transform
        asset.update({"proj:code": WIDE.crs, "proj:shape": [1024, 1024]})
        asset["proj:transform"] = [across, 0, west, 0, down, north]
    return item


@pytest.mark.parametrize("kind", ["cubic", "jpeg 2000"])
def test_cloud_is_not_read_from_averaged_overviews(web, kind):
    item = make_item(web, "a", TIME, grid=WIDE, scl=speckle())
    write_cog(web.folder / "a/scl.tif", speckle(), WIDE, RESAMPLING="CUBIC")
    options = answer_with(web, [item if kind == "cubic" else as_jpeg_2000(item, web)])
    ((date,), _) = list_dates(options, WIDE_AREA)
    assert date.cloud == pytest.approx(4, abs=0.5)


def test_nor_from_those_of_a_file_on_disk(tmp_path):
    write_cog(tmp_path / "SCL.tif", speckle(), WIDE, RESAMPLING="CUBIC")
    codes = MaskFile(tmp_path / "SCL.tif").read(WIDE.whole._replace(step=8))
    assert (codes == 1).mean() == pytest.approx(0.04, abs=0.005)


def test_a_tiled_jpeg_2000_is_read(web, tmp_path):
    values = np.random.default_rng(0).integers(1100, 4000, WIDE.whole.shape)
    options = answer_with(web, [as_jpeg_2000(make_item(web, "a", TIME, values, WIDE), web)])
    (date,), _ = fetch(tmp_path / "out", options, extent=WIDE_AREA)
    np.testing.assert_allclose(read(date.path)[0], values / 1e4 - 0.1, atol=1e-6)
    assert np.array_equal(
        open_raster(web.url + "/a/red.jp2").read([1], WIDE.whole).values[0], values
    )


@pytest.mark.parametrize(("budget", "cloud"), [(1_200_000, 4), (1000, 30)])
def test_a_list_of_whole_files_is_cheap_and_keeps_to_four_connections(
    web, monkeypatch, budget, cloud
):
    for module in (order, listing):
        monkeypatch.setattr(module, "MOST_GLANCE_BYTES", budget)
    values = np.random.default_rng(0).integers(1100, 4000, WIDE.whole.shape)
    item = as_jpeg_2000(
        make_item(web, "a", TIME, values, WIDE, speckle(), **{"eo:cloud_cover": 30}), web
    )
    items = []
    for day in range(10, 16):
        shutil.copytree(web.folder / "a", web.folder / str(day))
        items.append(
            json.loads(json.dumps(item).replace("/a/", f"/{day}/").replace("07-05", f"07-{day}"))
        )
    slots, refused = threading.BoundedSemaphore(4), []

    def count(asked):
        if not slots.acquire(blocking=False):
            refused.append(asked)
            return
        time.sleep(0.02)
        slots.release()

    listed, warnings = list_dates(answer_with(web, items, otherwise=count), WIDE_AREA)
    assert [date.cloud for date in listed] == pytest.approx([cloud] * 6, abs=0.5)
    assert web.count_bytes() < 6 * (budget + 30_000)
    assert listed[0].size == sum(path.stat().st_size for path in (web.folder / "a").glob("*.jp2"))
    assert sum("its own figure" in warning for warning in warnings) == (cloud == 30)
    assert refused == []


def test_a_footprint_round_the_world_does_not_set_the_grid(web, tmp_path):
    far = make_item(
        web, "far", TIME, 3000, Grid(64, 64, (820_000, 10, 0, 4.4e6, 0, -10), "EPSG:32660")
    )
    ring = [[-179.9, 39], [179.9, 39], [179.9, 41], [-179.9, 41], [-179.9, 39]]
    far["geometry"]["coordinates"], far["properties"]["grid:code"] = [ring], "01AAA"
    near = make_item(web, "near", TIME, **{"grid:code": "51SWD"})
    near.update(outline(GRID.crop(Window(0, 0, 40, 64))))
    (date,), _ = fetch(tmp_path / "out", answer_with(web, [far, near]))
    assert gdal.Open(date.path).GetGeoTransform() == GRID.transform
    np.testing.assert_allclose(read(date.path), 0.05, atol=1e-6)
    with pytest.raises(jobs.UncloudedError, match="reaches the area"):
        fetch(tmp_path / "other", answer_with(web, [far]))


def test_a_crs_that_only_the_item_has_is_used(data, tmp_path):
    results = []
    for name in ("in", "twin"):
        with LocalWeb(data.parent / "reports/asset-with-no-crs" / name) as web:
            items = json.loads((web.folder / "items.json").read_text().replace("@", web.url))
            area = jobs.Polygons.from_bounds(items[0]["bbox"], "EPSG:4326")
            (date,), _ = fetch(
                tmp_path / name, answer_with(web, items), extent=area, collection="scenes"
            )
            results.append((read(date.path), gdal.Open(date.path).GetSpatialRef().GetName()))
    np.testing.assert_array_equal(results[0][0], results[1][0])
    assert results[0][1] == results[1][1] == "WGS 84 / UTM zone 50N"


@pytest.mark.parametrize(
    "body", [{"code": "Busy", "description": "<b>No</b> workers"}, {"detail": "No workers"}]
)
def test_an_error_with_the_status_of_a_success_is_an_error(web, tmp_path, body):
    options = answer_with(web, [], otherwise=lambda asked: Answer(body=body))
    with pytest.raises(jobs.UncloudedError, match=r"answered with an error \([^<]*workers\)"):
        fetch(tmp_path, options)


def test_a_short_list_and_an_item_with_no_day_are_told(web, tmp_path):
    items = [make_item(web, "a", TIME), make_item(web, "b", None)]
    items.append(make_item(web, "c", None, end_datetime="2018-07-09T03:00:00Z"))
    page = Answer(body={"features": items, "numberMatched": 7})
    options = answer_with(web, [], otherwise=lambda asked: page if asked.body else None)
    dates, warnings = fetch(tmp_path / "out", options)
    assert [date.day for date in dates] == [datetime.date(2018, 7, day) for day in (5, 9)]
    assert "found 7 scenes, and gave only 3" in warnings[0]
    assert "1 of the catalogue's scenes have no date" in warnings[1]


@pytest.mark.parametrize("collection", ["sentinel-2-l2a", "unknown"])
def test_a_band_with_no_scale_takes_that_of_the_others(web, tmp_path, collection):
    item = {**make_item(web, "a", TIME), "collection": collection}
    del item["assets"]["red"]["raster:bands"]
    (date,), _ = fetch(tmp_path / "out", answer_with(web, [item]), collection=collection)
    np.testing.assert_allclose(read(date.path), 0.05, atol=1e-6)


def test_a_key_and_a_password_reach_their_own_server_and_no_other(web, tmp_path):
    with LocalWeb(web.folder) as other:
        item = make_item(web, "a", TIME)
        item["assets"]["red"]["href"] = f"{other.url}/a/red.tif"

        def redirect(asked):
            moved = Answer(302, headers={"Location": other.url + asked.path})
            return moved if "nir" in asked.path else None

        options = answer_with(web, [item], otherwise=redirect)
        url = options["url"].replace("//", "//me:hush%21@") + "?key=hush"
        dates, _ = fetch(tmp_path / "out", options, url=url)
    assert len(dates) == 1
    basic = "Basic " + base64.b64encode(b"me:hush!").decode()
    assert {(a.query, a.headers["Authorization"]) for a in web.asked} == {("key=hush", basic)}
    assert {(a.query, a.headers["Authorization"]) for a in other.asked} == {("", None)}
    assert not any(b"hush" in p.read_bytes() for p in (tmp_path / "out").rglob("*") if p.is_file())


def test_a_search_that_is_redirected_keeps_its_body(web, tmp_path):
    def move(asked):
        return Answer(301, headers={"Location": "/v1/search"}) if asked.path == "/search" else None

    dates, _ = fetch(
        tmp_path / "out", answer_with(web, [make_item(web, "a", TIME)], otherwise=move)
    )
    assert len(dates) == 1
    assert next(asked for asked in web.asked if asked.path == "/v1/search").body["limit"]


def test_a_file_with_no_version_is_read_anew_by_each_job(web, tmp_path):
    for value in (0, 1):
        path = write(
            tmp_path / "mask.tif",
            np.full((40, 40), value, np.uint8),
            ["mask"],
            metadata={"UNCLOUDED_METHOD": "detect"},
        )
        with open(path, "rb") as file:
            web.intercept = lambda asked, body=file.read(): Answer(body=body)  # noqa: B008
        assert jobs.refine_mask(web.url + "/mask.tif", tmp_path / "out.tif").cloud == 100 * value
