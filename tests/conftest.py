import atexit
import gc
import os
import re
import shutil
import sys
import tempfile
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import urlsplit

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# The tests expect English, whatever the machine's language.
os.environ.update(LC_ALL="C.UTF-8", LANGUAGE="en")
# conda-forge's PROJ would download its grids.
os.environ["PROJ_NETWORK"] = "OFF"
ROOT = Path(__file__).resolve().parents[1]
# The package is `unclouded`, whatever the checkout's folder is called.
_links = tempfile.mkdtemp()
atexit.register(shutil.rmtree, _links, ignore_errors=True)
os.symlink(ROOT, Path(_links, "unclouded"))
sys.path[:0] = [_links, str(ROOT / "benchmarks"), str(ROOT / "tools")]
os.environ["PYTHONPATH"] = _links
# QGIS finds its Python through PATH, and only the one beside it has its modules.
QGIS_PATH = f"{sys.base_prefix}/bin:{os.environ['PATH']}"

# Only `make test-oldest` runs without QGIS, and it leaves out the tests that need it.
WITHOUT_QGIS = "UNCLOUDED_WITHOUT_QGIS" in os.environ
_IMPORTS_QGIS = re.compile(r"^(from|import) (qgis|driving|processing|waiting)\b", re.MULTILINE)


def pytest_ignore_collect(collection_path):
    if WITHOUT_QGIS and collection_path.suffix == ".py":
        return bool(_IMPORTS_QGIS.search(collection_path.read_text("utf-8"))) or None
    return None


def pytest_collection_modifyitems(items):
    if WITHOUT_QGIS:
        items[:] = [item for item in items if not {"qgis_app", "unet"} & set(item.fixturenames)]


def pytest_collection_finish():
    """Each full collection of garbage would otherwise walk all that was imported."""
    gc.collect()
    gc.freeze()


@pytest.fixture(scope="session", autouse=True)
def collect_garbage_before_qgis_ends(request):
    """A layer or a GDAL dataset that outlives QGIS crashes the process when it is freed."""
    if not WITHOUT_QGIS:
        request.getfixturevalue("qgis_app")
    yield
    gc.collect()


@pytest.fixture(scope="session", autouse=True)
def stay_on_this_computer():
    """A test that forgets to name its catalogue must fail, and not reach the default one."""
    from unclouded.rasters.web import session

    def find_route(url, login, find_route=session.find_route):
        assert urlsplit(url).hostname == "127.0.0.1", url
        return find_route(url, login)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(session, "find_route", find_route)
        yield


@pytest.fixture(scope="session")
def data():
    folder = Path(os.environ.get("UNCLOUDED_DATA", ROOT.parent / "shared/data"))
    if not folder.is_dir():
        reason = f"no real imagery in {folder}: set UNCLOUDED_DATA"
        if os.environ.get("CI"):
            pytest.fail(reason)
        pytest.skip(reason)
    before = set(folder.rglob("*"))
    yield folder
    assert set(folder.rglob("*")) == before, "a test wrote into the real imagery"


@pytest.fixture(scope="session")
def strip(data):
    """Finds a MODIS strip's Level-1B file, or its MYD35 mask, by the time of day."""
    return lambda time, kind="021": str(next(data.glob(f"modis-strips/MAC{kind}S0.*.{time}.*.hdf")))


@pytest.fixture(scope="session")
def sample(tmp_path_factory):
    from unclouded import jobs

    return jobs.write_sample(tmp_path_factory.mktemp("sample"))


@pytest.fixture(scope="session")
def provider(qgis_app, qgis_processing):
    from processing.gui import Postprocessing

    import unclouded

    # QGIS 3.44 hands the layer tree's view to C++, and pytest-qgis has no real one.
    Postprocessing.iface = None
    plugin = unclouded.classFactory(None)
    plugin.initProcessing()
    yield qgis_app.processingRegistry().providerById("unclouded")
    plugin.unload()


@pytest.fixture
def run(provider, tmp_path):
    """Runs an algorithm through Processing. The results carry the log under "log"."""
    import processing
    from qgis.core import QgsProcessingFeedback

    def run_algorithm(name, feedback=None, **parameters):
        run_algorithm.count += 1
        if provider.algorithm(name).parameterDefinition("OUTPUT"):
            parameters.setdefault("OUTPUT", tmp_path / f"{name}{run_algorithm.count}.tif")
        feedback = feedback or QgsProcessingFeedback()
        results = processing.run(f"unclouded:{name}", _plain(parameters), feedback=feedback)
        return {**results, "log": feedback.textLog()}

    run_algorithm.count = 0
    return run_algorithm


def _plain(value):
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_plain(item) for item in value]
    return str(value) if isinstance(value, Path) else value


@pytest.fixture
def project(qgis_app):
    from qgis.core import QgsProject

    yield QgsProject.instance()
    QgsProject.instance().clear()


@pytest.fixture
def canvas(qgis_iface, project):
    from waiting import wait_for

    canvas = qgis_iface.mapCanvas()
    canvas.setFixedSize(640, 560)
    canvas.show()
    # Its window is hidden, so it learns its size only when it is drawn.
    canvas.grab()
    wait_for(lambda: canvas.mapSettings().outputSize().width() > 600)
    yield canvas
    canvas.setRotation(0)


@pytest.fixture
def dialog(provider, canvas, monkeypatch):
    """The open dialog. Qt swallows an error in a slot, so those are collected and fail the test."""
    from qgis.core import QgsSettings

    from unclouded.ui.dialog import Dialog

    errors = []
    monkeypatch.setattr(sys, "excepthook", lambda kind, error, trace: errors.append(error))
    QgsSettings().remove("unclouded")
    dialog = Dialog()
    dialog.show()
    yield dialog
    dialog.dispose()
    if errors:
        raise errors[0]


@pytest.fixture
def without_hdf4(qgis_app):
    """As on macOS. Setting GDAL_SKIP would not do, as QGIS overrides it."""
    from osgeo import gdal

    drivers = [gdal.GetDriverByName(name) for name in ("HDF4", "HDF4Image")]
    for driver in drivers:
        driver.Deregister()
    yield
    assert gdal.GetDriverByName("HDF4") is None, "something brought the driver back"
    for driver in drivers:
        driver.Register()


@pytest.fixture
def unet(monkeypatch):
    """The real ukis-csmask and onnxruntime. Every other test runs without them."""
    from peer_unet import UNET_PACKAGES

    monkeypatch.syspath_prepend(UNET_PACKAGES)
    yield
    for name in [name for name in sys.modules if name.startswith("ukis_csmask")]:
        del sys.modules[name]


@pytest.fixture
def block_size(monkeypatch):
    from unclouded.rasters.writing import blocks

    return lambda size: monkeypatch.setattr(blocks, "BLOCK_SIZE", size)


@pytest.fixture
def old_output(tmp_path):
    """A file that must be the only one in its folder, and unchanged, when the test ends."""
    path = tmp_path / "out/m.tif"
    path.parent.mkdir()
    path.write_text("old")
    yield path
    assert os.listdir(path.parent) == ["m.tif"]
    assert path.read_text() == "old"


@pytest.fixture
def qgis_process(tmp_path):
    """The program, and an environment in which it finds the plugin in an empty profile."""
    plugins = tmp_path / "profiles/default/python/plugins"
    plugins.mkdir(parents=True)
    (plugins / "unclouded").symlink_to(ROOT)
    environment = {**os.environ, "QGIS_CUSTOM_CONFIG_PATH": str(tmp_path), "PYTHONPATH": ""}
    environment["PATH"] = QGIS_PATH
    # Debian 12's wrapper script passes a flag that the program rejects.
    plain = Path(sys.base_prefix, "bin/qgis_process.bin")
    return plain.name if plain.exists() else "qgis_process", environment


@pytest.fixture
def web(tmp_path, monkeypatch):
    """A server of the folder `web.folder`. Pauses before a new try are short."""
    from local_web import LocalWeb

    from unclouded.rasters.web import client

    monkeypatch.setattr(client, "PAUSE", 0.001)
    (tmp_path / "web").mkdir()
    with LocalWeb(tmp_path / "web") as server:
        yield server


@pytest.fixture(scope="session")
def rome_servers(data, tmp_path_factory):
    from local_catalogue import serve_items, write_rome
    from local_web import LocalWeb

    folder = tmp_path_factory.mktemp("catalogue")
    with LocalWeb(folder) as files:
        items = write_rome(sorted(data.glob("rome/*.tif")), folder, files.url)
        with serve_items(items, folder) as url:
            yield SimpleNamespace(url=url, files=files, bounds=tuple(items[0]["bbox"]))


@pytest.fixture
def rome(rome_servers):
    """rustac's `url` for ten dates near Rome, the server of their `files`, and their `bounds`."""
    rome_servers.files.forget()
    yield rome_servers
    rome_servers.files.intercept = lambda asked: None
