"""Writing and reading small rasters for tests."""

import json
import resource
from contextlib import contextmanager
from itertools import chain

import numpy as np
from osgeo import gdal, gdal_array, osr

UTM = (500_000, 30, 0, 4_400_000, 0, -30)


def write(path, values, names=(), *, transform=UTM, epsg=32651, driver="GTiff", options=(), **tags):
    """`tags` may be nodata, scale, offset and metadata."""
    values = np.asarray(values)
    values = values.astype(np.float32) if values.dtype == np.float64 else values
    values = values.reshape(-1, *values.shape[-2:])
    kind = gdal_array.NumericTypeCodeToGDALTypeCode(values.dtype)
    memory = gdal.GetDriverByName("MEM").Create("", *values.shape[:0:-1], len(values), kind)
    if transform:
        memory.SetGeoTransform(transform)
        reference = osr.SpatialReference()
        reference.ImportFromEPSG(epsg)
        memory.SetProjection(reference.ExportToWkt())
    memory.SetMetadata(tags.get("metadata", {}))
    for index, plane in enumerate(values):
        band = memory.GetRasterBand(index + 1)
        band.WriteArray(plane)
        band.SetDescription(names[index] if names else "")
        for key, setter in (
            ("nodata", band.SetNoDataValue),
            ("scale", band.SetScale),
            ("offset", band.SetOffset),
        ):
            if key in tags:
                setter(tags[key])
    gdal.GetDriverByName(driver).CreateCopy(str(path), memory, options=list(options)).FlushCache()
    return str(path)


def write_mask(path, codes, **options):
    return write(path, np.asarray(codes, np.uint8), nodata=255, **options)


def write_polygons(path, boxes, epsg=32651):
    """`boxes` are (west, south, east, north, class)."""
    features = [
        {
            "type": "Feature",
            "properties": {"kind": kind},
            "geometry": {
                "type": "Polygon",
                "coordinates": [[[w, s], [e, s], [e, n], [w, n], [w, s]]],
            },
        }
        for w, s, e, n, kind in boxes
    ]
    crs = {"type": "name", "properties": {"name": f"EPSG:{epsg}"}}
    path.write_text(json.dumps({"type": "FeatureCollection", "crs": crs, "features": features}))
    return str(path)


def read(path):
    return gdal.Open(str(path)).ReadAsArray()


def read_valid(path, band=1):
    dataset = gdal.Open(str(path))
    return dataset.GetRasterBand(band).GetMaskBand().ReadAsArray() > 0


def info(path):
    return gdal.Info(str(path), format="json")


def names(path):
    return [band.get("description", "") for band in info(path)["bands"]]


def read_roles(path):
    values = read(path)
    return dict(
        zip((name.split()[0] for name in names(path)), values.reshape(-1, *values.shape[-2:]))
    )


def pixel_lonlat(path, where=...):
    """The longitude and latitude of pixels' centres."""
    dataset = gdal.Open(str(path))
    t = dataset.GetGeoTransform()
    x, y = np.meshgrid(np.arange(dataset.RasterXSize) + 0.5, np.arange(dataset.RasterYSize) + 0.5)
    x, y = x[where], y[where]
    source, target = dataset.GetSpatialRef(), osr.SpatialReference()
    target.ImportFromEPSG(4326)
    target.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    points = np.stack([t[0] + x * t[1], t[3] + y * t[5]], -1).reshape(-1, 2)
    moved = osr.CoordinateTransformation(source, target).TransformPoints(points.tolist())
    moved = np.fromiter(chain.from_iterable(moved), float).reshape(-1, 3)
    return moved[:, 0].reshape(x.shape), moved[:, 1].reshape(x.shape)


@contextmanager
def full_disk(size):
    """Writing past `size` bytes then fails, by the same path through GDAL as a full disk."""
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)
