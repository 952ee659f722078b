"""Prints the detectors' scores on real imagery, with the pixels of each set pooled."""

import logging
import tempfile
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import numpy as np
from datasets import DATA, Case, labelled_cases, modis_cases, read

from unclouded import jobs
from unclouded.core.accuracy import Scores, count_confusion
from unclouded.core.band import Array
from unclouded.core.masks import NO_DATA, SHADOW
from unclouded.core.repair import interpolate_rows, repair_rows
from unclouded.rasters.products.recognise import open_product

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


def score_row_repair() -> dict[str, float]:
    """RMSE on good rows of Aqua's band 6, blanked one detector at a time."""
    errors = {"Band 6 RMSE, interpolated": [], "Band 6 RMSE, guided by band 7": []}
    for path in sorted(DATA.glob("modis-strips/MAC021S0.*.01?0.*.hdf")):
        with open_product(str(path), jobs.Feedback()) as granule:
            (values, dead), (guide, _) = granule.read_band("6"), granule.read_band("7")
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
        for name, score in {**score_published(Path(folder)), **score_row_repair()}.items():
            print(f"  {name:52}{score:.4f}")


if __name__ == "__main__":
    main()
