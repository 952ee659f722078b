"""Prints how near the fills come to the truth, when real cloud shapes are cut from clear dates."""

from __future__ import annotations

import logging
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from datasets import CLEAR_ROME_DATES, DATA, read, rome, write_like

from unclouded import jobs
from unclouded.core.arrays.band import Array

HOLES = ("Forest_00_1008", "Wetlands_00_1426", "Forest_05_0415")
# Target, then reference.
PAIRS = (
    ("06-10", "05-31"),
    ("07-20", "06-10"),
    ("07-20", "02-10"),
    ("09-28", "07-20"),
    ("05-31", "09-28"),
    ("02-10", "09-28"),
)
CLOUDY_DATES = ("01-06", "01-21", "03-07", "03-22", "04-01", "07-05", "09-18", "11-12")
SCORED_BANDS = [1, 2, 3, 7, 11, 12]  # B02, B03, B04, B08, B11 and B12


class Trial(NamedTuple):
    image: Path
    mask: Path
    truth: Array
    holes: Array

    def fill(self, dates: Sequence[str]) -> tuple[Array, float]:
        output = self.image.with_name("filled.tif")
        result = jobs.fill_image(self.image, self.mask, list(map(rome, dates)), output)
        return read(output) / 1e4, result.expected_error

    def error(self, result: Array, bands: Sequence[int] | slice = SCORED_BANDS) -> float:
        return float(np.sqrt(np.mean((result - self.truth)[bands][:, self.holes] ** 2)))

    def edge_step(self, result: Array) -> float:
        """The mean difference between neighbours of which just one is in a hole."""
        steps = [
            np.abs(np.diff(result[SCORED_BANDS], axis=axis))[:, np.diff(self.holes, axis=axis)]
            for axis in (-1, -2)
        ]
        return float(np.hstack(steps).mean())


def cut_holes(date: str, folder: Path) -> Iterator[Trial]:
    stored = read(rome(date))
    for name in HOLES:
        holes = np.isin(read(DATA / f"biome/{name}_truth.tif"), (1, 2))
        image = write_like(rome(date), np.where(holes, np.uint16(9000), stored), folder / "cut.tif")
        mask = write_like(rome(date), holes[None].astype(np.uint8), folder / "holes.tif")
        yield Trial(image, mask, stored / 1e4, holes)


def score_pairs(folder: Path) -> dict[str, float]:
    rows = []
    for date, other in PAIRS:
        for trial in cut_holes(date, folder):
            jobs.restore_image(trial.image, trial.mask, rome(other), folder / "alpha.tif")
            (filled, expected), pasted = trial.fill([other]), read(folder / "alpha.tif") / 1e4
            steps = [trial.edge_step(image) for image in (filled, pasted, trial.truth)]
            errors = trial.error(filled), trial.error(pasted), trial.error(filled, slice(None))
            rows.append((*errors, expected, *steps))
    fill, alpha, all_bands, expected, step, alpha_step, true_step = np.transpose(rows)
    return {
        "RMSE, α": alpha.mean(),
        "RMSE, fill": fill.mean(),
        "Fill over α": fill.mean() / alpha.mean(),
        "Fill over α, worst case": (fill / alpha).max(),
        "Edge step over the true one, α": alpha_step.mean() / true_step.mean(),
        "Edge step over the true one, fill": step.mean() / true_step.mean(),
        "Edge step over the true one, fill, least": (step / true_step).min(),
        "Edge step over the true one, fill, greatest": (step / true_step).max(),
        "Expected error over the real one": expected.mean() / all_bands.mean(),
    }


def score_three_references(folder: Path) -> dict[str, float]:
    """Each clear date from the next three, against whichever of them turns out best alone."""
    ratios = []
    for index, date in enumerate(CLEAR_ROME_DATES):
        others = (CLEAR_ROME_DATES * 2)[index + 1 : index + 4]
        for trial in cut_holes(date, folder):
            best = min(trial.error(trial.fill([other])[0]) for other in others)
            ratios.append(trial.error(trial.fill(others)[0]) / best)
    return {
        "Three references over the best one": np.mean(ratios),
        "The same, worst case": max(ratios),
    }


def score_many_references(folder: Path) -> dict[str, float]:
    """Each clear date from the four other clear ones, and from those and eight with cloud."""
    rows = []
    for date, other in dict(PAIRS).items():
        clear = [d for d in CLEAR_ROME_DATES if d != date]
        for trial in cut_holes(date, folder):
            jobs.restore_image(trial.image, trial.mask, rome(other), folder / "alpha.tif")
            results = read(folder / "alpha.tif") / 1e4, trial.fill(clear)[0]
            rows.append([*map(trial.error, (*results, trial.fill([*clear, *CLOUDY_DATES])[0]))])
    alpha, four, twelve = np.mean(rows, axis=0)
    return {
        "Four clear references over α": four / alpha,
        "Those and eight cloudy ones over α": twelve / alpha,
    }


def main() -> None:
    logging.disable(logging.WARNING)
    with tempfile.TemporaryDirectory() as folder:
        for measure in (score_pairs, score_three_references, score_many_references):
            for name, score in measure(Path(folder)).items():
                print(f"  {name:52}{score:.4f}")


if __name__ == "__main__":
    main()
