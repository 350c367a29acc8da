"""What an algorithm declares and returns, and the one writer of it."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingParameterFileDestination,
)

from ...core.runtime import stage
from ..run import Run


@dataclass(frozen=True)
class Result:
    """All that a run has found, as plain values. Its warnings are the job's, and need no place here.

    Attributes:
        contents: What each output holds, by its name. An output that is missing here, or None, is not written.
        settings: What the core chose, for the log and the metadata. Those of a GridResult are added by the writer.
        summary: Sentences for the log.
    """

    contents: Mapping[str, Any]
    _: KW_ONLY
    settings: Mapping[str, str] = field(default_factory=dict)
    summary: Sequence[str] = ()


class Output:
    """One output of an algorithm. Each kind declares itself to QGIS, and writes its content.

    ``by_default`` says whether the dialog creates an ``optional`` output unless the user declines it.
    """

    IS_LAYER = False

    def __init__(
        self, name: str, label: str, help_text: str = "", *, optional: bool = False, by_default: bool = True
    ) -> None:
        self.name, self.label, self._help = name, label, help_text
        self._choices = {"optional": optional, "createByDefault": by_default}

    def declare(self, algorithm: QgsProcessingAlgorithm) -> None:
        raise NotImplementedError

    def write(self, run: Run, content: Any) -> dict[str, Any]:
        """Returns the output's entries in QGIS's dictionary of results."""
        raise NotImplementedError

    def _add(self, algorithm: QgsProcessingAlgorithm, destination: type, *options: Any) -> None:
        parameter = destination(self.name, self.label, *options, **self._choices)
        parameter.setHelp(self._help)
        algorithm.addParameter(parameter)

    def _is_wanted(self, run: Run, content: Any) -> bool:
        return content is not None and (run.is_set(self.name) or not self._choices["optional"])


class NumberOutput(Output):
    """A number for scripts and models. One that is not finite becomes None."""

    def declare(self, algorithm: QgsProcessingAlgorithm) -> None:
        algorithm.addOutput(QgsProcessingOutputNumber(self.name, self.label))

    def write(self, run: Run, content: float | None) -> dict[str, Any]:
        # Qt would pass on one of numpy's numbers as an opaque object.
        return {self.name: None if content is None or not math.isfinite(content) else np.asarray(content).item()}


class TextOutput(Output):
    """A text for scripts and models."""

    def declare(self, algorithm: QgsProcessingAlgorithm) -> None:
        algorithm.addOutput(QgsProcessingOutputString(self.name, self.label))

    def write(self, run: Run, content: Any) -> dict[str, Any]:
        return {self.name: None if content is None else str(content)}


class FileOutput(Output):
    """A file that the core writes itself, to ``draft_path``. ``kinds`` is the filter of Qt's file dialog."""

    def __init__(self, name: str, label: str, help_text: str, kinds: str, *, optional: bool = False) -> None:
        super().__init__(name, label, help_text, optional=optional)
        self._kinds = kinds

    def declare(self, algorithm: QgsProcessingAlgorithm) -> None:
        self._add(algorithm, QgsProcessingParameterFileDestination, self._kinds)

    def write(self, run: Run, content: Any) -> dict[str, Any]:
        return {self.name: target_path(run, self.name)}


def target_path(run: Run, name: str) -> str:
    """Where the file of an output will be when the run has succeeded."""
    is_layer = run.algorithm.parameterDefinition(name).type() != "fileDestination"
    if name not in run.targets:
        run.targets[name] = str(run.get("OutputLayer" if is_layer else "FileOutput", name))
    return run.targets[name]


def draft_path(run: Run, name: str) -> Path:
    """Where the core can write that file meanwhile."""
    return run.draft(target_path(run, name))


def write_result(run: Run, outputs: Sequence[Output], result: Result) -> dict[str, Any]:
    """Log a result, and write, style and name its outputs. Returns QGIS's dictionary of results."""
    sources = (*result.contents.values(), result)
    run.record({key: value for source in sources for key, value in getattr(source, "settings", {}).items()})
    for sentence in result.summary:
        run.log(sentence)
    written: dict[str, Any] = {}
    # Layers go last: a figure may still refuse its input, and rows that are added to a database cannot be taken back.
    for done, output in enumerate(sorted(outputs, key=lambda output: output.IS_LAYER)):
        with stage(done, done + 1, of=len(outputs)):
            written |= output.write(run, result.contents.get(output.name))
    return written
