import json
import os
import subprocess
import sys

from conftest import ROOT


def test_the_dialog_in_the_real_desktop(tmp_path):
    environment = {
        **os.environ,
        "QT_QPA_PLATFORM": "xcb",
        "PYTHONPATH": "",
        "UNCLOUDED_QGIS_BIN": f"{sys.base_prefix}/bin",
        "UNCLOUDED_TESTS": str(ROOT / "tests"),
        "UNCLOUDED_REPORT": str(tmp_path / "report.json"),
    }
    screen = ["xvfb-run", "-a", "-s", "-screen 0 1366x768x24", "timeout", "400"]
    qgis = [ROOT / "tools/run_qgis.sh", "--code", ROOT / "tests/desktop_session.py"]
    subprocess.run([*screen, *qgis], env=environment, check=True)
    report = json.loads((tmp_path / "report.json").read_text())
    assert report["errors"] == []
    assert report["previewed"]
    assert report["docked"]
    assert report["least height"] <= 700
    assert report["sliders in view"] == 10
    assert all(width <= 380 and height <= 700 for width, height in report["sizes"])
    assert report["layers"] == {
        "corrected mask": "paletted",
        "sources": "paletted",
        "filled": "multibandcolor",
    }
    assert report["after reload"] >= 1
    assert report["after"] == report["before"]
