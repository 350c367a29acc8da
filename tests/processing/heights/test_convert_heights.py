import pytest
from in_qgis import Log, column, points, run

from synthetic import MM, mountains, scattered


def test_converting_there_and_back(shared):
    layer = points([121.0, 121.2], [40.8, 40.1], H=[1500.0, 20.0], g=[979_800.0, None])
    job = {"GRAVITY_FIELD": "g", "GEOID": str(shared / "data/geoids/example.1.isg"), "GEOID_KIND": 1}
    there = run("convertheights", INPUT=layer, HEIGHT_FIELD="H", FROM=3, TO=7, **job, BUILTIN_MODEL=False)["OUTPUT"]
    assert column(there, "g_source") == ["observed", None]
    # The example's values are made up.
    assert column(there, "status")[0].startswith("the geoid is +35.0 m off the built-in model")
    assert column(there, "status")[1].startswith("at a void or the rim of the geoid model")
    back = run("convertheights", INPUT=there, HEIGHT_FIELD="h_ellips", FROM=7, TO=3, **job, BUILTIN_MODEL=False)[
        "OUTPUT"
    ]
    assert column(back, "h_helmert") == [pytest.approx(1500, abs=0.001 * MM), None]
    numbers = run("convertheights", INPUT=layer, HEIGHT_FIELD="H", TO=0, GRAVITY_FIELD="g", BUILTIN_MODEL=False)[
        "OUTPUT"
    ]
    assert column(numbers, "geopot")[0] == pytest.approx(1500 * (9.798 + 0.0424e-5 * 1500))
    plain = run("convertheights", log := Log(), INPUT=layer, HEIGHT_FIELD="H", BUILTIN_MODEL=False)["OUTPUT"]
    assert column(plain, "h_change")[0] == pytest.approx(-0.1119 * 1500**2 / 980_000, rel=0.01)
    assert "rough stand-in" in " ".join(log.warnings)


def test_converting_to_rigorous_heights(dem_file):
    lon, lat = scattered(mountains(), 3, margin=0.2)
    job = {"INPUT": points(lon, lat, H=mountains().sample(lon, lat)), "HEIGHT_FIELD": "H", "DEM": dem_file}
    expected = column(run("correctheights", **job, BUILTIN_MODEL=False)["OUTPUT"], "h_rigorous")
    assert column(run("convertheights", **job, TO=6, BUILTIN_MODEL=False)["OUTPUT"], "h_rigorous") == pytest.approx(
        expected, abs=1e-7
    )
