"""The one way in for shapes, from Python and through Processing."""

import csv
import json
import re

import numpy as np
import pytest
from datasets import DATA
from files import info, read, write_mask, write_polygons
from hypothesis import given, settings
from hypothesis import strategies as st
from osgeo import gdal, ogr
from qgis.core import QgsProcessingException, QgsVectorLayer

from unclouded import jobs
from unclouded.rasters.intake.shapes import read_zones

pytestmark = pytest.mark.usefixtures("data")
REPORTS = DATA.parent / "reports"
IMAGE = REPORTS / "plots-as-points/2018-07-20.tif"
WEST, NORTH = 500_000, 4_400_000


@pytest.fixture(params=["python", "path", "layer"])
def tabulate(request, run, project, tmp_path):
    """Gives the rows and the log of a table of one clear date."""

    def make_table(zones, field="", **options):
        log, table = [], tmp_path / "table.csv"
        if request.param == "python":
            feedback = jobs.Feedback(log.append, log.append)
            jobs.tabulate_zones(
                [IMAGE], zones, table, name_field=field, feedback=feedback, **options
            )
        else:
            if request.param == "layer":
                zones = project.addMapLayer(QgsVectorLayer(str(zones), "zones"))
            options = {key.upper(): value for key, value in options.items()}
            given = {"INPUTS": [IMAGE], "ZONES": zones, "NAME_FIELD": field, "OUTPUT": table}
            log.append(run("zonetable", **given, LOAD=False, **options)["log"])
        return list(csv.DictReader(table.read_text("utf-8-sig").splitlines())), " ".join(log)

    make_table.way = request.param
    return make_table


REFUSALS = (jobs.UncloudedError, QgsProcessingException)


def save(path, *shapes, name="a"):
    """From well-known text, in metres from the image's corner."""
    features = [
        {
            "type": "Feature",
            "properties": {"name": name},
            "geometry": json.loads(place(s).ExportToJson()),
        }
        for s in shapes
    ]
    crs = {"type": "name", "properties": {"name": "EPSG:32650"}}
    path.write_text(json.dumps({"type": "FeatureCollection", "crs": crs, "features": features}))
    return path


def place(text):
    def move(found):
        return f"{WEST + int(found[1])} {NORTH - int(found[2])}"

    return ogr.CreateGeometryFromWkt(re.sub(r"(\d+) (\d+)", move, text))


def total(row):
    return sum(float(value) for key, value in row.items() if key.endswith("_km2"))


SQUARE, OTHER = "((0 0, 400 0, 400 400, 0 400, 0 0))", "((200 0, 600 0, 600 400, 200 400, 200 0))"


@pytest.mark.parametrize(
    ("shape", "km2", "is_broken"),
    [
        ("POLYGON((0 0, 1000 1000, 1000 0, 0 1000, 0 0))", 0.5, True),
        (
            "POLYGON((0 0, 600 0, 600 600, 200 600, 200 200, 400 200, 400 800, 0 800, 0 0))",
            0.44,
            True,
        ),
        (f"MULTIPOLYGON({SQUARE}, {OTHER})", 0.24, True),
        (f"POLYGON({SQUARE[1:-1]}, {OTHER[1:-1]})", 0.08, True),
        (f"GEOMETRYCOLLECTION(POINT(900 900), POLYGON{SQUARE}, POLYGON{OTHER})", 0.24, False),
    ],
    ids=["bow tie", "loop", "overlapping parts", "a hole over the edge", "collection"],
)
def test_a_broken_polygon_is_mended(tabulate, tmp_path, shape, km2, is_broken):
    (row,), log = tabulate(save(tmp_path / "zones.geojson", shape))
    assert total(row) == pytest.approx(km2, rel=0.002)
    assert ("are mended" in log) == is_broken


@pytest.mark.parametrize("role", ["CLIP", "EDITS"])
def test_a_bow_tie_does_not_crash_other_tools(run, project, tmp_path, role):
    path = save(tmp_path / "tie.geojson", "POLYGON((0 0, 1000 1000, 1000 0, 0 1000, 0 0))")
    grid = {"transform": (WEST, 10, 0, NORTH, 0, -10), "epsg": 32650}
    mask = write_mask(tmp_path / "m.tif", np.full((100, 100), role == "CLIP"), **grid)
    result = run(
        "refinemask", INPUT=mask, **{role: project.addMapLayer(QgsVectorLayer(str(path), "tie"))}
    )
    assert np.mean(read(result["OUTPUT"]) == 1) == pytest.approx(0.5, abs=0.02)


@settings(derandomize=True, max_examples=40, deadline=None, database=None)
@given(
    st.lists(st.tuples(*[st.integers(0, 9)] * 2, *[st.integers(1, 5)] * 2), min_size=1, max_size=5)
)
def test_overlapping_parts_count_once(boxes):
    covered, parts = np.zeros((15, 15), bool), []
    for x, y, width, height in boxes:
        covered[y : y + height, x : x + width] = True
        w, n, e, s = (100 * value for value in (x, y, x + width, y + height))
        parts.append(f"(({w} {n}, {e} {n}, {e} {s}, {w} {s}, {w} {n}))")
    wkb = bytes(place(f"MULTIPOLYGON({', '.join(parts)})").ExportToWkb())
    zones = read_zones(jobs.Zones([""], [wkb], "EPSG:32650"), "", 0, jobs.Feedback())
    assert zones.areas[0] == pytest.approx(covered.sum() / 100, rel=0.002)


# A layer is one folder, which the user has chosen.
@pytest.mark.parametrize("tabulate", ["python", "path"], indirect=True)
def test_every_folder_of_a_kml_is_read(tabulate):
    ours, theirs = (
        tabulate(REPORTS / f"kml-with-folders/{n}.kml", "Name")[0] for n in ("in", "twin")
    )
    assert [row["zone"] for row in ours] == ["upper", "lower"]
    assert ours == theirs


def test_a_geopackage_of_several_layers_is_asked_about(tabulate, tmp_path):
    path = str(tmp_path / "farm.gpkg")
    for name, shape in (("roads", OTHER), ("fields", SQUARE)):
        source = str(save(tmp_path / f"{name}.geojson", f"POLYGON{shape}", name=name))
        gdal.VectorTranslate(
            path, source, layerName=name, accessMode="update" if name == "fields" else None
        )
    if tabulate.way != "layer":
        with pytest.raises(REFUSALS, match=r"roads, fields.*farm.gpkg\|layername=roads"):
            tabulate(path)
    assert tabulate(f"{path}|layername=fields", "name")[0][0]["zone"] == "fields"


def test_a_point_has_the_value_of_its_pixel(tabulate):
    ours, theirs = (tabulate(IMAGE.with_name(f"{n}.geojson"), "Name")[0] for n in ("in", "twin"))
    for row, expected in zip(ours, theirs):
        assert (row["zone"], float(row["observed_percent"])) == (expected["zone"], 100)
        assert float(row["ndvi_mean"]) == pytest.approx(float(expected["ndvi_mean"]), abs=2e-5)


@pytest.mark.parametrize(
    "text",
    [
        "plot,lon,lat\n地块,117.00239283,39.7480604\n",
        "\ufeffLatitude;Longitude;Plot\r\n39,7480604;117,00239283;地块\r\n",
        "plot\t纬度\t经度\n地块\t39.7480604\t117.00239283\n\n",
        "plot,x,y,decimalLongitude,decimalLatitude\n地块,3,4,117.00239283,39.7480604\n,,,,\n",
        'plot,WKT\n地块,"POINT (117.00239283 39.7480604)"\n',
    ],
)
def test_points_in_a_csv(tabulate, tmp_path, text):
    (tmp_path / "plots.csv").write_bytes(text.encode())
    (row,), _ = tabulate(tmp_path / "plots.csv", "plot")
    expected = tabulate(IMAGE.with_name("in.geojson"))[0][0]
    assert (row["zone"], row["ndvi_mean"]) == ("地块", expected["ndvi_mean"])


def test_a_radius_makes_circles(tabulate, tmp_path):
    (row,), _ = tabulate(save(tmp_path / "a.geojson", "POINT(505 505)"), radius=100)
    rows, columns = np.indices(read(IMAGE).shape[1:])
    red, nir = read(IMAGE)[2:4, np.hypot(rows - 50, columns - 50) < 10].astype(float)
    assert total(row) == pytest.approx(np.pi / 100, rel=1e-4)
    assert float(row["ndvi_mean"]) == pytest.approx(np.mean((nir - red) / (nir + red)), abs=0.003)


@pytest.mark.parametrize("code_page", [0, 0x57], ids=["none", "Latin-1"])
def test_names_of_an_unknown_encoding_are_refused_with_a_cure(tabulate, tmp_path, code_page):
    source, path = save(tmp_path / "a.geojson", f"POLYGON{SQUARE}", name="four"), tmp_path / "a.shp"
    gdal.VectorTranslate(str(path), str(source))
    table = bytearray(path.with_suffix(".dbf").read_bytes().replace(b"four", "北田".encode("gbk")))
    table[29] = code_page
    path.with_suffix(".dbf").write_bytes(table)
    with pytest.raises(REFUSALS, match=r"\.cpg"):
        tabulate(path, "name")
    for part in tmp_path.glob("a.*"):
        part.rename(part.with_stem("b"))
    (tmp_path / "b.cpg").write_text("GBK")
    assert tabulate(tmp_path / "b.shp", "name")[0][0]["zone"] == "北田"


@pytest.mark.parametrize(
    ("transform", "epsg", "width", "cloud"),
    [((170, 0.1, 0, -10, 0, -0.1), 4326, 20, 20), ((-180, 1, 0, -10, 0, -0.1), 4326, 360, 2)],
    ids=["a grid past 180", "the whole world"],
)
def test_a_box_across_180(run, tmp_path, transform, epsg, width, cloud):
    mask = write_mask(tmp_path / "m.tif", np.ones((100, 360)), transform=transform, epsg=epsg)
    box = (179, -17, -179, -16)
    jobs.refine_mask(mask, tmp_path / "a.tif", extent=box, clip=box)
    assert read(tmp_path / "a.tif").shape == (10, width)
    assert np.count_nonzero(read(tmp_path / "a.tif") == 1) == 10 * cloud
    jobs.refine_mask(
        mask, tmp_path / "b.tif", clip=write_polygons(tmp_path / "b.json", [(*box, "")], 4326)
    )
    assert np.array_equal(read(tmp_path / "b.tif"), read(tmp_path / "a.tif"))
    result = run("refinemask", INPUT=mask, EXTENT="179,-179,-17,-16 [EPSG:4326]")
    assert read(result["OUTPUT"]).shape == (10, width)


def test_a_box_across_180_on_a_projected_grid(tmp_path):
    grid = {"transform": (600_000, 1000, 0, 8_300_000, 0, -1000), "epsg": 32760}
    mask = write_mask(tmp_path / "m.tif", np.ones((400, 500)), **grid)
    jobs.refine_mask(mask, tmp_path / "a.tif", extent=(179.5, -17, -179.5, -16))
    assert info(tmp_path / "a.tif")["size"] == pytest.approx([108, 112], abs=2)
