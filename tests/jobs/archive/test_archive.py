import csv
import os
import re
import shutil
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.parse import unquote

import pytest
from distributed import Client, LocalCluster
from files import full_disk, info, read, write_polygons
from osgeo import gdal

from unclouded import jobs


def rows_of(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return {row["scene"]: row for row in csv.DictReader(file)}


def contents(folder):
    return {p.relative_to(folder): p.read_bytes() for p in Path(folder).rglob("*") if p.is_file()}


@pytest.fixture
def dates(data, tmp_path):
    (folder := tmp_path / "in").mkdir()
    for path in data.glob("rome/*.tif"):
        shutil.copyfile(path, folder / path.name)
    return folder


def test_products_of_every_kind(run, data, strip, tmp_path):
    folder = tmp_path / "in"
    shutil.copytree(data / "products", folder, ignore=shutil.ignore_patterns("*MSIL2A*.SAFE"))
    folder.chmod(0o755)
    for time_of_day in ("0050", "0130"):
        shutil.copy(strip(time_of_day), folder / f"granule{time_of_day}")
    result = run("processscenes", INPUT=folder, OUTPUT=tmp_path / "out", WRITE_MASKED=True)
    rows = rows_of(result["SUMMARY"])
    assert (len(rows), result["FAILED"]) == (10, 1)
    assert "night" in rows.pop("granule0050")["problem"]
    assert rows["granule0130"]["date"] == "2007-01-01"
    for row in rows.values():
        mask = read(tmp_path / "out" / row["mask"])
        assert float(row["cloud_percent"]) == pytest.approx(
            100 * (mask == 1).sum() / (mask < 255).sum(), abs=0.01
        )
    assert len(os.listdir(tmp_path / "out/masked")) == 9


def test_the_clearest_come_first_and_names_stay_text(run, dates):
    (dates / "2018-05-06.tif").rename(dates / '=1+1 <b onclick="x">&.tif')
    (dates / "-bad;=2.tif").write_text("not a raster")
    result = run("processscenes", INPUT=dates, OUTPUT=dates / "out")
    rows, page = rows_of(result["SUMMARY"]), Path(result["REPORT"]).read_text()
    assert rows['\'=1+1 <b onclick="x">&.tif']["cloud_percent"] == "100.00"
    assert "not a raster" in rows["'-bad;'=2.tif"]["problem"]
    assert "<b onclick" not in page
    assert page.index("2018-07-20") < page.index("2018-07-05") < page.index("=1+1 &lt;b onclick")
    assert read(dates / "out/thumbnails/2018-07-05.png").shape == (4, 256, 256)


def test_cover_within_a_region_by_a_preset(run, dates, tmp_path):
    west, across, _, north, _, down = gdal.Open(str(dates / "2018-07-05.tif")).GetGeoTransform()
    box = (west, north + 100 * down, west + 200 * across, north, "")
    jobs.save_preset(jobs.MultibandSettings(t6=0.15), tmp_path / "p.json")
    options = {
        "REGION": write_polygons(tmp_path / "r.geojson", [box], 4326),
        "PRESET_FILE": tmp_path / "p.json",
    }
    result = run(
        "processscenes", INPUT=dates, OUTPUT=tmp_path / "out", SUMMARY=tmp_path / "t.csv", **options
    )
    mask = read(run("multiband", INPUT=dates / "2018-07-05.tif", T6=0.15)["OUTPUT"])
    assert result["SUMMARY"] == str(tmp_path / "t.csv")
    assert (
        rows_of(tmp_path / "t.csv")["2018-07-05.tif"]["cloud_percent"]
        == f"{100 * mask[:100, :200].mean():.2f}"
    )


def test_a_second_run_does_only_what_changed(dates, tmp_path):
    def sweep(*settings):
        return jobs.process_scenes(dates, dates / "out", *settings).processed

    (dates / "bad.tif").write_text("")
    assert (sweep(), sweep()) == (11, 0)
    shutil.copyfile(dates / "2018-07-05.tif", dates / "2018-07-20.tif")
    shutil.copyfile(dates / "2018-07-05.tif", dates / "new.tif")
    (dates / "out/masks/2018-02-10_mask.tif").unlink()
    assert sweep() == 3
    assert sweep(jobs.HsvSettings()) == 12
    with pytest.raises(jobs.UncloudedError, match="choose another folder"):
        jobs.process_scenes(dates, dates)


def wait_for_records(folder, count):
    deadline = time.monotonic() + 120
    while len(list(folder.glob("records/*.json"))) < count:
        assert time.monotonic() < deadline
        time.sleep(0.005)


def test_it_resumes_after_being_killed(dates, tmp_path):
    code = "import sys, unclouded; unclouded.process_scenes(*sys.argv[1:])"
    with subprocess.Popen([sys.executable, "-c", code, dates, tmp_path / "killed"]) as process:
        wait_for_records(tmp_path / "killed", 3)
        process.kill()
    assert 0 < jobs.process_scenes(dates, tmp_path / "killed").processed <= 7
    jobs.process_scenes(dates, tmp_path / "whole")
    assert contents(tmp_path / "killed") == contents(tmp_path / "whole")


def test_a_dask_cluster_that_loses_a_worker(dates, tmp_path):
    for path in list(dates.iterdir()):
        for copy in "abc":
            shutil.copyfile(path, dates / f"{copy}{path.name}")
    options = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "local_directory": str(tmp_path / "dask"),
    }
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        Client(cluster) as client,
        ThreadPoolExecutor() as background,
    ):
        victim = next(iter(client.run(os.getpid).values()))
        sweep = background.submit(
            jobs.process_scenes, dates, tmp_path / "cluster", executor=client.get_executor()
        )
        wait_for_records(tmp_path / "cluster", 4)
        os.kill(victim, 9)
        assert not sweep.done()
        assert sweep.result(timeout=200).processed == 40
        assert not any(client.run(eval, "'qgis' in __import__('sys').modules").values())
    jobs.process_scenes(dates, tmp_path / "serial")
    assert contents(tmp_path / "cluster") == contents(tmp_path / "serial")


def test_a_full_disk_and_a_changed_vrt_source_are_done_again(sample, tmp_path):
    (folder := tmp_path / "in").mkdir()
    source = shutil.copy(sample.cloudy, tmp_path / "source.tif")
    gdal.Translate(str(folder / "a.vrt"), str(source))
    with full_disk(20_000):
        assert (
            "disk" in jobs.process_scenes(folder, tmp_path / "out", masked=True).results[0].problem
        )
    assert jobs.process_scenes(folder, tmp_path / "out", masked=True).results[0].cloud > 10
    shutil.copy(sample.clear, source)
    assert jobs.process_scenes(folder, tmp_path / "out", masked=True).results[0].cloud < 5


def test_the_page_links_to_every_file(sample, tmp_path):
    (folder := tmp_path / "in").mkdir()
    shutil.copy(sample.cloudy, folder / "a #1.tif")
    jobs.process_scenes(folder, tmp_path / "out", masked=True)
    links = re.findall('href="(.*?)"', (tmp_path / "out/index.html").read_text())
    assert [(tmp_path / "out" / unquote(link)).is_file() for link in links] == [True] * 3


def test_passes_share_one_crs_and_one_that_misses_the_region_is_skipped(run, strip, tmp_path):
    (tmp_path / "in").mkdir()
    for clock in ("0110", "0120", "0130", "0150"):
        shutil.copy(strip(clock), tmp_path / "in")
    region = write_polygons(tmp_path / "r.json", [(-3e6, -3e6, 3e6, 3e6, 1)], 3031)
    result = run(
        "processscenes",
        INPUT=tmp_path / "in",
        CRS="EPSG:3031",
        REGION=region,
        OUTPUT=tmp_path / "o",
    )
    assert (result["FAILED"], result["SKIPPED"]) == (0, 2)
    masks = list((tmp_path / "o/masks").glob("*.tif"))
    assert [info(mask)["stac"]["proj:epsg"] for mask in masks] == [3031] * 2


def test_a_plain_raster_is_reprojected_too(data, tmp_path):
    (tmp_path / "in").mkdir()
    shutil.copy(data / "rome/2018-07-05.tif", tmp_path / "in")
    (result,) = jobs.process_scenes(tmp_path / "in", tmp_path / "o", crs="EPSG:32633").results
    assert info(next(tmp_path.glob("o/masks/*.tif")))["stac"]["proj:epsg"] == 32633
    assert 15 < result.cloud < 35


def test_the_table_tells_of_a_low_sun(strip, tmp_path):
    (tmp_path / "in").mkdir()
    shutil.copy(strip("0110"), tmp_path / "in")
    sweep = jobs.process_scenes(tmp_path / "in", tmp_path / "o")
    (result,) = sweep.results
    # The file's own solar zenith is 85° or more in 16% of it.
    assert result.low_sun == pytest.approx(16, abs=1)
    assert result.warnings.count("The sun is too low") == 1
    assert Path(sweep.summary).read_text().rstrip().endswith(f",{result.low_sun}")
