import ast
from graphlib import TopologicalSorter

import pytest
from conftest import ROOT

LAYERS = ["core", "rasters", "jobs", "algorithms", "ui"]
FORBIDDEN = {"core": {"osgeo", "qgis"}, "rasters": {"qgis"}, "jobs": {"qgis"}}
RASTERS = ["grids", "formats", "sources", "intake", "reading", "writing"]


def modules_of(path):
    """All that a file imports, inside functions too, as tuples of names."""
    package = path.relative_to(ROOT).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text(), feature_version=(3, 9))):
        if isinstance(node, ast.Import):
            yield from (tuple(alias.name.split(".")) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) - node.level + 1] if node.level else ()
            module = (*base, *(node.module.split(".") if node.module else ()))
            for alias in node.names:
                is_file = ROOT.joinpath(*module, f"{alias.name}.py").exists()
                yield (*module, alias.name) if is_file or not module else module


def imports_of(path):
    return {module[0] for module in modules_of(path)}


def map_imports():
    paths = (path for layer in LAYERS for path in (ROOT / layer).rglob("*.py"))
    return {path.relative_to(ROOT).with_suffix("").parts: set(modules_of(path)) for path in paths}


def test_no_file_imports_itself_by_way_of_others():
    imports = map_imports()
    assert set(imports) <= set(TopologicalSorter(imports).static_order())


def test_the_topics_of_core_form_no_circle():
    topics = {}
    for module, imported in map_imports().items():
        if module[0] == "core":
            others = {other[1] for other in imported if other[0] == "core"} - {module[1]}
            topics.setdefault(module[1], set()).update(others)
    assert set(topics) == set(TopologicalSorter(topics).static_order())


def test_each_raster_package_uses_only_those_before_it():
    for module, imported in map_imports().items():
        if module[0] == "rasters":
            later = RASTERS[RASTERS.index(module[1]) + 1 :] if module[1] in RASTERS else RASTERS
            assert not {other[1] for other in imported if other[0] == "rasters"} & set(later), (
                module
            )


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_point_one_way(layer):
    above = set(LAYERS[LAYERS.index(layer) + 1 :])
    banned = above | FORBIDDEN.get(layer, set()) | {"unclouded", "PyQt5", "PyQt6", "subprocess"}
    for path in (ROOT / layer).rglob("*.py"):
        assert not banned & imports_of(path), path


@pytest.mark.parametrize("layer", LAYERS)
def test_each_folder_is_small_and_says_what_it_holds(layer):
    for folder in {path.parent for path in (ROOT / layer).rglob("*.py")}:
        assert ast.get_docstring(ast.parse((folder / "__init__.py").read_text())), folder
        assert len(list(folder.glob("[!_]*.py"))) <= 16 or folder.name == "algorithms", folder
