"""From the dialog's two buttons, through the catalogue's window, to layers."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Any, Callable

from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsProcessingContext,
    QgsProject,
    QgsRectangle,
    QgsReferencedRectangle,
)

from ...algorithms.support.arguments import Arguments
from ...jobs.fetching.listing import Listing
from ...jobs.fetching.order import Supplier
from ...rasters.grids.polygons import Polygons
from ...rasters.sources.image import Image
from ..runner import Runner
from ..steps import Step
from ..task import Outcome
from ..work.choices import Choices
from ..work.results import add_images
from ..work.saving import name_file
from .window import CatalogueWindow, Subject


class Fetcher:
    """Opens the catalogue's window, downloads the dates ordered there, and adds them as layers."""

    def __init__(
        self, canvas: Any, pages: Choices, runner: Runner, work_on: Callable[[Any], object]
    ) -> None:
        self._canvas, self._pages, self._runner, self._work_on = canvas, pages, runner, work_on
        self.window: CatalogueWindow | None = None
        pages.image.fetch_button.clicked.connect(lambda: self._open(None))
        pages.restore.find_button.clicked.connect(lambda: self._open(self._describe_image))

    def close(self) -> None:
        if self.window is not None:
            self.window.reject()
            self.window.deleteLater()
            self.window = None

    def _open(self, subject: Subject | None) -> None:
        self.close()
        self.window = CatalogueWindow(self._pages.image, self._canvas, subject)
        self.window.ordered.connect(partial(self._download, subject is None))
        self.window.show()

    def _describe_image(self) -> tuple[Image, dict[str, Any]]:
        page, context = self._pages.image, QgsProcessingContext()
        context.setProject(QgsProject.instance())
        algorithm = QgsApplication.processingRegistry().algorithmById("unclouded:findreferences")
        roles = list(page.bands)
        arguments = Arguments(
            algorithm, {**page.parameters(roles), **page.area.parameters()}, context
        )
        return arguments.image(roles), arguments.study_area()

    def _download(
        self, wants_image: bool, supplier: Supplier, listing: Listing, names: list[str]
    ) -> None:
        parameters = {
            "URL": supplier.url,
            "COLLECTION": supplier.collection,
            "LOGIN": supplier.login,
            "EXTENT": _as_extent(listing.extent),
            "RESOLUTION": listing.resolution,
            "DATES": " ".join(names),
            "OUTPUT": name_file(self._pages.output.folder(), "imagery", ""),
        }

        def finish(outcome: Outcome) -> None:
            paths = {Path(path).stem: path for path in outcome.results.get("OUTPUT_LAYERS", ())}
            self._use(
                [paths[name] for name in names if name in paths], wants_image and names[0] in paths
            )

        self._runner.start(lambda: [Step("fetch", parameters)], finish)

    def _use(self, paths: list[str], has_image: bool) -> None:
        """Load downloaded files as references. With `has_image`, the first is the image."""
        named = [{path: Path(path).stem} for path in paths]
        if has_image:
            self._work_on(add_images(named.pop(0), "image")[0])
            self._pages.restore.clear_references()
        for each in named:
            self._pages.restore.add_reference(add_images(each, "image", on_top=False)[0])


def _as_extent(polygons: Polygons) -> Any:
    crs = QgsCoordinateReferenceSystem()
    crs.createFromUserInput(polygons.crs)
    x, y = polygons.points(polygons.crs)
    return QgsReferencedRectangle(QgsRectangle(x.min(), y.min(), x.max(), y.max()), crs)
