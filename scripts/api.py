"""Write docs/api.md from the docstrings of ``core.__all__``."""

import textwrap
from itertools import groupby
from typing import Any

import griffe

from .. import core
from .docstrings import DOCS, as_markdown, core_package, meanings, one_line, paragraphs, sections, table

PAGE = DOCS / "api.md"
_INTRODUCTION = """# Python API

`./run docs` writes this page from the docstrings. Import each name from `orthogeoid.core`.
[The guide](scripting.md#use-python-without-qgis) has an example, and what all functions share. Methods that are not
listed here are internal.
"""
_METHODS = {
    "GravityModel": ("max_degree",),
    "Grid": ("shape", "bounds", "sample"),
    "Kernel": ("__call__",),
    "OrthoGeoidError": ("kind", "message"),
    "RockTable": ("read", "extended", "match", "interpret", "choose"),
}
"""Those that scripts may rely on. The others serve the engine, and may change."""
_MARKS = {griffe.ParameterKind.var_positional: "*", griffe.ParameterKind.var_keyword: "**"}
_WIDTH = 100


def public() -> list[Any]:
    """The definition of each public name, wherever it is."""
    return [core_package()[name].final_target for name in core.__all__]


def methods(thing: Any) -> list[Any]:
    return [thing[name] for name in _METHODS.get(thing.name, ())]


def parameters(thing: Any) -> list[Any]:
    """Those of a function, or of a class's constructor. A property has none."""
    return [] if thing.is_attribute else [one for one in thing.parameters if one.name not in ("self", "cls")]


def argument_meanings(thing: Any) -> dict[str, str]:
    """A class may document an argument as an attribute, in its constructor, below the field, or in a base class."""
    found = meanings(thing, "parameters")
    for owner in [thing, *thing.mro()] if thing.is_class else []:
        below = {name: one_line(one.docstring.value) for name, one in owner.attributes.items() if one.docstring}
        constructor = meanings(owner["__init__"], "parameters") if "__init__" in owner.members else {}
        found = below | meanings(owner, "attributes") | meanings(owner, "parameters") | constructor | found
    return {one.name: found.get(one.name, "") for one in parameters(thing)}


def _signature(thing: Any, name: str) -> list[str]:
    if not thing.is_function and not parameters(thing):
        return []
    parts: list[str] = []
    for one in parameters(thing):
        if one.kind is griffe.ParameterKind.keyword_only and not any(part.startswith("*") for part in parts):
            parts.append("*")
        mark = _MARKS.get(one.kind, "")
        parts.append(mark + one.name + ("" if mark or one.default is None else f"={one.default}"))
    call = f"{name.removesuffix('.__call__')}({', '.join(parts)})"
    return ["```python", *textwrap.wrap(call, _WIDTH, subsequent_indent="    ", break_on_hyphens=False), "```", ""]


def _title(thing: Any) -> str:
    """The word "class" keeps the anchors of Congruency and congruency apart."""
    return f"class {thing.name}" if thing.is_class else thing.name


def _link(thing: Any) -> str:
    return f"[{thing.name}](#{_title(thing).lower().replace(' ', '-')})"


def _rows(by_name: dict[str, str]) -> list[tuple[str, ...]]:
    """Names with one meaning, such as x and y, share a row."""
    names: dict[str, list[str]] = {}
    for name, meaning in by_name.items():
        names.setdefault(meaning, []).append(f"`{name}`")
    return [(", ".join(together), as_markdown(meaning)) for meaning, together in names.items()]


def _description(thing: Any, name: str) -> list[str]:
    lines = [*_signature(thing, name), *paragraphs("\n\n".join(sections(thing, "text")))]
    for base in thing.resolved_bases if thing.is_class else []:
        if base.name in core.__all__:
            lines += [f"It extends {_link(base)}.", ""]
    arguments = argument_meanings(thing)
    attributes = {key: meaning for key, meaning in meanings(thing, "attributes").items() if key not in arguments}
    lines += table(("Field or argument" if thing.is_class else "Argument", "Meaning"), _rows(arguments))
    lines += table(("Attribute", "Meaning"), _rows(attributes))
    for kind in ("returns", "yields", "raises"):
        for entry in (entry for section in sections(thing, kind) for entry in section):
            subject = entry.annotation if kind == "raises" else entry.name
            text = f"{subject}: {entry.description}" if subject else entry.description
            lines += [f"**{kind.capitalize()}:** {as_markdown(text)}", ""]
    return lines


def _entry(thing: Any) -> list[str]:
    lines = [f"### {_title(thing)}", "", *_description(thing, thing.name)]
    for method in methods(thing):
        name = f"{thing.name}.{method.name}"
        lines += [f"#### {name.replace('.__call__', ', called')}", "", *_description(method, name)]
    return lines


def _room(thing: Any) -> str:
    return str(thing.path.split(".")[1].capitalize())


def api() -> str:
    contents: list[tuple[str, ...]] = []
    lines = []
    for room, members in groupby(sorted(public(), key=lambda one: (_room(one), one.is_class, one.name)), _room):
        things = list(members)
        contents.append((room, ", ".join(map(_link, things))))
        lines += [f"## {room}", "", *(line for thing in things for line in _entry(thing))]
    return "\n".join([_INTRODUCTION, *table(("Subject", "Names"), contents), *lines])
