"""Prints the automatic detector's scores on each source, by a network that never saw that source.

The argument is the folder of those networks. Sources that nothing is trained on are scored by the
released one. With a second argument, the ten worst scenes are drawn in that file.
"""

import logging
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from accuracy import balanced, pool, with_shadows
from chain import draw_sheet
from datasets import Case, list_cases, read, read_roles

from unclouded import jobs
from unclouded.core.arrays.band import Array
from unclouded.core.clouds import network
from unclouded.core.masks.accuracy import Scores
from unclouded.core.masks.codes import CLOUD, LEGEND, NO_DATA, SHADOW, Classes

# The U-Net's figures are from the data's README.
CLOUD_ROWS = {
    "tropics": (0.853, 0.88),
    "sea": (0.942, 0.95),
    "products-more": (0.870, 0.88),
    "series": (0.803, 0.83),
    "six-band": (0.91, 0.92),
    "viirs": (None, 0.90),
    "biome": (0.93, 0.951),
    "modis": (None, 0.955),
}
SHADOW_ROWS = {
    "sea": (0.49, 0.55),
    "alberta": (0.73, 0.809),
    "biome": (0.54, 0.656),
    "six-band": (0.78, 0.801),
}
RELEASED = network.WEIGHTS_FILE


class Run(NamedTuple):
    cases: list[Case]
    masks: list[Array]
    scores: list[Array]


def detect(source: str, weights: Path, folder: Path) -> Run:
    run = Run(list_cases(source, folder), [], [])
    network.WEIGHTS_FILE = weights
    try:
        for case in run.cases:
            jobs.detect_clouds(case.image, folder / "mask.tif", score=folder / "score.tif")
            mask = read(folder / "mask.tif")
            # Its labels do not tell cloud from shadow.
            run.masks.append(np.where(mask == SHADOW, CLOUD, mask) if source == "series" else mask)
            run.scores.append(read(folder / "score.tif"))
    finally:
        network.WEIGHTS_FILE = RELEASED
    return run


def score_cloud(run: Run) -> float:
    return balanced(pool(run.masks, run.cases))


def score_shadow(run: Run) -> float:
    pairs = [pair for pair in zip(run.masks, run.cases) if with_shadows(pair[1:])]
    return Scores.from_confusion(pool(*zip(*pairs)), SHADOW).f1


def score_flagged(run: Run) -> float:
    return float(np.mean([Classes.BOTH.select(mask).mean() for mask in run.masks]))


def print_reliability(runs: Sequence[Run]) -> None:
    """Each source weighs the same."""
    edges, totals = np.linspace(0, 1, 6), np.zeros((3, 5))
    for run in runs:
        score = np.concatenate([s.ravel() for s in run.scores])
        truth = np.concatenate([case.truth.ravel() for case in run.cases])
        known = (truth != NO_DATA) & np.isfinite(score)
        parts = np.ones(known.sum()), score[known], truth[known] == CLOUD
        totals += [np.histogram(score[known], edges, weights=p / known.sum())[0] for p in parts]
    for low, (count, said, found) in zip(edges, totals.T):
        print(f"  Score from {low:.1f}: mean {said / count:.2f}, cloud {found / count:.2f}")


def paint(case: Case, mask: Array) -> Array:
    """The scene, its labels and our mask."""
    bands = read_roles(case.image, ["red", "green", "blue", "nir"])
    picture = np.nan_to_num([bands.get(r, bands["nir"]) for r in ("red", "green", "blue")])
    picture = 255 * np.clip(picture / np.percentile(picture, 99), 0, 1) ** 0.6
    colours = np.full((256, 3), 70)
    colours[list(LEGEND)] = [entry.colour[:3] for entry in LEGEND.values()]
    layers = [picture, *(np.moveaxis(colours[codes], 2, 0) for codes in (case.truth, mask))]
    rows, columns = (np.linspace(0, size - 1, 256).astype(int) for size in mask.shape)
    return np.concatenate([layer[:, rows[:, None], columns] for layer in layers], 2).astype(
        np.uint8
    )


def draw_worst(runs: dict[str, Run], sheet: Path) -> None:
    wrong = [
        (1 - Scores.from_confusion(pool([mask], [case])).overall_accuracy, source, case, mask)
        for source, run in runs.items()
        for case, mask in zip(run.cases, run.masks)
        if source != "alberta" and np.count_nonzero(case.truth != NO_DATA) > 1000
    ]
    worst = sorted(wrong, key=lambda row: -row[0])[:10]
    for share, source, case, _ in worst:
        print(f"  {share:.0%} wrong: {source}, {case.name}")
    draw_sheet([paint(case, mask) for *_, case, mask in worst], sheet)


def main(networks: Path, sheet: Path | None = None) -> None:
    logging.disable(logging.WARNING)
    with tempfile.TemporaryDirectory() as name:
        folder, sources = Path(name), [*CLOUD_ROWS, "alberta", "clear-land"]
        seen = {source: detect(source, RELEASED, folder) for source in sources}
        unseen = {
            source: detect(source, path, folder)
            if (path := networks / f"{source}.npz").exists()
            else run
            for source, run in seen.items()
        }
        print(f"{'':36}{'Left out':>9}{'U-Net':>8}{'Target':>8}{'Released':>10}")
        for title, measure, rows in (
            ("Cloud", score_cloud, CLOUD_ROWS),
            ("Shadow F1", score_shadow, SHADOW_ROWS),
            ("Share flagged", score_flagged, {"clear-land": (0.002, 0.005)}),
        ):
            for source, (peer, target) in rows.items():
                ours = measure(unseen[source])
                is_met = ours <= target if measure is score_flagged else ours >= target
                print(
                    f"{title + ', ' + source:36}{ours:9.3f}{peer or '':>8}{target:8}"
                    f"{measure(seen[source]):10.3f}",
                    "" if is_met else " missed",
                )
        print_reliability([unseen[s] for s in (*CLOUD_ROWS, "clear-land") if s != "series"])
        if sheet:
            draw_worst(unseen, sheet)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
