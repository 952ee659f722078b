"""Drawing the scenes that a detector gets most wrong."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np
from accuracy import pool
from chain import draw_sheet
from datasets import Case, read_roles
from detections import Run, list_scored_masks

from unclouded.core.arrays.band import Array
from unclouded.core.masks.accuracy import Scores
from unclouded.core.masks.codes import LEGEND, NO_DATA

_WORST, _SIDE = 10, 256
_LEAST_LABELLED = 1000  # pixels


def paint(case: Case, mask: Array) -> Array:
    """The scene, its labels and our mask."""
    bands = read_roles(case.image, ["red", "green", "blue", "nir"])
    picture = np.nan_to_num([bands.get(r, bands["nir"]) for r in ("red", "green", "blue")])
    picture = 255 * np.clip(picture / np.percentile(picture, 99), 0, 1) ** 0.6
    colours = np.full((256, 3), 70)
    colours[list(LEGEND)] = [entry.colour[:3] for entry in LEGEND.values()]
    layers = [picture, *(np.moveaxis(colours[codes], 2, 0) for codes in (case.truth, mask))]
    rows, columns = (np.linspace(0, size - 1, _SIDE).astype(int) for size in mask.shape)
    resized = [layer[:, rows[:, None], columns] for layer in layers]
    return np.concatenate(resized, 2).astype(np.uint8)


def draw_worst(runs: Iterable[Run], sheet: Path) -> None:
    wrong = [
        (1 - Scores.from_confusion(pool([mask], [case])).overall_accuracy, run.source, case, mask)
        for run in runs
        for case, mask in zip(run.cases, list_scored_masks(run))
        if np.count_nonzero(case.truth != NO_DATA) > _LEAST_LABELLED
    ]
    worst = sorted(wrong, key=lambda row: -row[0])[:_WORST]
    for share, source, case, _ in worst:
        print(f"  {share:.0%} wrong: {source}, {case.name}")
    draw_sheet([paint(case, mask) for *_, case, mask in worst], sheet)
