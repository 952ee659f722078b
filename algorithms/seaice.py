"""unclouded:seaice"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from qgis.core import (
    QgsProcessingOutputFile,
    QgsProcessingOutputHtml,
    QgsProcessingParameterField,
    QgsProcessingParameterFolderDestination,
)

from .. import jobs
from ..core.base.feedback import Feedback
from ..core.base.settings import Spec
from ..core.base.text import tr, tr_later
from ..core.published.multiband import MultibandSettings
from .support.arguments import Arguments
from .support.base import WORKFLOWS, Algorithm, Job
from .support.form import Form
from .support.forms.method import declare_method, read_method
from .support.forms.series import declare_series, read_series
from .support.language import load_translator

_LANGUAGES = {tr_later("English"): "en", tr_later("Chinese"): "zh_CN"}


class SeaIce(Algorithm):
    ID = "seaice"
    TITLE = tr_later("Make a sea-ice bulletin")
    GROUP = WORKFLOWS
    HELP = tr_later(
        "Joins each day's MODIS and VIIRS passes into one map of ice concentration. It gives each "
        "zone's extent, area and edge as a table, as shapes and as a page to hand in.\n"
        "A second run into the same folder does only the new days. A bad granule is listed and "
        "passed over."
    )

    def declare(self, form: Form) -> None:
        declare_series(form)
        help = tr("Bays or seas. Left blank, all that the passes show is one zone.")
        form.polygons("ZONES", tr("Zones"), help)
        field = QgsProcessingParameterField(
            "NAME_FIELD", tr("Field that names them"), None, "ZONES", optional=True
        )
        form.add(field, tr("Left blank, the zones are numbered."))
        help = tr("It is left out, and the edge's distance is taken from its coast.")
        form.polygons("LAND", tr("Land"), help)
        declare_method(form)
        help = tr("The language of the page.")
        form.choice("LANGUAGE", tr("Language"), [tr("That of QGIS"), *map(tr, _LANGUAGES)], help)
        help = tr("Add the table and the latest day's map to the project.")
        form.setting("LOAD", Spec(True, tr("Open the results"), help))
        folder = QgsProcessingParameterFolderDestination("OUTPUT", tr("Folder of results"))
        form.add(folder, tr("Where the files go."))
        form.add_output(QgsProcessingOutputHtml("REPORT", tr("Sea-ice bulletin")))
        form.add_output(QgsProcessingOutputFile("TABLE", tr("Figures by zone")))
        form.add_output(QgsProcessingOutputFile("SHAPES", tr("The ice and its edge")))
        form.number("PROCESSED", tr("Days that were new or changed"))
        form.number("FAILED", tr("Scenes that could not be processed"))

    def plan(self, arguments: Arguments) -> Job:
        (inputs, options), results = read_series(arguments), arguments.results
        if not arguments.is_blank("ZONES"):
            field = arguments.text("NAME_FIELD")
            options["zones"] = jobs.Zones.from_features(arguments.features("ZONES", [field]), field)
        detection = read_method(arguments)
        if isinstance(detection, MultibandSettings) and not arguments.path("PRESET_FILE"):
            # As published, the tests call all ice cloud.
            detection = replace(detection, exclude_snow=True)
        options.update(land=arguments.polygons("LAND"), detection=detection)
        if language := ["", *_LANGUAGES.values()][arguments.get("Enum", "LANGUAGE")]:
            options["translate"] = load_translator(language)
        output, load = arguments.file_output("OUTPUT"), arguments.switch("LOAD")

        def job(feedback: Feedback) -> dict[str, Any]:
            bulletin = jobs.make_bulletin(inputs, output, feedback=feedback, **options)
            if load:
                day, path = max(bulletin.maps.items())
                results.add_extra(path, tr("Ice on {day}, in percent", day=day))
                results.add_extra(bulletin.table, tr("Sea-ice bulletin"))
            paths = {"REPORT": bulletin.page, "TABLE": bulletin.table, "SHAPES": bulletin.shapes}
            return {**paths, "PROCESSED": bulletin.processed, "FAILED": bulletin.failed}

        return job
