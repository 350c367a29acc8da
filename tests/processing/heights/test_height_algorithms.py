"""convertheights, adjustlevelling, congruency and importgrid."""

import csv
from pathlib import Path

import numpy as np
import pytest
import rasterio
from in_qgis import Log, column, memory_layer, points, run
from pyproj import Transformer
from qgis.core import QgsProcessingException, QgsRasterLayer, QgsVectorLayer

from orthogeoid import core
from orthogeoid.core import read_grid
from reference.harmonics import random_model, write_model
from synthetic import MM, level, mountains, save, scattered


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


@pytest.mark.parametrize("imported", [False, True])
def test_auvergne(shared, imported):
    lat, lon, undulation = np.loadtxt(shared / "data/auvergne/gnss.dat").T
    geoid = str(shared / "data/auvergne/cshsoft_geoid.xyz")
    geoid = run("importgrid", INPUT=geoid)["OUTPUT"] if imported else geoid
    found = run("congruency", INPUT=points(lon, lat, n=undulation), UNDULATION_FIELD="n", GEOID=geoid, SURFACE=2)
    assert [found[name] for name in ("COUNT", "MEAN", "STD", "MIN", "MAX")] == pytest.approx(
        [75, -0.9230, 0.0333, -0.9950, -0.8430], abs=0.06 * MM
    )
    output = found["OUTPUT"]
    assert output.fields().names() == [
        "n",
        "n_test",
        "n_model",
        "residual",
        "res_demean",
        "surface",
        "res_fit",
        "res_loo",
        "status",
    ]
    sizes = [entry.symbol().size() for entry in output.renderer().ranges()]
    assert min(sizes[0], sizes[-1]) > 1.5 * min(sizes)


def test_colorado_with_a_report(shared, tmp_path):
    with (shared / "data/colorado/benchmarks.csv").open() as file:
        rows = list(csv.DictReader(file))
    lon, lat, h, height = (
        [row[key] for row in rows] for key in ("longitude", "latitude", "igs08_geodetic_ht", "navd88_orthometric_ht")
    )
    job = {"ELLIPSOIDAL_FIELD": "h", "HEIGHT_FIELD": "H", "GEOID": str(shared / "data/geoids/us_noaa_g1999u06.tif")}
    found = run("congruency", INPUT=points(lon, lat, h=h, H=height), **job, REPORT=str(tmp_path / "report.html"))
    assert (found["COUNT"], found["STD"]) == (509, pytest.approx(0.075, abs=0.0005))
    assert Path(found["REPORT"]).read_text().count("data:image/png") == 2


def test_corrections_from_another_layer_and_further_models(shared, dem_file, tmp_path):
    lon, lat = scattered(mountains(), 12, margin=0.2)
    height = mountains().sample(lon, lat)
    x, y = Transformer.from_crs(4326, 32632, always_xy=True).transform(lon[::-1], lat[::-1])
    corrected = run(
        "correctheights",
        INPUT=points(x, y, "EPSG:32632", H=height[::-1]),
        HEIGHT_FIELD="H",
        DEM=dem_file,
        BUILTIN_MODEL=False,
    )["OUTPUT"]
    layer = points(lon, lat, h=np.array(column(corrected, "h_rigorous"))[::-1] + 50, H=height)
    (other := tmp_path / "other.gri").write_text("45 47 6 8 2 2\n49 49\n49 49\n")
    job = {
        "INPUT": layer,
        "ELLIPSOIDAL_FIELD": "h",
        "HEIGHT_FIELD": "H",
        "GEOID": QgsRasterLayer(save(level(50), tmp_path / "geoid.tif"), "flat"),
    }
    found = run(
        "congruency",
        log := Log(),
        **job,
        CORRECTIONS=corrected,
        OTHER_QUASIGEOIDS=[str(other)],
        REPORT="TEMPORARY_OUTPUT",
    )
    page = Path(found["REPORT"]).read_text().replace("−", "")
    assert found["STD"] > 0.02
    assert "(c_shell)</td><td>12</td>" + "<td>0.00</td>" * 5 in page
    assert "other.gri (quasigeoid)" in page
    assert "compared as they are" in log.warnings[0]
    with pytest.raises(QgsProcessingException, match="Choose the fields"):
        run("congruency", INPUT=layer, GEOID=job["GEOID"])


def test_importing_scaled_integers_and_eastern_longitudes(shared):
    with rasterio.open(source := str(shared / "data/geoids/ca_nrc_HT2_2010v70.tif")) as raster:
        expected = (raster.read(1, masked=True) / 1000).filled(np.nan)
    np.testing.assert_allclose(read_grid(run("importgrid", INPUT=source)["OUTPUT"]).values, expected, atol=1e-5)
    layer = QgsRasterLayer(run("importgrid", INPUT=str(shared / "data/geoids/us_noaa_g1999u06.tif"))["OUTPUT"])
    assert layer.extent().xMinimum() == pytest.approx(-113 - 1 / 120)
    assert layer.renderer().shader().rasterShaderFunction().colorRampItemList()[0].label.endswith(" m")


def test_a_stated_quasigeoid_gives_normal_heights_also_once_imported(tmp_path):
    head = "data type : quasi-geoid\nlat min = 46\nlat max = 47\nlon min = 7\nlon max = 8\ndelta lat = 1\ndelta lon = 1"
    (path := tmp_path / "model").write_text(f"{head}\nnrows = 2\nncols = 2\nend_of_head\n50 50\n50 50\n")
    imported = run("importgrid", log := Log(), INPUT=str(path))["OUTPUT"]
    assert "'model' was read as an ISG file." in log.infos
    job = {"INPUT": points([7.5], [46.5], h=[3050.0]), "HEIGHT_FIELD": "h", "FROM": 7, "TO": 2}
    for geoid in (str(path), imported):
        assert column(
            run("convertheights", **job, GEOID=geoid, BUILTIN_MODEL=False)["OUTPUT"], "h_normal"
        ) == pytest.approx([3000])


def test_a_stated_unit_of_gravity_wins_over_the_default(tmp_path):
    (path := tmp_path / "a.gdf").write_text("unit ugal\nend_of_head\n7 46 2000\n8 46 2000\n7 47 2000\n8 47 2000\n")
    grid = read_grid(run("importgrid", INPUT=str(path))["OUTPUT"])
    assert (grid.unit, grid.values[0, 0]) == ("mGal", 2)


def test_a_file_of_harmonics_as_the_geoid_is_a_model(tmp_path):
    write_model(random_model(12), path := tmp_path / "a.gfc")
    marks = points([7.5, 7.6], [46.5, 46.6], h=[0.0, 0.0])
    field = core.ModelField(core.read_model(path))
    zeta = -core.convert_heights([7.5, 7.6], [46.5, 46.6], [0, 0], "ellipsoidal", "normal", field=field).height
    found = run("convertheights", INPUT=marks, HEIGHT_FIELD="h", FROM=7, TO=2, GEOID=str(path), BUILTIN_MODEL=False)[
        "OUTPUT"
    ]
    assert column(found, "h_normal") == pytest.approx(-zeta, abs=0.005)
    fields = {"ELLIPSOIDAL_FIELD": "h", "HEIGHT_FIELD": "h_normal"}
    found = run("congruency", INPUT=found, **fields, HEIGHT_KIND=1, GEOID=str(path))["OUTPUT"]
    assert column(found, "n_model") == pytest.approx(zeta, abs=0.005)
