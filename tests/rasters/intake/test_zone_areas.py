import pytest
from osgeo import ogr
from qgis.core import QgsCoordinateReferenceSystem, QgsDistanceArea, QgsGeometry, QgsProject

from unclouded.rasters.grids.zones import Zones


def box(west, south, east, north):
    return f"({west} {south},{east} {south},{east} {north},{west} {north},{west} {south})"


def make_zones(shapes, crs):
    return Zones([""] * len(shapes), [bytes(shape.ExportToWkb()) for shape in shapes], crs)


@pytest.mark.parametrize(
    ("crs", "rings"),
    [
        ("EPSG:4326", box(10, 60, 40, 75) + "," + box(20, 65, 25, 70)),
        ("EPSG:4326", box(12.5, 42, 12.5001, 42.0001)),
        ("EPSG:3857", box(1e6, 9e6, 2e6, 9.5e6)),
        ("EPSG:3413", box(-5e5, -4e5, 6e5, 7e5)),
        ("EPSG:3031", box(-3e5, -2e6, 4e5, -1.5e6)),
        ("EPSG:2263", box(1e6, 2e5, 1.01e6, 2.2e5)),
    ],
    ids=["a hole", "tiny", "Mercator", "the pole", "the date line", "feet"],
)
def test_areas_are_those_of_qgis(qgis_app, crs, rings):
    ruler, text = QgsDistanceArea(), f"POLYGON({rings})"
    ruler.setSourceCrs(QgsCoordinateReferenceSystem(crs), QgsProject.instance().transformContext())
    ruler.setEllipsoid("WGS84")
    (area,) = make_zones([ogr.CreateGeometryFromWkt(text)], crs).areas
    assert area == pytest.approx(ruler.measureArea(QgsGeometry.fromWkt(text)) / 1e6, rel=2e-4)
