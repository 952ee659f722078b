"""The multi-band threshold method, from file to file."""

from __future__ import annotations

from collections.abc import Mapping

from ...core.arrays.band import Array, Band, Pixels
from ...core.arrays.windows import Window
from ...core.base.errors import UncloudedError
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr
from ...core.masks.codes import Cover, LegendEntry, MaskingSettings, pick_colour
from ...core.published import multiband
from ...core.published.multiband import RULES, MultibandSettings
from ...rasters.files import PathLike
from ...rasters.reading.scene import Scene, open_scene, warn_if_unvalidated
from ...rasters.sources.image import ImageLike
from ...rasters.sources.tags import record_method
from ...rasters.writing.output import class_output
from .detector import MASK, Check, Detector, run_detector

TESTS = "tests"


def open_multiband_scene(
    image: ImageLike, settings: MultibandSettings, feedback: Feedback
) -> Scene:
    """Only test 4 may go without its bands."""
    rules = settings.rules()
    required = {role for rule in rules if rule.name != "4" for role in rule.roles}
    required |= {"red", "swir16"} if settings.exclude_snow else {"red"}
    optional = {role for rule in rules for role in rule.roles} - required
    in_order = (
        [role for role in multiband.ROLES if role in roles] for roles in (required, optional)
    )
    scene = open_scene(image, next(in_order), next(in_order), feedback)
    return warn_if_unvalidated(scene, feedback)


def prepare_multiband(scene: Scene, settings: MultibandSettings, feedback: Feedback) -> Detector:
    rules = settings.rules(scene.channels)
    for rule in set(settings.rules()) - set(rules):
        absent = ", ".join(sorted(rule.roles - set(scene.channels)))
        feedback.warn(
            tr("Test {name} is skipped: there is no {roles} band.", name=rule.name, roles=absent)
        )
    if not rules:
        message = tr("No test can run: switch on one for which the image has the bands.")
        raise UncloudedError(message, "test_1")

    def classify(bands: Mapping[str, Band], window: Window) -> dict[str, Array]:
        return dict(zip((MASK, TESTS), multiband.classify_bands(bands, settings)))

    def explain(
        bands: Mapping[str, Band], layers: Mapping[str, Pixels], pixel: Window
    ) -> list[Check]:
        quantities, specs = multiband.gather_quantities(bands), settings.specs()
        tests = {rule.switch: rule.conditions for rule in rules}
        if settings.exclude_snow:
            tests["exclude_snow"] = multiband.SNOW_CONDITIONS

        def holds(*conditions: multiband.Condition) -> bool:
            return bool(multiband.evaluate(conditions, quantities, settings).all())

        return [
            Check(
                tr(specs[switch].label),
                holds(*conditions),
                ", ".join(
                    tr(
                        "not met: {rule} {limit:g}",
                        rule=tr(specs[c.threshold].label),
                        limit=getattr(settings, c.threshold),
                    )
                    for c in conditions
                    if not holds(c)
                ),
            )
            for switch, conditions in tests.items()
        ]

    def report(totals: Array, cover: Cover, feedback: Feedback) -> None:
        for rule, (flagged, alone) in zip(RULES, totals.reshape(-1, 2) / max(cover.pixels, 1)):
            if rule in rules:
                text = tr(
                    "Test {name} flags {flagged:.2%} of the pixels, and {alone:.2%} "
                    "that no other does."
                )
                feedback.info(text.format(name=rule.name, flagged=flagged, alone=alone))

    return Detector(
        scene,
        record_method("multiband", settings),
        classify,
        explain,
        tally=lambda layers: multiband.count_tests(layers[TESTS].values).ravel(),
        report=report,
    )


def _legend_of_tests() -> dict[int, LegendEntry]:
    legend = {0: LegendEntry(tr("No test"), (0, 0, 0, 0))}
    for bits in range(1, 2 ** len(RULES)):
        names = " + ".join(rule.name for rule in RULES if rule.bit & bits)
        legend[bits] = LegendEntry(tr("Test {names}", names=names), pick_colour(bits))
    return legend


def detect_multiband(
    image: ImageLike,
    output: PathLike,
    settings: MultibandSettings | None = None,
    *,
    masked: PathLike | None = None,
    masking: MaskingSettings | None = None,
    tests: PathLike | None = None,
    feedback: Feedback = LOGGED,
) -> Cover:
    """Write the mask by Xie et al. (2018). In `tests`, 1, 2, 3a, 3b and 4 add 1, 2, 4, 8 and 16."""
    settings = settings or MultibandSettings()
    scene = open_multiband_scene(image, settings, feedback)
    detector = prepare_multiband(scene, settings, feedback)
    extras = (
        {TESTS: class_output(tests, detector.metadata, _legend_of_tests(), TESTS)} if tests else {}
    )
    return run_detector(detector, output, masked, masking, extras, feedback)
