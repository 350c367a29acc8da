"""The base of all algorithms.

An algorithm is one class in one file, in the folder of its toolbox group, where the provider finds it. Its id is the
name of the class in lower case. It has a title and a help text, its ``inputs`` and ``outputs``, and ``compute``, which
calls the core. ``density/topographic_effects.py`` is a short example.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsApplication,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildParameterSource,
)
from qgis.PyQt.QtGui import QIcon

from .. import core
from ..core.runtime import advance, stage
from .inputs import MOVED_PARAMETERS, Arguments, Input, Parameter, Switch, check_numbers, loaded, quiet_gdal
from .outputs import Output, Result, draft_path, guard_outputs, raster_tags, with_plain_destinations, write_result
from .packages import require_packages
from .run import Run, is_value
from .text import error_text, tr

_ICONS = Path(__file__).parents[1] / "resources" / "icons"


def groups() -> dict[str, str]:
    """The toolbox's groups by their folders, from the everyday jobs to the experts' steps."""
    return {
        "start": tr("Start here"),
        "data": tr("Data"),
        "heights": tr("Heights"),
        "maps": tr("Maps"),
        "density": tr("Density and topography"),
        "models": tr("Global geopotential models"),
        "geoid": tr("Geoid and gravity"),
        "geoidsteps": tr("Geoid, step by step"),
    }


def icon_path(*names: str) -> str:
    """Of the first name that has an icon, or else of the plugin's own."""
    return str(next(path for name in (*names, "orthogeoid") if (path := _ICONS / f"{name}.svg").is_file()))


def icon(*names: str) -> QIcon:
    return QIcon(icon_path(*names))


class Algorithm(QgsProcessingAlgorithm):
    """A subclass defines ``displayName``, ``shortHelpString``, ``inputs``, ``outputs`` and ``compute``."""

    CAN_REFUSE = True
    """Whether the checks may refuse an input. The algorithm then gets the parameter TRUST_INPUTS, after its own."""

    compute: Callable[..., Result]
    """From the arguments that the inputs give, by keyword, to the content of each output, by its name.

    It runs on a thread of its own, so it must not use QGIS's layers or the project.
    """

    def inputs(self) -> Sequence[Input]:
        """In the order of the dialog."""
        raise NotImplementedError

    def outputs(self) -> Sequence[Output]:
        raise NotImplementedError

    def execute(self, run: Run) -> dict[str, Any]:
        """Read, load, compute and write."""
        with stage(0, 0.03):
            arguments = self.read(run)
        with stage(0.03, 0.08):
            values = run.compute(lambda: loaded(arguments))
        with stage(0.08, 0.9):
            result = run.compute(lambda: self.compute(**values))
        with stage(0.9, 1):
            return write_result(run, self.outputs(), result)

    def read(self, run: Run) -> Arguments:
        """The arguments of ``compute``, some of them still to be loaded."""
        return {name: value for one in self.inputs() for name, value in one.read(run).items()}

    def declared(self) -> dict[str, Parameter]:
        """The parameters of the inputs, by name. If two inputs share one, the first declares it."""
        found: dict[str, Parameter] = {}
        for parameter in (parameter for one in self.inputs() for parameter in one.parameters()):
            found.setdefault(parameter.name, parameter)
        return found

    # What QGIS calls

    def name(self) -> str:
        return type(self).__name__.lower()

    def groupId(self) -> str:
        return type(self).__module__.split(".")[-2]

    def group(self) -> str:
        # QGIS sorts the groups by their names.
        return f"{list(groups()).index(self.groupId()) + 1}. {groups()[self.groupId()]}"

    def icon(self) -> QIcon:
        return icon(self.name(), self.groupId())

    def createInstance(self) -> Algorithm:
        return type(self)()

    def createCustomParametersWidget(self, parent: Any = None) -> Any:
        make = getattr(self.provider(), "make_dialog", None)
        return make(self) if make else None

    def initAlgorithm(self, config: Any = None) -> None:
        for parameter in self.declared().values():
            parameter.declare(self)
        for output in self.outputs():
            output.declare(self)
        if self.CAN_REFUSE:
            meaning = tr(
                "An input that cannot be right is refused. Tick this to use it as it is: the refusal becomes a warning."
            )
            Switch("TRUST_INPUTS", tr("Trust the inputs"), meaning, False, advanced=True).declare(self)

    def checkParameterValues(self, parameters: dict[str, Any], context: QgsProcessingContext) -> tuple[bool, str]:
        if refusal := self._unknown_parameters(parameters):
            return False, refusal
        given = {name: one.for_qgis(parameters[name]) for name, one in self.declared().items() if name in parameters}
        with quiet_gdal():
            return super().checkParameterValues(parameters | given, context)

    def processAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback | None
    ) -> dict[str, Any]:
        if refusal := self._unknown_parameters([*parameters, *self._dropped_by_model(context)]):
            raise QgsProcessingException(refusal)
        parameters = with_plain_destinations(self, self._with_defaults(parameters), context)
        run = Run(self, self.declared(), parameters, context, feedback or QgsProcessingFeedback())
        try:
            results = self._execute_safely(run)
        except core.Cancelled:
            # Only an exception makes qgis_process end with a status other than 0.
            if not Path(QgsApplication.applicationFilePath()).name.startswith("qgis_process"):
                return {}
            message = tr("The run was interrupted. No file was changed.")
        except core.OrthoGeoidError as error:
            message = error_text(error)
        except MemoryError:
            message = tr("There is not enough memory. Clip the DEM, or choose a smaller extent or a coarser grid.")
        else:
            run.feedback.setProgress(100)
            return results
        finally:
            run.flush_log()
        # Raised outside the handlers, or QGIS would print the core's traceback too.
        raise QgsProcessingException(message)

    def _execute_safely(self, run: Run) -> dict[str, Any]:
        """Whatever can be refused early is, and the user's files change only when all the work is done."""
        with run.job.running(), run.cleanup:
            guard_outputs(run)
            run.compute(lambda: require_packages(thorough=False))
            check_numbers(run)
            with run.files:
                results = self.execute(run)
                advance(1.0)
                run.finish_regardless()
            run.raise_failures()
        return results

    def _unknown_parameters(self, parameters: Iterable[str]) -> str:
        """A refusal, or nothing. QGIS ignores them, so a typing error would give the default's result."""
        known = [definition.name() for definition in self.parameterDefinitions()]
        unknown, sentences = [name for name in parameters if name not in known], []
        moved = [name for name in unknown if name in MOVED_PARAMETERS and "BODIES" in known]
        for name in (name for name in unknown if name not in moved):
            sentences.append(tr("'{}' has no parameter {}.").format(self.id(), name))
            sentences += map(tr("Did you mean {}?").format, get_close_matches(name.upper(), known, 1, 0.8))
        if moved:
            advice = tr(
                "'{}' no longer takes {}. Give them to 'Build a density model' (orthogeoid:builddensitymodel), and "
                "then give its OUTPUT as DENSITY and its OUTPUT_BODIES as BODIES."
            )
            sentences.append(advice.format(self.id(), ", ".join(moved)))
        return " ".join(sentences)

    def _dropped_by_model(self, context: QgsProcessingContext) -> list[str]:
        """The moved parameters that the running graphical model still sets. QGIS would drop them without a word."""
        variable = context.expressionContext().variable
        if not variable("model_name"):
            return []
        model = QgsProcessingModelAlgorithm()
        # The enum of the kinds of source has another home in each release of QGIS.
        static = QgsProcessingModelChildParameterSource.fromStaticValue(None).source()
        if not (str(variable("model_path")).endswith(".model3") and model.fromFile(variable("model_path"))):
            model = QgsApplication.processingRegistry().algorithmById(f"project:{variable('model_name')}") or model
        steps = [one for one in model.childAlgorithms().values() if one.algorithmId() == self.id() and one.isActive()]
        return [
            name
            for step in steps
            for name, sources in step.parameterSources().items()
            # A model stores these two even where they are not used.
            if name in MOVED_PARAMETERS and name not in ("INTERFACE_KIND", "LEVELS_ARE_DEPTHS")
            if any(is_value(one.staticValue()) or one.source() != static for one in sources)
        ]

    def _with_defaults(self, parameters: dict[str, Any]) -> dict[str, Any]:
        """A dialog passes the defaults, and a script does not."""
        unset = (one for one in self.parameterDefinitions() if not is_value(parameters.get(one.name())))
        return parameters | {one.name(): one.defaultValue() for one in unset if one.defaultValue() is not None}


class Draft(Input):
    """For a file that the core writes itself, as OUTPUT. It gives ``path``, and for a raster also ``metadata``."""

    def __init__(self, *, is_raster: bool = True) -> None:
        self._is_raster = is_raster

    def read(self, run: Run) -> Arguments:
        return {"path": draft_path(run, "OUTPUT")} | ({"metadata": raster_tags(run)} if self._is_raster else {})
