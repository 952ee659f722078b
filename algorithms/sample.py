"""unclouded:sample"""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingOutputRasterLayer, QgsProcessingParameterFolderDestination

from .. import jobs
from ..core.base.feedback import Feedback
from ..core.base.settings import Spec
from ..core.base.text import tr, tr_later
from .support.arguments import Arguments
from .support.base import PREPARE, Algorithm, Job
from .support.form import Form

_LAYERS = {
    "CLEAR": tr_later("Synthetic clear date"),
    "CLOUDY": tr_later("Synthetic cloudy date"),
    "TRUTH": tr_later("Synthetic true mask"),
}


class Sample(Algorithm):
    ID = "sample"
    TITLE = tr_later("Create sample scene")
    READS_RASTERS = False
    GROUP = PREPARE
    HELP = tr_later(
        "Writes a small synthetic scene with sea, ice, land, low cloud, cirrus and shadow: a "
        "cloudy date, a clear date and the true mask.\n"
        "It is for trying things out without a download. It says nothing about accuracy."
    )

    def declare(self, form: Form) -> None:
        help = tr("Add the three files to the project.")
        form.setting("LOAD", Spec(True, tr("Open the files"), help))
        form.add(
            QgsProcessingParameterFolderDestination("OUTPUT", tr("Folder")),
            tr("Where the files go."),
        )
        for name, label in _LAYERS.items():
            form.add_output(QgsProcessingOutputRasterLayer(name, tr(label)))

    def plan(self, arguments: Arguments) -> Job:
        folder, load = arguments.file_output("OUTPUT"), arguments.get("Boolean", "LOAD")
        results = arguments.results

        def job(feedback: Feedback) -> dict[str, Any]:
            files = jobs.write_sample(folder, feedback=feedback)
            paths = {name: getattr(files, name.lower()) for name in _LAYERS}
            for name, path in paths.items() if load else ():
                results.add_extra(path, tr(_LAYERS[name]))
            return paths

        return job
