"""Events on the ground come through every tool, on real dates."""

import events
import kept
import numpy as np
import pytest
from datasets import rome, write_like
from files import read
from local_catalogue import serve_items, write_rome
from osgeo import gdal

from unclouded import jobs
from unclouded.core.filling.blend import CHANGED

CLOUDLESS, CLOUDY = kept.DESIGN_HOSTS[0], kept.DESIGN_HOSTS[5]


def lay(kind, host, bands, folder):
    """A patch of 700 m, far from the host's cloud."""
    trial, random = kept.prepare_trial(host, bands, folder), np.random.default_rng(0)
    outline = events.draw_outline((256, 256), (80, 50), 70, random)
    stored = events.lay_event(read(trial.image), events.EVENTS[kind], outline, random, has_air=True)
    gdal.Open(str(trial.image), gdal.GA_Update).WriteArray(stored)
    return trial, stored, outline


@pytest.mark.parametrize("bands", [4, 6])
@pytest.mark.parametrize("kind", events.EVENTS)
def test_cloud_goes_and_an_event_stays(data, tmp_path, kind, bands):
    trial, stored, outline = lay(kind, CLOUDY, bands, tmp_path)
    result = kept.run_tool("removeclouds", trial)
    assert (result == stored).all(axis=0)[outline].mean() > 0.95
    assert kept.find_haze(result, trial).mean() < 0.03


@pytest.mark.parametrize("kind", ["greenhouses", "burn"])
@pytest.mark.parametrize("tool", kept.TOOLS)
def test_no_tool_changes_a_cloudless_image(data, tmp_path, kind, tool):
    trial, stored, _ = lay(kind, CLOUDLESS, 4, tmp_path)
    assert np.array_equal(kept.run_tool(tool, trial), stored)


def test_ground_that_could_pass_for_cloud_is_marked(data, tmp_path):
    trial, _, outline = lay("greenhouses", CLOUDLESS, 4, tmp_path)
    source = tmp_path / "source.tif"
    result = jobs.remove_clouds(trial.image, trial.references, tmp_path / "o.tif", source=source)
    assert (read(source) == CHANGED)[outline].mean() > 0.95
    assert (read(source) == 0)[~outline].mean() > 0.98
    assert result.filled == 0


def test_the_dialog_and_the_toolbox_remove_clouds_alike(dialog, provider):
    algorithm = provider.algorithm("removeclouds")
    settings = dialog.restore.all_fields["fill"].settings()
    assert settings == jobs.RemovalSettings()
    for name in ("fill_gaps", "correct_haze", "interpolate"):
        assert algorithm.parameterDefinition(name.upper()).defaultValue() == getattr(settings, name)


def test_a_providers_mask_does_not_erase_new_ground(data, web, tmp_path):
    random, stored = np.random.default_rng(0), read(rome("06-10"))
    outline, bands = events.draw_outline((256, 256), (80, 50), 70, random), events.SENTINEL_BANDS
    stored[bands] = events.lay_event(
        stored[bands], events.greenhouses, outline, random, has_air=True
    )
    dates = [write_like(rome("06-10"), stored, tmp_path / "2018-06-10.tif"), rome("05-31")]
    items = write_rome(dates, web.folder, web.url)
    assert np.isin(read(web.folder / "S2A_2018-06-10/scl.tif"), (8, 9)).mean() > outline.mean()
    picture, source = tmp_path / "o.tif", tmp_path / "s.tif"
    with serve_items(items, web.folder) as url:
        bounds = tuple(items[0]["bbox"])
        jobs.make_cloud_free("2018-06-10", picture, extent=bounds, source=source, url=url)
    assert (read(source) == CHANGED)[outline].mean() > 0.95
    assert np.allclose(read(picture)[0], stored[1] / 1e4, atol=1e-6)
