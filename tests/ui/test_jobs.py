"""The jobs that people come for, through the dialog's own widgets."""

import numpy as np
import pytest
from datasets import rome
from driving import add_layer, click, message_of, picture_of, press_run, settle, work_on
from files import read, write

from unclouded.core.filling.blend import INTERPOLATED, ORIGINAL
from unclouded.ui.widgets.notice import Notice

pytestmark = pytest.mark.usefixtures("data")


def test_a_references_bands_can_be_picked_for_alpha(dialog, canvas, tmp_path):
    roles = ["blue", "green", "red", "nir"]
    ours, theirs = (read(rome(day))[[1, 2, 3, 7]] for day in ("07-05", "07-20"))
    work_on(dialog, canvas, write(tmp_path / "cloudy.tif", ours, roles))
    reference = write(tmp_path / "clear.tif", theirs[2::-1], roles[2::-1])
    dialog.restore.reference.setLayer(add_layer(reference, "clear"))
    assert dialog.image.pickers.isCollapsed()
    dialog.restore.alpha.box.setValue(1.1)
    assert "that method is now chosen" in message_of(dialog.messages)
    settle(dialog)
    assert "The reference “clear.tif” has no band to match the image's nir" in dialog.problem.text()
    assert not dialog.restore.pickers.isCollapsed()
    assert dialog.bar.mask_button.isEnabled()
    nir = add_layer(write(tmp_path / "other.tif", theirs[3]), "other")
    dialog.restore.pickers.layers["nir"].setLayer(nir)
    dialog.restore.widen_first.setChecked(True)
    results = press_run(dialog)
    hidden = np.isin(read(results["widened mask"].source()), (1, 2))
    expected = np.where(hidden, np.rint(1.1 * theirs), ours)
    assert np.abs(read(results["restored"].source()) - expected).max() <= 1


def test_the_mask_alone_can_be_made_beside_a_reference(dialog, canvas, project):
    work_on(dialog, canvas, rome("07-05"))
    dialog.restore.reference.setLayer(add_layer(rome("07-20"), "clear"))
    settle(dialog)
    click(dialog.bar.mask_button)
    settle(dialog)
    assert project.count() == 3
    assert "the mask has" in message_of(dialog.messages)


def test_one_image_is_cleaned_alone_and_marked(dialog, canvas):
    work_on(dialog, canvas, rome("07-05"))
    dialog.steps_box.setCurrentWidget(dialog.restore)
    dialog.restore.single.setChecked(True)
    dialog.restore.single_fields.set("hole_size", 1200)
    settle(dialog)
    assert picture_of(dialog).any()
    assert "To be replaced" in dialog.legend.text()
    results = press_run(dialog)
    sources, before = read(results["sources"].source()), read(rome("07-05"))
    after, closed = read(results["cleaned"].source()), sources == INTERPOLATED
    assert np.array_equal(after[:, sources == ORIGINAL], before[:, sources == ORIGINAL])
    assert closed.mean() > 0.01
    clear = read(rome("07-20"))[3][closed].astype(float)
    assert np.abs(after[3][closed] - clear).mean() < np.abs(before[3][closed] - clear).mean()


def test_the_preview_makes_way_for_a_result_from_a_tools_own_form(dialog, canvas, run):
    work_on(dialog, canvas, rome("07-05"))
    add_layer(run("removehaze", INPUT=rome("07-05"))["OUTPUT"], "result")
    settle(dialog)
    assert not dialog.preview_switch.isChecked()


def test_forty_dates_give_one_sentence(qgis_app):
    notice = Notice("Done.", [f"“{day}.tif” has no sun. Set one." for day in range(40)])
    assert notice.first.text() == "Done. “0.tif” has no sun."
    assert notice.rest.isHidden()
    notice.button.click()
    assert not notice.rest.isHidden()
    assert notice.rest.text() == "Set one. The same holds for 39 more."
