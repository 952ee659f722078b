"""The outputs of the tools that end in a table."""

from __future__ import annotations

from qgis.core import QgsProcessingParameterFileDestination

from ....core.base.settings import Spec
from ....core.base.text import tr
from ..arguments import Arguments
from ..form import Form


def declare_table(form: Form, report_help: str) -> None:
    help = tr("Add the table to the project.")
    form.setting("LOAD", Spec(True, tr("Open the results"), help, is_addition=True))
    table = QgsProcessingParameterFileDestination("OUTPUT", tr("Table"), "CSV (*.csv)")
    form.add(table, tr("A CSV file, which QGIS and spreadsheets open."))
    form.file_output("REPORT", tr("Report"), "HTML (*.html)", report_help)


def read_table(arguments: Arguments, title: str) -> tuple[str, str]:
    """The paths of the table and of its page. `title` names the table's layer."""
    table = arguments.file_output("OUTPUT")
    if arguments.switch("LOAD"):
        arguments.results.add_extra(table, title)
    return table, arguments.file_output("REPORT")
