"""netCDF files, which keep each band as a variable of its own, or as a step along an axis."""

from __future__ import annotations

import re
from contextlib import suppress
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from osgeo import gdal

from ...core.base.errors import UncloudedError
from ...core.base.text import tr
from ...core.sensors.band_names import role_of_name
from ...core.sensors.dates import choose_date
from ..files import file_of, read_start
from ..gdal_calls import checked, open_dataset, reading
from ..grids.crs import to_wkt

_SECONDS = {
    "day": 86400,
    "hour": 3600,
    "minute": 60,
    "second": 1,
    "millisecond": 1e-3,
    "microsecond": 1e-6,
    "nanosecond": 1e-9,
}
# xarray often leaves x and y with no attributes. GDAL would then lose the place, and flip the rows.
_ANY_AXES = "IGNORE_XY_AXIS_NAME_CHECKS"
_SIGNATURES = b"CDF", b"\x89HDF"
_AXIS = "NETCDF_DIM_"


class _Plane(NamedTuple):
    path: str
    dataset: Any
    number: int
    name: str
    time: str  # as stored, or "" if it has none
    day: str


_MOST_CLASSES = 64  # colours in a palette. With more, it is that of a picture.


def is_container(dataset: Any) -> bool:
    """Whether a dataset's bands must first be gathered from its variables or extra axes.

    A netCDF file of one plain variable is an ordinary raster.
    """
    has_axes = "NETCDF_DIM_EXTRA" in (dataset.GetMetadata() or {})
    is_whole = not dataset.GetDescription().startswith("NETCDF:")
    return not dataset.RasterCount or (
        dataset.GetDriver().ShortName == "netCDF" and has_axes and is_whole
    )


def list_cube_dates(path: str) -> list[str]:
    """The days along a netCDF file's time axis. It is empty for any other file."""
    with suppress(UncloudedError):
        if read_start(path).startswith(_SIGNATURES):
            container = open_dataset(path, drivers=["netCDF"])
            return list(_list_times(_list_planes(container)).values())
    return []


def stack_variables(container: Any, name: str, date: str = "") -> str:
    """The text of a VRT that has one date of the file's largest variables as its bands."""
    planes = _list_planes(container)
    if not planes:
        message = tr(
            "“{name}” holds several rasters, and is no product that is known here: add the ones "
            "that you need to the map, and choose each as the layer of its band.",
            name=name,
        )
        raise UncloudedError(message)
    _require_rows_and_columns(planes[0].path, name)
    times = _list_times(planes)
    time = list(times)[choose_date(name, list(times.values()), date)] if times else ""
    first = planes[0].dataset
    with reading(name):
        stack = checked(
            gdal.GetDriverByName("VRT").Create("", first.RasterXSize, first.RasterYSize, 0)
        )
        stack.SetGeoTransform(first.GetGeoTransform())
        stack.SetProjection(first.GetProjection() or _read_crs(first))
        if times.get(time):
            stack.SetMetadataItem("ACQUISITION_TIME", times[time])
        for plane in planes:
            if plane.time in (time, ""):
                _add_band(stack, plane)
        return str(stack.GetMetadata("xml:VRT")[0])


def _require_rows_and_columns(path: str, name: str) -> None:
    """Refuse a cube whose last two axes are not y and x, as GDAL would take them to be."""
    axes: list[str] = []
    with suppress(UncloudedError), reading(path):
        root = open_dataset(file_of(path), arrays=True).GetRootGroup()
        arrays = (root.OpenMDArray(each) for each in root.GetMDArrayNames() or ())
        shapes = [[axis.GetName().lower() for axis in array.GetDimensions()] for array in arrays]
        axes = max(shapes, key=len, default=[])
    if len(axes) > 1 and (axes[-2] in ("x", "lon", "longitude") or axes[-1] in ("time", "band")):
        message = tr(
            "The axes of “{name}” are in the order {axes}: save it again with y and x last.",
            name=name,
            axes=", ".join(axes),
        )
        raise UncloudedError(message, "date")


def _read_crs(dataset: Any) -> str:
    """The WKT of an attribute such as crs = "epsg:32633", all that some libraries write, or ""."""
    tags = (dataset.GetMetadata() or {}).items()
    texts = [text for key, text in tags if key.endswith(("#crs", "#crs_wkt", "#spatial_ref"))]
    found = re.search(r"epsg:\d+", " ".join(texts), re.IGNORECASE)
    with suppress(UncloudedError):
        return to_wkt(found.group().upper()) if found else ""
    return ""


def _list_times(planes: list[_Plane]) -> dict[str, str]:
    return {plane.time: plane.day for plane in planes if plane.time}


def _list_planes(container: Any) -> list[_Plane]:
    if container.GetDriver().ShortName != "netCDF":
        return []
    parts = {path: _open_variable(path) for path, _ in container.GetSubDatasets()}
    path = container.GetDescription()
    parts = parts or ({path: _open_variable(path)} if container.RasterCount else {})
    sizes = {path: (part.RasterXSize, part.RasterYSize) for path, part in parts.items()}
    largest = max(sizes.values(), key=lambda size: size[0] * size[1], default=None)
    return [
        plane
        for path, part in parts.items()
        if sizes[path] == largest
        for plane in _split(path, part)
    ]


def _open_variable(path: str) -> Any:
    return open_dataset(path, options=[f"{_ANY_AXES}=YES"])


def _split(path: str, dataset: Any) -> list[_Plane]:
    tags, planes = dataset.GetMetadata() or {}, []
    axes = re.findall(r"[^{},]+", tags.get(f"{_AXIS}EXTRA", ""))
    timed = [
        a for a in axes if " since " in tags.get(f"{a}#units", "") or a in ("time", "t", "date")
    ]
    labelled = [axis for axis in axes if axis not in timed]
    labels = _read_labels(path, labelled[0]) if labelled else []
    steps: dict[str, int] = {}
    for number in range(1, dataset.RasterCount + 1):
        items = dataset.GetRasterBand(number).GetMetadata()
        time = items.get(_AXIS + timed[0], "") if timed else ""
        variable = items.get("NETCDF_VARNAME", path.rpartition(":")[2])
        names = [variable, items.get("long_name", ""), items.get("DESCRIPTION", "")]
        name = next((name for name in names if role_of_name(name)), variable)
        step = steps[time] = steps.get(time, -1) + 1
        if labelled:
            name = labels[step] if step < len(labels) else ""
        day = _read_day(time, tags.get(f"{timed[0]}#units", "")) if timed else ""
        planes.append(_Plane(path, dataset, number, name, time, day))
    return planes


def _read_labels(path: str, axis: str) -> list[str]:
    """The names along an axis of bands, which GDAL's plain interface leaves out."""
    with suppress(UncloudedError), reading(path):
        root = open_dataset(file_of(path), arrays=True).GetRootGroup()
        if axis in (root.GetMDArrayNames() or ()):
            array = root.OpenMDArray(axis)
            if array.GetDataType().GetClass() == gdal.GEDTC_STRING:
                return [str(label) for label in array.Read()]
    return []


def _read_day(time: str, units: str) -> str:
    found = re.match(r"(\w+?)s? since (\d+)-(\d+)-(\d+)(?:[ T](\d+):(\d+))?", units)
    with suppress(KeyError, ValueError, OverflowError):
        if found:
            year, month, day, hour, minute = (int(part or 0) for part in found.groups()[1:])
            passed = timedelta(seconds=float(time) * _SECONDS[found[1]])
            return (datetime(year, month, day, hour, minute) + passed).date().isoformat()
    return ""


def _add_band(stack: Any, plane: _Plane) -> None:
    source = plane.dataset.GetRasterBand(plane.number)
    stack.AddBand(source.DataType)
    band = stack.GetRasterBand(stack.RasterCount)
    band.SetDescription(plane.name)
    band.SetMetadata(source.GetMetadata())
    band.SetScale(source.GetScale() or 1)
    band.SetOffset(source.GetOffset() or 0)
    if source.GetNoDataValue() is not None:
        band.SetNoDataValue(source.GetNoDataValue())
    escaped = plane.path.replace("&", "&amp;").replace("<", "&lt;")
    xml = f"<SourceFilename>{escaped}</SourceFilename><SourceBand>{plane.number}</SourceBand>"
    xml += f'<OpenOptions><OOI key="{_ANY_AXES}">YES</OOI></OpenOptions>'
    band.SetMetadataItem("source", f"<SimpleSource>{xml}</SimpleSource>", "new_vrt_sources")


def expand_palette(dataset: Any) -> str:
    """A VRT of the colours of a picture that is stored with a palette, or "" for any other file."""
    table = dataset.GetRasterBand(1).GetColorTable()
    if table is None or dataset.GetDriver().ShortName not in ("PNG", "GIF", "BMP"):
        return ""
    colours = {table.GetColorEntry(n)[:3] for n in range(table.GetCount())}
    is_grey = all(len(set(colour)) == 1 for colour in colours)
    if len(colours) <= _MOST_CLASSES or is_grey or dataset.GetRasterBand(1).GetCategoryNames():
        return ""
    with reading(dataset.GetDescription()):
        expanded = checked(gdal.Translate("", dataset, format="VRT", rgbExpand="rgb"))
        return str(expanded.GetMetadata("xml:VRT")[0])
