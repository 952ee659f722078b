"""Each provider's ways, from its recorded answers."""

import copy
import datetime

import numpy as np
import pytest
from files import info, names, read, read_roles
from hypothesis import given, settings
from hypothesis import strategies as st
from local_web import Answer
from replay import GRID, answer_with, load, make_item, move_here

from unclouded import jobs
from unclouded.core.base.feedback import LOGGED
from unclouded.rasters.sources.catalogue.items import parse_item
from unclouded.rasters.sources.catalogue.overpasses import group_overpasses
from unclouded.rasters.sources.catalogue.search import Catalogue

ALWAYS = {"start": "2000-01-01", "end": "2030-01-01"}
BOX, DAY = (12, 41, 13, 42), datetime.date(2023, 10, 8)
EARTH_SEARCH = "earth-search_page1_s2-l2a_and_landsat"


def first_item(data, name, web, collection=None):
    answer = load(data, name, web)
    items = answer.get("features", [answer])
    return next(item for item in items if collection in (None, item["collection"]))


def fetch_red(web, item, tmp_path, **options):
    (date,) = jobs.fetch_dates(
        tmp_path / "out", bands="red", **answer_with(web, [item]), **ALWAYS, **options
    )
    return date, float(read(date.path).mean())


@pytest.mark.parametrize(
    ("recording", "collection", "keys", "stored", "expected"),
    [
        (EARTH_SEARCH, "sentinel-2-l2a", ("red", "scl"), 1500, 0.15),
        ("earth-search_filter_ignored", "sentinel-2-c1-l2a", ("red", "scl"), 1500, 0.05),
        ("earth-search-v0_item", None, ("B04", "SCL"), 1500, 0.15),
        ("pc_s2_get_page", None, ("B04", "SCL"), 1500, 0.05),
        ("pc_s2_post_page1", None, ("B04", "SCL"), 1500, 0.05),
        ("pc_s2_baseline_02-12_item", None, ("B04", "SCL"), 1500, 0.15),
        ("cdse_s2_collection1_2020", None, ("B04_10m", "SCL_20m"), 1500, 0.05),
        ("cdse_s2c_2026", None, ("B04_10m", "SCL_20m"), 1500, 0.05),
        ("pc_landsat_page", None, ("red", "qa_pixel"), 10_000, 0.075),
        ("usgs_landsat_item", None, ("red", "qa_pixel"), 10_000, 0.075),
        ("pc_modis-09A1_page", None, ("sur_refl_b01", "sur_refl_state_500m"), 1500, 0.15),
    ],
)
def test_reflectance_is_true(data, web, tmp_path, recording, collection, keys, stored, expected):
    item = first_item(data, recording, web, collection)
    move_here(item, web, dict(zip(keys, (np.uint16(stored), np.uint8(4)))))
    date, red = fetch_red(web, item, tmp_path)
    assert red == pytest.approx(expected, abs=1e-6)
    tags = info(date.path)["metadata"][""]
    assert str(date.day) in date.name == tags["PLATFORM"].replace(" ", "-") + f"_{date.day}"
    assert tags["CREDIT"].split()[0] in ("Contains", "Landsat", "MODIS")
    assert ("SUN_AZIMUTH" in tags) == ("ACQUISITION_TIME" in tags) == ("modis" not in recording)


@pytest.mark.parametrize(("darkest", "expected"), [(1100, 0.01), (200, 0.02)])
def test_where_the_flag_of_the_offset_is_false_the_pixels_decide(
    data, web, tmp_path, darkest, expected
):
    item = first_item(data, EARTH_SEARCH, web)
    item["properties"]["earthsearch:boa_offset_applied"] = False
    bands = dict.fromkeys(("red", "nir", "swir22"), np.uint16(darkest))
    move_here(item, web, {**bands, "scl": np.uint8(4)})
    assert fetch_red(web, item, tmp_path)[1] == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(
    ("sensor", "nir", "tenth", "expected"),
    [("s30", "B08", "cirrus", 0.2), ("l30", "B05", "lwir11", 293.15)],
)
def test_the_tenth_band_of_hls(data, web, tmp_path, sensor, nir, tenth, expected):
    assets = load(data, f"pc_hls2-{sensor}_collection_template", web)["item_assets"]
    for key, asset in assets.items():
        asset["href"] = f"{web.url}/{key}.tif"
    item = {"id": "x", "collection": f"hls2-{sensor}", "assets": assets}
    item["properties"] = {"datetime": "2023-06-02T03:00:00Z"}
    stored = np.full(GRID.whole.shape, 2000, np.int16)
    stored[0] = -9999
    move_here(item, web, {nir: stored, "B10": stored, "Fmask": np.uint8(2)})
    (date,) = jobs.fetch_dates(
        tmp_path / "o", bands=["nir", "B10"], **answer_with(web, [item]), **ALWAYS
    )
    found = read_roles(date.path)
    assert list(found) == ["nir", tenth]
    assert np.isnan(found[tenth][0]).all()
    assert found[tenth][1:] == pytest.approx(expected)
    assert date.cloud == jobs.decode_quality(date.quality, tmp_path / "m.tif").cloud == 100


def test_a_collection_that_must_be_paid_for_says_so(data, web, tmp_path):
    item = first_item(data, EARTH_SEARCH, web, "landsat-c2-l2")
    with pytest.raises(jobs.UncloudedError, match="account and a payment"):
        fetch_red(web, move_here(item, web, {}), tmp_path)


def test_a_collection_that_needs_an_account_says_so(data, web, tmp_path):
    item = move_here(first_item(data, "cdse_s2c_2026", web), web, {})
    refuse = lambda asked: Answer(401) if "odata" in asked.path else None  # noqa: E731
    with pytest.raises(jobs.UncloudedError, match="needs an account"):
        jobs.fetch_dates(tmp_path, **answer_with(web, [item], otherwise=refuse), **ALWAYS)


def test_an_unknown_collection_says_so(data, web, tmp_path):
    absent = Answer(404, load(data, "earth-search_404", web))
    options = answer_with(web, [], otherwise=lambda a: absent if "collections/" in a.path else None)
    with pytest.raises(jobs.UncloudedError, match="no collection “hls2-s30, hls2-l30”"):
        jobs.fetch_dates(tmp_path, collection="HLS", **options)


def test_tokens_are_shared_renewed_and_kept_secret(data, web, tmp_path):
    item = first_item(data, "pc_s2_get_page", web)
    move_here(item, web, dict.fromkeys(("B02", "B03", "B04", "B08", "SCL"), np.uint16(4)))
    tokens, log = [], []

    def guard(asked):
        if asked.path == "/api/sas/v1/token/sentinel2l2a01/sentinel2-l2":
            answer = load(data, "pc_token", web)
            tokens.append(answer["token"] + f"hush{len(tokens)}")
            return Answer(body={**answer, "token": tokens[-1]})
        # The first token ends early.
        is_valid = tokens and asked.query == tokens[-1] and (len(tokens) > 1 or not web.sent)
        return Answer(403) if asked.path.endswith(".tif") and not is_valid else None

    options = answer_with(web, [item], load(data, "pc_landing", web), guard)
    feedback = jobs.Feedback(log.append, log.append)
    bands = "blue green red nir"
    (date,) = jobs.fetch_dates(tmp_path / "o", bands=bands, feedback=feedback, **options, **ALWAYS)
    assert len(names(date.path)) == 4
    assert len(tokens) == 2
    assert "hush" not in str(log)
    assert not any(b"hush" in path.read_bytes() for path in (tmp_path / "o").rglob("*.*"))


@pytest.mark.parametrize(
    ("landing", "pages", "method", "sign"),
    [
        ("earth-search_landing", (EARTH_SEARCH, "earth-search_page2_empty"), "POST", "next"),
        ("pc_landing", ("pc_s2_post_page1", "pc_s2_post_page2"), "POST", "token"),
        ("pc_landing", ("pc_s2_get_page", "pc_landsat_page"), "GET", "token"),
    ],
)
def test_pages_are_followed_to_the_end(data, web, landing, pages, method, sign):
    first, last = (load(data, name, web) for name in pages)
    last["links"] = [link for link in last["links"] if link["rel"] != "next"]
    answers = [load(data, landing, web), first, last]
    web.intercept = lambda asked: Answer(body=answers.pop(0))
    items = Catalogue(web.url, ["sentinel-2-l2a"], "", LOGGED).search(BOX, DAY, DAY)
    assert len(items) == len(first["features"]) + len(last["features"])
    assert web.asked[2].method == method
    assert sign in (web.asked[2].body or web.asked[2].query)
    has_twin = "sentinel-2-c1-l2a" in web.asked[1].body["collections"]
    assert has_twin == landing.startswith("earth")


def test_a_merged_link_keeps_the_search_and_a_heavy_page_is_halved(web):
    link = {"rel": "next", "href": "search", "method": "POST", "merge": True, "body": {"page": 2}}

    def search(asked):
        if asked.body["limit"] > 30:
            return Answer(500)
        return Answer(
            body={"links": [] if "page" in asked.body else [{**link, "headers": {"X-Page": "2"}}]}
        )

    Catalogue(answer_with(web, [], otherwise=search)["url"], ["c"], "", LOGGED).search(
        BOX, DAY, DAY
    )
    last = web.asked[-1]
    assert (last.body["page"], last.body["limit"], last.body["bbox"]) == (2, 25, list(BOX))
    assert last.headers["X-Page"] == "2"


def test_a_catalogue_that_takes_only_get_and_an_area_on_the_date_line(web, tmp_path):
    landing = {"links": [{"rel": "search", "href": "search"}]}
    options = {**answer_with(web, [], landing), "extent": (179.95, -17, 180.05, -16.9)}
    found = lambda asked: Answer(body={}) if "collections/" in asked.path else None  # noqa: E731
    answer_with(web, [], landing, found)
    assert jobs.fetch_dates(tmp_path, **options) == []
    boxes = [asked.query.split("&")[1].split("%2C")[::2] for asked in web.asked[1:3]]
    assert boxes == [["bbox=179.95", "180"], ["bbox=-180", "-179.95"]]


def test_one_scene_in_two_collections_is_one_date(data, web):
    features = load(data, "earth-search_filter_ignored", web)["features"]
    twins = [f for f in features if f["collection"].endswith("l2a") and "24MUV" in f["id"]]
    items = [parse_item(feature, web.url, "", [BOX]) for feature in twins]
    (overpass,) = group_overpasses(items, -39)
    assert (len(items), len(overpass.items)) == (2, 1)


def test_days_are_local_and_orbits_and_satellites_stay_apart(web):
    def item(time, platform="sentinel-2a"):
        facts = {"datetime": time, "platform": platform}
        return parse_item({"id": time + platform, "properties": facts}, web.url, "c", [BOX])

    times = "2020-01-01T23:59:55Z", "2020-01-02T00:00:05Z", "2020-01-02T01:40:00Z"
    overpasses = group_overpasses([*map(item, times), item(times[0], "Sentinel-2B")], 155)
    assert {o.name: len(o.items) for o in overpasses} == {
        "Sentinel-2A_2020-01-02": 2,
        "Sentinel-2A_2020-01-02_2": 1,
        "Sentinel-2B_2020-01-02": 1,
    }


@pytest.mark.parametrize(
    "href", ["{path}", "file://{path}", "/vsicurl/{url}/good/red.tif", "{url}/a.vrt"]
)
def test_an_asset_is_read_only_from_the_web_and_as_a_plain_raster(web, tmp_path, href):
    good, bad = (
        make_item(web, name, f"2020-01-0{day}T03:00:00Z") for day, name in ((1, "good"), (2, "bad"))
    )
    path, warnings = web.folder / "good/red.tif", []
    source = f"<SimpleSource><SourceFilename>{path}</SourceFilename></SimpleSource>"
    (web.folder / "a.vrt").write_text(
        f'<VRTDataset rasterXSize="64" rasterYSize="64"><SRS>{GRID.crs}</SRS><GeoTransform>'
        f"{str(GRID.transform)[1:-1]}</GeoTransform><VRTRasterBand>{source}</VRTRasterBand></VRTDataset>"
    )
    bad["assets"]["red"]["href"] = href.format(path=path, url=web.url)
    feedback = jobs.Feedback(warn=warnings.append)
    dates = jobs.fetch_dates(
        tmp_path / "o", feedback=feedback, **answer_with(web, [good, bad]), **ALWAYS
    )
    assert [str(date.day) for date in dates] == ["2020-01-01"]
    assert "2020-01-02” is passed over" in warnings[0]


def test_a_catalogues_text_is_no_path_and_no_markup(web, tmp_path):
    item = make_item(web, "a", "2020-01-01T03:00:00Z", platform="../../<b>up</b>\\:")
    item["id"] = "<script>"
    (date,) = jobs.fetch_dates(tmp_path / "o", **answer_with(web, [item]), **ALWAYS)
    assert date.path == str(tmp_path / "o/b_up_b_2020-01-01.tif")
    assert "<" not in str(info(date.path)["metadata"])


@pytest.mark.parametrize(
    ("answer", "said"),
    [
        ({"links": [{"rel": "next", "href": "search"}]}, "do not end"),
        ({"links": [{"rel": "next", "href": "file:///items.json"}]}, "only http and https"),
        ({"numberMatched": 80_000}, "80,000 scenes"),
        (b"<html>Sign in</html>", "not a catalogue's"),
        (b"[" * 100_000, "not a catalogue's"),
        (b" " * (33 << 20), "past the limit"),
    ],
    ids=range(6),
)
def test_answers_are_bounded(web, tmp_path, answer, said):
    with pytest.raises(jobs.UncloudedError, match=said):
        jobs.fetch_dates(tmp_path, **answer_with(web, [], otherwise=lambda a: Answer(body=answer)))


_JUNK = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.text(max_size=5),
    lambda inner: (
        st.lists(inner, max_size=2) | st.dictionaries(st.text(max_size=4), inner, max_size=2)
    ),
    max_leaves=4,
)


@pytest.fixture(scope="module")
def recorded_item(data):
    return first_item(data, EARTH_SEARCH, type("Web", (), {"url": "http://127.0.0.1:1"}))


@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.data())
def test_no_field_of_an_item_can_crash_its_reader(recorded_item, drawn):
    parent = item = copy.deepcopy(recorded_item)
    item["assets"] = {key: item["assets"][key] for key in ("red", "scl")}
    while True:
        key = drawn.draw(
            st.sampled_from(list(parent) if isinstance(parent, dict) else range(len(parent)))
        )
        if not (
            parent[key] and isinstance(parent[key], (dict, list)) and drawn.draw(st.integers(0, 4))
        ):
            break
        parent = parent[key]
    parent[key] = drawn.draw(_JUNK)
    parsed = parse_item(item, "http://127.0.0.1:1", "c", [BOX])
    assert parsed is None or group_overpasses([parsed], 0)[0].name.endswith("2023-10-08")
