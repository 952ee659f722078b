import ast

import pytest
from conftest import ROOT

LAYERS = ["core", "rasters", "jobs", "algorithms", "ui"]
FORBIDDEN = {"core": {"osgeo", "qgis"}, "rasters": {"qgis"}, "jobs": {"qgis"}}


def imports_of(path):
    package = path.relative_to(ROOT).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text(), feature_version=(3, 9))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) - node.level + 1] if node.level else ()
            for alias in node.names:
                yield (*base, *(node.module.split(".") if node.module else ()), alias.name)[0]


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_point_one_way(layer):
    above = set(LAYERS[LAYERS.index(layer) + 1 :])
    banned = above | FORBIDDEN.get(layer, set()) | {"unclouded", "PyQt5", "PyQt6", "subprocess"}
    for path in (ROOT / layer).rglob("*.py"):
        assert not banned & set(imports_of(path)), path


@pytest.mark.parametrize("layer", LAYERS)
def test_each_folder_is_small_and_says_what_it_holds(layer):
    for folder in {path.parent for path in (ROOT / layer).rglob("*.py")}:
        assert ast.get_docstring(ast.parse((folder / "__init__.py").read_text())), folder
        assert len(list(folder.glob("[!_]*.py"))) <= 16 or folder.name == "algorithms", folder
