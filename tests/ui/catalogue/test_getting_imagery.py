import json

import numpy as np
import pytest
from driving import click, press_run, settle, work_on
from files import read
from qgis.PyQt.QtCore import QDate, QPoint, Qt
from qgis.PyQt.QtTest import QTest
from waiting import wait_for

from unclouded import jobs


def open_window(dialog, button, url):
    button.click()
    window = dialog.inputs.fetcher.window
    window.catalogue.setCurrentText(url)
    window.start.setDate(QDate(2018, 5, 1))
    window.end.setDate(QDate(2018, 7, 10))
    return window


def search(window):
    click(window.search_button)
    wait_for(lambda: window.bar.task is None)
    return [str(listed_date.day)[5:] for listed_date in window.dates.chosen()]


def click_row(dates, row, x):
    middle = dates.visualItemRect(dates.topLevelItem(row)).center().y()
    QTest.mouseClick(dates.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(x, middle))


def test_from_an_empty_project_to_a_clean_picture(dialog, rome, tmp_path):
    window = open_window(dialog, dialog.image.fetch_button, rome.url)
    assert f"the area and the dates to {rome.url}" in window.sent.text()
    assert search(window) == []
    assert "type a name or a latitude and longitude" in window.message.text()
    west, south, east, north = rome.bounds
    window.place.box.setText(f"{(south + north) / 2:.4f}° N, {(west + east) / 2:.4f}° E")
    window.place.side.setValue(2)
    assert rome.files.asked == []
    assert search(window) == ["07-05", "06-10"]
    assert window.dates.topLevelItemCount() == 4
    assert not window.dates.topLevelItem(0).icon(0).isNull()
    size = sum(listed_date.size for listed_date in window.dates.chosen())
    assert window.bar.run_button.text() == f"Download {size / 1e6:.1f} MB"
    rome.files.forget()
    click(window.bar.run_button)
    settle(dialog)
    assert rome.files.count_bytes() == pytest.approx(size, rel=0.1)
    assert dialog.image.layer().name() == "Sentinel-2A_2018-07-05"
    assert [layer.name() for layer in dialog.restore.layers()] == ["Sentinel-2A_2018-06-10"]
    layers = press_run(dialog)
    picture, seen = layers["cloud-free"], read(layers["sources"].source()) == 0
    assert 0.3 < seen.mean() < 0.6
    before = read(dialog.image.layer().source())
    assert np.array_equal(read(picture.source())[:, seen], before[:, seen])
    assert jobs.detect_clouds(picture.source(), tmp_path / "m.tif").cloud < 1


def test_a_click_chooses_the_image_and_a_tick_adds_a_reference(dialog, canvas, rome, data):
    work_on(dialog, canvas, data / "rome/2018-07-05.tif")
    window = open_window(dialog, dialog.image.fetch_button, rome.url)
    search(window)
    click_row(window.dates, 2, 150)
    click_row(window.dates, 0, 8)
    assert [str(listed_date.day)[5:] for listed_date in window.dates.chosen()] == [
        "05-31",
        "07-05",
        "06-10",
    ]


def test_finding_clearer_dates_fills_the_reference(dialog, canvas, rome, data):
    work_on(dialog, canvas, data / "rome/2018-07-05.tif")
    window = open_window(dialog, dialog.restore.find_button, rome.url)
    assert search(window) == ["07-20"]
    assert window.dates.topLevelItemCount() > 1
    click(window.bar.run_button)
    settle(dialog)
    assert [layer.name() for layer in dialog.restore.layers()] == ["Sentinel-2A_2018-07-20"]
    assert "cloud-free" in press_run(dialog)


def test_closing_the_window_stops_a_stalled_search(dialog, web):
    web.intercept = web.stall
    window = open_window(dialog, dialog.image.fetch_button, web.url)
    window.place.box.setText("41.9, 12.5")
    click(window.search_button)
    wait_for(lambda: web.asked)
    window.reject()
    assert window.bar.task is None


def test_landsat_moves_to_the_catalogue_where_it_is_open(dialog):
    dialog.image.fetch_button.click()
    window = dialog.inputs.fetcher.window
    assert window.catalogue.currentText() == "Earth Search"
    QTest.keyClick(window.collection, Qt.Key.Key_Down)
    assert window.collection.currentText() == "Landsat"
    assert "planetarycomputer" in window.sent.text()


def test_a_new_place_drops_the_list_and_south_is_south(dialog, canvas, rome, data):
    work_on(dialog, canvas, data / "rome/2018-07-05.tif")
    window = open_window(dialog, dialog.image.fetch_button, rome.url)
    assert search(window)
    window.place.box.setText("-33.7 S, 151.3 E")
    assert not window.bar.run_button.isEnabled()
    assert window.place.describe().points("EPSG:4326")[1].mean() == pytest.approx(-33.7, abs=0.01)


def test_a_name_and_one_day_bring_the_image_and_its_references(dialog, rome, web):
    west, south, east, north = rome.bounds
    found = {"display_name": "Zagarolo", "lat": (south + north) / 2, "lon": (west + east) / 2}
    (web.folder / "search").write_text(json.dumps([{k: str(v) for k, v in found.items()}]))
    window = open_window(dialog, dialog.image.fetch_button, rome.url)
    window.place.geocoder.setEndpoint(f"{web.url}/search")
    QTest.keyClicks(window.place.box, "Zagarolo")
    window.day.setText("2018-07-05")
    assert "Nominatim" in window.sent.text()
    assert web.asked == []
    assert search(window) == ["07-05", "07-20"]
    assert "The place is Zagarolo." in window.message.text()
