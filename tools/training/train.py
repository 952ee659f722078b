"""Trains the automatic detector's network from the real imagery, always with the same seeds.

With `--left-out FOLDER`, it trains one network without each source instead, for the benchmark.
"""

import argparse
import logging
import multiprocessing
from pathlib import Path

import numpy as np
from fit import fit_network
from samples import draw_samples
from sources import list_scenes

from unclouded.core.arrays.band import Array
from unclouded.core.clouds.network import WEIGHTS_FILE

SOURCES = ("sea", "tropics", "clear-land", "six-band", "biome", "alberta")
_SAMPLES, _SEEDS, _STEPS = 14_000, (1, 2), 8000
# Filled before the workers start, so that they share it.
_samples: dict[str, Array] = {}


def train(path: Path, left_out: str) -> None:
    kept = np.flatnonzero(_samples["source"] != left_out)
    np.savez(path, **fit_network(_samples, kept, _STEPS, seed=0))
    print(f"Wrote {path}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--left-out", type=Path, metavar="FOLDER")
    folder = parser.parse_args().left_out
    logging.disable(logging.WARNING)
    scenes, processes = list(list_scenes()), multiprocessing.get_context("fork")
    with processes.Pool() as pool:
        parts = pool.starmap(draw_samples, [(scenes, _SAMPLES, seed) for seed in _SEEDS])
    _samples.update({name: np.concatenate([part[name] for part in parts]) for name in parts[0]})
    runs = [(WEIGHTS_FILE, "")]
    if folder:
        folder.mkdir(parents=True, exist_ok=True)
        runs = [(folder / f"{source}.npz", source) for source in SOURCES]
    with processes.Pool() as pool:
        pool.starmap(train, runs, chunksize=1)


if __name__ == "__main__":
    main()
