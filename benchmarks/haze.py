"""Prints how near to a clear date a veiled image comes, and how little a clear one changes."""

import logging
import tempfile
from pathlib import Path

import numpy as np
from datasets import CLEAR_ROME_DATES, DATA, read, rome
from osgeo import gdal

from unclouded import jobs

VISIBLE = np.s_[1:4]
_PAIR = "pairs/summer_102_p500_{}.tif"
VEILED = {
    "Rome 03-22": (rome("03-22"), rome("02-10")),
    "Rome 11-12": (rome("11-12"), rome("02-10")),
    "summer_102_p500": (DATA / _PAIR.format("cloudy"), DATA / _PAIR.format("clear")),
    "Rome 01-06": (rome("01-06"), rome("02-10")),
    "Rome 01-21": (rome("01-21"), rome("02-10")),
}
# Snow and high, dry ground show in the cirrus band.
CLEAR_CHIPS = ("SnowIce_00_1415", "Barren_08_0207", "Shrubland_01_0508", "Water_01_0922")


def measure_error(image: Path, clear: Path) -> float:
    return float(np.sqrt(np.mean((read(image)[VISIBLE] / 1e4 - read(clear)[VISIBLE] / 1e4) ** 2)))


def score_veiled(image: Path, clear: Path, folder: Path) -> list[float]:
    """Visible RMSE before, after, after with no cirrus band, and with the clear date's help."""
    output, plain = folder / "out.tif", folder / "plain.tif"
    gdal.Translate(str(plain), str(image), bandList=[*range(1, 11), 12, 13])
    errors = [measure_error(image, clear)]
    for source, references in ((image, []), (plain, []), (plain, [clear])):
        jobs.remove_haze(source, output, references=references)
        errors.append(measure_error(output, clear))
    return errors


def score_clear(folder: Path) -> float:
    """The greatest RMS change of any band of a clear image."""
    images = [*map(rome, CLEAR_ROME_DATES), *(DATA / f"biome/{name}.tif" for name in CLEAR_CHIPS)]
    changes = []
    for image in [*images, *sorted(DATA.glob("clear-land/*.tif"))[:3]]:
        jobs.remove_haze(image, folder / "out.tif")
        change = read(folder / "out.tif") / 1e4 - read(image) / 1e4
        changes.append(np.sqrt(np.mean(change**2, axis=(1, 2))).max())
    return float(max(changes))


def main() -> None:
    logging.disable(logging.WARNING)
    with tempfile.TemporaryDirectory() as folder:
        print(
            f"{'Visible RMSE':18}{'Before':>8}{'After':>8}{'No cirrus':>11}{'And a reference':>17}"
        )
        for name, pair in VEILED.items():
            before, after, plain, helped = score_veiled(*pair, Path(folder))
            print(f"{name:18}{before:8.4f}{after:8.4f}{plain:11.4f}{helped:17.4f}")
        print(f"A clear image changes by at most {score_clear(Path(folder)):.4f}")


if __name__ == "__main__":
    main()
