"""The multi-band threshold method, fitted to a scene."""

from __future__ import annotations

from collections.abc import Mapping

from ..arrays.band import Array, Band, Pixels
from ..arrays.windows import Window
from ..base.errors import Answer, UncloudedError
from ..base.feedback import Feedback
from ..base.text import tr
from ..masks.codes import Cover, LegendEntry, pick_colour
from ..published import multiband
from ..published.multiband import RULES, MultibandSettings
from ..scenes.needs import Needs
from ..scenes.scene import Scene
from ..sensors.bands import name_roles
from .detector import MASK, Check, Detector, warn_if_unvalidated

TESTS = "tests"


def list_needs(settings: MultibandSettings) -> Needs:
    """The bands that the chosen tests need. Only test 4 may go without its own."""
    rules = settings.rules()
    required = {role for rule in rules if rule.name != "4" for role in rule.roles}
    required |= {"red", "swir16"} if settings.exclude_snow else {"red"}
    optional = {role for rule in rules for role in rule.roles}
    switches = {rule.switch.upper(): False for rule in RULES if "cirrus" in rule.roles}
    ways_out = {"cirrus": Answer(tr("Switch off tests 2, 3a and 3b"), switches)}
    return Needs(sorted(required, key=multiband.ROLES.index), sorted(optional), ways_out=ways_out)


def prepare(scene: Scene, settings: MultibandSettings, feedback: Feedback) -> Detector:
    warn_if_unvalidated(scene, feedback)
    rules = settings.rules(scene.roles)
    for rule in set(settings.rules()) - set(rules):
        absent = name_roles(sorted(rule.roles - set(scene.roles)))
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

        def holds(condition: multiband.Condition) -> bool:
            return bool(multiband.evaluate((condition,), quantities, settings).all())

        def describe(condition: multiband.Condition) -> str:
            rule, limit = (
                tr(specs[condition.threshold].label),
                getattr(settings, condition.threshold),
            )
            return tr("not met: {rule} {limit:g}", rule=rule, limit=limit)

        checks = []
        for switch, conditions in tests.items():
            failed = [describe(condition) for condition in conditions if not holds(condition)]
            checks.append(Check(tr(specs[switch].label), not failed, ", ".join(failed)))
        return checks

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
        classify,
        explain,
        tally=lambda layers: multiband.count_tests(layers[TESTS].values).ravel(),
        report=report,
    )


def make_legend_of_tests() -> dict[int, LegendEntry]:
    legend = {0: LegendEntry(tr("No test"), (0, 0, 0, 0))}
    for bits in range(1, 2 ** len(RULES)):
        names = " + ".join(rule.name for rule in RULES if rule.bit & bits)
        legend[bits] = LegendEntry(tr("Test {names}", names=names), pick_colour(bits))
    return legend
