"""The pages made from docstrings are current and whole, and what the manual names exists."""

import ast
import inspect
import re

import pytest

from orthogeoid import core
from orthogeoid.benchmarks.main import BENCHMARKS
from orthogeoid.scripts import api, equations
from orthogeoid.scripts.docstrings import Docstring, as_markdown, paragraphs


@pytest.fixture(scope="module")
def pages(root):
    return {page: page.read_text(encoding="utf-8") for page in (root / "README.md", *root.glob("docs/*.md"))}


def test_the_api_page_is_current():
    assert api.PAGE.read_text(encoding="utf-8") == api.api(), "run ./run docs"


def test_the_table_of_equations_is_current():
    assert equations.PAGE.read_text(encoding="utf-8") == equations.equations(), "run ./run docs"


def undocumented(entry):
    missing = [f"{entry.name}: {one.name}" for one in entry.arguments if not one.meaning]
    if not entry.docstring.text:
        missing.append(f"{entry.name}: a summary")
    # A method's summary may say what comes back.
    if entry.gives_value and entry.name in core.__all__ and "Returns" not in entry.docstring.sections:
        missing.append(f"{entry.name}: what it returns")
    names = {one.name for one in entry.arguments}
    missing += [f"{entry.name}: {name} is no argument" for name in entry.docstring.entries("Args") if name not in names]
    return missing + [fault for method in entry.methods for fault in undocumented(method)]


def test_every_public_argument_and_field_is_documented():
    assert [fault for name in core.__all__ for fault in undocumented(api.entry(name))] == []


def test_the_api_page_has_the_arguments_that_python_sees():
    for name in core.__all__:
        if not (isinstance(thing := getattr(core, name), type) and issubclass(thing, Exception)):
            taken = [(one.name, one.kind == one.KEYWORD_ONLY) for one in inspect.signature(thing).parameters.values()]
            assert [(one.name, one.is_keyword) for one in api.entry(name).arguments] == taken, name


def test_a_docstring_is_read_and_its_formulas_survive_markdown():
    source = '''
def f(x, y, height):
    """A sum.

        c = a * b

    Args:
        x, y: The place,
            in degrees: any.
        height (float): In m.

    Returns:
        The sum.
    """
'''
    found = Docstring.of(ast.parse(source).body[0])
    place = "The place, in degrees: any."
    assert found.entries("Args") == {"x": place, "y": place, "height": "In m."}
    assert paragraphs(found.text) == ["A sum.", "", "```text", "c = a * b", "```", ""]
    assert as_markdown("H* <r, ``a*b``, c_nt") == r"H\* \<r, `a*b`, c_nt"


def test_each_form_of_citation_is_found():
    text = "Kingdon 2009 eq. 26, as Kingdon\neq. 3.21. See Santos eq. 16, 39 to 42 and 51, and Moritz eq. 2."
    santos = [("Santos", "16"), ("Santos", "39 to 42"), ("Santos", "51")]
    assert equations.cited(text) == [("Kingdon 2009", "26"), ("Kingdon", "3.21"), *santos]


def test_no_citation_has_a_form_that_the_table_would_miss():
    other_form = r"(?:Santos|Kingdon|Foroughi|Barthelmes)(?:'s|,| et al\.| \(?(?!2009 eq)\d{4}\)?)+ eq\.|eq\. [\d.]+-\d"
    ours = [one for one in equations.docstrings() if re.search("|".join(equations.PAPERS), one[2])]
    assert [(module, name) for module, name, text in ours if re.search(other_form, " ".join(text.split()))] == []
    assert {one.paper for one in equations.citations()} == set(equations.PAPERS)


def test_the_tests_and_benchmarks_that_the_manual_names_exist(root, pages):
    manual = "\n".join(pages.values())
    sources = "\n".join(path.read_text(encoding="utf-8") for path in root.glob("tests/**/test_*.py"))
    tests = set(re.findall(r"`(test_\w+)`", manual))
    assert tests
    assert tests - set(re.findall(r"^def (test_\w+)", sources, re.MULTILINE)) == set()
    assert set(re.findall(r"`\./run\s+bench\s+(\w+)`", manual)) == set(BENCHMARKS)
    paths = re.findall(r"`((?:core|processing|ui|scripts|tests|benchmarks|resources)/[\w/.]*)`", manual)
    assert [path for path in paths if not (root / path).exists()] == []


def test_the_readmes_figures_are_those_of_the_manual(root, pages):
    def figures(text):
        return set(re.findall(r"\d+\.\d+", text))

    headlines = figures(pages[root / "README.md"].partition("## Figures")[2].partition("## Limits")[0])
    assert headlines
    assert headlines - figures(pages[root / "docs/validation.md"]) == set()


def test_only_the_reference_has_tables_of_parameters(pages):
    assert [page.name for page, text in pages.items() if "| Parameter |" in text] == ["reference.md"]
