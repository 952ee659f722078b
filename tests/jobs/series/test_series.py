"""Mosaics and filled series."""

import csv
import shutil
import subprocess
import sys
import time
from pathlib import Path

import datasets
import numpy as np
import processing
import pytest
import series
from driving import add_layer, work_on
from files import info, names, read, read_valid, write, write_mask
from osgeo import gdal
from qgis.core import QgsProcessingException
from waiting import spin

from unclouded import jobs
from unclouded.core.clouds.fitting import find_levels
from unclouded.core.sensors.dates import read_date
from unclouded.core.series import mosaic
from unclouded.rasters.intake.dates import describe_dates
from unclouded.rasters.reading.scene import open_scene
from unclouded.rasters.sources.describe import describe_scene

ROLES = ["blue", "green", "red", "nir"]
# The third is overcast.
DAYS = ("10-22", "10-27", "11-01", "11-06")


@pytest.fixture
def season(data, tmp_path):
    (folder := tmp_path / "season").mkdir()
    return [
        Path(shutil.copyfile(data / f"series/site1/2017-{d}.tif", folder / f"2017-{d}.tif"))
        for d in DAYS
    ]


@pytest.fixture(scope="module")
def rome(data, tmp_path_factory):
    return list(series.list_series(tmp_path_factory.mktemp("rome")))[-1]


def test_a_mosaic_of_cloudy_dates_beats_their_median(rome, tmp_path):
    (median, ours, _, holes), _ = series.score_mosaics(rome, rome.clear[0], tmp_path)
    assert ours < median
    assert holes == 0


def test_a_series_beats_the_plain_fill_and_interpolation(data, tmp_path):
    site = next(series.list_series(tmp_path))
    ours, plain, linear = series.score_filling(site, site.clear[0], tmp_path)
    assert ours < plain < linear


@pytest.mark.parametrize("method", [0, 1], ids=["best", "median"])
def test_each_pixel_is_of_one_clear_date(run, season, tmp_path, method):
    rows = np.indices((128, 128))[0]
    hidden = [rows < 64, (rows > 30) & (rows < 100), rows >= 0, (rows < 40) | (rows > 50)]
    masks = [
        write_mask(tmp_path / f"m{i}.tif", flags, transform=None) for i, flags in enumerate(hidden)
    ]
    layers = {"SOURCE": tmp_path / "s.tif", "COUNT": tmp_path / "c.tif"}
    result = run("composite", INPUTS=season, MASKS=masks, METHOD=method, **layers)
    sources, counts, mosaic = (read(result[key]) for key in ("SOURCE", "COUNT", "OUTPUT"))
    assert np.array_equal(counts, 4 - np.sum(hidden, axis=0))
    assert np.array_equal(sources == 255, counts == 0)
    assert np.array_equal(read_valid(result["OUTPUT"]), counts > 0)
    assert result["UNFILLED_PIXELS"] == np.count_nonzero(counts == 0) > 0
    assert "never seen" in result["log"]
    for number in (1, 2, 4):
        own = sources % 100 == number
        assert not hidden[number - 1][own].any()
        difference = np.abs(mosaic.astype(int) - read(season[number - 1]))[:, own]
        assert difference.max() == 0 if method else difference.mean() < 200


@pytest.mark.parametrize("method", [0, 1])
def test_the_smaller_blocks_of_a_long_season_change_nothing(run, season, monkeypatch, method):
    whole = read(run("composite", INPUTS=season, METHOD=method)["OUTPUT"])
    monkeypatch.setattr(mosaic, "_choose_block_size", lambda *counts, is_median: (64, 32))
    assert np.array_equal(read(run("composite", INPUTS=season, METHOD=method)["OUTPUT"]), whole)


def test_blocks_shrink_as_a_season_grows():
    sizes = [mosaic._choose_block_size(dates, 6, is_median=False) for dates in (6, 12, 24, 250)]
    assert sizes == [(512, 512), (256, 512), (256, 256), (256, 256)]
    assert mosaic._choose_block_size(250, 13, is_median=True) == (256, 16)


def test_a_date_keeps_its_levels_and_not_the_sample_that_gave_them(season):
    spec = describe_scene(season[0])
    scene = open_scene(spec, spec.grid)
    find_levels(scene, jobs.Feedback())
    assert scene.remembers("levels")
    assert not scene.remembers("sample")


def test_a_described_season_keeps_no_samples(season):
    specs = describe_dates(season, jobs.Feedback()).require()
    assert ["sample" in vars(spec.sources[0].open()) for spec in specs] == [False] * len(season)


def test_other_grids_footprints_and_units(run, season, tmp_path):
    west = gdal.Translate(str(tmp_path / "a_20171022.tif"), str(season[0]), srcWin=[0, 0, 80, 128])
    part = gdal.Translate(
        "", str(season[1]), format="MEM", srcWin=[48, 0, 80, 128], width=40, height=64
    )
    east = write(
        tmp_path / "b_27Oct2017.tif",
        part.ReadAsArray()[:0:-1] / 1e4,
        ROLES[:0:-1],
        transform=part.GetGeoTransform(),
        epsg=int(part.GetSpatialRef().GetAuthorityCode(None)),
    )
    west.FlushCache()
    result = run("composite", INPUTS=[west.GetDescription(), east], DATE="2017-10-22")
    mosaic = read(result["OUTPUT"]).astype(float)
    assert names(result["OUTPUT"]) == ROLES[1:]
    assert info(result["OUTPUT"])["geoTransform"] == info(season[0])["geoTransform"]
    assert np.abs(mosaic - read(season[0])[1:]).mean() < 150
    steps = np.abs(np.diff(mosaic, axis=2)).mean(axis=(0, 1))
    assert steps.max() < 2 * steps[:45].mean()


def test_a_clear_target_date_is_not_taken_for_haze(provider, project, data, tmp_path):
    """August's dry fields are far bluer than November's."""
    dates = [str(data / f"series/site1/2017-{day}.tif") for day in ("08-18", "10-22", "11-06")]
    outputs = {"OUTPUT": str(tmp_path / "a.tif"), "SOURCE": str(tmp_path / "z.tif")}
    processing.runAndLoadResults(
        "unclouded:composite", {"INPUTS": dates, "DATE": "2017-08-18", **outputs}
    )
    assert np.mean(read(outputs["SOURCE"]) == 1) > 0.95
    assert read(outputs["OUTPUT"]).mean() == pytest.approx(read(dates[0]).mean(), rel=0.05)
    spin(0.05)
    assert len(project.mapLayers()) == 2
    assert [each.source() for each in project.layerTreeRoot().checkedLayers()] == [
        outputs["OUTPUT"]
    ]


def test_every_date_is_filled_and_plays_on_the_time_slider(provider, project, season, tmp_path):
    parameters = {"FOLDER": str(season[0].parent), "OUTPUT": str(tmp_path / "out")}
    # So that the overcast date is exactly the mean of its neighbours.
    parameters["REGISTER"] = False
    result = processing.runAndLoadResults("unclouded:fillseries", parameters)
    with open(result["SUMMARY"], encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert [row["method"] for row in rows] == ["filled", "filled", "interpolated", "filled"]
    filled = [read(tmp_path / "out" / path.name).astype(float) for path in season]
    hidden = read(tmp_path / "out/masks" / season[2].name) > 0
    assert np.abs(filled[2] - (filled[1] + filled[3]) / 2)[:, hidden].max() <= 1
    clear = read(tmp_path / "out/masks" / season[1].name) == 0
    assert clear.mean() > 0.9
    assert np.array_equal(filled[1][:, clear], read(season[1])[:, clear])
    (layer,) = project.mapLayersByName("2017-11-01 interpolated")
    period = layer.temporalProperties().fixedTemporalRange()
    assert layer.temporalProperties().isActive()
    assert [end.toString("MM-dd") for end in (period.begin(), period.end())] == ["11-01", "11-06"]
    spin(0.05)
    stretches = [each.renderer().redContrastEnhancement() for each in project.mapLayers().values()]
    assert (len(stretches), len({stretch.maximumValue() for stretch in stretches})) == (4, 1)


def test_a_stopped_series_goes_on_where_it_was(season, tmp_path):
    first = tmp_path / "out" / season[0].name
    stop = jobs.Feedback(is_cancelled=(tmp_path / "out/records/2017-10-22.json").exists)
    with pytest.raises(jobs.Cancelled):
        jobs.fill_series(season, tmp_path / "out", feedback=stop)
    written = first.stat().st_mtime_ns
    assert len(jobs.fill_series(season, tmp_path / "out").dates) == 4
    assert first.stat().st_mtime_ns == written
    season[1].touch()
    jobs.fill_series(season, tmp_path / "out")
    assert first.stat().st_mtime_ns > written


def test_a_killed_series_ends_as_an_unbroken_one(season, tmp_path):
    code = "import sys, unclouded; unclouded.fill_series(sys.argv[2:], sys.argv[1])"
    with subprocess.Popen([sys.executable, "-c", code, tmp_path / "killed", *season]) as process:
        while not list(tmp_path.glob("killed/records/2*.json")) and process.poll() is None:
            time.sleep(0.002)
        process.kill()
    assert not (tmp_path / "killed/summary.csv").exists()
    for name in ("killed", "whole"):
        jobs.fill_series(season, tmp_path / name)
    for date in season:
        assert np.array_equal(*(read(tmp_path / name / date.name) for name in ("killed", "whole")))


def test_ground_that_is_only_seen_through_a_veil_leaves_no_hole(data, tmp_path):
    results = jobs.fill_series(
        [datasets.rome(day) for day in ("03-07", "07-05", "11-12")], tmp_path
    )
    assert max(result.unfilled for result in results.dates) < 0.5


def test_masks_in_another_order_are_noticed(run, season, data):
    masks = [data / f"series/site1/2017-{day}_bad.tif" for day in DAYS[::-1]]
    shuffled, ordered = (
        run("composite", INPUTS=season, MASKS=each) for each in (masks, masks[::-1])
    )
    assert "not in the order given" in shuffled["log"]
    assert np.array_equal(read(shuffled["OUTPUT"]), read(ordered["OUTPUT"]))


def test_results_never_replace_the_dates(season):
    with pytest.raises(jobs.UncloudedError, match="also an input"):
        jobs.fill_series(season, season[0].parent)


def test_a_dask_cluster_gives_the_same(season, tmp_path):
    from distributed import Client

    with Client(n_workers=1, threads_per_worker=1, dashboard_address=None) as client:
        for name, executor in (("here", None), ("there", client.get_executor())):
            jobs.fill_series(season, tmp_path / name, executor=executor)
            jobs.composite_images(season, tmp_path / name / "mosaic.tif", executor=executor)
    for name in ("mosaic.tif", *(path.name for path in season)):
        assert np.array_equal(read(tmp_path / "here" / name), read(tmp_path / "there" / name))


@pytest.mark.parametrize(
    "name",
    [
        "a_2018-07-25",
        "2018_07_25",
        "S2B_20180725T100031",
        "25.07.2018",
        "07-25-2018",
        "25jul2018",
        "MOD09GA.A2018206.h18",
        "LC81910312018206LGN00",
    ],
)
def test_spellings_of_a_date(name):
    assert str(read_date({}, f"/scenes/{name}.tif", "DATE")) == "2018-07-25"


@pytest.mark.parametrize(("name", "message"), [("july", "has no date"), ("05-07-2018", "could be")])
def test_a_date_in_doubt_names_its_file(run, season, name, message):
    with pytest.raises(QgsProcessingException, match=f"“{name}.tif” {message}"):
        run("composite", INPUTS=[season[0], season[1].rename(season[1].with_name(f"{name}.tif"))])


def test_the_dialog_hands_its_dates_to_the_mosaic(dialog, canvas, season, qgis_iface, monkeypatch):
    from processing.gui import AlgorithmDialog, wrappers

    monkeypatch.setattr(qgis_iface, "browserModel", lambda: None, raising=False)
    for module in (AlgorithmDialog, wrappers):
        monkeypatch.setattr(module, "iface", qgis_iface, raising=False)
    work_on(dialog, canvas, season[0])
    dialog.restore.reference.setLayer(add_layer(season[1], "later"))
    assert dialog.steps()[-1].parameters["CORRECT_HAZE"]
    dialog.jobs.season.menu().actions()[0].trigger()
    assert len(dialog.jobs.form.createProcessingParameters()["INPUTS"]) == 2
    dialog.jobs.form.close()


def test_a_folder_is_taken_in_place_of_the_dates_that_the_dialog_filled_in(run, data, tmp_path):
    (tmp_path / "dates").mkdir()
    for day in ("07-05", "07-20"):
        shutil.copy(data / f"rome/2018-{day}.tif", tmp_path / "dates")
    log = run("composite", INPUTS=[data / "rome/2018-06-10.tif"], FOLDER=tmp_path / "dates")["log"]
    assert "the layers under “Dates” are not used" in log
    assert "2: 2018-07-20" in log
    assert "06-10" not in log
