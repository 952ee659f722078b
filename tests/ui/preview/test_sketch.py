import numpy as np
import pytest
from files import read, write
from filling import SCORED_BANDS, rome
from scenes import SIX_BANDS

from unclouded import jobs
from unclouded.core.arrays.windows import Window
from unclouded.jobs.preview import filling, sketch
from unclouded.jobs.preview.detection import Preview
from unclouded.jobs.preview.frames import Request
from unclouded.jobs.preview.restoration import Restoring
from unclouded.ui.widgets.status import Legend


@pytest.fixture
def slow_to_read(monkeypatch):
    monkeypatch.setattr(sketch, "_QUICK_PIXELS", 0)


def tile(date, folder, count):
    values = np.tile(read(rome(date))[SCORED_BANDS], (1, count, count))
    return jobs.Image(write(folder / f"{date}.tif", values, SIX_BANDS, scale=1e-4))


def test_a_large_scene_is_sketched_before_its_first_pass(data, tmp_path, slow_to_read):
    image, preview = tile("07-05", tmp_path, 4), Preview()
    request = Request(image, jobs.DetectSettings(), image.open().grid)
    coarse, sharp, true = preview.draw(request, jobs.Feedback())
    assert [frame.is_sketch for frame in (coarse, sharp, true)] == [True, True, False]
    assert np.mean(sharp.picture == true.picture) > 0.6
    # No correction may be traced from a sketch, and its shares are not shown.
    assert coarse.patch is sharp.patch is None
    (legend := Legend()).show_frame(sharp, widens=False)
    assert "sketch" in legend.text()
    assert "%" not in legend.text()
    assert len(list(preview.draw(request, jobs.Feedback()))) == 1


def test_the_fill_is_sketched_in_the_holes_alone(data, tmp_path, slow_to_read):
    image, preview = tile("07-05", tmp_path, 2), Preview()
    plain = Request(image, jobs.DetectSettings(), image.open().grid)
    *_, mask = preview.draw(plain, jobs.Feedback())
    restoring = Restoring((tile("07-20", tmp_path, 2),), jobs.FillSettings())
    request = Request(image, plain.settings, plain.view, restoring=restoring, show_restored=True)
    *sketches, true = preview.draw(request, jobs.Feedback())
    assert [frame.is_sketch for frame in (*sketches, true)] == [True, True, False]
    holes = np.isin(mask.patch.codes, (1, 2))
    assert all(np.array_equal(frame.picture > 0, holes) for frame in sketches)
    rough, exact = (frame.picture[holes] & 255 for frame in (sketches[-1], true))
    assert np.corrcoef(rough, exact)[0, 1] > 0.5
    assert len(list(preview.draw(request, jobs.Feedback()))) == 1


@pytest.mark.parametrize("step", [1, 4], ids=["a corner", "the whole, thinned"])
def test_the_part_in_view_is_filled_ahead_of_a_large_scene(data, tmp_path, monkeypatch, step):
    monkeypatch.setattr(filling, "_WORTH_A_DRAFT", 0)
    image, preview = tile("07-05", tmp_path, 4), Preview()
    view = image.open().grid.crop(Window(0, 0, 256 * step, 256 * step, step))
    restoring = Restoring((tile("07-20", tmp_path, 4),), jobs.FillSettings(widen=True))
    request = Request(image, jobs.DetectSettings(), view, restoring=restoring, show_restored=True)
    draft, true = (frame for frame in preview.draw(request, jobs.Feedback()) if not frame.is_sketch)
    assert (draft.is_draft, true.is_draft) == (True, False)
    assert np.corrcoef(draft.picture.ravel() & 255, true.picture.ravel() & 255)[0, 1] > 0.85
    assert len(list(preview.draw(request, jobs.Feedback()))) == 1
