"""Collections name their dates alike, and must not replace each other's downloads."""

import json
from functools import partial

import pytest
from local_catalogue import serve_items, write_rome
from local_web import LocalWeb

from unclouded import jobs

FIRST, OTHERS = "sentinel-2-l2a", ("sentinel-2-l1c", "sentinel-2-c1-l2a")


@pytest.fixture(scope="module")
def fetch(data, tmp_path_factory):
    folder = tmp_path_factory.mktemp("collections")
    with LocalWeb(folder) as files:
        items = write_rome(sorted(data.glob("rome/2018-07-*.tif")), folder, files.url)
        items += [
            {**item, "id": f"{item['id']}_{name}", "collection": name}
            for name in OTHERS
            for item in items
        ]
        with serve_items(items, folder) as url:
            yield partial(jobs.fetch_dates, url=url, extent=tuple(items[0]["bbox"]), bands="red")


def read_folder(folder):
    return {path: path.read_bytes() for path in folder.rglob("*.*")}


@pytest.mark.parametrize("other", OTHERS)
@pytest.mark.parametrize("records", ["as written", "of version 1.2"])
def test_a_second_collection_is_refused(fetch, tmp_path, other, records):
    fetch(tmp_path, dates="2018-07-05", collection=FIRST)
    if records == "of version 1.2":
        record = json.loads((path := next(tmp_path.glob("records/Sentinel*"))).read_text())
        del record["date"]["collections"]
        path.write_text(json.dumps(record))
    # A date with another name replaces nothing.
    assert fetch(tmp_path, dates="2018-07-20", collection=other)[0].is_new
    before = read_folder(tmp_path)
    with pytest.raises(jobs.UncloudedError, match="from another collection"):
        fetch(tmp_path, dates="2018-07-05", collection=other)
    assert read_folder(tmp_path) == before
    assert not fetch(tmp_path, dates="2018-07-05", collection=FIRST)[0].is_new
