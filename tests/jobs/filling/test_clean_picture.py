"""The whole chain on real pairs, from a cloudy image to a clean picture."""

import shutil

import chain
import numpy as np
import pytest
from datasets import rome, write_like
from driving import add_layer, press_run, settle, work_on
from files import read, read_valid, write

from unclouded import jobs
from unclouded.core.filling.blend import CHANGED


@pytest.fixture
def pairs(data):
    return {pair.name: pair for pair in chain.list_pairs()}


@pytest.fixture
def july(pairs):
    return pairs["rome 07-05"]


def hazy_share(path, pair, folder):
    dark, should_be = chain.find_dark_ground(pair, folder)
    return np.mean((chain.read_blue(path) > should_be + 0.02)[dark])


@pytest.mark.parametrize("method", chain.METHODS)
def test_every_method_ends_clean(july, tmp_path, method):
    score = chain.score_pair(july, method, tmp_path)
    assert score.hazy < 2
    assert score.holes == 0
    assert score.changed < 55


@pytest.mark.parametrize("method", chain.METHODS)
@pytest.mark.parametrize("name", ["summer_101_p505", "summer_102_p840", "summer_135_p211"])
def test_a_cloudless_city_farmland_or_sea_is_left_alone(pairs, tmp_path, name, method):
    score = chain.score_pair(pairs[name], method, tmp_path)
    assert score.changed < 1
    assert score.holes == 0


@pytest.mark.parametrize("name", ["rome 07-05", "summer_101_p840", "summer_102_p100", "etm-pair"])
def test_what_the_detector_shows_is_replaced(pairs, tmp_path, name):
    assert chain.score_pair(pairs[name], "detect", tmp_path).left < 0.5


@pytest.mark.parametrize("name", ["rome 07-05", "summer_101_p840", "etm-pair"])
def test_the_detector_and_a_widened_fill_end_clean(pairs, tmp_path, name):
    score = chain.score_widened(pairs[name], tmp_path)
    assert score.hazy < 2
    assert score.left == 0


def test_a_snowy_reference_does_not_make_bare_ground_a_shadow(pairs, tmp_path):
    assert chain.score_pair(pairs["spring_26_p100"], "detect", tmp_path).changed < 70


def beach(data, date):
    return data / f"beaches/narra/2022-{date}.tif"


def test_a_veil_is_no_roof_though_the_town_shows_through_it(data, tmp_path):
    pair = chain.Pair("", beach(data, "05-25"), beach(data, "05-29"))
    jobs.detect_clouds(pair.image, tmp_path / "shown.tif")
    jobs.remove_clouds(pair.image, pair.reference, tmp_path / "o.tif", mask=tmp_path / "m.tif")
    shown = read(tmp_path / "shown.tif") == 1
    assert shown.mean() > 0.15
    assert np.mean(shown & (read(tmp_path / "m.tif") == 0)) < 0.005


def test_cloud_that_has_hardly_moved_is_no_ground(data, tmp_path):
    aqua, terra = sorted(data.glob("sea-ice/baffin_bay/*.tif"))
    assert jobs.remove_clouds(aqua, terra, tmp_path / "o.tif").cover.cloud > 15


def test_land_is_not_learnt_from_a_break_that_shows_only_sea(data, tmp_path):
    clear = beach(data, "02-09")
    jobs.remove_clouds(beach(data, "01-25"), clear, tmp_path / "o.tif")
    assert read(tmp_path / "o.tif")[3].std() > 0.7 * read(clear)[3].std()


def test_a_veiled_reference_is_used_corrected_and_marked(pairs, tmp_path):
    pair = pairs["fall_136_p281"]
    score = chain.score_pair(pair, "detect", tmp_path)
    assert (score.holes, score.veiled) == (0, 100)
    assert (
        np.median(chain.read_blue(pair.reference) - chain.read_blue(tmp_path / "after.tif")) > 0.02
    )


def test_a_veiled_reference_comes_after_a_clear_one(run, july, tmp_path):
    references = [rome("03-22"), rome("02-10")]
    result = run("removeclouds", INPUT=july.image, REFERENCES=references, SOURCE=tmp_path / "s.tif")
    assert set(np.unique(read(result["SOURCE"]))) - {CHANGED} == {0, 2}


def test_a_veil_over_the_whole_image_is_cloud(data, tmp_path):
    dates = rome("03-22"), [rome("02-10")], tmp_path / "o.tif"
    assert jobs.remove_clouds(*dates, jobs.RemovalSettings(correct_haze=False)).cover.cloud > 95
    assert jobs.remove_clouds(*dates).corrected > 0.95 * 256**2


@pytest.mark.parametrize(
    ("site", "date", "other"), [(0, "10-07", "10-02"), (1, "11-01", "10-27"), (4, "11-01", "10-22")]
)
def test_a_sheet_that_the_detector_misses_is_not_learnt_from(data, tmp_path, site, date, other):
    image, clear = (data / f"series/site{site}/2017-{day}.tif" for day in (date, other))
    jobs.remove_clouds(image, [clear], tmp_path / "o.tif")
    assert abs(read(tmp_path / "o.tif")[0].mean() - read(clear)[0].mean()) < 100
    jobs.remove_clouds(clear, [image], tmp_path / "o.tif")
    assert np.array_equal(read(tmp_path / "o.tif"), read(clear))


def test_a_method_that_lacks_its_band_points_to_the_automatic_one(data, tmp_path):
    july, november = data / "etm-pair/july_dn.tif", data / "etm-pair/nov_dn.tif"
    with pytest.raises(jobs.UncloudedError, match="set “Method” to Automatic"):
        jobs.remove_clouds(july, [november], tmp_path / "o.tif", detection=jobs.HsvSettings())


def test_holes_remain_only_under_real_cloud_on_every_date(run, july, tmp_path):
    other = rome("03-07")
    result = run("removeclouds", INPUT=july.image, REFERENCES=[other], SOURCE=tmp_path / "s.tif")
    sources, before = read(result["SOURCE"]), read(july.image)
    holes, kept = sources == 255, sources == 253
    assert np.array_equal(holes, ~read_valid(result["OUTPUT"]))
    assert min(np.percentile(read(path)[1][holes], 5) for path in (july.image, other)) > 1800
    assert kept.any()
    assert np.array_equal(read(result["OUTPUT"])[:, kept], before[:, kept])
    assert f"({holes.mean():.1%} of the image)" in result["log"]
    assert "add another date" in result["log"]


def test_a_roof_that_only_the_reference_shows_is_no_hole(pairs, tmp_path):
    pair = pairs["summer_101_p505"]
    stored = read(pair.image)
    stored[:, 120:230, 160:240] = np.random.default_rng(0).integers(5000, 5500, (110, 80))
    image = write_like(pair.image, stored, tmp_path / "covered.tif")
    assert jobs.remove_clouds(image, [pair.reference], tmp_path / "o.tif").unfilled == 0


def test_fill_changes_only_masked_pixels_unless_it_may_widen(run, july, tmp_path):
    mask = run("multiband", INPUT=july.image)["OUTPUT"]
    given = {"INPUT": july.image, "MASK": mask, "REFERENCES": [july.reference]}
    masked, before = read(mask) == 1, read(july.image)
    tight = run("fill", **given)
    assert np.array_equal(read(tight["OUTPUT"])[:, ~masked], before[:, ~masked])
    assert "too tight" in tight["log"]
    # The edges that the mask missed stay, but are not painted inwards.
    assert np.mean(read(tight["OUTPUT"])[1][masked] > read(july.reference)[1][masked] + 450) < 0.03
    wide = run("fill", **given, WIDEN=True, SOURCE=tmp_path / "s.tif")
    replaced = read(wide["SOURCE"]) > 0
    assert replaced[masked].all()
    assert np.array_equal((read(wide["OUTPUT"]) != before).any(axis=0), replaced)
    assert hazy_share(wide["OUTPUT"], july, tmp_path) < 0.02
    assert "too tight" not in wide["log"]


def test_a_preset_or_a_mask_takes_the_place_of_the_method(run, july, tmp_path):
    given = {"INPUT": july.image, "REFERENCES": [july.reference]}
    jobs.save_preset(jobs.HsvSettings(), tmp_path / "hsv.json")
    by_preset = run("removeclouds", **given, METHOD=3, PRESET_FILE=tmp_path / "hsv.json")
    assert np.array_equal(
        read(by_preset["OUTPUT"]), read(run("removeclouds", **given, METHOD=2)["OUTPUT"])
    )
    own = np.zeros((1, 256, 256), np.uint8)
    own[0, 230:250, 10:30] = 1
    mask = write_like(july.image, own, tmp_path / "own.tif")
    by_mask = run("removeclouds", **given, INPUT_MASK=mask, MASK=tmp_path / "m.tif")
    assert (read(by_mask["MASK"])[own[0] == 1] == 1).all()
    assert by_mask["SHADOW_PERCENT"] > 5
    assert hazy_share(by_mask["OUTPUT"], july, tmp_path) < 0.02


@pytest.mark.parametrize(
    ("model", "step"), [("cleanbythresholds", "fill"), ("cleanautomatically", "removeclouds")]
)
def test_the_models_end_clean(run, provider, july, tmp_path, model, step):
    outputs = {
        d.name(): tmp_path / f"{i}.tif"
        for i, d in enumerate(provider.algorithm(model).destinationParameterDefinitions())
    }
    # A model loads its inputs as layers, which leaves QGIS's statistics beside them.
    image, other = (shutil.copy(path, tmp_path) for path in (july.image, july.reference))
    run(model, INPUT=image, REFERENCES=[other], **outputs)
    assert hazy_share(outputs[f"{step}:Restored image"], july, tmp_path) < 0.02


def test_widening_ahead_of_alpha_leaves_no_shadow_on_the_sea(run, sample):
    mask = run("multiband", INPUT=sample.cloudy, EXCLUDE_SNOW=True)["OUTPUT"]
    wider = read(
        run("widenmask", INPUT=sample.cloudy, MASK=mask, REFERENCES=[sample.clear])["OUTPUT"]
    )
    assert (wider[read(mask) == 1] == 1).all()
    on_sea = (read(sample.truth) == 2) & (read(sample.clear)[4] < 0.05)
    # The top half has ice.
    on_sea[:256] = False
    assert on_sea.sum() > 1000
    assert np.isin(wider[on_sea], (1, 2)).mean() > 0.99


def test_the_dialog_widens(dialog, canvas, july, tmp_path):
    image, other = (write_like(p, read(p), tmp_path / p.name) for p in (july.image, july.reference))
    work_on(dialog, canvas, image)
    dialog.restore.reference.setLayer(add_layer(other, "clear"))
    dialog.detect.choose_method("multiband")
    assert dialog.steps()[-1].parameters["FILL_GAPS"]
    assert hazy_share(press_run(dialog)["filled"].source(), july, tmp_path) < 0.02
    dialog.restore.choose_method("restore")
    assert [step.algorithm for step in dialog.steps()] == ["multiband", "restore"]
    dialog.restore.widen_first.click()
    dialog.steps_box.setCurrentWidget(dialog.restore)
    settle(dialog)
    assert "α by band" in dialog.restore.note.text()
    assert hazy_share(press_run(dialog)["restored"].source(), july, tmp_path) < 0.02


def test_a_method_stands_where_neither_the_detector_nor_a_date_can_check_it(data, tmp_path):
    cloudy, clear = (read(rome(date))[7] / 10000 for date in ("05-31", "07-20"))
    cloudy[20:60, 20:60] = 0.9
    clear[:100] = np.nan
    image, reference = write(tmp_path / "a.tif", cloudy), write(tmp_path / "b.tif", clear)
    mask, grey = tmp_path / "mask.tif", jobs.ThresholdSettings()
    jobs.remove_clouds(image, reference, tmp_path / "out.tif", detection=grey, mask=mask)
    assert (read(mask)[22:58, 22:58] == 1).all()


def test_a_hazy_reference_does_not_vouch_for_a_veiled_image(data, tmp_path):
    veiled, hazy, clear = (data / f"series/site2/2017-{d}.tif" for d in ("10-17", "08-23", "10-22"))
    assert jobs.remove_clouds(veiled, [hazy, clear], tmp_path / "out.tif").cover.cloud > 95


def test_thick_cloud_in_a_lifted_veil_is_no_changed_ground(pairs, tmp_path):
    pair, source = pairs["summer_102_p500"], tmp_path / "source.tif"
    result = jobs.remove_clouds(pair.image, [pair.reference], tmp_path / "out.tif", source=source)
    assert result.corrected > 10 * result.filled > 0
    thick = read(pair.image)[10] > 500
    assert thick.sum() > 500
    blue, clear_blue = (
        read(path)[1][thick] / 1e4 for path in (tmp_path / "out.tif", pair.reference)
    )
    assert np.median(blue - clear_blue) < 0.02
    assert CHANGED not in read(source)


def test_a_puff_is_closed_or_said_to_stay_and_never_called_corrected(pairs, tmp_path):
    warnings, image = [], pairs["summer_101_p840"].image
    feedback = jobs.Feedback(warn=warnings.append)
    result = jobs.clean_single_date(image, tmp_path / "out.tif", feedback=feedback)
    assert result.corrected == 0
    assert min(result.interpolated, result.left) > 0.5
    assert "stays hidden" in warnings[-1]
