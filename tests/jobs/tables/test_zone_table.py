import csv
import json
import re
import shutil
from concurrent.futures import ProcessPoolExecutor
from datetime import datetime
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pytest
from datasets import rome
from driving import add_layer
from files import UTM, info, pixel_lonlat, read, write, write_mask, write_polygons
from qgis.core import QgsProcessingException, QgsVectorLayer

from unclouded import jobs
from unclouded.jobs.tables.charts import Layer, draw_shares

CLASSES = "clear", "cloud", "shadow", "snow", "unseen"
PIXEL = 0.0009 / 0.9996**2  # km² on the middle meridian of a UTM zone


def read_rows(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def list_areas(row):
    return [float(row[f"{name}_km2"]) for name in CLASSES]


def pixels(left, top, right, bottom, name):
    west, north = UTM[0], UTM[3]
    return west + 30 * left, north - 30 * bottom, west + 30 * right, north - 30 * top, name


@pytest.fixture
def drawing(tmp_path):
    """A date of 10 × 10 pixels, and its mask. Each class has two rows, and so has no data."""
    red = np.full((10, 10), 0.1)
    nir = np.tile(np.linspace(0.05, 0.5, 10), (10, 1))
    red[8:] = nir[8:] = np.nan
    image = write(tmp_path / "a_20200105T031500.tif", [red, nir], ["red", "nir"], nodata=np.nan)
    # It calls the rows with no data clear.
    mask = write_mask(tmp_path / "mask.tif", np.repeat([0, 1, 2, 3, 0], 20).reshape(10, 10))
    return image, mask, (nir[0] - 0.1) / (nir[0] + 0.1)


def tabulate(run, tmp_path, drawing, boxes, **more):
    zones, output = write_polygons(tmp_path / "zones.json", boxes), tmp_path / "table.csv"
    given = {"INPUTS": [drawing[0]], "MASKS": [drawing[1]], "ZONES": zones, "NAME_FIELD": "kind"}
    run("zonetable", **{**given, **more}, OUTPUT=output, REPORT=tmp_path / "page.html")
    return {row["zone"]: row for row in read_rows(output)}


def test_zones_that_overlap_are_tiny_or_miss_the_image(run, tmp_path, drawing):
    boxes = [
        pixels(0, 0, 10, 10, "all"),
        pixels(-5, 0, 5, 2, "half out"),
        pixels(0.2, 0.2, 0.7, 0.7, "tiny"),
        pixels(0, 2, 10, 4, "cloudy"),
        pixels(50, 0, 60, 10, "away"),
    ]
    rows, ndvi = tabulate(run, tmp_path, drawing, boxes), drawing[2]
    expected = [
        [20] * 5,
        [10, 0, 0, 0, 10],
        [0.25, 0, 0, 0, 0],
        [0, 20, 0, 0, 0],
        [0, 0, 0, 0, 100],
    ]
    for row, counts in zip(rows.values(), expected):
        assert list_areas(row) == pytest.approx(np.multiply(counts, PIXEL), rel=1e-3, abs=1e-6)
    assert [rows["all"][key] for key in ("date", "time", "observed_percent")] == [
        "2020-01-05",
        "03:15",
        "40.0",
    ]
    found = [float(rows["all"][f"ndvi_{measure}"]) for measure in ("mean", "median", "std")]
    assert found == pytest.approx([ndvi.mean(), np.median(ndvi), ndvi.std()], abs=1e-5)
    assert float(rows["tiny"]["ndvi_mean"]) == pytest.approx(-1 / 3, abs=1e-5)
    assert rows["cloudy"]["ndvi_mean"] == rows["away"]["ndvi_median"] == ""
    layer = QgsVectorLayer(str(tmp_path / "table.csv"))
    assert layer.fields().field("ndvi_mean").isNumeric()
    assert layer.featureCount() == 5


def test_land_is_left_out_of_a_bulletin(run, tmp_path, drawing):
    land = write_polygons(tmp_path / "land.json", [pixels(-20, -20, 40, 1, "shore")])
    # Water, and in the rows of the class snow, floes beside pixels that are half open.
    red = np.where(np.isnan(read(drawing[0])[0]), np.nan, 0.03)
    red[6], red[7] = 0.6, 0.3
    write(drawing[0], [red, 0.85 * red], ["red", "nir"], nodata=np.nan)
    row = tabulate(run, tmp_path, drawing, [pixels(0, 0, 10, 10, "sea")], LAND=land)["sea"]
    assert list_areas(row) == pytest.approx(np.multiply([10, 20, 20, 20, 20], PIXEL), rel=1e-3)
    assert float(row["ice_km2"]) == pytest.approx(15 * PIXEL, rel=0.02)
    assert float(row["ice_percent"]) == pytest.approx(50, abs=1)


def test_text_stays_text_and_the_page_needs_no_network(run, tmp_path, drawing):
    names = "=SUM(A1)", "<script>x</script>", "twin", "twin"
    rows = tabulate(
        run,
        tmp_path,
        drawing,
        [pixels(0, 0, 1, 1, name) for name in names],
        VALUES="NDVI, red, nbr",
    )
    assert list(rows) == ["'=SUM(A1)", "<script>x</script>", "twin", "twin (2)"]
    assert [rows["twin"][f"{name}_mean"] for name in ("ndvi", "red", "nbr")] == [
        "-0.33333",
        "0.1",
        "",
    ]
    page = (tmp_path / "page.html").read_text()
    assert "<script" not in page
    assert "http" not in page
    assert page.count("<svg") == 3 * 4


def test_files_of_one_index_with_masks(run, tmp_path, drawing):
    stored = np.full((10, 10), -2500, np.int16)
    index = write(tmp_path / "NDWI_2020-01-05.tif", stored, scale=0.0001)
    row = tabulate(run, tmp_path, drawing, [pixels(0, 0, 10, 10, "all")], INPUTS=[index])["all"]
    assert row["ndwi_mean"] == "-0.25"


@pytest.mark.parametrize(
    ("more", "said"),
    [({"VALUES": "savi"}, "no index or band"), ({"NAME_FIELD": "name"}, "choose one of kind")],
)
def test_bad_input(run, tmp_path, drawing, more, said):
    with pytest.raises(QgsProcessingException, match=said):
        tabulate(run, tmp_path, drawing, [pixels(0, 0, 1, 1, "a")], **more)


def write_outline(path, image, epsg):
    corners = info(image)["cornerCoordinates"]
    return write_polygons(path, [(*corners["lowerLeft"], *corners["upperRight"], "all")], epsg)


def test_real_dates_agree_with_their_masks_on_other_processes_too(data, tmp_path):
    images = [data / f"rome/2018-{day}.tif" for day in ("07-05", "07-20")]
    zones = write_outline(tmp_path / "z.json", images[0], 4326)
    with ProcessPoolExecutor(1, get_context("spawn")) as executor:
        jobs.tabulate_zones(images, zones, tmp_path / "t.csv", executor=executor)
    jobs.fill_series(images, tmp_path / "filled")
    jobs.composite_images(images, tmp_path / "m.tif", date="2018-07-05", source=tmp_path / "s.tif")
    broken, clear = rows = read_rows(tmp_path / "t.csv")
    for image, row in zip(images, rows):
        codes = read(tmp_path / "filled/masks" / image.name)
        assert 100 * float(row["cloud_km2"]) / sum(list_areas(row)) == pytest.approx(
            100 * np.mean(codes == 1), abs=0.02
        )
        red, nir = read(image)[[3, 7]][:, codes == 0].astype(float)
        assert float(row["ndvi_mean"]) == pytest.approx(
            np.mean((nir - red) / (nir + red)), abs=1e-4
        )
    observed = float(broken["observed_percent"])
    assert observed == pytest.approx(100 * np.mean(read(tmp_path / "s.tif") == 1), abs=0.02)
    assert observed < 55
    assert float(clear["observed_percent"]) > 97


def test_one_date_alone_has_the_detectors_mask(data, tmp_path):
    image = data / "rome/2018-07-05.tif"
    jobs.tabulate_zones(
        [image], write_outline(tmp_path / "z.json", image, 4326), tmp_path / "t.csv"
    )
    cover, (row,) = jobs.detect_clouds(image, tmp_path / "m.tif"), read_rows(tmp_path / "t.csv")
    assert float(row["observed_percent"]) == pytest.approx(
        100 - cover.cloud - cover.shadow, abs=0.02
    )


@pytest.mark.parametrize("lost", ["", "quality", "surroundings"])
def test_a_downloaded_field_in_shadow_is_not_observed(rome, data, tmp_path, lost):
    """Its surroundings or its provider's mask is enough, as older downloads have only that."""
    lon, lat = pixel_lonlat(data / "rome/2018-07-05.tif")
    field = lon[160, 28], lat[160, 28], lon[132, 62], lat[132, 62]
    folder = tmp_path / "dates"
    jobs.fetch_dates(folder, extent=field, start="2018-06-01", end="2018-07-31", url=rome.url)
    assert max(read(next(folder.glob("*.tif"))).shape[1:]) < 40
    if lost:
        shutil.rmtree(folder / lost)
    zones = write_polygons(tmp_path / "z.json", [(*field, "field")], 4326)
    jobs.tabulate_zones(folder, zones, tmp_path / "t.csv")
    june, shaded, july = (float(row["observed_percent"]) for row in read_rows(tmp_path / "t.csv"))
    assert shaded < 20
    assert min(june, july) > 97


def test_a_filled_series_tells_estimates_from_observations(data, tmp_path):
    images = [data / f"rome/2018-{day}.tif" for day in ("05-06", "06-10", "07-05", "07-20")]
    jobs.fill_series(images, tmp_path / "filled")
    zones = write_outline(tmp_path / "z.json", images[0], 4326)
    jobs.tabulate_zones(tmp_path / "filled", zones, tmp_path / "t.csv", report=tmp_path / "p.html")
    overcast, clear, broken, _ = read_rows(tmp_path / "t.csv")
    assert (overcast["ndvi_mean"], overcast["estimated_percent"]) == ("", "100.0")
    assert float(overcast["ndvi_filled_mean"]) > 0.3
    assert (clear["estimated_percent"], clear["ndvi_mean"]) == ("0.0", clear["ndvi_filled_mean"])
    assert 20 < float(broken["estimated_percent"]) < 80
    assert (tmp_path / "p.html").read_text().count('r="3.5" fill="#fff"') == 2


def test_each_pass_of_modis_has_its_row_and_night_is_unseen(strip, tmp_path):
    (tmp_path / "passes").mkdir()
    for time in ("0050", "0110", "0120"):
        shutil.copy(strip(time), tmp_path / "passes")
    jobs.import_product(strip("0120"), tmp_path / "a.tif", crs="EPSG:3031")
    zones = write_outline(tmp_path / "z.json", tmp_path / "a.tif", 3031)
    method = jobs.MultibandSettings(exclude_snow=True)
    jobs.tabulate_zones(tmp_path / "passes", zones, tmp_path / "t.csv", detection=method)
    night, away, seen = read_rows(tmp_path / "t.csv")
    assert [row["time"] for row in (night, away, seen)] == ["00:50", "01:10", "01:20"]
    assert list_areas(night)[:4] == list_areas(away)[:4] == [0] * 4
    assert sum(list_areas(seen)) == pytest.approx(sum(list_areas(night)))
    # The strip is 11 km wide and about 2,030 km long.
    assert sum(list_areas(seen)[:4]) == pytest.approx(11 * 2030, rel=0.1)
    assert float(seen["snow_km2"]) > 1000


def test_comparing_masks_gives_the_scores_of_each(run, project, data, tmp_path):
    image, truth = (data / f"biome/Forest_00_1008{end}.tif" for end in ("", "_truth"))
    masks = [run(method, INPUT=image)["OUTPUT"] for method in ("detect", "multiband")]
    layers = [add_layer(masks[0], "=mine"), masks[1]]
    run(
        "comparemasks",
        MASKS=layers,
        REFERENCE=truth,
        OUTPUT=tmp_path / "t.csv",
        REPORT=tmp_path / "p.html",
    )
    rows = read_rows(tmp_path / "t.csv")
    assert [(row["mask"], row["method"]) for row in rows] == [
        ("'=mine", "detect"),
        (Path(masks[1]).stem, "multiband"),
    ]
    for mask, row in zip(masks, rows):
        alone = run("accuracy", INPUT=mask, REFERENCE=truth)
        for key in ("pt", "pa", "precision", "balanced_accuracy"):
            assert float(row[key]) == pytest.approx(alone[key.upper()], abs=1e-5)
    assert "Multi-band thresholds" in (tmp_path / "p.html").read_text()


def test_a_date_that_shows_little_of_a_zone_is_off_its_curve(run, tmp_path, drawing):
    tabulate(run, tmp_path, drawing, [pixels(0, 0, 10, 2, "clear"), pixels(0, 0, 10, 4, "half")])
    _, clear, half = (tmp_path / "page.html").read_text().split("<h2>")
    assert ("<polyline" in clear, "Under 80% observed" in clear) == (True, False)
    assert ("<polyline" in half, "Under 80% observed" in half) == (False, True)


def test_the_same_pixels_have_the_same_area_in_any_zone_that_holds_them(tmp_path, drawing):
    lon, lat = (values.mean() for values in pixel_lonlat(drawing[0]))
    boxes = [(lon - 1, lat - 1, lon + 1, lat + 1, "near"), (60, 10, 170, 80, "wide")]
    world, cap = (-180, -90, 180, 90, "world"), (-180, 10, 180, 90, "cap")
    zones = write_polygons(tmp_path / "z.json", [*boxes, world, cap], 4326)
    jobs.tabulate_zones([drawing[0]], zones, tmp_path / "t.csv", masks=[drawing[1]])
    for row in read_rows(tmp_path / "t.csv"):
        assert list_areas(row)[:4] == pytest.approx([20 * PIXEL] * 4, rel=1e-3)
    assert float(row["unseen_km2"]) == pytest.approx(2.11e8, rel=0.01)


def test_a_zone_that_crosses_itself_is_mended(tmp_path, drawing):
    path = Path(write_polygons(tmp_path / "z.json", [pixels(0, 0, 10, 2, "bow")]))
    content = json.loads(path.read_text())
    (ring,) = content["features"][0]["geometry"]["coordinates"]
    ring[1], ring[2] = ring[2], ring[1]
    path.write_text(json.dumps(content))
    jobs.tabulate_zones([drawing[0]], path, tmp_path / "t.csv", masks=[drawing[1]])
    (row,) = read_rows(tmp_path / "t.csv")
    assert float(row["clear_km2"]) == pytest.approx(10 * PIXEL, rel=1e-3)


def test_a_bulletin_doubts_masks_with_no_ice_and_leaves_unseen_seas_empty(run, tmp_path, drawing):
    land = write_polygons(tmp_path / "land.json", [pixels(-20, -20, 40, 1, "shore")])
    mask = write_mask(tmp_path / "plain.tif", np.zeros((10, 10), int))
    seas = [pixels(0, 0, 10, 10, "sea"), pixels(50, 0, 60, 10, "away")]
    rows = tabulate(run, tmp_path, drawing, seas, LAND=land, MASKS=[mask])
    assert [row["ice_km2"] for row in rows.values()] == ["0.0", ""]
    assert "No pass shows any ice" in (tmp_path / "page.html").read_text()


def test_numbered_names_avoid_those_that_are_taken(run, tmp_path, drawing):
    boxes = [pixels(0, 0, 1, 1, name) for name in ("A", "A", "A (2)")]
    assert list(tabulate(run, tmp_path, drawing, boxes)) == ["A", "A (3)", "A (2)"]


def test_passes_of_one_day_stand_side_by_side():
    times = [datetime(2020, 1, 5)] * 2
    chart = draw_shares("Cover", times, [Layer("Clear", np.array([10, 70]), "#0f0")])
    (first, width), (second, _) = re.findall(r'<rect[^>]* x="([\d.]+)"[^>]*width="([\d.]+)"', chart)
    assert float(second) >= float(first) + float(width)
    assert "00:00" not in chart


def test_a_cleaned_picture_is_never_counted_as_observed_under_its_cloud(data, tmp_path):
    cloudy, clear = (data / f"rome/2018-{day}.tif" for day in ("07-05", "07-20"))
    result, mask = tmp_path / "2018-07-05.tif", tmp_path / "mask.tif"
    cover = jobs.remove_clouds(cloudy, [clear], result, mask=mask).cover
    zones = write_outline(tmp_path / "z.json", cloudy, 4326)
    for masks, estimated in (([], 100), ([mask], cover.cloud + cover.shadow)):
        jobs.tabulate_zones([result], zones, tmp_path / "t.csv", masks=masks)
        (row,) = read_rows(tmp_path / "t.csv")
        assert float(row["estimated_percent"]) == pytest.approx(estimated, abs=2)
        assert float(row["ndvi_filled_mean"]) > 0.3


@pytest.mark.parametrize("tool", ["remove_haze", "clean_single_date", "remove_clouds"])
def test_ground_under_a_veil_that_was_taken_out_is_never_observed(data, tmp_path, tool):
    veiled, clear = rome("03-22"), rome("02-10")
    result, masks = tmp_path / veiled.name, []
    if tool == "remove_clouds":
        masks = [tmp_path / "mask.tif"]
        jobs.remove_clouds(veiled, [clear], result, mask=masks[0])
    else:
        getattr(jobs, tool)(veiled, result)
    assert (read(result) != read(veiled)).any(axis=0).mean() > 0.9
    zones = write_outline(tmp_path / "z.json", veiled, 4326)
    jobs.tabulate_zones([result], zones, tmp_path / "t.csv", masks=masks)
    (row,) = read_rows(tmp_path / "t.csv")
    assert float(row["observed_percent"]) < 5 < 95 < float(row["estimated_percent"])
    assert float(row["ndvi_filled_mean"]) > 0.3


@pytest.mark.parametrize("tool", ["fill_image", "clean_single_date", "composite_images"])
def test_a_source_layer_tells_what_was_observed_and_a_detector_s_mask_does_not(
    data, tmp_path, tool
):
    cloudy, clear = rome("07-05"), rome("07-20")
    result, source, mask = (tmp_path / name for name in (cloudy.name, "source.tif", "mask.tif"))
    jobs.detect_clouds(cloudy, mask)
    if tool == "fill_image":
        jobs.fill_image(cloudy, mask, [clear], result, jobs.FillSettings(widen=True), source=source)
    elif tool == "clean_single_date":
        jobs.clean_single_date(cloudy, result, source=source)
    else:
        jobs.composite_images([clear, cloudy], result, date="2018-07-05", source=source)
    own = [2] if tool == "composite_images" else [0, 251]
    seen, zones = np.isin(read(source), own), write_outline(tmp_path / "z.json", cloudy, 4326)
    assert np.array_equal(read(result)[:, seen], read(cloudy)[:, seen])
    rows, warnings = [], []
    for given in (source, mask):
        feedback = jobs.Feedback(warn=warnings.append)
        jobs.tabulate_zones([result], zones, tmp_path / "t.csv", masks=[given], feedback=feedback)
        rows += read_rows(tmp_path / "t.csv")
    red, nir = read(cloudy)[[3, 7]][:, seen].astype(float)
    assert float(rows[0]["observed_percent"]) == pytest.approx(100 * seen.mean(), abs=0.5)
    assert float(rows[0]["ndvi_mean"]) == pytest.approx(
        np.mean((nir - red) / (nir + red)), abs=2e-3
    )
    assert (float(rows[1]["observed_percent"]), rows[1]["ndvi_mean"]) == (0, "")
    assert sum("source layer" in warning for warning in warnings) == 1


@pytest.mark.parametrize("tool", ["fill_image", "restore_image"])
def test_a_result_that_follows_its_mask_exactly_is_measured_by_it(data, tmp_path, tool):
    cloudy, mask, result = rome("07-05"), tmp_path / "mask.tif", tmp_path / "2018-07-05.tif"
    cover = jobs.detect_clouds(cloudy, mask)
    getattr(jobs, tool)(cloudy, mask, rome("07-20"), result)
    zones = write_outline(tmp_path / "z.json", cloudy, 4326)
    jobs.tabulate_zones([result], zones, tmp_path / "t.csv", masks=[mask])
    (row,) = read_rows(tmp_path / "t.csv")
    assert float(row["estimated_percent"]) == pytest.approx(cover.cloud + cover.shadow, abs=0.5)
