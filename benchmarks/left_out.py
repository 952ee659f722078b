"""Prints the automatic detector's scores on each source, by a network that never saw that source.

The argument is the folder of those networks. Sources that nothing is trained on are scored by the
released one. With a second argument, the ten worst scenes are drawn in that file.
"""

from __future__ import annotations

import logging
import sys
import tempfile
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import detections as found
import numpy as np
from datasets import LEFT_OUT_GROUPS, LEFT_OUT_SATELLITES, cut_quarters, list_cases, list_pictures
from detections import RELEASED, Run
from peer_unet import UNET_PACKAGES
from worst_scenes import draw_worst

_MOST_BEHIND, _LEAST_AHEAD = 0.01, 0.015  # of the U-Net: in each set, and in their mean
_MOST_MISCALIBRATED = 0.1
_LEAST_ON_PICTURES = 0.86
# The sets that both detectors run on.
_SHARED = ("biome", "six-band", "tropics", "sea", "products-more", "series")


class Runs(NamedTuple):
    left_out: Run
    unet: Run | None
    both: Run  # left out, with the second opinion
    tests: Run
    released: Run


class Row(NamedTuple):
    title: str
    source: str
    measure: Callable[[Run], float]
    least: float | None = None
    most: float | None = None


_OTHER_ROWS = (
    Row("Cloud, modis", "modis", found.score_cloud, least=0.96),
    Row("Cloud, modis snow and ice", "modis", found.score_frozen, least=0.97),
    Row("Cloud, viirs", "viirs", found.score_cloud),
    *(
        Row(f"Shadow F1, {source}", source, found.score_shadow)
        for source in ("six-band", "alberta", "biome", "sea")
    ),
    *(
        Row(f"Shadow F1, {source}", source, found.score_shadow)
        for source in ("six-band quarters", "alberta quarters")
    ),
    Row("Flagged, clear-land", "clear-land", found.score_flagged, most=0.005),
    Row("Flagged, worst clear beach", "beaches", found.score_worst_flagged, most=0.05),
    Row("Flagged, worst sea ice", "sea-ice", found.score_worst_flagged, most=0.1),
    Row("Flagged, worst hard ground", "hard-ground", found.score_worst_flagged),
    Row("Flagged, clear and muddy sea", "sea", found.score_flagged),
    Row("Flagged, worst viirs pass", "viirs", found.score_worst_flagged),
    Row("Missed, overcast beaches", "beaches", found.score_missed),
    Row("Called snow, worst beach", "beaches", found.score_snow),
    Row("Called snow, ireland (trained on)", "ireland", found.score_snow),
)


def name_weights(group: Sequence[str]) -> str:
    return f"without_{'_'.join(group)}.npz"


def run_all(name: str, networks: Path, folder: Path) -> Runs:
    (folder := folder / name).mkdir()
    source, _, quarters = name.partition(" ")
    cases = list_cases(source, folder)
    if quarters:
        cases = list(cut_quarters(cases, folder))
    paths = (networks / name_weights(group) for group in LEFT_OUT_GROUPS if source in group)
    weights = next(paths, RELEASED)
    released = found.detect(source, cases, folder)
    return Runs(
        released if weights == RELEASED else found.detect(source, cases, folder, weights=weights),
        found.detect_by_unet(source, cases),
        found.detect(source, cases, folder, weights=weights, second_opinion=True),
        found.detect(source, cases, folder, weights=None),
        released,
    )


def run_pictures(networks: Path, folder: Path) -> Run:
    """Each satellite's pictures, by the colour network that never saw that satellite."""
    joined = Run("pictures", [], [], [])
    for group in LEFT_OUT_SATELLITES:
        cases = [case for case in list_pictures() if case.name.startswith(group)]
        run = found.detect("pictures", cases, folder, colour_weights=networks / name_weights(group))
        print_row(f"Cloud, pictures of {' and '.join(group)}", [found.score_cloud(run)], None, None)
        joined = Run("pictures", *([*a, *b] for a, b in zip(joined[1:], run[1:])))
    return joined


def print_row(
    title: str, figures: Sequence[float], least: float | None, most: float | None
) -> None:
    cells = "".join(" " * 10 if np.isnan(figure) else f"{figure:10.3f}" for figure in figures)
    verdict = ""
    if least is not None:
        verdict = f"  at least {least:.3f}" + ": missed" * (figures[0] < least)
    if most is not None:
        verdict = f"  at most {most:.3f}" + ": missed" * (figures[0] > most)
    print(f"{title:34}{cells}{verdict}", flush=True)


def score(runs: Runs, measure: Callable[[Run], float]) -> list[float]:
    return [np.nan if run is None else float(measure(run) or 0) for run in runs]


def print_reliability(runs: Sequence[Run]) -> None:
    for tenth, (said, truth) in enumerate(found.measure_reliability(runs)):
        verdict = ": missed" * bool(abs(said - truth) > _MOST_MISCALIBRATED)
        print(f"  Score from {tenth / 10:.1f}: mean {said:.2f}, cloud {truth:.2f}{verdict}")


def main(networks: Path, sheet: Path | None = None) -> None:
    logging.disable(logging.WARNING)
    sys.path.append(str(UNET_PACKAGES))
    with tempfile.TemporaryDirectory() as folder:
        run = cache(lambda source: run_all(source, networks, Path(folder)))
        titles = "Left out", "U-Net", "Both", "Tests", "Released"
        print(" " * 34 + "".join(f"{title:>10}" for title in titles))
        shared = []
        for source in _SHARED:
            shared.append(score(run(source), found.score_cloud))
            print_row(f"Cloud, {source}", shared[-1], shared[-1][1] - _MOST_BEHIND, None)
        means = np.mean(shared, axis=0).tolist()
        print_row("Cloud, the mean of those", means, means[1] + _LEAST_AHEAD, None)
        failures = np.sum([score(run(s), found.count_failures) for s in _SHARED], axis=0).tolist()
        print_row("Their scenes over 25% wrong", failures, None, None)
        pictures = run_pictures(networks, Path(folder))
        print_row("Cloud, all pictures", [found.score_cloud(pictures)], _LEAST_ON_PICTURES, None)
        for row in _OTHER_ROWS:
            print_row(row.title, score(run(row.source), row.measure), row.least, row.most)
        # The labels of `series` count shadow as cloud.
        sources = [source for source in _SHARED if source != "series"]
        print_reliability([run(s).left_out for s in (*sources, "modis", "viirs", "clear-land")])
        if sheet:
            sources = *_SHARED, "modis", "viirs", "clear-land", "beaches", "sea-ice", "hard-ground"
            draw_worst((run(source).left_out for source in sources), sheet)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
