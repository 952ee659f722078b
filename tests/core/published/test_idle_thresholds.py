from dataclasses import replace

import numpy as np
import pytest

from unclouded.core.published.idle_thresholds import find_idle_thresholds
from unclouded.core.published.multiband import MultibandSettings, classify_bands


def test_at_the_published_values():
    idle = find_idle_thresholds(MultibandSettings())
    assert set(idle) == {"t1", "t3", "t4", "t5", "t7", "t8", "t9"}
    assert (idle["t1"], idle["t3"]) == (["2", "3b"], ["2"])


@pytest.mark.parametrize("changes", [{}, {"t6": 0.4}, {"t2": 0.06}, {"t2": 0.06, "t3": 0.05}])
def test_it_agrees_with_moving_them(changes):
    settings, random = MultibandSettings(t7=-0.3, t8=0.3, **changes), np.random.default_rng(0)
    bands = {role: random.uniform(0, 0.5, (400, 400)) for role in ("red", "swir16", "coastal")}
    bands["cirrus"] = random.uniform(0, 0.08, (400, 400))
    mask = classify_bands(bands, settings)[0]

    def has_effect(name):
        nudged = (replace(settings, **{name: getattr(settings, name) * f}) for f in (0.98, 1.02))
        return any((classify_bands(bands, each)[0] != mask).any() for each in nudged)

    idle = {name for number in range(1, 11) if not has_effect(name := f"t{number}")}
    assert set(find_idle_thresholds(settings)) == idle
