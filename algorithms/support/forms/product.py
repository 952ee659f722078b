"""The parameters that `import` and `decodeqa` share, so that both give one grid."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsProcessingParameterCrs,
    QgsProcessingParameterFile,
)

from ....core.base.settings import Spec
from ....core.base.text import tr
from ....core.sensors.bands import SENSORS
from ..arguments import Arguments
from ..form import Form
from ..layers import describe_crs


def declare_product(form: Form) -> None:
    form.add(
        QgsProcessingParameterFile("INPUT", tr("Product")),
        tr("The product as downloaded: its archive, its metadata file, or any of its band files."),
    )
    form.add(
        QgsProcessingParameterFile("GEOLOCATION", tr("Geolocation file"), optional=True),
        tr(
            "The granule's 03 file, such as MOD03 or VNP03MOD. Left blank, MODIS uses its own "
            "points, and VIIRS the file that lies beside it."
        ),
        advanced=True,
    )
    form.add(
        QgsProcessingParameterCrs("CRS", tr("CRS"), optional=True),
        tr("Left blank, the product's own. A swath gets its UTM zone, or a polar CRS beyond 65°."),
    )
    help = tr("The pixel size in the units of the CRS. Left blank, the sensor's own.")
    form.setting("RESOLUTION", Spec(None, tr("Resolution"), help, minimum=0), decimals=6)
    form.study_area()
    help = tr("Write a MODIS or VIIRS swath as the sensor saw it, with no place on the map.")
    form.setting("SWATH", Spec(False, tr("Keep sensor rows and columns"), help, advanced=True))
    help = tr(
        "For a file that holds several dates: a day such as 2018-07-05, or its number from 1."
    )
    form.text("DATE", tr("Date"), help)
    declare_sensor(form)


def declare_sensor(form: Form) -> None:
    options = [tr("Automatic"), *(tr("{sensor} bands", sensor=sensor.name) for sensor in SENSORS)]
    help = tr("For band files whose numbers could be of several sensors.")
    form.choice("SENSOR", tr("Sensor"), options, help, advanced=True, is_addition=True)
    help = tr("For band files of another sensor, as in blue=5, green=6, red=7, nir=8.")
    form.text("BAND_ROLES", tr("Which band is which"), help, advanced=True)


def read_sensor(arguments: Arguments) -> str:
    names = ["", *(sensor.name for sensor in SENSORS)]
    return arguments.text("BAND_ROLES") or names[arguments.get("Enum", "SENSOR")]


def unpack_grid(arguments: Arguments) -> dict[str, Any]:
    crs = describe_crs(arguments.get("Crs", "CRS"))
    return {
        "geolocation": arguments.path("GEOLOCATION") or None,
        "date": arguments.text("DATE"),
        "sensor": read_sensor(arguments),
        "crs": crs,
        "resolution": arguments.optional_number("RESOLUTION") or None,
        **arguments.study_area(crs),
        "swath": arguments.get("Boolean", "SWATH"),
    }
