"""Parameters with which each of the toolbox's algorithms runs."""

from pathlib import Path
from typing import Any, NamedTuple


class Files(NamedTuple):
    """The inputs that the algorithms share between them."""

    cloudy: str  # of 2018-07-05
    clear: str
    mask: str
    dates: str  # the folder of both
    product: str  # of Landsat, alone in its folder
    zones: str
    catalogue: str  # an address, with dates of July 2018
    bounds: tuple[float, ...]  # of those, in degrees


def list_calls(files: Files) -> dict[str, dict[str, Any]]:
    """The inputs of each algorithm, by its id."""
    cloudy, clear, mask = files[:3]
    image, dates, product = {"INPUT": cloudy}, {"FOLDER": files.dates}, {"INPUT": files.product}
    masked, flags = {**image, "MASK": mask}, {"INPUT": mask}
    pair, zoned = {**masked, "REFERENCES": [clear]}, {**dates, "ZONES": files.zones}
    place = {"URL": files.catalogue, "EXTENT": "{0},{2},{1},{3} [EPSG:4326]".format(*files.bounds)}
    return {
        **dict.fromkeys(("detect", "hsv", "multiband", "threshold", "removehaze"), image),
        **dict.fromkeys(("cleansingle", "figure", "export"), image),
        **dict.fromkeys(("maskpolygons", "refinemask"), flags),
        **dict.fromkeys(("shadows", "applymask"), masked),
        **dict.fromkeys(("fill", "widenmask"), pair),
        **dict.fromkeys(("composite", "fillseries", "periodmosaics", "animate"), dates),
        **dict.fromkeys(("seaice", "zonetable"), zoned),
        **dict.fromkeys(("import", "decodeqa"), product),
        "accuracy": {"INPUT": mask, "REFERENCE": mask},
        "calibrate": {**image, "REFERENCE": mask},
        "cloudfree": {**place, "DATE": "2018-07-05"},
        "comparemasks": {"MASKS": [mask], "REFERENCE": mask},
        "fetch": {**place, "START": "2018-07-01", "END": "2018-07-31"},
        "findreferences": {**image, "URL": files.catalogue},
        "processscenes": {"INPUT": str(Path(files.product).parent), "RESOLUTION": 900},
        "removeclouds": {**image, "REFERENCES": [clear]},
        "restore": {**masked, "REFERENCE": clear},
        "sample": {},
        "segment": {**image, "THRESHOLDS": "0.15"},
    }


def name_outputs(algorithm: Any, start: str, *, are_all: bool = True) -> dict[str, str]:
    """Paths with this `start` for an algorithm's outputs, or for those that it makes by default."""
    return {
        each.name(): f"{start}{each.name()}"
        + ("" if each.type() == "folderDestination" else f".{each.defaultFileExtension()}")
        for each in algorithm.destinationParameterDefinitions()
        if are_all or each.createByDefault()
    }
