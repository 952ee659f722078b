"""unclouded:maskpolygons"""

from __future__ import annotations

from qgis.core import QgsProcessing, QgsProcessingParameterVectorDestination

from .. import jobs
from ..core.base.settings import Spec
from ..core.base.text import tr, tr_later
from .support.arguments import Arguments
from .support.base import HAND_IN, Algorithm, Job
from .support.form import Form
from .support.forms.mask import declare_codes, with_codes


class MaskPolygons(Algorithm):
    ID = "maskpolygons"
    TITLE = tr_later("Mask as polygons")
    GROUP = HAND_IN
    HELP = tr_later("Writes a mask's cloud, shadow and snow as polygons with their class and area.")

    def declare(self, form: Form) -> None:
        form.mask("INPUT")
        declare_codes(form)
        help = tr("Polygons of fewer pixels are left out.")
        form.setting("MIN_SIZE", Spec(0, tr("Drop specks under (pixels)"), help, minimum=0))
        help = tr("Otherwise only cloud, shadow and snow are written.")
        form.setting("WITH_CLEAR", Spec(False, tr("Write the clear ground too"), help))
        kind = QgsProcessing.SourceType.TypeVectorPolygon
        polygons = QgsProcessingParameterVectorDestination("OUTPUT", tr("Polygons"), kind)
        form.add(polygons, tr("Their fields are class, pixels and area_km2."))
        form.number("COUNT", tr("Number of polygons"))

    def plan(self, arguments: Arguments) -> Job:
        mask = with_codes(arguments, arguments.raster("INPUT"))
        output, options = arguments.output("OUTPUT", tr("polygons")), arguments.study_area()
        options["min_size"] = arguments.get("Int", "MIN_SIZE")
        options["with_clear"] = arguments.switch("WITH_CLEAR")
        return lambda feedback: {
            "COUNT": sum(jobs.trace_mask(mask, output, feedback=feedback, **options).values())
        }
