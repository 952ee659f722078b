"""The parameters that `fetch`, `findreferences` and `cloudfree` share."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.core import (
    QgsProcessingOutputMultipleLayers,
    QgsProcessingParameterAuthConfig,
    QgsProcessingParameterFolderDestination,
    QgsProcessingParameterString,
)

from ....core.base.settings import Spec
from ....core.base.text import tr
from ....core.sensors.catalogues import CATALOGUES, COLLECTION_NAMES, EARTH_SEARCH, SENTINEL_2
from ..arguments import Arguments
from ..form import Form


def declare_catalogue(form: Form) -> None:
    help = tr(
        "The address of a STAC API, or one of these names: {names}. The area and the dates are "
        "sent to it.",
        names=", ".join(CATALOGUES),
    )
    form.add(QgsProcessingParameterString("URL", tr("Catalogue"), EARTH_SEARCH, False, True), help)
    help = tr(
        "Its id in the catalogue, or one of these names: {names}. All but the first need the "
        "Planetary Computer.",
        names=", ".join(COLLECTION_NAMES),
    )
    label = tr("Collection")
    form.add(QgsProcessingParameterString("COLLECTION", label, SENTINEL_2, False, True), help)
    help = tr(
        "Such as “red, nir” or “B04, B08”, or “all”. Left blank, they are blue, green, red, nir, "
        "cirrus, swir16 and swir22, as far as the collection has them."
    )
    form.text("BANDS", tr("Bands"), help, advanced=True)
    help = tr("Left blank, it is the collection's own. A coarser one downloads far less.")
    form.setting("RESOLUTION", Spec(None, tr("Resolution, in metres"), help, advanced=True))
    help = tr("One of QGIS's logins, for a catalogue that needs an account.")
    login = QgsProcessingParameterAuthConfig("LOGIN", tr("Login"), None, True)
    form.add(login, help, advanced=True)


def read_catalogue(arguments: Arguments) -> dict[str, Any]:
    """The keywords of a job for the catalogue's parameters and the study area."""
    return {
        "url": arguments.text("URL"),
        "collection": arguments.text("COLLECTION"),
        "bands": arguments.text("BANDS"),
        "resolution": arguments.optional_number("RESOLUTION"),
        "login": arguments.text("LOGIN"),
        **arguments.study_area(),
    }


def declare_area(form: Form) -> None:
    form.study_area(tr("The area to download. Give this, polygons or both."))


def declare_folder(form: Form) -> None:
    help = tr("Add the dates to the project.")
    form.setting("LOAD", Spec(False, tr("Open the results"), help, is_addition=True))
    folder = QgsProcessingParameterFolderDestination("OUTPUT", tr("Folder of dates"))
    form.add(folder, tr("Dates that it holds already are not downloaded again."))
    form.add_output(QgsProcessingOutputMultipleLayers("OUTPUT_LAYERS", tr("The dates, as layers")))
    form.number("COUNT", tr("Number of dates"))


def folder_results(dates: Sequence[Any], results: Any, *, load: bool) -> dict[str, Any]:
    for date in dates if load else ():
        results.add_extra(date.path, date.name, group=tr("Imagery"))
    return {"OUTPUT_LAYERS": [date.path for date in dates], "COUNT": len(dates)}
