"""One of ukis-csmask's four models, run on a tile.

Its own `CSmask` returns only classes and holds a whole scene, so its model files are run directly.
"""

from __future__ import annotations

import importlib
import json
from collections.abc import Collection, Mapping
from pathlib import Path

import numpy as np

from ..arrays.band import Array

TILE = 256  # pixels, the only size that it takes
PIXEL_SIZE = 30  # metres, which it learnt from
FOUR_BANDS = ("blue", "green", "red", "nir")
SIX_BANDS = (*FOUR_BANDS, "swir16", "swir22")


def name_model(roles: Collection[str], *, is_surface: bool) -> str | None:
    """The model for these bands, at this level. None if it has none."""
    level = "l2a" if is_surface else "l1c"
    for bands in (SIX_BANDS, FOUR_BANDS):
        if set(bands) <= set(roles):
            return f"model_{len(bands)}b_{level}"
    return None


class UNet:
    """One of ukis-csmask's ONNX models, loaded. Thread-safe, and each call uses one core."""

    def __init__(self, name: str) -> None:
        runtime = importlib.import_module("onnxruntime")
        folder = Path(importlib.import_module("ukis_csmask").__path__[0])
        facts = json.loads((folder / f"{name}.json").read_text("utf-8"))
        statistics = facts["data"]["dataset_statistics"]
        self.roles: list[str] = statistics["band_names"]
        self._means, self._deviations = np.array(statistics["img"], np.float32)[..., None, None]
        options = runtime.SessionOptions()
        options.intra_op_num_threads = 1
        self._session = runtime.InferenceSession(
            str(folder / f"{name}.onnx"), options, providers=["CPUExecutionProvider"]
        )

    def predict(self, tile: Mapping[str, Array]) -> Array:
        """(2, TILE, TILE) probabilities of cloud and of shadow, from reflectance with no gaps."""
        values = np.array([tile[role] for role in self.roles], np.float32)
        inputs = {
            self._session.get_inputs()[0].name: ((values - self._means) / self._deviations)[None]
        }
        logits = self._session.run(None, inputs)[0][0]
        odds = np.exp(logits - logits.max(axis=0))
        # The first class is clear.
        return odds[1:] / odds.sum(axis=0)
