"""unclouded:figure"""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingParameterFileDestination, QgsProcessingUtils

from ..core.base.feedback import Feedback
from ..core.base.text import tr, tr_later
from .support.arguments import Arguments
from .support.base import Job
from .support.figures.base import Drawing
from .support.figures.exporting import FIGURES, export_layout
from .support.form import Form


class Figure(Drawing):
    ID = "figure"
    TITLE = tr_later("Make a figure")
    HELP = tr_later(
        "Draws a mask, a mosaic, a cleaned image or a day's ice with a title, legend, scale, north "
        "arrow, coordinates and credit.\n"
        "With the image as it was before, it shows both, and outlines what was replaced."
    )

    def declare(self, form: Form) -> None:
        form.raster("INPUT", tr("Result"), tr("It is drawn as it looks on the map."))
        help = tr("The cloudy image: it is shown beside a picture, or under a mask.")
        form.raster("BEFORE", tr("Image before"), help, optional=True)
        form.text("TITLE", tr("Title"), tr("Left blank, it is the layer's name and its date."))
        form.text("CREDIT", tr("Credit"), tr("Left blank, it is that of the data, if known."))
        file = QgsProcessingParameterFileDestination("OUTPUT", tr("Figure"), FIGURES)
        form.add(file, tr("A PNG or PDF file."))

    def plan(self, arguments: Arguments) -> Job:
        from .support.figures.subject import Subject

        after = self.read_layer(arguments, "INPUT")
        before = None if arguments.is_blank("BEFORE") else self.read_layer(arguments, "BEFORE")
        subject = Subject(after, before, QgsProcessingUtils.generateTempFilename("outline.gpkg"))
        output, words = arguments.file_output("OUTPUT"), map(arguments.text, ("TITLE", "CREDIT"))
        prepare, (title, credit) = subject.plan(), words

        def job(feedback: Feedback) -> dict[str, Any]:
            facts = prepare(feedback)
            outline = subject.load_outline(facts)
            layout = subject.lay_out(facts, outline, title, credit)
            feedback.check_cancelled()
            export_layout(layout, output)
            return {}

        return job
