"""Write docs/equations.md from the citations in the core's docstrings."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import griffe

from .docstrings import DOCS, ROOT, as_markdown, core_package, one_line, table

PAGE = DOCS / "equations.md"
_INTRODUCTION = """# From equation to function

`./run docs` writes this page from the citations in the docstrings. Each docstring states its equation as it is
computed, with its units. [Method](method.md) has the signs and constants. These functions are for reading: only those
of the [API](api.md) are public.

Where a paper has a misprint, a table below its equations says what the code does.
"""


class Paper(NamedTuple):
    """Each of the ``misprints`` has the equation's number, what is printed, and what is right."""

    reference: str
    misprints: list[tuple[str, ...]]


PAPERS = {
    "Santos": Paper(
        "M. C. Santos, P. Vaníček, W. E. Featherstone, R. Kingdon, A. Ellmann, B.-A. Martin, M. Kuhn and R. Tenzer "
        "(2006): *The relation between rigorous and Helmert's definitions of orthometric heights.* Journal of Geodesy.",
        [("21, 28", "Signs that contradict each other", "[c_normal](method.md#the-corrections), from its definition")],
    ),
    "Kingdon": Paper(
        "R. Kingdon: dissertation on orthometric height determination. University of New Brunswick.",
        [
            ("1.2", "Differences of gravity", "The section's mean gravity"),
            ("3.17", "The terrain's integral starts at R", "It starts at R + H"),
            ("4.26", "3 cos²ψ + 1", "3 cos²ψ − 1, which eq. 3.21 has"),
        ],
    ),
    "Kingdon 2009": Paper(
        "R. Kingdon, P. Vaníček and M. Santos (2009): *Modeling topographical density for geoid determination.* "
        "Canadian Journal of Earth Sciences 46(8), 571-585. doi 10.1139/E09-018.",
        [
            ("1", "The distance and the area element are those for colatitude", "Latitude, and cos φ dφ dλ"),
            ("21, 22", "The SITE takes the potential on the geoid", "It takes that at the surface"),
            ("26", "3 cos²ψ + 1", "3 cos²ψ − 1"),
            ("27, 29", "Not usable as they stand in our copy", "The radial kernels, integrated over ψ"),
        ],
    ),
    "Foroughi": Paper(
        "I. Foroughi: dissertation on the congruency of the classical height system. University of New Brunswick.",
        [
            ("1.26", "The wrong sign", "The opposite one"),
            ("1.34, 1.35", "The PITE of condensed minus real masses is added", "That of real minus condensed is added"),
            ("4.7", "A sign that contradicts Santos", "[c_normal](method.md#the-corrections), from its definition"),
            ("4.10", "The density's integral starts at R + H", "It starts at R"),
            ("5.13", "The denominator is Σ D⁻⁴", "It is (Σ D⁻²)²"),
            ("5.33, 5.34", "No factor that makes a coefficient an anomaly", "Degree n has (n − 1) GM / (R² γ)"),
        ],
    ),
    "Barthelmes": Paper(
        "F. Barthelmes (2009): *Definition of Functionals of the Geopotential and Their Calculation from Spherical "
        "Harmonic Models.* Scientific Technical Report STR09/02, GFZ Potsdam.",
        [
            ("84, 97, 125, 126", "The wrong sign", "The opposite one"),
            ("116, 117", "The topographic term is a potential", "It is divided by γ, as in eq. 70"),
        ],
    ),
}
"""By the name under which the docstrings cite each."""

_NUMBER = r"\d+(?:\.\d+)?[a-z]?\b"
_SPAN = rf"{_NUMBER}(?: to {_NUMBER})?"
_CITATION = re.compile(rf"({'|'.join(PAPERS)}) eq\. ({_SPAN}(?:(?:,| and) {_SPAN})*)")


class Citation(NamedTuple):
    """The ``equation`` is a number or a range. The ``name`` is empty in a module's own docstring."""

    paper: str
    equation: str
    module: str
    name: str
    summary: str


def cited(text: str) -> list[tuple[str, str]]:
    """The paper and the equation of each citation such as "Santos eq. 16, 39 to 42"."""
    found = _CITATION.findall(one_line(text))
    return list(dict.fromkeys((paper, span) for paper, spans in found for span in re.findall(_SPAN, spans)))


def docstrings(parent: griffe.Object) -> Iterator[tuple[str, str, str]]:
    """The module's path, the name and the text of each one in the core."""
    if parent.docstring:
        name = parent.path.removeprefix(parent.module.path).lstrip(".")
        yield Path(str(parent.filepath)).relative_to(ROOT).as_posix(), name, parent.docstring.value
    for member in parent.members.values():
        if isinstance(member, griffe.Object):
            yield from docstrings(member)


def _summary(text: str) -> str:
    """The first line, without a closing sentence that only cites."""
    return re.sub(rf"(?<=\.) (?:{_CITATION.pattern}(?:; )?)+\.$", "", text.splitlines()[0])


def citations() -> list[Citation]:
    """In the order of the equations. A module is listed only where no function cites the equation."""
    found = [
        Citation(paper, equation, module, name, _summary(text))
        for module, name, text in sorted(docstrings(core_package()))
        for paper, equation in cited(text)
    ]
    in_functions = {(one.paper, one.equation) for one in found if one.name}
    kept = [one for one in found if one.name or (one.paper, one.equation) not in in_functions]
    return sorted(kept, key=lambda one: [int(number) for number in re.findall(r"\d+", one.equation)])


def equations() -> str:
    lines, found = [_INTRODUCTION], citations()
    for name, paper in PAPERS.items():
        rows: list[tuple[str, ...]] = [
            (one.equation, f"`{one.module}`", f"`{one.name}`" if one.name else "", as_markdown(one.summary))
            for one in found
            if one.paper == name
        ]
        lines += [f"## {name}", "", paper.reference, ""]
        lines += table(("Equation", "Module", "Function", "What it gives"), rows)
        lines += table(("Misprint in", "Printed", "Right"), paper.misprints)
    return "\n".join(lines)
