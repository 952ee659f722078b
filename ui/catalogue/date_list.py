"""The list of a catalogue's dates, in which the user ticks those to download."""

from __future__ import annotations

from typing import Any

import numpy as np
from qgis.PyQt.QtCore import QSize, Qt, pyqtSignal
from qgis.PyQt.QtGui import QIcon, QImage, QPixmap
from qgis.PyQt.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from ...core.arrays.band import Array
from ...core.base.text import tr
from ...jobs.fetching.listing import ListedDate, Listing, choose_references
from ...rasters.web.session import format_size

_PICTURE_SIDE = 72
_DATE, _SEEN, _USE = 0, 2, 4  # columns
_TICKED, _UNTICKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked


class DateList(QTreeWidget):
    """A catalogue's dates, with a tick box for each one to download.

    Where an image is wanted, it is the highlighted row, and its references tick themselves.
    """

    changed = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self._listed: list[ListedDate] = []
        self._wants_image = False
        self._image: int | None = None  # its row
        self.setHeaderLabels([tr("Date"), tr("Cloud"), tr("Ground seen"), tr("Size"), tr("Use")])
        self.headerItem().setToolTip(_SEEN, tr("The rest is cloud or shadow, or outside the pass."))
        self.setRootIsDecorated(False)
        self.setIconSize(QSize(_PICTURE_SIDE, _PICTURE_SIDE))
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.itemChanged.connect(self._follow_ticks)
        self.itemSelectionChanged.connect(self._follow_image)

    def show_listing(self, listing: Listing | None, *, wants_image: bool = False) -> None:
        self._listed, self._wants_image, self._image = [], False, None
        self.clear()
        self._listed = listing.listed if listing else []
        self.addTopLevelItems([_make_row(listed_date) for listed_date in self._listed])
        modes = QTreeWidget.SelectionMode
        self.setSelectionMode(modes.SingleSelection if wants_image else modes.NoSelection)
        if listing and wants_image:
            self._image = listing.chosen[0]
            self.setCurrentItem(self.topLevelItem(self._image))
        self._wants_image = wants_image
        self._tick(listing.chosen if listing else [])

    def chosen(self) -> list[ListedDate]:
        """The ticked dates. The image comes first, if one is wanted."""
        ticked = [
            place for place, row in enumerate(self._rows()) if row.checkState(_DATE) == _TICKED
        ]
        return [self._listed[p] for p in sorted(ticked, key=lambda place: place != self._image)]

    def mousePressEvent(self, event: Any) -> None:
        """Toggle a tick box that is clicked, without also making its row the image."""
        row = self.itemAt(event.pos())
        if row is not None and event.pos().x() < self.fontMetrics().height() * 3 // 2:
            row.setCheckState(_DATE, _UNTICKED if row.checkState(_DATE) == _TICKED else _TICKED)
        else:
            super().mousePressEvent(event)

    def _rows(self) -> list[Any]:
        return [self.topLevelItem(place) for place in range(self.topLevelItemCount())]

    def _follow_image(self) -> None:
        if self._wants_image and self.selectedItems():
            self._image = self.indexOfTopLevelItem(self.selectedItems()[0])
            self._tick([self._image, *choose_references(self._listed, self._image)])

    def _tick(self, places: list[int]) -> None:
        for place, row in enumerate(self._rows()):
            row.setCheckState(_DATE, _TICKED if place in places else _UNTICKED)
        self._follow_ticks()

    def _follow_ticks(self, *details: object) -> None:
        uses = {listed_date.name: tr("Reference") for listed_date in self.chosen()}
        if uses and self._wants_image:
            uses[next(iter(uses))] = tr("Image")
        was_blocked = self.blockSignals(True)
        for listed_date, row in zip(self._listed, self._rows()):
            row.setText(_USE, uses.get(listed_date.name, ""))
        self.blockSignals(was_blocked)
        self.changed.emit()


def _make_row(listed_date: ListedDate) -> Any:
    platform = listed_date.name.partition(f"_{listed_date.day}")[0]
    cells = f"{listed_date.cloud:.0f}%", f"{listed_date.ground:.0%}", format_size(listed_date.size)
    row = QTreeWidgetItem([f"{listed_date.day}\n{platform}", *cells])
    row.setIcon(_DATE, _make_icon(listed_date.thumbnail))
    return row


def _make_icon(pixels: Array) -> Any:
    data, (rows, columns) = np.ascontiguousarray(pixels, np.uint32).tobytes(), pixels.shape
    image = QImage(data, columns, rows, 4 * columns, QImage.Format.Format_ARGB32).copy()
    picture = QPixmap.fromImage(image).scaled(
        _PICTURE_SIDE,
        _PICTURE_SIDE,
        Qt.AspectRatioMode.KeepAspectRatio,
        Qt.TransformationMode.SmoothTransformation,
    )
    icon = QIcon(picture)
    # Otherwise the highlighted row's picture is tinted.
    icon.addPixmap(picture, QIcon.Mode.Selected)
    return icon
