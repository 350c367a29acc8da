import pytest
from in_qgis import Log, column, memory_layer, points, run
from qgis.core import QgsVectorLayer


def test_a_levelling_network_with_all_its_layers(project, tmp_path):
    benchmarks = points(
        [7, 7.01, 7.01, 7],
        [45, 45, 45.01, 45.01],
        no=[1.0, 2.0, 3.0, 4.0],
        H=[100.0, None, None, None],
        g=[980_600.0] * 4,
    )
    rows = [("1", "2", 10.0), ("2", "3", 5.0), ("3", "4", -8.0), ("4", "1", -7.0), ("1", "3", 15.2), ("2", "4", -3.0)]
    job = {
        "SECTIONS": memory_layer([("", *row) for row in rows], ["a:string", "b:string", "dh:double"], kind="None"),
        "BENCHMARKS": benchmarks,
    }
    job |= {"FROM_FIELD": "a", "TO_FIELD": "b", "DIFFERENCE_FIELD": "dh", "ID_FIELD": "no", "FIXED_FIELD": "H"}
    outputs = {name: str(tmp_path / f"{name}.gpkg") for name in ("OUTPUT", "OUTPUT_SECTIONS", "LOOPS")}
    found = run("adjustlevelling", log := Log(), load=True, **job, **outputs, GRAVITY_FIELD="g", BUILTIN_MODEL=False)
    heights, sections, loops = (QgsVectorLayer(found[name]) for name in outputs)
    assert (found["FREEDOM"], found["SUSPECTS"]) == (3, 1)
    assert "1 to 3 (20 cm)" in log.warnings[0]
    assert column(heights, "h_helmert") == pytest.approx([100, 110, 115, 107], abs=0.1)
    assert column(sections, "status") == ["ok"] * 4 + ["suspect: about 20 cm too high", "ok"]
    # Gravity is 19.92 mGal below normal gravity at 45°.
    assert column(sections, "corr_dyn") == pytest.approx([-19.92 / 980_620 * row[2] for row in rows], abs=1e-7)
    assert None not in column(sections, "corr_ortho") + column(sections, "corr_norm")
    assert {round(abs(value), 6) for value in column(loops, "mis_raw")} == {0, 0.2}
    assert [layer.renderer().type() for layer in project.mapLayers().values()] == ["graduatedSymbol"] * 3
    assert run("adjustlevelling", **job, BUILTIN_MODEL=False)["FREEDOM"] == 3


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.csv", "Line 7 of 2019\t\t\na\tb\tdh\n1.1\t1.10\t1,5\n1.10\t2.0\t2,5\n".encode("utf-16")),
        ("a.csv", b"sep=;\na;b;dh\n1.1;1.10;1.5\n1.10;2.0;2.5\n"),
        ("sections", b"a b dh\n1.1 1.10 1.5\n1.10 2.0 2.5\n"),
    ],
    ids=range(3),
)
def test_sections_in_any_form_through_a_turning_point(tmp_path, name, content):
    (tmp_path / name).write_bytes(content)
    rows = [("POINT(179.99 45)", "1.1", 100.0), ("", "1.10", None), ("POINT(-179.99 45)", "2.0", None)]
    job = {"SECTIONS": str(tmp_path / name), "BENCHMARKS": memory_layer(rows, ["no:string", "H:double"])}
    job |= {"FROM_FIELD": "a", "TO_FIELD": "b", "DIFFERENCE_FIELD": "dh", "ID_FIELD": "no", "FIXED_FIELD": "H"}
    heights = run("adjustlevelling", **job, OUTPUT_SECTIONS=str(tmp_path / "out.gpkg"), BUILTIN_MODEL=False)["OUTPUT"]
    assert column(heights, "h_helmert") == pytest.approx([100, 101.5, 104], abs=1e-4)
    assert ["no position" in status for status in column(heights, "status")] == [False, True, False]
    assert column(heights, "g_used")[1] == pytest.approx(980_619.92 - 0.3086 * 101.5, abs=0.05)
