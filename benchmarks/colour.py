"""Prints how the tools do on plain colour pictures: real ones, and pairs of dates drawn as such.

The argument is a file for a contact sheet.
"""

from __future__ import annotations

import logging
import sys
import tempfile
from itertools import permutations
from pathlib import Path
from typing import NamedTuple

import detections as found
import numpy as np
from chain import CLOUDLESS, Pair, draw_sheet, find_dark_ground, find_hazy, list_pairs
from datasets import CLEAR_ROME_DATES, list_cases, read, rome
from display import STRETCHES, Stretch, save_picture

from unclouded import jobs
from unclouded.core.filling.blend import CHANGED, ORIGINAL

# Places of red, green and blue among the bands of each set.
_SENTINEL, _OTHERS = [3, 2, 1], [2, 1, 0]


class Cleaned(NamedTuple):
    """Percentages, and the pictures before, of the reference, and after."""

    hazy: float
    changed: float
    strip: np.ndarray


def clean_pair(pair: Pair, ours: Stretch, theirs: Stretch, folder: Path) -> Cleaned:
    image = save_picture(read(pair.image)[_SENTINEL] / 1e4, ours, folder / "image.png")
    other = save_picture(read(pair.reference)[_SENTINEL] / 1e4, theirs, folder / "other.png")
    output, source = folder / "after.png", folder / "source.tif"
    jobs.remove_clouds(image, [other], output, source=source)
    before, after = read(image), read(output)
    # With no ground of its own left, a picture can only take the other's colours.
    stretch = ours if np.isin(read(source), (ORIGINAL, CHANGED)).any() else theirs
    hazy = find_hazy(stretch.undo(after)[2], *find_dark_ground(pair, folder))
    changed = (after != before).any(axis=0).mean()
    strip = np.concatenate([before, read(other), after], axis=2)
    return Cleaned(100 * hazy.mean() if hazy.size else np.nan, 100 * changed, strip)


def print_pairs(folder: Path, sheet: Path) -> None:
    print(f"{'Percent':20}{'Hazy':>9}{'Changed':>9}")
    strips, hazy = [], []
    for number, pair in enumerate(p for p in list_pairs() if p.name != "etm-pair"):
        stretches = (STRETCHES[(number + step) % len(STRETCHES)] for step in (0, 1))
        cleaned = clean_pair(pair, *stretches, folder)
        is_cloudless = pair.name.startswith(CLOUDLESS)
        note = "  (cloudless)" * is_cloudless
        print(f"{pair.name:20}{cleaned.hazy:9.1f}{cleaned.changed:9.1f}{note}", flush=True)
        strips.append(cleaned.strip)
        hazy += [] if is_cloudless else [cleaned.hazy]
    print(f"Haze left in the cloudy pairs: mean {np.nanmean(hazy):.1f}%, ", end="")
    print(f"median {np.nanmedian(hazy):.1f}%")
    draw_sheet([np.concatenate(strips[n : n + 2], 2) for n in range(0, len(strips), 2)], sheet)


def print_clear_dates(folder: Path) -> None:
    changed = []
    for number, (ours, theirs) in enumerate(permutations(CLEAR_ROME_DATES, 2)):
        stretches = (STRETCHES[(number + step) % len(STRETCHES)] for step in (0, 1))
        changed.append(clean_pair(Pair("", rome(ours), rome(theirs)), *stretches, folder).changed)
    print(f"Clear Rome dates that change: mean {np.mean(changed):.2f}%, most {max(changed):.2f}%")


def print_series(folder: Path) -> None:
    """No network learns from `series`, so drawn as pictures it is a test of the released one."""
    cases = []
    for number, case in enumerate(list_cases("series", folder)):
        stretch = STRETCHES[number % len(STRETCHES)]
        path = save_picture(read(case.image)[_OTHERS] / 1e4, stretch, folder / f"{number}.png")
        cases.append(case._replace(image=path))
    run = found.detect("series", cases, folder)
    print(f"Series, drawn as pictures: balanced accuracy {found.score_cloud(run):.3f}, ", end="")
    print(f"{found.score_flagged(run):.1%} of its clear ground flagged")


def main(sheet: Path) -> None:
    logging.disable(logging.WARNING)
    with tempfile.TemporaryDirectory() as name:
        print_series(Path(name))
        print_pairs(Path(name), sheet)
        print_clear_dates(Path(name))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
