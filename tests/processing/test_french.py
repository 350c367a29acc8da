"""With QGIS in French, people read French, and scripts still read the English status."""

import html
from pathlib import Path

import numpy as np
import pytest
from in_qgis import Log, column, memory_layer, points, run
from qgis.core import QgsProcessingException
from qgis.PyQt.QtCore import QCoreApplication

from orthogeoid import core
from orthogeoid.processing.text import install_translation
from synthetic import level, mountains, save, scattered

LON, LAT = scattered(mountains(), 20, margin=0.2)
UNDULATION = 50 + 0.01 * np.sin(np.arange(20)) + np.eye(20)[3]


@pytest.fixture(autouse=True)
def in_french(qgis):
    translator = install_translation("fr")
    yield
    QCoreApplication.removeTranslator(translator)


@pytest.fixture
def geoid(tmp_path):
    return save(level(50), tmp_path / "geoid.tif")


def test_a_refused_input_is_in_french():
    with pytest.raises(QgsProcessingException) as refusal:
        run("convertheights", Log(), INPUT=points([7.0], [46.0], H=[900.0]), HEIGHT_FIELD="H", FROM=3, TO=6)
    assert str(refusal.value) == "La conversion des altitudes de Helmert en altitudes rigoureuses nécessite un MNT."


def test_a_congruency_report_is_in_french_and_the_status_in_english(geoid):
    job = {"INPUT": points(LON, LAT, n=UNDULATION), "UNDULATION_FIELD": "n", "GEOID": geoid}
    found = run("congruency", log := Log(), **job, REPORT="TEMPORARY_OUTPUT")
    page = html.unescape(Path(found["REPORT"]).read_text(encoding="utf-8"))
    for french in ('<html lang="fr">', "Surfaces correctrices", "Écart-type (cm)", "m de la médiane</td>"):
        assert french in page
    assert [word for word in (" the ", " of ", "outlier", "residual") if word in page] == []
    assert any(note.startswith("1 valeur aberrante") and note in page for note in log.warnings)
    outlier = f"outlier: {UNDULATION[3] - np.median(UNDULATION):+.3f} m from the median"
    assert column(found["OUTPUT"], "status") == ["ok"] * 3 + [outlier] + ["ok"] * 16


def test_every_word_in_the_figures_is_translated(monkeypatch):
    from matplotlib.figure import Figure
    from matplotlib.text import Text

    figures, save_figure = [], Figure.savefig

    def keep(figure, *arguments, **options):
        figures.append(figure)
        save_figure(figure, *arguments, **options)

    monkeypatch.setattr(Figure, "savefig", keep)
    found = core.congruency(LON, LAT, UNDULATION, [core.GeoidModel(level(50))], height=mountains().sample(LON, LAT))
    core.congruency_report(found, translate=lambda template: f"«{template}»")
    texts = {text.get_text() for figure in figures for text in figure.findobj(Text)}
    worded = [text for text in texts if any(map(str.isalpha, text))]
    assert len(worded) >= 8
    assert [text for text in worded if not text.startswith("«")] == []


def test_suspects_are_counted_and_keep_their_english_status():
    marks = memory_layer(
        [("POINT(7 46)", "A", 500.0), ("POINT(7.01 46)", "B", None), ("POINT(7 46.01)", "C", None)],
        ["name:string", "H:double"],
    )
    rows = [("", "A", "B", 10.0), ("", "B", "C", 10.0), ("", "C", "A", -19.9)]
    found = run(
        "adjustlevelling",
        log := Log(),
        SECTIONS=memory_layer(rows, ["start:string", "end:string", "rise:double"], kind="None"),
        FROM_FIELD="start",
        TO_FIELD="end",
        DIFFERENCE_FIELD="rise",
        BENCHMARKS=marks,
        ID_FIELD="name",
        FIXED_FIELD="H",
        OUTPUT_SECTIONS="TEMPORARY_OUTPUT",
    )
    assert found["SUSPECTS"] == 3
    status = "suspect, one of 3 that cannot be told apart: about 10 cm too high"
    assert column(found["OUTPUT_SECTIONS"], "status") == [status] * 3
    assert any("1 faute" in note and "A vers B" in note for note in log.warnings)
