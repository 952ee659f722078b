"""A real STAC server, rustac, on 127.0.0.1, over COGs that are made from real imagery."""

import json
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, gdal_array

from unclouded import jobs
from unclouded.core.arrays.band import Array
from unclouded.rasters.grids.crs import LONGITUDE_LATITUDE, to_wkt, transform_points
from unclouded.rasters.grids.grid import Grid, read_grid

COG = "image/tiff; application=geotiff; profile=cloud-optimized"
# Places in Rome's stack of 13 bands. Sentinel-2 has the last two at 20 m.
ROME_BANDS = {"blue": 1, "green": 2, "red": 3, "nir": 7, "swir16": 11, "swir22": 12}
SCL_OF_CODES = np.array([4, 9, 3, 11], np.uint8)
OFFSET = 1000


def write_cog(path: Path, values: Array, grid: Grid, block: int = 128, **options: str) -> None:
    """The values may be coarser than the grid, whose bounds they cover."""
    path.parent.mkdir(parents=True, exist_ok=True)
    memory = gdal_array.OpenArray(np.ascontiguousarray(values))
    step = grid.width // values.shape[-1]
    memory.SetGeoTransform(grid.crop(grid.whole._replace(step=step)).transform)
    memory.SetProjection(to_wkt(grid.crs))
    options = {"COMPRESS": "DEFLATE", "PREDICTOR": "YES", "BLOCKSIZE": str(block), **options}
    listed = [f"{name}={value}" for name, value in {"RESAMPLING": "NEAREST", **options}.items()]
    gdal.GetDriverByName("COG").CreateCopy(str(path), memory, options=listed).FlushCache()


def outline(grid: Grid) -> dict[str, Any]:
    """An item's geometry and bbox."""
    corners = grid.to_map(
        *np.array([[0, 0, 1, 1, 0], [0, 1, 1, 0, 0]]) * [[grid.width], [grid.height]]
    )
    lon, lat = transform_points(*corners, grid.crs, LONGITUDE_LATITUDE)
    return {
        "geometry": {"type": "Polygon", "coordinates": [np.stack([lon, lat], 1).tolist()]},
        "bbox": [lon.min(), lat.min(), lon.max(), lat.max()],
    }


def write_item(
    folder: Path,
    url: str,
    name: str,
    time: str,
    grid: Grid,
    planes: Mapping[str, Array],
    block: int = 128,
    **properties: Any,
) -> dict[str, Any]:
    """As Earth Search's Collection 1 has it. `planes` are by asset, with the offset in."""
    assets = {}
    for key, values in planes.items():
        write_cog(folder / name / f"{key}.tif", values, grid, block)
        stored = {"nodata": 0, "data_type": values.dtype.name}
        assets[key] = {"href": f"{url}/{name}/{key}.tif", "type": COG, "roles": ["data"]}
        assets[key]["raster:bands"] = [
            stored if key == "scl" else {**stored, "scale": 0.0001, "offset": -0.1}
        ]
    facts = {"datetime": time, "platform": "sentinel-2a", "s2:processing_baseline": "05.00"}
    return {
        "type": "Feature",
        "stac_version": "1.0.0",
        "id": name,
        "collection": "sentinel-2-l2a",
        **outline(grid),
        "properties": {**facts, **properties},
        "assets": assets,
        "links": [],
    }


def read_rome(path: Path, scratch: Path) -> tuple[Grid, dict[str, Array]]:
    """Its bands as a provider stores them. Our own detector stands in for the provider's mask."""
    dataset = gdal.Open(str(path))
    stack = dataset.ReadAsArray().astype(np.uint16) + np.uint16(OFFSET)
    jobs.detect_clouds(path, scratch / "mask.tif")
    codes = gdal.Open(str(scratch / "mask.tif")).ReadAsArray()
    planes = {role: stack[place] for role, place in ROME_BANDS.items()}
    planes["scl"] = SCL_OF_CODES[codes]
    planes.update({key: planes[key][::2, ::2] for key in ("swir16", "swir22", "scl")})
    return read_grid(dataset), planes


def write_rome(paths: Sequence[Path], folder: Path, url: str) -> list[dict[str, Any]]:
    return [
        write_item(
            folder, url, f"S2A_{path.stem}", f"{path.stem}T10:00:00Z", *read_rome(path, folder)
        )
        for path in paths
    ]


@contextmanager
def serve_items(items: Sequence[Mapping[str, Any]], folder: Path) -> Iterator[str]:
    """Gives the catalogue's address."""
    listing = folder / "items.json"
    listing.write_text(json.dumps({"type": "FeatureCollection", "features": list(items)}))
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    # Inside the QGIS desktop, the Python is the system's, and has none beside it.
    folders = Path(sys.executable).parent, Path(__file__).resolve().parents[1] / ".venv/bin"
    program = next(folder / "rustac" for folder in folders if (folder / "rustac").exists())
    command = [program, "serve", "--addr", f"127.0.0.1:{port}", "--create-collections", listing]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as server:
        try:
            _wait_for_port(port, server)
            yield f"http://127.0.0.1:{port}"
        finally:
            server.kill()


def _wait_for_port(port: int, server: subprocess.Popen) -> None:
    while server.poll() is None:
        with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
            return
        time.sleep(0.05)
    raise RuntimeError("rustac did not start")
