"""What an Input is, and the simple ones: numbers, switches, choices, texts and files."""

from __future__ import annotations

import math
import re
import zipfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingAlgorithm,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterCrs,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFile,
    QgsProcessingParameterNumber,
    QgsProcessingParameterString,
)

from ... import core
from ...core.reference import INTERNATIONAL_FEET, METRE, SURVEY_FEET
from ...core.runtime import stage
from ..run import Run
from ..text import tr
from .sources import crs_text

Arguments = dict[str, Any]
"""Keyword arguments of an algorithm's ``compute``."""

MOST_UNPACKED_BYTES = 1_000_000_000
_LEAST_NUMBER = 1e-30
"""The square of a smaller one could vanish, and its inverse overflow."""


class Input:
    """A group of parameters, which it declares and reads into arguments of ``compute``.

    ``read`` runs on the algorithm's thread, where QGIS's objects may be used, and refuses what is past a limit. For
    anything that is slow or needs the core's packages it gives a ``Deferred``, which the job's thread loads.
    """

    parts: Sequence[Input] = ()

    def __init__(self, *parts: Input) -> None:
        self.parts = parts

    def parameters(self) -> Iterator[Parameter]:
        for part in self.parts:
            yield from part.parameters()

    def read(self, run: Run) -> Arguments:
        """By default, the arguments of all its parts."""
        return {name: value for part in self.parts for name, value in part.read(run).items()}


class Auxiliary(Input):
    """Parameters that give no argument themselves, because another Input reads them with ``run.value``."""

    def read(self, run: Run) -> Arguments:
        return {}


class Deferred:
    """A value that is loaded on the job's thread, once, when ``get`` is called."""

    def __init__(self, load: Callable[[], Any]) -> None:
        self.get = cache(load)


def loaded(arguments: Arguments) -> Arguments:
    """With each ``Deferred`` replaced by its value. Call it on the job's thread."""
    values, names = dict(arguments), [name for name, value in arguments.items() if isinstance(value, Deferred)]
    for done, name in enumerate(names):
        with stage(done, done + 1, of=len(names)):
            values[name] = values[name].get()
    return values


class Parameter(Input):
    """One parameter. It gives the argument of its own name in lower case, unless another ``argument`` is named.

    Its ``parts`` are further parameters that it reads itself, and that follow it in the dialog.
    """

    def __init__(
        self, definition: QgsProcessingParameterDefinition, help_text: str, advanced: bool = False, argument: str = ""
    ) -> None:
        self.definition, self.name = definition, str(definition.name())
        self.argument = argument or self.name.lower()
        self.is_advanced = advanced
        self.is_optional = bool(definition.flags() & QgsProcessingParameterDefinition.Flag.FlagOptional)
        self.is_suggested = not self.is_optional or self.name == "DEM"
        """Whether a dialog starts with the likeliest of the project's layers in it."""
        definition.setHelp(help_text)
        if advanced:
            definition.setFlags(definition.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)

    def declare(self, algorithm: QgsProcessingAlgorithm) -> None:
        if algorithm.parameterDefinition(self.name) is None:
            algorithm.addParameter(self.definition)

    def parameters(self) -> Iterator[Parameter]:
        yield self
        yield from super().parameters()

    def value(self, run: Run) -> Any:
        """Other Inputs get it through ``run.value``, which reads it only once."""
        return run.parameters.get(self.name)

    def read(self, run: Run) -> Arguments:
        return {self.argument: run.value(self.name)}

    def for_qgis(self, value: Any) -> Any:
        """What QGIS is to check in place of a value, which may be a file that only the core can read."""
        return value


class Number(Parameter):
    """From 0 up, unless ``signed``. Without a default it is optional, and gives None if it is unset."""

    def __init__(
        self,
        name: str,
        label: str,
        help_text: str,
        default: float | None = None,
        decimals: int = 6,
        *,
        signed: bool = False,
        advanced: bool = False,
        argument: str = "",
    ) -> None:
        kind = QgsProcessingParameterNumber.Type.Double
        definition = QgsProcessingParameterNumber(name, label, kind, default, optional=default is None)
        definition.setMetadata({"widget_wrapper": {"decimals": decimals}})
        if not signed:
            definition.setMinimum(0)
        super().__init__(definition, help_text, advanced, argument)
        # An optional spin box that was never touched may give 0.
        self._zero_is_unset = default is None and not signed

    def value(self, run: Run) -> float | None:
        number = run.get("Double", self.name) if run.is_set(self.name) else None
        return None if number == 0 and self._zero_is_unset else number


class WholeNumber(Parameter):
    """From 0 up. Without a default it is optional, and gives None if it is unset or 0."""

    def __init__(
        self, name: str, label: str, help_text: str, default: int | None = None, *, advanced: bool = False
    ) -> None:
        kind = QgsProcessingParameterNumber.Type.Integer
        definition = QgsProcessingParameterNumber(name, label, kind, default, optional=default is None, minValue=0)
        super().__init__(definition, help_text, advanced)

    def value(self, run: Run) -> int | None:
        number = int(run.get("Double", self.name)) if run.is_set(self.name) else 0
        return None if number == 0 and self.is_optional else number


def check_numbers(run: Run) -> None:
    """QGIS lets NaN and infinity through as the value of any number."""
    for definition in run.algorithm.parameterDefinitions():
        if definition.type() in ("number", "distance", "scale") and run.is_set(definition.name()):
            number = run.get("Double", definition.name())
            if not math.isfinite(number) or 0 < abs(number) < _LEAST_NUMBER:
                refusal = tr("'{}' is {:g}, which cannot be computed with.")
                raise core.InputError(refusal.format(definition.description(), number))


class Switch(Parameter):
    def __init__(
        self, name: str, label: str, help_text: str, default: bool, *, advanced: bool = False, argument: str = ""
    ) -> None:
        super().__init__(QgsProcessingParameterBoolean(name, label, default), help_text, advanced, argument)

    def value(self, run: Run) -> bool:
        return bool(run.get("Boolean", self.name))


class Choice(Parameter):
    """It gives the key of one of the ``options``. Without a default it is optional, and gives None if it is unset.

    Scripts choose an option by its number, so a new one goes last.
    """

    def __init__(
        self,
        name: str,
        label: str,
        help_text: str,
        options: Mapping[Any, str],
        default: Any = None,
        *,
        advanced: bool = False,
        argument: str = "",
    ) -> None:
        self.keys = list(options)
        number = None if default is None else self.keys.index(default)
        definition = QgsProcessingParameterEnum(
            name, label, list(options.values()), defaultValue=number, optional=default is None
        )
        super().__init__(definition, help_text, advanced, argument)

    def value(self, run: Run) -> Any:
        return self.keys[run.get("Enum", self.name)] if run.is_set(self.name) else None


def unit_choice(name: str) -> Auxiliary:
    """HEIGHT_UNIT, STATION_UNIT or DEM_UNIT. Its value is empty for the unit that the layer declares."""
    label = {
        "DEM_UNIT": tr("Unit of the DEM's heights"),
        "HEIGHT_UNIT": tr("Unit of the points' heights"),
        "STATION_UNIT": tr("Unit of the stations' heights"),
    }[name]
    units = {
        "": tr("As the layer declares, or else metres"),
        METRE: tr("Metres"),
        INTERNATIONAL_FEET: tr("Feet"),
        SURVEY_FEET: tr("US survey feet"),
    }
    meaning = tr("A vertical CRS declares it. Results are always in metres.")
    return Auxiliary(Choice(name, label, meaning, units, "", advanced=True))


class Text(Parameter):
    """Without a default it is optional, and gives "" if it is unset."""

    def __init__(
        self,
        name: str,
        label: str,
        help_text: str,
        default: str | None = None,
        *,
        advanced: bool = False,
        argument: str = "",
    ) -> None:
        definition = QgsProcessingParameterString(name, label, default, optional=default is None)
        super().__init__(definition, help_text, advanced, argument)

    def value(self, run: Run) -> Any:
        return str(run.get("String", self.name)).strip()


class NumberList(Text):
    """Numbers typed in one line, with points or commas as their decimal marks. It gives None if there are none."""

    def value(self, run: Run) -> list[float] | None:
        text = super().value(run)
        try:
            return [float(word.replace(",", ".")) for word in re.split(self._separator(text), text) if word] or None
        except ValueError as error:
            advice = tr("'{}' must be numbers separated by commas, not '{}'.")
            raise core.InputError(advice.format(self.definition.description(), text)) from error

    def _separator(self, text: str) -> str:
        """With semicolons between the numbers, commas are decimal."""
        return r"[\s;]+" if ";" in text else r"[\s,]+"


class File(Parameter):
    """It gives the path, or "" if it is unset. ``kinds`` is the filter of Qt's file dialog."""

    def __init__(
        self,
        name: str,
        label: str,
        help_text: str,
        kinds: str,
        *,
        optional: bool = False,
        advanced: bool = False,
        argument: str = "",
    ) -> None:
        definition = QgsProcessingParameterFile(name, label, optional=optional, fileFilter=kinds)
        super().__init__(definition, help_text, advanced, argument)

    def value(self, run: Run) -> Any:
        path = str(run.get("File", self.name)) if run.is_set(self.name) else ""
        _check_unpacked_size(Path(path))
        return path


def _check_unpacked_size(path: Path) -> None:
    """A spreadsheet is an archive, and is unpacked whole."""
    size = 0
    if path.suffix.lower() in (".xlsx", ".xlsm", ".ods"):
        with suppress(OSError, zipfile.BadZipFile), zipfile.ZipFile(path) as archive:
            size = sum(member.file_size for member in archive.infolist())
    if size > MOST_UNPACKED_BYTES:
        advice = tr("'{}' unpacks to {:.1f} GB; the limit is {:g} GB. Save only the sheet that you need, as CSV.")
        raise core.InputError(advice.format(path.name, size / 1e9, MOST_UNPACKED_BYTES / 1e9))


class Crs(Parameter):
    """It is optional, and gives WKT or None."""

    def __init__(self, name: str, label: str, help_text: str, *, advanced: bool = False) -> None:
        super().__init__(QgsProcessingParameterCrs(name, label, optional=True), help_text, advanced)

    def value(self, run: Run) -> str | None:
        crs, given = run.get("Crs", self.name), run.parameters.get(self.name)
        # A dialog passes an invalid CRS where none was chosen.
        if run.is_set(self.name) and not crs.isValid() and not isinstance(given, QgsCoordinateReferenceSystem):
            raise core.InputError(tr("'{}' is no CRS that QGIS knows.").format(given))
        return crs_text(crs) if crs.isValid() else None


def encoding_input(label: str) -> Text:
    meaning = tr("Such as cp1250 or shift_jis. By default Unicode, or else Western European.")
    return Text("ENCODING", label, meaning, advanced=True)


class Scheduler(Text):
    """It gives ``scheduler``. A grid that is made by tiles also gets a ``scratch`` folder to keep them in."""

    def __init__(self, *, tiled: bool = False) -> None:
        meaning = tr(
            "Its address, such as tcp://host:8786, to compute on a cluster. By default, this machine's cores do."
        )
        super().__init__("SCHEDULER", tr("Dask scheduler"), meaning, advanced=True)
        self._is_tiled = tiled

    def read(self, run: Run) -> Arguments:
        return super().read(run) | ({"scratch": run.cleanup.enter_context(core.Scratch())} if self._is_tiled else {})
