"""The window that searches a catalogue, and lists what it has of a place."""

from __future__ import annotations

from typing import Any, Callable

from qgis.gui import QgsAuthConfigSelect
from qgis.PyQt.QtCore import QDate, pyqtSignal
from qgis.PyQt.QtWidgets import (
    QComboBox,
    QDateEdit,
    QDialog,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from ...core.base.addresses import find_origin, hide_secrets, is_web_address
from ...core.base.errors import UncloudedError
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.sensors.catalogues import CATALOGUES, COLLECTION_NAMES, PLANETARY_COMPUTER, SENTINEL_2
from ...core.sensors.dates import parse_day
from ...jobs.fetching.listing import Listing, list_period, list_references
from ...jobs.fetching.order import Supplier
from ...rasters.sources.image import Image
from ...rasters.web.session import format_size
from ..pages.page import make_form
from ..task import Outcome
from ..widgets.fields import FAULT_STYLE, make_note
from ..widgets.notice import list_once
from ..widgets.run_bar import RunBar
from ..work.choices import recall, remember
from .date_list import DateList
from .place_row import PlaceRow

_USUAL_DAYS = 60

# Gives the image, and its study area as the keywords of a job.
Subject = Callable[[], tuple[Image, dict[str, Any]]]


class CatalogueWindow(QDialog):
    """The window that searches a catalogue for imagery of a place, and orders dates from it.

    With a `subject`, it finds that image's references. Nothing is sent before Search.
    """

    # The Supplier, the Listing, and the names of the dates to download.
    ordered = pyqtSignal(object, object, list)

    def __init__(self, parent: Any, canvas: Any, subject: Subject | None = None) -> None:
        super().__init__(parent)
        self._subject = subject
        self._found: tuple[Supplier, Listing] | None = None
        self.setWindowTitle(tr("Find clearer dates") if subject else tr("Get imagery"))
        self.resize(560, 640)
        self._build(canvas)
        self._lay_out()
        self.place.box.textChanged.connect(self._tell_what_is_sent)
        self.collection.activated.connect(self._follow_collection)
        self.catalogue.currentTextChanged.connect(self._tell_what_is_sent)
        for signal in (
            self.catalogue.currentTextChanged,
            self.collection.currentTextChanged,
            self.place.box.textChanged,
            self.place.side.valueChanged,
            self.start.dateChanged,
            self.end.dateChanged,
            self.day.textChanged,
        ):
            signal.connect(self._forget_list)
        self.search_button.clicked.connect(self.search)
        self.dates.changed.connect(self._show_size)
        self.bar.busy_changed.connect(self._follow_work)
        self.bar.run_button.clicked.connect(self._download)
        self.finished.connect(self.bar.abandon)
        self._tell_what_is_sent()
        self._show_size()
        (self.day if subject else self.place.box).setFocus()

    def _build(self, canvas: Any) -> None:
        self.catalogue = _make_combo(list(CATALOGUES), "catalogue")
        self.catalogue.setToolTip(tr("Or type the address of any STAC API."))
        self.collection = _make_combo(list(COLLECTION_NAMES), "collection")
        self.collection.setToolTip(tr("Or type the id of any collection."))
        self.login, self.place, self.day = QgsAuthConfigSelect(), PlaceRow(canvas), QLineEdit()
        self.day.setPlaceholderText(tr("From its metadata or its name"))
        today = QDate.currentDate()
        self.start, self.end = _make_day(today.addDays(-_USUAL_DAYS)), _make_day(today)
        self.sent, self.message = make_note(), make_note()
        self.search_button = QPushButton(tr("Search"))
        self.search_button.setDefault(True)
        self.dates, self.bar = DateList(), RunBar()

    def _lay_out(self) -> None:
        fields = QWidget()
        form = make_form(fields)
        if self._subject:
            form.addRow(tr("Day of the image"), self.day)
        else:
            period = QHBoxLayout()
            for widget in (self.start, QLabel("–"), self.end):
                period.addWidget(widget, int(isinstance(widget, QDateEdit)))
            form.addRow(tr("Study area"), self.place)
            form.addRow(tr("Period"), period)
            self.day.setPlaceholderText("2018-07-05")
            form.addRow(tr("Or one day"), self.day)
        form.addRow(tr("Collection"), self.collection)
        form.addRow(tr("Catalogue"), self.catalogue)
        form.addRow(tr("Login"), self.login)
        asking = QHBoxLayout()
        asking.addWidget(self.sent, 1)
        asking.addWidget(self.search_button)
        layout = QVBoxLayout(self)
        layout.addWidget(fields)
        layout.addLayout(asking)
        for widget in (self.dates, self.message, self.bar):
            layout.addWidget(widget, int(widget is self.dates))

    def _read_supplier(self) -> Supplier:
        catalogue = self.catalogue.currentText().strip()
        url = CATALOGUES.get(catalogue, catalogue)
        return Supplier(url, self.collection.currentText(), self.login.configId())

    def _follow_collection(self, *details: object) -> None:
        """Switch a listed catalogue to Planetary Computer for any collection but Sentinel-2.

        Earth Search has only Sentinel-2 with no account.
        """
        collection = COLLECTION_NAMES.get(self.collection.currentText(), SENTINEL_2)
        if collection != SENTINEL_2 and self.catalogue.currentText() in CATALOGUES:
            names = {url: name for name, url in CATALOGUES.items()}
            self.catalogue.setCurrentText(names[PLANETARY_COMPUTER])

    def _tell_what_is_sent(self, *details: object) -> None:
        url = self._read_supplier().url
        text = tr("Search sends the area and the dates to {address}. No image of yours is sent.")
        address = find_origin(url) if is_web_address(url) else tr("the catalogue")
        text = text.format(address=address)
        if self.place.has_name():
            text += " " + tr("It sends the place's name to QGIS's geocoder, Nominatim.")
        self.sent.setText(text)

    def _forget_list(self, *details: object) -> None:
        """Drop the listed dates, which belong to the place and period that were searched."""
        self.bar.abandon()
        self._found = None
        self.dates.show_listing(None)
        self._tell("")

    def search(self) -> None:
        supplier = self._read_supplier()
        remember("catalogue", hide_secrets(self.catalogue.currentText()))
        remember("collection", self.collection.currentText())
        self._forget_list()
        try:
            find = self._plan_listing(supplier)
        except UncloudedError as error:
            self._tell(str(error), is_fault=True)
            return
        self._tell(tr("Searching…"))
        self.bar.start_job(
            lambda feedback: {"found": (supplier, find(feedback))}, self._show_outcome
        )

    def _plan_listing(self, supplier: Supplier) -> Callable[[Feedback], Listing]:
        if self._subject:
            (image, area), day = self._subject(), self.day.text().strip()
            return lambda feedback: list_references(supplier, image, day, area, feedback)
        extent = self.place.describe()
        start, end = (box.date().toPyDate() for box in (self.start, self.end))
        if day := self.day.text().strip():
            start = end = parse_day(day)
        return lambda feedback: list_period(supplier, extent, start, end, feedback)

    def _show_outcome(self, outcome: Outcome) -> None:
        self._found = outcome.results.get("found")
        if self._found is None:
            self._tell(str(outcome.error or tr("Cancelled.")), is_fault=bool(outcome.error))
            return
        self.dates.show_listing(self._found[1], wants_image=self._subject is None)
        if self._subject:
            advice = tr("The ticked dates are the fewest that show the ground under the cloud.")
        else:
            advice = tr(
                "Click the date that you want. Any dates that can fill its cloud are ticked too. "
                "If it is cloudy and none is, search a longer period."
            )
        found = [tr("The place is {name}.", name=self.place.found)] * bool(self.place.found)
        self._tell(" ".join([*found, advice, *list_once(outcome.warnings)[:2]]))

    def _tell(self, text: str, *, is_fault: bool = False) -> None:
        self.message.setStyleSheet(FAULT_STYLE if is_fault else "")
        self.message.setText(text)

    def _follow_work(self) -> None:
        self.search_button.setEnabled(self.bar.task is None)

    def _show_size(self) -> None:
        chosen = self.dates.chosen()
        size = format_size(sum(listed_date.size for listed_date in chosen))
        self.bar.run_button.setText(tr("Download {size}", size=size) if chosen else tr("Download"))
        self.bar.set_problem("" if chosen else tr("Search, and tick at least one date."))

    def _download(self) -> None:
        if self._found is not None:
            self.ordered.emit(
                *self._found, [listed_date.name for listed_date in self.dates.chosen()]
            )
            self.accept()


def _make_combo(names: list[str], key: str) -> Any:
    combo = QComboBox()
    combo.setEditable(True)
    combo.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
    combo.addItems(names)
    combo.setCurrentText(recall(key, "") or names[0])
    return combo


def _make_day(day: Any) -> Any:
    box = QDateEdit(day)
    box.setCalendarPopup(True)
    box.setDisplayFormat("yyyy-MM-dd")
    return box
