"""The one way in for many dates."""

import csv
import shutil
from collections import Counter

import numpy as np
import pytest
from datasets import DATA, rome
from files import read, write, write_polygons
from layouts import CODES, DAYS, FOUR, flags, load, put, put_bands, twin
from osgeo import gdal
from scipy import ndimage

from unclouded import jobs
from unclouded.rasters.intake import layouts
from unclouded.rasters.intake.date_input import Choices, Kind
from unclouded.rasters.intake.dates import describe_dates

pytestmark = pytest.mark.usefixtures("data")
FIELD = (300_100, 4_599_300, 300_600, 4_599_800, "near")


def describe(inputs, **choices):
    return describe_dates(inputs, jobs.Feedback(), Choices(**choices))


def tabulate(inputs, folder, boxes=(FIELD,), **options):
    zones = write_polygons(folder / "zones.geojson", boxes, 32633)
    jobs.tabulate_zones(inputs, zones, folder / "table.csv", name_field="kind", **options)
    return list(csv.DictReader((folder / "table.csv").read_text("utf-8-sig").splitlines()))


@pytest.mark.parametrize("as_list", [False, True])
def test_each_file_is_opened_once(tmp_path, monkeypatch, as_list):
    for number in range(60):
        put(tmp_path / f"{np.datetime64('2018-01-01') + number}.tif", load(DAYS[2]) + number, FOUR)
    opened, open_dataset = Counter(), gdal.OpenEx

    def count(path, *args, **options):
        opened[path] += 1
        return open_dataset(path, *args, **options)

    monkeypatch.setattr(gdal, "OpenEx", count)
    assert len(describe(sorted(tmp_path.iterdir()) if as_list else tmp_path).require()) == 60
    assert list(opened.values()) == [1] * 60


def test_what_is_passed_over_and_what_is_in_doubt_are_data(tmp_path):
    twin(tmp_path, DAYS[0])
    put(tmp_path / f"{DAYS[0]}_SCL.tif", flags(4))
    put(tmp_path / "no day.tif", load(DAYS[1]), FOUR)
    (tmp_path / "2018-08-01.tif").write_bytes(b"II*\0")
    dates = describe(tmp_path)
    passed = {each.name: (each.kind, bool(fault)) for each, fault in dates.passed_over}
    assert passed == {
        "2018-08-01.tif": (Kind.SCENE, True),
        f"{DAYS[0]}_SCL.tif": (Kind.QUALITY, False),
    }
    assert [(q.error.field, q.inputs[0].name) for q in dates.questions] == [("date", "no day.tif")]


@pytest.mark.parametrize("form", ["folder", "list", "stacks"])
def test_a_sensor_names_numbered_bands(tmp_path, form):
    for day in DAYS:
        if form == "stacks":
            put(tmp_path / "in" / f"{day}.tif", load(day), ("B1", "B2", "B3", "B4"))
        else:
            put_bands(
                tmp_path / "in", day, lambda code, day=day: f"{day}_B{FOUR.index(code) + 1}.tif"
            )
    inputs = sorted((tmp_path / "in").iterdir()) if form == "list" else tmp_path / "in"
    for day in DAYS:
        twin(tmp_path / "twin", day)
    ours, theirs = (
        tabulate(inputs, tmp_path, sensor="Landsat 4-7"),
        tabulate(tmp_path / "twin", tmp_path),
    )
    assert [row["ndvi_mean"] for row in ours] == [row["ndvi_mean"] for row in theirs]


@pytest.mark.parametrize("word", ["farm_analytics", "like_landsat", "MODIS comparison"])
def test_a_word_in_a_name_does_not_hide_the_offset(tmp_path, word):
    for path in (DATA / "as-saved/seasons/mixed-offset-l2a/in").iterdir():
        shutil.copyfile(path, tmp_path / f"{word}_{path.name}")
    assert [spec.roles["red"].units.offset for spec in describe(tmp_path).require()] == [
        0,
        -0.1,
        -0.1,
    ]


def test_two_farms_far_apart(tmp_path):
    days, far = (DAYS[0], DAYS[2]), 20_000
    for day in days:
        put(tmp_path / "in" / f"a_{day}.tif", load(day), FOUR)
        put(tmp_path / "in" / f"b_{day}.tif", load(day)[:, ::-1], FOUR, column=far)
    other = (FIELD[0] + 10 * far, FIELD[1], FIELD[2] + 10 * far, FIELD[3], "far")
    rows = tabulate(tmp_path / "in", tmp_path, [FIELD, other])
    assert [row["scene"] for row in rows] == [f"{farm}_{day}" for farm in "ab" for day in days]
    alone = tabulate(sorted(tmp_path.glob("in/b*")), tmp_path, [other])
    assert rows[2:] == alone
    assert len(jobs.fill_series(tmp_path / "in", tmp_path / "out").dates) == 4
    with pytest.raises(jobs.UncloudedError, match="set a study area"):
        jobs.composite_images(tmp_path / "in", tmp_path / "m.tif")
    assert (
        len(jobs.composite_images(tmp_path / "in", tmp_path / "m.tif", extent=other[:4]).dates) == 2
    )


@pytest.mark.parametrize(
    "tags",
    [
        {"ACQUISITION_DATE": "2018-07-01", "ACQUISITION_TIME": "2018-06-30T22:30:05Z"},
        {"datetime": "2018-07-01T08:30:05+10:00"},
    ],
)
def test_a_pass_is_one_moment_in_utc_and_counts_once(tmp_path, tags):
    put(tmp_path / "in/a.tif", load(DAYS[2]), FOUR, metadata=tags)
    put(tmp_path / "in/b.tif", load(DAYS[2]), FOUR, metadata={"datetime": "2018-06-30T22:30:05Z"})
    rows = tabulate(tmp_path / "in", tmp_path)
    assert [(row["date"], row["time"]) for row in rows] == [("2018-06-30", "22:30")]


@pytest.mark.parametrize("by", ["name", "day", "day first", "metadata"])
def test_masks_go_to_their_own_dates(tmp_path, by):
    images, masks = [], []
    for number, (day, name) in enumerate(zip(DAYS, ("first", "second", "third"))):
        tags = {"ACQUISITION_DATE": day}
        images.append(put(tmp_path / f"{name}.tif", load(day), FOUR, metadata=tags))
        own = {
            "name": f"{name}_mask",
            "day": f"cloud_{day}",
            "metadata": f"m{number}",
            "day first": "-".join(day.split("-")[::-1]),
        }[by]
        options = {"metadata": tags} if by == "metadata" else {}
        masks.append(put(tmp_path / f"{own}.tif", flags(number == 0), **options))
    rows = tabulate(images, tmp_path, masks=masks[::-1])
    assert [float(row["observed_percent"]) for row in rows] == [0, 100, 100]


def save_ndvi(folder, factor, dtype, **tags):
    red, nir = load(DAYS[2])[2:].astype(float)
    ndvi = ((nir - red) / (nir + red) * factor).astype(dtype)
    return [put(folder / f"NDVI_{DAYS[2]}.tif", ndvi, **tags)], [put(folder / "m.tif", flags(0))]


@pytest.mark.parametrize(
    ("dtype", "tags"), [("int16", {}), ("float32", {}), ("int16", {"scale": 10000})]
)
def test_an_index_times_10000_is_read_as_the_index(tmp_path, dtype, tags):
    def measure(*args, **tags):
        images, masks = save_ndvi(tmp_path, *args, **tags)
        return float(tabulate(images, tmp_path, masks=masks)[0]["ndvi_mean"])

    assert measure(10000, dtype, **tags) == pytest.approx(measure(1, "float32"), abs=2e-4)


def test_an_index_of_another_scale_is_asked_about(tmp_path):
    images, masks = save_ndvi(tmp_path, 100, "int16")
    with pytest.raises(jobs.UncloudedError, match="Set the scale") as asked:
        tabulate(images, tmp_path, masks=masks)
    scale = asked.value.answers[0].parameters["SCALE"]
    assert 0.2 < float(tabulate(images, tmp_path, masks=masks, scale=scale)[0]["ndvi_mean"]) < 0.8


def test_cloud_cut_out_to_the_edge_of_a_date_that_is_off_leaves_no_hole(tmp_path):
    rows, columns = np.indices((200, 200))
    cut = (columns + 20 * np.sin(rows / 9) < 60) | (rows + 20 * np.sin(columns / 7) > 150)
    for day, start in (("05-31", 8), ("06-10", 13), ("07-20", 8)):
        values = read(rome(day))[[1, 2, 3, 7], start : start + 200, 16 - start : 216 - start]
        put(tmp_path / f"in/2018-{day}.tif", values * ~(cut & (start > 8)), FOUR)
    source = tmp_path / "source.tif"
    result = jobs.composite_images(tmp_path / "in", tmp_path / "m.tif", date=DAYS[0], source=source)
    assert result.unseen == 0
    assert (read(source)[cut] > 100).all()


def test_a_veiled_date_has_its_cut_out_cloud_filled(tmp_path):
    noise = ndimage.gaussian_filter(np.random.default_rng(0).normal(size=(256, 256)), 12)
    for day in ("02-10", "03-22", "05-31"):
        values = read(rome(day))
        write(
            tmp_path / f"2018-{day}.tif",
            values * ((noise < 0.01) | (day != "03-22")),
            CODES,
            nodata=0,
        )
    date = jobs.fill_series(sorted(tmp_path.iterdir()), tmp_path / "out").dates[1]
    assert date.method == "corrected"
    assert read(date.path).any(axis=0).all()


def test_a_layout_is_one_function(tmp_path, monkeypatch):
    def take_numbered(folder):
        if "manifest.txt" in folder.left:
            roles = dict(zip(("blue", "green", "red", "nir"), (f"{n}.tif" for n in "wxyz")))
            folder.take("", ["manifest.txt"], roles, cloud_mask="wolke.tif")

    monkeypatch.setattr(layouts, "LAYOUTS", (take_numbered, *layouts.LAYOUTS))
    for day in DAYS:
        put_bands(tmp_path / "in" / day, day, lambda code: f"{'wxyz'[FOUR.index(code)]}.tif")
        (tmp_path / "in" / day / "manifest.txt").write_text("")
        put(tmp_path / "in" / day / "wolke.tif", flags(day == DAYS[0]))
        twin(tmp_path / "twin", day)
    rows = tabulate(tmp_path / "in", tmp_path, use_quality=True)
    assert [float(row["observed_percent"]) for row in rows] == [0, 100, 100]
    ours, theirs = (
        jobs.process_scenes(tmp_path / n, tmp_path / f"{n}_out") for n in ("in", "twin")
    )
    assert [(r.date, r.cloud) for r in ours.results] == [(r.date, r.cloud) for r in theirs.results]


def test_references_are_read_as_any_dates_are(tmp_path):
    for day in DAYS:
        twin(tmp_path / "twin", day)
    for day in DAYS[::2]:
        put_bands(tmp_path / "in", day, lambda code, day=day: f"{day}_{code}.tif")
    put(tmp_path / "in" / f"{DAYS[0]}_TCI.tif", np.array([flags(9)] * 3))
    first, image, last = sorted((tmp_path / "twin").iterdir())
    ways = {
        "twin": [first, last],
        "folder": tmp_path / "in",
        "one band each": sorted(tmp_path.glob("in/*_B04.tif")),
    }
    for name, references in ways.items():
        jobs.remove_clouds(image, references, tmp_path / f"{name}.tif")
        assert (
            np.abs(read(tmp_path / f"{name}.tif") - read(tmp_path / "twin.tif").astype(int)).mean()
            < 1
        )
