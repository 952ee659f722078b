"""What every algorithm shares: titles, the hand-over to a job, and errors without tracebacks."""

from __future__ import annotations

from typing import Any, Callable, NamedTuple

from qgis.core import QgsProcessingAlgorithm, QgsProcessingException

from ...core.base.errors import Cancelled, UncloudedError
from ...core.base.feedback import Feedback
from ...core.base.text import find_wording, tr, tr_later
from ...core.masks.codes import Cover
from .arguments import Arguments
from .assets import load_icon
from .form import Form
from .loading import Results
from .manual import locate_algorithm_help

Job = Callable[[Feedback], dict[str, Any]]


class Group(NamedTuple):
    id: str
    title: str


# The toolbox sorts its groups by title.
START = Group("start", tr_later("1. Start here"))
PREPARE = Group("prepare", tr_later("2. Get and prepare images"))
DETECT = Group("detect", tr_later("3. More ways to detect"))
MASKS = Group("masks", tr_later("4. Work with masks"))
RESTORE = Group("restore", tr_later("5. More ways to restore"))
WORKFLOWS = Group("workflows", tr_later("6. Whole workflows"))
HAND_IN = Group("handin", tr_later("7. Things to hand in"))


class Algorithm(QgsProcessingAlgorithm):
    """The base of our Processing algorithms: a subclass declares parameters and plans a job."""

    ID: str
    TITLE: str
    GROUP: Group
    HELP: str
    READS_RASTERS = True
    _results: Results | None = None

    def declare(self, form: Form) -> None:
        """Add the parameters and outputs."""
        raise NotImplementedError

    def plan(self, arguments: Arguments) -> Job:
        """Unpack the parameters. The job runs on another thread, so it must hold no layer."""
        raise NotImplementedError

    def name(self) -> str:
        return self.ID

    def displayName(self) -> str:
        return tr(self.TITLE)

    def helpUrl(self) -> str:
        return locate_algorithm_help(self)

    def group(self) -> str:
        return tr(self.GROUP.title)

    def groupId(self) -> str:
        return self.GROUP.id

    def shortHelpString(self) -> str:
        return tr(self.HELP)

    def tags(self) -> list[str]:
        return [self.ID, *tr("cloud,shadow,mask,satellite").split(",")]

    def icon(self) -> Any:
        return load_icon()

    def createInstance(self) -> Algorithm:
        return type(self)()

    def initAlgorithm(self, configuration: Any = None) -> None:
        form = Form(self)
        self.declare(form)
        if self.READS_RASTERS and not self.parameterDefinition("EXTENT"):
            form.study_area()

    def checkParameterValues(self, parameters: dict[str, Any], context: Any) -> tuple[bool, str]:
        return Arguments(self, parameters, context).check()

    def validateInputCrs(self, parameters: dict[str, Any], context: Any) -> bool:
        """Accept any mix of CRSs, since inputs are aligned."""
        return True

    def prepareAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> bool:
        from ...rasters.writing.staging import require_apart

        self._results = None
        self._arguments = arguments = Arguments(self, parameters, context)
        try:
            job = self.plan(arguments)
            # A job gets shapes and settings, and cannot know the files that they came from.
            require_apart(arguments.list_sources(), list(arguments.destinations.values()))
            self._job = job
        except (UncloudedError, QgsProcessingException) as error:
            # Raised here, it would reach the user as a traceback.
            self._refusal = str(error)
        return True

    def processAlgorithm(
        self, parameters: dict[str, Any], context: Any, feedback: Any
    ) -> dict[str, Any]:
        # Kept here, they would hold the context and its open files until garbage is collected.
        arguments, job = self.__dict__.pop("_arguments"), self.__dict__.pop("_job", None)
        if job is None:
            raise QgsProcessingException(self._refusal)
        relay = _relay(feedback)
        for warning in arguments.warnings:
            relay.warn(warning)
        try:
            numbers = job(relay)
        except Cancelled:
            context.setLayersToLoadOnCompletion({})
            return {}
        except UncloudedError as error:
            raise QgsProcessingException(str(error)) from None
        except MemoryError:
            message = tr("The computer ran out of memory: close other programs and try again.")
            raise QgsProcessingException(message) from None
        self._results = arguments.results
        return {**arguments.destinations, **numbers}

    def postProcessAlgorithm(self, context: Any, feedback: Any) -> dict[str, Any]:
        if self._results is not None:
            self._results.hand_over(context)
        return {}


def _relay(feedback: Any) -> Feedback:
    if feedback is None:
        return Feedback()
    wordings: set[str] = set()

    def warn(text: str) -> None:
        # Forty dates must not give forty warnings, so the rest of a kind are plain lines.
        (feedback.pushInfo if find_wording(text) in wordings else feedback.pushWarning)(text)
        wordings.add(find_wording(text))

    return Feedback(
        feedback.pushInfo,
        warn,
        lambda fraction: feedback.setProgress(100 * fraction),
        feedback.isCanceled,
    )


def cover_results(cover: Cover) -> dict[str, Any]:
    """The numbers that `Form.cover` declares."""
    return {
        "CLOUD_PERCENT": cover.cloud,
        "SHADOW_PERCENT": cover.shadow,
        "SNOW_PERCENT": cover.snow,
    }
