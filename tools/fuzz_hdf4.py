"""Feeds the HDF4 reader damaged files. Each must be read or refused, quickly and in little memory.

Usage: fuzz_hdf4.py ROUNDS SEED FILE...
"""

import random
import struct
import sys
import tempfile
import time
import tracemalloc
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from osgeo import gdal

from unclouded.core.base.errors import UncloudedError
from unclouded.core.base.feedback import Feedback
from unclouded.rasters.formats.hdf4.file import HdfFile
from unclouded.rasters.sources.products.product import Hints
from unclouded.rasters.sources.source import Source

MAX_BYTES, MAX_SECONDS = 300e6, 20
_AWKWARD = (0, 1, 2, 4, 20, 255, 0x4000, 0x7FFF, 0xFFFF, 0x7FFFFFFF, 0x80000000, 0xFFFFFFFF)


def list_targets(data: bytes) -> dict[int, list[tuple[int, int]]]:
    """By tag, the offset and length of each descriptor and element. Most bytes are only pixels."""
    targets, block = {0: []}, 4
    while block:
        targets[0].append((block, 6))
        count, following = struct.unpack_from(">HI", data, block)
        for place in range(block + 6, block + 6 + 12 * count, 12):
            tag, _, offset, length = struct.unpack_from(">HHii", data, place)
            if length > 0:
                targets.setdefault(tag, []).extend([(place, 12), (offset, length)])
        block = following
    return targets


def damage(data: bytes, targets: dict, chance: random.Random) -> bytes:
    if chance.random() < 0.05:
        return data[: chance.randrange(len(data))]
    changed = bytearray(data)
    for _ in range(chance.choice((1, 1, 2, 8))):
        offset, length = chance.choice(targets[chance.choice(sorted(targets))])
        size = chance.choice((1, 2, 4))
        place = min(offset + chance.randrange(length), len(data) - size)
        old = int.from_bytes(changed[place : place + size], "big")
        new = chance.choice((chance.choice(_AWKWARD), chance.getrandbits(32), old + 1, old - 1))
        changed[place : place + size] = (new % 256**size).to_bytes(size, "big")
    return bytes(changed)


def read_everything(path: str) -> None:
    file = HdfFile(path)
    for name in file:
        file.read(name)


def open_as_product(path: str, as_mask: bool) -> None:
    raster = Source(path, as_mask=as_mask, hints=Hints()).open(Feedback().progress_only())
    whole = raster.grid.whole
    raster.read([1], whole._replace(step=max(whole.width, whole.height) // 16 + 1))


def fuzz(paths: Sequence[str], rounds: int, seed: int, folder: str) -> Counter:
    """How each try ended. Anything but a refusal is raised, and its file stays in `folder`."""
    chance, outcomes, path = random.Random(seed), Counter(), str(Path(folder, "damaged.hdf"))
    for source in paths:
        data = Path(source).read_bytes()
        targets, as_mask = list_targets(data), "Cloud_Mask" in HdfFile(source)
        for _ in range(rounds):
            Path(path).write_bytes(damage(data, targets, chance))
            for use in (read_everything, lambda path, m=as_mask: open_as_product(path, m)):
                start = time.process_time()
                tracemalloc.start()
                try:
                    use(path)
                    outcomes["read"] += 1
                except UncloudedError:
                    outcomes["refused"] += 1
                finally:
                    peak = tracemalloc.get_traced_memory()[1]
                    tracemalloc.stop()
                if peak > MAX_BYTES or time.process_time() - start > MAX_SECONDS:
                    raise SystemExit(f"{path} took {peak / 1e6:.0f} MB, or too long")
    return outcomes


if __name__ == "__main__":
    for name in ("HDF4", "HDF4Image"):
        gdal.GetDriverByName(name).Deregister()
    print(dict(fuzz(sys.argv[3:], int(sys.argv[1]), int(sys.argv[2]), tempfile.mkdtemp())))
