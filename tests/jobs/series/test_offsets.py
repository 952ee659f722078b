"""Sentinel-2's offset of 1000 is taken off on proof, and asked about in doubt."""

import numpy as np
import offsets as benchmark
import pytest
from datasets import DATA
from files import info, read, write_mask
from layouts import DAYS, FOUR, load, put

from unclouded import jobs
from unclouded.rasters.intake.date_input import Choices
from unclouded.rasters.intake.dates import describe_dates
from unclouded.rasters.intake.shapes import read_region
from unclouded.rasters.reading.scene import open_scene

DRY = ("2017-08-13", "2017-09-12", "2017-10-22", "2017-11-16")


def find_offsets(inputs, masks=(), **choices):
    specs = describe_dates(inputs, jobs.Feedback(), Choices(masks=masks, **choices)).require()
    return [spec.roles["red"].units.offset for spec in specs]


def save_season(folder, added, days=DRY, site="site0", **tags):
    for day, amount in zip(days, added):
        values = read(DATA / f"series/{site}/{day}.tif") + np.uint16(amount)
        put(folder / f"{day}.tif", values, FOUR, **tags)
    return folder


@pytest.mark.parametrize("name", ["beaches/narra", *(f"series/site{n}" for n in range(5))])
def test_a_hazy_season_is_left_as_it_is_with_no_question(data, name):
    assert set(find_offsets(data / name)) == {0}


@pytest.mark.parametrize("name", ["mixed-offset-l1c", "mixed-offset-l2a"])
def test_proof_needs_no_question(data, name):
    assert find_offsets(data / "as-saved/seasons" / name / "in") == [0, -0.1, -0.1]


@pytest.mark.parametrize("tags", [{}, {"scale": 0.0001}], ids=["untagged", "tagged"])
@pytest.mark.parametrize(
    "added",
    [(0, 0, 1000, 1000), (1000,) * 4, (700, 700, 700, 1700)],
    ids=["later dates", "all dates", "ground with nothing dark"],
)
def test_a_doubt_is_one_question_whose_answers_work(data, tmp_path, added, tags):
    days = DRY if added[0] != 700 else ("2017-08-13", "2017-09-07", "2017-09-22", "2017-10-17")
    folder = save_season(tmp_path, added, days, **tags)
    with pytest.raises(jobs.UncloudedError, match=r"\(OFFSET\) to -0\.1") as asked:
        find_offsets(folder)
    assert [day in str(asked.value) for day in days] == [amount >= 1000 for amount in added]
    yes, no = (answer.parameters["OFFSET"] for answer in asked.value.answers)
    assert find_offsets(folder, offset=yes) == [-0.1 * (amount >= 1000) for amount in added]
    assert find_offsets(folder, offset=no) == [0] * 4


def test_dates_that_come_with_masks_are_asked_about_too(data, tmp_path):
    folder = save_season(tmp_path / "in", (1000,) * 4, site="site2")
    masks = [write_mask(tmp_path / "mask.tif", np.zeros((128, 128)))] * 4
    with pytest.raises(jobs.UncloudedError, match="may hold the offset"):
        find_offsets(sorted(folder.iterdir()), masks)


@pytest.mark.parametrize("name", ["{day}_{code}.tif", "{day}/S2A_T33TUG_{day}_{code}_10m.tif"])
def test_band_files_are_asked_about_and_answered(data, tmp_path, name):
    for day, added in zip(DAYS[::2], (0, 1000)):
        for code, values in zip(FOUR, load(day)):
            put(tmp_path / name.format(day=day, code=code), values + np.uint16(added))
    with pytest.raises(jobs.UncloudedError, match=f"hazy or bright: [^,]*{DAYS[2]}[^,]*If they"):
        find_offsets(tmp_path)
    for offset, kept in ((-0.1, 0), (0, 0.1)):
        specs = describe_dates(tmp_path, jobs.Feedback(), Choices(offset=offset)).require()
        for spec, day, added in zip(specs, DAYS[::2], (0, kept)):
            red = open_scene(spec, spec.grid).read(spec.grid.whole)["red"].values()
            assert red == pytest.approx(load(day)[2] / 1e4 + added, abs=1e-6)


def test_dates_with_too_few_bands_to_compare_keep_their_own_question(data, tmp_path):
    dates = [
        put(tmp_path / f"{day}.tif", read(DATA / f"series/site2/{day}.tif")[:3] + 1000, FOUR[:3])
        for day in DRY[:2]
    ]
    masks = [write_mask(tmp_path / "mask.tif", np.zeros((128, 128)))] * 2
    with pytest.raises(jobs.UncloudedError, match="may hold the offset"):
        find_offsets(dates, masks)
    assert find_offsets(dates, masks, offset=-0.1) == [-0.1, -0.1]


def test_an_answer_leaves_a_tagged_date_its_own_offset(data, tmp_path):
    save_season(tmp_path, [1000], DRY[:1], scale=0.0001, offset=-0.1)
    save_season(tmp_path, [1000], DRY[3:])
    assert find_offsets(tmp_path, offset=0) == [-0.1, 0]
    assert find_offsets(tmp_path, offset=-0.1) == [-0.1, -0.1]


def test_the_ground_around_a_bright_study_area_settles_it(data, tmp_path):
    for day in DRY[:2]:
        values = np.tile(read(DATA / f"series/site0/{day}.tif"), (1, 12, 12))
        values[:, :900, :900] += 900
        put(tmp_path / f"{day}.tif", values, FOUR, scale=0.0001)
    region = read_region((300_100, 4_599_000, 301_000, 4_599_900), None, jobs.Feedback())
    assert find_offsets(tmp_path, region=region) == [0, 0]


def test_the_answer_gives_the_right_values_in_processing(run, data, tmp_path):
    raised = save_season(tmp_path / "raised", (0, 0, 1000, 1000))
    plain = save_season(tmp_path / "plain", (0,) * 4)
    with pytest.raises(Exception, match=r"2017-10-22\.tif, 2017-11-16\.tif\. If they hold it"):
        run("composite", FOLDER=raised)
    output = run("composite", FOLDER=raised, DATE=DRY[3], OFFSET=-0.1)["OUTPUT"]
    twin = run("composite", FOLDER=plain, DATE=DRY[3])["OUTPUT"]
    band = info(output)["bands"][0]
    assert np.abs(read(output) * band["scale"] + band["offset"] - read(twin) / 1e4).mean() < 0.001


def test_random_parts_of_real_seasons(data, tmp_path):
    """Seeded. The benchmark does the same on every season."""
    patterns = ("series/site0/*[0-9].tif", "beaches/narra/2022-0[36]-[23]?.tif")
    seasons = [
        [benchmark.observe(path, 0, tmp_path) for path in sorted(data.glob(pattern))]
        for pattern in patterns
    ]
    for counts in benchmark.survey(seasons).values():
        assert counts["lowered wrongly"] == counts["missed"] == 0


@pytest.mark.parametrize(
    "days", ["03-10 03-15 03-26 03-30 04-09 04-15", "04-30 05-19 05-25 06-19 06-28 06-29"]
)
def test_a_season_of_cloudy_dates_runs_with_no_question(data, days):
    paths = [data / f"beaches/narra/2022-{day}.tif" for day in days.split()]
    assert find_offsets(paths) == [0] * len(paths)


def test_a_tag_that_is_stale_on_clear_dates_is_not_believed_on_hazy_ones(data, tmp_path):
    days = ("2017-10-02", "2017-10-07", "2017-11-01", "2017-11-16")
    save_season(tmp_path, [0] * 4, days, scale=0.0001, offset=-0.1)
    assert find_offsets(tmp_path) == [0] * 4


def test_a_tag_that_is_stale_on_some_dates_only_is_asked_about(data, tmp_path):
    save_season(tmp_path, (0, 0, 1000, 1000), scale=0.0001, offset=-0.1)
    with pytest.raises(jobs.UncloudedError, match="may hold the offset"):
        find_offsets(tmp_path)
    assert find_offsets(tmp_path, offset=-0.1) == [0, 0, -0.1, -0.1]
    assert find_offsets(tmp_path, offset=0) == [0] * 4
