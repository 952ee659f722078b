"""Prints the detectors' scores on real imagery, with the pixels of each set pooled."""

import logging
import tempfile
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import numpy as np
from datasets import (
    CLEAR_ROME_DATES,
    DATA,
    Case,
    labelled_cases,
    modis_cases,
    read,
    rome,
    write_like,
)
from osgeo import gdal

from unclouded import jobs
from unclouded.core.arrays.band import Array
from unclouded.core.masks.accuracy import Scores, count_confusion
from unclouded.core.masks.codes import NO_DATA, SHADOW
from unclouded.core.sensors.repair import interpolate_rows, repair_rows
from unclouded.rasters.sources.recognise import open_product

Method = Callable[[Path, Path], object]


def find_masks(method: Method, cases: Sequence[Case], folder: Path) -> list[Array]:
    masks = []
    for case in cases:
        method(case.image, folder / "mask.tif")
        masks.append(read(folder / "mask.tif"))
    return masks


def pool(masks: Sequence[Array], cases: Sequence[Case], *, frozen: bool = False) -> Array:
    """A pixel that we leave as no data counts as a miss, not as a pixel less."""
    total = np.zeros((4, 4), int)
    for mask, case in zip(masks, cases):
        truth = np.where(case.frozen, case.truth, NO_DATA) if frozen else case.truth
        total += count_confusion(np.where(mask == NO_DATA, 0, mask), truth)
    return total


def balanced(confusion: Array) -> float:
    return Scores.from_confusion(confusion).balanced_accuracy


def with_shadows(cases: Sequence[Case]) -> list[Case]:
    return [case for case in cases if (case.truth == SHADOW).any()]


def score_published(folder: Path) -> dict[str, float]:
    modis, biome = list(modis_cases(folder)), list(labelled_cases("biome"))
    methods = {
        "HSV, fixed stretch": jobs.detect_hsv,
        "HSV, 2% stretch": partial(jobs.detect_hsv, settings=jobs.HsvSettings("percentile")),
        "Multi-band": jobs.detect_multiband,
        "Multi-band, snow option": partial(
            jobs.detect_multiband, settings=jobs.MultibandSettings(exclude_snow=True)
        ),
    }
    scores = {}
    for name, method in methods.items():
        masks = find_masks(method, modis, folder)
        scores[f"{name}: MODIS"] = balanced(pool(masks, modis))
        scores[f"{name}: MODIS snow and ice"] = balanced(pool(masks, modis, frozen=True))
        scores[f"{name}: Biome"] = balanced(pool(find_masks(method, biome, folder), biome))
    undivided = list(modis_cases(folder, sun_correction=False))
    for name in ("HSV, 2% stretch", "Multi-band"):
        masks = find_masks(methods[name], undivided, folder)
        scores[f"{name}, no sun correction: MODIS"] = balanced(pool(masks, undivided))
    shaded = with_shadows(biome)
    confusion = pool(find_masks(jobs.detect_threshold, shaded, folder), shaded)
    scores["Grey level, shadow F1: Biome"] = Scores.from_confusion(confusion, SHADOW).f1
    return scores


def score_automatic(folder: Path) -> dict[str, float]:
    sets = {"MODIS": list(modis_cases(folder))}
    sets.update(
        {name: list(labelled_cases(name.lower())) for name in ("Biome", "Six-band", "Alberta")}
    )
    masks = {name: find_masks(jobs.detect_clouds, cases, folder) for name, cases in sets.items()}
    scores = {
        f"Automatic: {name}": balanced(pool(masks[name], sets[name]))
        for name in ("MODIS", "Biome", "Six-band")
    }
    scores["Automatic: MODIS snow and ice"] = balanced(
        pool(masks["MODIS"], sets["MODIS"], frozen=True)
    )
    scores["Automatic, share correct: worst Biome chip"] = min(
        Scores.from_confusion(pool([mask], [case])).overall_accuracy
        for mask, case in zip(masks["Biome"], sets["Biome"])
    )
    for name in ("Alberta", "Biome", "Six-band"):
        pairs = [pair for pair in zip(masks[name], sets[name]) if with_shadows(pair[1:])]
        confusion = pool(*zip(*pairs))
        scores[f"Automatic, shadow F1: {name}"] = Scores.from_confusion(confusion, SHADOW).f1
    scores["Automatic, percent cloud: worst clear Rome date"] = max(
        jobs.detect_clouds(rome(date), folder / "mask.tif").cloud for date in CLEAR_ROME_DATES
    )
    four = [case._replace(image=keep_bands(case.image, 4, folder)) for case in sets["Biome"]]
    confusion = pool(find_masks(jobs.detect_clouds, four, folder), four)
    return {**scores, "Automatic, four bands only: Biome": balanced(confusion)}


def keep_bands(image: Path, count: int, folder: Path) -> Path:
    gdal.Translate(str(folder / image.name), str(image), bandList=list(range(1, count + 1)))
    return folder / image.name


def score_calibration(folder: Path) -> dict[str, float]:
    """Each strip is scored with thresholds fitted to the other four, joined end to end."""
    cases, masks = list(modis_cases(folder)), []
    for case in cases:
        others = [other for other in cases if other is not case]
        image = write_like(case.image, np.hstack([read(o.image) for o in others]), folder / "i.tif")
        truth = write_like(None, np.vstack([o.truth for o in others])[None], folder / "t.tif")
        found = jobs.calibrate_thresholds(image, truth, jobs.MultibandSettings(exclude_snow=True))
        masks += find_masks(partial(jobs.detect_multiband, settings=found.settings), [case], folder)
    return {"Calibrated, snow option, strips left out: MODIS": balanced(pool(masks, cases))}


def score_row_repair() -> dict[str, float]:
    """RMSE on good rows of Aqua's band 6, blanked one detector at a time."""
    errors = {"Band 6 RMSE, interpolated": [], "Band 6 RMSE, guided by band 7": []}
    for path in sorted(DATA.glob("modis-strips/MAC021S0.*.01?0.*.hdf")):
        with open_product(str(path), jobs.Feedback()) as granule:
            (values, dead), (guide, _) = granule.bands.read_band("6"), granule.bands.read_band("7")
        for detector in range(10):
            blank = np.isfinite(values) & (np.arange(len(values)) % 10 == detector)[:, None]
            holed = np.where(blank, np.nan, values)
            repairs = interpolate_rows(holed, dead | blank), repair_rows(holed, dead | blank, guide)
            for found, repaired in zip(errors.values(), repairs):
                found.append((repaired - values)[blank])
    return {name: float(np.sqrt(np.nanmean(np.concatenate(e) ** 2))) for name, e in errors.items()}


def main() -> None:
    logging.disable(logging.WARNING)
    with tempfile.TemporaryDirectory() as folder:
        print("Balanced accuracy on cloud, unless another measure is named")
        scores = {}
        for measure in (score_published, score_automatic, score_calibration):
            scores.update(measure(Path(folder)))
        for name, score in {**scores, **score_row_repair()}.items():
            print(f"  {name:52}{score:.4f}")


if __name__ == "__main__":
    main()
