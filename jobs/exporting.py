"""A result as a Cloud Optimized GeoTIFF."""

from __future__ import annotations

import os

from osgeo import gdal

from ..core.base.feedback import LOGGED, Feedback
from ..rasters.files import PathLike, explain_write
from ..rasters.gdal_calls import checked, close_dataset, guarded, open_dataset, report_to
from ..rasters.writing.staging import Stage
from .guard import guard_outputs


@guard_outputs(["output"])
def write_cog(raster: PathLike, output: PathLike, feedback: Feedback = LOGGED) -> None:
    """Copy a raster with all its values, tags and colours."""
    source = open_dataset(os.fspath(raster))
    is_classes = source.GetRasterBand(1).GetColorTable() is not None
    resampling = "NEAREST" if is_classes else "AVERAGE"
    options = ["COMPRESS=DEFLATE", "BIGTIFF=IF_SAFER", f"RESAMPLING={resampling}"]
    with Stage() as stage, guarded(lambda why: explain_write(os.fspath(output), why), "output"):
        try:
            copy = gdal.GetDriverByName("COG").CreateCopy(
                stage.reserve(output), source, options=options, callback=report_to(feedback)
            )
        finally:
            feedback.check_cancelled()
        close_dataset(checked(copy))
        del copy
