"""Each way of installing, outside the checkout and in an empty profile or environment."""

import configparser
import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy
import osgeo
import pytest
import scipy
from conftest import QGIS_PATH, ROOT
from files import read

CLEAN = {**os.environ, "PYTHONPATH": "", "PATH": QGIS_PATH}


def call(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **{"env": CLEAN, **options})
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The working tree as a commit, so that what is being edited is what is tested."""
    folder = tmp_path_factory.mktemp("repository")
    git = [
        "git",
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@localhost",
        f"--git-dir={folder}/.git",
    ]
    call("git", "init", "-q", folder)
    call(*git, f"--work-tree={ROOT}", "add", "-A", cwd=ROOT)
    call(*git, f"--work-tree={ROOT}", "commit", "-qm", "test", cwd=ROOT)
    call("git", "checkout", "-q", ".", cwd=folder)
    return folder


@pytest.fixture(scope="module")
def package(repository, tmp_path_factory):
    clone = tmp_path_factory.mktemp("clone")
    call("git", "clone", "-q", repository, clone)
    # The tools are those of this checkout, so that none is installed again.
    call(
        "make",
        "--old-file=setup",
        "zip",
        f"PB_TOOL={Path(sys.executable).with_name('pb_tool')}",
        cwd=clone,
    )
    return clone / "dist/unclouded.zip"


def test_the_zip_meets_the_repository_rules(package, tmp_path):
    shutil.unpack_archive(package, tmp_path)
    names = zipfile.ZipFile(package).namelist()
    assert package.stat().st_size < 25e6
    assert os.listdir(tmp_path) == ["unclouded"]
    assert "GNU GENERAL PUBLIC LICENSE" in (tmp_path / "unclouded/LICENSE").read_text()
    kinds = {"", ".py", ".txt", ".md", ".qrc", ".svg", ".jpg", ".model3", ".ts", ".qm", ".npz"}
    assert {Path(name).suffix for name in names} <= kinds
    assert not [name for name in names if "/." in name or "__pycache__" in name]
    # Reading every value fails on a bare %.
    metadata = configparser.ConfigParser()
    metadata.read(tmp_path / "unclouded/metadata.txt", "utf-8")
    assert dict(metadata["general"])["qgismaximumversion"] == "4.99"
    call(sys.executable, "-m", "bandit", "-q", "-r", "--ignore-nosec", tmp_path / "unclouded")
    # Without --no-verify, it would send what it finds to the service that it seems to be of.
    scan = sys.executable, "-m", "detect_secrets", "scan", "--all-files", "--no-verify", "."
    assert json.loads(call(*scan, cwd=tmp_path / "unclouded"))["results"] == {}


@pytest.mark.parametrize("way", ["zip", "clone"])
def test_in_the_desktop(package, repository, tmp_path, way):
    profile = tmp_path / "profiles/default"
    (profile / "QGIS").mkdir(parents=True)
    (profile / "QGIS/QGIS3.ini").write_text(
        "[core]\nNewsFeed\\httpsfeedqgisorg\\disabled=true\n"
        "[fonts]\ndownloadMissingFonts=false\n"
        "[locale]\noverrideFlag=true\nuserLocale=zh-Hans\n"
    )
    if way == "clone":
        call("git", "clone", "-q", repository, profile / "python/plugins/unclouded")
    environment = {
        **CLEAN,
        "QT_QPA_PLATFORM": "xcb",
        "UNCLOUDED_ZIP": str(package) * (way == "zip"),
    }
    qgis = ["qgis", "--noversioncheck", "--nologo", "--profiles-path", tmp_path]
    script = ROOT / "tests/installed_session.py"
    call("xvfb-run", "-a", "timeout", "200", *qgis, "--code", script, cwd=tmp_path, env=environment)
    report = json.loads((tmp_path / "report.json").read_text())
    assert report.get("error") is None
    assert report["home"].startswith(str(profile))
    assert (report["run button"], report["has icon"]) == ("生成掩膜", True)
    assert report["cloud"] > 10
    assert read(tmp_path / "out.tif").shape == (9, 512, 512)


USE_THE_API = """
import importlib.util, unclouded
assert importlib.util.find_spec("qgis") is None
sample = unclouded.write_sample("sample")
print(unclouded.detect_clouds(sample.cloudy, "m.tif").cloud)
unclouded.fill_image(sample.cloudy, "m.tif", [sample.clear], "out.tif")
"""


@pytest.mark.parametrize("way", ["wheel", "git"])
def test_pip_with_gdal_and_no_qgis(repository, tmp_path, way):
    pip, source = [sys.executable, "-m", "pip", "-q"], f"git+{repository.as_uri()}"
    if way == "wheel":
        call(*pip, "wheel", "--no-deps", "-w", tmp_path, repository)
        source = next(tmp_path.glob("unclouded-*.whl"))
    call(sys.executable, "-m", "venv", "--without-pip", tmp_path / "env")
    python, packages = tmp_path / "env/bin/python", next(tmp_path.glob("env/lib/*/site-packages"))
    for module in (numpy, scipy, osgeo):
        (packages / module.__name__).symlink_to(module.__path__[0])
    call(*pip, "install", "--no-deps", "--target", packages, source)
    assert float(call(python, "-c", USE_THE_API, cwd=tmp_path)) > 10
    assert read(tmp_path / "out.tif").shape == (9, 512, 512)


WITHOUT_SCIPY = """
import os, sys
sys.modules["scipy"] = None
from qgis.core import QgsApplication
application = QgsApplication([], True, ".")
application.initQgis()
import unclouded, unclouded.ui.dialog
plugin = unclouded.classFactory(None)
plugin.initProcessing()
assert application.processingRegistry().algorithmById("unclouded:detect")
assert unclouded.detect_multiband(sys.argv[1], "m.tif").cloud > 10
try:
    unclouded.detect_clouds(sys.argv[1], "m.tif")
except unclouded.UncloudedError as error:
    print(error, flush=True)
os._exit(0)
"""


def test_without_scipy(sample, tmp_path):
    said = call(sys.executable, "-c", WITHOUT_SCIPY, sample.cloudy, cwd=tmp_path, env=os.environ)
    assert "install python3-scipy" in said


STARTING = """
import os, sys
from qgis.core import QgsApplication
application = QgsApplication([], True, ".")
application.initQgis()
import unclouded
plugin = unclouded.classFactory(None)
plugin.initProcessing()
print(*sys.modules, flush=True)
os._exit(0)
"""


def test_starting_loads_no_detector_and_no_reader(tmp_path):
    loaded = set(call(sys.executable, "-c", STARTING, cwd=tmp_path, env=os.environ).split())
    assert "unclouded.algorithms.detect" in loaded
    heavy = "core.clouds.automatic", "core.shadows.shade", "core.filling.filler", "rasters", "ui"
    assert not loaded & {"scipy", *(f"unclouded.{name}" for name in heavy)}
