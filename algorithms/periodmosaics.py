"""unclouded:periodmosaics"""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingOutputMultipleLayers, QgsProcessingParameterFolderDestination

from .. import jobs
from ..core.base.feedback import Feedback
from ..core.base.settings import Spec
from ..core.base.text import tr, tr_later
from ..core.series.settings import CompositeSettings, PeriodSettings
from .support.arguments import Arguments
from .support.base import RESTORE, Algorithm, Job
from .support.form import Form
from .support.forms.series import declare_days, declare_series, read_days, read_series

_WHOLLY = 99.98  # percent, as the sum of two rounded shares


class PeriodMosaics(Algorithm):
    ID = "periodmosaics"
    TITLE = tr_later("Make a mosaic for each month or season")
    GROUP = RESTORE
    HELP = tr_later(
        "Makes one cloud-free image for each month, season, year or number of days, ready for "
        "QGIS's time slider.\n"
        "Ground that a period never shows is borrowed from its neighbours, and marked."
    )

    def declare(self, form: Form) -> None:
        declare_series(form)
        form.settings(PeriodSettings)
        declare_days(form)
        form.settings(CompositeSettings)
        help = tr("Add the mosaics to the project.")
        form.setting("LOAD", Spec(True, tr("Open the results"), help, is_addition=True))
        folder = QgsProcessingParameterFolderDestination("OUTPUT", tr("Folder of results"))
        form.add(folder, tr("Where the files go."))
        form.add_output(
            QgsProcessingOutputMultipleLayers("OUTPUT_LAYERS", tr("The mosaics, as layers"))
        )

    def plan(self, arguments: Arguments) -> Job:
        (inputs, options), results = read_series(arguments), arguments.results
        options.update(read_days(arguments))
        periods, settings = (
            arguments.settings(PeriodSettings),
            arguments.settings(CompositeSettings),
        )
        output, load = arguments.file_output("OUTPUT"), arguments.switch("LOAD")

        def job(feedback: Feedback) -> dict[str, Any]:
            mosaics = jobs.mosaic_periods(
                inputs, output, periods, settings, feedback=feedback, **options
            )
            for mosaic in mosaics if load else ():
                results.add_extra(mosaic.path, _name_layer(mosaic), group=tr("Mosaics"))
            return {"OUTPUT_LAYERS": [mosaic.path for mosaic in mosaics]}

        return job


def _name_layer(mosaic: Any) -> str:
    if not mosaic.borrowed:
        return mosaic.name
    if mosaic.borrowed + mosaic.unfilled > _WHOLLY:
        return tr("{name} (all borrowed)", name=mosaic.name)
    return tr("{name} ({share:.2g}% borrowed)", name=mosaic.name, share=min(mosaic.borrowed, 99))
