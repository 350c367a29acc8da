"""What is generated from the code must be current, and the ZIP's checks must be able to fail."""

import re
import zipfile

from qgis.PyQt.QtCore import QCoreApplication

from orthogeoid.processing.text import TRANSLATIONS, install_translation, tr
from orthogeoid.scripts.headless import start_qgis
from orthogeoid.scripts.package import broken_rules
from orthogeoid.scripts.reference import PAGE, reference
from orthogeoid.scripts.translations import interface_strings, read_translations


def test_the_reference_is_current():
    assert PAGE.read_text(encoding="utf-8") == reference(start_qgis()[1].provider), "run ./run docs"


def test_the_french_is_current_whole_and_compiled(qgis):
    french = read_translations(TRANSLATIONS / "orthogeoid_fr.ts")
    assert list(french) == interface_strings(), "run ./run docs"
    for source, text in french.items():
        assert text, source
        marks = [re.findall(r"\{[^}]*\}|</?b>|;;|\*\.\w+", words) for words in (source, text)]
        assert sorted(marks[0]) == sorted(marks[1]), source
    translator = install_translation("fr_CA")
    try:
        assert {source: tr(source) for source in french} == french, "run ./run docs"
    finally:
        QCoreApplication.removeTranslator(translator)


def test_every_link_of_the_manual_leads_somewhere(root):
    for page in (root / "README.md", *root.glob("docs/*.md")):
        for path, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text(encoding="utf-8")):
            target = page.parent / path if path else page
            assert target.exists(), (page, path)
            if anchor:
                titles = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
                assert anchor in [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles], page


def test_a_zip_that_breaks_the_rules_is_told_each(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("orthogeoid/metadata.txt", "[general]\nabout=100% right")
        archive.writestr("orthogeoid/__pycache__/a.txt", "")
        archive.writestr("orthogeoid/kernel", b"\x7fELF")
        archive.writestr("orthogeoid/a.py", "eval(input())")
        archive.writestr("orthogeoid/large.tif", bytes(25_000_000))
    told = "\n".join(broken_rules(tmp_path / "a.zip"))
    for words in ("over 25,000,000", "a.py:1", "a cache", "kernel is a binary", "LICENSE", "cannot be read"):
        assert words in told


def test_every_algorithm_has_help_and_an_icon():
    for algorithm in start_qgis()[1].provider.algorithms():
        assert len(algorithm.shortHelpString()) > 100, algorithm.name()
        assert not algorithm.icon().pixmap(24).isNull(), algorithm.name()
        assert [one.name() for one in algorithm.parameterDefinitions() if not one.help()] == []
