"""Trains the automatic detector's network from the real imagery, always with the same seeds.

With `--left-out FOLDER`, it trains one network without each group of sources instead.
"""

import argparse
import logging
import multiprocessing
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from batches import Batches
from datasets import LEFT_OUT_GROUPS
from fit import fit_network
from left_out import name_weights
from samples import Sampler
from sources import list_scenes, read_snow_spectra

from unclouded.core.arrays.band import Array
from unclouded.core.clouds.network import WEIGHTS_FILE

_SAMPLES, _SEEDS, _STEPS = 17_000, (1, 2), 14_000
# Filled before the workers start, so that they share it.
_samples: dict[str, Array] = {}


def draw_samples(seed: int) -> dict[str, Array]:
    return Sampler(list_scenes(), read_snow_spectra(), seed).draw(_SAMPLES)


def train(path: Path, left_out: Sequence[str]) -> None:
    batches = Batches(_samples, ~np.isin(_samples["source"], left_out), seed=0)
    np.savez(path, **fit_network(batches, _STEPS, seed=0))
    print(f"Wrote {path}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--left-out", type=Path, metavar="FOLDER")
    folder = parser.parse_args().left_out
    logging.disable(logging.WARNING)
    processes = multiprocessing.get_context("fork")
    with processes.Pool(len(_SEEDS)) as pool:
        parts = pool.map(draw_samples, _SEEDS)
    _samples.update({name: np.concatenate([part[name] for part in parts]) for name in parts[0]})
    runs: list[tuple[Path, Sequence[str]]] = [(WEIGHTS_FILE, ())]
    if folder:
        folder.mkdir(parents=True, exist_ok=True)
        runs = [(folder / name_weights(group), group) for group in LEFT_OUT_GROUPS]
    with processes.Pool() as pool:
        pool.starmap(train, runs, chunksize=1)


if __name__ == "__main__":
    main()
