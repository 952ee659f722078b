"""Files such as netCDF that keep each band as a variable of its own."""

from __future__ import annotations

from typing import Any

from osgeo import gdal

from ...core.base.errors import UncloudedError
from ...core.base.text import tr
from ..gdal_calls import checked, open_dataset, reading
from .band_names import role_of_name


def stack_subdatasets(container: Any, name: str) -> str:
    """The text of a VRT that has the file's largest variables as its bands."""
    parts = {}
    if container.GetDriver().ShortName == "netCDF":
        parts = {path: open_dataset(path) for path, _ in container.GetSubDatasets()}
        parts = {path: part for path, part in parts.items() if part.RasterCount == 1}
    if not parts:
        raise UncloudedError(
            tr(
                "“{name}” is not a plain raster: if it is a satellite product, run “Import "
                "satellite product” on it first.",
                name=name,
            )
        )
    first = max(parts.values(), key=lambda part: part.RasterXSize * part.RasterYSize)
    size = first.RasterXSize, first.RasterYSize
    with reading(name):
        stack = checked(gdal.GetDriverByName("VRT").Create("", *size, 0))
        stack.SetGeoTransform(first.GetGeoTransform())
        stack.SetProjection(first.GetProjection())
        for path, part in parts.items():
            if (part.RasterXSize, part.RasterYSize) == size:
                _add_band(stack, path, part.GetRasterBand(1))
        return str(stack.GetMetadata("xml:VRT")[0])


def _add_band(stack: Any, path: str, source: Any) -> None:
    stack.AddBand(source.DataType)
    band = stack.GetRasterBand(stack.RasterCount)
    metadata = source.GetMetadata()
    variable = path.rpartition(":")[2]
    names = [variable, metadata.get("long_name", ""), metadata.get("DESCRIPTION", "")]
    band.SetDescription(next((name for name in names if role_of_name(name)), variable))
    band.SetMetadata(metadata)
    band.SetScale(source.GetScale() or 1)
    band.SetOffset(source.GetOffset() or 0)
    if source.GetNoDataValue() is not None:
        band.SetNoDataValue(source.GetNoDataValue())
    escaped = path.replace("&", "&amp;").replace("<", "&lt;")
    xml = f"<SimpleSource><SourceFilename>{escaped}</SourceFilename></SimpleSource>"
    band.SetMetadataItem("source", xml, "new_vrt_sources")
