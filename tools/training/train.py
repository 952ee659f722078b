"""Trains the automatic detector's networks from the real imagery, always with the same seeds.

With `--left-out FOLDER`, it trains each of them once without each group of sources instead.
"""

import argparse
import logging
import multiprocessing
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from batches import Batches
from colour_samples import ColourBatches, ColourSampler
from datasets import LEFT_OUT_GROUPS, LEFT_OUT_SATELLITES
from fit import fit_network
from left_out import name_weights
from samples import Sampler
from sources import Scene, list_scenes
from tuition import teach

from unclouded.core.arrays.band import Array
from unclouded.core.clouds import network


class Course(NamedTuple):
    """How one network is trained."""

    weights: Path
    sampler: Callable[[Sequence[Scene], int], Sampler | ColourSampler]
    batches: Callable[[dict[str, Array], Array, int], Batches | ColourBatches]
    samples: int  # for each seed
    steps: int
    groups: Sequence[Sequence[str]]  # of sources, to leave out in turn


_COURSES = (
    Course(network.WEIGHTS_FILE, Sampler, Batches, 16_000, 12_000, LEFT_OUT_GROUPS),
    Course(
        network.COLOUR_WEIGHTS_FILE, ColourSampler, ColourBatches, 9000, 8000, LEFT_OUT_SATELLITES
    ),
)
_SEEDS = 1, 2
# Filled before the workers start, so that they share them.
_scenes: list[Scene] = []
_samples: dict[str, Array] = {}


def draw_samples(course: Course, seed: int) -> dict[str, Array]:
    return course.sampler(_scenes, seed).draw(course.samples)


def train(course: Course, path: Path, left_out: Sequence[str]) -> None:
    batches = course.batches(_samples, ~np.isin(_samples["source"], left_out), 0)
    np.savez(path, **fit_network(batches.draw, course.steps, seed=0))
    print(f"Wrote {path}", flush=True)


def label_scenes() -> list[Scene]:
    return teach(list_scenes())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--left-out", type=Path, metavar="FOLDER")
    folder = parser.parse_args().left_out
    logging.disable(logging.WARNING)
    processes = multiprocessing.get_context("fork")
    # In a process of its own, since one that has started the teachers' threads cannot be forked.
    with processes.Pool(1) as pool:
        _scenes.extend(pool.apply(label_scenes))
    for course in _COURSES:
        with processes.Pool() as pool:
            parts = pool.starmap(draw_samples, [(course, seed) for seed in _SEEDS])
        _samples.clear()
        _samples.update({name: np.concatenate([part[name] for part in parts]) for name in parts[0]})
        runs: list[tuple[Course, Path, Sequence[str]]] = [(course, course.weights, ())]
        if folder:
            folder.mkdir(parents=True, exist_ok=True)
            runs = [(course, folder / name_weights(group), group) for group in course.groups]
        with processes.Pool() as pool:
            pool.starmap(train, runs, chunksize=1)


if __name__ == "__main__":
    main()
