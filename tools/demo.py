"""Finds and removes the cloud of the synthetic sample, and says where the results are."""

import sys
from pathlib import Path

from unclouded import jobs


def main(folder: Path) -> None:
    sample = jobs.write_sample(folder)
    mask, restored = folder / "mask.tif", folder / "restored.tif"
    cover = jobs.detect_multiband(sample.cloudy, mask, jobs.MultibandSettings(exclude_snow=True))
    widened = folder / "widened_mask.tif"
    jobs.widen_mask(sample.cloudy, mask, [sample.clear], widened)
    jobs.restore_image(sample.cloudy, widened, sample.clear, restored)
    removed = folder / "cloud_free.tif"
    jobs.remove_clouds(sample.cloudy, [sample.clear], removed)
    print(f"The synthetic sample is {cover.cloud:.0f}% cloud. Open these in QGIS:")
    print(f"  cloudy image     {sample.cloudy}")
    print(f"  cloud mask       {mask}")
    print(f"  widened mask     {widened}")
    print(f"  restored with α  {restored}")
    print(f"  clouds removed   {removed}")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
