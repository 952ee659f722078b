"""The manual's examples run, and its links and Help buttons lead somewhere."""

import inspect
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import reference
from conftest import ROOT
from qgis.PyQt.QtCore import QObject, QUrl, pyqtSlot
from qgis.PyQt.QtGui import QDesktopServices

import unclouded
from unclouded import arrays, jobs
from unclouded.algorithms.support.manual import locate_manual
from unclouded.jobs.detecting.presets import parse_preset

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*/*.md"))]


def examples(language):
    return [
        pytest.param(code, id=page.name)
        for page in PAGES
        for code in re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)
    ]


@pytest.fixture
def workplace(sample, tmp_path, monkeypatch):
    """The files that the examples name."""
    (tmp_path / "scenes").mkdir()
    for source, name in (
        (sample.cloudy, "cloudy.tif"),
        (sample.clear, "clear.tif"),
        (sample.cloudy, "scenes/a.tif"),
    ):
        shutil.copy(source, tmp_path / name)
    monkeypatch.chdir(tmp_path)
    return lambda: len(list(tmp_path.rglob("*.tif"))) - 3


@pytest.mark.parametrize("code", examples("python"))
def test_python_examples(provider, workplace, code):
    if "processing.run" in code:
        exec(code, {})
    else:
        Path("example.py").write_text(code)
        subprocess.run([sys.executable, "example.py"], check=True)
    assert workplace() > 0


@pytest.mark.parametrize("code", examples("sh"))
def test_qgis_process_examples(workplace, qgis_process, code):
    program, environment = qgis_process
    subprocess.run(
        ["bash", "-ec", code.replace("qgis_process", program)], env=environment, check=True
    )
    assert workplace() > 0


@pytest.mark.parametrize("code", examples("json"))
def test_preset_examples(code):
    assert parse_preset(code.encode()).t6 == 0.25


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_files_and_make_targets_exist(page):
    text, makefile = page.read_text("utf-8"), (ROOT / "Makefile").read_text()
    links = [page.parent / link for link in re.findall(r"\]\(([^)#]+)", text)]
    links += [
        ROOT / path
        for path in re.findall(
            r"`((?:core|rasters|jobs|algorithms|ui|tests|tools|benchmarks|i18n)/[\w./]*)`", text
        )
    ]
    assert [link for link in links if not link.exists()] == []
    assert [
        t for t in re.findall(r"(?:`|    )make ([\w-]+)", text) if f"\n{t}:" not in makefile
    ] == []
    assert page.name == "README.md" or f"({page.relative_to(ROOT)})" in PAGES[0].read_text("utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_to_sections_name_a_heading(page):
    for name, anchor in re.findall(r"\]\(([^)#]*)#([^)]+)\)", page.read_text("utf-8")):
        text = (page.parent / (name or page.name)).read_text("utf-8").lower()
        headings = re.findall(r"^#+ (.*)", text, re.MULTILINE)
        assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings], name


def test_links_in_the_plugins_help_lead_to_their_page_and_section(provider):
    folder = Path(QUrl(locate_manual("dialog")).toLocalFile()).parent
    links = {
        (name or page.name, anchor)
        for page in folder.glob("*.html")
        for name, anchor in re.findall(r'href="([^"#]*)#?([^"]*)"', page.read_text("utf-8"))
        if "://" not in name
    }
    assert {("sea-ice.html", ""), ("dialog.html", "correcting-it-by-hand")} <= links
    for name, anchor in links:
        text = (folder / name).read_text("utf-8")
        assert not anchor or f' id="{anchor}"' in text, (name, anchor)


def test_the_reference_is_current(provider):
    assert reference.REFERENCE.read_text("utf-8") == reference.write_reference(provider), (
        "run `make reference`"
    )


def test_each_algorithm_has_its_own_help_page(provider):
    for algorithm in provider.algorithms():
        page = Path(QUrl(algorithm.helpUrl()).toLocalFile()).read_text("utf-8")
        assert algorithm.id() in page
        assert os.path.exists(QUrl(re.search('href="(.*?)"', page)[1]).toLocalFile())


def test_the_help_button(dialog):
    opened = []

    class Browser(QObject):
        @pyqtSlot(QUrl)
        def show(self, url):
            opened.append(Path(url.toLocalFile()).read_text("utf-8"))

    browser = Browser()
    QDesktopServices.setUrlHandler("file", browser.show)
    dialog.help_button.click()
    QDesktopServices.unsetUrlHandler("file")
    assert "A first run" in opened[0]
    assert os.path.exists(QUrl(re.search('img src="(.*?)"', opened[0])[1]).toLocalFile())


@pytest.mark.parametrize("api", [jobs, arrays], ids=["jobs", "arrays"])
def test_public_functions_describe_their_parameters_and_result(api):
    for name in api.__all__:
        function = getattr(api, name)
        assert not (function.__doc__ or name).startswith(name), name
        if inspect.isfunction(function):
            text = inspect.getdoc(function)
            described = ", ".join(re.findall(r"^(\w[\w, ]*) : ", text, re.MULTILINE)).split(", ")
            assert described == list(inspect.signature(function).parameters), name
            assert "Returns\n-------" in text, name
            result = inspect.signature(function).return_annotation
            assert result in (*api.__all__, "Any", "None", "Settings") or "[" in result, name


def test_dir_lists_the_api():
    assert {"arrays", "remove_clouds", "FillResult", "Image"} <= set(dir(unclouded))
