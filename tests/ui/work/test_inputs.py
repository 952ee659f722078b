import shutil

import numpy as np
import pytest
from driving import add_layer, click, message_of, press_run, settle, work_on
from files import read

from unclouded import jobs
from unclouded.algorithms.support.styles import describe_rendering
from unclouded.ui.widgets.layer_combo import shorten_name


@pytest.fixture
def landsat(data, tmp_path):
    return shutil.copytree(next(data.glob("products/LC08_L1TP*")), tmp_path / "landsat")


def test_one_band_brings_its_scene_and_its_quality_band(dialog, canvas, landsat, tmp_path, project):
    bands = [next(landsat.glob(f"*_B{number}.TIF")) for number in (3, 4)]
    work_on(dialog, canvas, bands[0])
    whole = dialog.image.layer()
    jobs.import_product(landsat, tmp_path / "a.tif")
    assert whole.source().endswith(".vrt")
    linked = jobs.Image(whole.source()).open()
    values = linked.read(list(linked.bands), linked.grid.whole).values
    assert np.array_equal(values, read(tmp_path / "a.tif"), equal_nan=True)
    work_on(dialog, canvas, bands[1])
    assert dialog.image.layer() is whole
    assert list(press_run(dialog)) == ["cloud mask"]
    dialog.detect.choose_method("mask")
    click(dialog.detect.existing.quality_button)
    (mask,) = press_run(dialog).values()
    jobs.decode_quality(landsat, tmp_path / "q.tif")
    assert np.array_equal(read(mask.source()), read(tmp_path / "q.tif"))


def test_a_reference_opens_from_band_files(dialog, canvas, data, tmp_path):
    folder = shutil.copytree(data / "as-saved/band-folder", tmp_path / "bands")
    work_on(dialog, canvas, shutil.copy(data / "rome/2018-07-20.tif", tmp_path))
    dialog.inputs.open_reference(str(folder / "B04.tif"))
    settle(dialog)
    assert dialog.caption.text() == "scene, filled from bands"


def test_another_tools_mask(dialog, canvas, data, tmp_path, run):
    image, mask = (
        shutil.copy(data / f"as-saved/mask-{name}.tif", tmp_path)
        for name in ("image", "python-fmask")
    )
    work_on(dialog, canvas, image)
    dialog.detect.choose_method("mask")
    settle(dialog)
    assert "There is no mask" in dialog.problem.text()
    dialog.inputs.open_mask(mask)
    codes = dialog.detect.existing.fields.widgets["mask_codes"]
    codes.setCurrentIndex(codes.findData("python_fmask"))
    (result,) = press_run(dialog).values()
    assert np.array_equal(read(result.source()) == 1, read(mask) == 2)


def test_two_dates_need_one_click(dialog, canvas, sample):
    work_on(dialog, canvas, sample.cloudy)
    assert dialog.bar.run_button.text() == "Make the mask"
    other = add_layer(sample.clear, "other")
    settle(dialog)
    assert dialog.bar.run_button.text() == "Remove clouds"
    assert "cloud-free" in press_run(dialog)
    dialog.image.layers.setLayer(other)
    settle(dialog)
    assert dialog.caption.text() == "other, filled from scene"
    dialog.restore.reference.setLayer(None)
    dialog.restore.reference.activated.emit(0)
    settle(dialog)
    assert dialog.bar.run_button.text() == "Make the mask"


def test_each_new_reference_is_searched_for_cloud(dialog, canvas, sample):
    work_on(dialog, canvas, sample.cloudy)
    fields = dialog.restore.all_fields["fill"]
    fields.widgets["screen_references"].click()
    dialog.restore.reference.setLayer(add_layer(sample.clear, "other"))
    assert fields.values["screen_references"]


def test_the_call_for_an_image_goes_when_there_is_one(dialog, sample):
    settle(dialog)
    dialog.copy_button.click()
    add_layer(sample.cloudy, "scene")
    assert not dialog.problem.text()
    assert not dialog.messages.items()


def test_long_names_show_what_differs(dialog):
    name = "LC08_L1TP_190031_{}_20180717_01_T1_processed_again_{}"
    names = [
        name.format(*parts)
        for parts in (("20180705", "B2"), ("20180705", "B3"), ("20180721", "B2"))
    ]
    shown = [shorten_name(each, names, dialog.fontMetrics(), 150) for each in names]
    assert [shown[0][-2:], shown[1][-2:], shown[2][:9]] == ["B2", "B3", "…20180721"]


def test_a_removed_layer_is_not_replaced_by_its_neighbour(dialog, canvas, sample, project):
    image = work_on(dialog, canvas, sample.cloudy, "a")
    other, _, _ = (add_layer(sample.clear, name) for name in "bcd")
    dialog.restore.reference.setLayer(other)
    image.setName("A")
    assert dialog.caption.text() == "A, filled from b"
    project.removeMapLayer(other)
    assert (dialog.restore.layers(), dialog.caption.text()) == ([], "A")
    project.removeMapLayer(image)
    settle(dialog)
    assert (dialog.image.layer(), dialog.bar.run_button.isEnabled()) == (None, False)


def test_each_project_starts_from_the_selected_layer(dialog, sample, project, qgis_iface):
    dialog.close()
    project.clear()
    add_layer(sample.clear, "clear")
    qgis_iface.setActiveLayer(add_layer(sample.cloudy, "cloudy"))
    dialog.open()
    settle(dialog)
    assert dialog.caption.text() == "cloudy, filled from clear"


def test_a_guess_at_a_masks_codes_has_a_button(dialog, canvas, data, tmp_path):
    work_on(dialog, canvas, shutil.copy(data / "as-saved/mask-image.tif", tmp_path))
    dialog.detect.choose_method("mask")
    dialog.inputs.open_mask(shutil.copy(data / "as-saved/mask-python-fmask.tif", tmp_path))
    settle(dialog)
    assert "It looks like" in dialog.problem.text()
    assert dialog.steps_box.tabIcon(3).isNull()
    dialog.answers.buttons[0].menu().actions()[0].trigger()
    settle(dialog)
    assert dialog.bar.run_button.isEnabled()


def test_haze_that_is_taken_out_is_counted(dialog, canvas, data, tmp_path):
    hazy, clear = (
        shutil.copy(data / f"rome-more/2018-{d}.tif", tmp_path) for d in ("03-22", "08-24")
    )
    work_on(dialog, canvas, hazy)
    add_layer(clear, "other")
    dialog.steps_box.setCurrentWidget(dialog.restore)
    settle(dialog)
    assert "Haze is taken out of 100.0%" in dialog.legend.text()
    result = press_run(dialog)["cloud-free"]
    assert "Haze is taken out of 100.0%" in message_of(dialog.messages)
    hazy_look = describe_rendering(result)
    dialog.image.colours_button.click()
    assert describe_rendering(dialog.image.layer()) == describe_rendering(result) != hazy_look
