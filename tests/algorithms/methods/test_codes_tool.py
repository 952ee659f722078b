"""Other tools' masks and providers' quality bands, wherever a mask goes in."""

import numpy as np
import pytest
from files import info, read, write, write_mask
from qgis.core import QgsProcessingException

from unclouded import jobs
from unclouded.core.masks.coding import Codes
from unclouded.core.masks.recognition import Light, recognise_codes

NAMES = ["blue", "green", "red", "nir"]


@pytest.fixture(scope="module")
def scene(data):
    """A real chip, its labels, and which of its cloud is thin."""
    bands, truth = (read(data / f"biome/Forest_00_1008{end}.tif") for end in ("", "_truth"))
    return bands[:4], truth, (truth == 1) & (bands[0] < np.median(bands[0][truth == 1]))


@pytest.fixture
def image(scene, tmp_path):
    return write(tmp_path / "image.tif", scene[0], NAMES)


def recode(scene, clear, thick, thin, shadow, dtype=np.uint8):
    _, truth, is_thin = scene
    return np.select([is_thin, truth == 1, truth == 2], [thin, thick, shadow], clear).astype(dtype)


def blanked(run, image, mask, **more):
    """Cloud as 1 and shadow as 2, going by what Apply mask blanks."""
    results = (run("applymask", INPUT=image, MASK=mask, REMOVE=n, **more) for n in (1, 2))
    cloud, shadow = (read(result["OUTPUT"])[0] == 0 for result in results)
    return cloud + 2 * shadow


TOOLS = {
    Codes.OMNICLOUDMASK: (0, 1, 2, 3),
    Codes.PYTHON_FMASK: (1, 2, 2, 3),
    Codes.FMASK: (0, 4, 4, 2),
    Codes.KAPPAMASK: (1, 4, 3, 2),
    Codes.SCL: (4, 9, 10, 3),
}


@pytest.mark.parametrize("codes", TOOLS, ids=lambda codes: codes.key)
def test_another_tool_s_mask_is_asked_about_and_then_read(run, scene, image, tmp_path, codes):
    mask = write(tmp_path / "m.tif", recode(scene, *TOOLS[codes]))
    with pytest.raises(jobs.UncloudedError, match="Mask codes") as asked:
        jobs.apply_mask(image, mask, tmp_path / "out.tif")
    # KappaMask's and Fmask's classes differ only in what they call thin cloud or snow.
    answer = next(a for a in asked.value.answers[:2] if a.label == codes.label)
    assert np.array_equal(blanked(run, image, mask, **answer.parameters), scene[1])


def test_shadow_as_3_with_no_thin_cloud_is_not_taken_for_snow(run, scene, image, tmp_path):
    with pytest.raises(QgsProcessingException, match="OmniCloudMask"):
        blanked(run, image, write(tmp_path / "m.tif", recode(scene, 0, 1, 1, 3)))


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("x_QA_PIXEL.tif", (21824, 22280, 54596, 23888)),
        ("x_SCL_20m.tif", (4, 9, 10, 3)),
        ("HLS.S30.x.Fmask.tif", (64, 66, 66, 72)),
        ("x_CLM_R1.tif", (0, 11, 16, 33)),
        ("VENUS-XS_x_CLM_XS.tif", (0, 35, 64, 5)),
        ("x_state_1km.tif", (264, 1032, 520, 12)),
        ("x_QAI.tif", (0, 4, 6, 8)),
        ("our codes.tif", (0, 1, 1, 2)),
    ],
)
def test_what_needs_no_question(run, scene, image, tmp_path, name, values):
    mask = write(tmp_path / name, recode(scene, *values, np.uint16))
    assert np.array_equal(blanked(run, image, mask), scene[1])
    if name != "our codes.tif":
        assert np.array_equal(read(run("decodeqa", INPUT=mask)["OUTPUT"]), scene[1])


def test_a_quality_band_that_was_cast_to_a_signed_type(run, scene, tmp_path):
    flags = recode(scene, 21824, 22280, 55052, 23888, np.uint16).astype(np.int16)
    mask = write(tmp_path / "x_QA_PIXEL.tif", flags)
    assert np.array_equal(read(run("decodeqa", INPUT=mask)["OUTPUT"]), scene[1])


def test_a_mask_of_valid_pixels_is_asked_about(run, scene, image, tmp_path):
    mask = write(tmp_path / "m.tif", recode(scene, 1, 0, 0, 0))
    with pytest.raises(QgsProcessingException, match=r"flags the dark part.*MASK_CODES"):
        run("applymask", INPUT=image, MASK=mask)
    answer = list(Codes).index(Codes.ZERO_CLOUD)
    masked = read(run("applymask", INPUT=image, MASK=mask, MASK_CODES=answer)["OUTPUT"])
    assert np.array_equal(masked[0] == scene[0][0], scene[1] == 0)


def test_a_veil_beside_a_field_of_snow_is_not_asked_about():
    visible = np.repeat([0.08, 0.6, 0.15], [400, 200, 400])
    light = Light(visible, np.repeat([0.3, 0.6, 0.33], [400, 200, 400]))
    assert recognise_codes("m.tif", np.repeat([0, 1], [600, 400]), light).codes is Codes.UNCLOUDED


def test_a_small_mask_of_dark_pixels_gets_a_warning(run, scene, image, tmp_path):
    mask = write(tmp_path / "m.tif", recode(scene, 0, 0, 0, 1))
    assert "If 1 means clear" in run("applymask", INPUT=image, MASK=mask)["log"]


def test_planet_s_layers(run, scene, image, tmp_path):
    truth, thin = scene[1:]
    layers = [truth == 0, truth == 3, truth == 2, thin, thin & False, (truth == 1) & ~thin]
    mask = write(
        tmp_path / "x_3B_udm2_clip.tif", np.array([*layers, truth + 90, 0 * truth], np.uint8)
    )
    assert np.array_equal(blanked(run, image, mask), truth)
    assert np.array_equal(read(run("decodeqa", INPUT=mask)["OUTPUT"]), truth)


@pytest.mark.parametrize(
    ("name", "values", "tags", "more"),
    [
        ("m.tif", (0, 1024, 2048, 0), {}, {}),
        ("QA60.tif", (0, 1024, 2048, 0), {"nodata": 0}, {}),
        ("m.tif", (0, 1, 1, 0), {"nodata": 0}, {}),
        ("from_scl.tif", (0, 1, 1, 0), {}, {}),
        ("m.tif", (0.02, 0.97, 0.6, 0.1), {}, {}),
        ("m.tif", (2, 97, 35, 10), {}, {"MASK_THRESHOLD": 0.3}),
        ("m.tif", (7, 20, 31, 7), {}, {"MASK_CLOUD_VALUES": "20, 30-35"}),
    ],
    ids=[
        "QA60",
        "QA60 with 0 tagged",
        "0 and 1 with 0 tagged",
        "0 and 1",
        "probability",
        "percent",
        "listed",
    ],
)
def test_masks_of_cloud_alone(run, scene, image, tmp_path, name, values, tags, more):
    mask = write(tmp_path / name, recode(scene, *values, np.float32), **tags)
    assert np.array_equal(blanked(run, image, mask, **more), scene[1] == 1)


@pytest.mark.parametrize(
    ("values", "likely"), [((0, 255, 255, 0), "0 is clear"), ((0.9, 0.1, 0.3, 0.9), "of clear")]
)
def test_a_mask_that_means_something_else_is_asked_about(
    run, scene, image, tmp_path, values, likely
):
    with pytest.raises(QgsProcessingException, match=likely):
        blanked(run, image, write(tmp_path / "m.tif", recode(scene, *values, np.float32)))


def test_every_labelled_scene_in_our_codes_is_taken_as_it_is(data, tmp_path):
    truths = [path for path in data.rglob("*_truth.tif") if "viirs" not in path.parts]
    assert len(truths) > 70
    for truth in truths:
        image = truth.with_name(truth.name.replace("_truth", ""))
        assert jobs.apply_mask(image, truth, tmp_path / "out.tif").pixels


@pytest.mark.parametrize(
    "name",
    [
        "shadows",
        "restore",
        "fill",
        "widenmask",
        "removeclouds",
        "refinemask",
        "accuracy",
        "calibrate",
    ],
)
def test_every_mask_input_takes_the_codes(run, scene, data, tmp_path, name):
    image = str(data / "biome/Forest_00_1008.tif")
    ours = write_mask(tmp_path / "ours.tif", scene[1], transform=None)
    theirs = write(tmp_path / "theirs.tif", recode(scene, 1, 2, 2, 3), transform=None)
    other = write(
        tmp_path / "other.tif",
        read(image)[:, ::-1],
        [b["description"] for b in info(image)["bands"]],
        transform=None,
        scale=1e-4,
    )

    def result(mask, **more):
        given = {
            "refinemask": {"INPUT": mask},
            "accuracy": {"INPUT": mask, "REFERENCE": mask},
            "calibrate": {"REFERENCE": mask, "OUTPUT": tmp_path / "p.json"},
            "removeclouds": {"INPUT_MASK": mask},
        }.get(name, {"MASK": mask})
        found = run(
            name, **{"INPUT": image, "REFERENCE": other, "REFERENCES": [other], **given}, **more
        )
        return found.get("TRUE_POSITIVES") or found.get("SCORE_BEFORE") or read(found["OUTPUT"])

    assert np.array_equal(
        result(theirs, MASK_CODES=list(Codes).index(Codes.PYTHON_FMASK)), result(ours)
    )
