"""Plain colour pictures and raw counts, drawn from real dates and saved as people have them."""

import events
import kept
import numpy as np
import pytest
from datasets import CLEAR_ROME_DATES, rome
from display import STRETCHES, save_picture
from files import read, read_valid, write
from osgeo import gdal
from PIL import Image

from unclouded import arrays, jobs
from unclouded.core.masks.codes import CLEAR, CLOUD, NO_DATA
from unclouded.rasters.formats.raster import Raster


def draw(day, stretch=0):
    return STRETCHES[stretch].apply(read(rome(day))[3:0:-1] / 1e4)


def save(folder, day, stretch=0):
    colours = read(rome(day))[3:0:-1] / 1e4
    return save_picture(colours, STRETCHES[stretch], folder / f"2018-{day}.png")


def detect(image, folder, **options):
    jobs.detect_clouds(image, folder / "mask.tif", **options)
    return read(folder / "mask.tif")


def with_alpha(picture):
    alpha = np.full_like(picture[:1], np.iinfo(picture.dtype).max)
    alpha[:, :, :20] = 0
    return np.concatenate([picture, alpha])


def measure_error(picture, day, stretch, where):
    """In reflectance, against a clear date, beyond their mean difference elsewhere."""
    errors = STRETCHES[stretch].undo(picture) - read(rome(day))[3:0:-1] / 1e4
    errors -= errors[:, ~where].mean(axis=1)[:, None, None]
    return np.sqrt(np.mean(errors[:, where] ** 2))


@pytest.fixture(scope="module")
def cloud(data, tmp_path_factory):
    """Of 5 July, as all of its bands show it."""
    return detect(rome("07-05"), tmp_path_factory.mktemp("bands")) == CLOUD


SAVED = {
    "a.png": lambda p: (p, {"driver": "PNG"}),
    "a.jpg": lambda p: (p, {"driver": "JPEG"}),
    "16 bits.png": lambda p: (p * np.uint16(257), {"driver": "PNG"}),
    "12 of 16 bits.tif": lambda p: (p.astype(np.uint16) * 16, {}),
    "from 0 to 1.tif": lambda p: (p / 255, {}),
    "alpha.png": lambda p: (with_alpha(p), {"driver": "PNG"}),
    "alpha of 16 bits.png": lambda p: (with_alpha(p * np.uint16(257)), {"driver": "PNG"}),
    "named.tif": lambda p: (p[::-1], {"names": ["blue", "green", "red"]}),
    "world file.png": lambda p: (p, {"driver": "PNG", "transform": (0, 10, 0, 4e6, 0, -10)}),
}


@pytest.mark.parametrize("name", SAVED)
def test_cloud_is_found_however_the_picture_was_saved(cloud, tmp_path, name):
    values, options = SAVED[name](draw("07-05"))
    mask = detect(write(tmp_path / name, values, **{"transform": None, **options}), tmp_path)
    seen = mask != NO_DATA
    assert seen[:, 20:].all()
    assert seen[:, :20].any() == ("alpha" not in name)
    assert ((mask == CLOUD) == cloud)[seen].mean() > 0.88


@pytest.mark.parametrize("level", [0, 255])
def test_a_margin_that_jpeg_has_roughened_is_no_part_of_the_picture(data, tmp_path, level):
    framed = np.pad(draw("07-05"), ((0, 0), (37, 21), (37, 21)), constant_values=level)
    mask = detect(write(tmp_path / "a.jpg", framed, driver="JPEG", transform=None), tmp_path)
    assert (mask[37:-21, 37:-21] != NO_DATA).mean() > 0.98
    assert np.count_nonzero(mask != NO_DATA) <= 256**2


@pytest.mark.parametrize("form", ["palette", "16 bits"])
def test_a_reference_need_not_be_stored_as_the_picture_is(cloud, tmp_path, form):
    other, image = tmp_path / "2018-07-20.png", save(tmp_path, "07-05")
    if form == "palette":
        Image.fromarray(np.dstack(draw("07-20"))).quantize().save(other)
    else:
        write(other, draw("07-20") * np.uint16(257), driver="PNG", transform=None)
    jobs.remove_clouds(image, other, tmp_path / "a.tif")
    jobs.composite_images([image, other], tmp_path / "b.tif", date="2018-07-05")
    for name in ("a.tif", "b.tif"):
        # A mosaic takes the deepest type among its dates.
        result = read(tmp_path / name) / (np.iinfo(read(tmp_path / name).dtype).max // 255)
        changed = (result != read(image)).any(axis=0)
        assert changed.mean() < 0.6
        assert measure_error(result, "07-20", 0, changed | cloud) < 0.015


def test_white_cumulus_is_neither_haze_nor_changed_ground(data, tmp_path):
    july, november = (read(path)[2::-1] for path in sorted(data.glob("etm-pair/*.tif"))[:2])
    july, november = (
        np.clip(p * g, 0, 255).astype(np.uint8) for p, g in ((july, 1.5), (november, 2.5))
    )
    image, other = (
        write(tmp_path / f"{n}.jpg", p, driver="JPEG", transform=None)
        for n, p in enumerate((july, november))
    )
    assert jobs.remove_haze(image, tmp_path / "o.tif").thick > 1
    jobs.remove_clouds(image, other, tmp_path / "o.tif")
    assert (read(tmp_path / "o.tif") > 240).all(axis=0).sum() < 0.1 * (july > 240).all(axis=0).sum()


def test_white_cloud_at_the_edge_is_no_border(data, tmp_path):
    for name in ("fall_136_p281", "fall_136_p309", "fall_136_p139"):
        colours = read(data / f"pairs/{name}_cloudy.tif")[3:0:-1] / 1e4
        picture = save_picture(colours, STRETCHES[1], tmp_path / "a.png")
        assert (detect(picture, tmp_path)[(read(picture) == 255).all(axis=0)] != NO_DATA).all()


@pytest.mark.parametrize("stretch", range(len(STRETCHES)))
def test_clear_dates_are_clear_in_any_stretch(data, tmp_path, stretch):
    masks = [detect(save(tmp_path, day, stretch), tmp_path) for day in CLEAR_ROME_DATES]
    assert max((mask != CLEAR).mean() for mask in masks) < 0.01


@pytest.mark.parametrize("day", ["05-06", "11-27"])
def test_an_overcast_is_cloud_and_is_no_reference(data, tmp_path, day):
    overcast = save(tmp_path, day, 1)
    assert (detect(overcast, tmp_path) == CLOUD).mean() > 0.95
    assert jobs.remove_clouds(save(tmp_path, "07-05"), overcast, tmp_path / "o.tif").filled == 0


def test_a_few_hazy_breaks_do_not_tint_a_veiled_reference(data, tmp_path):
    image, other = (
        save_picture(
            read(data / f"pairs/fall_136_p309_{n}.tif")[3:0:-1] / 1e4, s, tmp_path / f"{n}.png"
        )
        for n, s in zip(("cloudy", "clear"), STRETCHES[2:])
    )
    jobs.remove_clouds(image, other, tmp_path / "out.png", source=tmp_path / "source.tif")
    assert np.isin(read(tmp_path / "source.tif"), (1, 101)).all()


@pytest.mark.parametrize(("ours", "theirs"), [(0, 3), (3, 2), (1, 0)])
def test_the_result_keeps_the_pictures_type_and_colours(cloud, tmp_path, ours, theirs):
    image, other = save(tmp_path, "07-05", ours), save(tmp_path, "07-20", theirs)
    output, source = tmp_path / "clean.png", tmp_path / "source.tif"
    assert jobs.remove_clouds(image, other, output, source=source).unfilled == 0
    result, replaced = read(output), read(source) == 1
    assert (result.dtype, result.shape) == (np.uint8, (3, 256, 256))
    assert np.array_equal(result[:, ~replaced], read(image)[:, ~replaced])
    assert replaced[cloud].mean() > 0.9
    assert replaced.mean() < 0.55
    assert measure_error(result, "07-20", ours, replaced) < 0.012


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
def test_what_was_transparent_stays_so_and_black_stays_black(data, tmp_path, dtype):
    picture = draw("07-05") * dtype(np.iinfo(dtype).max // 255)
    picture[:, 250, 100] = 0
    image = write(tmp_path / "a.png", with_alpha(picture), driver="PNG", transform=None)
    jobs.remove_clouds(image, save(tmp_path, "07-20"), tmp_path / "clean.png")
    result = read(tmp_path / "clean.png")
    assert np.array_equal(result[3], with_alpha(picture)[3])
    assert not result[:3, 250, 100].any()
    assert read_valid(tmp_path / "clean.png")[250, 100]


def test_a_mosaic_of_pictures_has_the_colours_of_its_day_and_warns_once(cloud, tmp_path):
    for stretch, day in enumerate(("07-05", "07-20", "06-10", "09-18")):
        save(tmp_path, day, stretch)
    warnings = []
    feedback = jobs.Feedback(warn=warnings.append)
    jobs.composite_images(tmp_path, tmp_path / "out.tif", date="2018-07-05", feedback=feedback)
    result = read(tmp_path / "out.tif")
    changed = (result != draw("07-05")).any(axis=0)
    assert changed.mean() < 0.55
    assert measure_error(result, "07-20", 0, changed | cloud) < 0.015
    assert sum("By colour alone" in warning for warning in warnings) == 1


def test_haze_is_taken_out_of_a_picture_and_a_clear_one_is_left(data, tmp_path):
    clear, hazy = save(tmp_path, "07-20"), save(tmp_path, "01-21")
    jobs.remove_haze(clear, tmp_path / "out.png")
    assert np.array_equal(read(tmp_path / "out.png"), read(clear))
    jobs.remove_haze(hazy, tmp_path / "out.png")
    veiled = read(hazy)[2] > np.percentile(read(hazy)[2], 90)
    before, after = (
        measure_error(read(p), "02-10", 0, veiled) for p in (hazy, tmp_path / "out.png")
    )
    assert after < 0.75 * before


@pytest.mark.parametrize("kind", ["flood", "burn", "roofs", "earthworks", "greenhouses"])
def test_an_event_on_a_cloudless_picture_stays(data, tmp_path, kind):
    trial, random = kept.prepare_trial(kept.DESIGN_HOSTS[0], 4, tmp_path), np.random.default_rng(0)
    outline = events.draw_outline((256, 256), (80, 50), 70, random)
    stored = events.lay_event(read(trial.image), events.EVENTS[kind], outline, random, has_air=True)
    gdal.Open(str(trial.image), gdal.GA_Update).WriteArray(stored)
    trial = kept.draw_as_pictures(trial)
    assert np.array_equal(kept.run_tool("removeclouds", trial), read(trial.image))


def test_a_white_roof_on_both_dates_is_no_cloud(data, tmp_path):
    image, other = (
        save_picture(
            read(data / f"pairs/summer_101_p505_{name}.tif")[3:0:-1] / 1e4,
            s,
            tmp_path / f"{name}.png",
        )
        for name, s in zip(("cloudy", "clear"), STRETCHES[1:])
    )
    jobs.remove_clouds(image, other, tmp_path / "out.png")
    roof = np.s_[:, 160:200, 185:215]
    assert np.array_equal(read(tmp_path / "out.png")[roof], read(image)[roof])


def test_arrays_give_what_files_do_in_either_order_of_axes(data, tmp_path):
    jobs.remove_clouds(save(tmp_path, "07-05"), save(tmp_path, "07-20", 1), tmp_path / "out.tif")
    image, other = draw("07-05"), draw("07-20", 1)
    assert np.array_equal(arrays.remove_clouds(image, other).image, read(tmp_path / "out.tif"))
    colours_last = arrays.remove_clouds(*(np.moveaxis(p, 0, 2) for p in (image, other))).image
    assert np.array_equal(np.moveaxis(colours_last, 2, 0), read(tmp_path / "out.tif"))


def test_an_array_with_alpha_comes_back_with_it(data):
    image, other = np.moveaxis(with_alpha(draw("07-05")), 0, 2), np.moveaxis(draw("07-20"), 0, 2)
    assert (arrays.detect_clouds(image)[:, :20] == NO_DATA).all()
    result = arrays.remove_clouds(image, other).image
    assert (type(result), result.dtype) == (np.ndarray, np.uint8)
    assert np.array_equal(result[..., 3], image[..., 3])


def test_raw_counts_need_no_scale_and_are_not_called_reflectance(data, tmp_path):
    home, warnings = data.parent / "reports/gaofen-counts", []
    cloudy, clear = sorted(home.glob("in/*.tiff"))
    mask = detect(cloudy, tmp_path, feedback=jobs.Feedback(warn=warnings.append))
    assert (
        (mask == CLOUD) == (detect(home / "twin/2018-07-05.tif", tmp_path) == CLOUD)
    ).mean() > 0.85
    assert sum("is not reflectance" in warning for warning in warnings) == 1
    assert (detect(clear, tmp_path) == CLEAR).all()
    jobs.remove_clouds(cloudy, clear, tmp_path / "out.tif")
    result, overlap = read(tmp_path / "out.tif"), np.s_[30:, 40:]  # as the .rpb files have it
    assert read_valid(tmp_path / "out.tif")[(..., *overlap)].all()
    assert result.dtype == read(cloudy).dtype
    filled = result[0][overlap][mask[overlap] == CLOUD]
    assert filled.mean() < 1.1 * read(cloudy)[0][mask == CLEAR].mean()


def photograph(picture, path, orientation):
    """Saved as a camera that was held that way saves it."""
    undo = {2: 0, 3: 3, 4: 1, 5: 5, 6: 2, 7: 6, 8: 4}  # as Pillow numbers its turns
    image, exif = Image.fromarray(np.moveaxis(picture, 0, -1)), Image.Exif()
    exif[274] = orientation
    stored = image.transpose(undo[orientation]) if orientation in undo else image
    stored.save(path, exif=exif.tobytes(), **({"quality": 98} if path.suffix == ".jpg" else {}))
    return path


@pytest.mark.parametrize("ending", [".jpg", ".png", ".tif"])
@pytest.mark.parametrize("orientation", range(1, 9))
def test_a_photograph_is_read_the_way_up_that_a_viewer_shows(data, tmp_path, ending, orientation):
    picture = draw("07-05")[:, :96, :128]
    path = photograph(picture, tmp_path / f"photo{ending}", orientation)
    raster = Raster(str(path))
    upright = raster.read([1, 2, 3], raster.whole).values
    assert np.abs(upright.astype(int) - picture).mean() < 3
    # What is drawn on the layer in QGIS, which does not turn it, reaches the same ground.
    east, north = raster.grid.to_map(100.5, 20.5)
    assert np.array_equal(read(path)[:, int(-north), int(east)], upright[:, 20, 100])


def test_photographs_that_were_held_differently_fill_each_other(data, tmp_path):
    for name, turns in (("twin", (1, 1)), ("turned", (6, 8))):
        cloudy, clear = (
            photograph(draw(day)[:, :200], tmp_path / f"{name}_{day}.png", turn)
            for day, turn in zip(("07-05", "07-20"), turns)
        )
        jobs.remove_clouds(cloudy, [clear], tmp_path / f"{name}.png")
        jobs.detect_clouds(cloudy, tmp_path / f"{name}_mask.tif")
        jobs.apply_mask(cloudy, tmp_path / f"{name}_mask.tif", tmp_path / f"{name}_masked.tif")
    for end in (".png", "_masked.tif"):
        assert np.array_equal(read(tmp_path / f"turned{end}"), read(tmp_path / f"twin{end}"))
