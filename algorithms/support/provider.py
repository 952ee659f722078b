"""The Processing provider."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsApplication, QgsProcessingProvider

from ..accuracy import Accuracy
from ..applymask import ApplyMask
from ..calibrate import Calibrate
from ..composite import Composite
from ..decodeqa import DecodeQuality
from ..detect import DetectClouds
from ..fill import Fill
from ..fillseries import FillSeries
from ..hsv import DetectHsv
from ..import_product import ImportProduct
from ..multiband import DetectMultiband
from ..processscenes import ProcessScenes
from ..refinemask import RefineMask
from ..removeclouds import RemoveClouds
from ..removehaze import RemoveHaze
from ..restore import Restore
from ..sample import Sample
from ..segment import Segment
from ..shadows import FindShadows
from ..threshold import DetectThreshold
from ..widenmask import WidenMask
from .assets import load_icon
from .models import MODELS, BundledModel

ALGORITHMS = (
    ImportProduct,
    DecodeQuality,
    Sample,
    DetectClouds,
    FindShadows,
    Calibrate,
    DetectHsv,
    DetectMultiband,
    DetectThreshold,
    Segment,
    RefineMask,
    WidenMask,
    ApplyMask,
    Accuracy,
    RemoveClouds,
    Fill,
    Restore,
    RemoveHaze,
    Composite,
    FillSeries,
    ProcessScenes,
)


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "unclouded"

    def name(self) -> str:
        return "Unclouded"

    def icon(self) -> Any:
        return load_icon()

    def register(self) -> None:
        if QgsApplication.processingRegistry().addProvider(self):
            self.refreshAlgorithms()

    def load(self) -> bool:
        # Models look their steps up in the registry, so loading waits until `register` is there.
        return True

    def loadAlgorithms(self) -> None:
        for algorithm in ALGORITHMS:
            self.addAlgorithm(algorithm())
        for key in MODELS:
            self.addAlgorithm(BundledModel(key))

    def supportsNonFileBasedOutput(self) -> bool:
        return False

    def defaultRasterFileExtension(self) -> str:
        return "tif"

    def isSupportedOutputValue(self, value: Any, parameter: Any, context: Any) -> tuple[bool, str]:
        # The writer knows more formats than QGIS lists, and explains those that it refuses.
        return True, ""
