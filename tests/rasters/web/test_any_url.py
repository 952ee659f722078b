"""An image that is given as a web address."""

import itertools
import shutil
import time

import numpy as np
import pytest
from files import read, write
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from local_web import Answer, LocalWeb
from osgeo import gdal
from qgis.core import QgsProcessingException

from unclouded import jobs
from unclouded.core.arrays.windows import Window
from unclouded.core.base.addresses import find_url, hide_secrets
from unclouded.core.base.feedback import LOGGED
from unclouded.rasters.formats.raster import Raster
from unclouded.rasters.formats.remote import open_raster
from unclouded.rasters.web import client
from unclouded.rasters.web.remote_file import RemoteFile
from unclouded.rasters.web.session import Session

SECRET = "sig=hush123"
LAYOUTS = {
    "cog": ("COG", ["BLOCKSIZE=128"]),
    "striped": ("GTiff", []),
    "planes": ("GTiff", ["TILED=YES", "INTERLEAVE=BAND", "COMPRESS=LZW", "ENDIANNESS=BIG"]),
    "big": ("GTiff", ["TILED=YES", "BIGTIFF=YES", "BLOCKXSIZE=16", "BLOCKYSIZE=16"]),
}


@pytest.fixture
def scene(web, data):
    """The address of a real date, as a COG."""
    options = {"format": "COG", "creationOptions": ["BLOCKSIZE=128"]}
    gdal.Translate(str(web.folder / "2018-07-05.tif"), str(data / "rome/2018-07-05.tif"), **options)
    return f"{web.url}/2018-07-05.tif"


def count_repeats(web):
    """Bytes that were sent more than once, apart from the first, which shows a file's version."""
    spans = sorted(each for each in web.sent if each.end > 1)
    pairs = zip(spans, spans[1:])
    return sum(max(a.end - b.start, 0) for a, b in pairs if a.path == b.path)


@pytest.mark.parametrize("prefix", ["", "/vsicurl/"])
def test_detect_reads_each_byte_once(web, scene, tmp_path, prefix):
    jobs.detect_clouds(prefix + scene, tmp_path / "remote.tif")
    jobs.detect_clouds(web.folder / "2018-07-05.tif", tmp_path / "local.tif")
    assert np.array_equal(read(tmp_path / "remote.tif"), read(tmp_path / "local.tif"))
    assert count_repeats(web) == 0


def test_a_series_reads_each_byte_once_and_keeps_its_token_secret(run, web, data, tmp_path):
    days = "2018-06-10", "2018-07-05", "2018-07-20"
    for day in days:
        shutil.copy(data / f"rome/{day}.tif", web.folder)
    urls = [f"/vsicurl/{web.url}/{day}.tif?{SECRET}&se=2031-01-01/x" for day in days]
    web.intercept = lambda asked: None if SECRET in asked.query else Answer(403)
    log = run("composite", INPUTS=urls, OUTPUT=tmp_path / "out/mosaic.tif")["log"]
    log += run("fillseries", INPUTS=urls, OUTPUT=tmp_path / "out", LOAD=False)["log"]
    assert count_repeats(web) == 0
    assert (tmp_path / "out/2018-07-05.tif").exists()
    assert "hush" not in log
    for path in (tmp_path / "out").rglob("*"):
        assert "hush" not in path.name
        assert path.is_dir() or b"hush" not in path.read_bytes()


@pytest.fixture(scope="module")
def layouts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("layouts")
    values = np.random.default_rng(0).integers(1, 9000, (3, 333, 517), np.uint16)
    for name, (driver, options) in LAYOUTS.items():
        write(folder / f"{name}.tif", values, driver=driver, options=options)
    with LocalWeb(folder) as server:
        yield server


_addresses = itertools.count()


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.sampled_from(list(LAYOUTS)), st.integers(1, 9), st.data())
def test_any_window_is_as_on_disk(layouts, name, step, drawn):
    # A new query is a new file, of which nothing has been downloaded.
    remote = open_raster(f"{layouts.url}/{name}.tif?{next(_addresses)}", stored_only=True)
    local = Raster(str(layouts.folder / f"{name}.tif"), stored_only=True)
    corner = drawn.draw(st.integers(0, 516)), drawn.draw(st.integers(0, 332))
    size = (drawn.draw(st.integers(1, 520)) for _ in "xy")
    window = Window(*corner, *size, step).clip(local.grid.whole)
    bands = drawn.draw(st.lists(st.integers(1, 3), min_size=1, unique=True))
    assert np.array_equal(remote.read(bands, window).values, local.read(bands, window).values)


@settings(
    max_examples=25,
    derandomize=True,
    deadline=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(st.lists(st.tuples(st.integers(0, 29_000), st.integers(1, 1000)), max_size=8))
def test_any_reads_get_the_right_bytes_once(web, reads):
    content = np.random.default_rng(1).bytes(30_000)
    (web.folder / "f").write_bytes(content)
    web.forget()
    session = Session(LOGGED)
    file = RemoteFile(f"{web.url}/f", session)
    for start, size in reads:
        assert file.read(start, size, session) == content[start : start + size]
    assert count_repeats(web) == 0


def test_transparency_and_side_files_are_read(web):
    picture = np.full((4, 200, 300), 255, np.uint8)
    picture[3, :50] = 0
    write(
        web.folder / "alpha.tif",
        picture,
        options=["TILED=YES", "INTERLEAVE=BAND", "PHOTOMETRIC=RGB", "ALPHA=YES"],
    )
    gdal.Translate(
        str(web.folder / "mask.tif"),
        str(web.folder / "alpha.tif"),
        options="-of COG -co COMPRESS=JPEG",
    )
    write(web.folder / "picture.png", picture, ["red", "green", "blue", ""], driver="PNG")
    for name in ("alpha.tif", "mask.tif", "picture.png"):
        remote, local = open_raster(f"{web.url}/{name}"), Raster(str(web.folder / name))
        assert remote.grid == local.grid
        assert remote.read([1], remote.grid.whole).gaps().mean() == 0.25


@pytest.mark.parametrize(
    ("status", "said"),
    [
        (404, "not on the server"),
        (500, "busy or failing"),
        (403, "needs an account"),
        (402, "payment"),
    ],
)
def test_an_error_of_the_server_is_no_damage(run, web, scene, status, said):
    web.intercept = lambda asked: Answer(status)
    with pytest.raises(QgsProcessingException, match=said) as caught:
        run("detect", INPUT=f"/vsicurl/{scene}?{SECRET}")
    assert "hush" not in str(caught.value)
    web.intercept = lambda asked: None
    assert run("detect", INPUT=f"/vsicurl/{scene}?{SECRET}")["CLOUD_PERCENT"] > 10


@pytest.mark.parametrize(
    "fault", [Answer(429), Answer(503), Answer(206, b"cut", {"Content-Length": "4096"})]
)
def test_passing_faults_are_tried_again(web, scene, tmp_path, fault):
    seen = set()

    def fail_once(asked):
        key = asked.path, asked.headers["Range"]
        return None if key in seen else seen.add(key) or fault

    web.intercept = fail_once
    assert jobs.detect_clouds(scene, tmp_path / "m.tif").cloud > 10


def test_the_pause_that_a_server_asks_for_is_kept(web, scene):
    answers = [Answer(429, headers={"Retry-After": "1"})]
    web.intercept = lambda asked: answers.pop() if answers else None
    start = time.monotonic()
    open_raster(scene)
    assert time.monotonic() - start >= 1


@pytest.mark.parametrize("stalls_from", [0, 3])
def test_a_stalled_server_can_be_cancelled(web, scene, old_output, stalls_from):
    """The server never answers, so this ends only if the cancel acts."""
    web.intercept = lambda asked: web.stall(asked) if len(web.asked) > stalls_from else None
    feedback = jobs.Feedback(is_cancelled=lambda: len(web.asked) > stalls_from)
    with pytest.raises(jobs.Cancelled):
        jobs.detect_clouds(scene, old_output, feedback=feedback)


def test_a_stalled_server_is_given_up(web, scene, monkeypatch):
    monkeypatch.setattr(client, "STALL_SECONDS", 0.2)
    web.intercept = web.stall
    with pytest.raises(jobs.UncloudedError, match=r"cannot be reached \(timed out"):
        open_raster(scene)


def test_a_server_that_knows_no_ranges_sends_the_file_once(web, scene, tmp_path):
    web.knows_ranges = False
    for _ in range(2):
        assert jobs.detect_clouds(scene, tmp_path / "m.tif").cloud > 10
    assert len(web.sent) == 1


def test_a_file_that_has_changed_is_read_anew(web, scene, data, tmp_path):
    assert jobs.detect_clouds(scene, tmp_path / "m.tif").cloud > 10
    shutil.copy(data / "rome/2018-07-20.tif", web.folder / "2018-07-05.tif")
    assert jobs.detect_clouds(scene, tmp_path / "m.tif").cloud < 1


def test_a_cut_file_says_so(web, scene, tmp_path):
    path = web.folder / "2018-07-05.tif"
    path.write_bytes(path.read_bytes()[:-50_000])
    with pytest.raises(jobs.UncloudedError, match="incomplete on its server"):
        jobs.detect_clouds(scene, tmp_path / "m.tif")


def test_redirects_are_followed_to_the_web_only(web, scene):
    targets = {"/moved.tif": scene, "/file.tif": (web.folder / "2018-07-05.tif").as_uri()}
    web.intercept = lambda asked: (
        Answer(302, headers={"Location": targets[asked.path]}) if asked.path in targets else None
    )
    assert open_raster(f"{web.url}/moved.tif").grid.width == 256
    with pytest.raises(jobs.UncloudedError, match="only http and https"):
        open_raster(f"{web.url}/file.tif")


@pytest.mark.parametrize(
    "path",
    [
        "https://me:hush@host/a/b.tif?sig=hush",
        "/vsicurl/https://host/a/b.tif?x=a b&sig=hush",
        "/vsicurl?max_retry=3&url=https%3A%2F%2Fhost%2Fa%2Fb.tif%3Fsig%3Dhush",
        "/vsicurl/https://host/a/b.tif authcfg='hush123'",
    ],
)
def test_secrets_are_hidden_in_every_form_of_address(path):
    assert find_url(path)
    assert hide_secrets(path) == "https://host/a/b.tif"
