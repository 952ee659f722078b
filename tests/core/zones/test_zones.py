import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from osgeo import ogr

from unclouded.core.zones import statistics
from unclouded.core.zones.statistics import Gatherer
from unclouded.rasters.grids.grid import Grid
from unclouded.rasters.grids.zones import Zones

GRID = Grid(7, 5, (500_000, 1, 0, 4_000_005, 0, -1), "EPSG:32633")
_PLACES = st.integers(-12, 40).map(lambda quarters: quarters / 4)


def box(west, south, east, north):
    return f"({west} {south},{east} {south},{east} {north},{west} {north},{west} {south})"


def make_zones(shapes, crs):
    return Zones([""] * len(shapes), [bytes(shape.ExportToWkb()) for shape in shapes], crs)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(
    st.lists(st.lists(st.tuples(_PLACES, _PLACES), min_size=3, max_size=6), min_size=1, max_size=3)
)
def test_shares_of_pixels_are_those_of_geos(clouds):
    hole = ogr.CreateGeometryFromWkt(f"POLYGON({box(500_002.5, 4_000_002, 500_003.25, 4_000_003)})")
    texts = (",".join(f"{500_000 + x} {4_000_000 + y}" for x, y in points) for points in clouds)
    hulls = (ogr.CreateGeometryFromWkt(f"MULTIPOINT({text})").ConvexHull() for text in texts)
    shapes = [hull.Difference(hole) for hull in hulls if hull.GetDimension() == 2] + [hole]
    cut = make_zones(shapes, GRID.crs).cover(GRID)[0].cut(GRID.whole)
    found = np.zeros((len(shapes), GRID.width * GRID.height))
    found[cut.zones, cut.pixels] = cut.shares
    for pixel, shares in enumerate(found.T):
        west, north = GRID.to_map(pixel % GRID.width, pixel // GRID.width)
        square = ogr.CreateGeometryFromWkt(f"POLYGON({box(west, north - 1, west + 1, north)})")
        parts = (shape.Intersection(square) for shape in shapes)
        assert shares == pytest.approx(
            [p.GetArea() if p.GetDimension() == 2 else 0 for p in parts], abs=1e-5
        )


@settings(max_examples=100, derandomize=True, deadline=None)
@given(
    arrays(np.int64, 30, elements=st.integers(0, 3)),
    arrays(np.float32, 30, elements=st.floats(-2, 2, width=32) | st.just(np.nan)),
)
def test_statistics_in_parts_are_those_of_numpy(zones, values):
    gatherer = Gatherer(np.full(4, 30))
    for part in (np.s_[:11], np.s_[11:]):
        gatherer.add(gatherer.measure(zones[part], values[part]))
        gatherer.finish_zones(~np.isin(np.arange(4), zones[11:]))
    for zone, found in enumerate(np.transpose(gatherer.summarise())):
        own = values[(zones == zone) & np.isfinite(values)].astype(float)
        expected = (own.mean(), np.median(own), own.std()) if own.size else [np.nan] * 3
        assert found == pytest.approx(expected, abs=1e-6, nan_ok=True)


def test_the_median_of_a_vast_zone_is_of_a_sample(monkeypatch):
    monkeypatch.setattr(statistics, "MOST_FOR_MEDIAN", 1000)
    gatherer = Gatherer(np.array([100_000]))
    part = gatherer.measure(np.zeros(100_000, int), np.linspace(0, 1, 100_000))
    gatherer.add(part)
    assert part.keys.size <= 1000
    assert gatherer.summarise().median == pytest.approx(0.5, abs=0.002)
