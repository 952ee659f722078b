"""Garbled files give our own error or a result, and a product cannot reach beyond itself."""

import faulthandler
import io
import os
import random
import re
import shutil
import sys
import tarfile
import tempfile
import zipfile
from collections import Counter
from http.server import BaseHTTPRequestHandler, HTTPServer
from multiprocessing import get_context

import numpy as np
import pytest
from files import read, write

from unclouded import jobs
from unclouded.jobs.detecting.presets import format_preset, parse_preset
from unclouded.rasters.sources.products.metadata import Metadata

JUNK = [
    b"",
    b"nan",
    b"-1e999",
    b"0",
    b"-5",
    b"9" * 400,
    b'"',
    b"<",
    b"[[",
    b"\xff\xfe",
    b"\0",
    b"null",
    b"{}",
]


def garble(data, dice):
    for _ in range(dice.choice([1, 3, 30])):
        start, kind = dice.randrange(len(data) + 1), dice.randrange(8)
        value = re.compile(rb"(?<=[=>:])\s*[-\d.E]+").search(data, start)
        if kind < 6 and value:
            data = data[: value.start()] + dice.choice(JUNK) + data[value.end() :]
        else:
            data = data[:start] + dice.choice(JUNK) + data[start + dice.randrange(40) :]
    return data


def fuzz(attempt, data, times):
    dice, outcomes = random.Random(0), Counter()
    for _ in range(times):
        try:
            attempt(garble(data, dice))
            outcomes["result"] += 1
        except jobs.UncloudedError:
            outcomes["refused"] += 1
    return outcomes


@pytest.fixture(autouse=True)
def _never_hang():
    faulthandler.dump_traceback_later(300, exit=True, file=sys.__stderr__)
    yield
    faulthandler.cancel_dump_traceback_later()


def test_fuzzed_presets():
    outcomes = fuzz(parse_preset, format_preset(jobs.MultibandSettings()).encode(), 3000)
    assert set(outcomes) == {"result", "refused"}


@pytest.mark.parametrize(
    "name",
    [
        "LC08_L1GT*/*MTL.txt",
        "LC08_L2SP*/*MTL.xml",
        "LC08_L1GT*/*MTL.json",
        "LT5*/*MTL.txt",
        "S2B*/MTD_MSI*",
    ],
)
def test_fuzzed_metadata(data, tmp_path, name):
    source = next(data.glob(f"products/{name}"))
    shutil.copytree(source.parent, tmp_path / "in", copy_function=shutil.copyfile)

    def attempt(content):
        (tmp_path / "in" / source.name).write_bytes(content)
        jobs.import_product(tmp_path / "in" / source.name, tmp_path / "out.tif")

    assert set(fuzz(attempt, source.read_bytes().rstrip(b"\0"), 80)) == {"result", "refused"}


@pytest.mark.parametrize("name", ["LT05*", "S2A*zip"])
def test_fuzzed_archives(data, tmp_path, name):
    def attempt(content):
        (tmp_path / "download").write_bytes(content)
        jobs.import_product(tmp_path / "download", tmp_path / "out.tif")

    assert fuzz(attempt, next(data.glob(f"products/{name}")).read_bytes(), 30)["refused"]


@pytest.mark.parametrize("unit", ["<", "<a ", "<a>", "<a band_id=", '{"a":', "GROUP = a\n"])
def test_endless_openings(unit):
    with pytest.raises(jobs.UncloudedError, match="cut short or garbled"):
        Metadata(unit * 300_000, "a")


@pytest.fixture
def server():
    """A URL on loopback, and the count of requests. GDAL could block a thread of this process."""
    context = get_context("fork")
    count = context.Value("i", 0)

    class Handler(BaseHTTPRequestHandler):
        def parse_request(self):
            count.value += 1
            return super().parse_request()

    with HTTPServer(("127.0.0.1", 0), Handler) as listener:
        process = context.Process(target=listener.serve_forever, daemon=True)
        process.start()
        yield f"http://127.0.0.1:{listener.server_port}/{random.random()}.tif", count
        process.kill()


def pointing_at(source):
    return (
        '<VRTDataset rasterXSize="60" rasterYSize="60"><VRTRasterBand dataType="UInt16" band="1">'
        f"<SimpleSource><SourceFilename>{source}</SourceFilename></SimpleSource>"
        "</VRTRasterBand></VRTDataset>"
    )


@pytest.fixture
def scene(data, tmp_path):
    source = next(data.glob("products/LC08_L1GT*"))
    folder = shutil.copytree(source, tmp_path / "scene", copy_function=shutil.copyfile)
    folder.chmod(0o755)
    return folder


def test_the_server_notices_a_request(server, tmp_path):
    (tmp_path / "own.vrt").write_text(pointing_at(f"/vsicurl/{server[0]}"))
    with pytest.raises(jobs.UncloudedError):
        jobs.detect_threshold(tmp_path / "own.vrt", tmp_path / "m.tif")
    assert server[1].value > 0


def test_metadata_and_side_files_lead_nowhere(scene, server, tmp_path):
    jobs.import_product(scene, tmp_path / "before.tif")
    url, secret = server[0], write(tmp_path / "secret.tif", np.full((60, 60), 9, np.uint16))
    text, xml = (next(scene.glob(f"*MTL.{kind}")) for kind in ("txt", "xml"))
    content = re.sub(r'(FILE_NAME_BAND_4 = )".*"', rf'\1"/vsicurl/{url}"', text.read_text())
    text.write_text(re.sub(r'(FILE_NAME_BAND_5 = )".*"', r'\1"../secret.tif"', content))
    entities = f'?><!DOCTYPE a [<!ENTITY u SYSTEM "{url}"><!ENTITY f SYSTEM "{secret}">]>'
    xml.write_text(xml.read_text().replace("?>", entities, 1).replace("Image courtesy", "&u;&f;"))
    for band in list(scene.glob("*.TIF")):
        for ending in (".msk", ".ovr"):
            band.with_name(band.name + ending).write_text(pointing_at(f"/vsicurl/{url}"))
    for way in (text, xml):
        jobs.import_product(way, tmp_path / "after.tif")
        np.testing.assert_array_equal(read(tmp_path / "after.tif"), read(tmp_path / "before.tif"))
    for target in (f"/vsicurl/{url}", secret):
        next(scene.glob("*_B4.TIF")).write_text(pointing_at(target))
        with pytest.raises(jobs.UncloudedError, match="not a raster"):
            jobs.import_product(scene, tmp_path / "after.tif")
    assert server[1].value == 0


@pytest.mark.parametrize("kind", ["tar", "zip"])
def test_an_archive_stays_inside_itself(scene, tmp_path, monkeypatch, kind):
    (scratch := tmp_path / "deep/down/scratch").mkdir(parents=True)
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    red = next(scene.glob("*_B4.TIF"))
    outside = red.rename(tmp_path / "outside.tif")
    escapes = ["../../../escaped.tif", f"{tmp_path}/escaped.tif", "..\\..\\..\\escaped.tif"]
    archive = shutil.make_archive(tmp_path / "a", kind, scene)
    if kind == "zip":
        with zipfile.ZipFile(archive, "a") as file:
            for name in escapes:
                file.writestr(name, "x")
    else:
        with tarfile.open(archive, "a") as file:
            for name in escapes:
                file.addfile(tarfile.TarInfo(name), io.BytesIO())
            link = tarfile.TarInfo(f"./{red.name}")
            link.type, link.linkname = tarfile.SYMTYPE, str(outside)
            file.addfile(link)
    bands = jobs.import_product(archive, tmp_path / "out.tif")
    assert not any(band.startswith("red") for band in bands)
    assert not list(tmp_path.rglob("*escaped*"))
    assert not os.listdir(scratch)
