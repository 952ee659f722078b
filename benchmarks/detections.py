"""Running a detector on all the scenes of a source, and scoring what it finds."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

import numpy as np
from accuracy import balanced, pool, with_shadows
from datasets import Case, is_surface, read
from peer_unet import run_unet

from unclouded import jobs
from unclouded.core.arrays.band import Array
from unclouded.core.clouds import network
from unclouded.core.detectors import automatic
from unclouded.core.masks.accuracy import Scores
from unclouded.core.masks.codes import CLOUD, NO_DATA, SHADOW, SNOW, Classes

RELEASED = network.WEIGHTS_FILE
_MOST_WRONG = 0.25


class Run(NamedTuple):
    source: str
    cases: Sequence[Case]
    masks: list[Array]
    scores: list[Array]


def detect(
    source: str,
    cases: Sequence[Case],
    folder: Path,
    *,
    weights: Path | None = RELEASED,
    second_opinion: bool = False,
    colour_weights: Path = network.COLOUR_WEIGHTS_FILE,
) -> Run:
    """A run of the automatic detector. With no `weights`, the physical tests work alone."""
    run, settings = Run(source, cases, [], []), jobs.DetectSettings(second_opinion=second_opinion)
    with ExitStack() as patches:
        patches.enter_context(patch.object(network, "WEIGHTS_FILE", weights or RELEASED))
        patches.enter_context(patch.object(network, "COLOUR_WEIGHTS_FILE", colour_weights))
        if weights is None:
            patches.enter_context(patch.object(automatic, "needs_network", return_value=False))
        for case in cases:
            jobs.detect_clouds(
                case.image, folder / "mask.tif", settings, score=folder / "score.tif"
            )
            run.masks.append(read(folder / "mask.tif"))
            run.scores.append(read(folder / "score.tif"))
    return run


def detect_by_unet(source: str, cases: Sequence[Case]) -> Run | None:
    """None for coarse swaths, which it was not made for."""
    if source in ("modis", "viirs"):
        return None
    masks = [run_unet(case.image, is_surface=is_surface(source, case)) for case in cases]
    return Run(source, cases, masks, [])


def list_scored_masks(run: Run) -> list[Array]:
    """The labels of `series` do not tell cloud from shadow."""
    if run.source != "series":
        return run.masks
    return [np.where(mask == SHADOW, CLOUD, mask) for mask in run.masks]


def score_cloud(run: Run) -> float:
    return balanced(pool(list_scored_masks(run), run.cases))


def score_frozen(run: Run) -> float:
    return balanced(pool(run.masks, run.cases, frozen=True))


def score_shadow(run: Run) -> float:
    pairs = [pair for pair in zip(run.masks, run.cases) if with_shadows(pair[1:])]
    return Scores.from_confusion(pool(*zip(*pairs)), SHADOW).f1


def count_failures(run: Run) -> float:
    """How many scenes have over a quarter of their labelled pixels wrong about cloud."""
    wrong = [
        ((mask == CLOUD) != (case.truth == CLOUD))[(case.truth != NO_DATA) & (mask != NO_DATA)]
        for mask, case in zip(list_scored_masks(run), run.cases)
    ]
    return sum(pixels.mean() > _MOST_WRONG for pixels in wrong if pixels.size)


def _list_flags(run: Run, *, on_cloud: bool = False) -> list[Array]:
    """For each scene that has such pixels, which of its cloudless ones are cloud or shadow."""
    flags = []
    for mask, case in zip(run.masks, run.cases):
        counted = case.truth == CLOUD if on_cloud else np.isin(case.truth, (0, SNOW))
        if counted.any():
            flags.append(Classes.BOTH.select(mask)[counted & (mask != NO_DATA)])
    return flags


def score_flagged(run: Run) -> float:
    return float(np.concatenate(_list_flags(run)).mean())


def score_worst_flagged(run: Run) -> float:
    return max(float(flags.mean()) for flags in _list_flags(run))


def score_missed(run: Run) -> float:
    return 1 - float(np.concatenate(_list_flags(run, on_cloud=True)).mean())


def score_snow(run: Run) -> float:
    """The greatest share of a scene that is called snow."""
    return max(float((mask[mask != NO_DATA] == SNOW).mean()) for mask in run.masks)


def measure_reliability(runs: Sequence[Run]) -> Array:
    """For each tenth of the score, its mean and the share that is cloud. Sources weigh the same."""
    edges, totals = np.linspace(0, 1, 11), np.zeros((3, 10))
    for run in runs:
        score = np.concatenate([plane.ravel() for plane in run.scores])
        truth = np.concatenate([case.truth.ravel() for case in run.cases])
        known = (truth != NO_DATA) & np.isfinite(score)
        parts = np.ones(known.sum()), score[known], truth[known] == CLOUD
        totals += [np.histogram(score[known], edges, weights=p / known.sum())[0] for p in parts]
    return (totals[1:] / totals[0]).T
