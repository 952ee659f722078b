import shutil

import numpy as np
import pytest
from driving import add_layer, click, press_run, settle, work_on
from files import read

from unclouded import jobs
from unclouded.ui.widgets.layer_combo import shorten_name


@pytest.fixture
def landsat(data, tmp_path):
    return shutil.copytree(next(data.glob("products/LC08_L1TP*")), tmp_path / "landsat")


def test_one_band_brings_its_scene_and_its_quality_band(dialog, canvas, landsat, tmp_path, project):
    bands = [next(landsat.glob(f"*_B{number}.TIF")) for number in (3, 4)]
    work_on(dialog, canvas, bands[0])
    whole = dialog.image.layer()
    jobs.import_product(landsat, tmp_path / "a.tif")
    assert np.array_equal(read(whole.source()), read(tmp_path / "a.tif"), equal_nan=True)
    work_on(dialog, canvas, bands[1])
    assert dialog.image.layer() is whole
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
