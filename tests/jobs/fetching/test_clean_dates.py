"""`findreferences` and `cloudfree`."""

import datetime
import shutil

import numpy as np
import processing
import pytest
from files import info, read, read_roles
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from local_catalogue import read_rome, write_item
from local_web import Answer
from osgeo import gdal
from replay import answer_with, make_item

from unclouded import jobs
from unclouded.core.series.choosing import MOST_REFERENCES, Holes, choose_fewest, measure_distance


def list_downloaded(files):
    return sorted({each.path[10:15] for each in files.sent if "nir" in each.path})


def test_one_clear_date_is_enough_for_a_top_of_atmosphere_image(rome, data, tmp_path):
    (date,) = jobs.find_references(data / "rome/2018-07-05.tif", tmp_path / "o", url=rome.url)
    assert date.name == "Sentinel-2A_2018-07-20"
    assert list_downloaded(rome.files) == ["07-20"]


def test_an_image_of_another_sensor_grid_and_year(rome, data, tmp_path):
    image = str(tmp_path / "coarse.tif")
    cut = gdal.Translate("", str(data / "rome/2018-07-05.tif"), format="VRT", bandList=[2, 3, 4, 8])
    gdal.Warp(image, cut, dstSRS="EPSG:32633", xRes=30, yRes=30, dstNodata=0, resampleAlg="average")
    image = jobs.Image(image, dict(zip(("blue", "green", "red", "nir"), range(1, 5))))
    with pytest.raises(jobs.UncloudedError, match=r"give it as the date \(DATE\)"):
        jobs.find_references(image, tmp_path / "o", url=rome.url)
    dates = jobs.find_references(image, tmp_path / "o", date="2019-07-18", url=rome.url)
    assert [str(date.day) for date in dates] == ["2018-07-20"]
    assert jobs.remove_clouds(image, dates[0].path, tmp_path / "clean.tif").filled > 1000


def test_a_reference_that_fails_is_replaced(rome, data, tmp_path):
    rome.files.intercept = lambda asked: Answer(404) if "07-20/nir" in asked.path else None
    (date,) = jobs.find_references(data / "rome/2018-07-05.tif", tmp_path / "o", url=rome.url)
    assert str(date.day) == "2018-06-10"


def test_the_shipped_model_chains_both_steps(provider, rome, web, data, tmp_path):
    output = str(tmp_path / "clean.tif")
    shutil.copy(data / "rome/2018-07-05.tif", web.folder)
    given = {"INPUT": f"{web.url}/2018-07-05.tif?sig=hush", "URL": rome.url}
    processing.run("unclouded:cleanfromcatalogue", {**given, "removeclouds:Restored image": output})
    assert jobs.detect_clouds(output, tmp_path / "m.tif").cloud < 1


def test_from_a_place_and_a_day_to_a_clean_picture(run, rome, data, tmp_path):
    extent = "{0},{2},{1},{3} [EPSG:4326]".format(*rome.bounds)
    result = run(
        "cloudfree", URL=rome.url, EXTENT=extent, DATE="2018-07-03", SOURCE=tmp_path / "s.tif"
    )
    assert (result["DATE_USED"], result["REFERENCES_USED"]) == (
        "2018-07-05",
        "Sentinel-2A_2018-07-20",
    )
    assert "filled from: Sentinel-2A_2018-07-20" in result["log"]
    assert list_downloaded(rome.files) == ["07-05", "07-20"]
    red, kept = read_roles(result["OUTPUT"])["red"], read(tmp_path / "s.tif") == 0
    assert np.isfinite(red).all()
    assert kept.mean() > 0.1
    assert red[kept] == pytest.approx(read(data / "rome/2018-07-05.tif")[3][kept] / 1e4, abs=1e-6)
    assert jobs.detect_clouds(result["OUTPUT"], tmp_path / "m.tif").cloud < 1
    assert "Copernicus" in info(result["OUTPUT"])["metadata"][""]["CREDIT"]


def test_a_clear_day_needs_no_other(rome, tmp_path):
    made = jobs.make_cloud_free("2018-07-19", tmp_path / "o.tif", extent=rome.bounds, url=rome.url)
    assert made == (datetime.date(2018, 7, 20), "Sentinel-2A_2018-07-20", [], 0, 0, None)
    assert list_downloaded(rome.files) == ["07-20"]


@pytest.fixture
def season(web, data):
    """Makes a catalogue from one clear date, with white cloud or no data over some columns."""
    grid, clear = read_rome(data / "rome/2018-07-20.tif", web.folder)

    def make(clouds, value=9000):
        items = []
        for day, (left, right) in clouds.items():
            planes = {key: plane.copy() for key, plane in clear.items()}
            for key, plane in planes.items():
                columns = slice(*(round(edge * plane.shape[1]) for edge in (left, right)))
                plane[:, columns] = value and (9 if key == "scl" else value)
            items.append(
                write_item(
                    web.folder, web.url, f"S2A_2018-{day}", f"2018-{day}T10:00:00Z", grid, planes
                )
            )
        return {**answer_with(web, items), "extent": tuple(items[0]["bbox"])}

    return make


def test_an_overcast_day_is_passed_over_and_fetching_stops_when_all_is_seen(season, web, tmp_path):
    clouds = {"07-10": (0, 1), "07-12": (0.2, 0.8), "07-14": (0, 0.4), "07-16": (0.6, 1)}
    options = season({**clouds, "07-18": (0.1, 0.9), "07-25": (0.4, 0.6)})
    made = jobs.make_cloud_free("2018-07-10", tmp_path / "o.tif", **options)
    assert (str(made.day), made.unfilled) == ("2018-07-12", 0)
    assert list_downloaded(web) == ["07-12", "07-14", "07-16"]


def test_where_the_pass_did_not_reach_is_filled_too(season, tmp_path):
    options = season({"07-10": (0.6, 1), "07-15": (0, 0)}, value=0)
    made = jobs.make_cloud_free("2018-07-10", tmp_path / "o.tif", **options)
    assert made.references == ["Sentinel-2A_2018-07-15"]
    assert np.isfinite(read(tmp_path / "o.tif")).all()


@pytest.mark.parametrize("others", [{}, {"07-15": (0.3, 0.7)}])
def test_ground_that_no_date_shows_is_no_data(season, tmp_path, others):
    warnings, options = [], season({"07-10": (0.1, 0.6), **others})
    feedback = jobs.Feedback(warn=warnings.append)
    made = jobs.make_cloud_free("2018-07-10", tmp_path / "o.tif", feedback=feedback, **options)
    red = read_roles(tmp_path / "o.tif")["red"]
    assert np.isnan(red[:, 80:150]).all()
    assert made.unfilled == np.isnan(red).sum()
    assert "no date shows the ground" in warnings[-1]


def test_an_overcast_season_is_refused(web, old_output):
    options = answer_with(web, [make_item(web, "a", "2020-01-01T03:00:00Z", scl=9)])
    with pytest.raises(jobs.UncloudedError, match="No date near 2020-01-02"):
        jobs.make_cloud_free("2020-01-02", old_output, **options)


def test_the_same_season_of_last_year_is_nearer_than_half_a_year():
    day = datetime.date(2020, 7, 1)
    others = (day + datetime.timedelta(days) for days in (-20, -366, 120))
    assert [round(measure_distance(day, other)) for other in others] == [20, 31, 120]


@settings(max_examples=100, derandomize=True, deadline=None)
@given(
    arrays(bool, (MOST_REFERENCES + 1, 4, 4), fill=st.nothing()),
    st.permutations(range(MOST_REFERENCES)),
)
def test_chosen_dates_show_all_that_can_be_seen_and_none_is_spare(flags, distances):
    hidden, *shown = flags
    chosen, left = choose_fewest(Holes(hidden, np.zeros_like(hidden), False), shown, distances)
    assert np.array_equal(left, hidden & ~np.any(shown, axis=0))
    for place in chosen if len(chosen) > 1 else ():
        rest = np.any([shown[other] for other in chosen if other != place], axis=0)
        assert (hidden & ~left & ~rest).any()


def test_an_area_that_no_pass_reaches_is_counted_and_costs_no_download(rome, tmp_path):
    west, south, east, north = rome.bounds
    wide = west, south, 2 * east - west, north
    made = jobs.make_cloud_free("2018-07-20", tmp_path / "o.tif", extent=wide, url=rome.url)
    assert made.unfilled == np.isnan(read(tmp_path / "o.tif")[0]).sum() == 256**2
    assert list_downloaded(rome.files) == ["07-20"]


def test_a_picture_that_is_mostly_an_estimate_says_so(rome, tmp_path):
    warnings = []
    options = {
        "extent": rome.bounds,
        "url": rome.url,
        "feedback": jobs.Feedback(warn=warnings.append),
    }
    jobs.make_cloud_free("2018-03-07", tmp_path / "o.tif", **options)
    assert "choose a clearer day" in warnings[0]
