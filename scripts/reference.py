"""Write docs/reference.md from the algorithms themselves, and the pages that come from the docstrings."""

import os
import re
from collections import Counter
from itertools import groupby
from pathlib import Path
from typing import Any

from . import api, equations
from .headless import start_qgis

PAGE = Path(__file__).resolve().parents[1] / "docs" / "reference.md"
_HEAD = ["| Parameter | Label | Default | Meaning |", "|---|---|---|---|"]
_SHARED_BY = 4


def _row(parameter: Any) -> str:
    default, flags, meaning = parameter.defaultValue(), parameter.flags(), parameter.help()
    if parameter.type() == "enum":
        meaning += " Choices: " + "; ".join(f"{at} {text}" for at, text in enumerate(parameter.options())) + "."
    name = parameter.name()
    if default is None and not flags & parameter.Flag.FlagOptional and not parameter.isDestination():
        name = f"**{name}**"
    cells = (name, parameter.description(), "" if default is None else str(default), meaning)
    return "| " + " | ".join(cell.replace("|", "\\|").replace("\n", " ") for cell in cells) + " |"


def _is_advanced(parameter: Any) -> bool:
    return bool(parameter.flags() & parameter.Flag.FlagAdvanced)


def _section(algorithm: Any, shared: list[str]) -> list[str]:
    about = re.sub("</?b>", "**", algorithm.shortHelpString()).replace("\n", "\n\n")
    lines = [f"### {algorithm.displayName()}", "", f"`{algorithm.id()}`", "", about, "", *_HEAD]
    parameters = algorithm.parameterDefinitions()
    lines += [_row(one) for one in parameters if not _is_advanced(one)]
    if own := [_row(one) for one in parameters if _is_advanced(one) and _row(one) not in shared]:
        lines += ["", "Advanced:", "", *_HEAD, *own]
    if names := [one.name() for one in parameters if _is_advanced(one) and _row(one) in shared]:
        lines += ["", f"It also takes these [shared parameters](#shared-parameters): {', '.join(names)}."]
    others = [one for one in algorithm.outputDefinitions() if not algorithm.parameterDefinition(one.name())]
    if others:
        lines += ["", "It also returns " + ", ".join(f"{one.name()} ({one.description()})" for one in others) + "."]
    return [*lines, ""]


def reference(provider: Any) -> str:
    algorithms = sorted(provider.algorithms(), key=lambda one: (one.group(), one.displayName()))
    advanced = [one for algorithm in algorithms for one in algorithm.parameterDefinitions() if _is_advanced(one)]
    commonest: dict[str, str] = {}
    for row, count in Counter(map(_row, advanced)).most_common():
        if count >= _SHARED_BY:
            commonest.setdefault(row.split()[1], row)
    shared = sorted(commonest.values())
    lines = ["# Algorithm reference", "", "`./run docs` writes this page from the code. Bold inputs are required.", ""]
    for group, members in groupby(algorithms, key=lambda one: one.group().partition(" ")[2]):
        lines += [f"## {group}", "", *(line for algorithm in members for line in _section(algorithm, shared))]
    return "\n".join([*lines, "## Shared parameters", "", "These are under Advanced.", "", *_HEAD, *shared, ""])


if __name__ == "__main__":
    api.PAGE.write_text(api.api(), encoding="utf-8")
    equations.PAGE.write_text(equations.equations(), encoding="utf-8")
    PAGE.write_text(reference(start_qgis()[1].provider), encoding="utf-8")
    os._exit(0)
