"""A catalogue of a test's own making, which answers as the recorded ones do."""

import json
import re

import numpy as np
from local_catalogue import outline, write_cog, write_item
from local_web import Answer

from unclouded import jobs
from unclouded.rasters.grids.grid import Grid

GRID = Grid(64, 64, (500_000, 10, 0, 4_400_000, 0, -10), "EPSG:32651")
AREA = jobs.Polygons.from_bounds((500_000, 4_399_360, 500_640, 4_400_000), GRID.crs)
_ADDRESS = re.compile(r"https://[\w.-]+")


def load(data, name, web):
    """A recorded answer, with every address pointed at `web`. Azure's account joins the path."""
    text = (data / f"stac/{name}.json").read_text()
    text = re.sub(r"https://(\w+)\.blob\.core\.windows\.net", rf"{web.url}/\1", text)
    return json.loads(_ADDRESS.sub(web.url, text))


def answer_with(web, items, landing=None, otherwise=lambda asked: None):
    """Every search finds all the `items`. Returns the keywords of a job."""
    link = {"rel": "search", "href": f"{web.url}/search", "method": "POST"}

    def intercept(asked):
        if asked.path == "/":
            return Answer(body=landing or {"links": [link]})
        if answer := otherwise(asked):
            return answer
        return Answer(body={"features": items}) if asked.path.endswith("/search") else None

    web.intercept = intercept
    return {"url": web.url + "/", "extent": AREA}


def move_here(item, web, stored):
    """Put a recorded item on GRID, and write the assets that `stored` has values for."""
    item.update(outline(GRID))
    for key, values in stored.items():
        asset = item["assets"][key]
        href = asset.get("alternate", {}).get("https", asset)["href"]
        planes = np.broadcast_to(values, GRID.whole.shape)
        write_cog(web.folder / href.removeprefix(web.url + "/"), planes, GRID)
    return item


def make_item(web, name, time, value=1500, grid=GRID, scl=4, **properties):
    """Four bands of one stored value, or of an array of them."""
    planes = dict.fromkeys(
        ("blue", "green", "red", "nir"), np.full(grid.whole.shape, value, np.uint16)
    )
    planes["scl"] = np.where(planes["red"] > 0, scl, 0).astype(np.uint8)
    return write_item(web.folder, web.url, name, time, grid, planes, **properties)
