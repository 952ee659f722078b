"""unclouded:zonetable"""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingParameterField, QgsProcessingParameterString

from .. import jobs
from ..core.base.feedback import Feedback
from ..core.base.settings import Spec
from ..core.base.switches import SECOND_OPINION
from ..core.base.text import tr, tr_later
from .support.arguments import Arguments
from .support.base import START, Algorithm, Job
from .support.form import Form
from .support.forms.method import declare_method, read_method
from .support.forms.series import declare_series, read_series
from .support.forms.table import declare_table, read_table


class ZoneTable(Algorithm):
    ID = "zonetable"
    TITLE = tr_later("Make a table by zone and date")
    GROUP = START
    HELP = tr_later(
        "For each field, sea or district on each date: its area of clear ground, cloud, shadow and "
        "snow, and the mean, median and spread of NDVI or other indices over its clear pixels.\n"
        "A page of charts comes with the table."
    )

    def declare(self, form: Form) -> None:
        help = tr(
            "Polygons, which may overlap, or points, as in a CSV with columns of longitude and "
            "latitude. Each gets one row for each date."
        )
        form.zones("ZONES", tr("Zones"), help)
        field = QgsProcessingParameterField(
            "NAME_FIELD", tr("Field that names them"), None, "ZONES", optional=True
        )
        form.add(field, tr("Left blank, the zones are numbered."))
        help = tr("In metres. Left blank, a point stands for the pixel that it lies in.")
        form.setting("RADIUS", Spec(None, tr("Radius around points"), help, minimum=0))
        declare_series(form, in_front=("ZONES", "NAME_FIELD", "RADIUS"))
        values = QgsProcessingParameterString(
            "VALUES", tr("Indices and bands"), "ndvi", False, True
        )
        form.add(
            values, tr("Any of ndvi, evi, ndre, ndmi, ndwi, ndsi and nbr, and bands such as red.")
        )
        help = tr("It is left out of the zones, and the table gains the ice's area and share.")
        form.polygons("LAND", tr("Land"), help)
        declare_method(form, is_addition=True)
        form.setting("SECOND_OPINION", SECOND_OPINION)
        declare_table(form, tr("Charts of each zone, as a web page."))

    def plan(self, arguments: Arguments) -> Job:
        inputs, options = read_series(arguments)
        field = arguments.text("NAME_FIELD")
        zones = jobs.Zones.from_features(arguments.features("ZONES", [field]), field)
        options["radius"] = arguments.optional_number("RADIUS") or 0
        options.update(values=arguments.text("VALUES"), land=arguments.polygons("LAND"))
        options["detection"] = read_method(arguments)
        output, report = read_table(arguments, tr("Figures by zone"))

        def job(feedback: Feedback) -> dict[str, Any]:
            jobs.tabulate_zones(inputs, zones, output, report=report, feedback=feedback, **options)
            return {}

        return job
