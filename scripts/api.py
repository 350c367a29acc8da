"""Write docs/api.md from the docstrings of ``core.__all__``."""

import ast
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from .. import core
from .docstrings import CORE, DOCS, Definition, Docstring, as_markdown, definitions, one_line, paragraphs, parsed, table

PAGE = DOCS / "api.md"
_INTRODUCTION = """# Python API

`./run docs` writes this page from the docstrings. Import each name from `orthogeoid.core`. The [guide](scripting.md)
has an example, and what all functions share. Methods that are not listed here are internal.
"""
_SUBJECTS = {
    "Heights": ("heights",),
    "The ground and its density": ("topography",),
    "Density from gravity, sections and plumblines": ("geology",),
    "Gravity": ("gravity",),
    "The geoid": ("geoid",),
    "Global geopotential models": ("models",),
    "Grids, tables and downloads": ("spatial", "files"),
    "Reports and maps": ("presentation",),
    "Checks, scratch space and exceptions": ("checks", "runtime"),
}
"""The rooms of ``core`` under each heading."""
_METHODS = {
    "GravityModel": ("max_degree",),
    "Grid": ("shape", "bounds", "sample"),
    "Kernel": ("__call__",),
    "OrthoGeoidError": ("kind", "message"),
    "RockTable": ("read", "extended", "match", "interpret", "choose"),
}
"""Those that scripts may rely on. The others serve the engine, and may change."""
_WIDTH = 100


@dataclass(frozen=True)
class Argument:
    """Or a field. Its ``mark`` is "*" or "**" if it takes any number of values."""

    name: str
    default: str
    meaning: str
    is_keyword: bool = False
    mark: str = ""


@dataclass(frozen=True)
class Entry:
    """A function, class, method or property. ``attributes`` are those of a class that are not also its arguments."""

    name: str
    docstring: Docstring
    arguments: list[Argument]
    attributes: dict[str, str]
    methods: list["Entry"]
    is_class: bool = False
    is_property: bool = False
    bases: tuple[str, ...] = ()
    gives_value: bool = False


def homes() -> dict[str, Path]:
    """The file of each public name."""
    imports = [node for node in ast.walk(parsed(CORE / "__init__.py")) if isinstance(node, ast.ImportFrom)]
    modules = {alias.name: node.module or "" for node in imports for alias in node.names}
    return {name: CORE.joinpath(*modules[name].split(".")).with_suffix(".py") for name in core.__all__}


def _definition(name: str) -> Definition:
    return dict(definitions(parsed(homes()[name])))[name]


def _default(node: ast.expr | None) -> str:
    if isinstance(node, ast.Call) and ast.unparse(node.func) == "field":
        options = {one.arg: ast.unparse(one.value) for one in node.keywords}
        return f"{options['default_factory']}()" if "default_factory" in options else options.get("default", "")
    return ast.unparse(node) if node else ""


def _arguments(function: ast.FunctionDef, meanings: dict[str, str]) -> list[Argument]:
    def argument(one: ast.arg, default: ast.expr | None = None, is_keyword: bool = False, mark: str = "") -> Argument:
        return Argument(one.arg, _default(default), meanings.get(one.arg, ""), is_keyword, mark)

    given = function.args
    positional = [*given.posonlyargs, *given.args]
    defaults = [None] * (len(positional) - len(given.defaults)) + given.defaults
    found = [argument(one, default) for one, default in zip(positional, defaults, strict=True)]
    if given.vararg:
        found.append(argument(given.vararg, mark="*"))
    found += [argument(one, default, True) for one, default in zip(given.kwonlyargs, given.kw_defaults, strict=True)]
    if given.kwarg:
        found.append(argument(given.kwarg, mark="**"))
    return [one for one in found if one.name not in ("self", "cls")]


def _fields(node: ast.ClassDef, meanings: dict[str, str]) -> Iterator[Argument]:
    """Of a dataclass, those of its public bases first. A field may also have its meaning in a string below it."""
    for base in map(ast.unparse, node.bases):
        if base in core.__all__ and isinstance(parent := _definition(base), ast.ClassDef):
            yield from _fields(parent, Docstring.of(parent).entries("Args", "Attributes") | meanings)
    is_keyword = any("kw_only=True" in ast.unparse(one) for one in node.decorator_list)
    for line, below in pairwise([*node.body, ast.Pass()]):
        if not isinstance(line, ast.AnnAssign):
            continue
        if ast.unparse(line.annotation) == "KW_ONLY":
            is_keyword = True
            continue
        name = ast.unparse(line.target)
        own = below.value.value if isinstance(below, ast.Expr) and isinstance(below.value, ast.Constant) else ""
        yield Argument(name, _default(line.value), meanings.get(name, one_line(str(own))), is_keyword)


def _function(name: str, node: ast.FunctionDef) -> Entry:
    docstring = Docstring.of(node)
    return Entry(
        name,
        docstring,
        _arguments(node, docstring.entries("Args")),
        attributes={},
        methods=[],
        is_property=any(ast.unparse(one).endswith("property") for one in node.decorator_list),
        gives_value=node.returns is not None and ast.unparse(node.returns) != "None",
    )


def _class(node: ast.ClassDef) -> Entry:
    docstring = Docstring.of(node)
    functions = {one.name: one for one in node.body if isinstance(one, ast.FunctionDef)}
    meanings = docstring.entries("Attributes", "Args")
    if constructor := functions.get("__init__"):
        arguments = _arguments(constructor, meanings | Docstring.of(constructor).entries("Args"))
    else:
        arguments = list(_fields(node, meanings))
    taken = {one.name for one in arguments}
    attributes = {name: meaning for name, meaning in docstring.entries("Attributes").items() if name not in taken}
    methods = [_function(f"{node.name}.{name}", functions[name]) for name in _METHODS.get(node.name, ())]
    bases = tuple(base for base in map(ast.unparse, node.bases) if base in core.__all__)
    return Entry(node.name, docstring, arguments, attributes, methods, is_class=True, bases=bases)


def entry(name: str) -> Entry:
    node = _definition(name)
    return _class(node) if isinstance(node, ast.ClassDef) else _function(name, node)


def _signature(one: Entry) -> list[str]:
    if one.is_property or (one.is_class and not one.arguments):
        return []
    parts: list[str] = []
    for argument in one.arguments:
        if argument.is_keyword and not any(part.startswith("*") for part in parts):
            parts.append("*")
        parts.append(argument.mark + argument.name + (f"={argument.default}" if argument.default else ""))
    call = f"{one.name.removesuffix('.__call__')}({', '.join(parts)})"
    return ["```python", *textwrap.wrap(call, _WIDTH, subsequent_indent="    ", break_on_hyphens=False), "```", ""]


def _section(one: Entry, level: str = "###") -> list[str]:
    # "class" keeps the anchors of Congruency and congruency apart.
    title = f"class {one.name}" if one.is_class else one.name.replace(".__call__", ", called")
    lines = [f"{level} {title}", "", *_signature(one), *paragraphs(one.docstring.text)]
    for base in one.bases:
        lines += [f"It extends [{base}](#class-{base.lower()}).", ""]
    meanings = {argument.name: argument.meaning for argument in one.arguments}
    for heading, rows in (
        ("Field or argument" if one.is_class else "Argument", meanings),
        ("Attribute", one.attributes),
    ):
        lines += table((heading, "Meaning"), _rows(rows))
    for heading in ("Returns", "Yields", "Raises"):
        if body := one.docstring.sections.get(heading):
            lines += [f"**{heading}:** {as_markdown(body)}", ""]
    return lines + [line for method in one.methods for line in _section(method, "####")]


def _rows(meanings: dict[str, str]) -> list[tuple[str, ...]]:
    """Names with one meaning, such as x and y, share a row."""
    names: dict[str, list[str]] = {}
    for name, meaning in meanings.items():
        names.setdefault(meaning, []).append(f"`{name}`")
    return [(", ".join(together), as_markdown(meaning)) for meaning, together in names.items()]


def api() -> str:
    subject_of = {room: subject for subject, rooms in _SUBJECTS.items() for room in rooms}
    subjects: dict[str, list[Entry]] = {subject: [] for subject in _SUBJECTS}
    for name, path in homes().items():
        subjects[subject_of[path.relative_to(CORE).with_suffix("").parts[0]]].append(entry(name))
    contents, lines = [], []
    for subject, entries in subjects.items():
        entries.sort(key=lambda one: (one.is_class, one.name))
        links = [f"[{one.name}](#{'class-' if one.is_class else ''}{one.name.lower()})" for one in entries]
        contents.append((subject, ", ".join(links)))
        lines += [f"## {subject}", "", *(line for one in entries for line in _section(one))]
    return "\n".join([_INTRODUCTION, *table(("Subject", "Names"), list(contents)), *lines])
