"""The pages made from docstrings are current and whole, and what the manual names exists."""

import inspect
import re

import griffe
import pytest
from in_qgis import column, points
from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingFeedback

from orthogeoid import core
from orthogeoid.benchmarks.main import BENCHMARKS
from orthogeoid.processing.text import TRANSLATIONS
from orthogeoid.scripts import api, equations
from orthogeoid.scripts.docstrings import as_markdown, core_package, meanings, paragraphs, sections
from orthogeoid.scripts.translations import read_translations

GUIDES = ("getting_started", "data", "heights", "geoid", "gravity", "models", "density", "geology", "maps", "scripting")
OF_QGIS = {
    *("About", "Add Polygon Feature", "Install from ZIP", "Layouts", "Network", "OrthoGeoid", "Preview Atlas"),
    *("Results Viewer", "Rights", "Run", "Save as Template", "Save to GeoPackage", "Undo"),
}
TITLES_OF_SOURCES = {"Densities of Common Rocks and Minerals", "Geophysics for Practicing Geoscientists"}


@pytest.fixture(scope="module")
def pages(root):
    return {page: page.read_text(encoding="utf-8") for page in (root / "README.md", *root.glob("docs/*.md"))}


def test_the_api_page_is_current():
    assert api.PAGE.read_text(encoding="utf-8") == api.api(), "run ./run docs"


def test_the_table_of_equations_is_current():
    assert equations.PAGE.read_text(encoding="utf-8") == equations.equations(), "run ./run docs"


def undocumented(thing):
    arguments = api.argument_meanings(thing)
    missing = [f"{name} has no meaning" for name, meaning in arguments.items() if not meaning]
    missing += [f"{name} is no argument" for name in meanings(thing, "parameters") if name not in arguments]
    if not sections(thing, "text"):
        missing.append("no summary")
    # A method's summary may say what comes back.
    gives_value = thing.is_function and thing.parent.is_module and str(thing.returns) != "None"
    if gives_value and not sections(thing, "returns"):
        missing.append("no Returns")
    own = [f"{thing.name}: {fault}" for fault in missing]
    return own + [fault for method in api.methods(thing) for fault in undocumented(method)]


def test_every_public_argument_and_field_is_documented():
    assert [fault for thing in api.public() for fault in undocumented(thing)] == []


def test_the_api_page_has_the_arguments_that_python_sees():
    for read in api.public():
        if not (isinstance(thing := getattr(core, read.name), type) and issubclass(thing, Exception)):
            taken = [(one.name, one.kind.name.lower()) for one in inspect.signature(thing).parameters.values()]
            assert [(one.name, one.kind.name) for one in api.parameters(read)] == taken, read.name


def test_a_docstring_is_read_and_its_formulas_survive_markdown():
    text = """A sum.

        c = a * b

    Args:
        x, y: The place,
            in degrees: any.
        height (float): In m.

    Attributes:
        west, south, east: The limits.

    Returns:
        The sum, in two parts: a and b.
    """
    function = griffe.Function("f", docstring=griffe.Docstring(text))
    place = "The place, in degrees: any."
    assert meanings(function, "parameters") == {"x": place, "y": place, "height": "In m."}
    assert meanings(function, "attributes") == dict.fromkeys(("west", "south", "east"), "The limits.")
    assert sections(function, "returns")[0][0].description == "The sum, in two parts: a and b."
    assert paragraphs(sections(function, "text")[0]) == ["A sum.", "", "```text", "c = a * b", "```", ""]
    assert as_markdown("H* <r, ``a*b``, c_nt") == r"H\* \<r, `a*b`, c_nt"


def test_each_form_of_citation_is_found():
    text = "Kingdon 2009 eq. 26, as Kingdon\neq. 3.21. See Santos eq. 16, 39 to 42 and 51, and Moritz eq. 2."
    santos = [("Santos", "16"), ("Santos", "39 to 42"), ("Santos", "51")]
    assert equations.cited(text) == [("Kingdon 2009", "26"), ("Kingdon", "3.21"), *santos]


def test_no_citation_has_a_form_that_the_table_would_miss():
    other_form = r"(?:Santos|Kingdon|Foroughi|Barthelmes)(?:'s|,| et al\.| \(?(?!2009 eq)\d{4}\)?)+ eq\.|eq\. [\d.]+-\d"
    ours = [one for one in equations.docstrings(core_package()) if re.search("|".join(equations.PAPERS), one[2])]
    assert [(module, name) for module, name, text in ours if re.search(other_form, " ".join(text.split()))] == []
    assert {one.paper for one in equations.citations()} == set(equations.PAPERS)


def test_the_tests_and_benchmarks_that_the_manual_names_exist(root, pages):
    manual = "\n".join(pages.values())
    sources = "\n".join(path.read_text(encoding="utf-8") for path in root.glob("tests/**/test_*.py"))
    tests = set(re.findall(r"`(test_\w+)`", manual))
    assert tests
    assert tests - set(re.findall(r"^def (test_\w+)", sources, re.MULTILINE)) == set()
    assert set(re.findall(r"`\./run\s+bench\s+(\w+)`", manual)) == set(BENCHMARKS)
    folders = "core|processing|ui|scripts|tests|benchmarks|resources"
    paths = re.findall(rf"`(?:\./run test )?((?:{folders})/[\w/.]*)(?: -s)?`", manual)
    assert [path for path in paths if not (root / path).exists()] == []


def test_the_readmes_figures_are_those_of_the_manual(root, pages):
    def figures(text):
        return set(re.findall(r"\d+\.\d+", text))

    headlines = figures(pages[root / "README.md"].partition("## Figures")[2].partition("## Limits")[0])
    assert headlines
    assert headlines - figures(pages[root / "docs/validation.md"]) == set()


def test_only_the_reference_has_tables_of_parameters(pages):
    assert [page.name for page, text in pages.items() if "| Parameter |" in text] == ["reference.md"]


def test_each_benchmark_is_a_function_of_its_module(root):
    """They cannot be imported here, since some need peers that only the benchmarks install."""
    for name, module in BENCHMARKS.items():
        assert f"\ndef {name}() -> None:" in (root / f"benchmarks/{module}.py").read_text(encoding="utf-8")


def test_the_guides_give_the_words_of_the_dialogs(root, pages):
    """A label is in italics, and may lack its unit."""
    guides = " ".join(" ".join(pages[root / f"docs/{name}.md"].split()) for name in GUIDES)
    labels = {text.split(" > ")[-1] for text in re.findall(r"(?<!\*)\*([A-Z][^*]+)\*(?!\*)", guides)}
    ours = {re.sub(r"^\d\. |…$| \(.*\)$", "", text) for text in read_translations(TRANSLATIONS / "orthogeoid_fr.ts")}
    assert len(labels) > 50
    assert labels - ours - OF_QGIS - TITLES_OF_SOURCES == set()


def test_the_contents_lead_to_every_page(root, pages):
    linked = set(re.findall(r"\]\((\w+\.md)", pages[root / "docs/README.md"]))
    assert linked == {page.name for page in pages} - {"README.md"}


def test_the_functions_that_the_page_for_developers_names_exist(root, pages):
    page = pages[root / "docs/development.md"].partition("## Concepts")[2].partition("## Tests")[0]
    files = [path for folder in ("core", "processing") for path in (root / folder).rglob("*.py")]
    defined = set(re.findall(r"\b(?:def|class) (\w+)", "\n".join(path.read_text(encoding="utf-8") for path in files)))
    named = {part for name in re.findall(r"`([A-Za-z_]\w*(?:\.\w+)?)`", page) for part in name.split(".")}
    assert named - defined <= {"c_total", "core", "name", "notes", "orthogeoid", "path", "sys", "tempfile"} | {
        "MGAL",
        "columns",
        "units",
    }


def test_the_example_of_an_algorithm_runs(qgis, root, pages):
    source = re.search(r"## Add an algorithm.*?```python\n(.*?)```", pages[root / "docs/development.md"], re.S)[1]
    module = {"__name__": "orthogeoid.processing.heights.example", "__package__": "orthogeoid.processing.heights"}
    exec(source, module)
    algorithm, context = module["NormalGravity"]().create(), QgsProcessingContext()
    algorithm.setProvider(QgsApplication.processingRegistry().providerById("orthogeoid"))
    job = {"INPUT": points([7.0], [45.0], H=[0.0]), "HEIGHT_FIELD": "H", "OUTPUT": "TEMPORARY_OUTPUT"}
    results, _ = algorithm.run(job, context, QgsProcessingFeedback())
    # GRS80's published normal gravity at 45°.
    assert column(context.getMapLayer(results["OUTPUT"]), "gamma_h") == pytest.approx([980_619.9203], abs=0.001)
