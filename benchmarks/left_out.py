"""Checks the automatic detector's constants by leaving whole scenes out.

Each scene is scored with whichever of many random sets of constants does best on all the others.
That tests the constants. It cannot test the form of the rules, which was chosen on these scenes.
"""

import logging
import tempfile
from dataclasses import asdict
from pathlib import Path

import numpy as np
from accuracy import balanced
from datasets import Case, labelled_cases, modis_cases

from unclouded.core.arrays.band import Array
from unclouded.core.clouds import automatic as clouds
from unclouded.core.clouds.limits import Limits, measure_levels
from unclouded.core.masks.accuracy import count_confusion
from unclouded.rasters.reading.scene import open_scene

TRIALS, SPREAD = 100, 1.4


def try_limits(case: Case, trials: list[Limits]) -> list[Array]:
    scene = open_scene(case.image, clouds.REQUIRED_ROLES, clouds.OPTIONAL_ROLES)
    bands = scene.read(scene.grid.whole)
    values = {role: band.values() for role, band in bands.items()}
    facts = {"sun_elevation": scene.sun and scene.sun.elevation, "pixel_size": scene.pixel_size}
    masks = (
        clouds.weigh_evidence(
            bands, measure_levels(values, limits=limits, **facts), scene.pixel_size
        )
        for limits in trials
    )
    return [count_confusion(mask.cloud(0.5).astype(np.uint8), case.truth) for mask in masks]


def main() -> None:
    logging.disable(logging.WARNING)
    random = np.random.default_rng(0)
    trials = [
        Limits(**{k: v * SPREAD ** random.uniform(-1, 1) for k, v in asdict(Limits()).items()})
        for _ in range(TRIALS)
    ]
    print(f"Balanced accuracy with each constant moved by a factor of up to {SPREAD}")
    with tempfile.TemporaryDirectory() as folder:
        for name, cases in (
            ("MODIS", modis_cases(Path(folder))),
            ("Biome", labelled_cases("biome")),
        ):
            tables = np.array([try_limits(case, trials) for case in cases])
            pooled = tables.sum(axis=0)
            left_out = sum(own[np.argmax([balanced(t) for t in pooled - own])] for own in tables)
            low, high = np.percentile([balanced(table) for table in pooled], [0, 100])
            print(
                f"  {name}: left out {balanced(left_out):.3f}; all trials {low:.3f} to {high:.3f}"
            )


if __name__ == "__main__":
    main()
