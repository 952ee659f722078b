"""Events on the ground come through every tool, on real dates."""

import events
import kept
import numpy as np
import pytest
from datasets import rome, write_like
from files import read
from local_catalogue import serve_items, write_cog, write_rome
from osgeo import gdal
from scipy import ndimage

from unclouded import jobs
from unclouded.core.filling.blend import CHANGED
from unclouded.rasters.grids.grid import read_grid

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
    assert kept.find_haze(result[0] / 1e4, trial).mean() < 0.03


@pytest.mark.parametrize("kind", ["greenhouses", "burn"])
@pytest.mark.parametrize("tool", kept.TOOLS)
def test_no_tool_changes_a_cloudless_image(data, tmp_path, kind, tool):
    trial, stored, _ = lay(kind, CLOUDLESS, 4, tmp_path)
    assert np.array_equal(kept.run_tool(tool, trial), stored)


def test_ground_that_passed_for_cloud_casts_no_shadow(data, tmp_path):
    host = kept.OTHER_HOSTS[4]
    trial = kept.prepare_trial(host, 4, tmp_path)
    for case in kept.lay_cases(host, trial):
        if case.kind == "greenhouses":
            changed = (kept.run_tool("removeclouds", trial) != case.stored).any(axis=0)
            assert changed[~case.event].mean() < 0.01


def test_ground_that_could_pass_for_cloud_is_marked(data, tmp_path):
    trial, _, outline = lay("greenhouses", CLOUDLESS, 4, tmp_path)
    source = tmp_path / "source.tif"
    result = jobs.remove_clouds(trial.image, trial.references, tmp_path / "o.tif", source=source)
    assert (read(source) == CHANGED)[outline].mean() > 0.95
    assert (read(source) == 0)[~outline].mean() > 0.98
    assert result.filled == 0


def lay_under_cloud(kind, folder):
    """A wide event under the real clouds of a date. Gives the image, and where its shadows are."""
    plain, bands = folder / "plain.tif", events.SENTINEL_BANDS
    jobs.remove_clouds(rome("07-05"), rome("07-20"), plain)
    stored, ground = read(rome("07-05")).astype(float), read(plain)[bands].astype(float)
    outline = np.hypot(*(np.indices((256, 256)) - 130)) < 75
    random = np.random.default_rng(0)
    after = events.lay_event(ground, events.EVENTS[kind], outline, random, has_air=True)
    opacity = np.clip((stored[bands[0]] - ground[0]) / 4000, 0, 1)
    light = np.clip(stored[bands[3]] / ground[3], 0, 1)
    stored[bands] += (after - ground) * (1 - opacity) * light
    stored = np.maximum(stored, 1).astype(np.uint16)
    return write_like(rome("07-05"), stored, folder / "event.tif"), outline, light < 0.7


def test_a_shadow_on_an_event_is_not_taken_for_seen(data, tmp_path):
    image, outline, shaded = lay_under_cloud("burn", tmp_path)
    jobs.remove_clouds(image, rome("07-20"), tmp_path / "o.tif", mask=tmp_path / "mask.tif")
    clear = read(tmp_path / "mask.tif") == 0
    assert clear[outline & shaded].mean() < 0.2
    assert clear[outline & ~shaded].mean() > 0.3


def test_a_flood_is_not_painted_onto_the_ground_beyond_it(data, tmp_path):
    image, outline, _ = lay_under_cloud("flood", tmp_path)
    jobs.remove_clouds(image, rome("07-20"), tmp_path / "o.tif", mask=tmp_path / "mask.tif")
    filled = (read(tmp_path / "mask.tif") > 0) & ~outline
    ours, plain = (read(tmp_path / name)[7][filled] for name in ("o.tif", "plain.tif"))
    assert np.mean(ours < 0.6 * plain) < 0.05


def test_a_lake_is_no_shadow_though_the_reference_is_under_snow(data, tmp_path):
    image, reference = (data / f"pairs/spring_26_p100_{kind}.tif" for kind in ("cloudy", "clear"))
    jobs.remove_clouds(image, reference, tmp_path / "o.tif")
    lake = np.s_[:, 162:170, 25:45]
    assert np.array_equal(read(tmp_path / "o.tif")[lake], read(image)[lake])


def test_roofs_that_glinted_before_are_not_under_a_veil(data, tmp_path):
    image, reference = (data / f"beaches/narra/2022-{day}.tif" for day in ("05-15", "05-29"))
    assert jobs.remove_clouds(image, reference, tmp_path / "o.tif").filled == 0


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
    # The provider calls the greenhouses cloud, with a margin.
    flagged = ndimage.binary_dilation(outline, iterations=4)[::2, ::2]
    layer, grid = web.folder / "S2A_2018-06-10/scl.tif", read_grid(gdal.Open(str(dates[0])))
    write_cog(layer, np.where(flagged, 9, 4).astype(np.uint8), grid)
    picture, source = tmp_path / "o.tif", tmp_path / "s.tif"
    with serve_items(items, web.folder) as url:
        bounds = tuple(items[0]["bbox"])
        jobs.make_cloud_free("2018-06-10", picture, extent=bounds, source=source, url=url)
    assert (read(source) == CHANGED)[outline].mean() > 0.95
    assert np.allclose(read(picture)[0], stored[1] / 1e4, atol=1e-6)
